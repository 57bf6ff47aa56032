"""Lowers an edition's items into a program, each after those it uses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from ..language.constants import exact
from ..language.syntax import dims_of
from ..rulebook.edition import Edition
from ..rulebook.form import Bounds, Field
from ..rulebook.items import Definition, Dimension, Guard, Input, Item, Refusal, Requirement, Value
from .cancelling import positive_names
from .expressions import Expressions, Members
from .operations import (
    DefaultRows,
    Elementwise,
    InputColumn,
    Mark,
    MemberList,
    Reduction,
    Site,
    State,
    Unnamed,
)
from .program import Program, Slot
from .requirements import Present, conditions_of, usage_of
from .utilisation import utilisation


class Check(NamedTuple):
    """Where a requirement applies and where it is broken, for a whole case or by member."""

    applies: int
    broken: int
    fault: int
    utilisation: int | None


def _is_plain(item: Item) -> bool:
    """A dimension whose members are written out needs nothing, though its `present` may."""
    return isinstance(item, Dimension) and not item.values


class Lowering(Expressions):
    def __init__(
        self, program: Program, edition: Edition, left_out: frozenset[str] = frozenset()
    ) -> None:
        super().__init__(program)
        self._left_out, self._others = left_out, dict[str, Lowering]()
        self.edition, self.positive = edition, positive_names(edition)
        self._slots: dict[str, Slot] = {}
        self._present: dict[str, Slot] = {}
        self._columns: dict[str, int] = {}
        self.guards: dict[str, tuple[list[int], list[int]]] = {}
        """For each definition lowered, where each of its rows and columns is taken."""

    def continued_in(self, program: Program) -> "Lowering":
        """One that goes on from here in a copy of the program, and leaves this one as it is."""
        other = Lowering(program, self.edition, self._left_out)
        other.algebra = self.algebra.continued_in(program)
        other._slots, other._present = dict(self._slots), dict(self._present)
        other.guards = dict(self.guards)
        other._others = {name: one.continued_in(program) for name, one in self._others.items()}
        return other

    @contextmanager
    def using(self, name: str) -> Iterator[None]:
        outer, self.user = self.user, name
        yield
        self.user = outer

    def item(self, name: str) -> Slot:
        """A value for its own sake, as an output is."""
        with self.using(name):
            return self.named(name)

    def named(self, name: str) -> Slot:
        if isinstance(item := self.edition.items[name], Input):
            return self._input(item)
        # In order of use, so that nothing recurses far.
        needed = (
            []
            if name in self._slots
            else [name]
            if _is_plain(item)
            else self.edition.upstream([name])
        )
        for used in (self.edition.items[n] for n in needed if n not in self._slots):
            with self.using(used.name):
                if isinstance(used, Dimension):
                    self._slots[used.name] = self._dimension(used)
                elif isinstance(used, Definition) and not used.parameters:
                    self._slots[used.name] = self._definition(used)
        return self._slots[name]

    def _dimension(self, item: Dimension) -> Slot:
        if item.values:
            slot = self.slot(item.values, item.type.unit)
        else:
            members = MemberList(item.name, item.type.labels, item.steps)
            slot = Slot(self.program.add(members, along=[item.name]), self.faults.sound)
        return replace(
            slot, fault=self.faults.mark(slot.fault, Mark("item", item.name), item.type.dims)
        )

    def declared(self, dim: str) -> Dimension:
        return self.edition.get(dim, Dimension)

    def members(self, dim: str) -> Members:
        item = self.declared(dim)
        if dim not in self._present:
            always = Slot(self.program.true, self.faults.sound)
            with self.using(dim):
                present = self.slot(item.present) if item.present else always
            if item.is_open:
                named = self.program.negation(self.program.add(Unnamed(dim), along=[dim]))
                present = Slot(
                    self.program.both(named, present.value), self.faults.gate(named, present.fault)
                )
            self._present[dim] = present
        return Members(self.named(dim), item.type.labels, self._present[dim])

    def column(self, name: str) -> int:
        """What the case itself gives for this name, empty or not."""
        if name not in self._columns:
            field = self.edition.field(name)
            # Only what decides the column's values, so that editions share it.
            bare = Field(name, field.kind, field.unit, labels=field.labels, axes=field.axes)
            dims = (axis.name for axis in field.axes)
            self._columns[name] = self.program.add(InputColumn(bare), along=dims)
        return self._columns[name]

    def leaving_out(self, name: str) -> "Lowering":
        if name not in self._others:
            self._others[name] = Lowering(self.program, self.edition, self._left_out | {name})
        return self._others[name]

    def is_given(self, name: str) -> int:
        if name in self._left_out:
            return self.program.false
        return self.program.negation(self.program.add(Elementwise.MISSING, self.column(name)))

    def _given_value(self, item: Value) -> int:
        column = self.column(item.name)
        return (
            self.program.add(Elementwise.TRUTH, column) if item.type.kind == "boolean" else column
        )

    def _marked(self, item: Value, kind: str, where: int) -> int:
        mark = self.faults.mark(self.faults.sound, Mark(kind, item.name), item.type.dims)
        return self.faults.gate(where, mark)

    def _input(self, item: Input) -> Slot:
        program, faults = self.program, self.faults
        value, missing = self._given_value(item), program.negation(self.is_given(item.name))
        if item.default or item.default_rows:
            value = program.where(missing, self._default(item), value)
            fault = self._marked(item, "default", missing)
        else:
            fault = faults.check(faults.sound, missing, Site("missing", self.user, item.name))
        return Slot(value, faults.mark(fault, Mark("item", item.name), item.type.dims))

    def _default(self, item: Input) -> int:
        field = self.edition.field(item.name)
        if field.kind == "data":
            return self.program.add(DefaultRows(field.reader, str(item.place), item.default_rows))
        if field.kind == "number":
            return self.program.constant(exact(field.number(item.default)))
        code = field.code(item.default)
        return self.program.constant(bool(code) if field.kind == "boolean" else field.labels[code])

    def _choice(self, guards: tuple[Guard, ...], what: str) -> tuple[list[int], int]:
        """Where each guard is taken, and the fault of there being none or several."""
        program, faults = self.program, self.faults
        taken, used, seen, twice = [], [], program.false, program.false
        for guard in guards:
            slot = (
                self.slot(guard.when) if guard.when else Slot(program.negation(seen), faults.sound)
            )
            if guard.when:
                twice = program.either(twice, program.both(seen, slot.value))
            seen = program.either(seen, slot.value) if guard.when else program.true
            taken.append(slot.value)
            used.append(slot.fault)
        fault = faults.check(
            faults.worst(*used), program.negation(seen), Site("gap", self.user, what)
        )
        return taken, faults.check(fault, twice, Site("overlap", self.user, what))

    def _body(self, item: Definition) -> Slot:
        program, faults, body = self.program, self.faults, item.body
        rows, row_fault = self._choice(body.rows, "row" if body.form == "table" else "case")
        columns, column_fault = self._choice(body.columns, "column")
        self.guards[item.name] = rows, columns

        def marked(kind: str, index: int, taken: int, fault: int) -> int:
            if len(rows if kind == "row" else columns) > 1:
                fault = faults.mark(fault, Mark(kind, item.name, index), item.type.dims)
            return faults.gate(taken, fault)

        options, branches = [], []
        for r, (row, cells) in enumerate(zip(rows, body.cells, strict=True)):
            values, inner = [], []
            for c, (column, cell) in enumerate(zip(columns, cells, strict=True)):
                if isinstance(cell, Refusal):
                    site = Site("refusal", item.name, str(r), cell.message)
                    fault = faults.check(faults.sound, program.true, site)
                else:
                    slot = self.slot(cell, item.type.unit)
                    values.append((column, slot.value))
                    fault = slot.fault
                inner.append(marked("column", c, column, fault))
            if values:
                options.append((row, program.select(*values)))
            branches.append(marked("row", r, row, faults.worst(*inner)))
        fault = faults.then(faults.worst(row_fault, column_fault), faults.worst(*branches))
        return Slot(program.select(*options), fault)

    def outside(self, value: int, bounds: Bounds) -> int:
        program = self.program
        ends = [(op, program.constant(exact(end))) for op, end in bounds.breaches()]
        return program.either(*(program.compare(op, value, end) for op, end in ends))

    def _definition(self, item: Definition) -> Slot:
        program, faults, dims = self.program, self.faults, item.type.dims
        slot = self._body(item)
        value, fault = slot.value, slot.fault
        if str(item.bounds):
            site = Site("domain", item.name, detail=f"its value must be {item.bounds}")
            fault = faults.check(fault, self.outside(value, item.bounds), site)
        if item.suppliable:
            given = self.is_given(item.name)
            value = program.where(given, self._given_value(item), value)
            computed = faults.mark(fault, Mark("computed", item.name), dims)
            fault = faults.worst(
                faults.gate(program.negation(given), computed),
                self._marked(item, "supplied", given),
            )
        if item.only_if:
            applies = self.slot(item.only_if)
            absent = faults.check(
                applies.fault, program.negation(applies.value), Site("absent", item.name)
            )
            fault = faults.then(absent, fault)
        return Slot(value, faults.mark(fault, Mark("item", item.name), dims))

    def requirement(self, item: Requirement) -> Check:
        applies, broken, fault, used = self.by_member(item)
        return Check(self.anywhere(applies), self.anywhere(broken), self.faults.across(fault), used)

    def by_member(self, item: Requirement) -> Check:
        """The utilisation is already the greatest of all members'."""
        with self.using(item.name):
            return self._requirement(item)

    def state(self, check: Check) -> int:
        return self.program.add(State(), check.fault, check.applies, check.broken)

    def _requirement(self, item: Requirement) -> Check:
        program, faults = self.program, self.faults
        holds = self.slot(item.holds)
        gates = [
            self.presence(node.dims) if isinstance(node, Present) else self.slot(node)
            for node in conditions_of(item)
        ]
        dims = dims_of([item.when, item.holds])
        applies = program.both(*(gate.value for gate in gates))
        fault = faults.mark(holds.fault, Mark("item", item.name), dims)
        for gate in reversed(gates):
            fault = faults.then(gate.fault, faults.gate(gate.value, fault))
        broken = program.both(applies, faults.none(fault), program.negation(holds.value))
        if not (usage := usage_of(self.edition, item)):
            return Check(applies, broken, fault, None)
        greatest = self.fold(Reduction.MAX, utilisation(self, usage), applies, dims)
        return Check(applies, broken, fault, greatest)
