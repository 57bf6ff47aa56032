clause: "1"
inputs:
  a: {}
  b: {}
define:
  y:
    description: Stress in hold #3
    formula: a

# 7:33 warning: the text ends at this `#`, which begins a comment
#   write 'Stress in hold #3'; before a comment, leave two spaces
