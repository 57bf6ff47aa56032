# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/2.2, 2.3
title: Locations to assess
notes:
  container-carrier-locations:
    title: Checklist for a container carrier
    clause: A1/2.2
    items:
      - Hatch corners, typical ones in the midship 0.4 L and those of the foremost hold
      - Hatch corners next to both ends of the engine room, and of a separate accommodation block
      - Hatch corners where nearby structure restrains warping
      - A sample of each joint of hatch girders and cross deck box beams to their supports
      - A sample of cut-outs in longitudinal bulkheads, deck girders, side coamings and box beams
      - Any other place where the whole-ship torsion model shows large stress ranges
  ore-carrier-locations:
    title: Checklist for an ore carrier
    clause: A1/2.3
    items:
      - The same hatch corners as on a container carrier
      - Typical hold frame ends at both wing tanks, in ballast, heavy cargo and general cargo holds
      - Two or three side longitudinals in the wing tanks, amidships and at 0.15 L to 0.25 L from the FP
      - One or two longitudinals each of deck, bottom, inner bottom and sloping or longitudinal bulkheads
      - One inner skin longitudinal no more than 0.1 D below the deck
      - >
        One or two spots of side shell where sloping bulkhead and hold frames meet it, near the summer
        waterline, amidships and at 0.15 L to 0.25 L from the FP
      - One or two spots amidships each of bottom, inner bottom and the lower wing tank's sloping plate
      - Any other place where the whole-ship torsion model shows large stress ranges
