"""`ruleengine diff`."""

from pathlib import Path

import click

from .. import api
from . import options as o
from .streams import load, print_blocks, print_json, say


@click.command("diff")
@click.argument("old")
@click.argument("new")
@o.output("the redline, .html, .pdf or .json")
@o.formats("table", "json")
def command(old: str, new: str, output: Path | None, format: str) -> None:
    """Show what changed in the text, by meaning."""
    redline = api.diff(load(old), load(new))
    if output:
        redline.report(output)
        say(f"wrote {output}")
    elif format == "json":
        print_json(redline.to_dict())
    else:
        print_blocks(redline.blocks())
