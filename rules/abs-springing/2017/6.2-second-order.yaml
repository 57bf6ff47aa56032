# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: 6/2
title: Second-order response
inputs:
  sum_qtf:
    description: Quadratic transfer function of the bending moment at sum frequencies
    reader: qtf
    over: [loading, hull]
  difference_qtf:
    description: Quadratic transfer function of the bending moment at difference frequencies
    reader: qtf
    over: [loading, hull]
dimensions:
  term:
    description: The rapidly and the slowly varying response
    members: [rapid, slow]
    present: term == rapid and given(sum_qtf) or term == slow and given(difference_qtf)
  first_frequency:
    description: Frequency of the first wave of a pair
    symbol: \omega_t
    unit: rad/s
    values: qtf_frequencies(qtf)
  response_frequency:
    description: Sum or difference of the two wave frequencies
    symbol: \omega_r
    unit: rad/s
    values: qtf_response_frequencies(qtf)
define:
  with_second_order:
    description: Whether a quadratic transfer function is given
    formula: given(sum_qtf) or given(difference_qtf)
  qtf:
    description: The transfer function of a term
    table:
      by: term
      rows:
        - [rapid, sum_qtf]
        - [slow,  difference_qtf]
  frequency_step:
    description: Step of the frequencies
    symbol: \Delta\omega
    unit: rad/s
    formula: qtf_step(qtf)
  term_sign:
    description: Whether the first wave's frequency is added to the second's, or taken from it
    symbol: s_\pm
    table:
      by: term
      rows:
        - [rapid, 1]
        - [slow,  -1]
  second_frequency:
    description: Frequency of the second wave of a pair
    symbol: \omega_s
    unit: rad/s
    formula: response_frequency - term_sign * first_frequency
  pair_density:
    description: 8 S(ω_s) S(ω_t) Δω, over the fourth power of Hs
    symbol: S_{st}
    unit: s/rad
    cases:
      - when: first_frequency > 0 and response_frequency > 0 and second_frequency > frequency_step / 2
        then: 8 * spectral_shape_of(second_frequency) * spectral_shape_of(first_frequency) * frequency_step
      - otherwise: 0
  pair_amplitude:
    description: Bending moment per product of the two wave amplitudes
    symbol: H_{st}
    unit: MN*m/m^2
    formula: qtf_amplitude(qtf, speed, main_heading, second_frequency, first_frequency)
  greatest_pair_amplitude:
    description: Peak of the transfer function in head seas, at the greatest speed
    unit: MN*m/m^2
    formula: max(qtf_amplitude(qtf, top_speed, 180 deg, second_frequency, first_frequency) over first_frequency, response_frequency)
  second_order_spectrum_of:
    description: The printed sum over the pairs of waves, each with a weight
    symbol: S_{M(2)}
    of: [w]
    formula: wave_height^4 * sum(w * pair_amplitude^2 * pair_density over first_frequency)
  second_order_spectrum:
    description: Spectrum of the second-order bending moment
    symbol: S_{M(2)}
    unit: (MN*m)^2*s/rad
    formula: second_order_spectrum_of(1)
    reading: second-order
  head_sea_second_order_spectrum:
    description: The second-order spectrum in head seas, in the most damaging sea state
    unit: (MN*m)^2*s/rad
    formula: at_max(second_order_spectrum[head_sea], damage_share[rigid] over wave_height, wave_period)
  pair_encounter:
    description: Encounter frequency of the response to a pair of waves
    symbol: \omega_{e,st}
    unit: rad/s
    formula: >
      abs(encounter_of(second_frequency, speed, main_heading)
          + term_sign * encounter_of(first_frequency, speed, main_heading))
  pair_in_band:
    description: 1 where a pair's response lies in the band
    symbol: b_{st}
    table:
      by: pair_encounter
      across: band
      columns:                             [low, high]
      rows:
        - [pair_encounter <= split_frequency, 1,   0]
        - [pair_encounter > split_frequency,  0,   1]
  second_order_moment_of:
    description: Spectral moment of the second-order spectra in a band
    symbol: m_{(2)}
    of: [n]
    formula: >
      sum(sum(second_order_spectrum_of(pair_encounter^n * pair_in_band) over response_frequency)
          * frequency_step over term)
require:
  qtf_usual:
    description: A quadratic transfer function of the usual size
    when: approach == frequency_domain and with_second_order
    notice: greatest_pair_amplitude == 0 or 0.01 [MN*m/m^2] <= greatest_pair_amplitude <= 3000 [MN*m/m^2]
    message: "the peak of a QTF in head seas is outside the usual 0.01 to 3,000 MN·m/m²: is its unit right?"
readings:
  second-order:
    printed: Two sums give the second-order spectra at a heading, with no word on speed or spreading.
    computed: >
      The sums as printed, for long-crested waves along each main heading. A pair of waves is met at the
      sum or difference of its own encounter frequencies.
    why: Spreading would need a transfer function for every pair of headings.
plots:
  second-order-spectra:
    title: Second-order spectra in head seas, in the most damaging sea state
    kind: lines
    x: response_frequency
    y: head_sea_second_order_spectrum
    along: response_frequency
examples:
  - given: {first_frequency: 0.6, response_frequency: 1.2, wave_period: 8, frequency_step: 0.1}
    expect: {second_frequency.rigid.rapid: 0.6, second_frequency.rigid.slow: 1.8, pair_density.rigid.rapid: 0.018710564}
  - {given: {first_frequency: 1, response_frequency: 0.5, frequency_step: 0.1}, expect: {pair_density.rigid.rapid: 0}}
  - {given: {pair_encounter: 1}, expect: {pair_in_band.rigid.head_sea.slow.low: 1, pair_in_band.rigid.head_sea.slow.high: 0}}
  - given:
      sum_qtf: '[["frequency_1 [rad/s]", "frequency_2 [rad/s]", "amplitude [MN/m]"], [1, 1, 3], [1, 2, 3], [2, 2, 3]]'
      difference_qtf: '[["frequency_1 [rad/s]", "frequency_2 [rad/s]", "amplitude [MN/m]"], [1, 1, 5], [1, 2, 5], [2, 2, 5]]'
      speed: 10
      top_speed: 10
      first_frequency: 1
      second_frequency: 1.5
    expect: {pair_amplitude.rigid.head_sea.rapid: 3, pair_amplitude.rigid.head_sea.slow: 5,
             greatest_pair_amplitude.rigid.slow: 5}
