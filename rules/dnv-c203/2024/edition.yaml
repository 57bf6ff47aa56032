# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: 2024
amends: ../2016
title: with the curves of October 2024
description: An edition of October 2025 was not seen.
in_force: 2024-10-01
encoded_to: 2025-09-30
