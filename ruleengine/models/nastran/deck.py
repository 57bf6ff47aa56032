"""The mesh that a deck describes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...language.arrays import Array
from ...language.diagnostics import refusal
from ..mesh import KINDS, NONE, OF_ELEMENTS, SHELLS, Flaw, Mesh, dot, positions, unit
from .cards import Cards, Include, lines_of, sections, subcase_labels
from .coordinates import CoordinateSystem, first_of_each, read_nodes

_SOLID_CORNERS = {"CHEXA": 8, "CPENTA": 6, "CPYRAM": 5, "CPYRA": 5, "CTETRA": 4}
_COMPOSITES = ("PCOMP", "PCOMPG", "PCOMPP", "PCOMP1")
_SKEW = np.radians(2)
"""By how much the definitions of a CQUAD8's axes may differ."""


@dataclass(frozen=True)
class _Layout:
    """How many corners and nodes a shell's card names, and the fields of its material's angle,
    of the thickness at its first corner, and of the flag that makes that relative."""

    corners: int
    nodes: int
    angle: int
    thickness: int
    relative: int


_QUAD, _TRIANGLE = _Layout(4, 4, 6, 10, 9), _Layout(3, 3, 5, 10, 9)
_LAYOUTS = dict(
    zip(
        SHELLS,
        (_QUAD, _Layout(4, 8, 14, 10, 16), _QUAD, _TRIANGLE, _Layout(3, 6, 8, 10, 13), _TRIANGLE),
        strict=True,
    )
)


@dataclass(frozen=True)
class Deck:
    """`passed_over` counts the elements of other kinds. `modulus` is the greatest, or 0."""

    mesh: Mesh
    labels: Mapping[str, tuple[str, ...]]
    passed_over: Mapping[str, int]
    modulus: float
    systems: Mapping[int, CoordinateSystem]


def read_deck(name: str, content: bytes, include: Include) -> Deck:
    control, bulk = sections(name, lines_of(name, content, include))
    cards = Cards.of(bulk)
    if not cards.counts.keys() & set(KINDS):
        raise refusal(name, f"the deck has none of the elements that are read: {', '.join(KINDS)}")
    reader = _Reader(cards, *read_nodes(cards))
    with np.errstate(all="ignore"):
        parts = [reader.elements(kind) for kind in KINDS if kind in cards.counts]
    arrays = {key: np.concatenate([part[key] for part in parts]) for key in OF_ELEMENTS}
    order = np.argsort(arrays["elements"], kind="stable")
    arrays = {key: values[order] for key, values in arrays.items()}
    for number in arrays["elements"][1:][np.diff(arrays["elements"]) == 0]:
        raise refusal(name, f"two elements have the number {number}")
    others = {
        kind: count
        for kind, count in cards.counts.items()
        if kind.startswith("C") and not kind.startswith(("CORD", *KINDS))
    }
    mesh = Mesh(name, reader.nodes, reader.points, reader.solids(), **arrays)
    modulus = cards.only("MAT1").real(1).max(initial=0)
    return Deck(mesh, subcase_labels(control), others, modulus, reader.systems)


@dataclass(frozen=True)
class _Reader:
    cards: Cards
    nodes: Array
    points: Array
    systems: Mapping[int, CoordinateSystem]

    def _nodes_in(self, own: Cards, fields: range, optional: bool = False) -> Array:
        numbers = np.column_stack([own.whole(field, 0 if optional else None) for field in fields])
        found = positions(self.nodes, numbers)
        lacking = (found == NONE) & ((numbers != 0) | (not optional))
        own.refuse(
            lacking.any(1),
            lambda at: f"has the node {numbers[at][lacking[at]][0]}, which the deck lacks",
        )
        return found

    def solids(self) -> Array:
        at_nodes = np.zeros(len(self.nodes), np.int64)
        for kind in _SOLID_CORNERS.keys() & self.cards.counts.keys():
            own = self.cards.only(kind)
            corners = self._nodes_in(own, range(2, 2 + _SOLID_CORNERS[kind]))
            np.maximum.at(at_nodes, corners, own.whole(0)[:, None])
        return at_nodes

    def elements(self, kind: str) -> dict[str, Array]:
        own = self.cards.only(kind)
        numbers, count = own.whole(0), len(own)
        if kind in SHELLS:
            found = self._shells(own, numbers, _LAYOUTS[kind])
        else:
            start = 1 if kind == "CONROD" else 2
            found = {
                "corners": self._nodes_in(own, range(start, start + 2)),
                "flaws": np.zeros(count, np.int8),
                **dict.fromkeys(("thickness", "material_angles"), np.full(count, np.nan)),
                **dict.fromkeys(("x_axes", "normals"), np.full((count, 3), np.nan)),
            }
        lacking = 4 - found["corners"].shape[1]
        found["corners"] = np.pad(found["corners"], ((0, 0), (0, lacking)), constant_values=NONE)
        found |= {"elements": numbers, "kinds": np.full(count, KINDS.index(kind), np.int8)}
        firsts = first_of_each(own, numbers, found["corners"])
        return {key: values[firsts] for key, values in found.items()}

    def _shells(self, own: Cards, numbers: Array, layout: _Layout) -> dict[str, Array]:
        corners = self._nodes_in(own, range(2, 2 + layout.corners))
        points = self.points[corners]
        middles = points
        if layout.nodes > layout.corners:
            middles = (points + np.roll(points, -1, 1)) / 2
            between = self._nodes_in(own, range(2 + layout.corners, 2 + layout.nodes), True)
            middles = np.where(between[..., None] == NONE, middles, self.points[between])
        x_axes, normals, first_side = _axes(points, middles, layout)
        thickness, flaws = self._thickness(own, numbers, layout)
        angles = self._material_angles(own, layout, x_axes, normals, first_side)
        if layout.nodes == 8:
            flaws[(flaws == Flaw.NONE) & (dot(x_axes, first_side) < np.cos(_SKEW))] = Flaw.SKEWED
        flaws[~_is_convex(points, normals)] = Flaw.COLLAPSED
        return {
            "corners": corners,
            "thickness": thickness,
            "flaws": flaws,
            "x_axes": x_axes,
            "normals": normals,
            "material_angles": angles,
        }

    def _thickness(self, own: Cards, numbers: Array, layout: _Layout) -> tuple[Array, Array]:
        plates = self.cards.only("PSHELL")
        known = plates.whole(0)
        values = np.column_stack([plates.real(field, np.nan) for field in (2, 8, 9)])
        order = first_of_each(plates, known, values)
        wanted = own.whole(1, 0)
        wanted = np.where(wanted == 0, numbers, wanted)
        values = np.vstack([values[order], np.full(3, np.nan)])
        thickness, lower, upper = values[positions(known[order], wanted)].T
        flaws = np.zeros(len(own), np.int8)
        if len(own.lines) > len(own):
            fields = range(layout.thickness, layout.thickness + layout.corners)
            given = np.column_stack([own.real(field, np.nan) for field in fields])
            given *= np.where(own.whole(layout.relative, 0) == 1, thickness, 1)[:, None]
            given = np.where(np.isnan(given), thickness[:, None], given)
            thickness = given.mean(1)
            flaws[np.ptp(given, axis=1) > 1e-3 * thickness] = Flaw.TAPERED
        apart = np.fmax(np.abs(lower + thickness / 2), np.abs(upper - thickness / 2))
        flaws[apart > 1e-3 * thickness] = Flaw.OTHER_FIBRES
        flaws[~(thickness > 0)] = Flaw.NO_THICKNESS
        flaws[np.isin(wanted, self.cards.only(*_COMPOSITES).whole(0))] = Flaw.COMPOSITE
        return thickness, flaws

    def _material_angles(
        self, own: Cards, layout: _Layout, x_axes: Array, normals: Array, first_side: Array
    ) -> Array:
        """A real number is the angle from the first side. A whole one names a coordinate system,
        whose x axis is projected. If that is not rectangular, the angle is NaN."""
        given = own.real(layout.angle)
        names_a_system = own.texts(layout.angle).str.contains(r"^\+?\d+$").to_numpy()
        start = first_side.copy()
        for number in np.unique(given[names_a_system]).tolist():
            system = self.systems.get(int(number))
            is_plain = system and system.shape == "R"
            start[names_a_system & (given == number)] = (
                system.axes[0] if system and is_plain else np.nan
            )
        own_angles = np.arctan2(dot(start, np.cross(normals, x_axes)), dot(start, x_axes))
        return np.asarray(own_angles + np.where(names_a_system, 0, np.radians(given)))


def _is_convex(points: Array, normals: Array) -> Array:
    """Whether the outline turns about the normal at every corner."""
    sides = [points[:, at] - points[:, at - 1] for at in range(points.shape[1])]
    least = 1e-9 * np.max([dot(side, side) for side in sides], 0)
    turns = (dot(np.cross(sides[at - 1], side), normals) for at, side in enumerate(sides))
    return np.asarray(np.all([turn > least for turn in turns], 0))


def _axes(points: Array, middles: Array, layout: _Layout) -> tuple[Array, Array, Array]:
    """The x axis and the normal at the centre, and the line that a material's angle starts from."""
    first_side = unit(points[:, 1] - points[:, 0])
    if layout.nodes == 4:
        rising, falling = unit(points[:, 2] - points[:, 0]), unit(points[:, 1] - points[:, 3])
        return unit(rising + falling), unit(np.cross(falling, rising)), first_side
    if layout.nodes == 8:
        along, across = unit(middles[:, 1] - middles[:, 3]), unit(middles[:, 2] - middles[:, 0])
        normals, between = unit(np.cross(along, across)), unit(along + across)
        return unit(between + np.cross(between, normals)), normals, along
    along, across = first_side, points[:, 2] - points[:, 0]
    if layout.nodes == 6:
        along = unit(points[:, 1] - points[:, 0] + 4 * (middles[:, 1] - middles[:, 2]))
        across = across + 4 * (middles[:, 1] - middles[:, 0])
    return along, unit(np.cross(along, across)), along
