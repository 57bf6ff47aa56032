"""What is there: `list`, `show` and `template`."""

import sys
from pathlib import Path

import click

from ..language.diagnostics import InputError
from . import options as o
from .streams import load, page_suffix, print_blocks, print_json, rule_files, say, write_page


@click.command("list")
@o.formats("table", "json")
def list_rules(format: str) -> None:
    """List the shipped editions and amendments."""
    from ..document.model import Table
    from ..rulebook.catalog import shipped_rules

    rows = [
        [name, one.head["in_force"].text, one.head["title"].text.strip()]
        for name, one in shipped_rules()
    ]
    if format == "json":
        print_json([dict(zip(("rules", "in_force", "title"), row, strict=True)) for row in rows])
    else:
        print_blocks([Table(["rules", "in force", "title"], rows)])


@click.command()
@click.argument("rules")
@click.argument("name", required=False)
@o.output("the consolidated edition, .html or .pdf")
def show(rules: str, name: str | None, output: Path | None) -> None:
    """Read a clause, or the whole edition.

    NAME is a name in the rules, or a clause such as 2.3.2. With none, all names are listed.
    """
    from ..reporting.book import book, excerpt, overview

    edition = load(rules)
    if output:
        page_suffix(output)
        write_page(output, excerpt(edition, name) if name else book(edition))
    else:
        print_blocks(excerpt(edition, name).blocks if name else overview(edition))


@click.command()
@click.argument("rules")
@o.output("a file, .xlsx, .csv or .yaml")
@o.formats("yaml", "csv")
def template(rules: str, output: Path | None, format: str) -> None:
    """Write an input sheet to fill in, with units and allowed labels."""
    from ..reporting.template import template_text, write_template

    edition = load(rules)
    if output and output.is_file() and output.stat().st_size:
        raise InputError(
            f"{output} exists, and may be filled in: remove it, or choose another name"
        )
    if output:
        write_template(edition.form, output, rule_files(edition))
        say(f"wrote {output}; fill it in, then: ruleengine run {rules} {output}")
    else:
        sys.stdout.write(template_text(edition.form, format))
