# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Weibull distribution
status: other_program
inputs:
  weibull_shape:
    title: Weibull shape
    description: Shape of the long-term distribution of stress ranges
    symbol: h
    min: 0.1
    max: 10
    usual: [0.5, 2]
  cycles:
    description: Number of stress cycles in the design life
    symbol: n
    above: 1
    usual: [1e4, 1e11]
define:
  stress_range:
    title: Largest stress range
    description: Largest stress range in those cycles
    symbol: \Delta\sigma
    unit: MPa
    min: 0
    usual: [5, 2000]
    suppliable: yes
    formula: effective_stress_range
  weibull_scale:
    description: Scale of the distribution, with the factors on the stress
    symbol: q
    unit: MPa
    formula: stress_factor * stress_range / ln(cycles) ^ (1 / weibull_shape)
  knee_position:
    description: Where the knee of the curve lies in the distribution
    symbol: x_k
    only_if: weibull_scale > 0
    formula: (knee_stress / weibull_scale) ^ weibull_shape
  weibull_damage:
    description: Damage of the distribution
    symbol: D_W
    empirical: {weibull_scale: MPa}
    cases:
      - when: has_knee and weibull_scale > 0
        then: >
          cycles
          * (weibull_scale ^ first_slope / 10 ^ first_intercept
               * upper_gamma(1 + first_slope / weibull_shape, knee_position)
             + weibull_scale ^ second_slope / 10 ^ second_intercept
               * lower_gamma(1 + second_slope / weibull_shape, knee_position))
      - otherwise: cycles * weibull_scale ^ first_slope / 10 ^ first_intercept * gamma(1 + first_slope / weibull_shape)
examples:
  # These are the figures of the programs qats and snoopy-bv, which work out the second intercept themselves.
  - given: {sn_class: D, environment: air, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 0.311145}
    within: 2e-3
  - given: {sn_class: D, environment: cathodic_protection, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 0.417715}
    within: 2e-3
  - given: {sn_class: F3, environment: air, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 1.816448}
    within: 2e-3
  - title: One slope, where the mean of the cubes is 6 times the cube of the scale
    given: {sn_class: D, environment: free_corrosion, weibull_scale: 10, weibull_shape: 1, cycles: 1e8}
    expect: {weibull_damage: 1.2335344}
  - given: {sn_class: D, environment: air, weibull_scale: 0, weibull_shape: 1, cycles: 1e8}
    expect: {weibull_damage: 0}
