# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: Pt 1 Ch 9 Sec 3
title: Kinds of detail
status: sister_rule
inputs:
  detail:
    title: Detail
    description: Whether the hot spot is at a weld or at a free edge
    labels: [weld, free_edge]
  method:
    title: Method
    description: How the stresses of a weld were found. Not needed at a free edge
    labels:
      simplified: One stress, as from beam theory with a stress concentration factor
      finite_element: Two principal stresses, from a finite element analysis
  joint:
    title: Joint
    description: Kind of welded joint. Not needed at a free edge
    status: confirmed
    labels: [transverse_attachment, transverse_butt, longitudinal_weld, flat_bar_attachment,
             longitudinal_attachment, supported_attachment]
  finish:
    title: Edge finish
    description: Finish of a free edge. Not needed at a weld
    labels: [rolled, ground, broken, machine_cut, thermal_cut]
define:
  has_principal_stresses:
    helper: yes
    description: Whether the hot spot is a weld that is assessed by two principal stresses
    formula: detail == weld and method == finite_element
require:
  finish_used:
    helper: yes
    description: No edge finish is given for a weld
    when: detail == weld
    notice: not given(finish)
    message: finish is not used at a weld; for a ground toe, give toe_ground
  joint_used:
    helper: yes
    description: No joint is given for a free edge
    when: detail == free_edge
    notice: not given(joint)
    message: joint is not used at a free edge
  method_used:
    helper: yes
    description: The simplified method is not asked for at a free edge
    when: detail == free_edge and given(method)
    notice: method != simplified
    message: method is not used at a free edge, which has one formula
examples:
  - given: {detail: weld, method: finite_element, finish: ground}
    expect: {has_principal_stresses: yes, finish_used: fail}
  - given: {detail: weld, method: simplified}
    expect: {has_principal_stresses: no, finish_used: pass}
  - given: {detail: free_edge, method: simplified, joint: transverse_butt}
    expect: {has_principal_stresses: no, joint_used: fail, method_used: fail}
  - given: {detail: free_edge, method: finite_element}
    expect: {has_principal_stresses: no, joint_used: pass, method_used: pass}
