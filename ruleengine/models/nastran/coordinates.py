"""Where the nodes of a deck are, whatever coordinate system each is given in."""

from dataclasses import dataclass

import numpy as np

from ...language.arrays import Array
from ..mesh import NONE, positions, unit
from .cards import Cards


@dataclass(frozen=True)
class CoordinateSystem:
    """`shape` is R, C or S: rectangular, cylindrical or spherical. Each row of `axes` is one."""

    shape: str
    origin: Array
    axes: Array

    @classmethod
    def through(cls, shape: str, origin: Array, on_z: Array, in_xz: Array) -> "CoordinateSystem":
        z = unit(on_z - origin)
        y = unit(np.cross(z, in_xz - origin))
        return cls(shape, origin, np.array([np.cross(y, z), y, z]))

    def to_basic(self, given: Array) -> Array:
        a, b, c = given.T
        if self.shape == "C":
            a, b = a * np.cos(np.radians(b)), a * np.sin(np.radians(b))
        elif self.shape == "S":
            across, around = a * np.sin(np.radians(b)), np.radians(c)
            a, b, c = across * np.cos(around), across * np.sin(around), a * np.cos(np.radians(b))
        return np.asarray(self.origin + np.stack([a, b, c], -1) @ self.axes)


def first_of_each(cards: Cards, numbers: Array, content: Array) -> Array:
    """The cards in the order of their numbers. One may be repeated, if it says the same."""
    _, firsts, groups = np.unique(numbers, return_index=True, return_inverse=True)
    if len(firsts) < len(numbers):
        same = np.isclose(content, content[firsts[groups]], rtol=0, atol=0, equal_nan=True)
        cards.refuse(np.asarray(~same.all(1)), "has the number of another card, which differs")
    return firsts


def read_nodes(cards: Cards) -> tuple[Array, Array, dict[int, CoordinateSystem]]:
    """Their numbers in rising order, their points in the basic system, and all systems."""
    grids, defaults = cards.only("GRID"), cards.only("GRDSET").whole(1, 0)
    numbers, homes = grids.whole(0), grids.whole(1, int(defaults[0]) if len(defaults) else 0)
    given = np.column_stack([grids.real(field) for field in (2, 3, 4)])
    order = first_of_each(grids, numbers, np.column_stack([homes, given]))
    systems = _systems(cards, numbers[order], homes[order], given[order])
    grids.refuse(
        ~np.isin(homes, list(systems)),
        lambda at: f"is in the coordinate system {homes[at]}, which the deck does not define",
    )
    for number in np.unique(homes[homes != 0]).tolist():
        given[homes == number] = systems[number].to_basic(given[homes == number])
    return numbers[order], given[order], systems


def _systems(cards: Cards, nodes: Array, homes: Array, given: Array) -> dict[int, CoordinateSystem]:
    """Each is defined by three points, in systems that may themselves be defined later."""
    pending: dict[int, tuple[str, list[int], Array]] = {}

    def add(own: Cards, at: int, number: int, within: list[int], points: Array) -> None:
        shape = own.kinds[at][-1]
        first = pending.setdefault(number, (shape, within, points))
        if not number or first[:2] != (shape, within) or (first[2] != points).any():
            own.refuse(np.arange(len(own)) == at, "has the number of another system, which differs")

    by_points = cards.only("CORD2R", "CORD2C", "CORD2S")
    points = np.column_stack([by_points.real(field) for field in range(2, 11)]).reshape(-1, 3, 3)
    for at, (number, home) in enumerate(
        zip(by_points.whole(0), by_points.whole(1, 0), strict=True)
    ):
        add(by_points, at, int(number), [int(home)] * 3, points[at])
    by_nodes = cards.only("CORD1R", "CORD1C", "CORD1S")
    for start in (0, 4):
        numbers, *named = (by_nodes.whole(start + field, 0) for field in range(4))
        found = positions(nodes, np.column_stack(named))
        by_nodes.refuse((numbers != 0) & (found == NONE).any(1), "has a node that the deck lacks")
        for at in np.flatnonzero(numbers).tolist():
            add(by_nodes, at, int(numbers[at]), homes[found[at]].tolist(), given[found[at]])

    systems = {0: CoordinateSystem("R", np.zeros(3), np.eye(3))}
    while ready := [n for n, (_, within, _) in pending.items() if systems.keys() >= set(within)]:
        for number in ready:
            shape, within, own = pending.pop(number)
            basic = (systems[home].to_basic(point) for home, point in zip(within, own, strict=True))
            if np.isfinite((system := CoordinateSystem.through(shape, *basic)).axes).all():
                systems[number] = system
    return systems
