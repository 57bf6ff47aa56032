# Hatch corners of a synthetic 350 m container carrier. No real ship stands behind these numbers.
format: 1
project:
  ship: Synthetic 14,000 TEU container carrier
  scope: Hatch corners of the upper deck and coaming top

# These hold for every case, unless it says otherwise.
length: 350 m
ship_type: container_carrier
zone: deck
sn_class: C
welded: no
steel: H40
edge: insert_ground

cases:
  - id: midship-deck
    detail: deck_corner
    shape: circular
    radius: 600 mm
    width_1: 2000 mm
    width_2: 2000 mm
    deck_thickness: 68 mm
    cross_deck_thickness: 25 mm
    insert_thickness: 80 mm
    thickness: 80 mm
    insert_length: 1100 mm
    insert_breadth: 1100 mm
    insert_deck_breadth: 700 mm
    full_sagging_stress: -172 MPa
    full_hogging_stress: 148 MPa
    full_horizontal_stress: 54 MPa
    full_warping_stress: 45 MPa
    full_twist_stress: 60 MPa

  - id: midship-coaming
    detail: deck_corner
    coaming_top: yes
    steel: H47
    shape: double_curvature
    major_radius: 1200 mm
    minor_radius: 400 mm
    transition_angle: 60 deg
    width_1: 2000 mm
    width_2: 2000 mm
    deck_thickness: 80 mm
    cross_deck_thickness: 25 mm
    insert_thickness: 85 mm
    thickness: 85 mm
    insert_extent_sufficient: yes
    full_sagging_stress: -205 MPa
    full_hogging_stress: 176 MPa
    full_horizontal_stress: 52 MPa
    full_warping_stress: 55 MPa
    full_twist_stress: 75 MPa

  - id: engine-room-front
    detail: deck_corner
    shape: elliptical
    major_radius: 1100 mm
    minor_radius: 650 mm
    cutout_depth: 120 mm
    width_1: 2400 mm
    width_2: 2400 mm
    deck_thickness: 60 mm
    cross_deck_thickness: 30 mm
    insert_thickness: 75 mm
    thickness: 75 mm
    insert_extent_sufficient: yes
    full_sagging_stress: -110 MPa
    full_hogging_stress: 95 MPa
    full_horizontal_stress: 35 MPa
    full_warping_stress: 135 MPa
    full_twist_stress: 150 MPa

  - id: deckhouse-aft
    detail: deck_corner
    shape: circular
    radius: 450 mm
    width_1: 2000 mm
    width_2: 2000 mm
    deck_thickness: 65 mm
    cross_deck_thickness: 22 mm
    insert_thickness: 75 mm
    thickness: 75 mm
    insert_length: 700 mm
    insert_breadth: 800 mm
    insert_deck_breadth: 500 mm
    full_sagging_stress: -165 MPa
    full_hogging_stress: 142 MPa
    full_horizontal_stress: 48 MPa
    full_warping_stress: 65 MPa
    full_twist_stress: 70 MPa

  - id: girder-end
    detail: girder_corner
    steel: H36
    shape: circular
    radius: 350 mm
    girder_width: 1200 mm
    symmetric_girder: yes
    flange_thickness: 40 mm
    insert_thickness: 50 mm
    thickness: 50 mm
    insert_extent_sufficient: yes
    full_sagging_stress: -140 MPa
    full_hogging_stress: 120 MPa
    full_horizontal_stress: 10 MPa
    full_warping_stress: 30 MPa
    full_twist_stress: 125 MPa

  - id: insert-butt
    detail: insert_joint
    joint_in: deck_box
    sn_class: D
    welded: yes
    edge: butt_ground
    insert_thickness: 80 mm
    adjacent_thickness: 68 mm
    thickness: 68 mm
    full_sagging_stress: -172 MPa
    full_hogging_stress: 148 MPa
    full_horizontal_stress: 54 MPa
    full_warping_stress: 45 MPa
    full_twist_stress: 60 MPa
