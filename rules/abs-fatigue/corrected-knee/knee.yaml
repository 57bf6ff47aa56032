# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/3.4
title: Fatigue damage
change: corrected_knee
reason: >
  The print corrects the stress range for thickness and steel in the damage, but not where it places
  the knee of the S-N curve. With the corrected range in both, the closed form equals the Miner integral.
replaces: [knee, uncorrected-knee]
define:
  knee:
    description: Position of the knee of the S-N curve in the distribution of ranges
    symbol: v_{jk}
    only_if: stress_range > 0
    formula: (sn_knee / corrected_stress_range) ^ weibull_shape * ln(reference_cycles)
    reading: uncorrected-knee
readings:
  uncorrected-knee:
    printed: v_jk holds the range f_R, while the damage holds k_t k_h f_R.
    computed: k_t k_h f_R in both.
    why: Only so does the closed form equal the Miner integral.
examples:
  - given: {sn_class: D, weibull_shape: 1, stress_range: 500, corrected_stress_range: 544.012}
    expect: {knee.lc12: 9.2103404}
