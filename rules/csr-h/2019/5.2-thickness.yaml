# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Thickness effect and edge finish
status: sister_rule
tables:
  weld_exponents:
    by: joint
    columns:                       [as_welded_exponent, treated_exponent]
    rows:
      - [transverse_attachment,     0.25,               0.2]
      - [transverse_butt,           0.2,                0.1]
      - [longitudinal_weld,         0.1,                0.1]
      - [flat_bar_attachment,       0,                  0]
      - [longitudinal_attachment,   0.2,                0.1]
      - [supported_attachment,      0.1,                0]
  edge_finishes:
    by: finish
    columns:         [edge_exponent, finish_factor, edge_curve]
    rows:
      - [rolled,      0,             0.94,          B]
      - [ground,      0.1,           1.00,          B]
      - [broken,      0.1,           1.07,          B]
      - [machine_cut, 0.1,           1.00,          C]
      - [thermal_cut, 0.1,           1.24,          C]
define:
  as_welded_exponent:
    description: Thickness exponent of a weld as it was made
    symbol: n_w
    status: confirmed
    table: weld_exponents
  treated_exponent:
    description: Thickness exponent of a weld whose toe is treated
    symbol: n_g
    status: confirmed
    table: weld_exponents
  along_exponent:
    description: Thickness exponent for stress along the weld, which is that of a longitudinal weld
    symbol: n_2
    formula: 0.1
  edge_exponent:
    description: Thickness exponent of a free edge
    symbol: n_e
    table: edge_finishes
  finish_factor:
    description: Factor for the finish of a free edge
    symbol: K_{sf}
    table: edge_finishes
  edge_curve:
    description: S-N curve of a free edge
    labels: [B, C]
    table: edge_finishes
  thickness_exponent:
    description: Thickness exponent of the detail
    symbol: n
    cases:
      - when: detail == free_edge
        then: edge_exponent
      - when: detail == weld and not grinding_credited
        then: as_welded_exponent
      - when: detail == weld and grinding_credited
        then: treated_exponent
        reading: both-credits
  thickness_factor_of:
    helper: yes
    description: Thickness factor for an exponent
    of: [n]
    formula: max(1, thickness / 22 mm) ^ n
  thickness_factor:
    description: Correction factor for plate thickness
    symbol: f_{thick}
    formula: thickness_factor_of(thickness_exponent)
  along_thickness_factor:
    description: Correction factor for plate thickness, for stress along the weld
    symbol: f_{thick,2}
    formula: thickness_factor_of(along_exponent)
examples:
  - {given: {joint: transverse_attachment}, expect: {as_welded_exponent: 0.25, treated_exponent: 0.2}}
  - {given: {joint: transverse_butt}, expect: {as_welded_exponent: 0.2, treated_exponent: 0.1}}
  - {given: {joint: longitudinal_weld}, expect: {as_welded_exponent: 0.1, treated_exponent: 0.1}}
  - {given: {joint: flat_bar_attachment}, expect: {as_welded_exponent: 0, treated_exponent: 0}}
  - {given: {joint: longitudinal_attachment}, expect: {as_welded_exponent: 0.2, treated_exponent: 0.1}}
  - {given: {joint: supported_attachment}, expect: {as_welded_exponent: 0.1, treated_exponent: 0}}
  - {given: {finish: rolled}, expect: {edge_exponent: 0, finish_factor: 0.94, edge_curve: B}}
  - {given: {finish: ground}, expect: {edge_exponent: 0.1, finish_factor: 1, edge_curve: B}}
  - {given: {finish: broken}, expect: {edge_exponent: 0.1, finish_factor: 1.07, edge_curve: B}}
  - {given: {finish: machine_cut}, expect: {edge_exponent: 0.1, finish_factor: 1, edge_curve: C}}
  - {given: {finish: thermal_cut}, expect: {edge_exponent: 0.1, finish_factor: 1.24, edge_curve: C}}
  - given: {detail: weld, joint: transverse_attachment, thickness: 44}
    expect: {thickness_factor: 1.1892071, along_thickness_factor: 1.0717735}
  - given: {detail: weld, joint: transverse_attachment, thickness: 44, grinding_credited: yes}
    expect: {thickness_factor: 1.1486984}
  - {given: {detail: free_edge, finish: broken, thickness: 44}, expect: {thickness_factor: 1.0717735}}
  - {given: {detail: free_edge, finish: broken, thickness: 12}, expect: {thickness_factor: 1}}
