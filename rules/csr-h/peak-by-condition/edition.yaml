# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: peak-by-condition
amends: ../2019
title: with the greatest stress of each loading condition by itself
