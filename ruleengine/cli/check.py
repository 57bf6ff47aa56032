"""`ruleengine check`."""

import sys

import click

from .. import api
from . import options as o
from .streams import notify, print_json


@click.command("check")
@click.argument("rules", required=False)
@o.strict("there is a warning")
@o.formats("table", "json")
def command(rules: str | None, strict: bool, format: str) -> None:
    """Find faults, gaps and overlaps in rules, and run their examples.

    With no RULES, all shipped rules are checked.
    """

    def tell(one_edition: "api.Findings") -> None:
        notify(one_edition.notices)
        if format != "json":
            print(one_edition, flush=True)

    findings = api.check(rules, strict, progress=tell)
    if format == "json":
        print_json(findings.to_dict()["findings"])
    sys.exit(0 if findings.ok else 1)
