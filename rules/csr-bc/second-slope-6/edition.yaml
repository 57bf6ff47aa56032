# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: second-slope-6
amends: ../2006
title: with a second S-N slope of 6
