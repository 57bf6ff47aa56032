# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: rcn3
amends: ../2006
title: with Rule Change Notice 3
in_force: 2008-09-12
example:
  ground: no
