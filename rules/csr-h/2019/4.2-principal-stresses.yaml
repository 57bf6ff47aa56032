# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Principal stress ranges of a weld
status: sister_rule
dimensions:
  stress_component:
    description: Component of the surface stress. x is normal to the weld, and y along it
    members: [xx, yy, xy]
  direction:
    description: The principal direction within 45° of the normal to the toe is across, and the other is along
    members: [across, along]
define:
  component_range:
    description: Difference of a stress component between the two extremes
    symbol: \Delta\sigma_c
    unit: MPa
    formula: hot_spot_stress[first] - hot_spot_stress[second]
  component_mean:
    description: Mean of a stress component at the two extremes
    symbol: \sigma_{mean,c}
    unit: MPa
    formula: (hot_spot_stress[first] + hot_spot_stress[second]) / 2
  mohr_centre:
    helper: yes
    description: Mean of the two principal values of the difference
    symbol: C
    unit: MPa
    formula: (component_range[xx] + component_range[yy]) / 2
  mohr_radius:
    helper: yes
    description: Half the distance between the two principal values of the difference
    symbol: R
    unit: MPa
    formula: sqrt(((component_range[xx] - component_range[yy]) / 2)^2 + component_range[xy]^2)
  across_lean:
    helper: yes
    description: A stress that is negative where the lesser principal value lies across the weld
    symbol: \delta
    unit: MPa
    cases:
      - when: component_range[xx] != component_range[yy]
        then: component_range[xx] - component_range[yy]
      - when: component_range[xx] == component_range[yy] and mohr_centre != 0
        then: mohr_centre
        reading: principal-ties
      - otherwise: sign(component_range[xy]) * component_mean[xy]
        reading: principal-ties
  across_sign:
    helper: yes
    description: 1 where the greater principal value lies across the weld, and else −1
    symbol: s_1
    cases:
      - {when: across_lean >= 0, then: 1}
      - {when: across_lean < 0, then: -1}
  direction_sign:
    helper: yes
    description: 1 for the direction across the weld, and −1 for that along it
    symbol: s
    table:
      by: direction
      rows:
        - [across, 1]
        - [along,  -1]
  mean_offset:
    helper: yes
    description: Half the difference between the mean stresses across and along the weld
    symbol: \sigma_d
    unit: MPa
    cases:
      - when: mohr_radius > 0
        then: >
          across_sign / mohr_radius
          * ((component_mean[xx] - component_mean[yy]) * (component_range[xx] - component_range[yy]) / 4
             + component_mean[xy] * component_range[xy])
      - otherwise: (component_mean[xx] - component_mean[yy]) / 2
        reading: principal-ties
  principal_range:
    title: Principal stress range
    description: Principal hot spot stress range of a weld, at the level 1e-2. Not needed with hot_spot_stress or a model
    symbol: \Delta\sigma_p
    unit: MPa
    min: 0
    over: [condition, load_case, direction]
    usual: [0.01, 600]
    suppliable: yes
    formula: abs(mohr_centre + direction_sign * across_sign * mohr_radius)
  principal_mean:
    title: Principal mean stress
    description: Mean stress in the direction of a principal range, tension positive
    symbol: \sigma_{mean,p}
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case, direction]
    suppliable: yes
    formula: (component_mean[xx] + component_mean[yy]) / 2 + direction_sign * mean_offset
  components_typed:
    helper: yes
    description: Whether the case gives a stress component of a load case
    formula: any(given(hot_spot_stress) over extreme, stress_component)
  principals_typed:
    helper: yes
    description: Whether the case gives a principal range or mean of a load case
    formula: any(given(principal_range) or given(principal_mean) over direction)
require:
  principal_stresses_fit:
    helper: yes
    description: Only a weld by finite elements is given components or principal stresses
    when: not has_principal_stresses
    applicability: not any(principals_typed or components_typed over condition, load_case)
    message: >-
      hot_spot_stress, principal_range and principal_mean are for a weld with the method finite_element;
      any other detail takes stress, or stress_range and mean_stress
  components_used:
    helper: yes
    description: The stress components are used
    notice: not any(principals_typed and components_typed over condition, load_case)
    message: principal_range and principal_mean are used where they are given, and not those that follow from hot_spot_stress
readings:
  principal-ties:
    printed: Nothing was found on principal directions at exactly 45°, or on a range that is the same in all directions.
    computed: >
      At 45° the greater range is across the weld, or of equal ranges that with the greater mean.
      A range that is the same in all directions takes the weld's own axes.
    why: The direction across the weld has the greater factor, and the order of the extremes must not matter.
examples:
  - title: The difference has 100 along (2, 1) and 0 along (-1, 2). The mean is 50, 10 and 20
    given: {hot_spot_stress.laden.head.first.xx: 90, hot_spot_stress.laden.head.second.xx: 10,
            hot_spot_stress.laden.head.first.yy: 20, hot_spot_stress.laden.head.second.yy: 0,
            hot_spot_stress.laden.head.first.xy: 40, hot_spot_stress.laden.head.second.xy: 0}
    expect: {principal_range.laden.head.across: 100, principal_range.laden.head.along: 0,
             principal_mean.laden.head.across: 58, principal_mean.laden.head.along: 2}
  - title: The difference has -50 along (2, -1) and 200 along (1, 2). The mean is half of it
    given: {hot_spot_stress: 0, hot_spot_stress.laden.head.first.yy: 150, hot_spot_stress.laden.head.first.xy: 100}
    expect: {principal_range.laden.head.across: 50, principal_range.laden.head.along: 200,
             principal_mean.laden.head.across: -25, principal_mean.laden.head.along: 100}
  - title: At 45°, with the greater range in compression
    given: {hot_spot_stress: 0, hot_spot_stress.laden.head.second.xx: 40, hot_spot_stress.laden.head.second.yy: 40,
            hot_spot_stress.laden.head.second.xy: 30}
    expect: {principal_range.laden.head.across: 70, principal_range.laden.head.along: 10,
             principal_mean.laden.head.across: 35}
  - title: Pure shear
    given: {hot_spot_stress: 0, hot_spot_stress.laden.head.second.xy: 60}
    expect: {principal_range.laden.head.across: 60, principal_mean.laden.head.across: 30,
             principal_mean.laden.head.along: -30}
  - title: The same range in all directions
    given: {hot_spot_stress: 0, hot_spot_stress.laden.head.first.xx: 100, hot_spot_stress.laden.head.second.xx: 60,
            hot_spot_stress.laden.head.first.yy: 40}
    expect: {principal_range.laden.head.along: 40, principal_mean.laden.head.across: 80,
             principal_mean.laden.head.along: 20}
  - given: {detail: free_edge, hot_spot_stress: 0, principal_range: 10}
    expect: {principal_stresses_fit: fail, components_used: fail}
