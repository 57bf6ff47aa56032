"""The audit trail: `explain`, `report`, `seal` and `verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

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


def explain(
    rules: o.Rules,
    cases: o.CaseFile = None,
    case: Annotated[
        str | None, Option("--id", metavar="ID", help="The case, where there are several.")
    ] = None,
    want: o.Want = None,
    depth: o.Depth = None,
    format: o.Text = o.TextFormat.table,
    settings: o.Set = None,
    preceding: o.From = None,
    columns: o.Map = None,
    sheet: o.Sheet = "",
    encoding: o.Encoding = "",
    decimal: o.Decimal = "",
) -> None:
    """Show one case's derivation, step by step."""
    from ..evaluation.plan import name_in
    from ..evaluation.trace import Tracer
    from ..loading import plan_for
    from ..reporting.derivation import Sheet, as_json
    from ..rulebook.items import Requirement, Value, unprintable

    job, edition = (
        o.make_job(cases, settings, want, preceding, (columns, sheet, encoding, decimal)),
        load(rules),
    )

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
    raise Exit(2 if derivation.errors else 0)


def report(
    rules: o.Rules,
    output: Annotated[Path, o.output("the report, .html or .pdf")],
    cases: o.CaseFile = None,
    ids: o.Ids = None,
    depth: o.Depth = None,
    project: o.Project = None,
    settings: o.Set = None,
    want: o.Want = None,
    preceding: o.From = None,
    strict: o.Strict = False,
    columns: o.Map = None,
    sheet: o.Sheet = "",
    encoding: o.Encoding = "",
    decimal: o.Decimal = "",
) -> None:
    """Write the calculation report."""
    from ..loading import plan_for
    from ..reporting.report import report as make_report
    from .batches import Account

    page_suffix(output)
    job = o.make_job(cases, settings, want, preceding, (columns, sheet, encoding, decimal), project)
    run = job.run(plan_for(load(rules), job.want))
    status = Account().add(run.outcome).close().status(strict)
    write_page(output, make_report(run, ids or (), depth), job.paths())
    raise Exit(status)


def seal(
    rules: o.Rules,
    output: Annotated[Path, o.output("the submission, .zip")],
    cases: o.CaseFile = None,
    ids: o.Ids = None,
    depth: o.Depth = None,
    project: o.Project = None,
    settings: o.Set = None,
    want: o.Want = None,
    preceding: o.From = None,
    strict: o.Strict = False,
    columns: o.Map = None,
    sheet: o.Sheet = "",
    encoding: o.Encoding = "",
    decimal: o.Decimal = "",
) -> None:
    """Pack rules, inputs, results and report into a zip that anyone can replay."""
    from ..loading import plan_for
    from ..reporting.seal import seal as make_seal
    from ..tabular.writing import table_suffix
    from .batches import Account

    table_suffix(output, [".zip"])
    job = o.make_job(cases, settings, want, preceding, (columns, sheet, encoding, decimal), project)
    run = job.run(plan_for(load(rules), job.want))
    status = Account().add(run.outcome).close().status(strict)
    content, fingerprint = make_seal(run, ids or (), depth)
    write_file(output, content, job.paths())
    print(f"fingerprint {fingerprint}")
    raise Exit(status)


def verify(
    file: Annotated[Path, Argument(metavar="FILE.zip", help="A submission written by `seal`.")],
    fingerprint: Annotated[
        str, Option(metavar="DIGEST", help="The fingerprint that the sender stated.")
    ] = "",
    strict: Annotated[bool, Option("--strict", help="Exit with 1 on a caution too.")] = False,
    output: Annotated[
        Path | None, o.output("a fresh report from the sealed rules and inputs, .html or .pdf")
    ] = None,
    format: o.Text = o.TextFormat.table,
) -> None:
    """Check a sealed submission and recompute it."""
    from ..loading import shipped_edition
    from ..marine import HOST
    from ..reporting.document import Paragraph, Span, Table
    from ..reporting.verify import verify as check

    found = check(file, HOST, shipped_edition, fingerprint)
    states = {finding.state for finding in found.findings}
    verdict = (
        "NOT VERIFIED"
        if "FAILED" in states
        else "verified, with cautions"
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
        rows = [[Span(f.state, tones[f.state]), f.subject, f.text] for f in found.findings]
        lines = [Span(f"{file.name}: {verdict}", "strong"), f"fingerprint {found.fingerprint}"]
        lines += (
            []
            if fingerprint
            else ["If the sender stated another fingerprint, this is another seal."]
        )
        print_blocks([Table([], rows), *map(Paragraph, lines)])
    if output and found.fresh:
        write_page(output, found.fresh(), [file])
    raise Exit(int("FAILED" in states or (strict and "caution" in states)))
