# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/3.4, Figure 1
title: Basic design S-N curves
tables:
  sn_curves:
    by: sn_class
    columns: [sn_mean_constant, sn_deviation, sn_slope, sn_constant, sn_knee, sn_second_slope, sn_second_constant]
    rows:
      - [B,  2.521e19, 0.1821, 4.0, 1.090e19, 1021.778, 6.0, 1.138e25]
      - [C,  3.660e17, 0.2041, 3.5, 1.430e17,  797.122, 5.5, 9.085e22]
      - [D,  4.225e15, 0.2095, 3.0, 1.610e15,  544.012, 5.0, 4.765e20]
      - [E,  3.493e15, 0.2509, 3.0, 1.100e15,  479.142, 5.0, 2.525e20]
      - [F,  1.825e15, 0.2183, 3.0, 6.678e14,  405.750, 5.0, 1.099e20]
      - [F2, 1.302e15, 0.2279, 3.0, 4.558e14,  357.263, 5.0, 5.818e19]
      - [G,  6.051e14, 0.1793, 3.0, 2.650e14,  298.137, 5.0, 2.355e19]
      - [W,  3.978e14, 0.1846, 3.0, 1.700e14,  257.128, 5.0, 1.124e19]
dimensions:
  curve_point:
    description: Decimal logarithm of the cycles at which the curve is drawn
    steps: {from: 4, to: 9, count: 11}
define:
  sn_mean_constant:
    description: Constant of the mean curve, for ranges in kgf/cm²
    symbol: K_1
    table: sn_curves
  sn_deviation:
    description: Standard deviation of log N
    symbol: \sigma
    table: sn_curves
  sn_slope:
    description: Inverse slope of the first segment
    symbol: m
    table: sn_curves
  sn_constant:
    description: Constant of the first segment, for ranges in kgf/cm²
    symbol: K_2
    table: sn_curves
  sn_knee:
    description: Stress range at which the segments meet
    symbol: f_q
    unit: kgf/cm^2
    table: sn_curves
    reading: sn-table
  sn_second_slope:
    description: Inverse slope of the second segment
    symbol: m_2
    table: sn_curves
  sn_second_constant:
    description: Constant of the second segment, for ranges in kgf/cm²
    symbol: K_3
    table: sn_curves
    reading: sn-table
  cycles_to_failure:
    description: Cycles at which the curve is drawn
    symbol: N
    formula: 10 ^ curve_point
  design_stress_range:
    description: Stress range of the design curve
    symbol: S_B
    unit: kgf/cm^2
    empirical: yes
    cases:
      - when: cycles_to_failure <= 1e7
        then: (sn_constant / cycles_to_failure) ^ (1 / sn_slope)
      - when: cycles_to_failure > 1e7
        then: (sn_second_constant / cycles_to_failure) ^ (1 / sn_second_slope)
readings:
  sn-table:
    printed: log K3 = log K2 − 2 log f_q, and a column of the table is headed f_a.
    computed: The tabulated constants, which are for kgf/cm². The column f_a is f_q.
    why: The table's own values need a plus, as in 1.610e15 × 544.012² = 4.765e20.
plots:
  sn-curve:
    title: The design S-N curve
    kind: lines
    x: cycles_to_failure
    y: design_stress_range
    along: curve_point
    log: xy
examples:
  - {given: {sn_class: D, cycles_to_failure: 1e7}, expect: {design_stress_range: 544.012}}
  - {given: {sn_class: D, cycles_to_failure: 3.2e8}, expect: {design_stress_range: 272.006}, within: 1e-4}
  - given: {sn_class: B}
    expect: {sn_mean_constant: 2.521e19, sn_deviation: 0.1821, sn_slope: 4.0, sn_constant: 1.090e19,
             sn_knee: 1021.778, sn_second_slope: 6.0, sn_second_constant: 1.138e25}
  - given: {sn_class: C}
    expect: {sn_mean_constant: 3.660e17, sn_deviation: 0.2041, sn_slope: 3.5, sn_constant: 1.430e17,
             sn_knee: 797.122, sn_second_slope: 5.5, sn_second_constant: 9.085e22}
  - given: {sn_class: D}
    expect: {sn_mean_constant: 4.225e15, sn_deviation: 0.2095, sn_slope: 3.0, sn_constant: 1.610e15,
             sn_knee: 544.012, sn_second_slope: 5.0, sn_second_constant: 4.765e20}
  - given: {sn_class: E}
    expect: {sn_mean_constant: 3.493e15, sn_deviation: 0.2509, sn_slope: 3.0, sn_constant: 1.100e15,
             sn_knee: 479.142, sn_second_slope: 5.0, sn_second_constant: 2.525e20}
  - given: {sn_class: F}
    expect: {sn_mean_constant: 1.825e15, sn_deviation: 0.2183, sn_slope: 3.0, sn_constant: 6.678e14,
             sn_knee: 405.750, sn_second_slope: 5.0, sn_second_constant: 1.099e20}
  - given: {sn_class: F2}
    expect: {sn_mean_constant: 1.302e15, sn_deviation: 0.2279, sn_slope: 3.0, sn_constant: 4.558e14,
             sn_knee: 357.263, sn_second_slope: 5.0, sn_second_constant: 5.818e19}
  - given: {sn_class: G}
    expect: {sn_mean_constant: 6.051e14, sn_deviation: 0.1793, sn_slope: 3.0, sn_constant: 2.650e14,
             sn_knee: 298.137, sn_second_slope: 5.0, sn_second_constant: 2.355e19}
  - given: {sn_class: W}
    expect: {sn_mean_constant: 3.978e14, sn_deviation: 0.1846, sn_slope: 3.0, sn_constant: 1.700e14,
             sn_knee: 257.128, sn_second_slope: 5.0, sn_second_constant: 1.124e19}
