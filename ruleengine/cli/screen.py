"""`ruleengine screen`."""

import sys
from pathlib import Path

import click

from . import options as o
from .streams import complain, load, print_blocks, say, say_assumed


@click.command("screen")
@click.argument("rules")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Write the table (.csv, .xlsx and so on), a .vtu for ParaView, or pictures "
    "(.html, .pdf, .png). May be repeated.",
)
@o.formats("table", "csv", "json")
@o.cases
def command(rules: str, request: o.Request, outputs: tuple[Path, ...], format: str) -> None:
    """Rank every shell of a finite element model, to find where to look."""
    screening = load(rules).screen(**request.arguments(rules))
    complain(screening.warnings)
    for output in outputs:
        screening.write(output)
        say(f"wrote {output}")
    if format != "table":
        screening.write(sys.stdout.buffer, format)
    print_blocks(screening.blocks(), data=format == "table")
    say_assumed(screening.assumed)
