clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: a
    unit:MPa

# 8:5 error: a space is missing after `unit:`
#   write `unit: MPa`
