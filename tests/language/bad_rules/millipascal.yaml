clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    unit: mPa
    formula: a * 2 MPa

# 7:11 warning: `mPa` is read as millipascal, not as MPa
#   write MPa, or else millipascal
