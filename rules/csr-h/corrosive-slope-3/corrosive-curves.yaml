# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: >
  A language model recalls these constants for the rule's own table. There is no source for them,
  so they only show how much a result rests on the curves of the sister rules.
edit:
  corrosive_curves:
    rows:
      - [B, 3, 2.246e12]
      - [C, 3, 1.267e12]
  corrosive_slope: {status: reconstructed}
  corrosive_constant: {status: reconstructed}
  corrosive-curves:
    computed: The slope 3 for all corrosive curves, with 2.246e12 for B and 1.267e12 for C.
    why: This rests on a language model's recollection, with no source.
    without: alternatives
supersedes: [condition_corrosive_damage]
examples:
  - title: Curve B, from a numerical Miner integral
    given: {length: 250, sn_curve: B, time_share.a: 1, fatigue_stress_range.a: 150}
    expect: {condition_corrosive_damage.a: 6.4540832}
  - title: Curve C, from a numerical Miner integral
    given: {length: 250, sn_curve: C, time_share.a: 1, fatigue_stress_range.a: 150}
    expect: {condition_corrosive_damage.a: 11.441098}
