clause: "1"
inputs:
  a: {}
  b: {}
define:
  y: {unit:MPa, formula: a}

# 6:7 error: a space is missing after `unit:`
#   write `unit: MPa`
