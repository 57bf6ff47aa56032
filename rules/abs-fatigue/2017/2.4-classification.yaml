# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/2.4, Table 1
title: Fatigue classes
inputs:
  sn_class:
    description: Fatigue class of the detail
    labels:
      B: Base metal as rolled or drawn. A flame-cut edge counts once its drag lines are ground or machined away
      C: >
        Base metal with machine flame-cut edges. Automatic full penetration seams and lengthwise fillets
        with no stop or start
      D: >
        Full penetration butts welded downhand from both sides, by hand or by a machine process other than
        submerged arc. The welds of class C where they have a stop or start
      E: >
        Other full penetration butts, and two-sided butts between plates of unlike width or thickness.
        Brackets and stiffeners welded to a girder's web
      F: >
        Butts on a backing strip that stays. Rounded fillets. Brackets and stiffeners on flanges, and
        attachments on a plate or face plate, at least 10 mm from its edge
      F2: Rounded fillets free of undercut, or with the undercut at their corners ground out
      G: >
        The fillets of F2 with unrounded toes or slight undercut. Doublers on a flange or face plate, small
        deck openings, lap joints, attachments less than 10 mm from an edge
      W: Doubler fillets with undercut at the toe. The throat of any fillet weld
  bracket_thickness:
    description: Thickness of a bracket at the end of a lower cross deck
    clause: A1/2.4, Table 2
    symbol: t_b
    unit: mm
    above: 0
    usual: [5, 120]
require:
  bracket_thick_enough:
    description: thickness of the bracket against that of the cross deck
    clause: A1/2.4, Table 2
    when: given(bracket_thickness)
    optional: yes
    criterion: bracket_thickness >= cross_deck_thickness
    message: the bracket is thinner than the cross deck at its level
notes:
  lower-deck-brackets:
    title: Brackets at the ends of a lower cross deck
    clause: A1/2.4, Table 2
    items:
      - They are at least as thick as the cross deck at that level, which is checked where bracket_thickness is given
      - Nothing is cut from them or welded to them for the cell guides
  several-load-carrying-members:
    title: Brackets that join two or more load carrying members
    clause: A1/2.4.2
    items:
      - Take the stress concentration from a fine mesh model; the bracket toe may then be class E
      - Tables 2 and 3 of the source sketch sample joints and their classes
examples:
  - {given: {bracket_thickness: 24, cross_deck_thickness: 25}, expect: {bracket_thick_enough: fail}}
