"""Charts of a finite element model. They know no rule."""

import io
from collections.abc import Mapping
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np

from ..language.arrays import Array
from ..models.sketches import Sketch
from .charts import BLUE, GREY, RED, chart, draw_into, half_width, legend_above

_READ, _OTHER_PLATE = "#bcd7f0", "#e4e7eb"
HEAT = ["#dbe9f6", "#8fc1e3", "#f4e285", "#f08a24", "#a50f15"]


@chart
def sketch(axes: Any, shown: Sketch, label: str) -> None:
    from matplotlib.collections import LineCollection, PolyCollection

    half_width(axes)
    layers = (shown.others, _OTHER_PLATE), (shown.plate, "white"), ([*shown.read.values()], _READ)
    for shells, colour in layers:
        axes.add_collection(PolyCollection(shells, facecolors=colour, edgecolors=GREY, lw=0.5))
    axes.add_collection(LineCollection(shown.junctions, colors="black", linewidths=1.6))
    points = np.concatenate([*shown.read.values(), *shown.rod.values()])
    low, high = points.min(0), points.max(0)
    margin = np.ptp(next(iter([*shown.read.values(), *shown.rod.values()])), axis=0).max()
    margin *= 2.5 if shown.rod else 1.3
    size = 8 if len(shown.read) <= 8 else 5
    for number, corners in shown.read.items():
        axes.text(*corners.mean(0), number, ha="center", va="center", fontsize=size)
    for number, ends in shown.rod.items():
        axes.plot(*ends.T, color=RED, linewidth=3, label=f"rod {number}")
    if shown.read:
        axes.plot([0, high[0]], [0, 0], color=RED, linewidth=1, linestyle="dashed")
        axes.plot(0, 0, "o", color=RED, label="toe")
    axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
    axes.set(xlabel=label, aspect="equal")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


class Extrapolation(NamedTuple):
    """The stresses `y` at the distances `x`, and the line `through` the points `at` to the toe."""

    x: Array
    y: Array
    at: Array
    through: Array
    toe: float


@chart
def extrapolations(axes: Any, lines: Mapping[str, Extrapolation], labels: tuple[str, str]) -> None:
    half_width(axes)
    for (name, line), colour in zip(lines.items(), (RED, BLUE), strict=False):
        axes.plot(line.x, line.y, "o", color=colour, label=name)
        axes.plot([0, *line.at], [line.toe, *line.through], "+-", color=colour, linewidth=1.2)
        axes.plot(0, line.toe, "D", color=colour, markerfacecolor="white", clip_on=False, zorder=5)
        axes.annotate(f"{line.toe:.4g}", (0, line.toe), (7, 5), textcoords="offset points")
    axes.set(xlim=(0, None), xlabel=labels[0], ylabel=fill(labels[1], 32))
    axes.margins(y=0.15)
    axes.grid()
    legend_above(axes)


class MeshView(NamedTuple):
    """Shells of four corners and `marks`, each point as right, up and towards the viewer.

    The colours span the `ends`, and NaN is grey. With a `window`, only so much is shown around the
    first mark.
    """

    shells: Array
    values: Array
    marks: Mapping[str, Array]
    label: str
    ends: tuple[float, float]
    window: float = 0.0


def _coloured(axes: Any, view: MeshView) -> None:
    from matplotlib import colors
    from matplotlib.cm import ScalarMappable
    from matplotlib.collections import PolyCollection

    order = np.argsort(view.shells[:, :, 2].mean(1), kind="stable")
    shells, values = view.shells[order], view.values[order]
    scale = ScalarMappable(
        colors.Normalize(*view.ends), colors.LinearSegmentedColormap.from_list("heat", HEAT)
    )
    faces = scale.to_rgba(values)
    faces[np.isnan(values)] = colors.to_rgba(GREY)
    normals = np.cross(shells[:, 2] - shells[:, 0], shells[:, 3] - shells[:, 1])
    facing = np.nan_to_num(np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1))
    faces[:, :3] *= 0.75 + 0.25 * facing[:, None]
    outlines: Any = shells[:, :, :2]
    # The lines of a large mesh would hide its colours.
    edges: Any = faces if len(shells) > 20_000 else "#00000050"
    axes.add_collection(
        PolyCollection(outlines, facecolors=faces, edgecolors=edges, lw=0.2, rasterized=True)
    )
    axes.autoscale_view()
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}
    by_height = sorted(view.marks.items(), key=lambda mark: mark[1][1])
    for at, (name, (x, y, _)) in enumerate(by_height, 1):
        place, line = (0.02, at / (len(by_height) + 1)), {"arrowstyle": "-", "linewidth": 0.6}
        axes.annotate(name, (x, y), place, textcoords="axes fraction", bbox=box, arrowprops=line)
        if size := view.window:
            axes.set(xlim=(x - 1.5 * size, x + 1.5 * size), ylim=(y - size, y + size))
    axes.set_aspect("equal", "box" if view.window else "datalim")
    axes.set_axis_off()
    axes.figure.set_size_inches(7.2, 3.6 if view.window else 5.2)
    axes.figure.colorbar(scale, ax=axes, label=view.label, shrink=0.7)


coloured = chart(_coloured)


def coloured_png(view: MeshView) -> bytes:
    draw_into(content := io.BytesIO(), lambda axes: _coloured(axes, view))
    return content.getvalue()
