"""Draws blocks in a terminal."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text as Styled

from .document import (
    Block,
    Bullets,
    Entry,
    Heading,
    Pair,
    Paragraph,
    Span,
    Table,
    Text,
    inlines,
    plain,
)

_STYLES = {
    "code": "bold",
    "strong": "bold",
    "dim": "dim",
    "note": "dim",
    "pass": "green",
    "new": "green",
    "fail": "bold red",
    "old": "red",
    "error": "bold magenta",
    "notice": "yellow",
    "unchecked": "yellow",
}
_LEADS = {"note": "    ", "old": "- ", "new": "+ "}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_UNLIMITED = 10_000


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub(" ", text).replace("\u2003", "  ")


def show(blocks: Iterable[Block], stream: IO[str]) -> None:
    """Lines are wrapped on a terminal only, so that what is piped can be searched."""
    console = Console(file=stream, highlight=False, width=None if stream.isatty() else _UNLIMITED)
    with console.capture() as captured:
        for part in _draw(blocks):
            console.print(part)
    lines = [line.rstrip() for line in captured.get().splitlines()]
    stream.write(re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n") + "\n" * bool(lines))


def _styled(text: Text, style: str = "") -> Styled:
    parts = (
        (printable(plain(part)), _STYLES.get(part.style, "") if isinstance(part, Span) else "")
        for part in inlines(text)
    )
    return Styled.assemble(*parts, style=_STYLES.get(style, ""), overflow="fold")


def _indented(part: RenderableType, width: int) -> RenderableType:
    return Padding(part, (0, 0, 0, width), expand=False)


def _draw(blocks: Iterable[Block]) -> Iterator[RenderableType]:
    for block in blocks:
        match block:
            case Heading(text, level):
                yield from ("", _styled(text.upper() if level == 1 else text, "strong"), "")
            case Paragraph(text, "note"):
                yield _indented(_styled(text, "note"), 4)
            case Paragraph(text, style):
                yield _styled([_LEADS.get(style, ""), *inlines(text)], style)
            case Bullets(items):
                yield from (_indented(_styled(["- ", *inlines(item)]), 2) for item in items)
            case Table():
                yield from (_grid(block), "")
            case Entry(head, aside, body):
                yield _styled([*inlines(head), "  ", Span(plain(aside), "dim")])
                yield from (_indented(Group(*_draw(body)), 4), "")
            case Pair(left, right):
                yield from _draw([*left, *right])


def _grid(table: Table) -> Grid:
    grid = Grid(box=None, show_header=bool(table.header), pad_edge=False)
    for index in range(max(map(len, [table.header, *table.rows]))):
        header, numeric = (
            _styled(table.header[index] if table.header else ""),
            index in table.numeric,
        )
        widest = max((len(plain(row[index])) for row in table.rows), default=1)
        # Short cells are never folded; a header may be.
        least = widest if widest <= 20 or (table.cases and index == 0) else 12
        grid.add_column(
            header, justify="right" if numeric else "left", overflow="fold", min_width=least
        )
    for row in table.rows:
        grid.add_row(*map(_styled, row))
    return grid
