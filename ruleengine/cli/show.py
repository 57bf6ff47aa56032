"""`ruleengine show`."""

from pathlib import Path

import click

from . import options as o
from .streams import load, print_blocks, say


@click.command("show")
@click.argument("rules")
@click.argument("name", required=False)
@o.output("the consolidated edition, .html or .pdf")
def command(rules: str, name: str | None, output: Path | None) -> None:
    """Read a clause, or the whole edition.

    NAME is a name in the rules, or a clause such as 2.3.2. With none, all names are listed.
    """
    book = load(rules).show(name)
    if output:
        book.report(output)
        say(f"wrote {output}")
    else:
        print_blocks(book.blocks())
