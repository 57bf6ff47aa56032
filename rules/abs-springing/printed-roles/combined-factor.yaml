# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: 7/2.3
title: Damage in the frequency domain
change: printed_roles
reason: >
  The print gives springing the slow role in the correction for two bands. This keeps those roles and
  mends only the root that cannot be taken, so that the worth of the choice can be seen.
replaces: [band_width, envelope_rate, combined_factor, combined-factor]
removes: [moment_1]
define:
  band_width:
    description: Spectral bandwidth of a band
    symbol: \varepsilon
    formula: bandwidth_of(moment_0, moment_2, moment_4)
  envelope_rate:
    description: Crossing rate of springing plus the envelope of the wave response
    symbol: v_p
    unit: Hz
    reading: combined-factor
    formula: >
      springing_share * springing_rate
      * sqrt(1 + wave_share / springing_share * (wave_rate / springing_rate * band_width[low])^2)
  combined_factor:
    description: Correction for a response of two bands
    symbol: \lambda
    cases:
      - when: wave_share > 0 and springing_share > 0
        then: >
          envelope_rate / crossing_rate
          * (springing_share ^ (sn_slope / 2 + 2) * (1 - sqrt(wave_share / springing_share))
             + sqrt(pi * wave_share * springing_share)
               * (sn_slope * gamma(sn_slope / 2 + 1/2) / gamma(sn_slope / 2 + 1)))
          + wave_rate / crossing_rate * wave_share ^ (sn_slope / 2)
        reading: combined-factor
      - otherwise: 1
readings:
  combined-factor:
    printed: λ holds √(1 − (λ_w/λ_H)²), which is imaginary whenever waves carry more variance than springing.
    computed: 1 − √(λ_w/λ_H) in its place, and all else as printed.
    why: That is the term of Jiao and Moan's formula, from which the print derives.
examples:
  - given: {sn_class: E, moment_0.low: 90, moment_0.high: 10, moment_2.low: 36, moment_2.high: 90, moment_4.low: 18}
    expect: {combined_factor.rigid.head_sea: 0.81418981}
  - {given: {moment_0.low: 90, moment_0.high: 0}, expect: {combined_factor.rigid.head_sea: 1}}
