# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: life-without-limit
amends: ../2017
title: with a life of 20 years / D_f for the 15 years of A1/6.1
