# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: The second slope could not be read in the reprint. The successor rules add 2 to the first.
edit:
  damage_of:
    description: Miner integral of a whole life at one stress range, on slopes 4 and 6
    formula: >
      life_cycles / sn_constant * range^4 / ln(reference_cycles)^(4 / weibull_shape)
      * (upper_gamma(4 / weibull_shape + 1, nu)
         + nu^(-2 / weibull_shape) * lower_gamma(6 / weibull_shape + 1, nu))
  damage-integral:
    computed: A Miner integral on slopes 4 and 6 with the knee at 100.3 MPa.
    why: K gives the knee, and the notice's finding on grinding the slope 4. The slope 6 is unverified.
    without: alternatives
supersedes: [condition_damage, hatch_damage]
examples:
  - title: A value from a numerical Miner integral
    given: {length: 250, hatch_corrected_stress_range: 150}
    expect: {hatch_damage: 0.06932511}
