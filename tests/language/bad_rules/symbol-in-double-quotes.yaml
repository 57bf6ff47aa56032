clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    symbol: "\sigma"
    formula: a

# 7:15 error: in double quotes, a backslash begins a code for a character
#   put the text in single quotes, where a backslash is plain text
