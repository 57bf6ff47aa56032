"""Data inputs: from the text that names files or holds rows to the value that a reader makes."""

import csv
import io
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from ..evaluation.inputs import Data
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError
from ..language.spelling import fold
from ..rulebook.form import Field
from ..rulebook.host import CountingReader, DataFile, Reader
from ..sheets.file_formats.detection import cell_text, parse_json, parse_yaml, rows_of
from ..sheets.files import Files
from ..sheets.grid import ReadOptions
from ..sheets.numerals import EXCEL_ERROR, is_absent, matches
from ..sheets.table import InputTable
from .counted_files import counted
from .values import Fault, as_text, unreadable


@dataclass(frozen=True)
class DataSource:
    """Where file names start from. Batches and settings share `loaded`, so each is read once."""

    origin: str
    folder: Path
    files: Files
    readers: Mapping[str, Reader]
    options: ReadOptions
    loaded: dict[Hashable, Data] = field(default_factory=dict)


def read_data(
    source: DataSource, of: Field, table: InputTable, index: int
) -> tuple[Array, list[Fault]]:
    cells = as_text(table.cells[index]).str.strip_chars()
    errors = matches(cells, EXCEL_ERROR)
    at = np.flatnonzero(~errors & ~is_absent(cells))
    named = cells.gather(at)
    firsts = named.arg_unique()
    distinct = np.full(len(firsts), None)
    for i, first in enumerate(firsts):
        row = int(at[first])
        line = table.lines.get(index, table.rows)[row]
        try:
            distinct[i] = _load(source, of, named[first], line)
        except InputError as error:
            fault, *others = error.diagnostics
            hint = "\n  ".join(
                filter(None, (_advice(fault), f"given in {table.place(row, index)}"))
            )
            raise InputError(Diagnostic(fault.message, fault.place, hint=hint), *others) from None
    values = np.full(len(cells), None)
    values[at] = distinct[named.cast(pl.Enum(named.gather(firsts))).to_physical().to_numpy()]
    return values, unreadable(cells, np.flatnonzero(errors))


def _advice(fault: Diagnostic) -> str:
    """A data file has its own settings, as options beside its name."""
    if fault.remedy and fault.remedy.setting in ("sheet", "encoding", "decimal"):
        return fault.remedy.advice(f"the option `{fault.remedy.setting}`") or fault.hint
    return fault.hint


def _load(source: DataSource, of: Field, text: str, line: int) -> Data:
    if of.reader not in source.readers:
        raise InputError(f"`{of.name}` needs the reader `{of.reader}`, which is not available")
    inline = f"{source.origin}:{line}" if line else source.origin
    value: Any = text
    if text.startswith(("[", "{")):
        try:
            value = parse_json(inline, text)
        except InputError:
            value = parse_yaml(inline, text).plain()
    items = value if isinstance(value, list) and not _are_rows(value) else [value]
    reader = source.readers[of.reader]
    parts = [_part(source, item, inline, isinstance(reader, CountingReader)) for item in items]
    key = of.reader, *((part.name, part.source, *sorted(part.options.items())) for part in parts)
    if key not in source.loaded:
        name = ", ".join(dict.fromkeys(part.name for part in parts))
        if isinstance(reader, CountingReader):
            columns = dict.fromkeys(filter(None, (part.options.get("column") for part in parts)))
            name += f" ({', '.join(columns)})" if columns else ""
            parts = [DataFile(name, counted(reader, parts, source.files, source.folder))]
            reader = reader.read
        source.loaded[key] = Data(name, reader(parts), tuple(parts))
    return source.loaded[key]


def _are_rows(items: list[Any]) -> bool:
    """A list of lists is rows, and so is a list of bare numbers."""
    if all(isinstance(item, list) for item in items):
        return True
    texts = pl.Series([item if isinstance(item, str) else None for item in items], dtype=pl.String)
    return not texts.cast(pl.Float64, strict=False).has_nulls()


def _part(source: DataSource, item: Any, inline: str, is_counted: bool) -> DataFile:
    """One that `is_counted` is not read yet, and may name many `files`."""
    if not isinstance(item, dict):
        item = {"rows" if isinstance(item, list) else "file": item}
    item = {fold(key) if fold(key) in ("file", "rows") else key: v for key, v in item.items()}
    if is_counted and "files" in item and "file" not in item:
        item["file"] = item.pop("files")
    if ("file" in item) == ("rows" in item):
        raise InputError(f"a data value needs either `file{'s' * is_counted}:` or `rows:`")
    options = {}
    for key, value in item.items():
        if key != "rows" and isinstance(value, list | dict):
            raise InputError(f"`{key}:` takes one value, not a list or a mapping")
        if key != "rows":
            options[key] = cell_text(value) or ""
    if "rows" in item:
        text = io.StringIO()
        if isinstance(item["rows"], str):
            text.write(cell_text(item["rows"]) or "")
        else:
            # In quotes, the row 12, 5 cannot be taken for the number 12,5.
            writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
            writer.writerows(rows_of(inline, item["rows"]))
        return DataFile(inline, text.getvalue().encode(), options)
    name = options.pop("file").strip()
    run = {"encoding": source.options.encoding, "decimal": source.options.decimal}
    defaults = {key: value for key, value in run.items() if value}
    content = b"" if is_counted else source.files.read_data(name, source.folder)
    return DataFile(name, content, defaults | options)
