clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: a > 1 AND b > 1

# 7:20 error: `AND` is not known in capitals
#   write `and`
