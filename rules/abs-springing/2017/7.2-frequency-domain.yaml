# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: 7/2.1
title: Damage in the frequency domain
inputs:
  target_life:
    description: Target fatigue life
    symbol: T
    unit: s
    above: 0
    usual: [1 year, 100 year]
    default: 6.31e8
    unit_required: yes
    reading: conventions
define:
  variance:
    description: Variance of the bending moment
    symbol: \sigma_M^2
    unit: (MN*m)^2
    formula: sum(moment_0 over band)
  crossing_rate:
    description: Zero up-crossing frequency
    clause: 7/2.2
    symbol: f_0
    unit: Hz
    formula: sqrt(sum(moment_2 over band) / variance) / (2 * pi * 1 rad)
  bandwidth:
    description: Spectral bandwidth
    clause: 7/2.2
    symbol: \varepsilon
    formula: sqrt(max(0, 1 - sum(moment_2 over band)^2 / (variance * sum(moment_4 over band))))
  wide_band_a:
    description: First coefficient of the wide-band correction
    clause: 7/2.2
    symbol: a
    formula: 0.926 - 0.033 * sn_slope
  wide_band_b:
    description: Second coefficient of the wide-band correction
    clause: 7/2.2
    symbol: b
    formula: 1.587 * sn_slope - 2.323
  wide_band_factor:
    description: Correction for a wide-banded wave response
    clause: 7/2.2
    symbol: \lambda_{wave}
    formula: wide_band_a + (1 - wide_band_a) * (1 - bandwidth) ^ wide_band_b
  band_share:
    description: Share of the variance in a band
    clause: 7/2.3
    symbol: \lambda
    formula: moment_0 / variance
  band_rate:
    description: Zero up-crossing frequency of a band
    clause: 7/2.3
    symbol: v
    unit: Hz
    formula: sqrt(moment_2 / moment_0) / (2 * pi * 1 rad)
  band_width:
    description: Width of a band, after Vanmarcke
    clause: 7/2.3
    symbol: \delta
    formula: sqrt(max(0, 1 - moment_1^2 / (moment_0 * moment_2)))
  envelope_rate:
    description: Crossing rate of the wave response plus the envelope of springing
    clause: 7/2.3
    symbol: v_p
    unit: Hz
    reading: combined-factor
    formula: >
      band_share[low] * band_rate[low]
      * sqrt(1 + band_share[high] / band_share[low] * (band_rate[high] * band_width[high] / band_rate[low])^2)
  combined_factor:
    description: Correction for a response of two bands
    clause: 7/2.3
    symbol: \lambda_{total}
    cases:
      - when: band_share[low] > 0 and band_share[high] > 0
        then: >
          envelope_rate / crossing_rate
          * (band_share[low] ^ (sn_slope / 2 + 2) * (1 - sqrt(band_share[high] / band_share[low]))
             + sqrt(pi * band_share[low] * band_share[high])
               * (sn_slope * gamma(sn_slope / 2 + 1/2) / gamma(sn_slope / 2 + 1)))
          + band_rate[high] / crossing_rate * band_share[high] ^ (sn_slope / 2)
        reading: combined-factor
      - otherwise: 1
  narrow_band_term:
    description: A sea state's term of the damage sum, before correction, for moments in MN·m
    symbol: q_i
    unit: Hz
    formula: crossing_rate * probability * heading_probability * (sqrt(variance) / 1 [MN*m]) ^ sn_slope
  wave_term:
    description: A sea state's term with the wide-band correction
    clause: 7/2.2
    symbol: q_{wave}
    unit: Hz
    cases:
      - when: variance > 0
        then: wide_band_factor * narrow_band_term
      - otherwise: 0
  combined_term:
    description: A sea state's term with the correction for two bands
    clause: 7/2.3
    symbol: q_{total}
    unit: Hz
    cases:
      - when: variance > 0
        then: combined_factor * narrow_band_term
      - otherwise: 0
  wave_sum:
    description: Sum of the terms with the wide-band correction
    clause: 7/2.2
    symbol: Q_{wave}
    unit: Hz
    formula: sum(wave_term over heading, wave_height, wave_period)
  combined_sum:
    description: Sum of the terms with the correction for two bands
    clause: 7/2.3
    symbol: Q_{total}
    unit: Hz
    formula: sum(combined_term over heading, wave_height, wave_period)
  unit_stress:
    description: Stress that a moment of 1 MN·m causes at the location
    clause: 5/5
    symbol: s_1
    unit: kgf/cm^2
    formula: 1 [MN*m] / section_modulus
  damage_scale:
    description: What turns a sum of terms into a damage
    symbol: C_D
    unit: s
    formula: >
      target_life / sn_constant * (2 * sqrt(2) * unit_stress / 1 [kgf/cm^2]) ^ sn_slope * gamma(sn_slope / 2 + 1)
  damage_share:
    description: Share of a sea state in the damage, over the loading conditions
    symbol: d_i
    unit: "%"
    formula: sum(loading_weight * sum(combined_term over heading) / combined_sum over loading)
readings:
  combined-factor:
    clause: 7/2.3
    printed: >
      λ holds √(1 − (λ_w/λ_H)²), which is imaginary whenever waves carry more variance than springing,
      and gives springing the slow role.
    computed: >
      The formula of Jiao and Moan (Probabilistic Engineering Mechanics 5(2), 1990), with the waves as the
      slow band. The amendment printed-roles keeps the printed roles and mends only the root.
    why: It follows rainflow counts of two-band signals much more closely.
plots:
  damage-by-sea-state:
    title: Share of each sea state in the damage
    kind: map
    x: wave_period
    y: wave_height
    value: damage_share
examples:
  - given: {sn_class: E, moment_0.low: 90, moment_0.high: 10, moment_1.low: 54, moment_1.high: 29, moment_2.low: 36,
            moment_2.high: 90}
    expect: {combined_factor.rigid.head_sea: 0.99323176}
  - given: {sn_class: E, moment_0.low: 90, moment_0.high: 10, moment_2.low: 36, moment_2.high: 90, moment_4.low: 18,
            moment_4.high: 900, probability: 1, heading_probability: 1, combined_factor: 0.99323176}
    expect: {crossing_rate.rigid.head_sea: 0.17865098, wide_band_factor.rigid.head_sea: 0.82749568,
             wave_term.rigid.head_sea: 147.83291, combined_term.rigid.head_sea: 177.44183}
  - title: An empty springing band
    given: {moment_0.low: 90, moment_0.high: 0}
    expect: {combined_factor.rigid.head_sea: 1}
  - {given: {variance: 0}, expect: {wave_term.rigid.head_sea: 0, combined_term.rigid.head_sea: 0}}
  - {given: {sn_class: E, section_modulus: 50}, expect: {unit_stress: 0.20394324, damage_scale: 1.4636452e-07}}
