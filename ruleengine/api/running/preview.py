"""A file of cases as its owner sees it, with the part that each row and column plays."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

import polars as pl

from ...cases.calculation_file import keys_of_file
from ...cases.job import Job
from ...cases.names import Names
from ...cases.sources import form_for, open_source
from ...document.model import Block
from ...evaluation.inputs import column_name
from ...language.diagnostics import Diagnostic, InputError
from ...reporting.marked_sheet import marked_sheet
from ...rulebook.folders import Opened
from ...rulebook.form import Form
from ...sheets.file_formats.detection import format_of
from ...sheets.file_formats.workbooks import Workbook
from ...sheets.files import Files
from ...sheets.grid import Grid
from ...sheets.names import Column
from ...sheets.reading import find_grid, table_of
from ...sheets.table import InputTable, has_bare_numbers
from ..printable import Printable


class Preview(Printable):
    """What `Rules.preview` gives.

    Attributes:
        sheets: The names of a workbook's sheets.
        columns: For each column with a header: the `header`, its `name` and `unit`, the input that
            it is `read_as`, whether it `needs_unit`, and the input that it may be `meant` for.
        choices: All that a column can be read as.
        errors: Why no table was found.
    """

    _title = "How the file is read"

    def __init__(self, form: Form, job: Job, rows: int | None) -> None:
        assert isinstance(job.source, Path)
        self._names = names = Names(form, job.options.columns)
        self._grid: Grid | None = None
        self._table: InputTable | None = None
        self.sheets: list[str] = []
        self.errors: Sequence[Diagnostic] = ()
        try:
            name = job.files.add_cases(job.source)
            kind = format_of(name, (content := job.files.content(name))[:4096])
            self.sheets = Workbook(name, content, job.options).visible if kind == "workbook" else []
            if kind in ("text", "workbook"):
                self._grid = find_grid(name, content, job.options, names.vocabulary).head(rows)
                self._table = table_of(self._grid, names.vocabulary)
            else:
                [self._table] = open_source(
                    job.source, names, job.options, job.files, None
                ).tables()
        except InputError as error:
            self.errors = error.diagnostics
        found = zip(self._table.columns, self._table.cells, strict=True) if self._table else ()
        self.columns = [self._described(column, cells) for column, cells in found if column.text]
        self.choices = ["id", *choices_of(form)]

    def _described(self, column: Column, cells: pl.Series) -> dict[str, Any]:
        names = self._names
        meaning, target = names.vocabulary.meaning(column.name), names.target(column.name)
        read_as = meaning.quantity if meaning else ""
        if target:
            read_as = column_name(target.name, tuple(filter(None, target.members)))
        lacks_unit = meaning and meaning.unit and (column.doubt or not column.unit)
        return {
            "header": column.text,
            "name": column.name,
            "unit": column.unit,
            "read_as": read_as,
            "needs_unit": bool(lacks_unit and has_bare_numbers(cells)),
            "meant": "" if meaning else names.nearest(column.name)[0],
        }

    def blocks(self) -> Sequence[Block]:
        return marked_sheet(self._grid, self._table, self._names.vocabulary) if self._grid else []


def through_case_file(form: Form, file: Path, opened: Opened, rows: int | None) -> Preview:
    """Of a table, or of the one that a case file names, read as that file says."""
    job = Job(file, files=Files(opened=opened))
    with suppress(InputError):  # the preview of the file itself then says why
        keys = keys_of_file(file, job.files, job.options, Names(form).field)
        form = form_for(form, keys.model)
        if keys.table:
            table = file.parent / keys.table.file.replace("\\", "/")
            job = Job(table, keys.table.options, files=Files(opened=opened))
    return Preview(form, job, rows)


def choices_of(form: Form) -> list[str]:
    found = []
    for of in form.fields.values():
        every = product(*(axis.members for axis in of.axes))
        found += [of.name, *(column_name(of.name, members) for members in every)]
    found += (axis.name for of in form.fields.values() for axis in of.axes)
    return list(dict.fromkeys(found))
