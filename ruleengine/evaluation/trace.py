"""One case's derivation, read from the very operations that computed its result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..language.constants import figure
from ..language.syntax import Label, Node, Number, written
from ..rulebook.items import (
    Definition,
    Dimension,
    Guard,
    Input,
    Item,
    Requirement,
    Value,
    branch_name,
)
from .block import Scope
from .cases import Array
from .faults import Mark
from .kernels import stretched
from .lowering import Lowering
from .plan import FAILS, HOLDS, UNCHECKED, Column, name_in, shown
from .problems import sentences
from .reach import reach
from .result import VERDICTS, Outcome
from .runner import Runner
from .substitution import MAX_MEMBERS, At, Substitution, has_numbers


@dataclass(frozen=True)
class Condition:
    formula: Node
    numbers: Node | None
    holds: bool


@dataclass(frozen=True)
class Line:
    """One value of an item. `branch` names the case or table cell taken, `origin` a given value's
    source. `value` is rounded for print, and `exact` is not."""

    members: tuple[str, ...]
    value: Node
    exact: float | str
    formula: Node | None = None
    numbers: Node | None = None
    branch: str = ""
    conditions: tuple[Condition, ...] = ()
    remarks: tuple[str, ...] = ()
    origin: str = ""
    readings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Step:
    """With a `summary`, the lines are a sample. A requirement has an `outcome`."""

    item: Item
    lines: tuple[Line, ...]
    summary: str = ""
    outcome: str = ""
    utilisation: float | None = None

    @property
    def is_given(self) -> bool:
        """Whether nothing in it is computed."""
        return bool(self.lines) and all(line.origin for line in self.lines)


@dataclass(frozen=True)
class Derivation:
    """Steps come after those they use. `omitted` names the values beyond the depth limit."""

    case: str
    edition: str
    verdict: str
    errors: tuple[str, ...]
    steps: tuple[Step, ...]
    omitted: tuple[str, ...]


class Tracer:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.edition = outcome, outcome.edition
        self.lowering = Lowering(outcome.plan.program.copy(), outcome.edition)
        self.runner = Runner(self.lowering.program, outcome.cases)
        self.runner.scope = Scope(outcome.runner.scope.varying, dict(outcome.runner.scope.shared))

    def values(
        self, position: int, names: Sequence[str]
    ) -> tuple[dict[str, list[str]], list[Array]]:
        """Numbers of one case, NaN where they have none, broadcast over the dimensions returned."""
        put = Substitution(self.lowering, self.runner.block(position))
        dims = tuple(sorted(set().union(*(self.edition.get(n, Value).type.dims for n in names))))
        with np.errstate(all="ignore"):
            arrays = [put.block[shown(self.lowering, name).value] for name in names]
            axes, lengths = [put.block.axis(dim) for dim in dims], put.lengths(dims)
            members = {
                dim: [put.member(dim, {dim: index}) for index in range(length)]
                for dim, length in zip(dims, lengths, strict=True)
            }
        full = (stretched(array, dict(zip(axes, lengths, strict=True))) for array in arrays)
        return members, [np.moveaxis(a, axes, range(len(axes))).reshape(lengths) for a in full]

    def derive(
        self, position: int, want: Sequence[str] | None = None, depth: int | None = None
    ) -> Derivation:
        outcome, lowering = self.outcome, self.lowering
        put = Substitution(lowering, self.runner.block(position))
        roots = [column.name for column in outcome.plan.columns] + list(outcome.plan.states)
        support = outcome.plan.support
        if want:
            roots = [name_in(text) for text in want]
            support = lowering.faults.worst(*map(self._support, want, roots))
        reached: dict[Mark, Array] = {}
        with np.errstate(all="ignore"):
            for one in () if outcome.unread[position] else reach(put.block, support, faulty=False):
                assert isinstance(one.tag, Mark)
                reached[one.tag] = one.where | reached.get(one.tag, False)
            used = {mark.name for mark in reached if mark.kind == "item"}
            levels = self._levels([root for root in roots if root in used], used)
            kept = [name for name in self.edition.uses if name in used]
            omitted = [
                name for name in kept if depth is not None and levels.get(name, depth + 1) > depth
            ]
            case = _Case(lowering, put, reached, position)
            steps = [case.step(self.edition.items[name]) for name in kept if name not in omitted]
        errors = (
            sentences(problem)[int(index)]
            for problem in outcome.problems
            for index in np.flatnonzero(problem.cases == position)
        )
        verdict = VERDICTS[outcome.verdicts[position]]
        order = sorted(
            filter(None, steps),
            key=lambda step: (isinstance(step.item, Requirement), not step.is_given),
        )
        return Derivation(
            outcome.cases.ids[position],
            self.edition.name,
            verdict,
            tuple(errors),
            tuple(order),
            tuple(omitted),
        )

    def _support(self, text: str, name: str) -> int:
        lowering, program = self.lowering, self.lowering.program
        if isinstance(item := self.edition.items.get(name), Requirement):
            return lowering.requirement(item).fault
        value, fault = self.edition.get(name, Value), shown(lowering, name).fault
        for member in Column.parse(text, self.edition).members if "." in text else ():
            for dim in value.dims:
                if member in (members := lowering.members(dim)).labels:
                    fault = lowering.faults.gate(
                        lowering.same(members.slot.value, program.constant(member)), fault
                    )
        return lowering.faults.across(fault)

    def _levels(self, roots: list[str], used: set[str]) -> dict[str, int]:
        levels = dict.fromkeys(roots, 0)
        for name in roots:
            fresh = [n for n in self.edition.uses[name] if n in used and n not in levels]
            levels |= dict.fromkeys(fresh, levels[name] + 1)
            roots += fresh
        return levels


@dataclass(frozen=True)
class _Case:
    lowering: Lowering
    put: Substitution
    reached: dict[Mark, Array]
    position: int

    def _passed(self, mark: Mark, at: At) -> bool:
        return mark in self.reached and bool(self.put.element(self.reached[mark], at))

    def _places(self, where: Array, dims: tuple[str, ...]) -> tuple[Array, list[int]]:
        axes = [self.put.block.axis(dim) for dim in dims]
        return stretched(where, dict(zip(axes, self.put.lengths(dims), strict=True))), axes

    def _positions(self, where: Array, dims: tuple[str, ...]) -> list[At]:
        full, axes = self._places(where, dims)
        found = np.argwhere(np.moveaxis(full, axes, range(len(axes))))[
            : 4 * MAX_MEMBERS, : len(dims)
        ]
        return [dict(zip(dims, map(int, index), strict=True)) for index in found]

    def step(self, item: Item) -> Step | None:
        lowering, block = self.lowering, self.put.block
        if isinstance(item, Requirement):
            return self._requirement(item)
        if not isinstance(item, Value) or (isinstance(item, Dimension) and not item.values):
            return None
        slot = lowering.item(item.name)
        where, _ = self._places(
            self.reached[Mark("item", item.name)] & (block[slot.fault] == 0), item.dims
        )
        values, count, summary = block[slot.value], int(where.sum()), ""
        # What a case gives is listed in full, so that each value can be checked against its file.
        if count > MAX_MEMBERS * (4 if isinstance(item, Input) else 1):
            sizes = zip(self.put.lengths(item.dims), item.dims, strict=True)
            summary = f"{count:,} values over {' × '.join(f'{n} of {dim}' for n, dim in sizes)}"
            weights = np.where(where, np.abs(values) if item.type.kind == "number" else 1, -1)
            if item.type.kind == "number":
                used = np.broadcast_to(values, weights.shape)[weights >= 0]
                summary += (
                    f", from {figure(used.min())} to {figure(used.max())} {item.type.unit.text}"
                )
            where = np.zeros(weights.shape, bool)
            where.flat[weights.argmax()] = True
        lines = [
            self._line(item, at, self.put.element(values, at))
            for at in self._positions(where, item.dims)
        ]
        return Step(item, tuple(lines), summary.rstrip()) if lines else None

    def _line(self, item: Value, at: At, value: Any) -> Line:
        put = self.put
        members = tuple(put.member(dim, at) for dim in item.dims)
        literal = put.literal(value, item.type)
        exact = literal.text if isinstance(literal, Label) else float(value)
        line = Line(members, literal, exact, readings=item.readings)
        if self._passed(Mark("default", item.name), at):
            return replace(line, origin="default")
        if isinstance(item, Input) or self._passed(Mark("supplied", item.name), at):
            literal = put.literal(value, item.type, 12)
            own = item.readings if isinstance(item, Input) else ()
            return replace(line, value=literal, origin=self._origin(item, members), readings=own)
        if isinstance(item, Dimension):
            assert item.values
            return replace(line, formula=item.values, remarks=tuple(put.remarks(item.values, at)))
        assert isinstance(item, Definition)
        body, guards = item.body, self.lowering.guards[item.name]
        row, column = (
            next(i for i, g in enumerate(some) if put.element(put.block[g], at)) for some in guards
        )
        cell = body.cells[row][column]
        assert isinstance(cell, Node)
        taken = body.rows[row], body.columns[column]
        tested = [g for g in (taken if taken[0].when else (*body.rows, taken[1])) if g.when]
        numbers = put.numbers(cell, at, exact if isinstance(exact, float) else None, item.type)
        plain = numbers == cell or isinstance(numbers, Number | Label) or not has_numbers(numbers)
        remarks = [
            text
            for node in (*(g.when for g in tested), cell)
            if node
            for text in put.facts(node, at)
        ]
        branch = branch_name(item, row, column)
        told = branch.removeprefix("table at ").split(", ")
        remarks = [
            t
            for t in remarks
            if t.split()[0] not in item.dims and t.replace(" is ", " ") not in told
        ]
        return replace(
            line,
            formula=cell,
            numbers=None if plain else numbers,
            branch=branch,
            conditions=tuple(self._conditions(tested, at, every=body.form == "cases")),
            remarks=tuple(dict.fromkeys([*remarks, *put.remarks(cell, at)])),
            readings=item.readings + taken[0].readings,
        )

    def _conditions(self, guards: Sequence[Guard], at: At, every: bool) -> Iterator[Condition]:
        for node in (guard.when for guard in guards if guard.when):
            numbers = self.put.numbers(node, at)
            if has_numbers(numbers) or every:
                yield Condition(
                    node, numbers if has_numbers(numbers) else None, bool(self.put.value(node, at))
                )

    def _origin(self, item: Value, members: tuple[str, ...]) -> str:
        cases = self.put.block.cases
        given = cases.given[item.name, members]
        row = (
            0 if given.rows is None else int(np.broadcast_to(given.rows, len(cases))[self.position])
        )
        parts = [
            given.origin,
            f"row {row}" * (row > 0),
            f"column {given.column}" * bool(row and given.column),
        ]
        place = ", ".join(filter(None, parts))
        return (
            place
            if isinstance(item, Input)
            else f"supplied in place of the computed value: {place}"
        )

    def _requirement(self, item: Requirement) -> Step | None:
        put, program = self.put, self.put.block.program
        check = self.lowering.requirement(item)
        state = put.block[program.add("state", check.fault, check.applies, check.broken)].item()
        if state == UNCHECKED:
            return Step(item, (), outcome="not checked")
        if state not in (HOLDS, FAILS):
            return None
        dims = tuple(sorted(item.holds.type.dims))
        holds, where = (
            put.block[self.lowering.slot(item.holds).value],
            self.reached[Mark("item", item.name)],
        )
        lines = []
        for at in self._positions(where if state == HOLDS else where & ~holds, dims)[:MAX_MEMBERS]:
            numbers, value = (
                put.numbers(item.holds, at),
                put.literal(put.element(holds, at), item.holds.type),
            )
            members = tuple(put.member(dim, at) for dim in dims)
            shown_ = numbers if has_numbers(numbers) else None
            remarks = tuple(put.facts(item.holds, at))
            lines.append(
                Line(
                    members,
                    value,
                    written(value),
                    item.holds,
                    shown_,
                    remarks=remarks,
                    readings=item.readings,
                )
            )
        used = np.nan if check.utilisation is None else put.block[check.utilisation].item()
        failed = {"criterion": "fail", "notice": "notice"}.get(item.kind, "outside the scope")
        outcome = ("pass" if item.kind == "criterion" else "holds") if state == HOLDS else failed
        return Step(
            item, tuple(lines), outcome=outcome, utilisation=None if np.isnan(used) else used
        )
