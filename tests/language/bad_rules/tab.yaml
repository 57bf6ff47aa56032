clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
	formula: a

# 7:1 error: a tab cannot indent a line
#   indent with spaces, not tabs
