clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    symbol: "\tau"
    formula: a

# 7:13 warning: in double quotes, a backslash begins a code for a character
#   write '\tau'
