"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import os
import signal
import sys
from typing import Annotated, NoReturn

import typer

from .. import __version__
from ..language.diagnostics import RuleEngineError
from . import calculating, changing, looking, submitting
from .streams import complain

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for name, command in {
    "list": looking.list_rules,
    "show": looking.show,
    "template": looking.template,
    "run": calculating.run,
    "compare": calculating.compare,
    "explain": submitting.explain,
    "report": submitting.report,
    "seal": submitting.seal,
    "verify": submitting.verify,
    "diff": changing.diff,
    "prove": changing.prove,
    "check": changing.check,
    "amend": changing.amend,
}.items():
    app.command(name)(command)


def _version(asked: bool) -> None:
    if asked:
        print(f"ruleengine {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Ship fatigue rules as data: run, compare, explain and replay them.

    RULES is a name (csr-bc), an edition (csr-bc@2006), a contract date (csr-bc@2008-03-01) or a
    folder; +amendment lays one on top.

    Exit status: 0 done, 1 a check did not hold, 2 bad input or usage.
    """


def _interrupt(*_: object) -> NoReturn:
    raise KeyboardInterrupt


def main() -> None:
    # A polite kill, like Ctrl-C, leaves no half-written file behind.
    signal.signal(signal.SIGTERM, _interrupt)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="ruleengine")
    except RuleEngineError as error:
        complain(error.diagnostics)
        sys.exit(2)
    except MemoryError:
        complain(
            RuleEngineError("there is not enough memory for this job: split the cases").diagnostics
        )
        sys.exit(2)
