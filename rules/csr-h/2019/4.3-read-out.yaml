# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Hot spot stress from a finite element model
status: sister_rule
dimensions:
  path_element:
    description: The elements that are read, counted from the weld toe
  read_out_point:
    description: The point at which the stress is read
    members: [half_thickness]
inputs:
  centre_distance:
    title: Distance from the toe
    description: Distance of an element's centre from the weld toe
    symbol: X
    unit: mm
    above: 0
    over: path_element
    model: distance
    reach: 0.5
    model_only: yes
  surface_stress:
    title: Element stress
    description: Surface stress at an element's centre
    symbol: \sigma_e
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case, extreme, stress_component, path_element]
    model: stress
    model_only: yes
  edge_stress:
    description: Axial stress of a rod along a free edge
    symbol: \sigma_{rod}
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case, extreme]
    model: rod_stress
    model_only: yes
    reading: free-edge
  shortest_element_side:
    description: Shortest side of the elements that are read
    symbol: l_{min}
    unit: mm
    model: shortest_side
    model_only: yes
  longest_element_side:
    description: Longest side of the elements that are read
    symbol: l_{max}
    unit: mm
    model: longest_side
    model_only: yes
  web_stiffened_cruciform:
    title: Web-stiffened cruciform
    description: Whether the weld is at a web-stiffened cruciform joint, whose stresses no model gives here
    status: confirmed
    type: boolean
    default: no
define:
  read_out_distance:
    description: Distance of the point from the weld toe
    symbol: x
    unit: mm
    table:
      by: read_out_point
      rows:
        - [half_thickness, 0.5 * thickness]
  inner_candidate:
    helper: yes
    description: Distance of a centre that is before the point and not the last. For any other, that of the first
    symbol: X'
    unit: mm
    cases:
      - when: centre_distance <= read_out_distance and centre_distance < max(centre_distance over path_element)
        then: centre_distance
      - otherwise: min(centre_distance over path_element)
  inner_distance:
    helper: yes
    description: Distance of the inner of the two centres that the point is read from
    symbol: X_a
    unit: mm
    formula: max(inner_candidate over path_element)
  outer_candidate:
    helper: yes
    description: Distance of a centre beyond that one. For any other, that of the last
    symbol: X''
    unit: mm
    cases:
      - when: centre_distance > inner_distance
        then: centre_distance
      - otherwise: max(centre_distance over path_element)
  outer_distance:
    helper: yes
    description: Distance of the outer of the two centres
    symbol: X_b
    unit: mm
    formula: min(outer_candidate over path_element)
  centre_weight:
    helper: yes
    description: Weight of an element in the stress at the point
    symbol: w
    reading: between-centres
    cases:
      - when: centre_distance == inner_distance
        then: (outer_distance - read_out_distance) / (outer_distance - inner_distance)
      - when: centre_distance == outer_distance and centre_distance != inner_distance
        then: (read_out_distance - inner_distance) / (outer_distance - inner_distance)
      - otherwise: 0
  read_out_stress:
    description: Surface stress at half a thickness from the toe
    symbol: \sigma_{t/2}
    unit: MPa
    over: [condition, load_case, extreme, stress_component, read_out_point]
    formula: sum(centre_weight * surface_stress over path_element)
  hot_spot_stress:
    title: Hot spot stress
    description: >-
      Stress component at a weld toe, at one extreme of a load case. A value that is given must
      already have the factor 1.12
    symbol: \sigma_{HS}
    unit: MPa
    usual: [-1000, 1000]
    over: [condition, load_case, extreme, stress_component]
    suppliable: yes
    model: centre_stress
    formula: 1.12 * read_out_stress[half_thickness]
  toe_is_read:
    helper: yes
    description: Whether a model gives the stresses at a weld toe
    formula: any(given(centre_distance) over path_element)
  rod_is_read:
    helper: yes
    description: Whether a model gives the stresses of a rod
    formula: any(given(edge_stress) over condition, load_case, extreme)
  stresses_typed:
    helper: yes
    description: Whether the case gives stresses of its own in a loading condition
    formula: any(extremes_typed or range_typed or components_typed or principals_typed over load_case)
require:
  toe_fits:
    helper: yes
    description: A toe in a model is that of a weld by finite elements
    when: toe_is_read
    applicability: has_principal_stresses
    message: a toe in a model needs the detail weld and the method finite_element; a free edge is read from a rod
  rod_fits:
    helper: yes
    description: A rod in a model is at a free edge
    when: rod_is_read
    applicability: detail == free_edge
    message: a rod gives the stress of a free edge, and not that of a weld
  toe_is_ordinary:
    helper: yes
    description: No web-stiffened cruciform is read from a model
    when: toe_is_read
    applicability: not web_stiffened_cruciform
    message: the read-out at a web-stiffened cruciform is not encoded, so give its stresses and no place in the model
  cruciform_factors_left_out:
    description: The weld needs no factors for a web-stiffened cruciform
    status: confirmed
    when: web_stiffened_cruciform
    notice: not web_stiffened_cruciform
    message: the factors 0.96 and 0.95 of a web-stiffened cruciform are not applied, and its stresses are used as given
    reading: cruciform
  mesh_size_usual:
    helper: yes
    description: Elements about as large as the net thickness, and near square
    when: any(given(centre_distance) over path_element)
    notice: >
      given(longest_element_side)
      and shortest_element_side >= 80 % * thickness and longest_element_side <= 120 % * thickness
      or not given(longest_element_side) and 40 % * thickness <= min(centre_distance over path_element) <= 60 % * thickness
    message: the mesh is not about t by t at the hot spot, and its stress depends on the mesh
    reading: between-centres
  model_used:
    helper: yes
    description: The stresses of the model are used
    when: toe_is_read or rod_is_read
    notice: not any(stresses_typed over condition)
    message: the model's stresses are not used where the case gives its own
plots:
  read-out:
    title: Stress normal to the weld
    kind: read_out
    x: centre_distance
    y: surface_stress
    at: read_out_distance
    through: read_out_stress
    value: hot_spot_stress
readings:
  between-centres:
    printed: The surface stress is read at half a thickness from the toe. The rule's demands on the mesh were not seen.
    computed: >
      It is taken on the line through the two element centres around that point, or the two nearest.
      A side of an element that is over 20 % off the thickness draws a notice.
    why: Only a mesh of t by t has its first centre at that point.
  free-edge:
    printed: The read-out at a free edge was not seen.
    computed: The axial stress of a rod along the edge, with no factor 1.12.
    why: A rod of negligible area has the stress at the edge itself.
  cruciform:
    printed: A web-stiffened cruciform has the factors 0.96 and 0.95, and a read-out of its own.
    computed: Neither is encoded. The case gives the stresses, and they are assessed as at any weld.
    why: The factors belong with that read-out. Both are below 1, so leaving them out gives no credit.
examples:
  - title: A mesh of t by t
    given: {detail: weld, method: finite_element, thickness: 20, centre_distance.E1: 10, centre_distance.E2: 30,
            surface_stress: 0, surface_stress.laden.head.first.xx.E1: 100, surface_stress.laden.head.first.xx.E2: 80,
            shortest_element_side: 20, longest_element_side: 20}
    expect: {hot_spot_stress.laden.head.first.xx: 112, mesh_size_usual: pass, model_used: pass, toe_fits: pass,
             toe_is_ordinary: pass}
  - title: A finer mesh. The point has 90
    given: {thickness: 20, centre_distance.E1: 2.5, centre_distance.E2: 7.5, centre_distance.E3: 12.5,
            surface_stress: 0, surface_stress.laden.head.first.xx.E1: 150, surface_stress.laden.head.first.xx.E2: 100,
            surface_stress.laden.head.first.xx.E3: 80, shortest_element_side: 5, longest_element_side: 5}
    expect: {hot_spot_stress.laden.head.first.xx: 100.8, mesh_size_usual: fail}
  - given: {detail: free_edge, centre_distance.E1: 10, web_stiffened_cruciform: yes, stress_range: 50}
    expect: {toe_fits: fail, toe_is_ordinary: fail, cruciform_factors_left_out: fail, model_used: fail}
  - given: {detail: free_edge, edge_stress.laden.head.first: 120, edge_stress.laden.head.second: 20}
    expect: {stress_range.laden.head: 100, rod_fits: pass}
  - {given: {detail: weld, edge_stress: 120}, expect: {rod_fits: fail}}
