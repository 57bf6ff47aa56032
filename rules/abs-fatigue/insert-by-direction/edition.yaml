# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: insert-by-direction
amends: ../2017
title: with each direction of a short insert judged by itself
