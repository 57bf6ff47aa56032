# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Burr grinding of a weld toe
status: sister_rule
inputs:
  toe_ground:
    title: Toe ground
    description: Whether the weld toe is burr ground
    type: boolean
    default: no
    aliases: [ground, grinding]
  longitudinal_end:
    title: End of a longitudinal
    description: Whether the weld is at the end connection of a longitudinal. Needed where the toe is ground
    type: boolean
define:
  ground_weld:
    helper: yes
    description: Whether the hot spot is a weld that is ground
    formula: toe_ground and detail == weld
  as_welded_range:
    helper: yes
    description: Fatigue stress range of a loading condition without grinding
    symbol: \Delta\sigma_{FS,w}
    unit: MPa
    formula: max(fatigue_range_of(thickness_factor_of(as_welded_exponent)) over load_case)
  as_welded_slope_factor:
    helper: yes
    description: Factor for the change of slope at the knee, without grinding
    symbol: \mu_w
    cases:
      - when: as_welded_range > 0
        then: slope_factor_of(knee_of(as_welded_range))
      - when: as_welded_range <= 0
        then: 0
        reading: zero-range
  as_welded_air_damage:
    helper: yes
    description: Damage of a whole life in air without grinding
    symbol: D_{air,w}
    formula: >
      sum(time_share * one_slope_damage_of(as_welded_range, air_slope, air_constant) * as_welded_slope_factor
          over condition)
  as_welded_corrosive_damage:
    helper: yes
    description: Damage of a whole life in a corrosive environment without grinding
    symbol: D_{corr,w}
    formula: sum(time_share * one_slope_damage_of(as_welded_range, corrosive_slope, corrosive_constant) over condition)
  as_welded_life:
    title: Life without grinding
    description: Fatigue life without grinding
    symbol: T_{F,w}
    unit: year
    only_if: as_welded_air_damage > 0
    formula: life_of(as_welded_air_damage, as_welded_corrosive_damage)
  least_as_welded_life:
    description: Least life without grinding that earns a credit
    symbol: T_{min}
    unit: year
    formula: design_life / 1.47
  lives_long_enough:
    helper: yes
    description: Whether the life without grinding is long enough for a credit
    formula: as_welded_air_damage <= 0 or as_welded_life >= least_as_welded_life
  grinding_credited:
    helper: yes
    description: Whether grinding counts
    cases:
      - when: not ground_weld
        then: no
      - when: ground_weld
        then: not longitudinal_end and 6 mm <= thickness <= 50 mm and lives_long_enough
        reading: grinding-limits
  grinding_factor:
    description: Divisor of the damage in air
    symbol: f_g
    cases:
      - when: grinding_credited
        then: 2.2
        reading: both-credits
      - when: not grinding_credited
        then: 1
require:
  grinding_on_a_weld:
    helper: yes
    description: Grinding is of a weld
    when: toe_ground
    notice: detail == weld
    message: toe_ground earns no credit at a free edge, which has its finish instead
  grinding_off_longitudinal_ends:
    description: Grinding is not at the end connection of a longitudinal
    when: ground_weld
    notice: not longitudinal_end
    message: grinding earns no credit at the end connection of a longitudinal, so the weld is assessed as welded
  grinding_thickness:
    description: A ground plate is 6 to 50 mm thick
    when: ground_weld
    notice: 6 mm <= thickness <= 50 mm
    message: grinding earns no credit outside 6 to 50 mm, so the weld is assessed as welded
  grinding_life:
    description: The life without grinding is at least 25 / 1.47 years
    when: ground_weld
    notice: lives_long_enough
    message: grinding earns no credit where the life without it is under 17 years, so the weld is assessed as welded
readings:
  grinding-limits:
    printed: >
      Grinding counts for plates of 6 to 50 mm with enough life without it, and not at the end of a
      longitudinal. Nothing was found on which thickness is meant, or on what applies otherwise.
    computed: >
      The net thickness is compared. The life without grinding has the exponent of an untreated toe.
      Outside a limit, the weld is assessed as welded, with a notice.
    why: The net thickness is that of the whole check, and a weld with no credit is like one that was not ground.
  both-credits:
    printed: A treated toe has a lesser thickness exponent, and burr grinding divides the damage in air by 2.2.
    computed: A weld that earns the credit takes both. The lesser exponent also holds in the corrosive years.
    why: Nothing was found that makes one exclude the other, and there is one fatigue stress range for both environments.
examples:
  - title: At 70 MPa the damages are 0.744010 and 1.938434
    given: {detail: weld, toe_ground: yes, longitudinal_end: no, thickness: 50, length: 250, corrosive_time: 10,
            time_share.laden: 1, as_welded_range.laden: 70}
    expect: {as_welded_life: 22.139702, least_as_welded_life: 17.006803, grinding_factor: 2.2,
             grinding_thickness: pass, grinding_life: pass, grinding_off_longitudinal_ends: pass}
  - given: {detail: weld, method: simplified, joint: transverse_attachment, toe_ground: yes, thickness: 44,
            yield_stress: 315, stress_range.laden: 100, mean_stress.laden: 0}
    expect: {as_welded_range.laden: 107.02864}
  - given: {detail: weld, toe_ground: yes, longitudinal_end: no, thickness: 6, as_welded_air_damage: 1,
            as_welded_life: 17}
    expect: {grinding_factor: 1, grinding_thickness: pass, grinding_life: fail}
  - given: {detail: weld, toe_ground: yes, longitudinal_end: no, thickness: 51, lives_long_enough: yes}
    expect: {grinding_factor: 1, grinding_thickness: fail}
  - given: {detail: weld, toe_ground: yes, longitudinal_end: no, thickness: 5.9, lives_long_enough: yes}
    expect: {grinding_factor: 1, grinding_thickness: fail}
  - given: {detail: weld, toe_ground: yes, longitudinal_end: yes, thickness: 20, lives_long_enough: yes}
    expect: {grinding_factor: 1, grinding_off_longitudinal_ends: fail}
  - {given: {detail: free_edge, toe_ground: yes}, expect: {grinding_factor: 1, grinding_on_a_weld: fail}}
  - given: {detail: weld, length: 250, time_share.laden: 1, as_welded_range.laden: 0}
    expect: {as_welded_air_damage: 0, lives_long_enough: yes}
