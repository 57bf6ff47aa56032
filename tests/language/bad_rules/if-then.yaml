clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    formula: if a > 1 then 2 else 1

# 7:14 error: a formula cannot choose with `if`
#   write `cases:` in place of `formula:`, with a `- when:` and a `then:` for each branch
