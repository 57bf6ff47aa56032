# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Fatigue stress range
status: sister_rule
inputs:
  warping_factor:
    title: Warping factor
    description: Warping factor of a simplified weld. It is 1.07 or 1.04 for certain deck longitudinals at a hatch corner
    symbol: f_{warp}
    status: confirmed
    above: 0
    default: 1
    aliases: [f_warp]
define:
  correction_factor:
    description: Correction factor of a weld by finite elements, and of a free edge
    symbol: f_c
    formula: 0.95
  material_factor:
    description: Correction factor for the steel of a free edge
    symbol: f_{material}
    formula: 1200 MPa / (965 MPa + yield_stress)
  fatigue_range_of:
    helper: yes
    description: Fatigue stress range of a load case, for a thickness factor
    symbol: \Delta\sigma_F
    of: [f_thick]
    unit: MPa
    cases:
      - when: detail == weld and method == simplified
        then: mean_factor * f_thick * warping_factor * stress_range
      - when: detail == weld and method == finite_element
        then: >
          max(principal_mean_factor[across] * f_thick * correction_factor * principal_range[across],
              0.9 * principal_mean_factor[along] * along_thickness_factor * correction_factor * principal_range[along])
      - when: detail == free_edge
        then: finish_factor * material_factor * mean_factor * f_thick * correction_factor * stress_range
  load_case_range:
    description: Fatigue stress range of a load case
    symbol: \Delta\sigma_{FS,i}
    unit: MPa
    formula: fatigue_range_of(thickness_factor)
  fatigue_stress_range:
    title: Fatigue stress range
    summary: yes
    description: Fatigue stress range of a loading condition
    symbol: \Delta\sigma_{FS,j}
    unit: MPa
    formula: max(load_case_range over load_case)
require:
  warping_factor_listed:
    description: The warping factor is one of the rule's
    status: confirmed
    applicability: warping_factor == 1 or warping_factor == 1.04 or warping_factor == 1.07
    message: the warping factor is 1, 1.04 or 1.07
  warping_factor_used:
    description: A warping factor is given only for a simplified weld
    when: warping_factor != 1
    notice: detail == weld and method == simplified
    message: warping_factor is used only for a weld with the method simplified
examples:
  - title: The greater range has the lesser fatigue stress range
    given: {detail: weld, method: simplified, yield_stress: 315, thickness_factor: 1.1, warping_factor: 1.07,
            stress_range.laden.head: 100, mean_stress.laden.head: -200, stress_range.laden.beam: 50,
            mean_stress.laden.beam: 0}
    expect: {load_case_range.laden.head: 35.31, fatigue_stress_range.laden: 52.965,
             warping_factor_listed: pass, warping_factor_used: pass}
  - title: Each direction governs in one loading condition
    given: {detail: weld, method: finite_element, yield_stress: 315, thickness_factor: 1.2,
            along_thickness_factor: 1.1, principal_mean: 0, principal_range: 50,
            principal_range.laden.head.across: 100, principal_range.ballast.head.along: 100}
    expect: {fatigue_stress_range.laden: 102.6, fatigue_stress_range.ballast: 84.645}
  - given: {detail: free_edge, finish: thermal_cut, yield_stress: 315, thickness: 20, stress_range.laden: 100,
            mean_stress.laden: 0, warping_factor: 1.1}
    expect: {fatigue_stress_range.laden: 88.35, warping_factor_listed: fail, warping_factor_used: fail}
