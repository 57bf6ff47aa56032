"""`ruleengine template`."""

import sys
from pathlib import Path

import click

from . import options as o
from .streams import load, quoted, say


@click.command("template")
@click.argument("rules")
@o.output("a file, .xlsx, .csv or .yaml")
@o.formats("yaml", "csv")
def command(rules: str, output: Path | None, format: str) -> None:
    """Write an input sheet to fill in, with units and allowed labels."""
    if output:
        load(rules).template(output)
        say(f"wrote {output}; fill it in, then: ruleengine run {quoted(rules)} {quoted(output)}")
    else:
        sys.stdout.write(load(rules).template_text(format))
