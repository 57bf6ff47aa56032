"""Write and solve a synthetic model of a bulk carrier's lower hopper knuckle.

Needs numpy, and MYSTRAN on the PATH. Units are mm, N and MPa. x points forward from the floor,
y outboard from the centre line, and z up from the bottom shell.

Each plate starts as a grid of cells of about 200 mm. Cells are halved three times where the
knuckle crosses the floor, and once around the manhole.
"""

import shutil
import subprocess
import tempfile
from collections import Counter
from itertools import pairwise, product
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
CELL = 200
END = 1200  # Half the spacing of the floors
INBOARD, KNUCKLE, HEIGHT = 12800, 16000, 2400
RUN = CELL / np.sqrt(2)  # How far one cell of the hopper plate goes outboard, and up
OUTBOARD = KNUCKLE + 16 * RUN
MANHOLE_Y, MANHOLE_Z, MANHOLE_RADIUS = 14800, 1200, 300
THICKNESS = {
    "Inner bottom": 25,
    "Hopper plate": 24,
    "Bottom shell": 20,
    "Side girder": 17,
    "Floor": 16,
    "Hopper web": 19,
    "Longitudinals": 18,
}


def strake(name, start, end, rows):
    """The cells of a plate that runs fore and aft between two points (y, z)."""

    def place(u, v):
        return np.array([CELL * u - END, *(start + np.subtract(end, start) * v / rows)])

    for i, j in product(range(2 * END // CELL), range(rows)):
        yield name, place, i, j


def floor(u, v):
    return np.array([0, INBOARD + CELL * u, CELL * v])


def hopper_web(u, v):
    """Lines of nodes rise from the bottom, then turn to follow the hopper's longitudinals."""
    y, top = KNUCKLE + RUN * u, HEIGHT + RUN * u
    turn = np.interp(u, [0, 4, 12, 16], [0, 1, 1, 0])
    tip_y, tip_z = y + turn * 2 * RUN, top - (1 - turn) * 2 * CELL - turn * 2 * RUN
    rows = [0, 2, 10, 12]
    heights = [0, 2 * CELL, tip_z, top]
    return np.array([0, np.interp(v, rows, [y, y, tip_y, y]), np.interp(v, rows, heights)])


def from_manhole(point):
    """The vector to a point from the manhole's axis, an upright line 200 mm long."""
    return point - [0, MANHOLE_Y, np.clip(point[2], MANHOLE_Z - 100, MANHOLE_Z + 100)]


def manhole_ring(u, v):
    """Three rings of cells between the manhole (v = 0) and a gap in the floor's grid."""
    corners = [0, 6, 14, 20, 28]
    outer = floor(
        np.interp(u, corners, [7, 13, 13, 7, 7]), np.interp(u, corners, [2, 2, 10, 10, 2])
    )
    ray = from_manhole(outer)
    edge = outer - ray + MANHOLE_RADIUS * ray / np.linalg.norm(ray)
    return edge + (outer - edge) * np.interp(v, [0, 1, 2, 3], [0, 0.2, 0.52, 1])


def coarse_cells():
    """Each cell as its plate's name, its function of (u, v), and its first u and v."""
    knuckle = (KNUCKLE, HEIGHT)
    yield from strake("Inner bottom", (INBOARD, HEIGHT), knuckle, 16)
    yield from strake("Hopper plate", knuckle, (OUTBOARD, HEIGHT + 16 * RUN), 16)
    yield from strake("Bottom shell", (KNUCKLE, 0), (INBOARD, 0), 16)
    yield from strake("Bottom shell", (OUTBOARD, 0), (KNUCKLE, 0), 16)
    yield from strake("Side girder", (KNUCKLE, 0), knuckle, 12)
    for i, j in product(range(16), range(12)):
        if not (7 <= i < 13 and 2 <= j < 10):
            yield "Floor", floor, i, j
    for i, j in product(range(28), range(3)):
        yield "Floor", manhole_ring, i, j
    for i, j in product(range(16), range(12)):
        yield "Hopper web", hopper_web, i, j
    for i in (0, 4, 8, 12):
        yield from strake("Longitudinals", floor(i, 0)[1:], floor(i, 2)[1:], 2)
        yield from strake("Longitudinals", floor(i, 10)[1:], floor(i, 12)[1:], 2)
    for i in (4, 8, 12):
        yield from strake("Longitudinals", hopper_web(i, 10)[1:], hopper_web(i, 12)[1:], 2)
    for i in (5, 11):
        yield from strake("Longitudinals", hopper_web(i, 0)[1:], hopper_web(i, 2)[1:], 2)


def rounded(point):
    """Plates share a node where its coordinates agree. The nudge settles halves alike."""
    return tuple(round(float(value) + 1e-6, 2) for value in point)


def refine(place, u, v, size=1):
    """Halve a cell until it is fine enough. Yield outlines: corners and mid-sides in turn."""
    x, y, z = place(u + size / 2, v + size / 2)
    distance = max(abs(x), np.hypot(y - KNUCKLE, z - HEIGHT))
    near_knuckle = distance < {1: 600, 0.5: 400, 0.25: 200}.get(size, 0)
    near_manhole = place is manhole_ring and size == 1 and v < 2
    if near_knuckle or near_manhole:
        for i, j in product((0, size / 2), repeat=2):
            yield from refine(place, u + i, v + j, size / 2)
    else:
        steps = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
        yield [rounded(place(u + i * size / 2, v + j * size / 2)) for i, j in steps]


def divide(outline, corners):
    """A cell's elements. Beside finer cells it has mid-side nodes, and fans out from its centre."""
    middles = [point for point in outline[1::2] if point in corners]
    if not middles:
        yield outline[::2]
        return
    centre = rounded(np.mean(outline, axis=0))
    start = outline.index(middles[0])
    rest = [point for point in outline[start:] + outline[: start + 1] if point in corners]
    while len(rest) > 1:
        quad = (
            len(rest) > 2 and rest[1] not in middles and (rest[0] in middles or rest[2] in middles)
        )
        count = 3 if quad else 2
        yield [centre, *rest[:count]]
        rest = rest[count - 1 :]


def mesh():
    """The number of the node at each point, and each shell as its plate's name and its points."""
    cells = [(name, outline) for name, *cell in coarse_cells() for outline in refine(*cell)]
    corners = {point for _, outline in cells for point in outline[::2]}
    shells = [(name, points) for name, outline in cells for points in divide(outline, corners)]
    used = sorted({point for _, points in shells for point in points})
    return {point: number for number, point in enumerate(used, 1)}, shells


def sides(points):
    return [tuple(sorted(pair)) for pair in pairwise([*points, points[0]])]


def edge_forces(subcase, nodes, shells, plate, axis, position, stress):
    """Nodal forces for a uniform stress vector on a plate's edge, where `axis` has `position`."""
    areas = Counter()
    for name, points in shells:
        for a, b in sides(points):
            if name == plate and a[axis] == b[axis] == position:
                area = THICKNESS[name] * np.linalg.norm(np.subtract(a, b))
                areas.update({nodes[a]: area / 2, nodes[b]: area / 2})
    vector = ",".join(f"{value:.1f}" for value in stress)
    return [f"FORCE,{subcase},{node},0,{area:.1f},{vector}" for node, area in areas.items()]


def loads(nodes, shells):
    def pressure(subcase, plates):
        # MYSTRAN 16 gives every PLOAD2 the pressure of the last one, so they must all be equal.
        numbers = [number for number, (name, _) in enumerate(shells, 1) if name in plates]
        return f"PLOAD2,{subcase},-0.1,{numbers[0]},THRU,{numbers[-1]}"

    yield "$ Pressures from outside the double bottom, against the plates' normals"
    yield pressure(1, ["Inner bottom", "Hopper plate"])
    yield pressure(2, ["Bottom shell"])
    yield "$ Shear and moment from the rest of the double bottom, as it is pressed down"
    yield from edge_forces(3, nodes, shells, "Floor", 1, INBOARD, (0, 0, -20))
    yield from edge_forces(3, nodes, shells, "Inner bottom", 1, INBOARD, (0, -12, 0))
    yield from edge_forces(3, nodes, shells, "Bottom shell", 1, INBOARD, (0, 15, 0))
    yield from edge_forces(3, nodes, shells, "Side girder", 0, END, (0, 0, -5))
    yield from edge_forces(3, nodes, shells, "Side girder", 0, -END, (0, 0, 5))
    yield "$ Hull girder stress"
    for plate in ("Inner bottom", "Hopper plate", "Bottom shell", "Side girder", "Longitudinals"):
        yield from edge_forces(4, nodes, shells, plate, 0, END, (100, 0, 0))


def supports(nodes):
    yield "$ The outboard cut is held. The other cuts cannot turn, and the aft one cannot move in x"
    for (x, y, _), node in nodes.items():
        held = ""
        held += "1" if x == -END else ""
        held += "23" if y == round(OUTBOARD, 2) else ""
        held += "4" if y in (INBOARD, round(OUTBOARD, 2)) else ""
        held += "56" if abs(x) == END else ""
        if held:
            yield f"SPC1,1,{held},{node}"
    yield "$ The forward cut stays plane"
    leader, *followers = (node for (x, _, _), node in nodes.items() if x == END)
    for node in followers:
        yield f"MPC,1,{node},1,1.,{leader},1,-1."


def deck():
    nodes, shells = mesh()
    yield "$ A synthetic hopper knuckle, written by make_model.py. Units: mm, N, MPa"
    yield from ["SOL 101", "CEND", "TITLE = Synthetic hopper knuckle", "ECHO = NONE"]
    yield from ["SPC = 1", "MPC = 1", "STRESS(PLOT,CENTER) = ALL"]
    labels = [
        "Cargo pressure 100 kPa",
        "Sea pressure 100 kPa",
        "Double bottom bending",
        "Hull girder tension 100 MPa",
    ]
    for number, label in enumerate(labels, 1):
        yield from [f"SUBCASE {number}", f"  LABEL = {label}", f"  LOAD = {number}"]
    yield from ["BEGIN BULK", "PARAM,POST,-1", "MAT1,1,206000.,,0.3"]
    properties = {name: number for number, name in enumerate(THICKNESS, 1)}
    for name, number in properties.items():
        yield from [f"$ {name}", f"PSHELL,{number},1,{THICKNESS[name]:.1f},1,,1"]
    yield from ["$ Edge of the manhole", "PROD,10,1,1."]
    for (x, y, z), node in nodes.items():
        yield f"GRID,{node},,{x},{y},{z}"
    for number, (name, points) in enumerate(shells, 1):
        card = "CQUAD4" if len(points) == 4 else "CTRIA3"
        yield f"{card},{number},{properties[name]}," + ",".join(str(nodes[p]) for p in points)
    edge = [rounded(manhole_ring(i / 2, 0)) for i in range(57)]
    for number, (a, b) in enumerate(pairwise(edge), 9001):
        yield f"CROD,{number},10,{nodes[a]},{nodes[b]}"
    yield from supports(nodes)
    yield from loads(nodes, shells)
    yield "ENDDATA"


if __name__ == "__main__":
    (HERE / "knuckle.bdf").write_text("\n".join(deck()) + "\n")
    with tempfile.TemporaryDirectory() as folder:  # MYSTRAN leaves scratch files
        shutil.copy(HERE / "knuckle.bdf", folder)
        subprocess.run(["mystran", "knuckle.bdf"], cwd=folder, check=True)
        shutil.copy(Path(folder) / "knuckle.OP2", HERE / "knuckle.op2")
