clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    description: Note: net
    formula: a

# 7:22 error: a second `: ` cannot stand on this line
#   write description: 'Note: net'
