clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    interpolate: {by: a, at: [0, 1,5, 7], values: [1, 2,5, 3]}

# 7:34 warning: `1,5` is read as two numbers
#   write 1.5 for one number, or 1, 5 for two
# 7:55 warning: `2,5` is read as two numbers
#   write 2.5 for one number, or 2, 5 for two
