clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: 2 * [a - b]

# 7:18 error: `[a - b]` cannot stand here
#   write round brackets, as in (a - b) * 1.1
