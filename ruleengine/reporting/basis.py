"""What results rest on besides their inputs: defaults, readings, reconstructions and notices."""

from collections import Counter
from collections.abc import Iterator

from ..compiler.operations import Mark
from ..document.model import BREAK, Block, Entry, Heading, Paragraph, Span, Table, Text, joined
from ..evaluation.result import Outcome
from ..rulebook.confirmations import is_to_confirm
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Item, Note, Reading, Requirement
from .book import reading_lines
from .confirmations import STATED_BY, confirmed_by
from .headings import title_of


def basis(outcome: Outcome, is_preceding: bool = False) -> Iterator[Block]:
    edition, marks = outcome.edition, outcome.relied_on()

    def listed(kind: str, items: list[Item]) -> list[list[Text]]:
        rows: list[list[Text]] = []
        for item in items:
            if count := marks[mark := Mark(kind, item.name) if kind else _own_text(item)]:
                tag = {"relied_on": [mark.kind, mark.name], "preceding": is_preceding}
                what: Text = [title_of(item), " ", Span(item.name, "name")]
                cases = Span(f"{count:,}", tag=tag)
                rows.append([what, *_default(edition, item, kind), item.clause, cases])
        return rows

    yield from [Paragraph(edition.description)] if edition.description else []
    items = list(edition.items.values())
    described = ["Value", "Clause"]
    yield from _section("Defaults", ["Input", "Default", "Clause"], listed("default", items))
    computed = [item for item in items if not edition.is_typed(item.name)]
    yield from _section(
        "Values supplied in place of computed ones", described, listed("supplied", computed)
    )
    yield Heading("Readings of the source text", 2)
    yield from list(_readings(edition, marks)) or [Paragraph("None.")]
    rebuilt = [item for item in items if is_to_confirm(item) and marks[_own_text(item)]]
    header, rows = [*described], listed("", rebuilt)
    if edition.confirmed:
        header.append(STATED_BY)
        for row, item in zip(rows, rebuilt, strict=True):
            row.insert(-1, confirmed_by(edition, item))
    yield from _section("Reconstructed clauses", header, rows)
    notices: list[list[Text]] = [[text, f"{count:,}"] for text, count in outcome.notices().items()]
    yield from _section("Unchecked requirements and notices", ["Notice"], notices)
    if notes := edition.all(Note).values():
        yield Heading("What the rules ask for, and no number can show", 2)
        for note in notes:
            entries = Span(". ".join(note.entries) + ".", "aside")
            yield Entry(note.heading, note.clause, [Paragraph(entries)], beside=True)


def reconstructed_under_verdicts(outcome: Outcome) -> list[Item]:
    """The items that some case's criteria rest on, each after those that it uses."""
    edition = outcome.edition
    if all(item.status == "confirmed" for item in edition.items.values()):
        return []
    criteria = [
        name for name in outcome.plan.states if edition.get(name, Requirement).kind == "criterion"
    ]
    items, marks = (edition.items[name] for name in edition.upstream(criteria)), outcome.relied_on()
    return [item for item in items if is_to_confirm(item) and marks[_own_text(item)]]


def _own_text(item: Item) -> Mark:
    """The mark of an item's own formula, which a supplied value goes round."""
    return Mark(
        "computed" if isinstance(item, Definition) and item.suppliable else "item", item.name
    )


def _default(edition: Edition, item: Item, kind: str) -> list[str]:
    if kind != "default":
        return []
    field = edition.field(item.name)
    return [f"{field.default} {field.unit.text * field.default[-1].isdigit()}".rstrip()]


def _section(title: str, header: list[str], rows: list[list[Text]]) -> Iterator[Block]:
    yield Heading(title, 2)
    yield Table([*header, "Cases"], rows, [len(header)]) if rows else Paragraph("None.")


def _in_one(reading: Reading) -> Paragraph:
    return Paragraph(joined((line.text for line in reading_lines(reading)), "\u2003"))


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
        head: Text = [Span(name, "strong"), BREAK, Span(", ".join(own), "name")]
        yield Entry(head, reading.clause, [_in_one(reading)], beside=True)
