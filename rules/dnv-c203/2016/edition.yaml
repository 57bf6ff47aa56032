# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
edition: 2016
amends: ../2010
title: with the thickness effect of April 2016
description: The editions of 2019 to 2021 look the same as that of 2016, where they could be seen.
in_force: 2016-04-01
