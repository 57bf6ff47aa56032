# Two gauges of a synthetic platform. make_logs.py writes their logs.
format: 1
rules: dnv-c203@2024
years_in_service: 12 year
design_fatigue_factor: 2
cases:
  - id: deck
    sn_class: F
    environment: air
    thickness: 20 mm
    record: {files: "logs/*.csv", column: deck, modulus: 206 GPa}
  - id: brace
    sn_class: F1
    environment: cathodic_protection
    thickness: 32 mm
    scf: 1.2
    record: {files: "logs/*.csv", column: brace, modulus: 206 GPa}
