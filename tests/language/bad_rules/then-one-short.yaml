clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    cases:
      - when: a > 1
       then: 2
      - otherwise: 1

# 9:8 error: `then` is not lined up with the keys above it
#   to put it under `when`, indent it by 8 spaces, not 7
