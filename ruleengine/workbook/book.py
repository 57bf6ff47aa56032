"""Puts the live workbook together, for one edition or for two side by side."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ..cases.handover import Handover
from ..cases.job import Job
from ..comparison.study import joint_form
from ..document.saving import atomic
from ..evaluation.inputs import Cases
from ..evaluation.result import Outcome
from ..language.diagnostics import Diagnostic, InputError
from ..reporting.result_workbook import MAX_SHEET_COLUMNS, new_workbook
from ..rulebook.form import Form
from .case_sheet import write_cases
from .columns import ColumnGroup, ColumnHeading, SheetColumn, SheetColumns
from .formulas import Unwritable
from .guide import write_guide
from .inputs import Inputs
from .results import results
from .steps import StepColumns
from .table_sheet import write_codes, write_tables
from .tables import Tables

MAX_CELLS = 3_000_000


def write_workbook(path: str | Path, job: Job, outcomes: Sequence[Outcome]) -> None:
    if job.want is not None:
        message = "a live workbook holds every step, and so it cannot be cut down by --want"
        raise InputError(Diagnostic(message, hint="leave --want out"))
    cases, editions = outcomes[-1].cases, [outcome.edition for outcome in outcomes]
    form = (joint_form(*editions) if len(editions) > 1 else editions[0].form).whole
    if len({one.cases.ways.taken.tobytes() for one in outcomes if one.cases.ways}) > 1:
        message = "the worse surface is another under each edition, and a workbook holds only one"
        raise InputError(
            Diagnostic(message, hint="write one for each edition, or name the surface")
        )
    columns, tables = SheetColumns(), Tables()
    inputs = Inputs(columns, cases, form, _taken(job, form, cases))
    names = dict.fromkeys(
        name for edition in editions[::-1] for name in (*edition.uses, *edition.items)
    )
    ranks = {name: at for at, name in enumerate(names)}
    labels = ["old", "new"] if len(outcomes) > 1 else [""]
    sides = [
        StepColumns(*pair, inputs, tables, ranks) for pair in zip(outcomes, labels, strict=True)
    ]
    try:
        for item, members in (pair for side in sides for pair in side.givable()):
            inputs.add(item, members)
        inputs.add_members()
        shown = [column for side in sides for column in results(side)]
    except Unwritable:
        message = "these rules have too many inputs or results for Excel's longest formula"
        raise InputError(Diagnostic(message, hint="write .html or .pdf instead")) from None
    kept = columns.needed_by([*_own_columns(columns, cases), *shown, *inputs.by_key.values()])
    _refuse_size(len(cases), len(kept))
    sources = [*job.paths(), *(name for edition in editions for name in edition.paths)]
    with atomic(path, sources) as temporary, new_workbook(temporary) as book:
        write_cases(book, kept, len(cases))
        write_tables(book, tables)
        write_codes(book, columns.causes, tables)
        write_guide(book, job, outcomes, any(column.frozen for column in kept))


def _taken(job: Job, form: Form, cases: Cases) -> Mapping[str, Collection[str]]:
    if not job.taken:
        return {}
    handover = Handover.of(job.taken.outcome, form, cases)
    return {item.name: handover.common_inputs() for item in handover.items}


def _own_columns(columns: SheetColumns, cases: Cases) -> list[SheetColumn]:
    """The id, and the user's columns that the rules do not know."""
    every = [cases.ids.alias("id"), *cases.carried]
    return [
        columns.add(SheetColumn(ColumnGroup.CASE, ColumnHeading(series.name), series.to_list))
        for series in every
    ]


def _refuse_size(rows: int, width: int) -> None:
    if width > MAX_SHEET_COLUMNS:
        message = f"these rules take {width:,} columns, and Excel holds {MAX_SHEET_COLUMNS:,}"
        raise InputError(Diagnostic(message, hint="write .html or .pdf instead"))
    if rows * width > MAX_CELLS:
        message = f"a live workbook of these rules holds at most {MAX_CELLS // width:,} cases"
        hint = "split the cases, or write the results alone with `run -o results.xlsx`"
        raise InputError(Diagnostic(f"{message}, and there are {rows:,}", hint=hint))
