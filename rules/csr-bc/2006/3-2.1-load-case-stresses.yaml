# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Ch 8 Sec 3 [2.1.1], [3.1.1]
title: Stress range and mean stress of each wave
status: reconstructed
dimensions:
  load_case:
    description: The two load cases of each wave
    members: [H1, H2, F1, F2, R1, R2, P1, P2]
  wave:
    description: Equivalent design wave
    members: [H, F, R, P]
tables:
  load_cases:
    by: wave
    columns: [first_load_case, second_load_case]
    rows:
      - [H, H1, H2]
      - [F, F1, F2]
      - [R, R1, R2]
      - [P, P1, P2]
define:
  stress:
    description: Hot spot stress in a load case, tension positive. Not needed with ready ranges and means
    symbol: \sigma
    unit: MPa
    usual: [-1200, 1200]
    over: [condition, load_case]
    suppliable: yes
    cases:
      - when: given(edge_stress)
        then: edge_stress
        reading: free-edge
      - otherwise: intersection_factor * toe_principal_stress
  first_load_case:
    description: First load case of a wave
    symbol: i_1
    labels: [H1, F1, R1, P1]
    table: load_cases
  second_load_case:
    description: Second load case of a wave
    symbol: i_2
    labels: [H2, F2, R2, P2]
    table: load_cases
  wave_range:
    description: Hot spot stress range of a wave
    symbol: \Delta\sigma_{W,i}
    unit: MPa
    formula: abs(stress[first_load_case] - stress[second_load_case])
  wave_mean:
    description: Hot spot mean stress of a wave
    symbol: \sigma_{mean,i}
    unit: MPa
    formula: (stress[first_load_case] + stress[second_load_case]) / 2
examples:
  - given: {member: primary, ship_type: BC-A, stress: 0, stress.alternate.H1: 120, stress.alternate.F2: 70,
            stress.alternate.R1: -30, stress.alternate.R2: 50, stress.alternate.P2: -10}
    expect: {wave_range.alternate.H: 120, wave_range.alternate.F: 70, wave_range.alternate.R: 80,
             wave_mean.alternate.R: 10, wave_mean.alternate.P: -5}
