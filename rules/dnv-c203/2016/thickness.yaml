# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: Classes C and C1 have a smaller thickness effect, in air and with protection.
edit:
  thickness_exponent:
    cells:
      C:  {air: 0.05, cathodic_protection: 0.05}
      C1: {air: 0.10, cathodic_protection: 0.10}
examples:
  - {given: {sn_class: C, environment: air}, expect: {thickness_exponent: 0.05}}
  - {given: {sn_class: C, environment: cathodic_protection}, expect: {thickness_exponent: 0.05}}
  - {given: {sn_class: C1, environment: air}, expect: {thickness_exponent: 0.10}}
  - {given: {sn_class: C1, environment: cathodic_protection}, expect: {thickness_exponent: 0.10}}
  - title: The figure of qats and snoopy-bv
    given: {sn_class: C, environment: air, thickness: 25, stress_range: 200, weibull_shape: 1, cycles: 1e8}
    expect: {damage: 0.076549}
    within: 2e-3
