"""`ruleengine amend`."""

from collections.abc import Sequence
from pathlib import Path

import click

from .streams import (
    load,
    quoted,
    say,
)


@click.command("amend")
@click.argument("rules")
@click.argument("folder", type=click.Path(path_type=Path, readable=False))
@click.argument("names", nargs=-1, metavar="[NAME]...")
def command(rules: str, folder: Path, names: Sequence[str]) -> None:
    """Start a draft amendment that holds the chosen definitions."""
    clauses = ", ".join(map(str, load(rules).amend(folder, names)))
    drafted = quoted(f"{rules}+{folder}")
    say(f"wrote {clauses}; edit, then:\n  ruleengine check {drafted}")
    say(f"  ruleengine compare {quoted(rules)} {drafted} CASES")
