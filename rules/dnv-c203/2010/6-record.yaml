# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Measured record
status: reconstructed
inputs:
  record:
    description: The files of one gauge, of stress or strain in time
    reader: gauge
  years_in_service:
    title: Time in service
    description: Time that the detail has been in service
    symbol: T_s
    unit: year
    above: 0
    usual: [0.01, 100]
dimensions:
  month:
    helper: yes
    description: Month
    values: gauge_months(record)
  cycle:
    helper: yes
    description: A rainflow range, by its number of cycles
    symbol: n_j
    values: gauge_counts(record)
define:
  cycle_range:
    helper: yes
    description: Stress range of a counted cycle, with the factors on the stress
    symbol: S_j
    unit: MPa
    formula: stress_factor * gauge_ranges(record)
  monthly_damage:
    helper: yes
    title: Damage in the month
    description: Damage of the cycles that were counted in a month
    symbol: D_m
    formula: sum(cycle * cycle_damage_of(cycle_range) over cycle)
    reading: counting
  monthly_time:
    helper: yes
    description: Time that is recorded in a month
    symbol: T_m
    unit: year
    formula: gauge_recorded_seconds(record)
  coverage:
    helper: yes
    title: Share recorded
    description: Share of a month that is recorded
    symbol: c_m
    unit: "%"
    formula: monthly_time / gauge_month_seconds(record)
  recorded_damage:
    helper: yes
    title: Recorded damage
    description: Damage of all the cycles that were counted
    symbol: D_{rec}
    only_if: given(record)
    formula: sum(monthly_damage over month)
  recorded_time:
    helper: yes
    title: Recorded time
    description: Time that is recorded, without its gaps
    symbol: T_{rec}
    unit: year
    only_if: given(record)
    formula: sum(monthly_time over month)
  damage_rate:
    helper: yes
    description: Damage in a year of service
    symbol: r
    unit: 1/year
    formula: recorded_damage / recorded_time
    reading: scaling
  service_time:
    helper: yes
    description: Time in service, which is at least the recorded time
    symbol: T
    unit: year
    formula: max(years_in_service, recorded_time)
  remaining_life:
    helper: yes
    title: Remaining life
    description: Time until the damage reaches its limit, at the recorded rate. Negative where it has done so
    symbol: T_{rem}
    unit: year
    only_if: given(record)
    cases:
      - when: damage_rate > 0
        then: allowed_damage / damage_rate - service_time
      - otherwise: infinity
require:
  lasts_its_design_life:
    helper: yes
    description: The damage at the end of the design life within its limit
    when: given(record) and given(design_life)
    criterion: damage_rate * design_life <= allowed_damage
    message: at the recorded rate, the damage exceeds its limit before the design life ends
  service_covers_record:
    helper: yes
    description: The record is no longer than the service
    when: given(record)
    notice: years_in_service >= recorded_time
    message: years_in_service is less than the recorded time, which is taken in its place
  all_seasons_recorded:
    helper: yes
    description: The record is long enough to hold every season
    when: given(record)
    notice: recorded_time >= 0.9 year
    message: less than a year is recorded, and its weather stands for that of all seasons
  no_gaps:
    helper: yes
    description: The record has no gaps
    when: given(record)
    notice: gauge_gaps(record) == 0
    message: the record has gaps, which are taken to be like the recorded time
  no_overlaps:
    helper: yes
    description: The files do not overlap
    when: given(record)
    notice: gauge_overlaps(record) == 0
    message: files of the record overlap, and each time is counted once
  ranges_usual:
    helper: yes
    description: Stress ranges of the usual size
    when: given(record)
    notice: 2 MPa <= max(cycle_range over month, cycle) <= 2000 MPa
    message: "the largest range of the record is outside the usual 2 to 2,000 MPa: is its unit right, and the gauge sound?"
  cycles_usual:
    helper: yes
    description: Cycles of the usual length
    when: given(record)
    notice: 0.01 s <= recorded_time / max(1, sum(cycle over month, cycle)) <= 60 s
    message: "the mean cycle of the record is outside the usual 0.01 to 60 s: is the unit of its time right?"
plots:
  damage-by-month:
    title: Damage by month, and the share of each that is recorded
    kind: months
    x: month
    y: monthly_damage
    value: coverage
    shown: first
readings:
  counting:
    printed: The programs give the curves, and no way from a measured history to its cycles.
    computed: Rainflow counting to ASTM E1049. Cycles that are still open at a gap, or at the end, count as halves.
    why: What happened in a gap is not known.
  scaling:
    printed: Nothing was seen on the remaining life.
    computed: >
      The time that is not recorded, past and future, does damage at the mean rate of the recorded time. The life
      ends where the damage times the design fatigue factor is 1.
    why: A gap is no time without damage, and the factor of the design still holds in service.
examples:
  - title: Three cycles of 100 MPa in a tenth of a year
    given: {sn_class: D, environment: air, thickness: 25, design_fatigue_factor: 2, years_in_service: 10,
            design_life: 20, record: '{rows: [[0], [100], [0], [100], [0], [100], [0]], unit: MPa, time_step: 525960 s}'}
    expect: {recorded_damage: 2.0564647e-06, recorded_time: 0.1, damage: 0.00020564647, remaining_life: 24303.571,
             lasts_its_design_life: pass, service_covers_record: pass, all_seasons_recorded: fail, no_gaps: pass,
             no_overlaps: pass, ranges_usual: pass, cycles_usual: fail}
  - title: The same with 30 MPa, and a gap
    given: {sn_class: D, environment: air, thickness: 25,
            record: '{rows: [["time [s]", "stress [MPa]"], [0, 0], [1, 30], [2, 0], [3, 30], [4, 0], [60, 0], [61, 30], [62, 0]]}'}
    expect: {recorded_damage: 1.8060407e-08, recorded_time: 6 s, no_gaps: fail, coverage: 0.00022401434}
  - given: {damage_rate: 0, record: '{rows: [[0], [0]], unit: MPa, time_step: 1 s}'}
    expect: {remaining_life: infinity}
