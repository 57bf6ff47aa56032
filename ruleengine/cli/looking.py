"""What is there: `list`, `show` and `template`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options as o
from .streams import load, page_suffix, print_blocks, print_json, rule_files, say, write_page


def list_rules(format: o.Text = o.TextFormat.table) -> None:
    """List the shipped editions and amendments."""
    from ..reporting.document import Table
    from ..rulebook.catalog import shipped_rules

    rows = [
        [name, one.head["in_force"].text, one.head["title"].text.strip()]
        for name, one in shipped_rules()
    ]
    if format == "json":
        print_json([dict(zip(("rules", "in_force", "title"), row, strict=True)) for row in rows])
    else:
        print_blocks([Table(["rules", "in force", "title"], rows)])


def show(
    rules: o.Rules,
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="A name, or a clause such as 2.3.2.")
    ] = None,
    output: Annotated[Path | None, o.output("the consolidated edition, .html or .pdf")] = None,
) -> None:
    """Read a clause, or the whole edition."""
    from ..reporting.book import book, excerpt, overview

    edition = load(rules)
    if output:
        page_suffix(output)
        write_page(output, excerpt(edition, name) if name else book(edition))
    else:
        print_blocks(excerpt(edition, name).blocks if name else overview(edition))


class TemplateFormat(StrEnum):
    csv = "csv"
    yaml = "yaml"


def template(
    rules: o.Rules,
    output: Annotated[Path | None, o.output("a file, .xlsx, .csv or .yaml")] = None,
    format: Annotated[
        TemplateFormat, Option(help="The form of standard output.")
    ] = TemplateFormat.yaml,
) -> None:
    """Write an input sheet to fill in, with units and allowed labels."""
    from ..tabular.template import template_text, write_template

    edition = load(rules)
    if output:
        write_template(edition.form, output, rule_files(edition))
        say(f"wrote {output}; fill it in, then: ruleengine run {rules} {output}")
    else:
        sys.stdout.write(template_text(edition.form, format))
