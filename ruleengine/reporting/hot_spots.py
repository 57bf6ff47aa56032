"""Each hot spot of a model: the mesh around it, the elements read, and their stresses."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..derivation.trace import Tracer
from ..document.model import Block, Entry, Figure, Paragraph, Span
from ..document.numbers import counted, number
from ..language.arrays import Array
from ..models.hot_spots import ReadOut
from ..models.mesh import Mesh
from ..models.sketches import sketch_of
from ..rulebook.form import COMPONENTS
from ..rulebook.items import Plot
from .plots import abreast, axis_label

MOST_DRAWN = 200


def hot_spot_blocks(tracer: Tracer, order: Sequence[int]) -> Iterator[Block]:
    cases = tracer.outcome.cases
    assert cases.ways
    read = [case for case in order if cases.ways.pick(case).samples]
    for case in read[:MOST_DRAWN]:
        pick = cases.ways.pick(case)
        body = [Paragraph(_in_words(pick, cases.ways.mesh), "lead")]
        yield Entry(cases.ids[case], "", [*body, *abreast(hot_spot_figures(tracer, case))])
    if more := len(read[MOST_DRAWN:]):
        text = f"{counted(more, 'milder hot spot')} not drawn: --id draws any of them"
        yield Paragraph(Span(text, "notice"))


def _in_words(pick: ReadOut, mesh: Mesh | None) -> str:
    numbers = [" and ".join(str(sample.element) for sample in own) for own in pick.samples]
    if not pick.distances:
        return f"The axial stress of rod {numbers[0]} is read."
    said = f"The {pick.surface} surface is read, in the elements {', then '.join(numbers)}."
    if mesh and pick.axes is not None:
        point, outward = mesh.points[pick.nodes[0]], np.cross(*pick.axes).round(2)
        toe = f"The toe is node {mesh.nodes[pick.nodes[0]]} at {_vector(point)}."
        said = f"{toe} {said} That surface faces {_vector(outward)}."
    is_a_mean = any(len(own) > 1 for own in pick.samples)
    return said + (" Of two elements side by side, the mean counts." if is_a_mean else "")


def _vector(values: Array) -> str:
    return f"({', '.join(number(value + 0.0, 6) for value in values.round(9).tolist())})"


def hot_spot_figures(tracer: Tracer, case: int) -> Iterator[Figure]:
    if not (ways := tracer.outcome.cases.ways):
        return
    from ..document import mesh_charts  # not at the top: `verify` works without matplotlib

    pick = ways.pick(case)
    if ways.mesh and pick.axes is not None:
        drawn = sketch_of(ways.mesh, pick)
        seen = f", seen on its {pick.surface}" if pick.surface else ""
        caption = f"The mesh{seen}. Thick lines are junctions and free edges"
        yield Figure(mesh_charts.sketch(drawn, ways.length_unit), caption)
    if pick.distances and not tracer.outcome.refused[case]:
        for plot in tracer.edition.all(Plot).values():
            yield from _extrapolations(tracer, case, plot) if plot.kind == "read_out" else ()


def _extrapolations(tracer: Tracer, case: int, plot: Plot) -> Iterator[Figure]:
    """Of the load cases with the greatest and the least stress normal to the weld."""
    from ..document import mesh_charts

    dims, [toe] = tracer.values(case, [plot.value])
    is_normal = [tuple(members) == COMPONENTS for members in dims.values()]
    toe = toe[tuple(slice(0, 1) if own else slice(None) for own in is_normal)]
    if np.isnan(toe).all():
        return

    def along(index: tuple[int, ...], distance: str, stress: str) -> list[Array]:
        own, arrays = tracer.values(case, [distance, stress])
        at = dict(zip(dims, index, strict=True))
        return [values[tuple(at.get(dim, slice(None)) for dim in own)] for values in arrays]

    lines = {}
    for place in (np.nanargmax(toe), np.nanargmin(toe)):
        index = tuple(map(int, np.unravel_index(place, toe.shape)))
        members = (own[at] for own, at in zip(dims.values(), index, strict=True))
        name = ", ".join(text for text, own in zip(members, is_normal, strict=True) if not own)
        x, y = along(index, plot.x, plot.y)
        at, through = along(index, plot.at, plot.through)
        lines[name] = mesh_charts.Extrapolation(x, y, at, through, float(toe[index]))
    labels = axis_label(tracer.edition, plot.x), axis_label(tracer.edition, plot.y)
    caption = f"{plot.heading}, where it is greatest and least. Dots are the elements"
    yield Figure(mesh_charts.extrapolations(lines, labels), caption)
