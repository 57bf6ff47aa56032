"""Data goes to standard output, and all else to standard error."""

from __future__ import annotations

import json
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

from ..language.diagnostics import Diagnostic

if TYPE_CHECKING:
    from ..cases.reading import CaseStream
    from ..document.model import Block, Document
    from ..evaluation.inputs import Cases
    from ..rulebook.edition import Edition

MAX_DIAGNOSTICS = 200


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
    print("\n".join(lines), file=sys.stderr)


def complain(diagnostics: Sequence[Diagnostic]) -> None:
    for diagnostic in diagnostics[:MAX_DIAGNOSTICS]:
        say(str(diagnostic) + "\n" * bool(diagnostic.place.source_line))
    if more := len(diagnostics[MAX_DIAGNOSTICS:]):
        say(f"and {more:,} more")


def print_blocks(blocks: Iterable[Block], *, data: bool = True) -> None:
    from ..document.terminal import show

    show(blocks, sys.stdout if data else sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=1, ensure_ascii=False))


def load(spec: str) -> Edition:
    from ..api.loading import load_edition

    edition = load_edition(spec)
    for notice in edition.notices:
        say(f"notice: {notice}")
    return edition


def rule_files(*editions: Edition) -> list[str]:
    """The files of the user's own rule folders, which no output may replace."""
    layers = (layer for edition in editions for layer in edition.layers)
    return [f"{layer.folder}/{name}" for layer in layers for name in layer.files]


def page_suffix(path: Path) -> str:
    from ..document.pages import PAGE_SUFFIXES
    from ..reporting.table_files import table_suffix

    return table_suffix(path, PAGE_SUFFIXES)


def write_file(path: Path, content: bytes, inputs: Iterable[str | Path] = ()) -> None:
    from ..reporting.table_files import write_bytes

    write_bytes(path, content, inputs)
    say(f"wrote {path}")


def write_page(path: Path, document: Document, inputs: Iterable[str | Path] = ()) -> None:
    from ..document.pages import page_bytes

    write_file(path, page_bytes(document, page_suffix(path)), inputs)


def with_progress(stream: CaseStream, batch_rows: int) -> Iterator[Cases]:
    if stream.total <= batch_rows or not sys.stderr.isatty():
        yield from stream
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("Computing", total=stream.total)
        for cases in stream:
            yield cases
            progress.advance(task, len(cases))
