# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
name: dnv-c203
edition: 2010
title: DNV-RP-C203 fatigue design, reconstructed from other programs, edition of April 2010
description: >
  The publisher's text was not read. The curves are those that other programs have transcribed, and the
  clauses are named by their subject, since their numbers were not seen. Each edition is dated from the
  first day of the month in which it appeared.
in_force: 2010-04-01
outputs:
  - damage
  - fatigue_life
  - remaining_life
  - recorded_damage
  - recorded_time
example:
  sn_class: F
  environment: cathodic_protection
  thickness: 30
  scf: 1.1
  design_fatigue_factor: 2
  design_life: 25
  stress_range: 130
  weibull_shape: 1
  cycles: 1e8
