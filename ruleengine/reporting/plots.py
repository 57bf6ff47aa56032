"""Draws the plots that a rule set declares."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from ..compiler.plan import lowering_of, make_plan
from ..derivation.trace import Tracer
from ..document.model import Figure, Pair
from ..document.numbers import pretty_unit
from ..evaluation.inputs import column_name
from ..evaluation.result import Outcome, evaluate
from ..language.arrays import Array
from ..rulebook.edition import Edition
from ..rulebook.items import Plot, Value
from .headings import title_of

MAX_BARS = 20
MAX_CURVES = 12
MAX_MAPS = 4
_LONGEST_LABEL = 50


def axis_label(edition: Edition, name: str) -> str:
    item = edition.get(name, Value)
    title = title_of(item) if len(title_of(item)) <= _LONGEST_LABEL else name.replace("_", " ")
    return column_name(title, (), pretty_unit(item.type.unit.text))


def _drawable(values: Array) -> Array:
    return np.where(np.isinf(values), np.nan, values)


def abreast(figures: Iterable[Figure]) -> list[Pair]:
    every = list(figures)
    return [Pair(every[at : at + 1], every[at + 1 : at + 2]) for at in range(0, len(every), 2)]


def across_cases(outcome: Outcome, worst_first: Array) -> Iterator[Figure]:
    from ..document import charts  # not at the top: `verify` checks results without matplotlib

    edition = outcome.edition
    for plot in edition.all(Plot).values():
        names = list(filter(None, (plot.y, plot.limit)))
        if plot.kind not in ("bars", "shares"):
            continue
        extra = evaluate(make_plan(lowering_of(edition), names), outcome.cases)
        values = _drawable(extra.values(plot.y))
        drawn = ~outcome.refused & ~np.isnan(values).all(0)
        drawn &= np.nansum(values, 0) > 0 if plot.kind == "shares" else True
        order = worst_first[drawn[worst_first]]
        if len(chosen := order[:MAX_BARS]) < (1 if plot.limit or len(values) > 1 else 2):
            continue
        ids, label = outcome.cases.ids.gather(chosen).to_list(), axis_label(edition, plot.y)
        if plot.kind == "bars":
            limits = np.full(len(chosen), np.nan)
            if plot.limit:
                units = (edition.get(name, Value).type.unit for name in (plot.limit, plot.y))
                limits = _drawable(extra.values(plot.limit))[0, chosen] * next(units).factor_to(
                    next(units)
                )
            svg = charts.bars(ids, np.nanmax(values[:, chosen], 0), limits, label)
        else:
            members = (", ".join(members) for members in extra.members(plot.y))
            svg = charts.shares(
                ids,
                dict(zip(members, np.nan_to_num(values[:, chosen]), strict=True)),
                label[:1].lower() + label[1:],
            )
        cut = (
            f" (the {len(chosen)} worst of {len(order):,} cases)"
            if len(order) > len(chosen)
            else ""
        )
        yield Figure(svg, plot.heading + cut)


def of_case(tracer: Tracer, position: int, shown: str = "") -> Iterator[Figure]:
    """The plots that are `shown` first, or the others. One with no values is left out."""
    from ..document import charts

    edition = tracer.edition
    for plot in edition.all(Plot).values():
        if plot.kind not in ("lines", "map", "months") or plot.shown != shown:
            continue
        names = list(filter(None, (plot.x, plot.y, plot.value)))
        members, arrays = tracer.values(position, names)
        labels = [axis_label(edition, name) for name in names]
        if plot.kind == "months":
            if not np.isnan(arrays[1]).all():
                months, values, marks = np.broadcast_arrays(*map(_drawable, arrays))
                svg = charts.months(months, values, marks, (labels[0], labels[1], labels[2]))
                yield Figure(svg, plot.heading)
            continue
        along = [plot.along] if plot.kind == "lines" else [plot.y, plot.x]
        others = [dim for dim in members if dim not in along]
        axes = [list(members).index(dim) for dim in others]
        arrays = [np.moveaxis(_drawable(array), axes, range(len(axes))) for array in arrays]
        series = {
            ", ".join(members[dim][i] for dim, i in zip(others, index, strict=True)): [
                a[index] for a in arrays
            ]
            for index in product(*(range(len(members[dim])) for dim in others))
        }
        series = {name: parts for name, parts in series.items() if not np.isnan(sum(parts)).all()}
        if series and plot.kind == "lines":
            curves = {name: (x, y) for name, (x, y) in list(series.items())[:MAX_CURVES]}
            yield Figure(charts.lines(curves, (labels[0], labels[1]), plot.log), plot.heading)
        for name, (x, y, values) in list(series.items())[:MAX_MAPS] if plot.kind == "map" else ():
            svg = charts.field(x, y, values, (labels[0], labels[1], labels[2]))
            yield Figure(svg, ": ".join(filter(None, (plot.heading, name))))
