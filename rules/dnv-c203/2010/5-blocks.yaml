# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Blocks of stress ranges
status: other_program
dimensions:
  block:
    description: A block of cycles with one stress range
inputs:
  block_range:
    description: Stress range of a block
    symbol: \Delta\sigma_i
    unit: MPa
    min: 0
    usual: [0.01, 2000]
    over: block
  block_cycles:
    description: Cycles of a block in the design life
    symbol: n_i
    min: 0
    over: block
define:
  block_damage:
    title: Damage by block
    description: Damage of a block
    symbol: D_i
    formula: block_cycles * cycle_damage_of(stress_factor * block_range)
examples:
  - title: One block on each segment
    given: {sn_class: D, environment: air, thickness: 25, scf: 2, block_range.storm: 50, block_cycles.storm: 1e5,
            block_range.calm: 15, block_cycles.calm: 1e7}
    expect: {damage: 0.12875018}
