"""Results: `run` and `compare`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from . import options as o


def run(
    rules: o.Rules,
    cases: o.CaseFile = None,
    output: Annotated[
        Path | None, o.output("a table: .csv, .tsv, .json, .parquet or .xlsx")
    ] = None,
    format: o.Format = o.TableFormat.table,
    settings: o.Set = None,
    want: o.Want = None,
    preceding: o.From = None,
    strict: o.Strict = False,
    columns: o.Map = None,
    sheet: o.Sheet = "",
    encoding: o.Encoding = "",
    decimal: o.Decimal = "",
) -> None:
    """Compute results and verdicts."""
    from .batches import run_cases

    job = o.make_job(cases, settings, want, preceding, (columns, sheet, encoding, decimal))
    raise Exit(run_cases(rules, job, output, format).status(strict))


def compare(
    old: o.Old,
    new: o.New,
    cases: o.CaseFile = None,
    output: Annotated[
        Path | None, o.output("an impact report, .html or .pdf, or a table as `run` does")
    ] = None,
    format: o.Format = o.TableFormat.table,
    by: Annotated[str, Option(metavar="COLUMN", help="Sum up for each value of this column.")] = "",
    ids: o.Ids = None,
    sweep: Annotated[
        list[str] | None,
        Option(metavar="NAME=FROM:TO", help="Vary an input of the case --id. May be given twice."),
    ] = None,
    watch: Annotated[
        bool, Option("--watch", help="Run again whenever the rules or cases are saved.")
    ] = False,
    settings: o.Set = None,
    want: o.Want = None,
    preceding: o.From = None,
    strict: o.Strict = False,
    project: o.Project = None,
    columns: o.Map = None,
    sheet: o.Sheet = "",
    encoding: o.Encoding = "",
    decimal: o.Decimal = "",
) -> None:
    """Put two editions side by side, with the effect of each change."""
    from .batches import compare_cases
    from .watching import keep_running

    def once(read: list[str]) -> int:
        job = o.make_job(
            cases, settings, want, preceding, (columns, sheet, encoding, decimal), project
        )
        try:
            return compare_cases(
                (old, new), job, output, format, by, ids or [], sweep or []
            ).status(strict)
        finally:
            read += job.paths()

    if watch:
        keep_running(once, [old, new], cases)
    raise Exit(once([]))
