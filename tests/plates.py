"""Synthetic models whose stresses are known functions of the place."""

from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np
import polars as pl
from scipy.spatial.transform import Rotation

import ruleengine
from benchmarks.large_model import LABELS
from benchmarks.nastran_files import op2_blocks

CSR = """rules: csr-bc
length: 281.5 m
ship_type: BC-A
member: primary
joint: fillet
space: ballast_tank
yield_stress: 355 MPa
"""
ABS = """rules: abs-fatigue
length: 350 m
ship_type: container_carrier
zone: deck
detail: hot_spot
hot_spot_level: final
sn_class: E
welded: yes
edge: butt_as_built
"""
ABS_LABELS = [f"LC{n}" for n in range(1, 9)]
FACTORS = np.random.default_rng(3).uniform(-1, 1, (32, 2)).round(2)


def sloping(point, subcase, side):
    """xx, yy and xy in the plate's own axes, on its upper (1) or lower (-1) side."""
    (x, y, _), (membrane, bending) = point, FACTORS[subcase - 1]
    return membrane * np.array([100 - 0.5 * x + 0.2 * y, 20, 15]) + side * bending * np.array(
        [40 - 0.3 * x, 5, 0]
    )


def principal_across(xx, yy, xy):
    values, vectors = np.linalg.eigh([[xx, xy], [xy, yy]])
    return values[np.abs(vectors[0]).argmax()]


@dataclass
class Plates:
    """Each shell is its corners' points and its thickness. Those in z = 0 have the `stress`."""

    shells: list = field(default_factory=list)
    rods: list = field(default_factory=list)
    stress: object = sloping
    labels: tuple = tuple(LABELS)
    more: str = ""

    def grid(self, xs, ys, thickness=20.0, place=lambda a, b: (a, b, 0), triangles=False):
        for (a, b), (c, d) in product(pairwise(xs), pairwise(ys)):
            points = [place(a, c), place(b, c), place(b, d), place(a, d)]
            parts = [points[:3], [points[0], *points[2:]]] if triangles else [points]
            self.shells += [(part, thickness) for part in parts]
        return self

    def write(self, folder, spots, ship=CSR, seed=None, scale=1.0, units=("mm", "MPa", 1.0), **op2):
        """With a seed, all is renumbered, reordered, flipped and moved. Gives the case file.

        A hot spot is a mapping of its columns, in which a point stands for its node.
        """
        random = np.random.default_rng(seed)
        turn = np.eye(3) if seed is None else Rotation.random(random_state=seed).as_matrix()
        shift = 0 if seed is None else random.uniform(-5e4, 5e4, 3)
        every = [*(points for points, _ in self.shells), *self.rods]
        points = list(dict.fromkeys(tuple(point) for own in every for point in own))

        def numbers(count):
            return np.arange(1, count + 1) if seed is None else 1 + random.permutation(9 * count)

        def moved(point):
            return (turn @ point + shift) * scale

        node, elements = dict(zip(points, numbers(len(points)), strict=False)), numbers(len(every))
        deck = ["CEND", "BEGIN BULK"]
        for point, number in node.items():
            deck.append(f"GRID,{number},," + ",".join(f"{x:.17E}" for x in moved(point)))
        rows = {"CQUAD4": [], "CTRIA3": [], "CROD": []}
        for number, (own, thickness) in zip(elements, self.shells, strict=False):
            if seed is not None:
                own = np.roll(own, random.integers(4), 0)[:: random.choice([1, -1])]
            kind = "CQUAD4" if len(own) == 4 else "CTRIA3"
            deck.append(f"PSHELL,{number},1,{thickness * scale:.17E}")
            deck.append(f"{kind},{number},{number}," + ",".join(str(node[tuple(p)]) for p in own))
            rows[kind].append((number, thickness * scale, np.array(own, float)))
        for number, own in zip(elements[len(self.shells) :], self.rods, strict=False):
            deck.append(f"CROD,{number},1,{node[own[0]]},{node[own[1]]}")
            rows["CROD"].append((number, 0, np.array(own, float)))
        (folder / "m.bdf").write_text("\n".join([*deck, self.more, "ENDDATA\n"]))
        batches = [
            (
                subcase,
                label,
                kind,
                *(np.array([row[at] for row in own]) for at in (0, 1)),
                units[2] * np.array([self._stresses(row[2], subcase) for row in own]),
            )
            for subcase, label in enumerate(self.labels, 1)
            for kind, own in rows.items()
            if own
        ]
        (folder / "m.op2").write_bytes(b"".join(op2_blocks(batches, **{"word": 8, **op2})))

        def columns(spot):
            for name, value in spot.items():
                if not isinstance(value, tuple):
                    yield name, value
                elif name.endswith("_node"):
                    yield name, int(node[value])
                else:
                    yield from zip((f"{name}_{a}" for a in "xyz"), moved(value), strict=True)

        table = [{"id": f"S{n}", **dict(columns(spot))} for n, spot in enumerate(spots, 1)]
        pl.DataFrame(table, infer_schema_length=None).write_csv(folder / "spots.csv")
        model = f"{{files: [m.bdf, m.op2], length_unit: {units[0]}, stress_unit: {units[1]}}}"
        (folder / "ship.yaml").write_text(f"{ship}model: {model}\ncases: spots.csv\n")
        return folder / "ship.yaml"

    def _stresses(self, points, subcase):
        if len(points) == 2:
            return self.stress(points.mean(0), subcase, 0)[0]
        a, b = points[2] - points[0], points[1] - points[-1]
        x = a / np.linalg.norm(a) + b / np.linalg.norm(b) if len(points) == 4 else a + b
        z = np.cross(points[1] - points[0], a)
        x, z = x / np.linalg.norm(x), z / np.linalg.norm(z)
        axes, found = np.array([x, np.cross(z, x)])[:, :2], []
        for fibre in (-1, 1):
            xx, yy, xy = self.stress(points.mean(0), subcase, fibre * np.sign(z[2]))
            own = axes @ np.array([[xx, xy], [xy, yy]]) @ axes.T
            found.append([own[0, 0], own[1, 1], own[0, 1]])
        return found


def square(size=20, count=6, **options):
    """A plate from x = 0, with the x axis along its middle."""
    steps = [size * n for n in range(count + 1)]
    return Plates().grid(steps, [step - size * (count // 2) for step in steps], **options)


def run(case_file, **options):
    return ruleengine.load(case_file).evaluate(**options)


ROOT_TOE = {"toe_node": (0, 0, 0), "toward_node": (60, 0, 0)}
