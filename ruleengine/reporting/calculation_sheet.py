"""A derivation as an engineer sets it out: what, the formula with its numbers, and the clause."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_lowercase

from ..derivation.governing import dims_of, governing_lines
from ..derivation.steps import Line, Step
from ..derivation.trace import Derivation
from ..document.model import (
    BREAK,
    Block,
    Details,
    Entry,
    Inline,
    Math,
    Paragraph,
    Span,
    Table,
    Text,
    joined,
    plain,
)
from ..document.typesetting import Typesetter
from ..language.syntax import Infinity, Label, Node, Number, Unary, written
from ..rulebook.edition import Edition
from ..rulebook.items import Requirement, Value
from .book import citation, units_line
from .derivation import outcome_line, read_in_units_of
from .headings import row_heading, title_of
from .sheet_inputs import bare, given_tables, unit_of

_ONE_LINE = 60
"""A formula of more characters than this stands on a line of its own."""


_SHORT_NOTE = 60
_PLAIN = {
    "holds": Span("These hold: ", "pass"),
    "not checked": Span("These are not checked, for want of inputs: ", "notice"),
}


class CalculationSheet:
    """`prefix` keeps the anchors of several sheets on one page apart. A step that one of the
    `earlier` sheets has, number for number, is not set out again."""

    def __init__(
        self,
        derivation: Derivation,
        edition: Edition,
        prefix: str,
        earlier: Sequence["CalculationSheet"] = (),
    ) -> None:
        self.derivation, self.governing = derivation, governing_lines(derivation, edition)
        self.steps = {step.item.name: step for step in derivation.steps}
        self.anchors = {name: f"{prefix}-{name}" for name in self.steps}
        self.setter = Typesetter(edition.items, self.anchors)
        self.repeated: dict[str, CalculationSheet] = {}
        for name, step in self.steps.items():
            first = next((sheet for sheet in earlier if sheet.steps.get(name) == step), None)
            if (
                first
                and not step.is_given
                and step.outcome in ("", "holds")
                and not _is_plain(step)
            ):
                self.repeated[name], self.anchors[name] = first, first.anchors[name]

    def blocks(self) -> Iterator[Block]:
        yield from self.opening()
        yield from self.working()

    def working(self) -> Iterator[Block]:
        own = [step for name, step in self.steps.items() if name not in self.repeated]
        yield from given_tables([step for step in own if step.is_given], self.setter)
        yield from self._repeats()
        yield from (self.entry(step) for step in own if not (step.is_given or _is_plain(step)))
        yield from self._plain_requirements([step for step in own if _is_plain(step)])
        if omitted := self.derivation.omitted:
            yield Paragraph(Span(f"Beyond the depth limit: {', '.join(omitted)}", "dim"))

    def opening(self) -> list[Block]:
        derivation = self.derivation
        verdict = Span(derivation.verdict, derivation.verdict)
        first = Paragraph([f"Verdict under {derivation.edition}: ", verdict], "lead")
        return [first, *(Paragraph(Span(error, "error")) for error in derivation.errors)]

    def _repeats(self) -> Iterator[Block]:
        for sheet in dict.fromkeys(self.repeated.values()):
            steps = [self.steps[name] for name, one in self.repeated.items() if one is sheet]
            found = [step for step in steps if not step.outcome]
            values = [self._in_brief(step) for step in found if len(step.lines) == 1]
            several: list[Text] = [
                Span(title_of(step.item), "", self.anchors[step.item.name])
                for step in found
                if len(step.lines) > 1
            ]
            held: list[Text] = [
                Span(step.item.description or step.item.name, "", self.anchors[step.item.name])
                for step in steps
                if step.outcome
            ]
            body = [Paragraph(joined(values, ";\u2003"))] if values else []
            for lead, named in (("Also the same: ", several), ("These hold: ", held)):
                body += [Paragraph([lead, *joined(named, "; ")], "note")] if named else []
            yield Entry(["As worked out for ", Span(sheet.derivation.case)], "", body, beside=True)

    def _plain_requirements(self, steps: Sequence[Step]) -> Iterator[Block]:
        body: list[Block] = []
        for outcome, lead in _PLAIN.items():
            items = [step.item for step in steps if step.outcome == outcome]
            listed = "; ".join(f"{item.description or item.name} ({item.clause})" for item in items)
            body += [Paragraph([lead, listed])] if items else []
        if held := [self.entry(step, beside=False) for step in steps if step.lines]:
            body.append(Details("Why these hold", held))
        yield from [Entry("Other requirements", "", body, beside=True)] if body else []

    def _in_brief(self, step: Step) -> list[Inline]:
        symbol = self.setter.symbol(step.item.name)
        value = self.setter.math(step.lines[0].value, "=")
        chunks, tag = (
            [["row", *symbol.chunks, *value.chunks]],
            {"step": step.item.name, "result": True},
        )
        return [Math(symbol.text + value.text, chunks, tag=tag)]

    def entry(self, step: Step, beside: bool = True) -> Entry:
        item = step.item
        shared, lines = _apart_from_shared(step)
        notes: list[Text] = [
            f"at {', '.join(shared)}" if shared else "",
            f"a sample of {step.summary}" if step.summary else "",
        ]
        if readings := dict.fromkeys(reading for line in lines for reading in line.readings):
            notes.append(f"reading: {', '.join(readings)}")
        body = (
            self._requirement(step, lines, notes)
            if step.outcome
            else self._value(step, lines, notes)
        )
        anchor, tag = self.anchors[item.name], {"step": item.name}
        return Entry(row_heading(item), citation(item), [*body], anchor, beside, tag=tag)

    def _requirement(self, step: Step, lines: list[Line], notes: list[Text]) -> Iterator[Block]:
        assert isinstance(step.item, Requirement)
        math = self.setter.math
        checks: list[Text] = [
            [*_member(line), math(line.numbers)] for line in lines if line.numbers
        ]
        stated = joined([math(step.item.holds), joined(checks, ";\u2003")], ":\u2003")
        remarks = dict.fromkeys(remark for line in lines for remark in line.remarks)
        return _noted([*stated, "\u2003", *outcome_line(step)], [*remarks, *notes])

    def _value(self, step: Step, lines: list[Line], notes: list[Text]) -> Iterator[Block]:
        """Each formula once, the numbers for the member that governs, and all in a table."""
        governing = lines[step.lines.index(self.governing[step.item.name])]
        if len(lines) > 1 and len({replace(line, members=()) for line in lines}) == 1:
            members = "; ".join(", ".join(line.members) for line in lines)
            lines, notes = (
                [governing := replace(governing, members=())],
                [f"for each of {members}", *notes],
            )
        branches: dict[tuple[Node | None, str], list[Line]] = {}
        for line in lines:
            branches.setdefault((_formula(line), line.branch), []).append(line)
        for own in branches.values():
            worked = (
                governing
                if governing in own and (_has_working(governing) or len(lines) <= 1)
                else None
            )
            closing = notes if own is [*branches.values()][-1] else []
            yield from self._branch(step.item.name, own[0], worked, closing)
        if len(lines) > 1:
            yield self._members(step, lines)
            others = [line for line in lines if line is not governing and _has_working(line)]
            more = [
                block
                for line in others
                for block in _noted([*_member(line), *self._numbers(line)], self._reasons(line))
            ]
            yield from [Details("The numbers of the other members", more)] if more else []

    def _branch(
        self, name: str, first: Line, worked: Line | None, closing: list[Text]
    ) -> Iterator[Block]:
        formula, stated = _formula(first), list[Inline]([self.setter.symbol(name)])
        stated += [self.setter.math(formula, "=")] if formula else []
        if worked and (formula or not worked.members):
            if formula and worked.numbers and len(written(formula)) > _ONE_LINE:
                stated += [BREAK, "\u2003"]
            elif worked.members:
                stated.append("\u2003")
            stated += [*_member(worked), *self._numbers(worked)]
        reasons = self._reasons(worked) if worked else []
        units = [paragraph.text for paragraph in units_line(read_in_units_of(first), self.setter)]
        return _noted(stated, [self._why(first), *reasons, *units, *closing])

    def _numbers(self, line: Line) -> list[Inline]:
        sign = "→" if _formula(line) and isinstance(line.value, Label) else "="
        value = replace(
            self.setter.math(line.value, sign), tag={"members": line.members, "result": True}
        )
        return [self.setter.math(line.numbers, sign), value] if line.numbers else [value]

    def _reasons(self, line: Line) -> list[Text]:
        since: list[Text] = [
            ["since ", self.setter.math(condition.as_found(condition.numbers))]
            for condition in line.conditions
            if condition.numbers
        ]
        return [*since, *_remarks(line), line.origin]

    def _why(self, line: Line) -> list[Inline]:
        if line.branch.startswith(("table", "interp", "(")):
            return [line.branch.replace(">=", "≥").replace("<=", "≤")]
        conditions = [
            self.setter.math(condition.as_found(condition.formula)) for condition in line.conditions
        ]
        return joined([line.branch, joined(conditions, ", ")], ": ")

    def _members(self, step: Step, lines: Sequence[Line]) -> Table:
        assert isinstance(step.item, Value)
        header: list[Text] = [joined(line.members, BREAK) for line in lines]
        symbol = joined([self.setter.symbol(step.item.name), unit_of(step.item)], " ")
        rows: list[list[Text]] = [[symbol, *(bare(line, self.setter) for line in lines)]]
        branches = [re.split(r" of |(?<=\)) ", line.branch)[0] or "given" for line in lines]
        if len(set(branches)) > 1:
            rows.append([Span("by", "dim"), *(Span(text, "dim") for text in branches)])
        return Table(
            ["", *header],
            rows,
            range(1, len(lines) + 1),
            column_tags=[None, *({"members": line.members} for line in lines)],
            row_tags=[{}, None],
        )


def _apart_from_shared(step: Step) -> tuple[list[str], list[Line]]:
    """The members that all lines have, and the lines with only those that tell them apart."""
    if not step.lines:
        return [], []
    dims, first = dims_of(step), step.lines[0].members
    shared = [i for i, text in enumerate(first) if all(x.members[i] == text for x in step.lines)]
    lines = []
    for line in step.lines:
        members = tuple(member for i, member in enumerate(line.members) if i not in shared)
        lines.append(replace(line, members=members, branch=_branch_of(line, dims)))
    # Cases have their numbers. The cells of a table get letters, to be named by in a narrow column.
    cells = list(dict.fromkeys(x.branch for x in lines if x.branch.startswith(("table", "interp"))))
    if len(cells) > 1:
        marked = {cell: f"({ascii_lowercase[at]}) {cell}" for at, cell in enumerate(cells)}
        lines = [replace(line, branch=marked.get(line.branch, line.branch)) for line in lines]
    own = f"{step.item.name} "
    return [first[i] for i in shared if not first[i].startswith(own)], lines


def _branch_of(line: Line, dims: Sequence[str]) -> str:
    """A table's cell is named without the member, which heads the column."""
    if not line.branch.startswith("table at "):
        return line.branch
    keys = line.branch.removeprefix("table at ").split(", ")
    others = [key for key in keys if not line.members or key.split()[0] not in dims]
    return f"table at {', '.join(others)}" if others else "table of the rule"


def _is_plain(step: Step) -> bool:
    """Whether it is a requirement with no number to show and nothing to answer for."""
    return step.outcome in _PLAIN and not any(line.numbers for line in step.lines)


def _formula(line: Line) -> Node | None:
    """None where it is the value itself."""
    node = line.formula
    unsigned = node.args[0] if isinstance(node, Unary) else node
    return None if isinstance(unsigned, Number | Label | Infinity) else node


def _has_working(line: Line) -> bool:
    return bool(
        line.numbers or line.origin or any(condition.numbers for condition in line.conditions)
    )


def _remarks(line: Line) -> list[str]:
    """Without those that a condition beside them has just said."""
    held = " ".join(
        f"{written(condition.formula)} " for condition in line.conditions if condition.holds
    )
    if "table" in line.branch or " or " in held or "not " in held:
        return list(line.remarks)
    return [text for text in line.remarks if f" {text.replace(' is ', ' == ')} " not in f" {held}"]


def _member(line: Line) -> list[Inline]:
    return [Span(f"{', '.join(line.members)}: ", "aside")] if line.members else []


def _noted(line: list[Inline], notes: Sequence[Text]) -> Iterator[Block]:
    """A line of calculation. A short note in words stands beside it, and any other below."""
    note = joined(notes, "; ")
    if all(isinstance(part, str) for part in note) and len(plain(note)) <= _SHORT_NOTE:
        yield Paragraph([*line, Span(f"\u2003{plain(note)}", "aside")] if note else line)
    else:
        yield from (Paragraph(line), Paragraph(note, "note"))
