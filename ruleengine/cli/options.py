"""The arguments and options that commands share."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..language.diagnostics import InputError
from .streams import complain, load, say

if TYPE_CHECKING:
    from ..tabular.job import Job


class TableFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


class TextFormat(StrEnum):
    table = "table"
    json = "json"


Rules = Annotated[
    str,
    Argument(
        metavar="RULES", help="A name, name@edition, name@date or folder, perhaps +amendment."
    ),
]
Old = Annotated[str, Argument(metavar="OLD", help="The rules before the change, written as RULES.")]
New = Annotated[str, Argument(metavar="NEW", help="The rules after it.")]
CaseFile = Annotated[
    str | None,
    Argument(
        metavar="[CASES]",
        help="CSV, Excel, Parquet, JSON or YAML; - is standard input. With none, --set gives one case.",
    ),
]
Set = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="A value for all cases, perhaps with a unit."),
]
Want = Annotated[
    list[str] | None,
    Option("--want", metavar="A,B", help="Compute these values instead of the usual ones."),
]
From = Annotated[
    tuple[str, str] | None,
    Option(
        "--from",
        metavar="RULES CASES",
        help="Run these first, and take their results as the inputs of the same name.",
    ),
]
Map = Annotated[
    list[str] | None,
    Option("--map", metavar="THEIRS=OURS", help="Read your column as one of the rules' inputs."),
]
Sheet = Annotated[str, Option(metavar="NAME", help="The workbook's sheet.")]
Encoding = Annotated[str, Option(metavar="NAME", help="The text's encoding, such as cp949.")]
Decimal = Annotated[str, Option(metavar="MARK", help="The decimal mark: . or ,")]
Project = Annotated[
    list[str] | None, Option("--project", metavar="KEY=TEXT", help="A line for the front matter.")
]
Ids = Annotated[
    list[str] | None,
    Option("--id", metavar="ID", help="Give this case's derivation. May be repeated."),
]
Depth = Annotated[
    int | None, Option(min=0, metavar="N", help="Follow at most N steps back from each result.")
]
Strict = Annotated[bool, Option("--strict", help="Exit with 1 if a case fails a criterion.")]
Format = Annotated[TableFormat, Option(help="The form of standard output.")]
Text = Annotated[TextFormat, Option(help="The form of standard output.")]


def output(what: str) -> object:
    return Option("--output", "-o", metavar="FILE", help=f"Write {what}.")


def pairs(option: str, texts: list[str] | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise InputError(f"{option} {text}: write it as name=value")
        if found.setdefault(key, value) != value:
            raise InputError(f"{option} gives `{key}` two values")
    return found


def make_job(
    cases: str | None,
    settings: list[str] | None,
    want: list[str] | None,
    preceding: tuple[str, str] | None,
    reading: tuple[list[str] | None, str, str, str],
    project: list[str] | None = None,
) -> Job:
    """`reading` holds --map, --sheet, --encoding and --decimal."""
    from ..loading import plan_for
    from ..tabular.job import Job
    from ..tabular.reading import ReadOptions

    if cases is None and not settings:
        raise InputError(
            "give a file of cases, or one case with --set; `ruleengine template` writes a sheet to fill in"
        )
    taken = Job(preceding[1]).run(plan_for(load(preceding[0]), None)) if preceding else None
    if taken:
        complain(taken.outcome.cases.warnings)
        for text in taken.outcome.notices():
            say(f"notice: {taken.outcome.edition.name}: {text}")
    names = tuple(name.strip() for text in want or () for name in text.split(",") if name.strip())
    options = ReadOptions(*reading[1:], pairs("--map", reading[0]))
    return Job(
        cases, options, pairs("--set", settings), names or None, pairs("--project", project), taken
    )
