# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: S-N curves
status: other_program
inputs:
  sn_class:
    title: S-N class
    description: Class of the detail. The catalogue of details is not encoded
    labels: [B1, B2, C, C1, C2, D, E, F, F1, F3, G, W1, W2, W3]
  environment:
    description: What the detail is exposed to
    labels:
      air: In air
      cathodic_protection: In seawater, with cathodic protection
      free_corrosion: In seawater, corroding freely
dimensions:
  curve_point:
    helper: yes
    description: Decimal logarithm of the cycles at which the curve is drawn
    steps: {from: 4, to: 9, count: 51}
define:
  first_slope:
    description: Inverse slope of the first segment
    symbol: m_1
    table:
      by: sn_class
      across: environment
      columns: [air, cathodic_protection, free_corrosion]
      rows:
        - [B1, 4, 4, 3]
        - [B2, 4, 4, 3]
        - [C,  3, 3, 3]
        - [C1, 3, 3, 3]
        - [C2, 3, 3, 3]
        - [D,  3, 3, 3]
        - [E,  3, 3, 3]
        - [F,  3, 3, 3]
        - [F1, 3, 3, 3]
        - [F3, 3, 3, 3]
        - [G,  3, 3, 3]
        - [W1, 3, 3, 3]
        - [W2, 3, 3, 3]
        - [W3, 3, 3, 3]
  first_intercept:
    description: Logarithm of the cycles that the first segment gives at 1 MPa
    symbol: A_1
    table:
      by: sn_class
      across: environment
      columns: [air, cathodic_protection, free_corrosion]
      rows:
        - [B1, 15.117, 14.917, 12.436]
        - [B2, 14.885, 14.685, 12.262]
        - [C,  12.592, 12.192, 12.115]
        - [C1, 12.449, 12.049, 11.972]
        - [C2, 12.301, 11.901, 11.824]
        - [D,  12.164, 11.764, 11.687]
        - [E,  12.010, 11.610, 11.533]
        - [F,  11.855, 11.455, 11.378]
        - [F1, 11.699, 11.299, 11.222]
        - [F3, 11.546, 11.146, 11.068]
        - [G,  11.398, 10.998, 10.921]
        - [W1, 11.261, 10.861, 10.784]
        - [W2, 11.107, 10.707, 10.630]
        - [W3, 10.970, 10.570, 10.493]
  has_knee:
    description: Whether the curve has a second segment
    formula: environment != free_corrosion
  knee_cycles:
    description: Cycles at which the first segment ends
    symbol: N_k
    only_if: has_knee
    table:
      by: sn_class
      across: environment
      columns: [air, cathodic_protection, free_corrosion]
      rows:
        - [B1, 1e7, 1e6, "-"]
        - [B2, 1e7, 1e6, "-"]
        - [C,  1e7, 1e6, "-"]
        - [C1, 1e7, 1e6, "-"]
        - [C2, 1e7, 1e6, "-"]
        - [D,  1e7, 1e6, "-"]
        - [E,  1e7, 1e6, "-"]
        - [F,  1e7, 1e6, "-"]
        - [F1, 1e7, 1e6, "-"]
        - [F3, 1e7, 1e6, "-"]
        - [G,  1e7, 1e6, "-"]
        - [W1, 1e7, 1e6, "-"]
        - [W2, 1e7, 1e6, "-"]
        - [W3, 1e7, 1e6, "-"]
  second_slope:
    description: Inverse slope of the second segment
    symbol: m_2
    formula: 5
  second_intercept:
    description: Logarithm of the cycles that the second segment gives at 1 MPa
    symbol: A_2
    only_if: has_knee
    table:
      by: sn_class
      across: environment
      columns: [air, cathodic_protection, free_corrosion]
      rows:
        - [B1, 17.146, 17.146, "-"]
        - [B2, 16.856, 16.856, "-"]
        - [C,  16.320, 16.320, "-"]
        - [C1, 16.081, 16.081, "-"]
        - [C2, 15.835, 15.835, "-"]
        - [D,  15.606, 15.606, "-"]
        - [E,  15.350, 15.350, "-"]
        - [F,  15.091, 15.091, "-"]
        - [F1, 14.832, 14.832, "-"]
        - [F3, 14.576, 14.576, "-"]
        - [G,  14.330, 14.330, "-"]
        - [W1, 14.101, 14.101, "-"]
        - [W2, 13.845, 13.845, "-"]
        - [W3, 13.617, 13.617, "-"]
  knee_stress:
    description: Stress range at which the first segment ends
    symbol: S_k
    unit: MPa
    empirical: yes
    formula: (10 ^ first_intercept / knee_cycles) ^ (1 / first_slope)
    reading: knee
  cycle_damage_of:
    description: Damage of one cycle of a range
    symbol: d
    of: [S]
    empirical: {S: MPa, knee_stress: MPa}
    cases:
      - when: has_knee and S < knee_stress
        then: S ^ second_slope / 10 ^ second_intercept
      - otherwise: S ^ first_slope / 10 ^ first_intercept
  cycles_to_failure:
    helper: yes
    description: Cycles to failure
    symbol: N
    formula: 10 ^ curve_point
  design_stress_range:
    helper: yes
    description: Stress range of the curve
    symbol: S_N
    unit: MPa
    empirical: yes
    cases:
      - when: has_knee and cycles_to_failure > knee_cycles
        then: (10 ^ second_intercept / cycles_to_failure) ^ (1 / second_slope)
      - otherwise: (10 ^ first_intercept / cycles_to_failure) ^ (1 / first_slope)
readings:
  knee:
    printed: The two segments are given with three decimals, and miss each other by a few parts in a thousand.
    computed: The knee is at the stress of the first segment.
    why: The first segment is said to hold up to a number of cycles.
plots:
  sn-curve:
    title: The design S-N curve
    kind: lines
    x: cycles_to_failure
    y: design_stress_range
    along: curve_point
    log: xy
examples:
  # The tabulated stress at 1e7 cycles checks both segments, in air and with protection.
  - given: {sn_class: B1, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 106.97, design_stress_range: 106.97}
    within: 5e-4
  - given: {sn_class: B1, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 169.54, design_stress_range: 106.97}
    within: 5e-4
  - given: {sn_class: B2, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 93.59, design_stress_range: 93.59}
    within: 5e-4
  - given: {sn_class: B2, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 148.33, design_stress_range: 93.59}
    within: 5e-4
  - given: {sn_class: C, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 73.10, design_stress_range: 73.10}
    within: 5e-4
  - given: {sn_class: C, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 115.86, design_stress_range: 73.10}
    within: 5e-4
  - given: {sn_class: C1, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 65.50, design_stress_range: 65.50}
    within: 5e-4
  - given: {sn_class: C1, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 103.81, design_stress_range: 65.50}
    within: 5e-4
  - given: {sn_class: C2, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 58.48, design_stress_range: 58.48}
    within: 5e-4
  - given: {sn_class: C2, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 92.68, design_stress_range: 58.48}
    within: 5e-4
  - given: {sn_class: D, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 52.63, design_stress_range: 52.63}
    within: 5e-4
  - given: {sn_class: D, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 83.41, design_stress_range: 52.63}
    within: 5e-4
  - given: {sn_class: E, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 46.78, design_stress_range: 46.78}
    within: 5e-4
  - given: {sn_class: E, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 74.14, design_stress_range: 46.78}
    within: 5e-4
  - given: {sn_class: F, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 41.52, design_stress_range: 41.52}
    within: 5e-4
  - given: {sn_class: F, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 65.80, design_stress_range: 41.52}
    within: 5e-4
  - given: {sn_class: F1, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 36.84, design_stress_range: 36.84}
    within: 5e-4
  - given: {sn_class: F1, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 58.39, design_stress_range: 36.84}
    within: 5e-4
  - given: {sn_class: F3, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 32.75, design_stress_range: 32.75}
    within: 5e-4
  - given: {sn_class: F3, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 51.91, design_stress_range: 32.75}
    within: 5e-4
  - given: {sn_class: G, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 29.24, design_stress_range: 29.24}
    within: 5e-4
  - given: {sn_class: G, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 46.34, design_stress_range: 29.24}
    within: 5e-4
  - given: {sn_class: W1, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 26.32, design_stress_range: 26.32}
    within: 5e-4
  - given: {sn_class: W1, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 41.71, design_stress_range: 26.32}
    within: 5e-4
  - given: {sn_class: W2, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 23.39, design_stress_range: 23.39}
    within: 5e-4
  - given: {sn_class: W2, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 37.07, design_stress_range: 23.39}
    within: 5e-4
  - given: {sn_class: W3, environment: air, cycles_to_failure: 1.00001e7}
    expect: {knee_stress: 21.05, design_stress_range: 21.05}
    within: 5e-4
  - given: {sn_class: W3, environment: cathodic_protection, cycles_to_failure: 1e7}
    expect: {knee_stress: 33.36, design_stress_range: 21.05}
    within: 5e-4
  # In free corrosion, the stress at 1e6 cycles.
  - {given: {sn_class: B1, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 139.744}, within: 1e-5}
  - {given: {sn_class: B2, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 122.274}, within: 1e-5}
  - {given: {sn_class: C, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 109.228}, within: 1e-5}
  - {given: {sn_class: C1, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 97.8738}, within: 1e-5}
  - {given: {sn_class: C2, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 87.3642}, within: 1e-5}
  - {given: {sn_class: D, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 78.6442}, within: 1e-5}
  - {given: {sn_class: E, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 69.8769}, within: 1e-5}
  - {given: {sn_class: F, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 62.0393}, within: 1e-5}
  - {given: {sn_class: F1, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 55.0385}, within: 1e-5}
  - {given: {sn_class: F3, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 48.9028}, within: 1e-5}
  - {given: {sn_class: G, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 43.6851}, within: 1e-5}
  - {given: {sn_class: W1, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 39.3248}, within: 1e-5}
  - {given: {sn_class: W2, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 34.9408}, within: 1e-5}
  - {given: {sn_class: W3, environment: free_corrosion, cycles_to_failure: 1e6}, expect: {design_stress_range: 31.4533}, within: 1e-5}
