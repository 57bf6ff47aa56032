# yaml-language-server: $schema=../../../schemas/edition.schema.json
format: 1
name: csr-h
edition: 2019
title: >-
  Harmonised Common Structural Rules, fatigue check of January 2019: mostly reconstructed from
  sister rules, and not the edition in force
description: >
  Pt 1 Ch 9 Sec 3 of the Common Structural Rules for Bulk Carriers and Oil Tankers, from hot spot
  stresses or a finite element model. Only a part of the rule's own text could be read. The formulas
  and the S-N constants come from Korean Register's Pt 14 and Pt 15, Ch 9 (2025), which follow it;
  each clause says which. The date here is that of the edition: the contracts that it governed were
  not confirmed. The rules began with contracts of 1 July 2015, and no earlier or later edition is encoded.
  The loads of Ch 4, the stiffener formulas of Sec 4 and the read-out at a web-stiffened cruciform are left out.
caution: >-
  This is the edition of January 2019, and not the one in force. Most of it is reconstructed from
  sister rules, so check it against the rule text of your contract.
in_force: 2019-01-01
encoded_to: 2019-01-01
mistaken_for:
  rules: csr-bc
  columns: [member, space]
  why: the stresses of csr-bc are at the level 1e-4 and those here at 1e-2
outputs:
  - damage
  - fatigue_life
  - air_damage
  - corrosive_damage
  - fatigue_stress_range
example:
  length: 264
  detail: weld
  method: simplified
  joint: longitudinal_attachment
  yield_stress: 315
  thickness: 14
  corrosive_time: 5
  time_share.full_load: 0.5
  time_share.ballast: 0.5
  stress_range.full_load: 72
  stress_range.ballast: 61
  mean_stress.full_load: -40
  mean_stress.ballast: 85
