# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/3.3
title: Long-term distribution of stress ranges
inputs:
  length:
    description: Rule length of the ship
    when_varied: the stresses were held, though another ship has other loads, so this is no design advice
    symbol: L
    unit: m
    min: 10
    max: 1000
    usual: [100, 450]
    aliases: [L]
  zone:
    title: Zone
    description: The part of the hull that the detail belongs to
    labels:
      deck: Deck structure
      bottom: Bottom or inner bottom
      side: Side shell or longitudinal bulkhead
      transverse_bulkhead: Transverse bulkhead
  depth:
    description: Depth of the ship. Needed for a side structure
    symbol: D
    unit: m
    above: 0
    usual: [8, 40]
  height:
    title: Height above baseline
    description: Height of the detail above the baseline. Needed for a side structure
    symbol: z
    unit: m
    min: 0
    usual: [0.1, 45]
define:
  relative_height:
    helper: yes
    description: Height as a share of the depth
    symbol: z_D
    formula: height / depth
  side_factor:
    description: Zone factor of a side structure
    symbol: \alpha_{side}
    reading: side-factor
    interpolate:
      by: relative_height
      at:     [0,    0.1,  0.2, 0.75, 0.9, 1]
      values: [1.05, 1.05, 1.1, 1.1,  1.0, 1.0]
      refuse: a detail above the deck is in the zone deck
  zone_factor:
    description: Factor for the zone of the hull
    symbol: \alpha
    table:
      by: zone
      rows:
        - [deck,                1.0]
        - [bottom,              1.05]
        - [side,                side_factor]
        - [transverse_bulkhead, 1.1]
  weibull_shape:
    title: Weibull shape
    description: Shape of the Weibull distribution of stress ranges
    symbol: \gamma
    formula: zone_factor * (1.1 - 0.35 * (length - 100 m) / 300 m)
readings:
  side-factor:
    printed: The bands of α are measured from the deck, from the bottom and from mid-depth.
    computed: By height z, 1.05 up to 0.1 D, 1.1 from 0.2 D to 0.75 D, 1.0 from 0.9 D, and linear between.
    why: These are the same bands from one datum.
examples:
  - {given: {zone: deck, length: 400}, expect: {weibull_shape: 0.75}}
  - {given: {zone: bottom, length: 100}, expect: {weibull_shape: 1.155}}
  - {given: {zone: transverse_bulkhead}, expect: {zone_factor: 1.1}}
  - {given: {zone: side, depth: 20, height: 1}, expect: {zone_factor: 1.05}}
  - {given: {relative_height: 0.15}, expect: {side_factor: 1.075}}
  - {given: {relative_height: 0.5}, expect: {side_factor: 1.1}}
  - {given: {relative_height: 0.825}, expect: {side_factor: 1.05}}
  - {given: {relative_height: 1}, expect: {side_factor: 1}}
  - {given: {relative_height: 1.01}, expect: {side_factor: refused}}
