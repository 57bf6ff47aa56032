clause: "1"
inputs:
  a: {}
  b: {}
define:
  y: {formula: a[x]}

# 6:17 error: inside braces or a list, a value with `[` here needs quotes
#   put the whole value in single quotes, as in 'stress[alternate]'
