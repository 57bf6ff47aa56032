"""One edition's values as columns: a formula where one can be written, and else the value."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from ..compiler.explicit import Explicit
from ..compiler.operations import BROKEN, Site
from ..compiler.program import Slot
from ..evaluation.inputs import Key
from ..evaluation.result import Outcome
from ..language.syntax import Call, Kind, names
from ..rulebook.items import (
    Definition,
    Dimension,
    Input,
    Item,
    Requirement,
    Value,
    author_of,
    is_function,
    is_givable,
)
from . import formulas as f
from .branches import body_of, outside
from .columns import STORED, ColumnGroup, ColumnHeading, SheetColumn
from .expressions import At, FormulaWriter
from .formulas import Formula, Unwritable
from .inputs import NO, YES, Inputs
from .reductions import reduction
from .statuses import SOUND, FormulaTerm, caught, gate, shown, then
from .stored import Engine, Stored
from .tables import SHEET, TablePlaces, Tables


class StepColumns(FormulaWriter):
    """`label` names the edition where there are two. `ranks` puts their columns side by side."""

    def __init__(
        self, outcome: Outcome, label: str, inputs: Inputs, tables: Tables, ranks: dict[str, int]
    ) -> None:
        self.edition, self.engine, self.label = outcome.edition, Engine(outcome), label
        self.inputs, self.tables, self.ranks = inputs, tables, ranks
        self.positive = self.engine.lowering.positive
        self.columns, self.causes = inputs.columns, inputs.columns.causes
        self.given: dict[Key, FormulaTerm] = {}
        self._terms: dict[Key, FormulaTerm] = {}
        self._tables: dict[str, TablePlaces | None] = {}
        self._presences: dict[Key, FormulaTerm] = {}
        self._idle = set() if inputs.cases.ways else self.edition.needing_a_model

    def givable(self) -> Iterator[tuple[Value, tuple[str, ...]]]:
        for item in filter(is_givable, self.edition.all(Value).values()):
            assert isinstance(item, Value)
            yield from ((item, _key(item, at)[1]) for at in self.each(item.dims, {}))

    def prepare(self, roots: list[str]) -> None:
        """In order of use, so that nothing recurses far."""
        for item, members in self.givable():
            if item.type.kind != "data":
                self.given[item.name, members] = self.inputs.read(item, members, self.label)
        for name in self.edition.upstream(roots):
            step = self.edition.items[name]
            with suppress(Unwritable):
                if isinstance(step, Definition) and not is_function(step):
                    for at in self.each(step.dims, {}):
                        self.named(name, at)

    def members(self, dim: str) -> tuple[str, ...]:
        if self.edition.get(dim, Dimension).values:
            raise Unwritable
        return self.engine.members(dim)

    def reduction(self, node: Call, part: Explicit, at: At) -> FormulaTerm:
        return reduction(self, node, part, at)

    def is_given(self, name: str, at: At) -> Formula:
        return self.inputs.is_given(_key(self.edition.get(name, Value), at))

    def named(self, name: str, at: At) -> FormulaTerm:
        item = self.edition.get(name, Value)
        if isinstance(item, Dimension):
            if name not in at:
                raise Unwritable
            member = self.members(name).index(at[name])
            return FormulaTerm(f.number(item.steps[member]) if item.steps else f.text(at[name]))
        if item.type.kind == "data":
            raise Unwritable
        if (key := _key(item, at)) not in self._terms:
            own = dict(zip(item.dims, key[1], strict=True))
            plain = isinstance(item, Input) and not item.default
            if plain or name in self._idle:
                self._terms[key] = self.given.get(key) or self.inputs.without_a_model()
            else:
                self._terms[key] = self._step(item, own)
        return self._terms[key]

    def present(self, dim: str, at: At) -> FormulaTerm:
        if dim not in at:
            raise Unwritable
        item, named = self.edition.get(dim, Dimension), f.TRUE
        if item.is_open:
            named = self.inputs.has_member(dim, at[dim])
        if not (condition := item.present):
            return FormulaTerm(named)
        dims = tuple(sorted(condition.type.dims | {dim}))
        if not at.keys() >= set(dims):
            raise Unwritable
        if (key := (dim, tuple(at[text] for text in dims))) not in self._presences:

            def live() -> FormulaTerm:
                with self._in_hand(None):
                    value, status = self.term(condition, at)
                return FormulaTerm(f.all_of([named, value]), gate(named, status))

            heading = replace(self.heading(item, key[1]), symbol="", unit="")
            heading = replace(heading, title=f"Whether the case has this {dim.replace('_', ' ')}")
            slot = self.engine.lowering.members(dim).present
            self._presences[key] = self.column(item, heading, "boolean", live, slot, at)
        return self._presences[key]

    def heading(self, item: Item, members: tuple[str, ...] = ()) -> ColumnHeading:
        return ColumnHeading.of(item, members, self.label)

    @contextmanager
    def _in_hand(self, item: Definition | None) -> Iterator[None]:
        """All calls of a function share its table."""
        name = author_of(item) if item else ""
        if item and name not in self._tables:
            self._tables[name] = self.tables.add(item.body, self.heading(self.edition.items[name]))
        outer, self.table = self.table, self._tables.get(name)
        try:
            yield
        finally:
            self.table = outer

    def _step(self, item: Value, at: At) -> FormulaTerm:
        """A member that the case has not shows no value, unless it takes that value to tell."""
        lowering, dims = self.engine.lowering, frozenset(self.shown_if_present(item))
        slot, present = lowering.item(item.name), lowering.presence(dims)
        absent = lowering.program.negation(present.value)
        absent = lowering.faults.check(present.fault, absent, Site("absent", item.name))
        slot = Slot(slot.value, lowering.faults.then(absent, slot.fault))

        def live() -> FormulaTerm:
            own = self._defined(item, at) if isinstance(item, Definition) else self._used(item, at)
            return own if _is_fixed(own) else self.only_where(self.presence(dims, at), own, item)

        heading = self.heading(item, _key(item, at)[1])
        return self.column(item, heading, item.type.kind, live, slot, at)

    def shown_if_present(self, item: Value) -> Iterator[str]:
        for dim in (self.edition.get(name, Dimension) for name in item.dims):
            deciding = self.edition.upstream(names(dim.present)) if dim.present else []
            if item.name not in deciding and dim.member_type.dims <= item.type.dims:
                yield dim.name

    def only_where(self, condition: FormulaTerm, term: FormulaTerm, item: Item) -> FormulaTerm:
        status = f.if_(condition.value, term.status, self.absent(f"`{item.name}`"))
        return FormulaTerm(term.value, then(condition.status, status))

    def _given_or(self, item: Value, at: At, other: FormulaTerm) -> FormulaTerm:
        is_given, given = self.is_given(item.name, at), self.given[_key(item, at)]
        return FormulaTerm(*(f.if_(is_given, *pair) for pair in zip(given, other, strict=True)))

    def _used(self, item: Value, at: At) -> FormulaTerm:
        """An input, or else its default."""
        field = self.edition.field(item.name)
        if field.kind == "number":
            return self._given_or(item, at, FormulaTerm(f.number(field.number(field.default))))
        code = field.code(field.default)
        default = f.truth(bool(code)) if field.kind == "boolean" else f.text(field.labels[code])
        return self._given_or(item, at, FormulaTerm(default))

    def _defined(self, item: Definition, at: At) -> FormulaTerm:
        with self._in_hand(item):
            value, status = body_of(self, item, at)
        if str(item.bounds):
            cause = self.causes.status(BROKEN, f"`{item.name}` must be {item.bounds}")
            status = then(status, gate(outside(value, item.bounds), cause))
        term = FormulaTerm(value, status)
        term = self._given_or(item, at, term) if item.suppliable else term
        return self.only_where(self.term(item.only_if, at), term, item) if item.only_if else term

    def failure(self, item: Item) -> Formula:
        return self.causes.status(BROKEN, f"`{item.name}` cannot be computed ({item.clause})")

    def column(
        self,
        item: Item,
        heading: ColumnHeading,
        kind: Kind,
        live: Callable[[], FormulaTerm],
        slot: Slot,
        at: At,
    ) -> FormulaTerm:
        """Adds a step, unless it is no more than a cell of the tables or a fixed label."""

        def formulas(status: Formula) -> tuple[Formula, Formula]:
            term = live()
            value = f.if_(term.value, YES, NO) if kind == "boolean" else term.value
            return shown(value, status), caught(term.status, self.failure(item))

        with suppress(Unwritable):
            if _is_fixed(term := live()):
                return term
        stored = self.engine.stored(slot, kind, at)
        value, status = self.pair(ColumnGroup.STEP, item, heading, stored, formulas)
        return FormulaTerm(
            f.same(value.cell, YES) if kind == "boolean" else value.cell, status.cell
        )

    def pair(
        self,
        part: ColumnGroup,
        item: Item,
        heading: ColumnHeading,
        stored: Stored,
        formulas: Callable[[Formula], tuple[Formula, Formula]],
    ) -> tuple[SheetColumn, SheetColumn]:
        """A value and its status. `formulas` gives both, from the cell of the status."""
        rank = self.ranks[item.name], self.ranks.setdefault(f".{heading.name}", len(self.ranks))
        about = ColumnHeading(heading.name, "Status", edition=self.label)
        value = self.columns.add(SheetColumn(part, heading, stored.cells, rank=rank))
        status = self.columns.add(
            SheetColumn(ColumnGroup.STATUS, about, stored.statuses, beside=[value])
        )
        try:
            value.formula, status.formula = map(f.within_limits, formulas(status.cell))
        except Unwritable:
            value.frozen, value.formula, status.formula = True, None, self._outdated(item)
        return value, status

    def _outdated(self, item: Item) -> Formula:
        """The status as the engine found it, for as long as the inputs are those that it had."""
        used = self.edition.upstream([item.name])
        used += [name for text in used for name in self.edition.asks.get(text, ())]
        cause = f"`{item.name}` is a fixed value here, and an input that it rests on has changed"
        outdated = self.causes.status(BROKEN, f"{cause}: write the workbook anew")
        return f.if_(
            f.all_of([self._applies(item), self.inputs.changed(set(used))]), outdated, STORED
        )

    def _applies(self, item: Item) -> Formula:
        """Its own condition, if that asks only whether data is given. No typing changes that."""
        guard = item.when if isinstance(item, Requirement) else getattr(item, "only_if", None)
        if isinstance(guard, Call) and guard.name == "given" and not guard.type.dims:
            asked = (self.edition.get(name, Value) for name in names(guard))
            if all(one.type.kind == "data" for one in asked):
                return self.term(guard, {}).value
        return f.TRUE


def _key(item: Value, at: At) -> Key:
    if not at.keys() >= set(item.dims):
        raise Unwritable
    return item.name, tuple(at[dim] for dim in item.dims)


def _is_fixed(term: FormulaTerm) -> bool:
    is_a_cell = re.fullmatch(rf"{SHEET}!\$\w+\$\d+", term.value.text)
    return term.status == SOUND and bool(is_a_cell or isinstance(term.value.known, str | bool))
