clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: [a - b]

# 7:5 error: in square brackets this is a list
#   write round brackets, or put it in quotes
