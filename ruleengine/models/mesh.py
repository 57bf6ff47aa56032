"""The nodes, shells and rods of a model."""

from dataclasses import dataclass, fields, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from ..language.arrays import Array

SHELLS = ("CQUAD4", "CQUAD8", "CQUADR", "CTRIA3", "CTRIA6", "CTRIAR")
KINDS = (*SHELLS, "CROD", "CONROD")
NONE = -1


class Flaw(IntEnum):
    """Why a shell's stresses cannot be used at a toe. Seals keep these numbers."""

    NONE = 0
    SKEWED = 1
    COMPOSITE = 2
    NO_THICKNESS = 3
    TAPERED = 4
    OTHER_FIBRES = 5
    COLLAPSED = 6

    @property
    def is_grave(self) -> bool:
        """Whether it bars a toe even where the path does not cross it."""
        return self in (Flaw.COMPOSITE, Flaw.NO_THICKNESS, Flaw.COLLAPSED)

    @property
    def words(self) -> str:
        return (
            "",
            "is a skewed CQUAD8, whose axes the solvers define in different ways",
            "is composite",
            "has no PSHELL with a thickness",
            "has different thicknesses at its corners",
            "has a PSHELL whose Z1 and Z2 are not its surfaces",
            "has no area, or is not convex",
        )[self]


@dataclass(frozen=True, eq=False)
class Mesh:
    """`nodes` and `elements` hold their numbers, in rising order. Lengths are in the deck's unit.

    For each node, `solids` holds the number of a solid element at it, or 0. For each element,
    `corners` holds positions among the nodes, filled up with `NONE`. `x_axes` and `normals` are
    the axes of its stresses, and `material_angles` the angle from that x axis to the material's.
    """

    name: str
    nodes: Array
    points: Array
    solids: Array
    elements: Array
    kinds: Array
    corners: Array
    thickness: Array
    flaws: Array
    x_axes: Array
    normals: Array
    material_angles: Array

    @cached_property
    def is_shell(self) -> Array:
        return np.asarray(self.kinds < len(SHELLS))

    @cached_property
    def centres(self) -> Array:
        points = np.vstack([self.points, np.zeros(3)])
        total = sum(points[corner] for corner in self.corners.T)
        return np.asarray(total / (self.corners != NONE).sum(1, keepdims=True))

    @cached_property
    def _by_node(self) -> tuple[Array, Array]:
        corners = self.corners.ravel()
        order = np.argsort(corners, kind="stable")
        return order // 4, np.searchsorted(corners[order], np.arange(len(self.nodes) + 1))

    def at_node(self, node: int) -> list[int]:
        """The positions of the elements that have this node as a corner."""
        elements, starts = self._by_node
        found: list[int] = elements[starts[node] : starts[node + 1]].tolist()
        return found

    def nodes_of(self, element: int) -> list[int]:
        return [node for node in self.corners[element].tolist() if node != NONE]

    def around(self, nodes: set[int], rings: int) -> list[int]:
        """The elements at these nodes, and so many rings of elements in all."""
        elements = set[int]()
        for _ in range(rings):
            added = {element for node in nodes for element in self.at_node(node)} - elements
            elements |= added
            nodes = {node for element in added for node in self.nodes_of(element)}
        return sorted(elements)

    def part(self, elements: list[int], further_nodes: set[int]) -> "Mesh":
        corners = self.corners[elements]
        nodes = np.union1d(corners[corners != NONE], np.array([*further_nodes], int))
        arrays = {name: getattr(self, name)[nodes] for name in OF_NODES}
        arrays |= {name: getattr(self, name)[elements] for name in OF_ELEMENTS}
        arrays["corners"] = np.where(corners == NONE, NONE, np.searchsorted(nodes, corners))
        return replace(self, **arrays)


OF_NODES = ("nodes", "points", "solids")
OF_ELEMENTS = tuple(field.name for field in fields(Mesh)[1 + len(OF_NODES) :])


def positions(numbers: Array, wanted: Array) -> Array:
    """Where each wanted number is among rising ones, or `NONE`."""
    if not len(numbers):
        return np.full(np.shape(wanted), NONE)
    at = np.minimum(np.searchsorted(numbers, wanted), len(numbers) - 1)
    return np.where(numbers[at] == wanted, at, NONE)


def dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...i,...i", a, b))


def unit(vectors: Array) -> Array:
    """Of length 1, or NaN."""
    with np.errstate(all="ignore"):
        return np.asarray(vectors / np.sqrt(dot(vectors, vectors))[..., None])
