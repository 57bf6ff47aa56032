clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    description: 'Thickness
    formula: a

# 7:18 error: this quote is never closed
#   end the text with the same quote
