"""What a case gives, at the head of its calculation sheet."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..derivation.steps import Line, Step
from ..derivation.substitution import MAX_MEMBERS
from ..document.model import Block, Inline, Paragraph, Span, Table, Tag, Text, joined
from ..document.numbers import pretty_unit
from ..document.typesetting import Typesetter
from ..language.syntax import Label, Number
from ..rulebook.items import Value
from .book import DEPARTS
from .headings import symbol_of, title_of

_READ_OUT = re.compile(r", elements? [\d and]+, (top|bottom)$")
_ELEMENTS_ACROSS = 2
_LONGEST_ORIGIN = 80
"""In letters. Members' origins that are longer, such as sums of subcases, stand under the table."""


def bare(line: Line, setter: Typesetter) -> Inline:
    """A value without its unit, for a table that states the unit once."""
    value = line.value
    if isinstance(value, Label):
        return value.text
    return setter.math(replace(value, unit="") if isinstance(value, Number) else value)


def unit_of(item: Value) -> str:
    return f"[{pretty_unit(item.type.unit.text)}]" if item.type.unit.text else ""


def given_tables(steps: Sequence[Step], setter: Typesetter) -> Iterator[Block]:
    """One table for single values, and one for each set of members."""
    tables: dict[tuple[str, ...], list[tuple[str, list[Text], Tag]]] = {}
    notes: dict[tuple[str, ...], list[Block]] = {}
    read_out: list[Block] = []
    for step in steps:
        item, anchor = step.item, setter.anchors.get(step.item.name, "")
        assert isinstance(item, Value)
        if item.model == "stress" and _READ_OUT.search(step.lines[0].origin):
            read_out += _element_stresses(step, setter)
            continue
        for lines in _rows(step):
            what = ", ".join([title_of(item), *lines[0].members[:-1]])
            symbol = symbol_of(item, replace(setter, anchors={}))
            values: list[Text] = [bare(line, setter) for line in lines]
            if item.dims:
                symbol = joined([symbol, unit_of(item)], " ")
            else:
                values = [_meant(item, lines[0], setter)]
            members = tuple(member for line in lines for member in line.members[-1:])
            shared, rest = _origins(item, lines)
            if len(apart := "; ".join(filter(None, rest))) > _LONGEST_ORIGIN and len(rest) == len(
                members
            ):
                each = "; ".join(
                    f"{member} from {text}"
                    for member, text in zip(members, rest, strict=True)
                    if text
                )
                notes.setdefault(members, []).append(Paragraph(f"{what}: {each}", "note"))
                apart = "see below"
            origin = Span(", ".join(filter(None, (*shared, apart, step.summary))), "dim")
            mark: list[Inline] = [", ", Span(DEPARTS, "error")] if item.departs else []
            row: list[Text] = [
                [what, " ", Span(item.name, "name")],
                symbol,
                *values,
                [origin, *mark],
            ]
            tag = {"step": item.name, "members": lines[0].members[:-1]}
            tables.setdefault(members, []).append((anchor, row, tag))
            anchor = ""
    for members, own in sorted(tables.items(), key=lambda table: bool(table[0])):
        anchors, rows, tags = zip(*own, strict=True)
        header = ["Given", "", *(members or ["Value"]), "From"]
        columns: list[Tag] = [{"members": [member]} for member in members] or [{}]
        table = Table(header, rows, range(2, 2 + len(members)), anchors=anchors)
        yield replace(table, column_tags=[None, None, *columns, None], row_tags=tags)
        yield from notes.get(members, ())
    yield from read_out


def _element_stresses(step: Step, setter: Typesetter) -> Iterator[Block]:
    """A row for each load case, and the components of each element across the page."""
    item, rows = step.item, dict[tuple[str, ...], dict[tuple[str, ...], Line]]()
    assert isinstance(item, Value)
    for line in step.lines:
        rows.setdefault(line.members[:-2], {})[line.members[-2:]] = line
    first = next(iter(rows.values()))
    elements = list(dict.fromkeys(key[1] for key in first))
    symbol = symbol_of(item, replace(setter, anchors={}))
    title = joined([title_of(item), Span(item.name, "name"), symbol, unit_of(item)], " ")
    yield Paragraph(title, "lead")
    for start in range(0, len(elements), _ELEMENTS_ACROSS):
        keys = [
            key for own in elements[start:][:_ELEMENTS_ACROSS] for key in first if key[1] == own
        ]
        # An origin ends in the elements and the surface.
        groups = Counter(
            f"{key[1]}: {', '.join(first[key].origin.split(', ')[-2:])}" for key in keys
        )
        cells: list[list[Text]] = [
            [
                ", ".join(load),
                *(bare(row[key], setter) if key in row else "" for key in keys),
                Span(next(iter(row.values())).origin.rsplit(", ", 2)[0], "dim"),
            ]
            for load, row in rows.items()
        ]
        yield Table(
            ["", *(key[0] for key in keys), "From"],
            cells,
            range(1, 1 + len(keys)),
            anchors=[
                setter.anchors.get(item.name, "") if not start else "",
                *[""] * (len(rows) - 1),
            ],
            groups=[("", 1), *groups.items(), ("", 1)],
            column_tags=[None, *({"members": key} for key in keys), None],
            row_tags=[{"step": item.name, "members": load} for load in rows],
        )


def _rows(step: Step) -> Iterator[list[Line]]:
    """The last dimension runs across the page."""
    rows: dict[tuple[str, ...], list[Line]] = {}
    for line in step.lines:
        rows.setdefault(line.members[:-1], []).append(line)
    for lines in rows.values():
        yield from (
            lines[start : start + MAX_MEMBERS] for start in range(0, len(lines), MAX_MEMBERS)
        )


def _meant(item: Value, line: Line, setter: Typesetter) -> Text:
    if not isinstance(line.value, Label):
        return setter.math(line.value)
    meaning = item.meanings.get(line.value.text, "")
    return [line.value.text, Span(f": {meaning}" if meaning else "", "dim")]


def _origins(item: Value, lines: Sequence[Line]) -> tuple[list[str], list[str]]:
    """What all lines share, and the rest. A column that is named like its value is left out."""
    own = re.compile(rf", column {re.escape(item.name)}(\.[\w.-]+)?( \[[^\]]*\])?(?=,|$)")
    origins = [own.sub("", line.origin).split(", ") for line in lines]
    shared = [part for part in origins[0] if all(part in other for other in origins)]
    rest = [", ".join(part for part in origin if part not in shared) for origin in origins]
    rows = [int(found[1]) for text in rest if (found := re.fullmatch(r"row (\d+)", text))]
    if len(rest) > 2 and rows and rows == list(range(rows[0], rows[0] + len(rest))):
        rest = [f"rows {rows[0]} to {rows[-1]}"]
    if len(rest) > 2 and all(re.fullmatch(r"subcase \S+", text) for text in rest):
        rest = [f"subcases {', '.join(text.split()[1] for text in rest)}"]
    return shared, rest
