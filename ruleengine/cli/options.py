"""The arguments and options that commands share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..language.diagnostics import InputError
from .streams import complain, load

if TYPE_CHECKING:
    from ..cases.job import Job

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

ids = click.option(
    "--id", "ids", multiple=True, metavar="ID", help="Give this case's derivation. May be repeated."
)
depth = click.option(
    "--depth",
    type=click.IntRange(0),
    metavar="N",
    help="Follow at most N steps back from each result.",
)
project = click.option(
    "--project",
    multiple=True,
    metavar="KEY=TEXT",
    help="A line for the front matter. May be repeated.",
)


def strict(what: str = "a case fails a criterion") -> Decorator:
    return click.option("--strict", is_flag=True, help=f"Exit with 1 if {what}.")


def output(what: str, *, required: bool = False) -> Decorator:
    kind = click.Path(path_type=Path, readable=False)
    return click.option(
        "-o", "--output", type=kind, required=required, metavar="FILE", help=f"Write {what}."
    )


def formats(*names: str) -> Decorator:
    return click.option(
        "--format", type=click.Choice(names), default=names[0], help="The form of standard output."
    )


def _pairs(option: str, texts: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise InputError(f"{option} {text}: write it as name=value")
        if found.setdefault(key, value) != value:
            raise InputError(f"{option} gives `{key}` two values")
    return found


@dataclass(frozen=True)
class Request:
    """The cases and the options for reading them, as typed."""

    cases: str | None
    settings: Sequence[str]
    want: Sequence[str]
    preceding: tuple[str, str] | None
    columns: Sequence[str]
    sheet: str
    encoding: str
    decimal: str

    def job(self, project: Sequence[str] = ()) -> Job:
        from ..api.loading import plan_for
        from ..cases.job import Job
        from ..cases.reading import ReadOptions

        if self.cases is None and not self.settings:
            raise InputError(
                "give a file of cases (`template` writes one to fill in), or one case with --set"
            )
        taken = None
        if self.preceding:
            taken = Job(self.preceding[1]).run(plan_for(load(self.preceding[0]), None))
            complain(taken.outcome.cases.warnings)
        want = tuple(name.strip() for text in self.want for name in text.split(",") if name.strip())
        options = ReadOptions(
            self.sheet, self.encoding, self.decimal, _pairs("--map", self.columns)
        )
        return Job(
            self.cases,
            options,
            _pairs("--set", self.settings),
            want or None,
            _pairs("--project", project),
            taken,
        )


def cases(command: Command) -> Command:
    """Adds CASES and its options, which reach the command together as `request`."""

    @click.argument("cases", required=False)
    @click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="NAME=VALUE",
        help="A value for all cases, perhaps with a unit.",
    )
    @click.option(
        "--want", multiple=True, metavar="A,B", help="These values instead of the usual ones."
    )
    @click.option(
        "--from",
        "preceding",
        nargs=2,
        metavar="RULES CASES",
        help="Run these first, and take their results as inputs.",
    )
    @click.option(
        "--map",
        "columns",
        multiple=True,
        metavar="THEIRS=OURS",
        help="Read a column as the input of another name.",
    )
    @click.option("--sheet", default="", metavar="NAME", help="The workbook's sheet.")
    @click.option(
        "--encoding", default="", metavar="NAME", help="The text's encoding, such as cp949."
    )
    @click.option(
        "--decimal", default="", metavar="MARK", help="The decimal mark, a point or a comma."
    )
    @wraps(command)
    def with_request(**given: Any) -> Any:
        request = Request(**{name: given.pop(name) for name in Request.__dataclass_fields__})
        return command(request=request, **given)

    return with_request
