"""Draws a document as one HTML file that needs no network."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from .model import Block, Document, Layout, Span, Table, Text, inlines, plain

ASSETS = Path(__file__).with_name("assets")
PAGE_ROWS = 100
"""The rows of a table of cases that are on the page at first. The rest wait as data."""
_WORD = re.compile(r"\S{1,48}")
"""A longer one, such as a digest, has to break."""
_TAGS = {
    "row": "mrow",
    "frac": "mfrac",
    "sup": "msup",
    "sub": "msub",
    "under": "munder",
    "sqrt": "msqrt",
}
_LEAVES = {
    "i": "<mi>{}</mi>",
    "n": "<mn>{}</mn>",
    "t": '<mi mathvariant="normal">{}</mi>',
    "u": '<mspace width=".2em"/><mi mathvariant="normal">{}</mi>',
    "o": '<mo form="infix" lspace=".25em" rspace=".25em" stretchy="false">{}</mo>',
    "s": '<mo lspace="0" rspace="0" stretchy="false">{}</mo>',
}


def _mathml(layout: Layout) -> Markup:
    kind, *parts = layout
    if kind in _LEAVES:
        return Markup(_LEAVES[kind]).format(parts[0])
    if kind == "link":
        return Markup('<mrow data-link="{}" data-tip="{}">{}</mrow>').format(
            *parts[:2], _mathml(parts[2])
        )
    if kind == "fence":
        fence = Markup('<mo lspace="0" rspace="0" stretchy="{}">{}</mo>')
        left, right = (fence.format(str(_is_tall(parts[2])).lower(), part) for part in parts[:2])
        return Markup("<mrow>{}{}{}</mrow>").format(left, _mathml(parts[2]), right)
    return Markup("<{0}>{1}</{0}>").format(_TAGS[kind], Markup().join(map(_mathml, parts)))


def _is_tall(layout: Layout) -> bool:
    return layout[0] in ("frac", "sqrt") or any(
        _is_tall(p) for p in layout[1:] if not isinstance(p, str)
    )


def _is_one_word(text: Text) -> bool:
    """Whether it is an id or a name, in which a browser would break the line if it were let."""
    is_code = isinstance(text, Span) and text.style == "code"
    return bool(_WORD.fullmatch(word := plain(text)) and (is_code or re.search(r".[-/–].", word)))


def _cells(rows: Sequence[Sequence[Text]]) -> list[list[Any]]:
    return [
        [[c.text, c.style, c.link] if isinstance(c, Span) else plain(c) for c in row]
        for row in rows
    ]


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.filters |= {"mathml": _mathml, "inlines": inlines, "cells": _cells}
    environment.filters["kind"] = lambda part: type(part).__name__
    environment.tests["one_word"] = _is_one_word
    return environment.get_template("page.html")


def to_html(document: Document, *, whole: bool = True) -> str:
    """Without `whole`, a fragment for a notebook."""
    return _template().render(document=document, whole=whole, page_rows=PAGE_ROWS)


@cache
def _draw() -> Any:
    empty = {"document": Document("", "", ()), "whole": False, "page_rows": PAGE_ROWS}
    return vars(_template().make_module(empty))["draw"]


def fragment(blocks: Sequence[Block]) -> str:
    """The blocks alone, for a page that has `page.css` and an element of the class ruleengine."""
    # With no script to show more, a table of cases is drawn whole.
    plain_tables = [replace(b, cases=False) if isinstance(b, Table) else b for b in blocks]
    return str(_draw()(plain_tables))
