clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula:
      - a + b

# 7:5 error: a line that starts with `- ` is an item of a list
#   for a minus, write -a
