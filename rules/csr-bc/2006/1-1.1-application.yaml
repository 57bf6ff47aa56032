# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Ch 8 Sec 1 [1.1]
title: Application
inputs:
  length:
    description: Rule length of the ship
    when_varied: the stresses were held, though another ship has other loads, so this is no design advice
    symbol: L
    unit: m
    above: 0
    max: 1000
    usual: [150, 400]
    aliases: [L]
  member:
    title: Structural member
    description: Kind of structural member at the hot spot
    labels:
      primary: Primary member, such as a hopper knuckle or a stool connection
      stiffener: End connection of an ordinary stiffener
      hatch_corner: Hatch corner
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
require:
  length_in_scope:
    description: Length of at least 150 m
    applicability: length >= 150 m
    message: the chapter covers ships of 150 m and longer
  steel_in_scope:
    description: Yield stress below 400 MPa
    applicability: yield_stress < 400 MPa
    message: the chapter covers steels with a yield stress below 400 MPa
examples:
  - given: {length: 150, yield_stress: 390}
    expect: {length_in_scope: pass, steel_in_scope: pass}
  - given: {length: 149.9, yield_stress: 400}
    expect: {length_in_scope: fail, steel_in_scope: fail}
