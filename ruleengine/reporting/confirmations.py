"""Which reconstructed clauses someone has held against the print."""

from collections.abc import Iterable, Mapping

from ..document.model import Block, Heading, Paragraph, Span, Table, Text
from ..rulebook.confirmations import is_to_confirm
from ..rulebook.edition import Edition
from ..rulebook.items import STATUSES, Item, author_of

STATED_BY = "Confirmed, as stated by"


def confirmed_by(edition: Edition, item: Item) -> str:
    return "; ".join(map(str, edition.confirmed.get(author_of(item), ())))


def statement(edition: Edition, items: Iterable[Item]) -> str:
    """Who says that they have confirmed how many of these items."""
    names = dict.fromkeys(map(author_of, items))
    found = {name: edition.confirmed[name] for name in names if name in edition.confirmed}
    people = dict.fromkeys(one.by for own in found.values() for one in own)
    if not people:
        return ""
    said = f"Of their {len(names)} steps, {len(found)} agree with the print"
    return f"{said} by the statement of {' and '.join(people)}, which this program cannot check."


def checklist(edition: Edition, leverage: Mapping[str, float]) -> list[Block]:
    items = filter(is_to_confirm, edition.written.values())
    rows: list[list[Text]] = [
        [
            "[x]" if item.name in edition.confirmed else "[ ]",
            Span(item.name, "code"),
            f"{moved:.2g} %" if (moved := leverage.get(item.name, 0)) > 1e-9 else "",
            ", ".join(filter(None, (item.clause, item.title))),
            confirmed_by(edition, item) or STATUSES[item.status],
        ]
        for item in sorted(items, key=lambda item: -round(leverage.get(item.name, 0), 6))
    ]
    first = edition.outputs[0].name if edition.outputs else "result"
    note = (
        f"The effect is the change in the {first} of the template's example, if the value is 1 % "
        "less. All clauses that are not listed were read in the rule itself, or are helpers. "
        f"Tick one with: ruleengine confirm {edition.printed} NAME --by YOU --page PAGE"
    )
    header = ["", "Name", "Effect", "Clause", "Source, or who confirmed it"]
    heading = Heading("To confirm against the print", 1, "to-confirm")
    return [heading, Table(header, rows, [2]), Paragraph(note, "note")]
