clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: [a - b] * 1.1

# 7:14 error: a formula cannot start with `[`
#   write round brackets, as in (a - b) * 1.1
