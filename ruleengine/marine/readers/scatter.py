"""A wave scatter diagram: how often each pair of wave height and period occurs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.host import Part
from ..mechanics.arrays import ROUNDING, Floats
from .columns import check_values
from .matrix import Matrix, bracketed
from .options import agreed_unit, check_parts, factor

_LAYOUT = (
    "a scatter diagram has Hs down the first column, Tz along the first row, "
    "and `Hs [m] / Tz [s]` in the corner cell"
)
_SUM = re.compile(r"(?i)\s*$|.*(sum|total|\ball\b|[Σ∑])")
_HEIGHT = re.compile(r"(?i)(?<![a-z])(h_?(s|m0|1/3)?(?![a-z])|height)")
_PERIOD = re.compile(r"(?i)(?<![a-z])(t_?(z|m?0?2)?(?![a-z\d])|period|zero)")
_OTHER_PERIOD = re.compile(
    r"(?i)(?<![a-z])(t_?(p|e|s|m|mean|0?m?0?_?-?1(,?0)?)(?![a-z\d])"
    r"|peak|modal|(mean|energy) (wave )?period)"
)


@dataclass(frozen=True, eq=False)
class Scatter:
    heights: Floats
    periods: Floats
    counts: Floats


def read_scatter(parts: Sequence[Part]) -> Scatter:
    check_parts(parts, "a scatter diagram", "height_unit", "period_unit", single=True)
    matrix = Matrix.read(parts[0], _LAYOUT)
    height_unit, period_unit = _units(parts[0], matrix)
    rows, columns = matrix.shape
    cells = matrix.body()
    filled = np.where(np.isnan(cells), 0.0, cells)
    check_values(filled.ravel(), lambda at: matrix.place(*divmod(at, columns)), "not negative")
    states = (
        rows - bool(_SUM.match(matrix.text(rows - 1, -1))),
        columns - bool(_SUM.match(matrix.text(-1, columns - 1))),
    )
    counts = filled[: states[0], : states[1]]
    if not counts.any():
        raise refusal(parts[0].name, "no sea state occurs in the scatter diagram", _LAYOUT)
    heights = _axis(matrix, 0, states[0], height_unit, "m")
    periods = _axis(matrix, 1, states[1], period_unit, "s")
    _check_sums(matrix, 0, cells, counts)
    _check_sums(matrix, 1, cells.T, counts.T)
    order = np.ix_(heights.argsort(), periods.argsort())
    return Scatter(np.sort(heights), np.sort(periods), counts[order])


def _units(part: Part, matrix: Matrix) -> tuple[str, str]:
    corner, place = matrix.text(-1, -1), matrix.place(-1, -1)
    around = corner if re.search(r"(?i)t_?z", corner) else f"{corner} {matrix.caption}"
    if other := _OTHER_PERIOD.search(around):
        cause = f"`{other[0]}` is not the zero-crossing period Tz, which the first row must hold"
        raise refusal(part.name, cause, "convert the periods to Tz, and say so in the corner cell")
    height, period = _HEIGHT.search(corner), _PERIOD.search(corner)
    if period and not (height and height.start() < period.start()):
        raise refusal(place, f"`{corner}` puts the periods down the first column", _LAYOUT)
    split = period.start() if period else len(corner)
    down = bracketed(corner[:split]) or re.findall(
        r"(?<![a-z])(?:ft|feet|[cd]?m)\b", corner[:split]
    )
    across = bracketed(corner[split:]) or down[1:]
    height_unit = agreed_unit(part, "height_unit", down[0] if down else "")
    if not height_unit and re.search(r"(?i)\b(ft|feet)\b", f"{corner} {matrix.caption}"):
        hint = "write `Hs [ft] / Tz [s]` in the corner cell, or give the option `height_unit`"
        raise refusal(part.name, "the heading speaks of feet, but Hs has no unit", hint)
    return height_unit or "m", agreed_unit(part, "period_unit", across[0] if across else "") or "s"


def _place(matrix: Matrix, axis: int, along: int, across: int = -1) -> str:
    return matrix.place(across, along) if axis else matrix.place(along, across)


def _axis(matrix: Matrix, axis: int, count: int, given: str, unit: str) -> Floats:
    labels = matrix.labels(axis, count, given)
    check_values(labels, lambda at: _place(matrix, axis, at), "positive")
    for at, label in enumerate(labels):
        if label in labels[:at]:
            raise refusal(_place(matrix, axis, at), f"{label:g} {given} occurs twice")
    return labels * factor(matrix.place(-1, -1), given, unit)


def _check_sums(matrix: Matrix, axis: int, cells: Floats, counts: Floats) -> None:
    """Checks a last row of sums. For a last column, both arrays come transposed."""
    last = len(cells) - 1
    if len(counts) == len(cells):
        others = counts[:-1].sum(axis=0)
        telling = last > 2 and np.count_nonzero(others) > 1
        if telling and np.allclose(counts[-1], others, rtol=0.005, atol=0):
            cause = "these cells are the sums of the others, but are labelled as sea states"
            raise refusal(_place(matrix, axis, last), cause, "label them `sum`, or remove them")
        return
    sums = np.append(counts.sum(axis=0), counts.sum())[: cells.shape[1]]
    terms = np.append(np.full(counts.shape[1], len(counts)), counts.size)[: len(sums)]
    # Each cell was rounded to the last digit that any of them shows.
    shown = (digits for digits in range(12) if np.allclose(counts.round(digits), counts, 1e-12, 0))
    rounding = (terms + 1) / 2 * 10.0 ** -next(shown, 12)
    allowed = np.minimum(rounding, 0.005 * counts.sum()) + ROUNDING * sums
    for at in np.flatnonzero(np.abs(cells[last] - sums) > allowed)[:1]:
        cause = f"the sum is given as {cells[last, at]:g}, but the cells add up to {sums[at]:g}"
        hint = "look for shifted cells; a last row or column without a label is taken for sums"
        raise refusal(_place(matrix, axis, last, int(at)), cause, hint)
