"""Rule changes: `diff`, `prove`, `check` and `amend`."""

import json
import math
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ..language.diagnostics import Diagnostic, InputError, RuleError
from . import options as o
from .streams import load, print_blocks, print_json, rule_files, say, write_file, write_page


@click.command()
@click.argument("old")
@click.argument("new")
@o.output("the redline, .html, .pdf or .json")
@o.formats("table", "json")
def diff(old: str, new: str, output: Path | None, format: str) -> None:
    """Show what changed in the text, by meaning."""
    from ..comparison.differences import differences
    from ..reporting.redline import as_json, redline, redline_page

    editions = load(old), load(new)
    found = differences(*editions)
    if output and output.suffix.lower() == ".json":
        write_file(output, json.dumps(as_json(*editions, found), indent=1).encode())
    elif output:
        write_page(output, redline_page(*editions, found))
    elif format == "json":
        print_json(as_json(*editions, found))
    else:
        print_blocks(redline(*editions, found))


@click.command()
@click.argument("old")
@click.argument("new")
@click.argument("claim")
@click.option(
    "--given", multiple=True, metavar="CONDITION", help="Only where this holds. May be repeated."
)
@click.option(
    "--timeout",
    type=click.FloatRange(0.1, 86400),
    default=20,
    metavar="SECONDS",
    help="The time limit; 20 unless given.",
)
@o.output("a counterexample as a case file, .yaml or a table")
@o.formats("table", "json")
def prove(
    old: str,
    new: str,
    claim: str,
    given: Sequence[str],
    timeout: float,
    output: Path | None,
    format: str,
) -> None:
    """Prove a claim for every input, or find a counterexample.

    CLAIM is a condition such as "new.damage <= old.damage".
    """
    from ..proof.prove import prove as attempt
    from ..reporting.template import write_case

    if math.isnan(timeout):
        raise InputError("--timeout must be a number of seconds")
    editions = load(old), load(new)
    proof = attempt(*editions, claim, given, timeout)
    if format == "json":
        print_json(vars(proof))
    else:
        lines = [
            f"{proof.verdict}: {proof.reason}",
            *(f"  {name}: {text}" for name, text in proof.case.items()),
        ]
        print("\n".join(filter(None, [*lines, proof.values])))
    if output and proof.verdict == "counterexample":
        write_case({"id": "counterexample", **proof.case}, output, rule_files(*editions))
        say(f"wrote {output}")
    sys.exit(int(proof.verdict != "proved"))


@click.command()
@click.argument("rules", required=False)
@o.strict("there is a warning")
@o.formats("table", "json")
def check(rules: str | None, strict: bool, format: str) -> None:
    """Find faults, gaps and overlaps in rules, and run their examples.

    With no RULES, all shipped rules are checked.
    """
    from ..api.loading import read_example
    from ..document.numbers import counted
    from ..document.terminal import printable
    from ..proof.check import check as examine
    from ..rulebook.catalog import shipped_rules

    found: list[tuple[str, Diagnostic]] = []
    for spec in [rules] if rules else [name for name, _ in shipped_rules()]:
        try:
            edition = load(spec)
            own, examples = (
                examine(edition, read_example),
                f"{counted(len(edition.examples), 'example')} run, ",
            )
        except RuleError as error:
            if not any(diagnostic.place.file for diagnostic in error.diagnostics):
                raise
            own, examples = list(error.diagnostics), ""
        if format != "json":
            # An amendment shares most of its findings with the edition before it.
            for diagnostic in (d for d in own if all(d.place != seen.place for _, seen in found)):
                print(printable(str(diagnostic)), end="\n\n")
            counts = (
                counted(sum(d.severity == kind for d in own), kind) for kind in ("error", "warning")
            )
            print(f"{spec}: {examples}{', '.join(counts)}", flush=True)
        found += ((spec, diagnostic) for diagnostic in own)
    if format == "json":
        print_json([{"rules": spec, **vars(d), "place": str(d.place)} for spec, d in found])
    sys.exit(
        int(any(d.severity == "error" or (strict and d.severity == "warning") for _, d in found))
    )


@click.command()
@click.argument("rules")
@click.argument("folder", type=click.Path(path_type=Path, readable=False))
@click.argument("names", nargs=-1, metavar="[NAME]...")
def amend(rules: str, folder: Path, names: Sequence[str]) -> None:
    """Start a draft amendment that holds the chosen definitions."""
    from ..reporting.table_files import write_bytes
    from ..rulebook.catalog import seen_from
    from ..rulebook.drafts import draft

    edition = load(rules)
    files = draft(edition, seen_from(folder, rules, edition.name), names)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} cannot be made: {error.strerror}") from None
    fresh = {name: content for name, content in files.items() if not (folder / name).exists()}
    if taken := [
        name
        for name in files.keys() - fresh.keys()
        if name.endswith(".yaml") and name != "edition.yaml"
    ]:
        raise InputError(f"{folder / min(taken)} exists already, and is left as it is")
    for name, content in fresh.items():
        write_bytes(folder / name, content)
    clauses = ", ".join(
        str(folder / name) for name in fresh if name.endswith(".yaml") and name != "edition.yaml"
    )
    drafted = shlex.quote(f"{rules}+{folder}")
    say(f"wrote {clauses}; edit, then:\n  ruleengine check {drafted}")
    say(f"  ruleengine compare {shlex.quote(rules)} {drafted} CASES")
