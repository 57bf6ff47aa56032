"""The audit trail: `explain`, `report`, `seal` and `verify`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import options as o
from .streams import (
    complain,
    load,
    page_suffix,
    print_blocks,
    print_json,
    say,
    write_file,
    write_page,
)

if TYPE_CHECKING:
    from ..cases.job import Job, Run


def _whole_run(rules: str, job: "Job", strict: bool) -> tuple["Run", int]:
    from ..api.loading import plan_for
    from .batches import Account

    run = job.run(plan_for(load(rules), job.want))
    return run, Account().add(run.outcome).close().status(strict)


@click.command()
@click.argument("rules")
@click.option("--id", "case", metavar="ID", help="The case, where there are several.")
@o.depth
@o.formats("table", "json")
@o.cases
def explain(
    rules: str, request: o.Request, case: str | None, depth: int | None, format: str
) -> None:
    """Show one case's derivation, step by step."""
    from ..api.loading import plan_for
    from ..compiler.plan import name_in
    from ..derivation.trace import Tracer
    from ..reporting.derivation import Sheet, as_json
    from ..rulebook.items import Requirement, Value, unprintable

    job, edition = request.job(), load(rules)

    def fits_a_table(text: str) -> bool:
        item = edition.items.get(name_in(text))
        return not isinstance(item, Requirement) and not (
            isinstance(item, Value) and unprintable(item.type, edition.items)
        )

    outcome = job.run(plan_for(edition, job.want and tuple(filter(fits_a_table, job.want)))).outcome
    complain(outcome.cases.warnings)
    derivation = Tracer(outcome).derive(outcome.cases.position(case), job.want, depth)
    if format == "json":
        print_json(as_json(derivation))
    else:
        print_blocks(Sheet(derivation, edition).blocks())
    for error in derivation.errors:
        say(f"error: {error}")
    sys.exit(2 if derivation.errors else 0)


@click.command()
@click.argument("rules")
@o.output("the report, .html or .pdf", required=True)
@o.ids
@o.depth
@o.project
@o.strict()
@o.cases
def report(
    rules: str,
    request: o.Request,
    output: Path,
    ids: Sequence[str],
    depth: int | None,
    project: Sequence[str],
    strict: bool,
) -> None:
    """Write the calculation report."""
    from ..reporting.calculation import report as make_report

    page_suffix(output)
    run, status = _whole_run(rules, request.job(project), strict)
    write_page(output, make_report(run, ids, depth), run.job.paths())
    sys.exit(status)


@click.command()
@click.argument("rules")
@o.output("the submission, .zip", required=True)
@o.ids
@o.depth
@o.project
@o.strict()
@o.cases
def seal(
    rules: str,
    request: o.Request,
    output: Path,
    ids: Sequence[str],
    depth: int | None,
    project: Sequence[str],
    strict: bool,
) -> None:
    """Pack rules, inputs, results and report into a replayable zip."""
    from ..reporting.table_files import table_suffix
    from ..sealing.seal import seal as make_seal

    table_suffix(output, [".zip"])
    run, status = _whole_run(rules, request.job(project), strict)
    content, fingerprint = make_seal(run, ids, depth)
    write_file(output, content, run.job.paths())
    print(f"fingerprint {fingerprint}")
    sys.exit(status)


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False), metavar="FILE.zip")
@click.option("--fingerprint", default="", metavar="DIGEST", help="The one that the sender stated.")
@o.strict("there is a caution")
@o.output("a fresh report from the sealed rules and inputs, .html or .pdf")
@o.formats("table", "json")
def verify(file: Path, fingerprint: str, strict: bool, output: Path | None, format: str) -> None:
    """Check a sealed submission and recompute it."""
    from ..api.loading import shipped_edition
    from ..document.model import Paragraph, Span, Table, Text
    from ..marine import HOST
    from ..sealing.verify import verify as check

    found = check(file, HOST, shipped_edition, fingerprint)
    states = {finding.state for finding in found.findings}
    verdict = (
        "NOT VERIFIED"
        if "FAILED" in states
        else "results verified, but read the cautions"
        if "caution" in states
        else "verified"
    )
    if format == "json":
        print_json(
            {
                "verdict": verdict,
                "fingerprint": found.fingerprint,
                "findings": list(map(vars, found.findings)),
            }
        )
    else:
        tones = {"ok": "pass", "caution": "notice", "FAILED": "fail"}
        rows: list[list[Text]] = [
            [Span(f.state, tones[f.state]), f.subject, f.text] for f in found.findings
        ]
        lines: list[Text] = [
            Span(f"{file.name}: {verdict}", "strong"),
            f"fingerprint {found.fingerprint}",
        ]
        lines += (
            []
            if fingerprint
            else ["If the sender stated another fingerprint, this is another seal."]
        )
        print_blocks([Table([], rows), *map(Paragraph, lines)])
    if output and found.fresh:
        write_page(output, found.fresh(), [file])
    sys.exit(int("FAILED" in states or (strict and "caution" in states)))
