clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: IF(a > 1, 2, 1)

# 7:14 error: `IF` is not a function
#   write `cases:` in place of `formula:`, with a `- when:` and a `then:` for each branch
