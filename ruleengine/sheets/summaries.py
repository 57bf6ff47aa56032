"""Rows of totals, maxima and the like, told from cases that merely have such a name."""

import re
from collections.abc import Callable, Container
from typing import Any

import numpy as np
import polars as pl

from ..language.arrays import Array
from .grid import Grid
from .heading import Heading
from .lines import Line, is_value

_WORDS = (
    r"(?:sub|grand )?totals?|sum(?:me)?|max(?:imum|ima)?|min(?:imum|ima)?|mean|average|avg|median"
    r"|count|std|stdev|envelope|gesamt|[Σ∑]|합계|최대|최소|合计|合計|最大|最小"
)
SUMMARY = rf"(?i)^(?:abs\.? |overall )?(?:{_WORDS})(?:[.:]?$|\.? )"
WHERE_IT_IS = r"(?i)^(?:at|int|node|elem|element|value)(?: |$)"
"""The lines with which a listing goes on under a maximum."""
_STATISTICS: tuple[Callable[[Array], Any], ...] = (
    np.sum,
    np.max,
    np.min,
    np.mean,
    np.median,
    len,
    lambda values: np.abs(values).max(),
)


def is_summary(
    grid: Grid, start: int, at: int, heading: Heading, aside: Container[int], under_summary: bool
) -> bool:
    """Whether the row at `at` sums up the table whose values begin at `start`.

    Its name alone does not show that. It must also lack what the cases have, or add up.
    """
    line = Line.of(grid, at)
    if under_summary and re.match(WHERE_IT_IS, line.lead):
        return not heading.labels_in(line)
    if not re.match(SUMMARY, line.lead) or heading.labels_in(line):
        return False
    above = [row for row in range(start, at) if row not in aside]
    if not above:
        return False
    last, lead = Line.of(grid, above[-1]), next(iter(line.cells))
    if heading.labels_in(last) or is_value(last.cells.get(lead, "")) or under_summary:
        return True
    numbers = heading.numbers_in(line)
    return all(_adds_up(grid.cells[key].gather(above), line.cells[key]) for key in numbers)


def _adds_up(cells: pl.Series, stated: str) -> bool:
    """Whether a number is some statistic of the cells, to the digits that it shows."""
    texts = pl.concat([cells, pl.Series([stated])]).str.replace(",", ".", literal=True)
    *values, value = texts.cast(pl.Float64, strict=False).to_numpy()
    known = np.array(values)[~np.isnan(values)]
    decimals = re.search(r"[.,](\d+)$", stated)
    rounding = 0.51 * 10.0 ** -len(decimals[1] if decimals else "")
    return bool(len(known)) and any(
        abs(statistic(known) - value) <= rounding for statistic in _STATISTICS
    )
