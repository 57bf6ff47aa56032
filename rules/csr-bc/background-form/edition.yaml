# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: background-form
amends: ../2006
title: with the mean stress of the technical background
