clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    cases:
    - when: a > 1
    then: 2

# 9:5 error: `then` is not part of a case here
#   line it up under the `when` of its case
