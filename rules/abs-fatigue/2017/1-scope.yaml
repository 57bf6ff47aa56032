# yaml-language-server: $schema=../../../schemas/clause.schema.json
clause: A1/1
title: Scope
notes:
  ships-covered:
    title: Ships that the appendix covers
    clause: A1/1.2
    items:
      - Container carriers under Part 5C, Chapter 5 of the Steel Vessel Rules, and ore carriers under Chapter 3
  loads-covered:
    title: Loads that the appendix leaves to the designer
    clause: A1/1.3, 4.3.2
    items:
      - Cyclic loads other than ordinary waves, where their stress ranges matter over the ship's life
      - Long service on a route more severe than the North Atlantic, for which the criteria must be changed
      - Further load cases, which unusual loading patterns or structures may need
