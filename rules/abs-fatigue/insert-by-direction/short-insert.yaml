# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/5.2.3
title: Insert plates
reason: The print pairs two factors with two directions, so each direction may reset only its own factor.
define:
  insert_long_enough:
    description: Whether the insert is as long as required
    cases:
      - when: given(insert_extent_sufficient)
        then: insert_extent_sufficient
      - otherwise: >
          insert_length >= required_insert_length
          and (cutout_depth == 0 or insert_cutout_length >= required_insert_cutout_length)
  insert_broad_enough:
    description: Whether the insert is as broad as required
    cases:
      - when: given(insert_extent_sufficient)
        then: insert_extent_sufficient
      - otherwise: insert_breadth >= required_insert_breadth and insert_deck_breadth >= required_insert_deck_breadth
edit:
  longitudinal_insert_factor: {cases: [{case: 1, when: insert_long_enough}]}
  transverse_insert_factor: {cases: [{case: 1, when: insert_broad_enough}]}
  insert_large_enough: {message: "the insert is smaller than required, so its thickness earns less credit or none"}
  short-insert:
    computed: A short longitudinal extent resets α_t1 alone, and a short transverse one α_t2 alone.
    why: The print names the factors and the directions in the same order.
    without: alternatives
examples:
  - given: {extent_radius_1: 800, extent_radius_2: 700, insert_length: 1400, insert_breadth: 1225, insert_deck_breadth: 769,
            deck_thickness: 32, insert_thickness: 50}
    expect: {longitudinal_insert_factor: 0.8, transverse_insert_factor: 1}
