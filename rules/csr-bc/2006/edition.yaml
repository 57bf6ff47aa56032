# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
name: csr-bc
edition: 2006
title: Common Structural Rules for Bulk Carriers, January 2006, Ch 8 fatigue check
description: >
  Sec 2 [2.3] follows the redline in Rule Change Notice 3. The chain around it is partly confirmed
  in Korean Register's consolidated reprint (Part 11 Ch 8, 2025) and partly reconstructed; each
  clause says which. No amendment but that notice is encoded, and the harmonised rules replaced this
  chapter for later contracts.
in_force: 2006-04-01
followed_by: {rules: csr-h, from: 2015-07-01}
mistaken_for:
  rules: csr-h
  columns: [corrosive_time, time_share]
  why: the stresses of csr-h are at the probability level 1e-2, and those here at 1e-4
outputs:
  - damage
  - fatigue_life
  - notch_factor
  - condition_1
  - residual_stress
  - local_mean_stress
  - notch_stress_range
example:
  length: 281.5
  ship_type: BC-A
  member: primary
  joint: fillet
  space: ballast_tank
  yield_stress: 315
  thickness: 24
  stress_range.homogeneous: 190
  stress_range.alternate: 215
  stress_range.normal_ballast: 160
  stress_range.heavy_ballast: 255
  mean_stress.homogeneous: -85
  mean_stress.alternate: -140
  mean_stress.normal_ballast: 30
  mean_stress.heavy_ballast: 210
