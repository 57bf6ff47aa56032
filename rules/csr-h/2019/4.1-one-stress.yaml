# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Stress range of a simplified weld or a free edge
status: sister_rule
define:
  stress:
    description: Hot spot stress at one extreme of a load case, tension positive. Not needed with ready ranges and means
    symbol: \sigma
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case, extreme]
    suppliable: yes
    formula: edge_stress
  stress_range:
    title: Hot spot stress range
    description: Hot spot stress range at the level 1e-2, of a simplified weld or a free edge
    symbol: \Delta\sigma
    unit: MPa
    min: 0
    usual: [5, 600]
    over: [condition, load_case]
    suppliable: yes
    formula: abs(stress[first] - stress[second])
  mean_stress:
    title: Mean stress
    description: Hot spot mean stress of a simplified weld or a free edge, tension positive
    symbol: \sigma_{mean}
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case]
    suppliable: yes
    formula: (stress[first] + stress[second]) / 2
  extremes_typed:
    helper: yes
    description: Whether the case gives a stress at an extreme of a load case
    formula: any(given(stress) over extreme)
  range_typed:
    helper: yes
    description: Whether the case gives the range or the mean of a load case
    formula: given(stress_range) or given(mean_stress)
require:
  one_stress_fits:
    helper: yes
    description: A weld by finite elements is not given one stress
    when: has_principal_stresses
    applicability: not any(range_typed or extremes_typed over condition, load_case)
    message: >-
      a weld with the method finite_element takes hot_spot_stress, or principal_range and principal_mean,
      and not stress, stress_range or mean_stress
  stress_used:
    helper: yes
    description: The stresses at the extremes are used
    notice: not any(range_typed and extremes_typed over condition, load_case)
    message: stress_range and mean_stress are used where they are given, and not those that follow from stress
examples:
  - given: {detail: free_edge, stress.laden.head.first: -30, stress.laden.head.second: 90}
    expect: {stress_range.laden.head: 120, mean_stress.laden.head: 30, stress_used: pass}
  - given: {detail: weld, method: finite_element, stress: 10, stress_range: 50}
    expect: {one_stress_fits: fail, stress_used: fail}
