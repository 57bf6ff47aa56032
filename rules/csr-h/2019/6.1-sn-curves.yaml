# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: S-N curves
status: sister_rule
tables:
  curves_in_air:
    by: sn_curve
    columns: [air_slope, air_constant]
    rows:
      - [B,   4,         1.01e15]
      - [C,   3.5,       4.23e13]
      - [D,   3,         1.52e12]
  corrosive_curves:
    by: sn_curve
    columns: [corrosive_slope, corrosive_constant]
    rows:
      - [B,   4,               5.05e14]
      - [C,   3.5,             2.12e13]
      - [D,   3,               7.60e11]
define:
  sn_curve:
    title: S-N curve
    summary: yes
    description: S-N curve of the detail
    labels: [B, C, D]
    table:
      by: [detail, edge_curve]
      rows:
        - [weld,      any, D]
        - [free_edge, B,   B]
        - [free_edge, C,   C]
  air_slope:
    description: Slope of the S-N curve in air. Beyond 1e7 cycles it is greater by 2
    symbol: m
    table: curves_in_air
  air_constant:
    description: Constant of the S-N curve in air, for ranges in MPa
    symbol: K_2
    table: curves_in_air
  corrosive_slope:
    description: The one slope of the corrosive S-N curve
    symbol: m_C
    table: corrosive_curves
  corrosive_constant:
    description: Constant of the corrosive S-N curve, for ranges in MPa
    symbol: K_{2,C}
    table: corrosive_curves
    reading: corrosive-curves
  knee_stress:
    description: Stress range at 1e7 cycles in air
    symbol: \Delta\sigma_q
    unit: MPa
    empirical: yes
    formula: (air_constant / 1e7) ^ (1 / air_slope)
    reading: unrounded-knee
readings:
  corrosive-curves:
    printed: The rule's own table was not seen. In the sister rules, the corrosive curves keep their slopes in air.
    computed: The curves of the sister rules.
    why: >
      They are the only ones that were read. A language model's recollection, with no source, has the
      slope 3 for B and C. Welds take D, which is the same in both.
    alternatives: [corrosive-slope-3]
  unrounded-knee:
    printed: The stresses at 1e7 cycles are 100.2, 78.2 and 53.4 MPa.
    computed: They are worked out from K_2 and m, and not rounded.
    why: The two slopes then meet at the knee.
examples:
  - {title: The printed knee of B, given: {detail: free_edge, finish: rolled}, expect: {knee_stress: 100.2}, within: 5e-4}
  - {title: The printed knee of C, given: {detail: free_edge, finish: machine_cut}, expect: {knee_stress: 78.2}, within: 7e-4}
  - {title: The printed knee of D, given: {detail: weld}, expect: {knee_stress: 53.4}, within: 1e-3}
