clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: *a

# 7:14 error: `*a` stands for an earlier value marked `&a`, and there is none
#   if it is plain text, put it in quotes
