clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    table:
      by: a
      rows:
        - [a < 1, min(a, b)]

# 10:11 error: this row has 3 entries, not 2
#   decimals take a point, and a cell that holds a comma goes in quotes
