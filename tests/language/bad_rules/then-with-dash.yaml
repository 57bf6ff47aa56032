clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    cases:
      - when: a > 1
      - then: 2

# 8:9 error: a case needs both its `when` and its `then`
#   write `then:` exactly under `when:`, with no `-` of its own
