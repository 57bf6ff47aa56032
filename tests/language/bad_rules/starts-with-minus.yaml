clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: - a + b

# 7:14 error: a formula cannot start with `-`
#   leave out the space after the minus, as in -a
