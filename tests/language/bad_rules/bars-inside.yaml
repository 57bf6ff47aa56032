clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: 2 * |a|

# 7:18 error: `|` cannot stand here
#   write `or` between conditions, and abs(a) for the absolute value of a
