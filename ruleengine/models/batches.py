"""What the readers of results give."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..language.arrays import Array

ROD = "CROD"


class Subcase(NamedTuple):
    """Tables share their subcases, and so have no `file`."""

    file: str
    name: str


@dataclass(frozen=True)
class StressBatch:
    """Centre stresses of some elements in one subcase, in the elements' own axes.

    `values` holds xx, yy and xy of each element's bottom and then of its top, NaN where not
    given. A rod's axial stress stands as xx on both. `fibres` holds the heights of those two.
    `kind` is the name of the elements' card, if the file tells it.
    """

    subcase: Subcase
    labels: tuple[str, ...]
    elements: Array
    values: Array
    kind: str = ""
    fibres: Array | None = None
    in_material_axes: bool = False


def of_rods(axial: Array) -> Array:
    values = np.zeros((len(axial), 2, 3), axial.dtype)
    values[:, :, 0] = axial[:, None]
    return values


def turned(values: Array, angles: Array) -> Array:
    """xx, yy and xy along the last axis, in axes that are turned by these angles."""
    xx, yy, xy = np.moveaxis(values, -1, 0)
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    cosine, sine = np.cos(2 * angles), np.sin(2 * angles)
    # A quarter turn must not leave a shear stress of 1e-14 for a report to print.
    sine = np.where(np.abs(sine) < 1e-14, 0, sine)
    apart = half * cosine + xy * sine
    return np.stack([mean + apart, mean - apart, xy * cosine - half * sine], -1)
