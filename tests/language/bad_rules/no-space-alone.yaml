clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula:a

# 7:5 error: a space is missing after `formula:`
#   write `formula: a`
