# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: corrected-knee
amends: ../2017
title: with the corrected stress range in v_jk
