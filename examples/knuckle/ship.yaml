# A synthetic hopper knuckle of a Capesize. No real ship stands behind the model or its loads.
format: 1
project:
  name: Synthetic Capesize, lower hopper knuckle
rules: csr-bc
length: 281.5 m
ship_type: BC-A
member: primary
joint: fillet
ground: no
boxing_weld: no
space: ballast_tank
yield_stress: 355 MPa
model:
  files: [knuckle.bdf, knuckle.op2]
  length_unit: mm
  stress_unit: MPa
  # Each load case is a sum of the model's subcases, given as subcase: factor.
  #   1  100 kPa of cargo or ballast on the inner bottom and the hopper plate
  #   2  100 kPa of sea on the bottom shell
  #   3  The rest of the double bottom, bent downward
  #   4  100 MPa of hull girder tension
  # A factor is a still water part, plus a wave part in H1, F1, R1 and P1, or minus it in the rest.
  load_cases:
    homogeneous.H1: {1: 1.9, 2: 1.55, 3: 0.15, 4: 0.9}
    homogeneous.H2: {1: 1.1, 2: 2.05, 3: -0.45, 4: -0.3}
    homogeneous.F1: {1: 1.55, 2: 1.5, 4: 0.9}
    homogeneous.F2: {1: 1.45, 2: 2.1, 3: -0.3, 4: -0.3}
    homogeneous.R1: {1: 1.7, 2: 1.65, 4: 0.4}
    homogeneous.R2: {1: 1.3, 2: 1.95, 3: -0.3, 4: 0.2}
    homogeneous.P1: {1: 1.7, 2: 1.4, 3: 0.2, 4: 0.4}
    homogeneous.P2: {1: 1.3, 2: 2.2, 3: -0.5, 4: 0.2}
    alternate.H1: {2: 1.5, 3: -0.4, 4: 0.2}
    alternate.H2: {2: 2.1, 3: -0.8, 4: -1}
    alternate.F1: {2: 1.45, 3: -0.35, 4: 0.2}
    alternate.F2: {2: 2.15, 3: -0.85, 4: -1}
    alternate.R1: {2: 1.6, 3: -0.45, 4: -0.3}
    alternate.R2: {2: 2, 3: -0.75, 4: -0.5}
    alternate.P1: {2: 1.3, 3: -0.2, 4: -0.3}
    alternate.P2: {2: 2.3, 3: -1, 4: -0.5}
    normal_ballast.H1: {2: 0.5, 3: 0.1, 4: 0.1}
    normal_ballast.H2: {2: 1.1, 3: -0.3, 4: -1.1}
    normal_ballast.F1: {2: 0.5, 3: 0.1, 4: 0.05}
    normal_ballast.F2: {2: 1.1, 3: -0.3, 4: -1.05}
    normal_ballast.R1: {2: 0.6, 3: 0.05, 4: -0.4}
    normal_ballast.R2: {2: 1, 3: -0.25, 4: -0.6}
    normal_ballast.P1: {2: 0.35, 3: 0.25, 4: -0.4}
    normal_ballast.P2: {2: 1.25, 3: -0.45, 4: -0.6}
    heavy_ballast.H1: {1: 2.3, 2: 0.7, 3: 0.85, 4: 0.9}
    heavy_ballast.H2: {1: 1.3, 2: 1.1, 3: -0.05, 4: -0.3}
    heavy_ballast.F1: {1: 1.9, 2: 0.65, 3: 0.6, 4: 0.85}
    heavy_ballast.F2: {1: 1.7, 2: 1.15, 3: 0.2, 4: -0.25}
    heavy_ballast.R1: {1: 2.15, 2: 0.75, 3: 0.65, 4: 0.4}
    heavy_ballast.R2: {1: 1.45, 2: 1.05, 3: 0.15, 4: 0.2}
    heavy_ballast.P1: {1: 2.2, 2: 0.55, 3: 0.8, 4: 0.4}
    heavy_ballast.P2: {1: 1.4, 2: 1.25, 4: 0.2}
cases: hot-spots.csv
