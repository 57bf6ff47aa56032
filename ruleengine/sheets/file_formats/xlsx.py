"""The sheets of an .xlsx workbook.

Calamine reads the values. It gives no number formats, and an empty cell for an error or a formula
without a result. Those, and what is hidden, are looked up in the sheet's own XML.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from functools import partial
from typing import Any
from xml.etree import ElementTree

import polars as pl

from ...language.diagnostics import Diagnostic, InputError, extra
from ..numerals import NOT_CALCULATED
from .detection import not_read
from .worksheet import Sheet, Worksheet, as_shown, changes_the_value, refuse_too_many

MAX_UNPACKED_BYTES = 200_000_000
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
"""Of those that are built in."""
_NS = r"(?:[A-Za-z0-9]+:)?"
_ROW_OR_CELL = rf"(?s)<{_NS}row[\s/>][^<]*|<{_NS}c(?:\s[^>]*)?/>|<{_NS}c[\s>].*?</{_NS}c>"


def xlsx_sheets(name: str, content: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        message = f"{name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, the limit"
        raise InputError(Diagnostic(message, hint="save the table as CSV or Parquet"))
    entries = {entry.lower().replace("\\", "/"): entry for entry in archive.namelist()}
    if "xl/workbook.bin" in entries:
        raise not_read(name, "is a binary workbook (.xlsb)")
    if not (main := next((path for path in entries if path.endswith("workbook.xml")), None)):
        raise not_read(name, "is a zip, but no .xlsx workbook")
    with extra("excel", "reading a workbook"):
        from python_calamine import CalamineWorkbook

    def xml(path: str) -> bytes:
        own = posixpath.normpath(posixpath.join(posixpath.dirname(main), path)).lstrip("/")
        return archive.read(entries[own.lower()])

    book = ElementTree.fromstring(archive.read(entries[main]))
    links = ElementTree.fromstring(xml(f"_rels/{posixpath.basename(main)}.rels"))
    kinds = [(link.get("Type", "").rpartition("/")[2], link.attrib) for link in links]
    pages = {link["Id"]: link["Target"] for kind, link in kinds if kind == "worksheet"}
    styles = [xml(link["Target"]) for kind, link in kinds if kind == "styles"]
    formats = _number_formats(styles[0]) if styles else {}
    # Programs that write formulas without calculating them store 0 and set this flag.
    stale = any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))
    values = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(title: str, path: str) -> Worksheet:
        page = partial(values.get_sheet_by_name, title, load_merged_cells=True)
        return _worksheet(name, xml(path), page, formats, stale)

    sheets = []
    for element in book.iterfind(".//{*}sheet"):
        link = next(value for key, value in element.attrib.items() if key.endswith("}id"))
        if link in pages:
            title, visible = element.attrib["name"], element.get("state", "visible") == "visible"
            sheets.append(Sheet(title, visible, partial(read, title, pages[link])))
    return sheets


def _number_formats(styles: bytes) -> dict[str, str]:
    """By the number of their style, those that bear on a value."""
    root = ElementTree.fromstring(styles)
    own = root.iterfind("{*}numFmts/{*}numFmt")
    codes = _PERCENT_FORMATS | {
        element.get("numFmtId"): element.get("formatCode", "") for element in own
    }
    used = (codes.get(element.get("numFmtId"), "") for element in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(style): code for style, code in enumerate(used) if changes_the_value(code)}


def _attribute(name: str, value: str = "[^\"']*") -> pl.Expr:
    return pl.col("xml").str.extract(rf"^<[^>]*\s{name}=[\"']({value})[\"']")


def _has(pattern: str) -> pl.Expr:
    return pl.col("xml").str.contains(pattern)


def _counted_on(stated: pl.Expr) -> pl.Expr:
    """A row or a cell that does not state its number follows the one before it."""
    position = pl.int_range(1, pl.len() + 1)
    return position + (stated - position).forward_fill().fill_null(0)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters.upper())))


def _elements(xml: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows and the cells, each with its `xml` and its `row` and `column`, counted from 1."""
    found = pl.Series("xml", [xml]).str.extract_all(_ROW_OR_CELL).explode().drop_nulls().to_frame()
    place = pl.col("xml").str.extract(r"\sr=[\"']([A-Za-z]{0,3}[0-9]{1,9})[\"']")
    found = found.with_columns(is_row=_has(f"^<{_NS}row"), place=place).with_columns(
        letters=pl.col("place").str.strip_chars_end("0123456789"), group=pl.col("is_row").cum_sum()
    )
    number = pl.col("place").str.slice(pl.col("letters").str.len_bytes()).cast(pl.Int64)
    rows = found.filter("is_row").with_columns(row=_counted_on(number))
    cells = found.filter(~pl.col("is_row"))
    numbers = {one: _column_number(one) for one in cells["letters"].drop_nulls().unique()}
    column = pl.col("letters").replace_strict(numbers, default=None, return_dtype=pl.Int64)
    cells = cells.with_columns(row=number, column=column)
    if cells["place"].has_nulls():
        cells = cells.with_columns(
            row=pl.col("row").fill_null(rows["row"].gather(cells["group"] - 1)),
            column=_counted_on(pl.col("column")).over("group"),
        )
    return rows, cells


def _worksheet(
    name: str, source: bytes, values: Any, formats: Mapping[str, str], stale: bool
) -> Worksheet:
    xml = source.decode("utf-16" if b"\0" in source[:4] else "utf-8", "replace")
    lines, cells = _elements(xml)
    cells = cells.filter(_has(rf"<{_NS}(?:v|is|f)[\s/>]"))
    height, width = cells.select(pl.col("row", "column").max().fill_null(0)).row(0)
    refuse_too_many(name, height, width)
    page = values()
    rows: list[list[Any]] = page.to_python(skip_empty_area=False)
    rows += ([] for _ in range(height - len(rows)))
    for short in rows:
        short += [""] * (width - len(short))

    def marked(which: pl.Expr, mark: pl.Expr) -> list[tuple[int, int, str]]:
        return cells.filter(which).select(pl.col("row", "column") - 1, mark).rows()

    if formats:
        style = _attribute("s").replace("", None).fill_null("0")
        for row, column, own in marked(style.is_in(list(formats)), style):
            rows[row][column] = as_shown(rows[row][column], formats[own])
    result = pl.col("xml").str.extract(rf"<{_NS}v(?:\s[^>/]*)?>([^<]+)")
    for row, column, error in marked(_has(r"^<[^>]*\st=[\"']e[\"']"), result):
        rows[row][column] = error or "#VALUE!"
    cells = cells.filter(_has(rf"<{_NS}f[\s/>]"))
    missing = result.is_null() & ~_attribute("t").is_in(["str", "inlineStr"]).fill_null(False)
    is_placeholder = (result.cast(pl.Float64, strict=False) == 0) & stale
    for row, column, _ in marked(missing | is_placeholder, result):
        rows[row][column] = NOT_CALCULATED

    boxes = page.merged_cell_ranges or ()
    hidden = _has(r"\s(?:hidden=[\"'](?:1|true)|ht=[\"']0(?:\.0*)?)[\"']")
    return Worksheet(
        rows,
        [(top, bottom + 1, left, right + 1) for (top, left), (bottom, right) in boxes],
        lines.filter(hidden)["row"].to_list(),
        _hidden_columns(xml, width),
    )


def _hidden_columns(xml: str, width: int) -> list[int]:
    found: list[int] = []
    for tag in re.findall(rf"<{_NS}col\s[^>]*>", xml[: xml.find("sheetData")]):
        said = dict(re.findall(r"(\w+)=[\"']([^\"']*)", tag))
        if said.get("hidden") in ("1", "true") or re.fullmatch(r"0\.?0*", said.get("width", "")):
            found += range(int(said["min"]), min(int(said["max"]), width) + 1)
    return found
