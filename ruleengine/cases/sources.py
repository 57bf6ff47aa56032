"""Whatever holds cases, opened as one table or, if it is large, as one block after another."""

import io
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePath
from typing import Any

import numpy as np
import polars as pl

from ..evaluation.inputs import column_name
from ..language.diagnostics import Diagnostic, InputError
from ..rulebook.form import Form
from ..sheets.blocks import tables_of
from ..sheets.file_formats.delimited import text_grids
from ..sheets.file_formats.detection import format_of, parquet_errors
from ..sheets.file_formats.listings import HEAD_BYTES, listing_format
from ..sheets.files import Files
from ..sheets.grid import ReadOptions
from ..sheets.layout.across import names_down
from ..sheets.layout.unit_columns import with_row_units
from ..sheets.lines import row_score
from ..sheets.reading import find_table, table_of
from ..sheets.table import InputTable
from .calculation_file import Keys, NamedTable, take_keys
from .columns import lay_out
from .frames import frame_table, mapping_table
from .model_key import NamedModel
from .names import Names, is_id
from .records import Records, load_document, record_table, records_of

_BLOCK_PER_ROW = 64
"""Characters of text read at a time for each row of a batch. Parsed, they take ten times that."""
_SMALLEST_BLOCK = 1 << 16


@dataclass(frozen=True)
class Source:
    """`tables` starts from the top at each call. `lone_id` names a file's only case.

    A case file may name a table. Then that is the source, to be read with `options`, and the
    file's own values are the one row of `shared`. If it lists the hot spots of a model itself,
    the values that stand outside that list are also the one row of `unlisted`.
    """

    name: str
    tables: Callable[[], Iterator[InputTable]]
    total: int
    folder: Path = field(default_factory=Path)
    project: Mapping[str, str] = field(default_factory=dict)
    lone_id: str = ""
    comments: NamedTable | None = None
    shared: InputTable | None = None
    options: ReadOptions | None = None
    model: NamedModel | None = None
    unlisted: InputTable | None = None
    settings: Mapping[str, object] = field(default_factory=dict)


def _whole(table: InputTable) -> Source:
    return Source(table.name, lambda: iter([table]), len(table.rows))


def _typed(table: InputTable, names: Names) -> Source:
    """A table that came with its structure, and so has had no sheet's reading."""
    return _whole(with_row_units(table, names.vocabulary))


def open_source(
    source: Any, names: Names, options: ReadOptions, files: Files, batch_rows: int | None
) -> Source:
    if isinstance(source, str | PurePath):
        name = files.add_cases(source if isinstance(source, str) else Path(source))
        opened = _open_file(name, Path(source).parent, names, options, files, batch_rows)
        if not opened.total:
            raise InputError(f"{opened.name} holds no cases")
        return opened
    if source is None:
        return _whole(InputTable("--set", (), (), np.zeros(1, np.int64), options.typed_notation))
    if isinstance(source, pl.LazyFrame):
        source = source.collect()
    if isinstance(source, pl.DataFrame) or (hasattr(source, "iloc") and source.ndim == 2):
        return _typed(frame_table("cases", source, names, options), names)
    if not isinstance(source, Mapping | list | tuple):
        kinds = "a path, a mapping of columns, a list of mappings, or a polars or pandas frame"
        raise InputError(f"cases must be {kinds}, not {type(source).__name__}")
    if isinstance(source, Mapping) and isinstance(source.get("project"), list | np.ndarray):
        return _typed(mapping_table("cases", source, names, options), names)
    records = records_of("cases", source, names)
    if records.single:
        table = mapping_table("cases", records.cases[0], names, options)
    else:
        table = record_table("cases", records, names, options)
    return replace(_typed(table, names), project=records.project)


def as_parquet(source: Any, names: Names, options: ReadOptions) -> bytes:
    """Cases that are in memory, as a file that reads the same with the same options."""
    [table] = open_source(source, names, options, Files({}), None).tables()
    count, columns = len(table.rows), {}
    for column, cells in zip(table.columns, table.cells, strict=True):
        # An array may have brought a unit that its name does not show.
        as_typed = names.vocabulary.column(column.text)
        header = column.text
        if (as_typed.name, as_typed.unit) != (column.name, column.unit):
            header = column_name(column.name, (), column.unit)
        columns[header] = cells if len(cells) == count else cells.new_from_index(0, count)
    pl.DataFrame(columns).write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


def form_for(form: Form, model: NamedModel | None) -> Form:
    """With a model, the cases have further columns."""
    if not model:
        return form
    from .locations import with_locations

    return with_locations(form, model)


def _open_file(
    name: str, folder: Path, names: Names, options: ReadOptions, files: Files, rows: int | None
) -> Source:
    with files.open(name) as stream:
        head = stream.read(HEAD_BYTES)
    kind, found = format_of(name, head[:4096]), None
    if kind in ("yaml", "json"):
        return _open_document(name, folder, names, options, files, rows, kind == "json")
    if kind == "parquet":
        found = _open_parquet(name, names, options, files, rows)
    elif kind == "text" and rows and not listing_format(name, head):
        block = max(_SMALLEST_BLOCK, rows * _BLOCK_PER_ROW)
        found = _open_text(name, names, options, files, block) if files.size(name) > block else None
    found = found or _whole(find_table(name, files.content(name), options, names.vocabulary))
    return replace(found, folder=folder)


def _open_document(
    name: str,
    folder: Path,
    names: Names,
    options: ReadOptions,
    files: Files,
    batch_rows: int | None,
    is_json: bool,
) -> Source:
    data, warnings = load_document(name, files.content(name), is_json, options)
    is_there = partial(files.has, folder=folder)
    keys = Keys() if options.before_0_3 else take_keys(name, data, names.field, is_there)
    if keys != Keys(contract_date=keys.contract_date) and name != files.names[0]:
        message = f"{files.names[0]} takes its cases from {name}, which is a calculation itself"
        raise InputError(Diagnostic(message, hint="name a table, or a file of cases alone"))
    warnings += keys.doubts
    model = keys.model and replace(keys.model, folder=folder)
    names = replace(names, form=form_for(names.form, model))
    records = records_of(name, data, names)
    table = replace(record_table(name, records, names, options), warnings=warnings)
    if keys.table:
        if (file := keys.table.file) == name:
            raise InputError(f"{name} names itself as its table of cases")
        beside, options = files.add(file, folder), keys.table.read_with(options)
        names = Names(names.form, options.columns)
        source = _open_file(file, beside, names, options, files, batch_rows)
        source = replace(source, shared=table, options=options)
    elif table.columns or records.project or model:
        lone_id = PurePath(name).stem if records.single else ""
        source = replace(_typed(table, names), lone_id=lone_id, folder=folder)
        if model:
            outside = records.cases[0] if records.single else records.shared
            own = {key: value for key, value in outside.items() if not is_id(str(key))}
            unlisted = record_table(name, Records([own], {}, {}, single=True), names, options)
            source = replace(source, unlisted=unlisted)
    else:
        raise InputError(f"{name} holds no cases")
    if keys.comments:
        files.add(keys.comments.file, folder)
    project = {**source.project, **records.project}
    return replace(
        source, project=project, comments=keys.comments, model=model, settings=keys.settings
    )


def _open_text(
    name: str, names: Names, options: ReadOptions, files: Files, block: int
) -> Source | None:
    """A wide table in blocks. A long one, whose cases may have rows anywhere, is not."""
    first = next(text_grids(name, lambda: files.open(name), options, _SMALLEST_BLOCK))
    vocabulary = names.vocabulary
    if len(first.rows) < 2 or not row_score(first, vocabulary) or names_down(first, vocabulary)[1]:
        return None
    table = table_of(first, vocabulary)
    if (
        sum(stretch.part == "header" for stretch in table.outline) > 1
        or lay_out(table, names).dimensions
    ):
        return None

    def tables() -> Iterator[InputTable]:
        grids = partial(text_grids, name, lambda: files.open(name), options, block)
        return tables_of(grids, vocabulary)

    return Source(name, tables, len(first.rows) * files.size(name) // _SMALLEST_BLOCK)


def _open_parquet(
    name: str, names: Names, options: ReadOptions, files: Files, batch_rows: int | None
) -> Source:
    def table(start: int, count: int) -> InputTable:
        # Opened anew for each batch, or the pages of the mapped file would pile up in memory.
        with files.open(name) as stream, parquet_errors(name):
            frame = pl.scan_parquet(stream).slice(start, count).collect()
        return with_row_units(frame_table(name, frame, names, options, start), names.vocabulary)

    with files.open(name) as stream, parquet_errors(name):
        total = pl.scan_parquet(stream).select(pl.len()).collect().item()
    if not batch_rows or total <= batch_rows or lay_out(table(0, 1), names).dimensions:
        return _whole(table(0, total))
    starts = range(0, total, batch_rows)
    return Source(name, lambda: (table(start, batch_rows) for start in starts), total)
