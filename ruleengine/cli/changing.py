"""Rule changes: `diff`, `prove`, `check` and `amend`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..language.diagnostics import Diagnostic, InputError, RuleError
from . import options as o
from .streams import load, print_blocks, print_json, rule_files, say, write_file, write_page


def diff(
    old: o.Old,
    new: o.New,
    output: Annotated[Path | None, o.output("the redline, .html, .pdf or .json")] = None,
    format: o.Text = o.TextFormat.table,
) -> None:
    """Show what changed in the text, by meaning."""
    from ..analysis.diff import differences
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


def prove(
    old: o.Old,
    new: o.New,
    claim: Annotated[
        str, Argument(metavar="CLAIM", help='A condition such as "new.damage <= old.damage".')
    ],
    given: Annotated[
        list[str] | None,
        Option(metavar="CONDITION", help="Only where this holds. May be repeated."),
    ] = None,
    timeout: Annotated[
        float, Option(min=0.1, max=86400, metavar="SECONDS", help="The time limit.")
    ] = 20,
    output: Annotated[
        Path | None, o.output("a counterexample as a case file, .yaml, .csv, .json or .xlsx")
    ] = None,
    format: o.Text = o.TextFormat.table,
) -> None:
    """Prove a claim for every possible input, or find a counterexample."""
    from ..analysis.proof import prove as attempt
    from ..tabular.template import write_case

    editions = load(old), load(new)
    proof = attempt(*editions, claim, given or (), timeout)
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
    raise Exit(int(proof.verdict != "proved"))


def check(
    rules: Annotated[
        str | None, Argument(metavar="[RULES]", help="With none, all shipped rules.")
    ] = None,
    strict: Annotated[bool, Option("--strict", help="Exit with 1 on a warning too.")] = False,
    format: o.Text = o.TextFormat.table,
) -> None:
    """Find faults, gaps and overlaps in rules, and run their examples."""
    from ..analysis.check import check as examine
    from ..loading import read_example
    from ..reporting.figures import counted
    from ..reporting.terminal import printable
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
    raise Exit(
        int(any(d.severity == "error" or (strict and d.severity == "warning") for _, d in found))
    )


def amend(
    rules: o.Rules,
    folder: Annotated[Path, Argument(metavar="FOLDER", help="A new folder for the draft.")],
    names: Annotated[
        list[str] | None, Argument(metavar="[NAME]...", help="The definitions to change.")
    ] = None,
) -> None:
    """Start a draft amendment that holds the chosen definitions."""
    from ..rulebook.catalog import seen_from
    from ..rulebook.drafts import draft
    from ..tabular.writing import write_bytes

    edition = load(rules)
    files = draft(edition, seen_from(folder, rules, edition.name), names or ())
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
    say(
        f"wrote {clauses}; edit, then:\n  ruleengine check {rules}+{folder}\n  ruleengine compare {rules} {rules}+{folder} CASES"
    )
