# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: A life is commonly the design life over the damage, with no regard to the limit of 0.8.
edit:
  lasts_long_enough:
    formula: damage <= 0 or 20 year / damage > 15 year
    reading: life
  life:
    computed: 20 years / D_f for the condition of 15 years, and 20 years × 0.8 / D_f elsewhere.
    why: That is the common meaning of a fatigue life.
    without: alternatives
supersedes: [improvement_credit, improvement_credited]
examples:
  - {given: {damage: 1.33}, expect: {lasts_long_enough: yes}}
  - {given: {damage: 1.34}, expect: {lasts_long_enough: no}}
