# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Criterion
status: other_program
inputs:
  design_fatigue_factor:
    title: Design fatigue factor
    description: Safety factor on the damage. Its table is not encoded
    symbol: DFF
    min: 1
    usual: [1, 20]
    aliases: [DFF]
  design_life:
    description: Time that the cycles or the blocks stand for. Needed only for the life
    symbol: T_D
    unit: year
    above: 0
    usual: [0.1, 150]
define:
  has_distribution:
    helper: yes
    description: Whether the case gives a Weibull distribution
    formula: given(stress_range) or from_model
  has_blocks:
    helper: yes
    description: Whether the case gives blocks
    formula: any(given(block_range) or given(block_cycles) over block)
  damage:
    title: Fatigue damage
    summary: yes
    description: Fatigue damage in the design life, or so far if it is measured
    symbol: D
    cases:
      - when: has_distribution and not has_blocks and not given(record)
        then: weibull_damage
      - when: has_blocks and not has_distribution and not given(record)
        then: sum(block_damage over block)
      - when: given(record) and not has_distribution and not has_blocks
        then: damage_rate * service_time
      - when: >
          has_distribution and has_blocks or given(record) and (has_distribution or has_blocks)
          or not (has_distribution or has_blocks or given(record))
        refuse: >
          give one load: stress_range with weibull_shape and cycles, a model with those two, block_range with
          block_cycles, or a record
  allowed_damage:
    description: Greatest damage allowed
    symbol: D_{max}
    formula: 1 / design_fatigue_factor
  fatigue_life:
    title: Fatigue life
    description: Time in which the damage reaches 1, without the design fatigue factor. Blank with no damage
    symbol: T_F
    unit: year
    only_if: (given(design_life) or given(record)) and damage > 0
    cases:
      - when: given(record)
        then: service_time / damage
      - otherwise: design_life / damage
require:
  fatigue_strength:
    description: Fatigue damage within its limit
    criterion: damage <= allowed_damage
    message: the damage times the design fatigue factor exceeds 1
  model_used:
    helper: yes
    description: The stresses of the model are used
    when: from_model
    notice: not given(stress_range)
    message: the model's stresses are not used where the case gives its own stress_range
plots:
  damage-per-detail:
    title: Fatigue damage against its limit
    kind: bars
    y: damage
    limit: allowed_damage
examples:
  - {given: {damage: 0.5, design_fatigue_factor: 2, design_life: 20}, expect: {fatigue_strength: pass, fatigue_life: 40}}
  - {given: {damage: 0.51, design_fatigue_factor: 2}, expect: {fatigue_strength: fail, fatigue_life: blank}}
  - {given: {damage: 0, design_life: 20}, expect: {fatigue_life: blank}}
  - given: {damage: 0.2, years_in_service: 10, record: '{rows: [[0], [9]], unit: MPa, time_step: 1 s}'}
    expect: {fatigue_life: 50}
  - {given: {stress_range: 100, block_range.a: 10}, expect: {damage: refused}}
  - {given: {stress_range: 100, toe_stress: 50}, expect: {model_used: fail}}
