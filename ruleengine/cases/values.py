"""One column's cells as a field's values, and the cells that cannot be."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from ..language.arrays import Array
from ..language.unit_spelling import users_factor, users_origin
from ..language.units import UnitError
from ..rulebook.form import Field
from ..sheets.names import Column
from ..sheets.numerals import ABSENT, EXCEL_ERROR, Notation, causes, floats, matches, parse_numbers

MAX_SPELLINGS = 2_000
"""Distinct wrong labels or units in a column that get a sentence of their own."""
_ABSENT, _UNKNOWN = -1, -2
_WIDE = re.compile("[！-～]")
_FEW_CHOICES = 8
"""Up to here, comparing a column with each choice is faster than looking each cell up."""


@dataclass(frozen=True)
class Fault:
    """Cells by position, with a cause for each or one for all."""

    kind: str
    at: Array
    causes: pl.Series


def as_text(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_float():
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return cells.cast(pl.String)


def unreadable(cells: pl.Series, at: Array) -> list[Fault]:
    if not len(at):
        return []
    found = causes(cells.gather(at)).with_columns(at=at)
    return [
        Fault(part["kind"][0], part["at"].to_numpy(), part["cause"])
        for part in found.partition_by("kind", maintain_order=True)
    ]


def read_numbers(
    field: Field, cells: pl.Series, column: Column, notation: Notation, where: Callable[[int], str]
) -> tuple[Array, list[Fault]]:
    """Values in the field's unit. A cell's own unit goes before the column's."""
    faults: list[Fault] = []
    own, units = np.zeros(0, np.int64), pl.Series(dtype=pl.String)
    if cells.dtype.is_numeric():
        values = floats(cells.cast(pl.Float64))
    else:
        cells = as_text(cells)
        read = parse_numbers(cells, notation, where)
        values, own, units = read.values, read.with_unit, read.units
        faults += unreadable(cells, read.unreadable)

    written = values[own]
    factor, kind, cause = _header_factor(field, column)
    if cause:
        bare = ~np.isnan(values)
        bare[own] = False
        faults.append(Fault(kind, np.flatnonzero(bare), pl.Series([cause])))
    with np.errstate(over="ignore"):
        if field.unit.zero and column.unit and not cause:
            values = values - users_origin(column.unit, field.unit)
        if factor != 1 or len(own):
            values = values * factor
        if len(own):
            values[own], fault = _in_own_units(field, cells, own, written, units)
            faults.append(fault)
    if (infinite := np.isinf(values)).any():
        cause = "the value is not a finite number"
        faults.append(Fault("not finite", np.flatnonzero(infinite), pl.Series([cause])))
        values = np.where(infinite, np.nan, values)
    return values, [fault for fault in faults if len(fault.at)]


def _header_factor(field: Field, column: Column) -> tuple[float, str, str]:
    if column.doubt:
        option = f'--map "{field.name}={field.name} [its unit]"'
        advice = f"write it in the header, or give {option}"
        return np.nan, "unit in doubt", f"its unit is in doubt, since {column.doubt}; {advice}"
    if not (unit := column.unit) and field.unit_required:
        header, value = f"{field.name} [{field.unit.text}]", f"1.5 {field.unit.text}"
        how = f"write it in the header, as in `{header}`, or after the number, as in `{value}`"
        return np.nan, "no unit", f"the unit must be given: {how}"
    try:
        return users_factor(unit, field.unit) if unit else 1.0, "", ""
    except UnitError as error:
        return np.nan, "wrong unit", str(error)


def _in_own_units(
    field: Field, cells: pl.Series, own: Array, numbers: Array, units: pl.Series
) -> tuple[Array, Fault]:
    """The numbers of the cells at `own`, each from its own unit into the field's."""
    factors, reasons = {}, {}
    for unit in units.unique(maintain_order=True).head(MAX_SPELLINGS):
        try:
            factors[unit] = users_factor(unit, field.unit)
            if shift := users_origin(unit, field.unit):
                numbers = numbers - shift * (units == unit).to_numpy()
        except UnitError as error:
            reasons[unit] = str(error)
    scale = units.replace_strict(factors, default=np.nan, return_dtype=pl.Float64).to_numpy()
    bad = np.isnan(scale)
    why = units.filter(bad).replace_strict(reasons, default="unknown unit", return_dtype=pl.String)
    texts = cells.gather(own[bad]).str.slice(0, 60)
    return numbers * scale, Fault("wrong unit", own[bad], "`" + texts + "`: " + why)


def exact_codes(columns: Mapping[int, tuple[pl.Series, tuple[str, ...]]]) -> dict[int, pl.Series]:
    """Each cell's position among its column's choices, or null. One query, to use every core."""
    queries = []
    for index, (cells, choices) in columns.items():
        text = pl.lit(cells)
        codes = text.cast(pl.Enum(choices), strict=False).to_physical()
        if 0 < len(choices) <= _FEW_CHOICES:
            codes = pl.lit(None, pl.Int8)
            for position, choice in enumerate(choices):
                codes = pl.when(text == choice).then(pl.lit(position, pl.Int8)).otherwise(codes)
        queries.append(codes.cast(pl.Int16).alias(str(index)))
    return dict(zip(columns, pl.select(queries), strict=True))


def read_labels(
    field: Field, cells: pl.Series, exact: pl.Series | None = None
) -> tuple[Array, list[Fault]]:
    """Positions among the field's choices. `exact` is the answer of `exact_codes`, if at hand."""
    if cells.dtype == pl.Boolean and field.kind == "boolean":
        return cells.cast(pl.Int16).fill_null(_ABSENT).to_numpy(), []
    if not isinstance(cells.dtype, pl.Enum):
        cells = as_text(cells)
    return read_codes(cells, field.choices, field.code, exact)


def read_codes(
    cells: pl.Series,
    choices: tuple[str, ...],
    code: Callable[[str], int],
    exact: pl.Series | None = None,
) -> tuple[Array, list[Fault]]:
    """Exact spellings all at once, and the rest by `code`, which raises `ValueError`."""
    reasons: dict[str, str] = {}

    def coded(text: str) -> int:
        plain = text.strip()[:200]
        try:
            return code(unicodedata.normalize("NFKC", plain) if _WIDE.search(plain) else plain)
        except ValueError as error:
            reasons[text] = str(error)
            return _ABSENT if text.strip().lower() in ABSENT else _UNKNOWN

    if isinstance(cells.dtype, pl.Enum):
        table = [coded(text) for text in cells.dtype.categories]
        if table == list(range(len(table))):
            return cells.to_physical().cast(pl.Int16).fill_null(_ABSENT).to_numpy(), []
        positions = cells.to_physical().cast(pl.Int32).fill_null(-1).to_numpy()
        codes = np.array([*table, _ABSENT], np.int16).take(positions)
    else:
        exact = exact_codes({0: (cells, choices)})[0] if exact is None else exact
        codes = exact.fill_null(_ABSENT).to_numpy()
        if exact.null_count() == cells.null_count():
            return codes, []
        other = exact.is_null() & cells.is_not_null()
        rest = cells.filter(other)
        common = rest.alias("text").value_counts(name="n").sort("n", "text", descending=True)
        known = {text: coded(text) for text in common["text"].head(MAX_SPELLINGS)}
        codes = codes.copy()
        codes[other.to_numpy()] = rest.replace_strict(known, default=_UNKNOWN).to_numpy()
    at = np.flatnonzero(codes == _UNKNOWN)
    if not len(at):
        return codes, []
    wrong = cells.gather(at).cast(pl.String)
    excel = matches(wrong, EXCEL_ERROR)
    plain = "`" + wrong.filter(~excel).str.slice(0, 60) + f"` is not one of {', '.join(choices)}"
    why = wrong.filter(~excel).replace_strict(reasons, default=plain, return_dtype=pl.String)
    faults = [
        Fault("unknown label", at[~excel], why),
        *unreadable(cells.cast(pl.String), at[excel]),
    ]
    return np.maximum(codes, _ABSENT), [fault for fault in faults if len(fault.at)]
