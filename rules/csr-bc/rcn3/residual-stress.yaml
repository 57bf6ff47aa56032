# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Ch 8 Sec 2 [2.3.2]
title: Residual stress
change: residual_stress
reason: >
  The 2006 formula predicted cracks in primary members of loaded and empty holds, where the damage
  record shows almost none. Weld residual stress is now taken as relieved in primary members, and
  yielding in compression no longer leaves tension behind. Stiffener ends keep a quarter of the
  yield stress, to stay on the safe side of so many connections.
replaces: [residual_stress]
removes: [initial_residual_stress, condition_residual_stress]
define:
  residual_stress:
    description: Residual stress
    symbol: \sigma_{res}
    unit: MPa
    only_if: member != hatch_corner
    cases:
      - when: member == stiffener and joint != non_welded
        then: 0.25 * yield_stress
      - when: member == stiffener and joint == non_welded
        then: 0
        reading: unwelded-stiffener
      - when: member == primary
        then: 0
readings:
  unwelded-stiffener:
    printed: A non-welded part of a stiffener matches both cases, 0.25 R_eH and 0.
    computed: σ_res = 0
    why: There is no weld to leave a residual stress.
examples:
  - given: {member: stiffener, joint: fillet, yield_stress: 315}
    expect: {residual_stress: 78.75}
  - given: {member: stiffener, joint: non_welded}
    expect: {residual_stress: 0}
  - given: {member: primary}
    expect: {residual_stress: 0}
