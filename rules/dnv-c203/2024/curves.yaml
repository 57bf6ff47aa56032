# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: S-N curves
status: other_program
reason: The five best curves change, in air and with protection.
supersedes: [knee_stress, design_stress_range, damage]
edit:
  first_slope:
    cells:
      C:  {air: 3.5, cathodic_protection: 3.5}
      C1: {air: 3.5, cathodic_protection: 3.5}
      C2: {air: 3.5, cathodic_protection: 3.5}
  first_intercept:
    cells:
      B1: {cathodic_protection: 14.977}
      B2: {cathodic_protection: 14.745}
      C:  {air: 13.640, cathodic_protection: 13.431}
      C1: {air: 13.473, cathodic_protection: 13.264}
      C2: {air: 13.301, cathodic_protection: 13.091}
  knee_cycles:
    cells:
      B1: {air: 5e6}
      B2: {air: 5e6}
      C:  {air: 5e6}
      C1: {air: 5e6}
      C2: {air: 5e6}
  second_intercept:
    reading: second-segment
    cells:
      B1: {air: 17.222, cathodic_protection: 17.222}
      B2: {air: 16.931, cathodic_protection: 16.931}
      C:  {air: 16.615, cathodic_protection: 16.615}
      C1: {air: 16.377, cathodic_protection: 16.377}
      C2: {air: 16.130, cathodic_protection: 16.130}
readings:
  second-segment:
    printed: One of three programs keeps the second intercepts of 2016 for B1 and B2 in air.
    computed: Those of the other two.
    why: With them, the two segments meet at the knee.
    alternatives: [old-second-segment]
examples:
  # The figures of qats and snoopy-bv.
  - given: {sn_class: C, environment: air, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 0.042824}
    within: 2e-3
  - given: {sn_class: B1, environment: air, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 0.010844}
    within: 2e-3
  # Both segments give one stress at the knee.
  - given: {sn_class: B1, environment: air, cycles_to_failure: 5.0001e6}
    expect: {knee_stress: 127.23, design_stress_range: 127.23}
    within: 6e-4
  - given: {sn_class: B1, environment: cathodic_protection, cycles_to_failure: 1.00001e6}
    expect: {knee_stress: 175.55, design_stress_range: 175.55}
    within: 6e-4
  - given: {sn_class: B2, environment: air, cycles_to_failure: 5.0001e6}
    expect: {knee_stress: 111.28, design_stress_range: 111.28}
    within: 6e-4
  - given: {sn_class: B2, environment: cathodic_protection, cycles_to_failure: 1.00001e6}
    expect: {knee_stress: 153.53, design_stress_range: 153.53}
    within: 6e-4
  - given: {sn_class: C, environment: air, cycles_to_failure: 5.0001e6}
    expect: {knee_stress: 96.21, design_stress_range: 96.21}
    within: 6e-4
  - given: {sn_class: C, environment: cathodic_protection, cycles_to_failure: 1.00001e6}
    expect: {knee_stress: 132.74, design_stress_range: 132.74}
    within: 6e-4
  - given: {sn_class: C1, environment: air, cycles_to_failure: 5.0001e6}
    expect: {knee_stress: 86.22, design_stress_range: 86.22}
    within: 6e-4
  - given: {sn_class: C1, environment: cathodic_protection, cycles_to_failure: 1.00001e6}
    expect: {knee_stress: 118.96, design_stress_range: 118.96}
    within: 6e-4
  - given: {sn_class: C2, environment: air, cycles_to_failure: 5.0001e6}
    expect: {knee_stress: 76.95, design_stress_range: 76.95}
    within: 6e-4
  - given: {sn_class: C2, environment: cathodic_protection, cycles_to_failure: 1.00001e6}
    expect: {knee_stress: 106.17, design_stress_range: 106.17}
    within: 6e-4
