clause: "1"
inputs:
  a: {}
  b: {}
define:
  y: {formula: a
  z: {formula: b}

# 6:6 error: this `{` is never closed
#   end it with `}`
