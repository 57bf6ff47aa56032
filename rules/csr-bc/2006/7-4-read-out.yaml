# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Ch 7 Sec 4 [3.2]
title: Hot spot stress from a finite element model
dimensions:
  path_element:
    description: The elements that are read, counted from the weld toe
  stress_component:
    description: Component of the surface stress. x is normal to the weld, and y along it
    members: [xx, yy, xy]
  read_out_point:
    description: The two points from which the stress is extrapolated
    members: [near, far]
inputs:
  centre_distance:
    title: Distance from the toe
    description: Distance of an element's centre from the weld toe
    symbol: X
    unit: mm
    above: 0
    over: path_element
    model: distance
    reach: 1.5
    model_only: yes
  surface_stress:
    title: Element stress
    description: Surface stress at an element's centre
    symbol: \sigma_e
    unit: MPa
    usual: [-1200, 1200]
    over: [condition, load_case, stress_component, path_element]
    model: stress
    model_only: yes
  edge_stress:
    description: Axial stress of a rod along a free edge
    symbol: \sigma_{rod}
    unit: MPa
    usual: [-1200, 1200]
    over: [condition, load_case]
    model: rod_stress
    model_only: yes
  shortest_element_side:
    description: Shortest side of the elements that are read
    clause: Ch 7 Sec 4 [2.1.2]
    symbol: l_{min}
    unit: mm
    model: shortest_side
    model_only: yes
  longest_element_side:
    description: Longest side of the elements that are read
    clause: Ch 7 Sec 4 [2.1.2]
    symbol: l_{max}
    unit: mm
    model: longest_side
    model_only: yes
  intersection_factor:
    description: Factor on the stress that a model gives at the intersection of two plates
    clause: Ch 7 Sec 4 [3.2.2]
    symbol: \lambda
    above: 0
    usual: [0.5, 1.5]
    default: 1
    reading: intersection
define:
  read_out_distance:
    description: Distance of a point from the weld toe
    symbol: x
    unit: mm
    table:
      by: read_out_point
      rows:
        - [near, 0.5 * thickness]
        - [far,  1.5 * thickness]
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
    description: Distance of the inner of the two centres that a point is read from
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
    description: Weight of an element in the stress at a point
    symbol: w
    reading: between-centres
    cases:
      - when: centre_distance == inner_distance
        then: (outer_distance - read_out_distance) / (outer_distance - inner_distance)
      - when: centre_distance == outer_distance and centre_distance != inner_distance
        then: (read_out_distance - inner_distance) / (outer_distance - inner_distance)
      - otherwise: 0
  read_out_stress:
    description: Surface stress at a point
    symbol: \sigma_x
    unit: MPa
    over: [condition, load_case, stress_component, read_out_point]
    formula: sum(centre_weight * surface_stress over path_element)
  extrapolated_stress:
    description: Stress component extrapolated to the weld toe
    symbol: \sigma_0
    unit: MPa
    over: [condition, load_case, stress_component]
    suppliable: yes
    model: centre_stress
    model_only: yes
    formula: >
      read_out_stress[near] + (read_out_stress[near] - read_out_stress[far])
      * read_out_distance[near] / (read_out_distance[far] - read_out_distance[near])
  mohr_centre:
    helper: yes
    description: Mean of the two principal stresses at the toe
    symbol: \sigma_c
    unit: MPa
    formula: (extrapolated_stress[xx] + extrapolated_stress[yy]) / 2
  mohr_radius:
    helper: yes
    description: Half the difference between the two principal stresses at the toe
    symbol: \tau_{max}
    unit: MPa
    formula: sqrt((extrapolated_stress[xx] - mohr_centre)^2 + extrapolated_stress[xy]^2)
  toe_principal_stress:
    description: The principal stress that is more than 45° from the weld, along which the crack runs
    symbol: \sigma_p
    unit: MPa
    reading: principal-direction
    cases:
      - when: extrapolated_stress[xx] >= extrapolated_stress[yy]
        then: mohr_centre + mohr_radius
      - otherwise: mohr_centre - mohr_radius
require:
  mesh_size_usual:
    description: Elements about as large as the net thickness, and near square
    clause: Ch 7 Sec 4 [2.1.2]
    when: any(given(centre_distance) over path_element)
    notice: >
      given(longest_element_side)
      and shortest_element_side >= 80 % * thickness and longest_element_side <= 120 % * thickness
      or not given(longest_element_side) and 40 % * thickness <= min(centre_distance over path_element) <= 60 % * thickness
    message: the mesh is not about t by t at the hot spot, and its stress depends on the mesh
    reading: mesh-size
  model_used:
    description: The stresses of the model are used
    when: any(given(centre_distance) over path_element) or given(edge_stress[homogeneous, H1])
    notice: >
      member != hatch_corner
      and not any(given(stress) or given(stress_range) or given(mean_stress) over condition, load_case)
    message: the model's stresses are not used where the case gives its own, nor for a hatch corner
  intersection_factor_used:
    description: The factor for an intersection is used
    clause: Ch 7 Sec 4 [3.2.2]
    when: given(edge_stress[homogeneous, H1])
    notice: intersection_factor == 1
    message: intersection_factor is not used at a free edge
plots:
  read-out:
    title: Stress normal to the weld
    kind: read_out
    x: centre_distance
    y: surface_stress
    at: read_out_distance
    through: read_out_stress
    value: extrapolated_stress
readings:
  between-centres:
    printed: The surface stresses are read at 0.5 and 1.5 net thicknesses from the hot spot.
    computed: Each is taken on the line through the two element centres around it, or the two nearest.
    why: Only a mesh of exactly t by t has its centres at those points.
  principal-direction:
    printed: Of the two principal stresses, that which is more than 45° from the crack is taken.
    computed: It is chosen in each load case by itself. At exactly 45°, the greater of the two is taken.
    why: The ranges of Ch 8 Sec 3 are differences between the stresses of load cases.
  free-edge:
    printed: >
      At a free edge, the principal stresses of the two nearest elements are extended to the edge.
      The figure could not be read.
    computed: The axial stress of a rod along the edge.
    why: A rod of negligible area has the stress at the edge itself, and other rules read it so.
  intersection:
    printed: At the intersection of two plates the stress takes a factor that depends on their angle. Its formula could not be read.
    computed: The factor is 1, unless the case gives intersection_factor.
    why: No value is guessed for a formula that was not seen.
  mesh-size:
    printed: Elements are to be about as large as the net thickness, and near square, with no tolerance.
    computed: A notice where a side of an element that is read is over 20 % off.
    why: Plates of unlike thickness share one mesh at a joint.
examples:
  - title: A mesh of t by t
    given: {member: primary, ship_type: BC-A, thickness: 20, centre_distance.E1: 10, centre_distance.E2: 30,
            surface_stress: 0, surface_stress.homogeneous.H1.xx.E1: 100, surface_stress.homogeneous.H1.xx.E2: 80,
            shortest_element_side: 20, longest_element_side: 20}
    expect: {stress.homogeneous.H1: 110, mesh_size_usual: pass, model_used: pass}
  - title: A mesh of half that size. The points have 90 and 55
    given: {member: primary, ship_type: BC-A, thickness: 20, intersection_factor: 0.8, centre_distance.E1: 5,
            centre_distance.E2: 15, centre_distance.E3: 25, centre_distance.E4: 35, surface_stress: 0,
            surface_stress.alternate.F2.xx.E1: 110, surface_stress.alternate.F2.xx.E2: 70,
            surface_stress.alternate.F2.xx.E3: 60, surface_stress.alternate.F2.xx.E4: 50,
            shortest_element_side: 10, longest_element_side: 10}
    expect: {stress.alternate.F2: 86, mesh_size_usual: fail}
  - title: A rod at a free edge takes no factor
    given: {member: primary, ship_type: BC-A, edge_stress: 100, intersection_factor: 0.8}
    expect: {stress.homogeneous.H1: 100, intersection_factor_used: fail}
  - given: {member: primary, ship_type: BC-A, edge_stress: 100}
    expect: {intersection_factor_used: pass}
  - title: The principal stresses are 50 and -200, and the greater in size lies along the weld
    given: {member: primary, ship_type: BC-A, extrapolated_stress: 0, extrapolated_stress.homogeneous.H1.yy: -150,
            extrapolated_stress.homogeneous.H1.xy: 100, extrapolated_stress.homogeneous.H2.yy: 150,
            extrapolated_stress.homogeneous.H2.xy: 100}
    expect: {stress.homogeneous.H1: 50, stress.homogeneous.H2: -50}
  - given: {member: primary, ship_type: BC-A, edge_stress: 120, stress.alternate.H1: 7}
    expect: {stress.homogeneous.P1: 120, model_used: fail}
