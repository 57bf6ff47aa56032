# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: corrosive-slope-3
amends: ../2019
title: with the slope 3 for the corrosive curves B and C, as a language model recalls them with no source
