clause: "1"
inputs:
  a: {}
  b: {}
define:
  y: {formula: min(a, b, 2)}

# 6:23 error: inside braces, a comma ends the value
#   write formula: 'min(a, b, 2)'
