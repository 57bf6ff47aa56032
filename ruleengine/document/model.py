"""One description of a page, which the terminal, HTML and PDF each draw.

Text in it is only ever data: no renderer reads it as markup.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

Layout: TypeAlias = Sequence[Any]
"""Typeset mathematics as nested lists, each led by its kind (see `typesetting`)."""


@dataclass(frozen=True)
class Span:
    """`style` is code, strong, dim, old, new, notice or a verdict; `link` is an anchor."""

    text: str
    style: str = ""
    link: str = ""


@dataclass(frozen=True)
class Math:
    """`text` is for the terminal. A line may break between `chunks`."""

    text: str
    chunks: Sequence[Layout]


Inline: TypeAlias = str | Span | Math
Text: TypeAlias = Inline | list[Inline]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    """`style` is note (small, indented), old, new or nothing."""

    text: Text
    style: str = ""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Table:
    """`numeric` holds the positions of the number columns. A table of `cases` sorts and filters,
    and its cells are strings or spans. `anchors` names its rows for links."""

    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    numeric: Sequence[int] = ()
    cases: bool = False
    anchors: Sequence[str] = ()


@dataclass(frozen=True)
class Figure:
    svg: str
    caption: str


@dataclass(frozen=True)
class Entry:
    """One item of a rule or one step of a derivation, with its clause as `aside`."""

    head: Text
    aside: Text
    body: Sequence["Block"]
    anchor: str = ""


@dataclass(frozen=True)
class Pair:
    left: Sequence["Block"]
    right: Sequence["Block"]


Block: TypeAlias = Heading | Paragraph | Bullets | Table | Figure | Entry | Pair


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]


def inlines(text: Text) -> list[Inline]:
    return text if isinstance(text, list) else [text]


def plain(text: Text) -> str:
    return "".join(part if isinstance(part, str) else part.text for part in inlines(text))
