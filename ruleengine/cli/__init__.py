"""The command line: arguments in and text out, a file for each command. The work is in `api`."""

import atexit
import gc
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

from .. import api
from ..document.model import FontWarning
from ..version import __version__
from . import (
    amend,
    check,
    compare,
    confirm,
    diff,
    explain,
    inspect,
    list_rules,
    prove,
    raos,
    report,
    revisions,
    run,
    screen,
    seal,
    show,
    solve,
    template,
    verify,
    workbench,
)
from .streams import complain, say

# In the order of `--help`.
_FILES = (
    list_rules,
    show,
    template,
    inspect,
    raos,
    screen,
    run,
    solve,
    compare,
    explain,
    report,
    seal,
    verify,
    revisions,
    diff,
    prove,
    check,
    amend,
    confirm,
    workbench,
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def make_context(self, *args: Any, **options: Any) -> click.Context:
        with _reported():
            return super().make_context(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _reported(), warnings.catch_warnings():
            # The commands give what the results hold, in their own words.
            warnings.simplefilter("ignore", api.RuleEngineWarning)
            warnings.simplefilter("always", FontWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            return super().invoke(ctx)


@contextmanager
def _reported() -> Iterator[None]:
    """Turns whatever the user can mend into a message and an exit status."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except api.RuleEngineError as error:
        complain(error.diagnostics)
    except MemoryError:
        say("error: there is not enough memory for this job: split the cases")
    except OSError as error:
        # Faults of named files are reported where they happen.
        if error.filename:
            raise
        # What is still in the buffer would fail again when Python ends.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            say(f"error: standard output cannot be written: {error.strerror or error}")
    except KeyboardInterrupt:
        say("interrupted")
        raise SystemExit(130) from None
    else:
        return
    raise SystemExit(2)


@click.group(
    cls=_Commands,
    commands=[file.command for file in _FILES],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def commands() -> None:
    """Ship fatigue rules as data: run, compare, explain and replay them.

    RULES is a name (csr-bc), an edition (csr-bc@2006), a contract date (csr-bc@2008-03-01) or a
    folder; +amendment lays one on top. CASES is a CSV, Excel, Parquet, JSON or YAML file, or - for
    standard input. A case file that names its rules stands for both: ruleengine run ship.yaml

    Exit status: 0 done, 1 a check did not hold, 2 bad input or usage.
    """


def _interrupt(*_: object) -> NoReturn:
    raise KeyboardInterrupt


def main() -> None:
    # Imports make many objects and no garbage: collecting among them is a tenth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Like Ctrl-C, a polite kill and Windows' Ctrl-Break leave no half-written file behind.
    for name in ("SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), _interrupt)
    if sys.stdout is None:
        say("error: standard output is closed")
        sys.exit(2)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    commands(prog_name="ruleengine", windows_expand_args=False)
