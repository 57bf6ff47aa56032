"""Data goes to standard output, and all else to standard error."""

from __future__ import annotations

import json
import os
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from textwrap import fill
from typing import IO, TYPE_CHECKING

from .. import api

if TYPE_CHECKING:
    from rich.progress import Progress

    from ..document.model import Block

MAX_DIAGNOSTICS = 200
MAX_ASSUMED = 5


def say(text: str) -> None:
    from ..document.terminal import printable

    lines = printable(text).split("\n")
    if sys.stderr.isatty():
        # A quoted source line must stay above its carets.
        width = shutil.get_terminal_size().columns
        lines = [
            line
            if " | " in line
            else fill(
                line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
            for line in lines
        ]
    print("\n".join(lines), file=sys.stderr, flush=True)


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        say(f"notice: {notice}")


def say_assumed(sentences: Sequence[str]) -> None:
    if sentences:
        more = (
            f". And in {len(sentences) - MAX_ASSUMED:,} more files"
            if sentences[MAX_ASSUMED:]
            else ""
        )
        say(f"assumed in {'. In '.join(sentences[:MAX_ASSUMED])}{more} (`inspect` shows all)")


def quoted(argument: object) -> str:
    """As it can be typed in a shell. Cmd.exe knows no single quotes."""
    text = str(argument)
    if re.fullmatch(r"[\w@+./:-]+", text):
        return text
    return shlex.quote(text) if os.name != "nt" and re.search(r'[$`"!]', text) else f'"{text}"'


def complain(diagnostics: Sequence[api.Diagnostic]) -> None:
    for diagnostic in diagnostics[:MAX_DIAGNOSTICS]:
        say(str(diagnostic) + ("\n" if diagnostic.place.source_line else ""))
    if more := len(diagnostics[MAX_DIAGNOSTICS:]):
        say(f"and {more:,} more")


def print_blocks(blocks: Iterable[Block], *, data: bool = True) -> None:
    from ..document.terminal import show

    show(blocks, sys.stdout if data else sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=1, ensure_ascii=False))


def load(spec: str) -> api.Rules:
    rules = api.load(spec)
    complain(rules.warnings)
    notify(rules.notices)
    return rules


def table_output(output: Path | None, format: str) -> Path | IO[bytes] | None:
    """Where a table of results goes. None means that it is only looked at."""
    return output or (None if format == "table" else sys.stdout.buffer)


def print_totals(totals: api.Totals, output: Path | None, format: str) -> None:
    """The summary is data only where nothing else is."""
    complain(totals.warnings)
    if output:
        say(f"wrote {output}")
    print_blocks(totals.blocks(), data=not output and format == "table")


def close(totals: api.Totals, strict: bool) -> int:
    """Gives the notices and the causes of refusals, and then the exit status."""
    sys.stdout.flush()
    say_assumed(totals.assumed)
    notify(totals.notices)
    complain(errors := totals.errors)
    return 2 if errors else int(strict and totals.verdicts["fail"] > 0)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """On a terminal, a bar that appears with the first call."""
    with ExitStack() as stack:
        bars: list[Progress] = []

        def advance(done: int, total: int) -> None:
            from rich.console import Console
            from rich.progress import Progress

            if not bars:
                bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
                bars.append(stack.enter_context(bar))
                bar.add_task("Computing", total=total)
            bars[0].update(bars[0].task_ids[0], completed=done)

        yield advance if sys.stderr.isatty() else None
