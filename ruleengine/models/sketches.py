"""The mesh around a hot spot, laid into the plane of its plate."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..language.arrays import Array
from .hot_spots import ReadOut
from .mesh import Mesh
from .plating import GREATEST_FOLD

RINGS = 2


class Sketch(NamedTuple):
    """The toe is at the origin. `read` and `rod` give the elements that are read, by number.

    `others` are the shells of other plates, and `junctions` the sides at which the plate is
    joined by one or ends.
    """

    plate: Sequence[Array]
    others: Sequence[Array]
    junctions: Sequence[Array]
    read: Mapping[str, Array]
    rod: Mapping[str, Array]


def sketch_of(mesh: Mesh, pick: ReadOut) -> Sketch:
    assert pick.axes is not None
    origin, axes = mesh.points[pick.nodes[0]], pick.axes

    def flat(nodes: Iterable[int]) -> Array:
        return np.asarray((mesh.points[list(nodes)] - origin) @ axes.T)

    numbers = [sample.element for samples in pick.samples for sample in samples]
    read = np.searchsorted(mesh.elements, numbers).tolist()
    near = mesh.around({node for at in read for node in mesh.nodes_of(at)}, RINGS)
    shells = [at for at in near if mesh.is_shell[at]]
    in_line = np.abs(mesh.normals[shells] @ np.cross(*axes)) >= np.cos(GREATEST_FOLD)
    plate = [at for at, is_in_line in zip(shells, in_line, strict=True) if is_in_line]
    junctions = {}
    for nodes in map(mesh.nodes_of, plate):
        for start, end in zip(nodes, [*nodes[1:], nodes[0]], strict=True):
            both = [at for at in {*mesh.at_node(start)} & {*mesh.at_node(end)} if mesh.is_shell[at]]
            if len(both) != 2 or abs(np.dot(*mesh.normals[both])) < np.cos(GREATEST_FOLD):
                junctions[min(start, end), max(start, end)] = flat((start, end))
    own = {str(mesh.elements[at]): flat(mesh.nodes_of(at)) for at in read}
    return Sketch(
        [flat(mesh.nodes_of(at)) for at in plate],
        [flat(mesh.nodes_of(at)) for at in shells if at not in plate],
        list(junctions.values()),
        own if pick.distances else {},
        {} if pick.distances else own,
    )
