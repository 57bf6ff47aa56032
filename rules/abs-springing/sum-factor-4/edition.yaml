# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: sum-factor-4
amends: ../2017
title: with the factor 4 in the sum-frequency spectrum
