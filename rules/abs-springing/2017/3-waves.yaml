# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: 3/1, Table 1
title: Wave environment
inputs:
  scatter_diagram:
    description: Occurrences of each sea state, Hs down and Tz across. The default is for unrestricted service
    reader: scatter
    reading: scatter-columns
    default:
      - ["Hs [m] / Tz [s]", 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5]
      - [ 0.5,    8,  260, 1344, 2149, 1349,  413,   76,   10,    1,    0,    0]
      - [ 1.5,    0,   55, 1223, 5349, 7569, 4788, 1698,  397,   69,    9,    1]
      - [ 2.5,    0,    9,  406, 3245, 7844, 7977, 4305, 1458,  351,   65,   10]
      - [ 3.5,    0,    2,  113, 1332, 4599, 6488, 4716, 2092,  642,  149,   28]
      - [ 4.5,    0,    0,   30,  469, 2101, 3779, 3439, 1876,  696,  192,   43]
      - [ 5.5,    0,    0,    8,  156,  858, 1867, 2030, 1307,  564,  180,   46]
      - [ 6.5,    0,    0,    2,   52,  336,  856, 1077,  795,  390,  140,   40]
      - [ 7.5,    0,    0,    1,   18,  132,  383,  545,  452,  247,   98,   30]
      - [ 8.5,    0,    0,    0,    6,   53,  172,  272,  250,  150,   65,   22]
      - [ 9.5,    0,    0,    0,    2,   22,   78,  136,  137,   90,   42,   15]
      - [10.5,    0,    0,    0,    1,    9,   37,   70,   76,   53,   26,   10]
      - [11.5,    0,    0,    0,    0,    4,   18,   36,   42,   32,   17,    7]
      - [12.5,    0,    0,    0,    0,    2,    9,   19,   24,   19,   11,    4]
      - [13.5,    0,    0,    0,    0,    1,    4,   10,   14,   12,    7,    3]
      - [14.5,    0,    0,    0,    0,    1,    5,   13,   19,   19,   13,    7]
dimensions:
  wave_height:
    description: Significant wave height
    symbol: H_s
    unit: m
    values: scatter_heights(scatter_diagram)
  wave_period:
    description: Zero-crossing period
    symbol: T_z
    unit: s
    values: scatter_periods(scatter_diagram)
  spread:
    description: Angle of a wave from the main heading
    clause: 3/2
    symbol: \Delta\beta
    unit: deg
    steps: {from: -90, to: 90, count: 13}
    reading: conventions
define:
  occurrences:
    description: Occurrences of a sea state
    symbol: n_i
    formula: scatter_counts(scatter_diagram)
  probability:
    description: Probability of a sea state
    symbol: p_i
    formula: occurrences / sum(occurrences over wave_height, wave_period)
  peak_frequency:
    description: Frequency at the peak of the wave spectrum
    clause: 3/2
    symbol: \omega_p
    unit: rad/s
    formula: 2 * pi * 1 rad / (1.408 * wave_period)
  spectral_shape_of:
    description: The Bretschneider spectrum over the square of Hs
    clause: 3/2
    of: [omega]
    formula: 5 * peak_frequency^4 / (16 * omega^5) * exp(-1.25 * (peak_frequency / omega)^4)
  wave_spectrum:
    description: Wave energy density
    clause: 3/2
    symbol: S_\zeta
    unit: m^2*s/rad
    formula: wave_height^2 * spectral_shape_of(frequency)
  spreading:
    description: Share of the wave energy in a direction
    clause: 3/2
    symbol: f_\beta
    formula: cos(spread)^2 / sum(cos(spread)^2 over spread)
  wave_heading:
    description: Heading of a wave
    clause: 3/2
    symbol: \beta
    unit: deg
    formula: main_heading + spread
readings:
  scatter-columns:
    printed: From Hs = 3.5 m on, the rows of the text at hand stand one column too far right. The last is "over 14.5".
    computed: The first row starts at Tz = 3.5 s and every other ends at 13.5 s. The last is Hs = 14.5 m.
    why: So placed, every printed row sum and column sum holds.
examples:
  - given: {wave_height: 4, wave_period: 8, frequency: 0.6}
    expect: {peak_frequency: 0.5578112, wave_spectrum.rigid: 2.4469124}
  - {given: {scatter_diagram: "[[Hs, 7.5, 8.5], [2, 1, 3]]"}, expect: {probability: 0.25}}
