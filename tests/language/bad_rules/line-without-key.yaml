clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: a
    + b
    symbol: y

# 8:5 error: this line has no key
#   write `key: value`; text that goes on from the line above is indented further
