# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: old-second-segment
amends: ../2024
title: with the second intercepts of 2016 for B1 and B2 in air
