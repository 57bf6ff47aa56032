"""`ruleengine list`."""

import click

from .. import api
from . import options as o
from .streams import print_blocks, print_json


@click.command("list")
@o.formats("table", "json")
def command(format: str) -> None:
    """List the shipped editions and amendments."""
    listing = api.list_rules()
    if format == "json":
        print_json(listing.to_dict()["shipped"])
    else:
        print_blocks(listing.blocks())
