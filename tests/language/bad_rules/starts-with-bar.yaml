clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: |a| + b

# 7:14 error: a formula cannot start with `|`
#   write abs(a) for the absolute value of a
