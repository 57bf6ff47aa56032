# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/3.2
title: Criterion and life
define:
  damage_limit:
    description: Greatest damage allowed
    symbol: D_{max}
    formula: 0.8
    reading: limit-direction
  allowed_damage:
    description: Greatest damage allowed, with any credit for weld improvement
    symbol: D_{allowed}
    formula: damage_limit * improvement_credit
  unimproved_life:
    description: Fatigue life with no credit for weld improvement. Blank where there is no damage
    symbol: T_0
    unit: year
    only_if: damage > 0
    formula: 20 year * damage_limit / damage
    reading: life
  fatigue_life:
    description: Fatigue life
    symbol: T_F
    unit: year
    formula: unimproved_life * improvement_credit
require:
  fatigue_strength:
    description: Fatigue damage within its limit
    criterion: damage <= allowed_damage
    message: the fatigue damage exceeds its limit
readings:
  limit-direction:
    printed: A1/1.5 wants the damage to be at least 0.8; A1/3.2 and 3.4 want it to be at most 0.8.
    computed: At most 0.8.
    why: A1/3.2 and 3.4 state the criterion itself.
  life:
    printed: A1/6.1 speaks of a calculated fatigue life, which nothing defines.
    computed: 20 years × 0.8 / D_f
    why: A life of 20 years is then the same thing as the criterion.
    alternatives: [life-without-limit]
examples:
  - {given: {damage: 0.8}, expect: {fatigue_life: 20, fatigue_strength: pass}}
  - {given: {damage: 0.81}, expect: {fatigue_strength: fail}}
  - {given: {damage: 1, improvement_credit: 2}, expect: {fatigue_life: 32, fatigue_strength: pass}}
