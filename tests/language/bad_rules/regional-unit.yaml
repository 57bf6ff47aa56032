clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    unit: kN
    formula: a * 2 ton_force

# 8:18 warning: `ton_force` is read as force_ton, but countries differ on it
#   write t, long_ton or short_ton, or tf
