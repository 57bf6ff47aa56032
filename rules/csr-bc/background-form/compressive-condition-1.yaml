# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: >
  The technical background of the notice (Appendix 2, paragraph 4) leaves a primary member no residual
  stress from a condition 1 whose mean stress is compressive. The rule text has no such term.
edit:
  shifted_mean_stress:
    table:
      by: [member, mean_1]
      rows:
        - [primary,                   mean_1 < 0,  mean_stress]
        - [primary,                   mean_1 >= 0, local_mean_stress_1 - mean_1 + mean_stress]
        - [stiffener or hatch_corner, any,         local_mean_stress_1 - mean_1 + mean_stress]
  compressive-condition-1:
    computed: For a primary member, the difference is dropped where σ_mean,1 is compressive.
    why: That is what the authors of the notice say that they meant.
    without: alternatives
supersedes: [local_mean_stress]
examples:
  - given: {member: primary, mean_1: -10, mean_stress: -50}
    expect: {shifted_mean_stress.homogeneous: -50}
  - given: {member: primary, local_mean_stress_1: -45, mean_1: 10, mean_stress: -50}
    expect: {shifted_mean_stress.homogeneous: -105}
  - given: {member: stiffener, local_mean_stress_1: -45, mean_1: -10, mean_stress: -50}
    expect: {shifted_mean_stress.homogeneous: -85}
  - title: One condition in each branch
    given: {member: stiffener, condition_1: homogeneous, local_mean_stress_1: 135, mean_1: 200, yield_stress: 315,
            stress_range: 100, mean_stress: 40, mean_stress.normal_ballast: -300}
    expect: {local_mean_stress.normal_ballast: -291, local_mean_stress.heavy_ballast: -25}
