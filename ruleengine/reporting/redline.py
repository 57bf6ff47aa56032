"""The differences between two editions, for reading and as JSON."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ..comparison.differences import Difference, output_changes
from ..document.model import Block, Document, Entry, Heading, Inline, Paragraph, Span, Table
from ..document.typesetting import Typesetter
from ..language.syntax import Node
from ..rulebook.edition import Edition
from ..rulebook.facts import Fact, conditions, plain
from .book import citation, front_matter

_ROUTINE = ("clause", "title", "status", "description", "symbol", "type", "aliases")
"""What an added or removed item is not listed with."""


def redline(old: Edition, new: Edition, differences: Sequence[Difference]) -> list[Block]:
    blocks: list[Block] = []
    for change, members in groupby(differences, lambda difference: difference.change):
        group = list(members)
        blocks.append(Heading(f"Change: {change}", 2))
        blocks += [Paragraph(group[0].reason)] if group[0].reason else []
        reaches = ", ".join(
            dict.fromkeys(name for difference in group for name in difference.reaches)
        )
        blocks.append(Paragraph([Span("Can reach: ", "strong"), reaches or "no result"]))
        blocks += (_entry(difference, old, new) for difference in group)
    blocks += (Paragraph(text.capitalize() + ".") for text in output_changes(old, new))
    return blocks or [Paragraph(f"{old.name} and {new.name} do not differ in meaning.")]


def redline_page(old: Edition, new: Edition, differences: Sequence[Difference]) -> Document:
    front = Table([], front_matter(old, "old") + front_matter(new, "new"))
    return Document(
        "Redline", f"From {old.name} to {new.name}", [front, *redline(old, new, differences)]
    )


def _entry(difference: Difference, old: Edition, new: Edition) -> Entry:
    guards = conditions(difference.old) | conditions(difference.new)

    def lines() -> Iterator[Block]:
        for aspect in difference.aspects:
            if difference.action == "changed" or aspect.name not in _ROUTINE:
                for side, fact, edition in (("old", aspect.old, old), ("new", aspect.new, new)):
                    if fact is not None:
                        yield Paragraph(
                            _fact(aspect.name, fact, guards.get(aspect.name), edition), side
                        )

    item, tone = (
        difference.item,
        {"added": "new", "removed": "old"}.get(difference.action, "notice"),
    )
    wording = " (wording only)" * (
        not difference.affects_results and difference.action == "changed"
    )
    head: list[Inline] = [
        Span(item.name, "code"),
        " ",
        Span(difference.action + wording, tone),
        f"  {item.description}",
    ]
    return Entry(head, citation(item), list(lines()))


def _fact(aspect: str, fact: Fact, condition: Node | None, edition: Edition) -> list[Inline]:
    setter = Typesetter(edition.items)
    value = fact if isinstance(fact, str) else setter.math(fact)
    if condition:
        return [value, Span("\u2003where ", "dim"), setter.math(condition)]
    return [Span(f"{aspect}: ", "dim"), value]


def as_json(old: Edition, new: Edition, differences: Sequence[Difference]) -> dict[str, Any]:
    def text(fact: Fact | None) -> str | None:
        return None if fact is None else plain(fact)

    records = [
        {
            "name": difference.name,
            "action": difference.action,
            "kind": type(difference.item).__name__.lower(),
            "clause": difference.item.clause,
            "change": difference.change,
            "reason": difference.reason,
            "affects_results": difference.affects_results,
            "reaches": difference.reaches,
            "aspects": [
                {"aspect": a.name, "old": text(a.old), "new": text(a.new)}
                for a in difference.aspects
            ],
        }
        for difference in differences
    ]
    return {
        "old": old.name,
        "new": new.name,
        "differences": records,
        "outputs": output_changes(old, new),
    }
