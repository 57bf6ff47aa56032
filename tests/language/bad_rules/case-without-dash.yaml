clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    cases:
      when: a > 1
      then: 2

# 7:5 error: each case begins with `- `
#   write `- when:`, with `then:` under the `when`
