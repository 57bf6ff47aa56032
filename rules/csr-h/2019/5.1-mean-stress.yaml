# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Mean stress effect
status: sister_rule
define:
  shakedown_stress:
    description: Stress above which yielding lowers the mean stress
    symbol: \sigma_Y
    unit: MPa
    formula: max(315 MPa, yield_stress)
  greatest_stress:
    description: Greatest sum of a range and its mean
    symbol: \sigma_{max}
    unit: MPa
    formula: max(stress_range + mean_stress over condition, load_case)
    reading: all-conditions
  greatest_principal_stress:
    description: Greatest sum of a principal range and its mean
    symbol: \sigma_{max,p}
    unit: MPa
    formula: max(principal_range + principal_mean over condition, load_case)
    reading: all-conditions
  corrected_mean:
    description: Mean stress after shakedown
    symbol: \sigma_{mCor}
    unit: MPa
    formula: mean_stress - max(0, greatest_stress - shakedown_stress)
  corrected_principal_mean:
    description: Principal mean stress after shakedown
    symbol: \sigma_{mCor,p}
    unit: MPa
    formula: principal_mean - max(0, greatest_principal_stress - shakedown_stress)
    reading: each-direction
  mean_factor_of:
    description: Mean stress factor for a range and its corrected mean
    symbol: f_m
    of: [range, middle]
    cases:
      - when: range > 0 and detail == weld and middle >= 0
        then: min(1, 0.9 + 0.2 * middle / (2 * range))
      - when: range > 0 and detail == weld and middle < 0
        then: max(0.3, 0.9 + 0.8 * middle / (2 * range))
      - when: range > 0 and detail == free_edge and middle >= 0
        then: min(1, 0.8 + 0.4 * middle / (2 * range))
      - when: range > 0 and detail == free_edge and middle < 0
        then: max(0.3, 0.8 + middle / (2 * range))
      - when: range <= 0
        then: 1
        reading: zero-range
  mean_factor:
    description: Correction factor for mean stress
    symbol: f_{mean}
    formula: mean_factor_of(stress_range, corrected_mean)
  principal_mean_factor:
    description: Correction factor for mean stress in a principal direction
    symbol: f_{mean,p}
    formula: mean_factor_of(principal_range, corrected_principal_mean)
readings:
  all-conditions:
    printed: σ_max is the greatest sum of the full range and the mean. Whether that is over one loading condition or all is not clear.
    computed: The greatest of all load cases in all loading conditions.
    why: Steel that has yielded in one loading condition keeps its lower mean stress in the others.
    alternatives: [peak-by-condition]
  each-direction:
    printed: Each principal range has its own mean stress factor. Nothing was found on whether they share σ_max.
    computed: Each direction has its own σ_max.
    why: A shared σ_max would lower the mean stress in a direction that never reaches the yield stress.
  zero-range:
    printed: The mean stress factor and the knee divide by the stress range.
    computed: A range of 0 has the factor 1 and does no damage. With no damage at all, the life is blank, and the hot spot passes.
    why: The damage tends to 0 with the range, whatever the factor.
examples:
  - title: A weld, with r = 0.25, 0.6, -0.25 and -1, and no range
    given: {detail: weld, yield_stress: 355, stress_range: 100, mean_stress.a: 50, mean_stress.b: 120,
            mean_stress.c: -50, mean_stress.d: -200, stress_range.e: 0, mean_stress.e: -10}
    expect: {mean_factor.a.all: 0.95, mean_factor.b.all: 1, mean_factor.c.all: 0.7, mean_factor.d.all: 0.3,
             mean_factor.e.all: 1}
  - title: A free edge, with the same
    given: {detail: free_edge, yield_stress: 355, stress_range: 100, mean_stress.a: 50, mean_stress.b: 120,
            mean_stress.c: -50, mean_stress.d: -200}
    expect: {mean_factor.a.all: 0.9, mean_factor.b.all: 1, mean_factor.c.all: 0.55, mean_factor.d.all: 0.3}
  - title: Mild steel yields by 35 MPa in one loading condition
    given: {yield_stress: 235, stress_range: 100, mean_stress.laden: 250, mean_stress.ballast: 20}
    expect: {corrected_mean.laden.all: 215, corrected_mean.ballast.all: -15}
  - title: Only the direction along the weld yields
    given: {detail: weld, yield_stress: 355, principal_range: 100, principal_mean.laden.head.across: 50,
            principal_mean.laden.head.along: 300}
    expect: {corrected_principal_mean.laden.head.along: 255, principal_mean_factor.laden.head.across: 0.95}
