# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/6.2
title: Hot spot stress at a weld toe
dimensions:
  element:
    description: The four elements, counted from the weld toe
    members: [P1, P2, P3, P4]
  component:
    description: Component of the surface stress
    members: [xx, yy, xy]
  point:
    description: The two points from which the stress is extrapolated
    members: [near, far]
inputs:
  hot_spot_level:
    description: What the element stresses, or a supplied hot spot stress, stand for
    labels:
      load_cases: The difference between two load cases of Tables 4 and 5, at gross scantlings
      final: The range at the probability level 1e-4, with wastage allowed for
  element_distance:
    description: Distance of an element's centroid from the weld toe
    symbol: X
    unit: mm
    above: 0
    usual: [5, 1000]
    over: element
    model: distance
  longest_element_side:
    description: Longest side of the elements that are read
    symbol: l_{max}
    unit: mm
    model: longest_side
    model_only: yes
  surface_stress:
    description: Surface stress at an element's centroid in a load case. x is normal to the weld
    symbol: S_i
    unit: kgf/cm^2
    usual: [-20000, 20000]
    over: [load_case, component, element]
    model: stress
    model_only: yes
  screened_stress:
    description: Surface stress of any element in a load case, which a screening takes for that at a toe
    symbol: S_c
    unit: kgf/cm^2
    over: [load_case, component]
    model: centre_stress
    model_only: yes
  rod_stress:
    description: Axial stress in a load case, of a rod along a free edge
    clause: A1/6.3
    symbol: S_{rod,i}
    unit: kgf/cm^2
    usual: [-20000, 20000]
    over: load_case
    model: rod_stress
    model_only: yes
define:
  element_stress:
    description: Surface stress at an element's centroid, as the signed difference between the two load cases
    symbol: S
    unit: kgf/cm^2
    unit_required: yes
    usual: [-20000, 20000]
    over: [pair, component, element]
    suppliable: yes
    model: stress
    formula: surface_stress[first_load_case] - surface_stress[second_load_case]
  rod_difference:
    description: Axial stress of the rod, as the signed difference between the two load cases
    clause: A1/6.3
    symbol: S_{rod}
    unit: kgf/cm^2
    usual: [-20000, 20000]
    over: pair
    suppliable: yes
    model: rod_stress
    model_only: yes
    formula: rod_stress[first_load_case] - rod_stress[second_load_case]
  at_free_edge:
    helper: yes
    description: Whether the hot spot is read from a rod
    formula: any(given(rod_stress) over load_case) or any(given(rod_difference) over pair)
  from_elements:
    helper: yes
    description: Whether the hot spot stress is extrapolated from four elements
    formula: method == hot_spot and not at_free_edge and not all(given(hot_spot_stress) over pair)
  point_distance:
    description: Distance of the point L (near) or R (far) from the weld toe
    symbol: x
    unit: mm
    table:
      by: point
      rows:
        - [near, thickness / 2]
        - [far,  3 * thickness / 2]
  lagrange_of:
    description: Lagrange's weight of one element among four
    of: [own, a, b, c]
    formula: >
      (point_distance - element_distance[a]) * (point_distance - element_distance[b])
      * (point_distance - element_distance[c])
      / ((element_distance[own] - element_distance[a]) * (element_distance[own] - element_distance[b])
         * (element_distance[own] - element_distance[c]))
  element_weight:
    description: Weight of an element in the cubic interpolation
    symbol: C
    cases:
      - {when: element == P1, then: "lagrange_of(P1, P2, P3, P4)"}
      - {when: element == P2, then: "lagrange_of(P2, P1, P3, P4)"}
      - {when: element == P3, then: "lagrange_of(P3, P1, P2, P4)"}
      - {when: element == P4, then: "lagrange_of(P4, P1, P2, P3)"}
  point_stress:
    description: Stress interpolated at a point
    symbol: S_x
    unit: kgf/cm^2
    formula: sum(element_weight * element_stress over element)
  toe_stress:
    description: Stress component extrapolated to the weld toe
    symbol: S_0
    unit: kgf/cm^2
    over: [pair, component]
    suppliable: yes
    model: centre_stress
    model_only: yes
    cases:
      - when: given(screened_stress[first_load_case])
        then: screened_stress[first_load_case] - screened_stress[second_load_case]
      - otherwise: (3 * point_stress[near] - point_stress[far]) / 2
  hot_spot_stress:
    title: Hot spot stress
    description: Principal stress of greatest size at the weld toe, or the stress range of a rod
    symbol: S_{hs}
    unit: kgf/cm^2
    unit_required: yes
    min: 0
    usual: [200, 25000]
    over: pair
    suppliable: yes
    cases:
      - when: at_free_edge
        then: abs(rod_difference)
      - otherwise: >
          abs(toe_stress[xx] + toe_stress[yy]) / 2
          + sqrt(((toe_stress[xx] - toe_stress[yy]) / 2)^2 + toe_stress[xy]^2)
require:
  pair_given_once:
    helper: yes
    description: A pair is given by its difference or by its load cases, and not by both
    when: any(given(surface_stress[xx, P1]) or given(rod_stress) over load_case)
    applicability: >
      not (given(element_stress[xx, P1]) and given(surface_stress[first_load_case, xx, P1]))
      and not (given(rod_difference) and given(rod_stress[first_load_case]))
    message: >
      the model gives a pair, such as lc12, both as a difference and by its load cases. Map one of them under
      `subcases` or `load_cases`
  elements_in_order:
    description: Elements counted from the weld toe
    when: from_elements
    applicability: element_distance[P1] < element_distance[P2] < element_distance[P3] < element_distance[P4]
    message: element_distance must grow from P1 to P4
  points_among_elements:
    description: Points L and R within the four elements
    when: from_elements
    notice: element_distance[P1] <= point_distance <= element_distance[P4]
    message: t/2 or 3t/2 lies outside the four centroids, so the cubic is extrapolated
  element_size_usual:
    description: Elements as long as the plate is thick
    when: from_elements
    notice: >
      abs(2 * element_distance[P1] - thickness) <= 10 % * thickness
      and abs((element_distance[P4] - element_distance[P1]) / 3 - thickness) <= 10 % * thickness
      and not (given(longest_element_side) and longest_element_side > 110 % * thickness)
    message: the elements are not of the recommended size, the plate's thickness
    reading: element-size
  model_used:
    description: The stresses of the model are used
    when: at_free_edge or given(longest_element_side)
    notice: method == hot_spot and not any(given(hot_spot_stress) or given(stress_range) over pair)
    message: the model's stresses are not used, since the detail is not hot_spot or its stresses are given
plots:
  read-out:
    title: Stress normal to the weld
    kind: read_out
    x: element_distance
    y: element_stress
    at: point_distance
    through: point_stress
    value: toe_stress
readings:
  element-size:
    printed: Each plate or shell element is to be as large as the plate is thick, with no tolerance.
    computed: A notice where the first element, or the mean step between the four, is over 10 % off, or a side in the model is that much too long.
    why: A mesh seldom fits the thickness exactly.
  hot-spot-level:
    printed: The principal stress at the hot spot is used for the fatigue evaluation, with no formula for f_R.
    computed: >
      The user says what the stresses are. Those between the load cases of Tables 4 and 5, at gross
      scantlings, are multiplied by 0.5^(1/γ) c_f as in A1/5. Final ones are f_R as they stand.
    why: The two differ tenfold in damage, so neither is safe to assume.
notes:
  free-edges:
    title: Hot spot stress at the edge of a cut-out or bracket
    clause: A1/6.3
    items:
      - Lay rods of negligible area, about 0.01 cm², along a finely meshed edge
      - Name the rod in the list of hot spots, or give its axial stress range as hot_spot_stress
examples:
  - title: A straight stress field, 1000 at the toe, with shear
    given: {thickness: 20, element_distance.P1: 5, element_distance.P2: 15, element_distance.P3: 25,
            element_distance.P4: 35, element_stress: 0, element_stress.lc12.xx.P1: 950,
            element_stress.lc12.xx.P2: 850, element_stress.lc12.xx.P3: 750, element_stress.lc12.xx.P4: 650,
            element_stress.lc12.xy: 1200}
    expect: {point_stress.lc12.xx.near: 900, toe_stress.lc12.xx: 1000, hot_spot_stress.lc12: 1800}
  - given: {detail: hot_spot, thickness: 20, element_distance.P1: 10, element_distance.P4: 70}
    expect: {element_size_usual: pass}
  - given: {detail: hot_spot, thickness: 20, element_distance.P1: 5, element_distance.P4: 35}
    expect: {element_size_usual: fail}
  - given: {detail: hot_spot, thickness: 20, element_distance.P1: 10, element_distance.P4: 70,
            longest_element_side: 40}
    expect: {element_size_usual: fail, model_used: pass}
  - given: {surface_stress: 0, surface_stress.lc3.yy.P2: 300, surface_stress.lc4.yy.P2: -200}
    expect: {element_stress.lc34.yy.P2: 500}
  - given: {detail: deck_corner, rod_stress: 0, rod_stress.lc1: -400, rod_stress.lc2: 500}
    expect: {hot_spot_stress.lc12: 900, model_used: fail}
  - given: {screened_stress: 0, screened_stress.lc1.xy: 300, screened_stress.lc2.xy: -100}
    expect: {hot_spot_stress.lc12: 400}
  - {given: {rod_stress: 100, rod_difference.lc12: 50}, expect: {pair_given_once: fail}}
