clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    unit: MPa
    formula: a * 2 mPa + 1 [N/Mm^2]

# 8:18 warning: `mPa` is read as millipascal, not as MPa
#   write MPa, or else millipascal
# 8:26 warning: `Mm` is read as megameter, not as mm
#   write mm, or else megameter
