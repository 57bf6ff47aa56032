# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Fatigue life
status: sister_rule
define:
  life_of:
    helper: yes
    description: Life for the damages of a whole life in air and in a corrosive environment
    symbol: T
    of: [D_air, D_corr]
    unit: year
    cases:
      - when: design_life / D_air <= design_life - corrosive_time
        then: design_life / D_air
      - when: design_life / D_air > design_life - corrosive_time
        then: design_life - corrosive_time + (design_life / D_air - design_life + corrosive_time) * D_air / D_corr
  fatigue_life:
    title: Fatigue life
    summary: yes
    description: Time in which the damage reaches 1. Blank where there is no damage
    symbol: T_F
    unit: year
    only_if: air_damage > 0
    formula: life_of(air_damage, corrosive_damage)
  allowed_damage:
    helper: yes
    description: The damage at which the fatigue life equals the design life
    symbol: D_{max}
    formula: 1
require:
  fatigue_strength:
    description: Fatigue life of at least 25 years
    status: confirmed
    criterion: damage <= allowed_damage
    reading: life-as-damage
    message: the fatigue life is less than 25 years
plots:
  damage-per-hot-spot:
    title: Fatigue damage against its limit
    kind: bars
    y: damage
    limit: allowed_damage
  damage-per-condition:
    title: Share of each loading condition in the damage
    kind: shares
    y: condition_damage
readings:
  life-as-damage:
    printed: The fatigue life is to be at least 25 years.
    computed: The damage in 25 years is at most 1, and is the utilisation.
    why: The two always give the same verdict, and a hot spot with no damage has no finite life.
examples:
  - title: It cracks while it is protected
    given: {corrosive_time: 5, air_damage: 2, corrosive_damage: 5, damage: 2.6}
    expect: {fatigue_life: 12.5, fatigue_strength: fail}
  - title: 20 years in air use 0.4, and the rest goes at 0.12 a year
    given: {corrosive_time: 5, air_damage: 0.5, corrosive_damage: 3, damage: 1}
    expect: {fatigue_life: 25, fatigue_strength: pass, allowed_damage: 1}
  - given: {corrosive_time: 5, air_damage: 0, corrosive_damage: 0, damage: 0}
    expect: {fatigue_life: blank, fatigue_strength: pass}
