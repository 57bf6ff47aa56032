clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: a²

# 7:15 error: `²` cannot stand here
#   write a power as in a^2, and a unit as in 5 [mm²]
