clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    cases:
      - if: a > 1
        then: 2
      - else: 1

# 8:9 error: unknown key `if`
#   did you mean `when`?
# 10:9 error: unknown key `else`
#   did you mean `otherwise`?
