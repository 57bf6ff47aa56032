# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: One program keeps these two values in the edition of 2024. The curves then have a step at the knee.
supersedes: [design_stress_range, damage]
edit:
  second_intercept:
    cells:
      B1: {air: 17.146}
      B2: {air: 16.856}
examples:
  - {given: {sn_class: B1, environment: air, cycles_to_failure: 1e7}, expect: {design_stress_range: 106.97}, within: 5e-4}
  - {given: {sn_class: B2, environment: air, cycles_to_failure: 1e7}, expect: {design_stress_range: 93.59}, within: 5e-4}
