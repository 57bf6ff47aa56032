"""Cells under a header: finding it, and reading names and units from it."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError
from ..language.spelling import fold
from ..language.units import UnitError, parse_unit
from .grid import BLANKS, HEAD_ROWS, Grid, strict_numbers
from .numerals import ABSENT, Notation

Known = Callable[[str], bool]

_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
# Without brackets only an everyday unit is taken for one: to pint, the labels B, C and F are units.
_EVERYDAY = re.compile(
    r"(?:(?i:[mck]m|in|inch|ft|[kmg]?pa|[kp]si|[kmg]n|[kmg]?nm|kgf?|[lt]f|lbf?|tonnes?|deg|degrees?"
    r"|rad|hz|sec|seconds?|hours?|days?|years?|knots?|kts?|[µμ]m|[mck]?met(?:er|re)s?|inches|feet)"
    r"|[msth%°]|N(?=[/*.·-])|1(?=/))(?:[/*.·^²³⁴\d-][^\s,]*)?"
)
_BARE = re.compile(rf"(.+?)(?:\s*[,/]\s*|\s+in\s+|\s+)({_EVERYDAY.pattern})")
_RULE = re.compile(r":?[-=_*]{3,}:?")


@dataclass(frozen=True)
class Column:
    """A header as typed, and the name and unit that it gives. `key` is its place in the grid."""

    text: str
    name: str
    unit: str = ""
    key: str = ""


@dataclass(frozen=True)
class Table:
    """`cells` holds each column, or its one value for all rows. Only a text file's are all text.

    `ragged` lists the rows whose cells do not line up with the header. `lines` holds the rows of
    those columns whose values stand on lines of their own.
    """

    name: str
    columns: tuple[Column, ...]
    cells: tuple[pl.Series, ...]
    rows: Array
    notation: Notation
    warnings: tuple[Diagnostic, ...] = ()
    ragged: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    lines: Mapping[int, Array] = field(default_factory=dict)

    def place(self, row: int, index: int) -> str:
        line = self.lines.get(index, self.rows)[row]
        return f"{self.name}{f', row {line}' if line else ''}, column `{self.columns[index].text}`"

    def texts(self, index: int) -> pl.Series:
        return self.cells[index]

    def numbers(self, index: int) -> Array:
        """A column in its header's unit, NaN where empty. Anything else raises `InputError`."""
        cells, unit = self.cells[index], self.columns[index].unit
        return strict_numbers(cells, self.notation, lambda row: self.place(row, index), unit)


@dataclass(frozen=True)
class Header:
    """`score` counts the known names; `last_row` is the row in the file above the first values."""

    columns: tuple[Column, ...]
    score: int
    last_row: int
    width: int = 0
    usual_width: int = 0


def read_column(text: str, known: Known, renamed: Mapping[str, str], key: str = "") -> Column:
    """Splits `thickness [mm]`, `thickness (mm)` or `thickness, mm`, and applies `--map`."""
    plain = " ".join(unicodedata.normalize("NFC", text[:300]).split()).strip(BLANKS)
    if not plain.isascii():
        plain = re.sub("[！-～㎀-㏟]", lambda m: unicodedata.normalize("NFKC", m[0]), plain)
    houses = {fold(house): ours for house, ours in renamed.items()}

    def ours(name: str) -> str | None:
        return renamed.get(name) or houses.get(fold(name))

    name, unit = plain, ""
    # A known name is taken whole, unless it is known only because any text may follow a dot.
    whole = "." not in plain and known(plain)
    if (match := _BRACKETED.fullmatch(plain)) and match[1] and not whole:
        name, unit = match[1], (match[2] or match[3] or "").strip()
    elif (match := _BARE.fullmatch(plain)) and not whole:
        name, unit = (match[1], match[2]) if known(match[1]) or ours(match[1]) else (plain, "")
    if target := ours(plain) or ours(name):
        mapped = read_column(target, known, {})
        # A unit that --map spells out on both sides is meant to be replaced.
        replaced = ours(plain) and mapped.unit
        name, unit = mapped.name, mapped.unit if replaced else _one_unit(text, unit, mapped.unit)
    return Column(text, name, unit, key)


def _one_unit(column: str, first: str, second: str) -> str:
    if first and second and first != second:
        try:
            same = abs(parse_unit(first).factor_to(parse_unit(second)) - 1) < 1e-12
        except UnitError:
            same = False
        if not same:
            raise InputError(f"column `{column}` is given two units, `{first}` and `{second}`")
    return first or second


def find_header(grid: Grid, known: Known, renamed: Mapping[str, str]) -> Header:
    """The row with the most known names or, if there is none, the first of the fullest."""
    if grid.cells.is_empty():
        return Header((), 0, 0)
    head = grid.cells.head(HEAD_ROWS).rows()
    words = {text for row in head for text in row if text and not re.fullmatch(r"[-\d.,]+", text)}
    wanted = {text for text in words if known(read_column(text, known, renamed).name)}
    scores = [len(wanted.intersection(row)) for row in head]
    counts = scores if wanted else [len(row) - row.count(None) for row in head]
    top = at = counts.index(max(counts))
    columns = [
        read_column(text or "", known, renamed, key)
        for text, key in zip(head[at], grid.cells.columns, strict=True)
    ]
    with_units = False
    for row in head[at + 1 : at + 4]:
        if not all(_RULE.fullmatch(text) for text in row if text):
            if with_units or not (units := _units(row, columns, known)):
                break
            with_units = True
            columns = [
                replace(column, unit=_one_unit(column.text, column.unit, unit))
                for column, unit in zip(columns, units, strict=True)
            ]
        at += 1
    header = Header(tuple(columns), max(scores), int(grid.rows[at]))
    if grid.widths is None:
        return header
    usual = np.bincount(grid.widths[at + 1 : HEAD_ROWS], minlength=1).argmax()
    return replace(header, width=int(grid.widths[top]), usual_width=int(usual))


def _units(row: Sequence[str | None], columns: Sequence[Column], known: Known) -> list[str]:
    """The unit of each column if this is a row of units, else nothing."""
    units, sure, unsure = [], 0, 0
    judged = [known(column.name) for column in columns]
    for cell, column, judge in zip(row, columns, judged, strict=True):
        text = cell or ""
        if text == column.text or text.lower().rstrip(":") in (*ABSENT, "unit", "units"):
            text = ""
        bracketed = re.fullmatch(r"\[(?![\[{])([^,]*)\]|\((?![\d.,]+\))(.*)\)", text)
        units.append((bracketed[1] or bracketed[2] or "").strip() if bracketed else text)
        if text and text != "1" and (judge or not any(judged)):
            if bracketed or _EVERYDAY.fullmatch(text):
                sure += 1
            elif re.match(r"[-+−.]?\d", text):
                return []
            else:
                unsure += 1
    return units if sure >= 2 or (sure and unsure <= 1) else []


def under(header: Header, grid: Grid) -> Table:
    """The rows of this grid, or of a later block of the same file, below the header."""
    start = int(np.searchsorted(grid.rows, header.last_row, side="right"))
    body, rows = grid.cells.slice(start), grid.rows[start:]
    blank = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
    used = {column.name: column for column in body if column.null_count() < len(column)}
    columns = tuple(column for column in header.columns if column.text or column.key in used)
    cells = tuple(used.get(column.key, blank) for column in columns)
    ragged = np.zeros(len(rows), bool)
    if grid.widths is not None:
        widths = grid.widths[start:]
        ragged = widths > max(header.width, header.usual_width)
        for key in used:
            if int(key) > header.width:
                ragged |= used[key].is_not_null().to_numpy()
        if grid.separator == " ":
            ragged |= widths < header.width
    notation = replace(grid.notation, columns=lambda: cells)
    return Table(grid.name, columns, cells, rows, notation, grid.warnings, np.flatnonzero(ragged))
