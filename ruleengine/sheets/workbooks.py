"""The sheets of an Excel workbook as text, with nothing lost that decides a value."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import polars as pl

from ..language.diagnostics import Diagnostic, InputError, RuleEngineError, extra
from ..language.spelling import fold
from ..language.unit_spelling import looks_like_unit
from .formats import not_read
from .grid import Grid, ReadOptions, filled, frame_of
from .numerals import NOT_CALCULATED, POINT, Notation, in_doubt

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 20_000_000
"""Cells of one sheet, counted from A1 to its last row and column."""
MAX_ROWS = 1_048_576

Cell = str | float | None
Merge = tuple[int, int, int, int]
"""First row, row after the last, first column, column after the last, all counted from 0."""


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except RuleEngineError:
        raise
    except Exception as error:  # a damaged workbook fails anywhere in its library, in any way
        message = f"{name} cannot be read as an Excel workbook: {str(error)[:200]}"
        hint = "remove any password, and save it again as .xlsx or CSV"
        raise InputError(Diagnostic(message, hint=hint)) from None


def sheet_names(name: str, content: bytes) -> list[str]:
    """The visible ones. A sheet's rows are read only when they are asked for."""
    read = _xlsx if content.startswith(b"PK") else _xls
    with _opening(name):
        return [title for title, _, _ in read(name, content, "")]


def workbook_grids(name: str, content: bytes, options: ReadOptions) -> dict[str, Grid]:
    """The chosen sheet, or else every visible one, by title."""
    read = _xlsx if content.startswith(b"PK") else _xls
    with _opening(name):
        sheets = [
            (title, _bounded(name, rows, merges), merges)
            for title, rows, merges in read(name, content, options.sheet)
        ]
    return {
        title: replace(_grid(name, rows, options), sheet=title, merged=_across(merges, len(rows)))
        for title, rows, merges in sheets
    }


def _across(merges: Iterable[Merge], height: int) -> dict[tuple[int, str], int]:
    return {
        (row + 1, str(left + 1)): right
        for top, bottom, left, right in merges
        if right > left + 1
        for row in range(top, min(bottom, height))
    }


def _chosen(name: str, visible: dict[str, bool], sheet: str) -> list[str]:
    if not sheet:
        return [title for title, shown in visible.items() if shown]
    numbered = {str(i): title for i, title in enumerate(visible, 1)}
    known = numbered | {fold(title): title for title in visible}
    if title := sheet if sheet in visible else known.get(fold(sheet)):
        return [title]
    hint = f"--sheet takes one of: {', '.join(visible)}"
    raise InputError(Diagnostic(f"{name} has no sheet `{sheet}`", hint=hint))


def _xlsx(
    name: str, content: bytes, sheet: str
) -> Iterator[tuple[str, Iterable[list[Cell]], Iterable[Merge]]]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        message = f"{name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, the limit"
        raise InputError(Diagnostic(message, hint="save the table as CSV or Parquet"))
    if not any(entry.endswith("workbook.xml") for entry in archive.namelist()):
        raise not_read(name, "is a zip, but no .xlsx workbook")
    with extra("excel", "reading a workbook"):
        from openpyxl import load_workbook
        from openpyxl.utils import range_boundaries

    def load(results: bool) -> Any:
        return load_workbook(io.BytesIO(content), True, data_only=results, keep_links=False)

    book = load(results=True)
    # Programs that write formulas without calculating them store 0 and set this flag.
    settings = b"".join(archive.read(n) for n in archive.namelist() if n.endswith("/workbook.xml"))
    stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
    visible = {page.title: page.sheet_state == "visible" for page in book.worksheets}
    for title in _chosen(name, visible, sheet):
        source = archive.read(book[title]._worksheet_path)
        formulas = load(results=False)[title] if re.search(rb"<(\w+:)?f[ >/]", source) else None
        merged = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source)
        boxes = (range_boundaries(box.decode()) for box in merged)
        merges = [(top - 1, bottom, left - 1, right) for left, top, right, bottom in boxes]
        yield title, _xlsx_rows(book[title], formulas, stale), merges


def _xlsx_rows(page: Any, formulas: Any, stale: bool) -> Iterator[list[Cell]]:
    # The size that a sheet claims is often wrong, both ways.
    page.reset_dimensions()
    if formulas is not None:
        formulas.reset_dimensions()
    written = iter(() if formulas is None else formulas.iter_rows())
    for cells in page.iter_rows():
        row = [None if c.value is None else _cell(c.value, c.number_format) for c in cells]
        for at, twin in enumerate(next(written, ())):
            if twin.data_type == "f":
                missing = cells[at].value is None and cells[at].data_type != "str"
                if missing or (stale and cells[at].value == 0):
                    row[at] = NOT_CALCULATED
        yield row


def _xls(
    name: str, content: bytes, sheet: str
) -> Iterator[tuple[str, Iterable[list[Cell]], Iterable[Merge]]]:
    with extra("excel", "reading a workbook"):
        import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return _cell(bool(cell.value), "")
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return None if cell.value == "" else _cell(cell.value, style.format_str if style else "")

    for title in _chosen(name, {page.name: not page.visibility for page in book.sheets()}, sheet):
        page = book.sheet_by_name(title)
        merges = list(page.merged_cells)
        yield title, ([value(cell) for cell in row] for row in page.get_rows()), merges


def _cell(value: object, style: str) -> Cell:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        # A cell that shows 70% holds 0.7. As text with its unit it is right under any header.
        if "%" in style and "%" in re.sub(r'"[^"]*"|[\\_*].', "", style):
            return f"{value * 100:.15g}%"
        # So is one that shows 30 ksi by its format.
        if (shown := re.fullmatch(r'[#0.,]+\\? ?"\s*([^"]+?)\s*"', style)) and looks_like_unit(
            shown[1]
        ):
            return f"{value!r} {shown[1]}"
        if re.fullmatch("00+", style) and value >= 0 and value == int(value):
            return str(int(value)).zfill(len(style))
        return value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _bounded(name: str, source: Iterable[list[Cell]], merges: Iterable[Merge]) -> list[list[Cell]]:
    """The rows, with a merged cell's value in every row that it covers."""
    message = f"{name} has a sheet of more than {MAX_CELLS:,} cells or {MAX_ROWS:,} rows, the limit"
    too_large = InputError(Diagnostic(message, hint="delete stray cells, or save it as CSV"))
    rows: list[list[Cell]] = []
    seen = width = height = text = 0
    for row in source:
        seen += len(row)
        while row and row[-1] is None:
            row.pop()
        rows.append(row)
        if row:
            width, height = max(width, len(row)), len(rows)
            text += sum(len(cell) for cell in row if type(cell) is str)
        if max(seen, width * height) > MAX_CELLS or len(rows) > MAX_ROWS:
            raise too_large
    del rows[height:]
    for top, bottom, column, _ in merges:
        if top < height and column < len(rows[top]):
            covered = rows[top + 1 : bottom]
            seen += len(covered)
            text += len(covered) * len(str(rows[top][column]))
            if seen > MAX_CELLS:
                raise too_large
            for row in filter(None, covered):
                row += [None] * (column + 1 - len(row))
                row[column] = rows[top][column]
    if text > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} holds more than {MAX_UNPACKED_BYTES // 10**6} MB of text")
    return rows


def _grid(name: str, rows: list[list[Cell]], options: ReadOptions) -> Grid:
    # Only numbers stored as text can be in doubt, and only they can settle it.
    texts = pl.Series(list({c for row in rows for c in row if isinstance(c, str)}), dtype=pl.String)
    marks = POINT
    if in_doubt(texts).any():
        marks = Notation(options.marks, True, lambda: [texts]).marks

    def text(cell: Cell) -> str | None:
        if cell is None or isinstance(cell, str):
            return cell
        written = repr(cell).removesuffix(".0")
        return f"{written}0" if not marks.point and written[-4:-3] == "." else written

    cells, kept = filled(frame_of([[text(cell) for cell in row] for row in rows]))
    return Grid(name, cells, kept + 1, Notation(marks))
