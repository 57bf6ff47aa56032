# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Hot spot stress
status: other_program
dimensions:
  load_case:
    description: The difference between the two states that make the largest stress range
    members: [range]
  path_element:
    description: The elements that are read, counted from the weld toe
  stress_component:
    description: Component of the surface stress. x is normal to the weld, and y along it
    members: [xx, yy, xy]
  read_out_point:
    description: The two points at which the stress is read
    members: [near, far]
inputs:
  method:
    description: How the hot spot stress is read from a model
    labels:
      A: Extrapolated from t/2 and 3t/2
      B: Read at t/2, with a factor
  class_along_weld:
    description: Class of the detail for stress along the weld
    labels: [C, C1, C2]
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
    title: Element stress range
    description: Range of the surface stress at an element's centre, with its sign
    symbol: \Delta\sigma_e
    unit: MPa
    usual: [-2000, 2000]
    over: [load_case, stress_component, path_element]
    model: stress
    model_only: yes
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
    description: Range of the surface stress at a point
    symbol: \Delta\sigma_x
    unit: MPa
    over: [load_case, stress_component, read_out_point]
    formula: sum(centre_weight * surface_stress over path_element)
  toe_stress:
    description: Range of a stress component at the hot spot
    symbol: \Delta\sigma_0
    unit: MPa
    over: [load_case, stress_component]
    suppliable: yes
    model: centre_stress
    model_only: yes
    table:
      by: method
      rows:
        - [A, "1.5 * read_out_stress[near] - 0.5 * read_out_stress[far]"]
        - [B, "1.12 * read_out_stress[near]"]
  along_weld_factor:
    description: Factor on the principal stress ranges
    symbol: \alpha
    table:
      by: class_along_weld
      rows:
        - [C,  0.72]
        - [C1, 0.80]
        - [C2, 0.90]
  greatest_principal_range:
    description: The greater in size of the two principal stress ranges
    symbol: \Delta\sigma_p
    unit: MPa
    formula: >
      abs(toe_stress[range, xx] + toe_stress[range, yy]) / 2
      + sqrt((toe_stress[range, xx] - toe_stress[range, yy])^2 / 4 + toe_stress[range, xy]^2)
  effective_stress_range:
    description: Effective hot spot stress range
    symbol: \Delta\sigma_{eff}
    unit: MPa
    reading: method-b
    formula: >
      max(sqrt(toe_stress[range, xx]^2 + 0.81 * toe_stress[range, xy]^2),
          along_weld_factor * greatest_principal_range)
  from_model:
    helper: yes
    description: Whether a finite element model gives the stresses
    formula: any(given(centre_distance) over path_element) or given(toe_stress[range, xx])
require:
  mesh_size_usual:
    helper: yes
    description: Elements about as large as the thickness, and near square
    when: any(given(centre_distance) over path_element)
    notice: >
      given(longest_element_side)
      and shortest_element_side >= 80 % * thickness and longest_element_side <= 120 % * thickness
      or not given(longest_element_side) and 40 % * thickness <= min(centre_distance over path_element) <= 60 % * thickness
    message: the mesh is not about t by t at the hot spot, and its stress depends on the mesh
plots:
  read-out:
    title: Stress range normal to the weld
    kind: read_out
    x: centre_distance
    y: surface_stress
    at: read_out_distance
    through: read_out_stress
    value: toe_stress
readings:
  between-centres:
    printed: The surface stresses are read at 0.5 and 1.5 thicknesses from the hot spot.
    computed: Each is taken on the line through the two element centres around it, or the two nearest.
    why: Only a mesh of exactly t by t has its centres at those points.
  method-b:
    printed: The one source gives the effective range for method A alone.
    computed: Method B takes the same formula, with each component 1.12 times that at t/2.
    why: Shear and stress along the weld would otherwise count for nothing.
examples:
  - title: Method A on a mesh of t by t
    given: {method: A, class_along_weld: C2, thickness: 20, centre_distance.E1: 10, centre_distance.E2: 30,
            surface_stress: 0, surface_stress.range.xx.E1: -100, surface_stress.range.xx.E2: -80,
            shortest_element_side: 20, longest_element_side: 20}
    expect: {stress_range: 110, mesh_size_usual: pass}
  - title: Method B on a mesh of half that size, which has 90 at t/2
    given: {method: B, class_along_weld: C2, thickness: 20, centre_distance.E1: 5, centre_distance.E2: 15,
            centre_distance.E3: 25, centre_distance.E4: 35, surface_stress: 0, surface_stress.range.xx.E1: 110,
            surface_stress.range.xx.E2: 70, shortest_element_side: 10, longest_element_side: 10}
    expect: {stress_range: 100.8, mesh_size_usual: fail}
  - title: Shear governs
    given: {class_along_weld: C, toe_stress.range.xx: 120, toe_stress.range.yy: 0, toe_stress.range.xy: 100}
    expect: {effective_stress_range: 150}
  - title: The principal ranges are 50 and -200
    given: {class_along_weld: C1, toe_stress.range.xx: 0, toe_stress.range.yy: -150, toe_stress.range.xy: 100}
    expect: {effective_stress_range: 160}
