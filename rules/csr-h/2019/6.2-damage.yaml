# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Fatigue damage
status: sister_rule
define:
  reference_cycles:
    description: Number of cycles in which the stress range is exceeded once, with a Weibull shape of 1
    symbol: N_R
    formula: 100
  knee_of:
    helper: yes
    description: Where the knee of the S-N curve lies in the distribution of a stress range
    of: [range]
    formula: knee_stress / range * ln(reference_cycles)
  # The printed 1 − [γ(1 + m, ν) − …] / Γ(1 + m) is the same, but loses its digits at a small range.
  slope_factor_of:
    helper: yes
    description: Factor for the change of slope at a knee
    of: [nu]
    formula: (upper_gamma(1 + air_slope, nu) + nu^(-2) * lower_gamma(3 + air_slope, nu)) / gamma(1 + air_slope)
  one_slope_damage_of:
    helper: yes
    description: Damage of a whole life at one stress range, on one slope
    symbol: D_1
    of: [range, m, K]
    empirical: {range: MPa}
    formula: life_cycles / K * range^m / ln(reference_cycles)^m * gamma(1 + m)
  knee:
    description: Position of the knee of the S-N curve
    symbol: \nu_j
    only_if: fatigue_stress_range > 0
    formula: knee_of(fatigue_stress_range)
  slope_factor:
    description: Factor for the change of slope at the knee
    symbol: \mu_j
    only_if: fatigue_stress_range > 0
    formula: slope_factor_of(knee)
  condition_air_damage:
    description: Elementary damage of a loading condition in air
    symbol: D_{E,air,j}
    cases:
      - when: fatigue_stress_range > 0
        then: time_share * one_slope_damage_of(fatigue_stress_range, air_slope, air_constant) * slope_factor
      - when: fatigue_stress_range <= 0
        then: 0
        reading: zero-range
  condition_corrosive_damage:
    description: Elementary damage of a loading condition in a corrosive environment
    symbol: D_{E,corr,j}
    formula: time_share * one_slope_damage_of(fatigue_stress_range, corrosive_slope, corrosive_constant)
  air_damage:
    title: Damage in air
    summary: yes
    description: Damage of a whole life in air, with any credit for grinding
    symbol: D_{air}
    formula: sum(condition_air_damage over condition) / grinding_factor
  corrosive_damage:
    title: Corrosive damage
    summary: yes
    description: Damage of a whole life in a corrosive environment
    symbol: D_{corr}
    formula: sum(condition_corrosive_damage over condition)
  condition_damage:
    title: Damage by condition
    summary: yes
    description: Combined damage of a loading condition
    symbol: D_j
    formula: >
      (condition_air_damage / grinding_factor * (design_life - corrosive_time)
       + condition_corrosive_damage * corrosive_time) / design_life
  damage:
    title: Fatigue damage
    summary: yes
    description: Fatigue damage in the design life
    symbol: D
    formula: sum(condition_damage over condition)
examples:
  - title: Values of the programs qats and snoopy-bv
    given: {length: 250, sn_curve: D, time_share: 1, fatigue_stress_range.a: 70, fatigue_stress_range.b: 40}
    expect: {condition_air_damage.a: 0.744010, condition_corrosive_damage.a: 1.938434,
             condition_air_damage.b: 0.080400, condition_corrosive_damage.b: 0.361690}
  - title: Curve B, from a numerical Miner integral
    given: {length: 250, sn_curve: B, time_share.a: 1, fatigue_stress_range.a: 150}
    expect: {condition_air_damage.a: 1.7223219, condition_corrosive_damage.a: 3.7398872}
  - title: Curve C, from a numerical Miner integral
    given: {length: 250, sn_curve: C, time_share.a: 1, fatigue_stress_range.a: 150}
    expect: {condition_air_damage.a: 3.5644557, condition_corrosive_damage.a: 7.5652667}
  - given: {length: 250, sn_curve: C, time_share.a: 1, fatigue_stress_range.a: 0}
    expect: {condition_air_damage.a: 0, condition_corrosive_damage.a: 0}
  - given: {detail: weld, corrosive_time: 5, condition_air_damage.a: 0.2, condition_air_damage.b: 0.3,
            condition_corrosive_damage.a: 0.5, condition_corrosive_damage.b: 1}
    expect: {air_damage: 0.5, corrosive_damage: 1.5, condition_damage.a: 0.26, damage: 0.7}
