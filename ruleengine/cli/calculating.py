"""Results: `run` and `compare`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from . import options as o


@click.command()
@click.argument("rules")
@o.output("a table: .csv, .tsv, .json, .parquet or .xlsx")
@o.formats("table", "csv", "json")
@o.strict()
@o.cases
def run(rules: str, request: o.Request, output: Path | None, format: str, strict: bool) -> None:
    """Compute results and verdicts."""
    from .batches import run_cases

    job = request.job()
    sys.exit(run_cases(rules, job, output, format).status(strict))


@click.command()
@click.argument("old")
@click.argument("new")
@o.output("an impact report, .html or .pdf, or a table as `run` does")
@o.formats("table", "csv", "json")
@click.option("--by", default="", metavar="COLUMN", help="Sum up for each value of this column.")
@o.ids
@click.option(
    "--sweep",
    multiple=True,
    metavar="NAME=FROM:TO",
    help="Vary an input of the case --id. May be given twice.",
)
@click.option("--watch", is_flag=True, help="Run again whenever the rules or cases are saved.")
@o.strict("a case fails under NEW")
@o.project
@o.cases
def compare(
    old: str,
    new: str,
    request: o.Request,
    output: Path | None,
    format: str,
    by: str,
    ids: Sequence[str],
    sweep: Sequence[str],
    watch: bool,
    strict: bool,
    project: Sequence[str],
) -> None:
    """Put two editions side by side, with the effect of each change."""
    from .comparing import compare_cases
    from .watching import keep_running

    def once(read: list[str]) -> int:
        job = request.job(project)
        try:
            return compare_cases((old, new), job, output, format, by, ids, sweep).status(strict)
        finally:
            read += job.paths()

    if watch:
        keep_running(once, [old, new], request.cases)
    sys.exit(once([]))
