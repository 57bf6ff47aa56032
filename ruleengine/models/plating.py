"""Shells as flat figures, and how they join. A point or a direction in one is a complex number."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..language.arrays import Array
from .mesh import Flaw, Mesh

GREATEST_FOLD = math.radians(20)
"""Shells that meet at more than this are two plates."""
_SAME_THICKNESS = 1e-3


class Unreadable(Exception):
    """Why one hot spot cannot be read."""


@dataclass(frozen=True, eq=False)
class Shell:
    """`corners` are measured from its centre, in the `axes` of its stresses: x, y and the normal.
    So they run anticlockwise."""

    number: int
    nodes: list[int]
    corners: list[complex]
    axes: Array
    thickness: float
    flaw: Flaw

    def flat(self, vector: Array) -> complex:
        x, y, _ = (self.axes @ vector).tolist()
        return complex(x, y)

    def in_space(self, vector: complex) -> Array:
        return np.asarray(vector.real * self.axes[0] + vector.imag * self.axes[1])

    def corner(self, node: int) -> complex:
        return self.corners[self.nodes.index(node)]

    def next_to(self, node: int, step: int) -> int:
        """The corner after this one, or with -1 that before it."""
        return self.nodes[(self.nodes.index(node) + step) % len(self.nodes)]

    def side(self, start: int, end: int) -> complex:
        return self.corner(end) - self.corner(start)

    @property
    def side_lengths(self) -> list[float]:
        return [abs(self.corners[at] - self.corners[at - 1]) for at in range(len(self.corners))]


class Joint(NamedTuple):
    """The `shell` in which a plate goes on, and 1 if its normal is on the same side, or else -1.
    Where the plate ends there is none, and a `cause`."""

    shell: Shell | None
    sense: int = 1
    cause: str = ""


class Plating:
    """`visited` collects the nodes whose shells were looked at."""

    def __init__(self, mesh: Mesh, visited: set[int]) -> None:
        self.mesh, self.visited = mesh, visited
        self._shells: dict[int, Shell] = {}
        self._at_nodes: dict[int, list[Shell]] = {}

    def _shell(self, at: int) -> Shell:
        if at not in self._shells:
            mesh, nodes = self.mesh, self.mesh.nodes_of(at)
            (a, b, c), (d, e, f) = mesh.normals[at].tolist(), mesh.x_axes[at].tolist()
            axes = np.array([[d, e, f], [b * f - c * e, c * d - a * f, a * e - b * d], [a, b, c]])
            flat = [complex(x, y) for x, y, _ in (mesh.points[nodes] @ axes.T).tolist()]
            centre = sum(flat) / len(flat)
            self._shells[at] = Shell(
                int(mesh.elements[at]),
                nodes,
                [corner - centre for corner in flat],
                axes,
                float(mesh.thickness[at]),
                Flaw(int(mesh.flaws[at])),
            )
        return self._shells[at]

    def at_node(self, node: int) -> list[Shell]:
        """In the order of their numbers."""
        if node not in self._at_nodes:
            self.visited.add(node)
            own = dict.fromkeys(at for at in self.mesh.at_node(node) if self.mesh.is_shell[at])
            self._at_nodes[node] = list(map(self._shell, own))
        return self._at_nodes[node]

    def on_side(self, start: int, end: int) -> list[Shell]:
        shells = self.at_node(start)
        return [one for one in shells if end in (one.next_to(start, 1), one.next_to(start, -1))]

    def beyond(self, shell: Shell, start: int, end: int) -> Joint:
        """What lies on the other side of this side of a shell."""
        others = [other for other in self.on_side(start, end) if other is not shell]
        if not others:
            return Joint(None, cause="leaves the plate")
        if len(others) > 1:
            return Joint(None, cause="meets the junction with another plate")
        [other] = others
        if other.flaw:
            return Joint(None, cause=f"meets element {other.number}, which {other.flaw.words},")
        if not (sense := sense_between(shell, other, start, end)):
            return Joint(None, cause="meets a knuckle")
        if not math.isclose(other.thickness, shell.thickness, rel_tol=_SAME_THICKNESS):
            both = f"from {shell.thickness:g} to {other.thickness:g}"
            return Joint(None, cause=f"meets a change of thickness, {both},")
        return Joint(other, sense)


def sense_between(shell: Shell, other: Shell, start: int, end: int) -> int:
    """As in a `Joint`, of two shells with this side in common. 0 if they are not in line."""
    # Shells whose normals agree run along their common side in opposite directions.
    sense = -1 if (shell.next_to(start, 1) == end) == (other.next_to(start, 1) == end) else 1
    return sense if sense * (shell.axes[2] @ other.axes[2]) >= math.cos(GREATEST_FOLD) else 0
