"""From where a hot spot is said to be, to the elements that are read for it."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..language.arrays import Array
from .mesh import KINDS, NONE, Mesh, dot, positions, unit
from .paths import Extent, Route, distance_of, routes
from .plating import Plating, Unreadable

FACES = tuple(f"{sign}_{axis}" for axis in "xyz" for sign in ("plus", "minus"))
SURFACE_NAMES = ("top", "bottom", *FACES)
_NEAR = 0.05
"""A point within this share of an element's size is at its node."""
Location = int | Array | None
"""The number of a node or of a rod, or a point."""


class Sample(NamedTuple):
    """An element that is read: on its bottom (0) or top (1), in axes turned by `angle` from its
    own. y runs to the left for one who looks at that surface, so on the bottom xy changes sign."""

    element: int
    fibre: int
    angle: float = 0.0


@dataclass(frozen=True)
class ReadOut:
    """One way to read a hot spot. For each of the `distances`, the mean of its `samples` counts.

    A rod has one sample and no distance. In a mesh, `nodes` holds the position of the toe or of
    the rod's ends, and `axes` the directions of x and y there.
    """

    surface: str
    samples: Sequence[Sequence[Sample]]
    distances: Sequence[float] = ()
    thickness: float = math.nan
    sides: tuple[float, float] = (math.nan, math.nan)
    notices: tuple[str, ...] = ()
    nodes: tuple[int, ...] = ()
    axes: Array | None = field(default=None, compare=False)


def listed(
    elements: Sequence[int], distances: Sequence[float], weld_angles: Sequence[float], surface: str
) -> list[ReadOut]:
    """Without a mesh. An angle is that from an element's x axis to the weld, towards its y axis."""
    if surface in FACES:
        raise Unreadable("without a deck, the surface must be top or bottom")
    pairs = list(zip(elements, weld_angles, strict=True))
    return [
        ReadOut(name, [[Sample(e, fibre, angle - math.pi / 2)] for e, angle in pairs], distances)
        for name, fibre in (("top", 1), ("bottom", 0))
        if surface in ("", name)
    ]


class Finder:
    """`nodes` and `elements` collect the positions of those that it has looked at."""

    def __init__(self, mesh: Mesh, nodes: set[int], elements: set[int], length_unit: str) -> None:
        self.mesh, self.plating, self.length_unit = mesh, Plating(mesh, nodes), length_unit
        self.nodes, self.elements = nodes, elements

    def weld(
        self, toe: Location, toward: Location, side: Location, surface: str, extent: Extent
    ) -> list[ReadOut]:
        origin, notices = self.point(toe), list[str]()
        node = self._node(toe) if isinstance(toe, int) else self._nearest_node(origin, notices)
        if not np.isfinite(direction := unit(self.point(toward) - origin)).all():
            raise Unreadable("`toward` is the toe itself, and so gives no direction")
        beside = None if side is None else self.point(side) - origin
        found = routes(self.plating, node, direction, extent, beside)
        if len(found) > 1:
            notices.append(
                "the path runs along a junction or a change of thickness, so each side is read "
                "by itself and the worst governs"
            )
        first = min((stop for route in found for stop in route[0]), key=lambda s: s.shell.number)
        opposed = [stop.shell.number for route in found for stop in route[0] if stop.sense != 1]
        if surface in ("top", "bottom") and opposed:
            both = f"elements {first.shell.number} and {opposed[0]} have opposed normals"
            notices.append(f"{both}, and `{surface}` is taken as that of the first")
        picks = [pick for route in found for pick in _on_surfaces(route, surface)]
        if not picks:
            raise Unreadable(f"neither surface of element {first.shell.number} faces {surface}")
        return [replace(pick, notices=tuple(notices), nodes=(node,)) for pick in picks]

    def rod(self, rod: Location) -> list[ReadOut]:
        mesh = self.mesh
        at = self._element(rod) if isinstance(rod, int) else self._nearest_rod(self.point(rod))
        number, ends = int(mesh.elements[at]), mesh.nodes_of(at)
        if mesh.is_shell[at]:
            raise Unreadable(f"element {number} is a {KINDS[mesh.kinds[at]]}, and no rod")
        self.nodes.update(ends)
        pick, shells = (
            ReadOut("", [[Sample(number, 1)]], nodes=tuple(ends)),
            self.plating.on_side(*ends),
        )
        for shell in (shell for shell in shells if shell.flaw.is_grave):
            raise Unreadable(f"element {shell.number} at the rod {shell.flaw.words}")
        if len(shells) != 1:
            return [
                replace(pick, notices=(f"rod {number} does not lie on a free edge of a shell",))
            ]
        along = shells[0].side(*ends)
        axes = unit(np.array([shells[0].in_space(along), shells[0].in_space(1j * along)]))
        return [replace(pick, thickness=shells[0].thickness, axes=axes)]

    def point(self, where: Location) -> Array:
        assert where is not None
        return self.mesh.points[self._node(where)] if isinstance(where, int) else where

    def _node(self, number: int) -> int:
        if (at := int(positions(self.mesh.nodes, np.array(number)))) == NONE:
            raise Unreadable(f"{self.mesh.name} has no node {number}")
        self.nodes.add(at)
        return at

    def _element(self, number: int) -> int:
        if (at := int(positions(self.mesh.elements, np.array(number)))) == NONE:
            raise Unreadable(f"{self.mesh.name} has no rod {number}")
        self.elements.add(at)
        return at

    @cached_property
    def _corners(self) -> tuple[Array, Any]:
        from scipy.spatial import KDTree

        mesh = self.mesh
        is_corner = np.append(mesh.solids > 0, False)
        is_corner[mesh.corners[mesh.is_shell]] = True
        nodes = np.flatnonzero(is_corner[:-1])
        return nodes, KDTree(mesh.points[nodes], balanced_tree=False)

    def _nearest_node(self, point: Array, notices: list[str]) -> int:
        nodes, tree = self._corners
        if not len(nodes):
            raise Unreadable(f"{self.mesh.name} has no shell near the toe")
        gap = tree.query(point)[0]
        node = int(nodes[min(tree.query_ball_point(point, gap * (1 + 1e-9) + 1e-12))])
        sizes = [min(shell.side_lengths) for shell in self.plating.at_node(node)]
        said = f"the nearest node, {self.mesh.nodes[node]}, is {gap:,.5g} {self.length_unit} away"
        if sizes and gap > min(sizes):
            raise Unreadable(f"the toe is not on the mesh: {said}")
        notices += (
            [f"the toe is not at a node: {said}"] if sizes and gap > _NEAR * min(sizes) else []
        )
        return node

    def _nearest_rod(self, point: Array) -> int:
        mesh = self.mesh
        if not len(rods := np.flatnonzero(~mesh.is_shell)):
            raise Unreadable(f"{mesh.name} has no rods")
        starts, ends = (mesh.points[mesh.corners[rods, end]] for end in (0, 1))
        gaps = np.linalg.norm((starts + ends) / 2 - point, axis=1)
        self.elements.add(at := int(rods[nearest := gaps.argmin()]))
        if gaps[nearest] > np.sqrt(dot(ends - starts, ends - starts)[nearest]):
            said = (
                f"the nearest, {mesh.elements[at]}, is {gaps[nearest]:,.5g} {self.length_unit} away"
            )
            raise Unreadable(f"no rod is at that point: {said}")
        return at


def _on_surfaces(route: Route, surface: str) -> list[ReadOut]:
    first = route[0][0]
    top = first.sense * first.shell.axes[2]
    if surface in FACES:
        facing = top["xyz".index(surface[-1])] * (1 if surface.startswith("plus") else -1)
        surface = "top" if facing > 0.1 else "bottom" if facing < -0.1 else "neither"
    distances = list(map(distance_of, route))
    lengths = [length for stops in route for stop in stops for length in stop.shell.side_lengths]
    picks = []
    for name, up in (("top", 1), ("bottom", -1)):
        samples = [
            sorted(
                Sample(s.shell.number, int(s.sense == up), cmath.phase(s.heading)) for s in stops
            )
            for stops in route
        ]
        left = 1j * first.heading * first.sense * up
        axes = np.array([first.shell.in_space(first.heading), first.shell.in_space(left)])
        sides = min(lengths), max(lengths)
        if surface in ("", name):
            picks.append(ReadOut(name, samples, distances, first.shell.thickness, sides, axes=axes))
    return picks
