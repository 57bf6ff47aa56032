"""An edition, or one item of it, for reading."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from statistics import mode

from ..document.model import (
    Block,
    Bullets,
    Document,
    Entry,
    Heading,
    Inline,
    Paragraph,
    Span,
    Table,
    Text,
)
from ..document.numbers import pretty_unit
from ..document.typesetting import Typesetter, as_symbol
from ..language.empirical import name_of
from ..language.syntax import Call, Name, Node, Number, read_in_units
from ..language.units import Unit
from ..rulebook.edition import Edition
from ..rulebook.items import (
    STATUSES,
    Body,
    Definition,
    Dimension,
    Guard,
    Input,
    Item,
    Note,
    Plot,
    Reading,
    Refusal,
    Requirement,
    Value,
    expressions_of,
    readings_of,
    table_mates,
)

DISCLAIMER = (
    "This is an independent encoding of the rule. No classification society has approved it."
)


def anchor_of(name: str) -> str:
    return f"item-{name}"


def front_matter(edition: Edition, side: str = "") -> list[list[Text]]:
    rules = f"{edition.name}: {edition.title}" if edition.title else edition.name
    rows: list[list[Text]] = [[f"{side} rules".strip().capitalize(), rules]]
    rows += [["In force from", edition.in_force]] if edition.in_force else []
    rows += [["Digest of the rules", Span(edition.digest, "code")]]
    rows += [
        ["Warning", Span(f"{warning.place}: {warning.message}", "notice")]
        for warning in edition.warnings
    ]
    return rows + [["Notice", Span(notice, "notice")] for notice in edition.notices]


DEPARTS = "NOT AS SHIPPED"


def citation(item: Item) -> list[Inline]:
    marks: list[Inline] = [item.citation]
    if item.status != "confirmed":
        # A helper is our own, and was read nowhere.
        marks += [", ", Span(STATUSES["reconstructed" if item.helper else item.status], "notice")]
    marks += [", ", Span(DEPARTS, "error")] if item.departs else []
    return marks


def units_line(read: Mapping[Node, Unit], setter: Typesetter) -> Iterator[Paragraph]:
    """What an empirical formula needs said beside it, as in "with L in m"."""
    parts: list[Inline] = []
    for node, unit in read.items():
        parts += [", " if parts else "with ", setter.math(node), f" in {pretty_unit(unit.text)}"]
    yield from [Paragraph(parts, "note")] if parts else []


def reading_lines(item: Reading) -> list[Paragraph]:
    parts = ("Printed: ", item.printed), ("Computed: ", item.computed), ("Why: ", item.why)
    others = "Alternatives: ", ", ".join(item.alternatives)
    return [Paragraph([Span(lead, "dim"), text]) for lead, text in (*parts, others) if text]


def book(edition: Edition, appendix: Sequence[Block] = ()) -> Document:
    reader, blocks = Reader(edition), list[Block]([Table([], front_matter(edition))])
    blocks += [Paragraph(text) for text in (edition.description, DISCLAIMER) if text]
    if edition.changes:
        rows: list[list[Text]] = [
            [change.layer, Span(change.name, "code"), change.reason] for change in edition.changes
        ]
        blocks += [
            Heading("Amendments", 1, "amendments"),
            Table(["Amendment", "Change", "Reason"], rows),
        ]
    outputs = [part for output in edition.outputs for part in (", ", reader.link(output.name))][1:]
    sections = _sections(edition)
    contents = [Span(" ".join(key), "", f"clause-{index}") for index, key in enumerate(sections)]
    blocks += [
        Heading("Contents", 1, "contents"),
        Paragraph(["A run gives ", *outputs, "."]),
        Bullets(contents),
    ]
    blocks.append(Heading("Clauses", 1, "clauses"))
    for index, (key, items) in enumerate(sections.items()):
        blocks += [Heading(" ".join(key), 2, f"clause-{index}"), *map(reader.entry, items)]
    return Document(f"{edition.name}, consolidated", edition.title, [*blocks, *appendix])


def _sections(edition: Edition) -> dict[tuple[str, str], list[Item]]:
    """Items by clause and title. A section that an amendment adds follows those of its clause."""
    titled: dict[str, list[Item]] = {}
    for item in edition.written.values():
        titled.setdefault(item.title or item.clause, []).append(item)
    sections = {
        (mode(item.clause for item in items), items[0].title): items for items in titled.values()
    }
    clauses = [clause for clause, _ in sections]
    return dict(sorted(sections.items(), key=lambda section: clauses.index(section[0][0])))


def excerpt(edition: Edition, name: str) -> Document:
    """One item with its readings, or all the items of a clause."""
    reference = re.compile(rf"(?<![\w.]){re.escape(name)}(?![\w])", re.IGNORECASE)
    cited = [item for item in edition.written.values() if reference.search(item.clause)]
    items = (
        cited
        if cited and name not in edition.items
        else [edition.written[edition.get(name, Item).name]]
    )
    names = dict.fromkeys(n for item in items for n in (item.name, *readings_of(item)))
    reader = Reader(edition, alone=name in edition.items)
    return Document(
        f"{edition.name}: {name}", edition.title, [reader.entry(edition.written[n]) for n in names]
    )


def overview(edition: Edition) -> list[Block]:
    """What an edition takes, gives and holds, in a few tables."""
    blocks: list[Block] = [Table([], front_matter(edition)), Paragraph(edition.description)]

    def listing(title: str, names: list[str]) -> None:
        items = [edition.items[name] for name in names]
        rows: list[list[Text]] = [
            [Span(item.name, "code"), item.description or item.heading, citation(item)]
            for item in items
        ]
        blocks.extend([Heading(title), Table([], rows)] if rows else [])

    outputs = [output.name for output in edition.outputs]
    listing("Outputs", outputs)
    listing("Inputs", list(edition.all(Input)))
    listing(
        "Computed on the way",
        [n for n in edition.all(Definition) if n not in (*outputs, *edition.calls)],
    )
    listing("Requirements", list(edition.all(Requirement)))
    listing("Readings and notes", [*edition.all(Reading), *edition.all(Note)])
    return [*blocks, Paragraph(f"Read any of them with: ruleengine show {edition.name} NAME")]


def used_by(edition: Edition, name: str) -> list[str]:
    """The names that an item uses. A call of a function goes by the function's."""
    return list(dict.fromkeys(text.partition("(")[0] for text in edition.uses.get(name, ())))


class Reader:
    def __init__(self, edition: Edition, alone: bool = False) -> None:
        """With `alone`, an item is read without the others and leans on none of them."""
        self.edition, self.alone = edition, alone
        self.setter = Typesetter(edition.items, {name: anchor_of(name) for name in edition.items})

    def link(self, name: str) -> Span:
        return Span(name, "code", anchor_of(name))

    def entry(self, item: Item) -> Entry:
        typed = self.edition.items[item.name]
        description = item.description or item.heading
        aside = [
            *citation(item),
            *([f", last changed by {item.layer} ({item.change})"] if item.layer else []),
        ]
        body = [*self._body(item), *self._links(typed)]
        head: list[Inline] = [Span(item.name, "code"), f"  {description}" if description else ""]
        return Entry(head, aside, body, anchor_of(item.name))

    def _links(self, item: Item) -> Iterator[Block]:
        users = [name for name, used in self.edition.uses.items() if item.name in used]
        users += [n for n, other in self.edition.items.items() if item.name in readings_of(other)]
        users = list(dict.fromkeys(name.partition("(")[0] for name in users))
        links = {"Readings: ": readings_of(item), "Uses: ": used_by(self.edition, item.name)}
        for lead, names in {**links, "Used by: ": users}.items():
            if names:
                yield Paragraph(
                    [lead, *[part for name in names for part in (", ", self.link(name))][1:]],
                    "note",
                )

    def _body(self, item: Item) -> Iterator[Block]:
        math = self.setter.math
        match item:
            case Reading():
                yield from reading_lines(item)
            case Note():
                yield Bullets(item.entries)
            case Plot():
                against = f" against {item.x}" if item.x else ""
                yield Paragraph(f"A plot of {item.y}{against}.")
            case Requirement():
                condition: list[Inline] = [", where ", math(item.when)] if item.when else []
                yield Paragraph([f"{item.kind.capitalize()}: ", math(item.holds), *condition])
                optional = " Where its inputs are not given, it is reported as not checked."
                yield Paragraph(f"Otherwise: {item.message}.{optional * item.optional}", "note")
            case Definition():
                yield from self._with_parameters(item)._definition(item)
            case Dimension(present=present) if present:
                yield Paragraph(["A member counts where ", math(present)])
            case Dimension(values=values) if values:
                yield Paragraph([self.setter.symbol(item.name), math(values, "=")])
        if isinstance(item, Value):
            yield from self._properties(self.edition.get(item.name, Value))

    def _properties(self, item: Value) -> Iterator[Block]:
        type_ = item.type
        facts = [f"in {pretty_unit(type_.unit.text)}" if type_.unit.text else "", str(item.bounds)]
        facts += [
            f"usually {item.usual.low:g} to {item.usual.high:g}" if str(item.usual) else "",
            f"{type_.reader} data" if type_.reader else "",
            (" < " if type_.ordered else ", ").join(type_.labels)
            if type_.ordered or not item.meanings
            else "",
        ]
        if isinstance(item, Dimension):
            steps = item.members[:1] + item.members[-1:]
            facts.insert(
                0,
                f"Dimension of {len(item.steps)} steps from {' to '.join(steps)}"
                if item.steps
                else "Dimension",
            )
        else:
            facts.append(f"for each {' and '.join(item.dims)}" if item.dims else "")
        if isinstance(item, Input):
            facts = [
                "Input",
                "yes or no" if type_.kind == "boolean" else "",
                *facts,
                f"default {item.default}" if item.default else "",
            ]
        facts += [
            "may be supplied instead" if getattr(item, "suppliable", False) else "",
            "its unit must be given" if item.unit_required else "",
        ]
        symbol: list[Inline] = (
            [self.setter.symbol(item.name), ": "]
            if item.symbol and not isinstance(item, Definition)
            else []
        )
        if any(facts):
            yield Paragraph(
                [*symbol, "; ".join(filter(None, facts))],
                "note" if isinstance(item, Definition) else "",
            )
        if item.meanings:
            yield Table(
                [], [[Span(label, "code"), meaning] for label, meaning in item.meanings.items()]
            )
        if isinstance(item, Input) and item.default_rows:
            head, *rows = item.default_rows
            yield Table(
                head, [[*row, *[""] * len(head)][: len(head)] for row in rows], range(len(head))
            )

    def _with_parameters(self, item: Definition) -> "Reader":
        own = {name: Input(name=name, symbol=as_symbol(name)) for name in item.parameters}
        anchors = {name: at for name, at in self.setter.anchors.items() if name not in own}
        reader = copy(self)
        reader.setter = Typesetter({**self.setter.items, **own}, anchors)
        return reader

    def _cell(self, cell: Node | Refusal) -> Inline:
        if isinstance(cell, Refusal):
            return "–"
        return self.setter.math(replace(cell, unit="") if isinstance(cell, Number) else cell)

    def _definition(self, item: Definition) -> Iterator[Block]:
        body, math = item.body, self.setter.math
        symbol = self.setter.symbol(item.name)
        if item.parameters:
            symbol = math(Call(tuple(map(Name, item.parameters)), item.name))
        mates = table_mates(self.edition.written, item)
        if len(mates) > 1 and item is not mates[0] and not self.alone:
            yield Paragraph([symbol, " is a column of the table under ", self.link(mates[0].name)])
        elif len(mates) > 1:
            rows = [
                [*row.headings, *(self._cell(m.body.cells[r][0]) for m in mates)]
                for r, row in enumerate(body.rows)
            ]
            header: list[Text] = [*body.keys, *(self.setter.symbol(mate.name) for mate in mates)]
            yield Table(header, rows, range(len(body.keys), len(header)))
        elif body.form == "table":
            heads = [
                f"{body.across} {column.headings[0]}" if body.across else symbol
                for column in body.columns
            ]
            rows = [
                [*row.headings, *map(self._cell, cells)]
                for row, cells in zip(body.rows, body.cells, strict=True)
            ]
            yield Table([*body.keys, *heads], rows, range(len(body.keys), len(rows[0])))
        elif body.form == "interpolation":
            yield from self._interpolation(body, symbol)
        else:
            for guard, (cell,) in zip(body.rows, body.cells, strict=True):
                value: list[Inline] = (
                    [symbol, math(cell, "=")]
                    if isinstance(cell, Node)
                    else [f"Refused: {cell.message}"]
                )
                yield Paragraph([*value, *self._condition(guard, body.form == "cases")])
        if item.empirical is not None:
            typed = expressions_of(self.edition.items[item.name])
            read: dict[Node, Unit] = {Name(name): unit for name, unit in item.empirical.items()}
            read |= {Name(name_of(n)): u for node in typed for n, u in read_in_units(node).items()}
            yield from units_line(read, self.setter)
        if item.only_if:
            yield Paragraph(["It applies only where ", math(item.only_if)], "note")

    def _interpolation(self, body: Body, symbol: Inline) -> Iterator[Block]:
        down, *across = ([*map(self.setter.math, point.at)] for point in body.points)
        values = [[*map(self._cell, row)] for row in body.values]
        if across:
            yield Paragraph([symbol, f", by {body.keys[0]} down and {body.across} across:"])
            rows = [[at, *row] for at, row in zip(down, values, strict=True)]
            yield Table(["", *across[0]], rows, range(len(rows[0])))
        else:
            rows = [[body.keys[0], *down], [symbol, *(row[0] for row in values)]]
            yield Table([], rows, range(1, len(down) + 1))
        named = zip((*body.keys, body.across), body.points, strict=False)
        held = [
            f"the end values hold for {name} {points.held} them"
            for name, points in named
            if points.held
        ]
        if not all(point.holds_below and point.holds_above for point in body.points):
            held.append(f"{'any other' if held else 'a'} value outside them is refused")
        yield Paragraph(f"Linear between these points; {'; '.join(held)}.", "note")

    def _condition(self, guard: Guard, among_cases: bool) -> list[Inline]:
        if guard.when:
            return [Span("\u2003where ", "dim"), self.setter.math(guard.when)]
        return [Span("\u2003otherwise", "dim")] if among_cases else []
