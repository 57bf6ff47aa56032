# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Ch 8 Sec 2 [2.3.2]
title: Residual stress
define:
  initial_residual_stress:
    description: Residual stress as built
    symbol: \sigma_{res0}
    unit: MPa
    cases:
      - when: joint != non_welded
        then: 0.25 * yield_stress
      - when: joint == non_welded
        then: 0
  condition_residual_stress:
    description: Residual stress after shakedown in a condition
    symbol: \sigma_{res,j}
    unit: MPa
    cases:
      - when: mean_stress >= 0
        then: >
          max(-yield_stress,
              min(yield_stress, initial_residual_stress + mean_stress + 0.6 * stress_range)
              - mean_stress - 0.6 * stress_range)
      - when: mean_stress < 0
        then: >
          min(yield_stress,
              max(-yield_stress, initial_residual_stress + mean_stress - 0.24 * stress_range)
              - mean_stress + 0.24 * stress_range)
  residual_stress:
    description: Residual stress
    symbol: \sigma_{res}
    unit: MPa
    formula: max(condition_residual_stress over condition)
examples:
  - title: Yielding in tension relieves it; yielding in compression adds to it
    given: {member: primary, ship_type: BC-A, joint: fillet, yield_stress: 315, stress_range: 200,
            mean_stress: 200, mean_stress.alternate: -400}
    expect: {initial_residual_stress: 78.75, condition_residual_stress.homogeneous: -5,
             condition_residual_stress.alternate: 133, residual_stress: 133}
  - given: {joint: non_welded}
    expect: {initial_residual_stress: 0}
