# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Scope and design life
status: confirmed
inputs:
  length:
    description: Rule length of the ship
    when_varied: the stresses were held, though another ship has other loads, so this is no design advice
    symbol: L
    unit: m
    above: 0
    max: 1000
    aliases: [L]
  yield_stress:
    description: Specified minimum yield stress
    when_varied: only fatigue is checked here, and not strength, so a weaker steel is no design advice
    symbol: R_{eH}
    unit: MPa
    min: 100  # no hull steel is so weak: a lower number is in another unit, or is a grade
    usual: [200, 400]
    aliases: [ReH]
  thickness:
    title: Net thickness
    description: Net plate thickness at the hot spot
    symbol: t
    unit: mm
    min: 1
    max: 500
    usual: [5, 120]
    aliases: [t]
    model: thickness
    when_varied: the stresses were held, though a thinner plate has higher ones, so this is no design advice
define:
  design_life:
    description: Design life
    symbol: T_D
    unit: year
    formula: 25
  life_cycles:
    description: Number of cycles in the design life
    symbol: N_D
    empirical: {design_life: year, length: m}
    formula: 31.557e6 * 0.85 * design_life / (4 * log10(length))
require:
  length_in_scope:
    description: Length from 150 m to 500 m
    applicability: 150 m <= length <= 500 m
    message: the chapter covers ships of 150 m to 500 m
  steel_in_scope:
    description: Yield stress of at most 390 MPa
    applicability: yield_stress <= 390 MPa
    message: the chapter covers steels with a yield stress of up to 390 MPa
examples:
  - {given: {length: 150, yield_stress: 390}, expect: {length_in_scope: pass, steel_in_scope: pass}}
  - {given: {length: 149.9, yield_stress: 391}, expect: {length_in_scope: fail, steel_in_scope: fail}}
  - {given: {length: 500}, expect: {length_in_scope: pass}}
  - {given: {length: 500.1}, expect: {length_in_scope: fail}}
  - {given: {length: 250}, expect: {life_cycles: 69912742.6}}
