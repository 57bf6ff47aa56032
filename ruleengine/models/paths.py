"""Walks from a weld toe across the plate, and finds the elements that lie on the way."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, permutations
from typing import NamedTuple

from ..language.arrays import Array
from .mesh import unit
from .plating import GREATEST_FOLD, Plating, Shell, Unreadable, sense_between

ALONG = math.radians(10)
"""A path follows a line of the mesh that is within this of its direction."""
_AT_A_CORNER = 0.1
"""A path passes through a corner if it comes within this share of a side."""
_LEAST_STEP = 0.25
"""An element is not read if its centre adds less than this share of its size to the distance."""
MOST_ELEMENTS = 40
LEFT, RIGHT = 1, -1


class Extent(NamedTuple):
    """How far to walk: this many `elements`, or else to a centre `reach` thicknesses away."""

    elements: int = 0
    reach: float = 0.0


@dataclass(frozen=True)
class Stop:
    """A shell on the path. `heading` is the path's direction in it, and `sense` is 1 if its
    normal is on the path's top, or else -1. `distance` is that of its centre from the toe, and
    `end` that of the point at which the path leaves it."""

    shell: Shell
    heading: complex
    sense: int
    distance: float = 0.0
    end: float = 0.0


Route = list[tuple[Stop, ...]]
"""For each distance from the toe, one shell, or the two beside the path."""


def routes(
    plating: Plating, toe: int, direction: Array, extent: Extent, side: Array | None = None
) -> list[Route]:
    """One, unless the path runs along a junction or a change of thickness. `side` then points to
    the plate that is meant. The top is that of the lowest-numbered shell read at the toe."""
    firsts, far = _first_shells(plating, toe, direction)
    if far is not None and side is not None:
        firsts = _on_the_side(plating, firsts, toe, far, side)
    elif far is not None:
        # At a T, the plate is the one that goes on across the junction.
        pairs = ((a, b) for a, b in permutations(firsts, 2) if sense_between(a, b, toe, far))
        firsts = list(dict.fromkeys(a for a, _ in pairs)) or firsts
    starts = []
    for shell in firsts:
        if shell.flaw:
            raise Unreadable(f"element {shell.number} at the toe {shell.flaw.words}")
        sense = -1 if shell.axes[2] @ firsts[0].axes[2] < -0.5 else 1
        stop = Stop(shell, _of_length_1(shell.flat(direction)), sense)
        hand = sense if shell.next_to(toe, 1) == far else -sense
        starts += [(stop, LEFT), (stop, RIGHT)] if far is None else [(stop, hand)]
    if len(starts) == 2:
        with suppress(_Parted):
            lanes = (_Lane(plating, *start).stops(toe) for start in starts)
            return [_far_enough(_side_by_side(plating, *lanes), extent)]
    return [_far_enough(zip(_Lane(plating, *start).stops(toe)), extent) for start in starts]


def _first_shells(plating: Plating, toe: int, direction: Array) -> tuple[list[Shell], int | None]:
    """With the node that the path follows a line of the mesh to, if it does."""
    mesh, shells = plating.mesh, plating.at_node(toe)
    if solid := mesh.solids[toe]:
        raise Unreadable(f"the solid element {solid} is at the toe, and only shells are read")
    if not shells:
        raise Unreadable(f"node {mesh.nodes[toe]} is no corner of a shell")
    for shell in (shell for shell in shells if shell.flaw.is_grave):
        raise Unreadable(f"element {shell.number} at the toe {shell.flaw.words}")
    ends = list(dict.fromkeys(shell.next_to(toe, step) for shell in shells for step in (1, -1)))
    cosines = unit(mesh.points[ends] - mesh.points[toe]) @ direction
    if cosines.max() >= math.cos(ALONG):
        return plating.on_side(toe, far := ends[cosines.argmax()]), far
    entered = [shell for shell in shells if _lies_in(shell, toe, shell.flat(direction))]
    first = max(entered, key=lambda shell: abs(shell.flat(direction)), default=None)
    if not first or abs(first.flat(direction)) < math.cos(GREATEST_FOLD):
        raise Unreadable(f"the path leaves the plate at once, at node {mesh.nodes[toe]}")
    return [first], None


def _on_the_side(
    plating: Plating, shells: list[Shell], toe: int, far: int, side: Array
) -> list[Shell]:
    """The one that lies towards the side, and the next too if no junction is between them."""
    line = unit(plating.mesh.points[far] - plating.mesh.points[toe])

    def across(vector: Array) -> Array:
        return unit(vector - (vector @ line) * line)

    cosines = [across(shell.in_space(-shell.corner(toe))) @ across(side) for shell in shells]
    if not max(cosines) > math.cos(math.pi / 4):
        raise Unreadable("the `side` lies on none of the plates along the path")
    chosen = shells[cosines.index(max(cosines))]
    return [shell for shell in shells if shell in (chosen, plating.beyond(chosen, toe, far).shell)]


def _of_length_1(vector: complex) -> complex:
    return vector / abs(vector)


def _lies_in(shell: Shell, node: int, heading: complex) -> bool:
    first, last = (shell.side(node, shell.next_to(node, step)) for step in (1, -1))
    return 0 <= cmath.phase(heading / first) <= cmath.phase(last / first)


def distance_of(stops: Sequence[Stop]) -> float:
    return sum(stop.distance for stop in stops) / len(stops)


def _far_enough(steps: Iterator[tuple[Stop, ...]], extent: Extent) -> Route:
    route, reach = Route(), 0.0
    try:
        for stops in islice(steps, MOST_ELEMENTS):
            reach = extent.reach * stops[0].shell.thickness * (1 - 1e-3)
            step = distance_of(stops) - (distance_of(route[-1]) if route else 0)
            if step >= _LEAST_STEP * min(min(stop.shell.side_lengths) for stop in stops):
                route.append(stops)
                if len(route) >= (extent.elements or 2) and distance_of(stops) >= reach:
                    return route
    except Unreadable:
        # The plate may end within the last element that is needed.
        if not extent.elements and len(route) > 1 and route[-1][0].end >= reach:
            return route
        raise
    raise Unreadable(f"the mesh is too fine: the path would cross over {MOST_ELEMENTS} elements")


class _Parted(Exception):
    """A junction or a change of thickness lies between two lanes."""


def _side_by_side(
    plating: Plating, left: Iterator[Stop], right: Iterator[Stop]
) -> Iterator[tuple[Stop, ...]]:
    for a, b in zip(left, right, strict=True):
        common = [node for node in a.shell.nodes if node in b.shell.nodes]
        if a.shell is b.shell:
            yield (a,)
        elif len(common) == 2 and plating.beyond(a.shell, *common).shell is b.shell:
            yield a, b
        else:
            raise _Parted


class _Lane:
    """Goes from shell to shell. Along a line of the mesh, it keeps to one `hand` of that line."""

    def __init__(self, plating: Plating, first: Stop, hand: int) -> None:
        self.plating, self.stop, self.hand = plating, first, hand

    def stops(self, toe: int) -> Iterator[Stop]:
        node: int | None = toe
        point, gone = self.stop.shell.corner(toe), 0.0
        while True:
            shell, heading = self.stop.shell, self.stop.heading
            start, end, share = self._exit(node, point)
            leaves_at = shell.corner(start) + share * shell.side(start, end)
            centre, gone = (gone + ((to - point) / heading).real for to in (0, leaves_at))
            yield replace(self.stop, distance=centre, end=gone)
            node = start if start == end else None
            if node is None:
                self._cross(start, end, shell)
            else:
                self._turn(node)
            point = self.stop.shell.corner(start) + share * self.stop.shell.side(start, end)

    def _followed(self, node: int) -> int | None:
        """The corner that the path follows a side to, from this one."""
        shell, heading = self.stop.shell, self.stop.heading
        ends = (shell.next_to(node, step) for step in (1, -1))
        angle, end = min((abs(cmath.phase(shell.side(node, end) / heading)), end) for end in ends)
        return end if angle <= ALONG * (1 + 1e-9) else None

    def _exit(self, node: int | None, point: complex) -> tuple[int, int, float]:
        """The side on which the path leaves the shell, and how far along; or a corner twice."""
        if node is not None and (end := self._followed(node)) is not None:
            return end, end, 0.0
        shell = self.stop.shell
        # Seen along the path, it leaves on the side that runs from its right to its left.
        left = {n: ((shell.corner(n) - point) / self.stop.heading).imag for n in shell.nodes}
        for start in shell.nodes:
            if left[start] <= 0 < left[end := shell.next_to(start, 1)] and node not in (start, end):
                share = left[start] / (left[start] - left[end])
                if min(share, 1 - share) > _AT_A_CORNER:
                    return start, end, share
                return (start, start, 0.0) if share < 0.5 else (end, end, 0.0)
        raise Unreadable(f"the path is lost in element {shell.number}")

    def _cross(self, start: int, end: int, after: Shell) -> None:
        shell, heading = self.stop.shell, self.stop.heading
        other, sense, cause = self.plating.beyond(shell, start, end)
        if not other:
            raise Unreadable(f"the path {cause} after element {after.number}")
        # The path keeps its angle to the common side, as if the plate were unfolded.
        angle = heading / shell.side(start, end)
        heading = (angle if sense == 1 else angle.conjugate()) * other.side(start, end)
        self.stop = Stop(other, _of_length_1(heading), sense * self.stop.sense)

    def _turn(self, node: int) -> None:
        """Goes round a node, on its own hand of the path, to the shell that lies ahead."""
        last = self.stop.shell
        for _ in self.plating.at_node(node):
            self._cross(node, self.stop.shell.next_to(node, self.hand * self.stop.sense), last)
            shell, heading = self.stop.shell, self.stop.heading
            if self._followed(node) is not None or _lies_in(shell, node, heading):
                return
        raise Unreadable(f"the path is lost after element {last.number}")
