# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Thickness and concentration
status: other_program
inputs:
  thickness:
    description: Thickness through which a crack would grow
    symbol: t
    unit: mm
    min: 1
    max: 500
    usual: [4, 200]
    aliases: [t]
    model: thickness
    when_varied: the stresses were held, though a thinner plate has higher ones, so this is no design advice
  scf:
    title: Stress concentration factor
    description: Factor on every stress range, for what neither the class nor the given stress holds
    symbol: SCF
    above: 0
    usual: [0.5, 20]
    default: 1
define:
  thickness_exponent:
    description: Exponent of the thickness effect
    symbol: k
    table:
      by: sn_class
      across: environment
      columns: [air, cathodic_protection, free_corrosion]
      rows:
        - [B1, 0, 0, 0]
        - [B2, 0, 0, 0]
        - [C,  0.15, 0.15, 0.15]
        - [C1, 0.15, 0.15, 0.15]
        - [C2, 0.15, 0.15, 0.15]
        - [D,  0.20, 0.20, 0.20]
        - [E,  0.20, 0.20, 0.20]
        - [F,  0.25, 0.25, 0.25]
        - [F1, 0.25, 0.25, 0.25]
        - [F3, 0.25, 0.25, 0.25]
        - [G,  0.25, 0.25, 0.25]
        - [W1, 0.25, 0.25, 0.25]
        - [W2, 0.25, 0.25, 0.25]
        - [W3, 0.25, 0.25, 0.25]
  thickness_factor:
    description: Thickness effect
    symbol: f_t
    formula: (max(thickness, 25 mm) / 25 mm) ^ thickness_exponent
  stress_factor:
    description: Factor on every stress range
    symbol: f
    formula: scf * thickness_factor
    reading: mean-stress
readings:
  mean-stress:
    printed: The programs disagree on the reduction for a compressive mean stress.
    computed: None is made.
    why: That is the safe side of every one of them.
notes:
  left-out:
    title: What is not encoded
    items:
      - The catalogue of details, and the table of design fatigue factors, so you choose both
      - Tubular joints, the effective thickness and weld improvement
examples:
  - {given: {sn_class: F, environment: air, thickness: 400, scf: 1.5}, expect: {stress_factor: 3}}
  - {given: {sn_class: F, environment: air, thickness: 12}, expect: {stress_factor: 1}}
  - {given: {sn_class: B1, environment: air}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: B1, environment: cathodic_protection}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: B1, environment: free_corrosion}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: B2, environment: air}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: B2, environment: cathodic_protection}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: B2, environment: free_corrosion}, expect: {thickness_exponent: 0}}
  - {given: {sn_class: C, environment: air}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C, environment: cathodic_protection}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C, environment: free_corrosion}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C1, environment: air}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C1, environment: cathodic_protection}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C1, environment: free_corrosion}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C2, environment: air}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C2, environment: cathodic_protection}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: C2, environment: free_corrosion}, expect: {thickness_exponent: 0.15}}
  - {given: {sn_class: D, environment: air}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: D, environment: cathodic_protection}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: D, environment: free_corrosion}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: E, environment: air}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: E, environment: cathodic_protection}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: E, environment: free_corrosion}, expect: {thickness_exponent: 0.20}}
  - {given: {sn_class: F, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F1, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F1, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F1, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F3, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F3, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: F3, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: G, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: G, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: G, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W1, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W1, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W1, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W2, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W2, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W2, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W3, environment: air}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W3, environment: cathodic_protection}, expect: {thickness_exponent: 0.25}}
  - {given: {sn_class: W3, environment: free_corrosion}, expect: {thickness_exponent: 0.25}}
