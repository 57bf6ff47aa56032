"""Reading a wave scatter diagram, from a matrix either way round or from a long table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.host import Part
from ...sheets.account import SET_ASIDE, Account, Use
from ...sheets.grid import Grid
from ...sheets.lines import row_scores
from ...sheets.names import Meaning, Vocabulary
from ...sheets.numerals import Notation
from ...sheets.reading import read_grid, table_of
from ..mechanics.arrays import ROUNDING, Floats
from ..mechanics.scatter import PeriodKind, Scatter
from .bins import centres
from .columns import check_values
from .matrix import Matrix, bracketed, is_label, not_this_layout
from .options import agreed_unit, check_parts, factor, noted_unit, read_options
from .periods import height_at, period_at, period_kind, refuse_other_heights

_LAYOUT = (
    "a scatter diagram is a matrix with `Hs [m] / Tz [s]` in its corner cell, Hs down and Tz "
    "across, or a table with the columns Hs, Tz and count"
)
_SUM = re.compile(r"(?i)\s*$|.*(sum|total|\ball\b|[Σ∑])")
_OTHER_SUMMARY = re.compile(r"(?i)cum|acc|exceed|non.?exc|mean|average|max|min|perc|%")
_COUNT = re.compile(
    r"(?i)(n|p|counts?|number|occurr?ences?|obs\w*|prob\w*|freq\w*|percent\w*|share|hours|weight)\b"
)
# No wave is steeper than this and unbroken: a height of 1/7 of the length g T² / 2π, in m and s.
_STEEPEST = 9.81 / (2 * np.pi) / 7


@dataclass(frozen=True)
class _Labels:
    """The labels along one side, with the text that names them."""

    header: str
    texts: Sequence[str]
    where: Callable[[int], str]


def read_scatter(parts: Sequence[Part]) -> Scatter:
    check_parts(parts, "a scatter diagram", "height_unit", "period_unit", "period", single=True)
    grid = read_grid(parts[0].name, parts[0].content, read_options(parts[0]))
    vocabulary = Vocabulary(_meaning)
    scores = row_scores(grid, vocabulary) or [0]
    if max(scores) >= 3 and not any(map(is_label, grid.cells.row(scores.index(max(scores))))):
        scatter = _from_table(parts[0], grid, vocabulary)
    else:
        scatter = _from_matrix(parts[0], Matrix.of(grid, _LAYOUT))
    if not scatter.counts.any():
        raise refusal(scatter.file, "no sea state occurs in the scatter diagram", _LAYOUT)
    return scatter


def _meaning(name: str) -> Meaning | None:
    if re.search(r"[\[(]", name) or len(name.split()) > 4:
        return None
    height, period = height_at(name) is not None, period_at(name) is not None
    if height != period:
        quantity = "wave_height" if height else "wave_period"
        return Meaning(quantity, quantity, unit="m" if height else "s")
    return Meaning("count", "count") if _COUNT.match(name) else None


def _side(
    part: Part, labels: _Labels, name: str, notation: Notation, notes: Sequence[str]
) -> tuple[Floats, Use, list[str]]:
    """The heights in m or the periods in s, with their use and what was assumed."""
    option, kept_in = ("height_unit", "m") if name == "wave_height" else ("period_unit", "s")
    bare = re.findall(r"(?<![a-z])(?:ft|feet|[cd]?m)\b", labels.header) if kept_in == "m" else []
    stated = next(iter(bracketed(labels.header) or bare), "")
    stated = stated or noted_unit(part, option, notes, kept_in)
    unit = agreed_unit(part, option, stated)
    source = "the file" if stated else "an option" if unit else "assumed"
    values, binned = centres(labels.texts, notation, labels.where, unit or kept_in)
    check_values(values, labels.where, "positive")
    values = values * factor(labels.where(0), unit or kept_in, kept_in)
    header = labels.header.strip(" /\\|") or "(no name)"
    assumed = [f"{name} is in {kept_in}"] * (not unit)
    assumed += [f"each bin of {name} stands for its middle"] * binned
    return (
        values,
        Use(header, name, unit or kept_in, source, values, kept_in),
        assumed,
    )


def _sea_states(
    part: Part, heights: _Labels, periods: _Labels, notation: Notation, notes: Sequence[str]
) -> tuple[Floats, Floats, PeriodKind | None, list[Use], list[str]]:
    kind = period_kind(part, periods.header, notes)
    hs, first, assumed = _side(part, heights, "wave_height", notation, notes)
    periods_, second, more = _side(part, periods, "wave_period", notation, notes)
    more += ["the periods are Tz"] * (kind is None)
    return hs, periods_, kind, [first, second], assumed + more


def _from_table(part: Part, grid: Grid, vocabulary: Vocabulary) -> Scatter:
    table, found = table_of(grid, vocabulary), dict[str, int]()
    for index, column in enumerate(table.columns):
        if not (meaning := vocabulary.meaning(column.name)) or meaning.quantity in found:
            cause = f"the column `{column.text}` is not known, or gives what another does"
            raise not_this_layout(part.name, cause, _LAYOUT)
        found[meaning.quantity] = index
    for bad in table.bad_rows:
        raise refusal(f"{part.name}, row {table.rows[bad.at[0]]}", bad.cause)
    if not len(table.rows) or len(found) < 3:
        raise not_this_layout(part.name, "there are no rows under the header", _LAYOUT)

    def labels(index: int) -> _Labels:
        column, texts = table.columns[index], table.texts(index).fill_null("").to_list()
        header = column.name + f" [{column.unit}]" * bool(column.unit)
        return _Labels(header, texts, lambda at: table.place(at, index))

    notes = [one.text for one in table.outline if one.part in (*SET_ASIDE, "header")]
    sides = labels(found["wave_height"]), labels(found["wave_period"])
    heights, periods, kind, uses, assumed = _sea_states(part, *sides, table.notation, notes)
    index = found["count"]
    values = check_values(table.numbers(index), lambda at: table.place(at, index), "not negative")
    (down, rows), (across, columns) = (
        np.unique(one, return_inverse=True) for one in (heights, periods)
    )
    cells = rows * len(across) + columns
    for at in np.setdiff1d(np.arange(len(cells)), np.unique(cells, return_index=True)[1])[:1]:
        raise refusal(table.place(at, index), "this sea state occurs twice")
    counts = np.zeros((len(down), len(across)))
    counts[rows, columns] = values
    uses.append(Use(table.columns[index].text, "count", values=values))
    phrases = (*assumed, *table.assumed)
    part.accounts.append(Account(part.name, table.outline, tuple(uses), phrases, table.warnings))
    return Scatter(part.name, down, across, counts, kind)


def _names(matrix: Matrix) -> tuple[str, str]:
    """The texts that name the labels down the side, and those across the top."""
    corner = matrix.corner
    height, period = height_at(corner), period_at(corner)
    if height is not None and period is not None:
        split = max(height, period)
        # In `significant height / peak period`, the second name begins after the mark.
        marks = [found.end() for found in re.finditer(r"[/\\|]|\bvs\b|\bby\b", corner[:split])]
        split = max((mark for mark in marks if mark > min(height, period)), default=split)
        down, across = corner[:split], corner[split:]
        # Units may follow both names, as in `Hs/Tz [m] [s]`.
        if not bracketed(down) and len(units := bracketed(across)) == 2:
            down, across = (
                f"{down} [{units[0]}]",
                across.replace(f"[{units[0]}]", "").replace(f"({units[0]})", ""),
            )
        return down, across
    side, top = (
        text if _names_one(text) else ""
        for text in (matrix.beside_the_rows, matrix.over_the_columns)
    )
    if side:
        return side, corner if _names_one(corner) and not top else top
    above = matrix.over_the_corner
    if corner and period_at(top) is not None and period_at(above) is not None:
        return corner, f"{above} {top}"  # one title, which a comma has cut in two
    return corner or (above if top and _names_one(above) else ""), top


def _names_one(text: str) -> bool:
    return (height_at(text) is None) != (period_at(text) is None)


def _from_matrix(part: Part, matrix: Matrix) -> Scatter:
    for column in matrix.further_labels():
        cause = "a second column of numbers stands beside the labels"
        raise not_this_layout(matrix.place(0, column), cause, _LAYOUT)
    refuse_other_heights(
        part.name, f"{matrix.corner} {matrix.beside_the_rows} {matrix.over_the_columns}"
    )
    down, across = _names(matrix)
    turned = period_at(down) is not None or height_at(across) is not None
    if turned and (period_at(down) is None or height_at(across) is None):
        cause = f"`{down or across}` alone does not show which way round the diagram is"
        raise refusal(
            matrix.place(-1, -1),
            cause,
            "write `Tz / Hs` in the corner for Tz down the side, or `Hs / Tz`",
        )
    texts = (
        [matrix.text(at, -1) for at in range(matrix.shape[0])],
        [matrix.text(-1, at) for at in range(matrix.shape[1])],
    )
    states = [_count_of_states(one) for one in texts]
    kept = [n + any(map(_SUM.match, one[n : n + 1])) for n, one in zip(states, texts, strict=True)]
    cells = matrix.body()[: kept[0], : kept[1]]
    filled = np.where(np.isnan(cells), 0.0, cells)
    check_values(filled.ravel(), lambda at: matrix.place(*divmod(at, kept[1])), "not negative")
    counts = filled[: states[0], : states[1]]
    if not counts.any():
        raise refusal(part.name, "no sea state occurs in the scatter diagram", _LAYOUT)
    sides = [
        _Labels(down, texts[0][: states[0]], lambda at: matrix.place(at, -1)),
        _Labels(across, texts[1][: states[1]], lambda at: matrix.place(-1, at)),
    ][:: -1 if turned else 1]
    notes = [*matrix.notes, *([] if _names_one(down) else [matrix.corner])]
    heights, periods, kind, uses, assumed = _sea_states(
        part, sides[0], sides[1], matrix.grid.notation, notes
    )
    for values, labels in zip((heights, periods), sides, strict=True):
        for at in (at for at, value in enumerate(values) if value in values[:at]):
            raise refusal(labels.where(at), f"{labels.texts[at]} occurs twice")
    _check_sums(matrix, 0, cells, counts)
    _check_sums(matrix, 1, cells.T, counts.T)
    counts = counts.T if turned else counts
    if not (_names_one(down) and _names_one(across)):
        _refuse_the_wrong_way_round(matrix, heights, periods, counts)
        assumed += ["the heights run down the side"] * (not _names_one(down))
    assumed += [
        f"the last {side} are summaries"
        for side, n, one in zip(("rows", "columns"), states, texts, strict=True)
        if one[n:]
    ]
    matrix.give_account(part, [*uses, Use("the cells", "count", values=counts)], assumed)
    order = np.ix_(heights.argsort(), periods.argsort())
    return Scatter(part.name, np.sort(heights), np.sort(periods), counts[order], kind)


def _count_of_states(labels: Sequence[str]) -> int:
    """How many labels are left without the sums and other summaries after them."""
    count = len(labels)
    while count > 1 and (
        _OTHER_SUMMARY.match(labels[count - 1])
        or (labels[count - 1] and _SUM.match(labels[count - 1]))
    ):
        count -= 1
    return count - (count == len(labels) and not labels[-1])


def _refuse_the_wrong_way_round(
    matrix: Matrix, heights: Floats, periods: Floats, counts: Floats
) -> None:
    too_steep = heights[:, None] > _STEEPEST * periods**2
    possible_turned = periods <= _STEEPEST * heights[:, None] ** 2
    if counts[too_steep & possible_turned].sum() > counts.sum() / 2:
        cause = "with the heights down the side, most of these waves are too steep to exist"
        hint = "write `Tz / Hs` in the corner for Tz down the side, or `Hs / Tz`"
        raise refusal(matrix.place(-1, -1), cause, hint)


def _place(matrix: Matrix, axis: int, along: int, across: int = -1) -> str:
    return matrix.place(across, along) if axis else matrix.place(along, across)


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
