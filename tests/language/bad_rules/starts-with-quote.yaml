clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: "BC-A" == a

# 7:14 error: a value that starts with `"` needs quotes around it
#   write formula: '"BC-A" == a'
