# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/3.4
title: Corrections for thickness and steel
inputs:
  thickness:
    description: Plate thickness at the detail
    symbol: t
    unit: mm
    min: 1
    max: 500
    usual: [5, 120]
    aliases: [t]
    model: thickness
    when_varied: the stresses were held, though a thinner plate has higher ones, so this is no design advice
  edge:
    description: Finish of the plate edges. Needed above 22 mm
    labels:
      butt_as_built: Transverse butt, edges as built or ground to 1C
      butt_ground: Transverse butt, edges rounded to 3 to 5 mm for 100 mm each way
      insert_ground: Hatch corner insert clear of welds, edges rounded to 3 to 5 mm
      other: Any other detail
  welded:
    description: Whether the detail is a weld, and not base metal
    type: boolean
  steel:
    description: Steel grade. Needed for base metal
    labels: [mild, H32, H36, H40, H47]
define:
  thickness_exponent:
    description: Exponent of the thickness correction
    symbol: n
    min: 0
    max: 1
    suppliable: yes
    reading: thickness-exponent-of-others
    table:
      by: edge
      rows:
        - [butt_as_built, 0.20]
        - [butt_ground,   0.10]
        - [insert_ground, 0.10]
        - [other,         "-"]
      refuse: the source gives no exponent for this detail, so supply thickness_exponent
  thickness_factor:
    description: Correction for thickness
    symbol: k_t
    cases:
      - when: thickness > 22 mm
        then: (thickness / 22 mm) ^ thickness_exponent
      - when: thickness <= 22 mm
        then: 1
  steel_factor:
    description: Correction for higher-strength base metal
    symbol: k_h
    table:
      by: [welded, steel]
      rows:
        - [yes, any,  1.000]
        - [no,  mild, 1.000]
        - [no,  H32,  0.926]
        - [no,  H36,  0.885]
        - [no,  H40,  0.870]
        - [no,  H47,  0.850]
require:
  base_metal_plausible:
    description: Base metal is of class B or C
    when: not welded
    notice: sn_class in (B, C) and method != insert_joint
    message: the detail is said not to be welded, but its class or kind is that of a weld, for which k_h is 1
readings:
  thickness-exponent-of-others:
    printed: The exponent n is given for three kinds of edge.
    computed: For any other detail thicker than 22 mm, the user supplies it.
    why: None of the three is safe to assume.
examples:
  - {given: {welded: no, sn_class: F2}, expect: {base_metal_plausible: fail}}
  - {given: {thickness: 44, edge: butt_as_built}, expect: {thickness_factor: 1.1486984}}
  - {given: {thickness: 44, edge: butt_ground}, expect: {thickness_factor: 1.0717735}}
  - {given: {edge: insert_ground}, expect: {thickness_exponent: 0.1}}
  - {given: {thickness: 23, edge: other}, expect: {thickness_factor: refused}}
  - {given: {thickness: 22}, expect: {thickness_factor: 1}}
  - {given: {welded: yes}, expect: {steel_factor: 1}}
  - {given: {welded: no, steel: mild}, expect: {steel_factor: 1}}
  - {given: {welded: no, steel: H32}, expect: {steel_factor: 0.926}}
  - {given: {welded: no, steel: H36}, expect: {steel_factor: 0.885}}
  - {given: {welded: no, steel: H40}, expect: {steel_factor: 0.87}}
  - {given: {welded: no, steel: H47}, expect: {steel_factor: 0.85}}
