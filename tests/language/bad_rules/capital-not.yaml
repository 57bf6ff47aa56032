clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: NOT(a > 1)

# 7:14 error: `NOT` is not a function
#   write `not` in small letters, as in `a > 1 and not b`
