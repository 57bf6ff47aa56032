clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    unit:MPa
    formula: a

# 7:5 error: a space is missing after `unit:`
#   write `unit: MPa`
