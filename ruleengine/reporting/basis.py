"""What results rest on besides their inputs: defaults, readings, reconstructions and notices."""

from collections import Counter
from collections.abc import Iterator

from ..compiler.operations import Mark
from ..document.model import Block, Entry, Heading, Paragraph, Span, Table, Text
from ..evaluation.result import Outcome
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Item, Note, Reading
from .book import reading_lines


def basis(outcome: Outcome) -> Iterator[Block]:
    edition, marks = outcome.edition, outcome.relied_on()

    def listed(kind: str, items: list[Item]) -> list[list[Text]]:
        counts = (
            (item, marks[Mark(kind, item.name) if kind else _own_text(item)]) for item in items
        )
        return [
            [Span(i.name, "code"), _detail(edition, i, kind), i.clause, f"{n:,}"]
            for i, n in counts
            if n
        ]

    items = list(edition.items.values())
    rebuilt = [item for item in items if item.status != "confirmed"]
    described = ["Name", "What it is", "Clause"]
    yield from _section("Defaults", ["Input", "Default", "Clause"], listed("default", items))
    yield from _section(
        "Values supplied in place of computed ones", described, listed("supplied", items)
    )
    yield Heading("Readings of the source text", 2)
    yield from list(_readings(edition, marks)) or [Paragraph("None.")]
    yield from _section("Reconstructed clauses", described, listed("", rebuilt))
    notices: list[list[Text]] = [[text, f"{count:,}"] for text, count in outcome.notices().items()]
    yield from _section("Unchecked requirements and notices", ["Notice"], notices)
    if notes := edition.all(Note).values():
        yield Heading("What the rules ask for, and no number can show", 2)
        yield Table([], [[one.heading, ". ".join(one.entries) + ".", one.clause] for one in notes])


def _own_text(item: Item) -> Mark:
    """The mark of an item's own formula, which a supplied value goes round."""
    return Mark(
        "computed" if isinstance(item, Definition) and item.suppliable else "item", item.name
    )


def _detail(edition: Edition, item: Item, kind: str) -> str:
    if kind != "default":
        return item.description
    field = edition.field(item.name)
    return f"{field.default} {field.unit.text * field.default[-1].isdigit()}".rstrip()


def _section(title: str, header: list[str], rows: list[list[Text]]) -> Iterator[Block]:
    yield Heading(title, 2)
    yield Table([*header, "Cases"], rows, [len(header)]) if rows else Paragraph("None.")


def _readings(edition: Edition, marks: Counter[Mark]) -> Iterator[Block]:
    users: dict[str, dict[str, None]] = {}
    for item in edition.items.values():
        rows = item.body.rows if isinstance(item, Definition) else ()
        taken = [
            name
            for i, row in enumerate(rows)
            if marks[Mark("row", item.name, i)]
            for name in row.readings
        ]
        for name in (*(item.readings if marks[_own_text(item)] else ()), *taken):
            users.setdefault(name, {})[item.name] = None
    for name, own in users.items():
        reading = edition.get(name, Reading)
        yield Entry(
            [Span(name, "code"), f"  in {', '.join(own)}"], reading.clause, reading_lines(reading)
        )
