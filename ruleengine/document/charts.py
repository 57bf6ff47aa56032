"""Charts as SVG, the same bytes for the same numbers. They know no rule."""

import io
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from textwrap import fill
from threading import Lock
from typing import Any, Concatenate, ParamSpec

import numpy as np

from ..language.arrays import Array
from ..language.diagnostics import extra

with extra("report", "Drawing plots"):
    from matplotlib import colors, rc_context, rcParamsDefault, ticker
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure

BLUE, RED, GREEN, GREY = "#3c78b4", "#c8372d", "#2e8b4d", "#8b96a2"
_STYLE: dict[Any, Any] = {
    **{key: value for key, value in rcParamsDefault.items() if key != "backend"},
    "svg.hashsalt": "ruleengine",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e2e6ea",
    "legend.frameon": False,
}
_UPRIGHT_LETTERS = 32
"""How many fit beside a small chart."""
_ONE_AT_A_TIME = Lock()
"""The style of matplotlib is that of all threads."""
P = ParamSpec("P")


def draw_into(file: io.StringIO | io.BytesIO, draw: Callable[[Any], None]) -> None:
    """As SVG into a text, and as PNG into bytes."""
    format, dpi = ("svg", 130) if isinstance(file, io.StringIO) else ("png", 200)
    # The reader's own fonts draw the text, so a glyph that matplotlib lacks is no matter.
    quiet = warnings.catch_warnings(action="ignore")
    with _ONE_AT_A_TIME, rc_context(_STYLE), quiet, np.errstate(all="ignore"):
        figure = Figure((7.2, 3.6), layout="constrained")
        draw(figure.add_subplot())
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(file, format=format, dpi=dpi, metadata=blank)


def chart(draw: Callable[Concatenate[Any, P], None]) -> Callable[P, str]:
    @wraps(draw)
    def as_svg(*args: P.args, **options: P.kwargs) -> str:
        draw_into(text := io.StringIO(), lambda axes: draw(axes, *args, **options))
        svg = text.getvalue()
        return re.sub(
            "[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", svg[svg.index("<svg") :]
        )

    return as_svg


def half_width(axes: Any) -> None:
    """For charts that stand two abreast."""
    axes.figure.set_size_inches(4.8, 3.0)


def _rows(axes: Any, names: Sequence[str], label: str) -> range:
    half_width(axes)
    axes.figure.set_figheight(1 + 0.15 * len(names))
    axes.set_yticks(
        range(len(names)), [name if len(name) <= 28 else f"{name[:27]}…" for name in names]
    )
    axes.set(ylim=(len(names) - 0.4, -0.6), xlabel=label)
    axes.grid(axis="x")
    return range(len(names))


def legend_above(axes: Any) -> None:
    longest = max(map(len, axes.get_legend_handles_labels()[1]))
    axes.figure.legend(loc="outside upper right", ncols=max(1, 76 // (longest + 7)), fontsize=8)


def _logarithmic(axes: Any, which: str) -> None:
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        axis.set_minor_formatter(ticker.LogFormatter(minor_thresholds=(1.5, 0.4)))


@chart
def bars(axes: Any, names: Sequence[str], values: Array, limits: Array, label: str) -> None:
    rows = _rows(axes, names, label)
    axes.barh(rows, values, color=np.where(values > limits, RED, BLUE), height=0.7)
    if not np.isnan(limits).all():
        axes.vlines(
            limits, np.array(rows) - 0.5, np.array(rows) + 0.5, color="black", label="limit"
        )
        legend_above(axes)


@chart
def shares(axes: Any, names: Sequence[str], parts: Mapping[str, Array], label: str) -> None:
    rows, left = _rows(axes, names, f"share of {label} [%]"), np.zeros(len(names))
    for name, values in parts.items():
        share = 100 * values / sum(parts.values())
        axes.barh(rows, share, left=left, label=name, height=0.7)
        left = left + share
    axes.set(xlim=(0, 100))
    legend_above(axes)


@chart
def months(axes: Any, keys: Array, values: Array, marks: Array, labels: tuple[str, ...]) -> None:
    """A key such as 202503 is a year and a month. The `marks` have a scale of their own."""
    half_width(axes)
    names = [re.sub(r"^(\d{4})(\d\d)$", r"\1-\2", f"{key:.0f}") for key in keys]
    places, every = np.arange(len(keys)), -(-len(keys) // 12)
    axes.bar(places, values, color=BLUE, width=0.7)
    axes.set_xticks(places[::every], names[::every], rotation=45, ha="right")
    axes.set(xlabel=labels[0], xlim=(-1, len(keys)), ylim=(0, None))
    axes.set_ylabel(fill(labels[1], _UPRIGHT_LETTERS), color=BLUE)
    right = axes.twinx()
    right.plot(places, marks, "o", color="black", markersize=3, clip_on=False)
    right.set(ylim=(0, 1.05 * np.nanmax(marks)), ylabel=f"• {labels[2]}")
    right.spines.right.set_visible(True)


@chart
def lines(
    axes: Any, curves: Mapping[str, tuple[Array, Array]], labels: tuple[str, str], log: str
) -> None:
    half_width(axes)
    for name, (x, y) in curves.items():
        axes.plot(x, np.where(y > 0, y, np.nan) if "y" in log else y, label=name, linewidth=1.3)
    _logarithmic(axes, log)
    x, y = (np.concatenate(parts) for parts in zip(*curves.values(), strict=True))
    top = np.nanmax(np.abs(y))
    if "y" in log and top > 0:
        low, high = axes.get_ylim()
        axes.set_ylim(max(low, top * 1e-8), min(high, top * 3))
    # A long tail of nothing would squeeze the part that matters.
    seen = x[np.abs(y) > top * (1e-8 if "y" in log else 1e-3)]
    if "x" not in log and len(seen) and 0 < np.nanmax(seen) < 0.6 * np.nanmax(x):
        axes.set_xlim(np.nanmin(x), 1.1 * np.nanmax(seen))
    axes.set(xlabel=labels[0], ylabel=fill(labels[1], _UPRIGHT_LETTERS))
    axes.grid()
    if len(curves) > 1:
        legend_above(axes)


@chart
def field(axes: Any, x: Array, y: Array, values: Array, labels: tuple[str, str, str]) -> None:
    half_width(axes)
    mesh = axes.pcolormesh(
        x, y, np.where(values == 0, np.nan, values), cmap="YlOrRd", shading="nearest"
    )
    axes.figure.colorbar(mesh, label=fill(labels[2], _UPRIGHT_LETTERS))
    axes.set(xlabel=labels[0], ylabel=fill(labels[1], _UPRIGHT_LETTERS))


@chart
def surface(axes: Any, panels: Array, normals: Array) -> None:
    """Panels of four corners, as seen from the side, a little from ahead and from below."""
    towards = np.array([0.35, -0.85, -0.4]) / np.linalg.norm([0.35, -0.85, -0.4])
    right = np.cross([0, 0, 1], towards)
    view = np.array([right, np.cross(towards, right)]) / np.linalg.norm(right)
    order = np.argsort(panels.mean(axis=1) @ towards)
    facing = (normals @ towards / np.linalg.norm(normals, axis=1))[order]
    shades = np.where(facing > 0, 0.45 + 0.5 * facing, 0.3)[:, None] * [0.75, 0.88, 1]
    axes.add_collection(
        PolyCollection(
            panels[order] @ view.T,
            facecolors=shades,
            edgecolors="#24405c",
            linewidths=0.15,
            rasterized=True,
        )
    )
    axes.figure.set_size_inches(10, 2.8)
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()


@chart
def old_and_new(
    axes: Any, old: Array, new: Array, groups: Mapping[str, tuple[Array, str]], label: str
) -> None:
    """`groups` gives, for each legend entry, its cases and its colour."""
    both = np.concatenate([old, new])
    logarithmic = (both > 0).mean() > 0.9 and both.max() > 30 * both[both > 0].min()
    ends = (max(both[both > 0].min(), both.max() * 1e-5) if logarithmic else both.min(), both.max())
    axes.plot(ends, ends, color=GREY, linewidth=0.8, label="no change")
    for name, (where, colour) in groups.items():
        axes.scatter(
            old[where],
            new[where],
            20,
            colour,
            label=name,
            linewidths=0,
            rasterized=where.sum() > 1500,
        )
    if logarithmic:
        _logarithmic(axes, "xy")
        axes.set(xlim=(ends[0] / 1.5, ends[1] * 1.5), ylim=(ends[0] / 1.5, ends[1] * 1.5))
    axes.set(xlabel=f"old {label}", ylabel=f"new {label}")
    axes.figure.set_figheight(4.4)
    axes.grid()
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))


def _edges(axes: Any, used: Mapping[str, Array], draw: Callable[[Array, str, str], None]) -> None:
    for (name, values), colour, dash in zip(
        used.items(), ("black", GREEN), ("dashed", "solid"), strict=True
    ):
        if (values > 1).any() and (values <= 1).any():
            draw(values, colour, dash)
            axes.plot([], [], color=colour, linestyle=dash, label=f"pass/fail, {name}")
        elif not np.isnan(values).all():
            axes.plot(
                [],
                [],
                " ",
                label=f"{name} {'fails' if (values > 1).any() else 'passes'} throughout",
            )
    if axes.get_legend_handles_labels()[0]:
        axes.figure.legend(loc="outside upper center", ncols=2)


@chart
def sweep_line(
    axes: Any,
    x: Array,
    values: Mapping[str, Array],
    used: Mapping[str, Array],
    labels: tuple[str, str],
) -> None:
    def edge(utilisation: Array, colour: str, dash: str) -> None:
        excess = utilisation - 1
        for i in np.flatnonzero(
            ((excess[:-1] > 0) != (excess[1:] > 0)) & ~np.isnan(np.diff(excess))
        ):
            at = x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1])
            axes.axvline(at, color=colour, linestyle=dash, linewidth=1)

    for (name, y), colour in zip(values.items(), (GREY, BLUE), strict=True):
        axes.plot(x, y, color=colour, label=name)
    axes.set(xlabel=labels[0], ylabel=labels[1])
    axes.grid()
    _edges(axes, used, edge)


@chart
def sweep_map(
    axes: Any,
    x: Array,
    y: Array,
    change: Array,
    used: Mapping[str, Array],
    labels: tuple[str, str, str],
) -> None:
    norm = colors.CenteredNorm(halfrange=float(np.nan_to_num(np.abs(change)).max()) or 1)
    mesh = axes.pcolormesh(
        x, y, change.T, cmap="RdBu_r", norm=norm, alpha=0.75, shading="nearest", rasterized=True
    )
    axes.figure.colorbar(mesh, label=labels[2])
    axes.figure.set_figheight(4.6)
    axes.set(xlabel=labels[0], ylabel=labels[1])
    _edges(
        axes,
        used,
        lambda u, colour, dash: axes.contour(x, y, u.T, [1], colors=colour, linestyles=dash),
    )
