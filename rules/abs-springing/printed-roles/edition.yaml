# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: printed-roles
amends: ../2017
title: with the roles of the two bands as printed in 7/2.3
