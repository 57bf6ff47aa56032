"""Write and solve a synthetic quarter of a wide plate with a round hole, in tension along x.

Needs numpy, and MYSTRAN on the PATH. Units are mm, N and MPa. The hole's centre is the origin.
Theory gives three times the remote stress at (0, RADIUS), which is the end of the last rod.
"""

import shutil
import subprocess
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
RADIUS, HALF_WIDTH, THICKNESS, STRESS = 50, 1000, 10, 100
AROUND, OUTWARD = 24, 30  # Numbers of elements


def node(ray, ring):
    return 100 * ring + ray + 1


def point(ray, ring):
    """Rays run from the hole to the plate's edges, with elements that grow along them."""
    angle = np.pi / 2 * ray / AROUND
    direction = np.array([np.cos(angle), np.sin(angle)])
    reach = HALF_WIDTH / direction.max()
    return direction * RADIUS * (reach / RADIUS) ** ((ring / OUTWARD) ** 1.2)


def deck():
    yield "$ A synthetic plate with a hole, written by make_model.py. Units: mm, N, MPa"
    yield from ["SOL 101", "CEND", "TITLE = Synthetic plate with a hole", "ECHO = NONE"]
    yield from ["SPC = 1", "STRESS(PLOT,CENTER) = ALL"]
    yield from ["SUBCASE 1", f"  LABEL = Tension {STRESS} MPa", "  LOAD = 1"]
    yield from ["BEGIN BULK", "PARAM,POST,-1", "MAT1,1,206000.,,0.3"]
    yield from ["$ Plate", f"PSHELL,1,1,{THICKNESS:.1f},1,,1"]
    yield from ["$ Edge of the hole", "PROD,2,1,0.01"]
    for ring, ray in product(range(OUTWARD + 1), range(AROUND + 1)):
        x, y = point(ray, ring)
        yield f"GRID,{node(ray, ring)},,{x:.3f},{y:.3f},0."
    for ring, ray in product(range(OUTWARD), range(AROUND)):
        corners = node(ray, ring), node(ray, ring + 1), node(ray + 1, ring + 1), node(ray + 1, ring)
        yield f"CQUAD4,{node(ray, ring)},1," + ",".join(map(str, corners))
    for ray in range(AROUND):
        yield f"CROD,{9001 + ray},2,{node(ray, 0)},{node(ray + 1, 0)}"
    yield "$ The plate stays flat, and is symmetric about both axes"
    for ring in range(OUTWARD + 1):
        yield f"SPC1,1,3456,{node(0, ring)},THRU,{node(AROUND, ring)}"
        yield f"SPC1,1,2,{node(0, ring)}"
        yield f"SPC1,1,1,{node(AROUND, ring)}"
    yield "$ Each element on the loaded edge gives half of its force to each of its two nodes"
    for ray in range(AROUND // 2):
        width = point(ray + 1, OUTWARD)[1] - point(ray, OUTWARD)[1]
        for end in (ray, ray + 1):
            yield f"FORCE,1,{node(end, OUTWARD)},0,{STRESS * THICKNESS * width / 2:.1f},1.,0.,0."
    yield "ENDDATA"


if __name__ == "__main__":
    (HERE / "hole.bdf").write_text("\n".join(deck()) + "\n")
    with tempfile.TemporaryDirectory() as folder:  # MYSTRAN leaves scratch files
        shutil.copy(HERE / "hole.bdf", folder)
        subprocess.run(["mystran", "hole.bdf"], cwd=folder, check=True)
        shutil.copy(Path(folder) / "hole.OP2", HERE / "hole.op2")
