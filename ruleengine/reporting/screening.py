"""What a screening says: its peaks, and pictures of the model."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from ..cases.job import Job
from ..cases.screening import Ranking
from ..document.model import Block, Document, Figure, Heading, Paragraph, Span, Table
from ..document.numbers import counted
from ..language.arrays import Array
from ..models.mesh import NONE, unit
from ..rulebook.edition import Edition
from .accounts import assumptions
from .tables import case_table

if TYPE_CHECKING:
    from ..document.mesh_charts import MeshView

MOST_LISTED, CLOSE_UPS, _MARKED = 15, 3, 5
_CLOSE = 12
"""A close-up shows what is within this many thicknesses of its peak."""
_ABOVE = unit(np.array([0.75, -0.45, 0.48]))
CAUTION = "This is a ranking, and no verdict: an element's stress is no hot spot stress."


def summary(ranking: Ranking, rules: str) -> Iterator[Block]:
    shells = counted(len(ranking.frame), "shell")
    yield Paragraph(Span(f"{shells} of {ranking.mesh.name} screened under {rules}", "strong"))
    yield Paragraph(Span(CAUTION, "notice"))
    for cause, count in ranking.left_out.items():
        yield Paragraph(Span(f"{counted(count, 'shell')} left out, as where {cause}", "notice"))
    covered = ranking.frame.filter(pl.col("hot_spot").is_not_null())
    tables = {"that no hot spot is near": ranking.peaks, "at the hot spots": covered}
    for words, frame in tables.items():
        if len(frame):
            cut = f", the worst {MOST_LISTED} of {len(frame):,}" if len(frame) > MOST_LISTED else ""
            yield Heading(f"Peaks {words}{cut}", 2)
            yield _table(frame.head(MOST_LISTED))
        elif frame is ranking.peaks:
            yield Paragraph("A hot spot of the list is near every peak.")


def _table(frame: pl.DataFrame) -> Table:
    frame = frame.drop("peak").with_columns(pl.selectors.matches(r"^[xyz] \[").round(6) + 0.0)
    table = case_table(frame, [4] * len(frame))
    return Table(table.header, table.rows, table.numeric)


def page(ranking: Ranking, job: Job, edition: Edition) -> Document:
    from ..document.mesh_charts import coloured
    from .cover import digests  # not at the top: it is slow to import, and a table needs none of it

    blocks = [*summary(ranking, edition.name), Heading("The model", 1, "model")]
    blocks += (Figure(coloured(view), caption) for caption, view in views(ranking))
    said = [one.message for one in ranking.warnings]
    said += (f"Assumed in {text}" for text in assumptions(ranking.accounts))
    blocks += (
        [Heading("How the files were read", 1, "files"), *map(Paragraph, said)] if said else []
    )
    blocks += digests(job, {"Rules": edition})
    return Document("Screening", f"{edition.name} on {ranking.mesh.name}", blocks)


def views(ranking: Ranking) -> "Iterator[tuple[str, MeshView]]":
    """Each with its caption: the whole model from two sides, and then its worst peaks."""
    from ..document.mesh_charts import MeshView

    mesh, frame = ranking.mesh, ranking.frame
    shells, values = np.flatnonzero(mesh.is_shell), np.full(len(mesh.elements), np.nan)
    values[ranking.order] = frame[ranking.column].to_numpy()
    finite = values[np.isfinite(values)]
    ends = float(finite.min(initial=0)), float(finite.max(initial=0)) or 1.0
    unlisted = np.searchsorted(mesh.elements, ranking.peaks["element"].head(_MARKED).to_numpy())

    def seen(own: Array, towards: Array, marked: Array, window: float = 0) -> MeshView:
        right = unit(np.cross([0, 0, 1] if abs(towards[2]) < 0.95 else [0, 1, 0], towards))
        axes = np.array([right, np.cross(towards, right), towards]).T
        corners = np.where(mesh.corners[own] == NONE, mesh.corners[own, :1], mesh.corners[own])
        marks = {str(mesh.elements[at]): mesh.centres[at] @ axes for at in marked}
        return MeshView(
            mesh.points[corners] @ axes, values[own], marks, ranking.column, ends, window
        )

    for words, sign in (("from above", 1), ("from below, on the other side", -1)):
        caption = f"Each shell's worse surface, {words}. Numbers mark peaks with no hot spot near"
        yield caption, seen(shells, _towards(mesh.normals[shells], sign * _ABOVE), unlisted)
    for at in dict.fromkeys([ranking.order[0], *unlisted[:CLOSE_UPS]]):
        size = np.ptp(mesh.points[mesh.nodes_of(at)], axis=0).max()
        window = max(_CLOSE * mesh.thickness[at], 3 * size)
        side = 1 if ranking.values[1, at] == values[at] else -1
        towards = unit(side * mesh.normals[at] + 0.6 * _ABOVE)
        offsets = mesh.centres[shells] - mesh.centres[at]
        depths, distances = offsets @ towards, np.linalg.norm(offsets, axis=1)
        # What would hide the peak is cut away.
        hides = (depths > window / 4) & (depths > 0.85 * distances)
        own = shells[(distances <= 4 * window) & ~hides]
        yield f"The peak at element {mesh.elements[at]}", seen(own, towards, np.array([at]), window)


def _towards(normals: Array, direction: Array) -> Array:
    """The direction to the viewer. A flat model is never seen edge on."""
    facing = np.nan_to_num(normals @ direction)
    return (
        direction
        if np.abs(facing).max() > 0.3
        else unit(direction + normals[np.abs(facing).argmax()])
    )
