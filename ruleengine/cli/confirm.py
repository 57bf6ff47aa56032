"""`ruleengine confirm`."""

from collections.abc import Sequence

import click

from .streams import load, say


@click.command("confirm")
@click.argument("rules")
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@click.option("--by", required=True, metavar="TEXT", help="Your name.")
@click.option("--page", required=True, metavar="TEXT", help="The page of your copy.")
@click.option("--date", default="", metavar="DATE", help="Such as 2025-03-31; today unless given.")
def command(rules: str, names: Sequence[str], by: str, page: str, date: str) -> None:
    """State that a reconstructed clause agrees with your printed copy.

    NAME is a name in the rules, or a whole clause by its number or title.
    `ruleengine show RULES` lists them.
    """
    say(f"wrote {load(rules).confirm(names, by=by, page=page, date=date)}")
