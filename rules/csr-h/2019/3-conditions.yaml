# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Loading conditions and load cases
status: sister_rule
dimensions:
  condition:
    description: Loading condition, as the user names it
    symbol: j
  load_case:
    description: Load case, as the user names it. A single one needs no name
    symbol: i
    present: >
      given(stress_range) or given(mean_stress)
      or any(given(principal_range) or given(principal_mean) over direction)
      or any(given(stress) or given(edge_stress) over extreme)
      or any(given(hot_spot_stress) over extreme, stress_component)
      or any(given(surface_stress) over extreme, stress_component, path_element)
  extreme:
    description: The two extremes of a load case, in either order
    members: [first, second]
inputs:
  time_share:
    title: Share of the time
    description: Share of the life in a loading condition. The shares add up to 1
    symbol: \alpha_j
    min: 0
    max: 1
    over: condition
    reading: user-times
  corrosive_time:
    title: Corrosive time
    description: The part of the design life in which the hot spot is not protected from corrosion
    symbol: T_C
    unit: year
    min: 0
    reading: user-times
define:
  total_time_share:
    helper: yes
    description: Sum of the time shares
    symbol: \Sigma\alpha
    formula: sum(time_share over condition)
  load_case_count:
    helper: yes
    description: Number of load cases that have stresses in a loading condition
    symbol: n_j
    formula: count(load_case)
require:
  whole_life_shared:
    helper: yes
    description: The time shares add up to 1
    applicability: 0.999 <= total_time_share <= 1.001
    message: the time shares of the loading conditions must add up to 1
    reading: user-times
  condition_has_time:
    helper: yes
    description: Each loading condition has some time
    notice: time_share > 0
    message: a loading condition with no time does no damage, but its stresses still count in the greatest stress
  condition_has_stresses:
    helper: yes
    description: Each loading condition has stresses
    applicability: load_case_count > 0
    message: each loading condition needs stresses, such as stress_range and mean_stress
  load_cases_alike:
    helper: yes
    description: The loading conditions have equally many load cases
    notice: min(load_case_count over condition) == max(load_case_count over condition)
    message: a loading condition has fewer load cases than another, and takes the worst of those that it has
  corrosion_within_life:
    helper: yes
    description: The corrosive time is within the design life
    applicability: corrosive_time <= design_life
    message: the corrosive time is a part of the design life of 25 years
readings:
  user-times:
    printed: The rule's time shares and corrosive times were not found.
    computed: The case gives them. Its shares must add up to 1, within 0.001, and are used as they are.
    why: No value is guessed. N_D already has the factor 0.85, so the shares cover all of its cycles.
examples:
  - given: {time_share.laden: 0.6, time_share.ballast: 0.4, corrosive_time: 25, stress_range: 50}
    expect: {whole_life_shared: pass, corrosion_within_life: pass, condition_has_stresses: pass,
             condition_has_time: pass, load_cases_alike: pass}
  - given: {time_share.laden: 0.85, time_share.ballast: 0, corrosive_time: 25.1, stress_range.laden: 50}
    expect: {whole_life_shared: fail, corrosion_within_life: fail, condition_has_stresses: fail,
             condition_has_time: fail}
  - given: {stress_range.laden.head: 50, stress_range.laden.beam: 40, stress_range.ballast.head: 30}
    expect: {load_case_count.laden: 2, load_case_count.ballast: 1, load_cases_alike: fail}
