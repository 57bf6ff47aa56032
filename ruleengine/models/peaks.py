"""The shells at which a value is greater than at all their neighbours."""

import numpy as np

from ..language.arrays import Array
from .mesh import NONE, Mesh, dot

NEAR_THICKNESSES, NEAR_SIZES = 5, 2
"""A point is near a shell if it is within either of these of its centre."""


def local_peaks(mesh: Mesh, worst_first: Array) -> Array:
    """For each of these shells, whether it comes before all that share a node with it."""
    corners, ranks = mesh.corners[worst_first], np.arange(len(worst_first))
    corners = np.where(corners == NONE, corners[:, :1], corners)
    first_at_node = np.full(len(mesh.nodes), len(ranks))
    np.minimum.at(first_at_node, corners.ravel(), np.repeat(ranks, 4))
    return np.asarray(first_at_node[corners].min(1) == ranks)


def nearest_of(points: Array, mesh: Mesh, shells: Array) -> Array:
    """For each shell, the position of the nearest of the points that are near it, or `NONE`."""
    if not len(points):
        return np.full(len(shells), NONE)
    first, second, third = (mesh.points[mesh.corners[shells, corner]] for corner in range(3))
    sizes = np.sqrt(np.linalg.norm(np.cross(second - first, third - second), axis=1))
    centres, points = mesh.centres[shells] - points[0], points - points[0]
    # The square of a distance, less that of the centre's own length.
    parts = np.array_split(centres, 1 + len(centres) * len(points) // 100_000)
    nearest = np.concatenate(
        [(dot(points, points) - 2 * own @ points.T).argmin(1) for own in parts]
    )
    gaps = np.linalg.norm(centres - points[nearest], axis=1)
    is_near = gaps <= np.maximum(NEAR_THICKNESSES * mesh.thickness[shells], NEAR_SIZES * sizes)
    return np.where(is_near, nearest, NONE)
