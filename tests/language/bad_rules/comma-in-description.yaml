clause: "1"
inputs:
  a: {}
  b: {}
define:
  y: {description: Thickness, net, formula: a}

# 6:31 error: inside braces, a comma ends the value
#   write description: 'Thickness, net'
