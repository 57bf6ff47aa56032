"""Types an edition's items against each other: names, units, dimensions and cycles."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

from ...language.arithmetic import needs_no_unit
from ...language.checker import RESERVED_FUNCTIONS, check
from ...language.constants import constant_in
from ...language.diagnostics import Diagnostic, RuleError, suggestion
from ...language.scope import Macro, Scope, Signature, fail
from ...language.syntax import Call, Name, Node, Type, dims_of, walk
from ...language.units import Unit, parse_unit
from ..edition import Edition
from ..form import Field
from ..items import (
    Definition,
    Dimension,
    Guard,
    Input,
    Item,
    Output,
    Plot,
    Points,
    Reading,
    Requirement,
    Value,
    is_a_call,
    is_function,
    is_givable,
    readings_of,
    undrawable,
    unprintable,
)
from .calls import instance_of, plain_formula, written_out
from .model_inputs import misfits

MAX_CELLS = 1_000_000
"""The most values that one expression may have for one case, over its declared dimensions."""
MAX_DIMENSIONS = 30
RESERVED = {"and", "or", "not", "in", "over", "yes", "no", "pi", "old", "new"}
RESERVED_COLUMNS = {
    "id",
    "verdict",
    "message",
    "notices",
    "utilisation",
    "project",
    "cases",
    "format",
}
MAX_CALLS, MAX_CALL_DEPTH = 2_000, 12
_BOOLEAN = Type("boolean")
_SOLVE = (
    "for a value that an equation defines, write `solve: left == right` and `between: [low, high]`"
)


class _Pending(Exception):
    """The item in hand uses one that has no type yet."""

    def __init__(self, name: str, use: Node | None) -> None:
        self.name, self.use = name, use


def link(edition: Edition, faults: list[Diagnostic], broken: Iterable[str] = ()) -> Edition:
    """The edition with `items` and `uses` worked out from `written`. Faults join the list."""
    linker = _Linker(edition, faults, set(broken))
    for name in edition.written:
        linker.settle(name)
    dimensions = [item for item in edition.written.values() if isinstance(item, Dimension)]
    if dimensions[MAX_DIMENSIONS:]:
        faults.append(dimensions[-1].diagnostic(f"an edition may have {MAX_DIMENSIONS} dimensions"))
    for item in edition.written.values():
        if isinstance(item, Definition) and item.goes_with not in ("", *edition.written):
            hint = suggestion(item.goes_with, edition.written)
            faults.append(item.diagnostic(f"`{item.goes_with}` is not defined", hint=hint))
    outputs = tuple(filter(None, map(linker.output, edition.outputs)))
    items = {name: linker.typed[name] for name in linker.written if name in linker.typed}
    faults += () if linker.broken else misfits(items)
    return replace(
        edition,
        items=items,
        calls=linker.calls,
        uses=linker.uses,
        asks=linker.asks,
        outputs=outputs,
    )


def variant(
    edition: Edition,
    written: Mapping[str, Item],
    roots: Iterable[str],
    unchanged: Container[str] = (),
) -> Edition:
    """The edition with other items, cut down to what `roots` need.

    The items that are `unchanged` keep their types, which saves checking them again.
    """
    faults: list[Diagnostic] = []
    edition = replace(edition, written=written, outputs=())
    linker = _Linker(edition, faults, set())
    while roots:
        for name in roots:
            linker.settle(name, unchanged)
        dims = (
            dim
            for item in linker.typed.values()
            if isinstance(item, Value)
            for dim in item.type.dims
        )
        asked = (name for names in linker.asks.values() for name in names)
        roots = sorted({*dims, *asked} - set(linker.typed) - linker.broken)
    if faults:
        raise RuleError(*faults)
    return replace(
        edition, items=linker.typed, calls=linker.calls, uses=linker.uses, asks=linker.asks
    )


def with_inputs(edition: Edition, names: Iterable[str], roots: Iterable[str]) -> Edition:
    """A variant in which a case gives these values, whatever the rule computes them from.

    Along a dimension read from data there is then one member. If it is among `names`, the case
    gives its value under `given_as(name)`.
    """
    written, replaced, retyped = {**edition.written, **edition.calls}, set(), set()
    for name in names:
        item = edition.items.get(name)
        if isinstance(item, Definition) or (isinstance(item, Dimension) and item.values):
            own = given_as(name) if isinstance(item, Dimension) else name
            dims = tuple(dim for dim in item.dims if not edition.get(dim, Dimension).values)
            type_ = replace(item.type, constant=None)
            written[own] = Input(
                name=own, clause=item.clause, type=type_, dims=dims, bounds=item.bounds
            )
            replaced.add(name)
            if isinstance(original := written[name], Dimension):
                written[name] = replace(original, values=Name(own))
                retyped |= {n for n, item in edition.all(Value).items() if name in item.type.dims}
            elif item.type.constant is not None:
                retyped.add(name)
    unchanged = edition.items.keys() - replaced - edition.downstream(retyped)
    return variant(edition, written, roots, unchanged)


def given_as(dimension: str) -> str:
    return f"{dimension}_given"


class _Linker(Scope):
    def __init__(self, edition: Edition, faults: list[Diagnostic], broken: set[str]) -> None:
        self.title, self.written, self.host = edition.name, dict(edition.written), edition.host
        self.earlier = edition
        self.calls: dict[str, Definition] = {}
        self.asks: dict[str, tuple[str, ...]] = {}
        self.depths: dict[str, int] = {}
        self.current = ""
        self.empirical: Mapping[str, Unit] | None = None
        self.faults, self.broken = faults, broken - set(edition.written)
        self.typed: dict[str, Item] = {}
        self.uses: dict[str, tuple[str, ...]] = {}
        self.used: list[str] = []
        self.asked: list[str] = []
        self.found: list[Diagnostic] = []
        self.sound = True

    def settle(self, first: str, unchanged: Container[str] = ()) -> None:
        """Types an item after all that it uses. The stack is explicit, so chains can be long."""
        stack = [first]
        while stack:
            name = stack[-1]
            if name in self.typed or name in self.broken:
                stack.pop()
                continue
            if name in unchanged:
                stack += self._take_over(name)
                continue
            item, self.used, self.found, self.sound = self.written[name], [], [], True
            self.current, self.asked = name, []
            self.empirical = item.empirical if isinstance(item, Definition) else None
            try:
                typed = self._inheriting(self._item(item))
            except _Pending as pending:
                if pending.name not in stack:
                    stack.append(pending.name)
                    continue
                circle = " → ".join([*stack[stack.index(pending.name) :], pending.name])
                place = pending.use.place if pending.use else None
                hint = _SOLVE if pending.name == name else ""
                self.found.append(
                    item.diagnostic(f"definitions form a cycle: {circle}", place, hint)
                )
                self.sound = False
            except RuleError as error:
                self.found += error.diagnostics
                self.sound = False
            self.faults += (replace(fault, clause=item.clause) for fault in self.found)
            if self.sound:
                self.typed[name], self.uses[name] = typed, tuple(dict.fromkeys(self.used))
                self.asks[name] = tuple(self.asked)
            elif isinstance(item, Definition) and item.type.unit.powers and not item.parameters:
                # Its unit is declared, so the faults of what uses it can still be found.
                dims = frozenset().union(*(self._dims_of(used) for used in self.used))
                self.typed[name] = replace(
                    item, type=replace(item.type, dims=dims | item.type.dims)
                )
                self.uses[name] = ()
            else:
                self.broken.add(name)

    def _take_over(self, name: str) -> list[str]:
        """Keeps an item's earlier type, or else gives the names that must be settled first."""
        earlier = self.earlier
        waiting = [n for n in earlier.uses[name] if n not in self.typed and n not in self.broken]
        if not waiting:
            self.typed[name], self.uses[name] = earlier.items[name], earlier.uses[name]
            self.asks[name] = earlier.asks[name]
        return waiting

    def _inheriting(self, item: Item) -> Item:
        """A function is written out in its users, so they carry its status and its readings."""
        functions = [self.typed[name] for name in self.used if is_function(self.typed[name])]
        status = next(
            (function.status for function in functions if function.status != "confirmed"),
            item.status,
        )
        readings = dict.fromkeys(name for one in (item, *functions) for name in one.readings)
        return replace(item, status=status, readings=tuple(readings))

    def _dims_of(self, name: str) -> frozenset[str]:
        item = self.typed.get(name)
        return item.type.dims if isinstance(item, Value) else frozenset()

    def _use(self, name: str, node: Node | None = None) -> Item | None:
        if name in self.broken:
            raise RuleError
        if name in self.written:
            if name not in self.typed:
                raise _Pending(name, node)
            self.used.append(name)
        return self.typed.get(name)

    def known(self) -> Iterable[str]:
        return [*self.broken, *(n for n, item in self.written.items() if isinstance(item, Value))]

    def value(self, node: Name) -> Type | None:
        written = self.written.get(node.name)
        if isinstance(written, Dimension) and not written.values:
            # A dimension's own `present` names it, so this must not wait for that condition.
            return replace(written.type, dims=frozenset({node.name}))
        item = self._use(node.name, node)
        if isinstance(item, Definition) and item.parameters:
            fail(node, f"`{node.name}` is a function", f"call it with {', '.join(item.parameters)}")
        return item.type if isinstance(item, Value) else None

    def dimension(self, name: str) -> Type | None:
        item = self._use(name)
        return item.member_type if isinstance(item, Dimension) else None

    def givable(self, node: Name) -> Type | None:
        item = self.written.get(node.name)
        if isinstance(item, Definition) and item.suppliable and item.dims:
            # With its dimensions stated, a value may depend on whether it was itself supplied.
            self.asked.append(node.name)
            return item.type
        return self.value(node) if is_givable(item) else None

    def function(self, node: Call) -> Signature | Macro | None:
        own = node.name in self.broken or is_function(self.written.get(node.name))
        if own and isinstance(item := self._use(node.name, node), Definition):
            return Macro(item.parameters, plain_formula(item) or self._instance(item, node))
        if not (function := self.host.functions.get(node.name)):
            return None
        for dim in function.along:
            if not getattr(self.written.get(dim), "values", None):
                fail(node, f"`{node.name}` needs a dimension `{dim}` that has `values`")
        numbers = (Type(unit=parse_unit(unit)) for unit in function.parameters)
        result = _BOOLEAN if function.boolean else Type(unit=parse_unit(function.unit))
        parameters = Type("data", reader=function.reader), *numbers
        return Signature(parameters, replace(result, dims=frozenset(function.along)))

    def _instance(self, function: Definition, call: Call) -> Name:
        if len(call.args) != len(function.parameters):
            fail(call, f"`{call.name}` takes {', '.join(function.parameters)}")
        item = instance_of(function, call, self.written)
        depth = self.depths.setdefault(item.name, self.depths.get(self.current, 0) + 1)
        if depth > MAX_CALL_DEPTH:
            fail(
                call, f"calls are nested over {MAX_CALL_DEPTH} deep: a function cannot call itself"
            )
        if len(self.calls) >= MAX_CALLS or len(item.name) > MAX_CALLS:
            fail(call, f"functions are called more than {MAX_CALLS:,} times, or with too much text")
        if item.name not in self.written:
            self.written[item.name] = self.calls[item.name] = item
        return Name(item.name, place=call.place)

    def _check(self, node: Node, like: Type | None = None) -> Node:
        """Notes a fault and goes on, so that each expression of an item is heard."""
        try:
            typed = check(node, self, like, self.empirical)
            for part in walk(typed):
                self._refuse_unfit_dimensions(part)
        except RuleError as error:
            self.found += error.diagnostics
            self.sound = False
            return node
        return typed

    def _refuse_unfit_dimensions(self, part: Node) -> None:
        if math.prod(len(self._declared(dim).members) or 1 for dim in part.type.dims) > MAX_CELLS:
            fail(part, f"its dimensions multiply to more than {MAX_CELLS:,} values a case")
        for dim in map(self._declared, part.over) if isinstance(part, Call) else ():
            assert isinstance(part, Call)
            if part.name == "integral" and (dim.present or dim.is_open):
                fail(part, "an integral cannot run over a dimension whose members may be absent")
            # Files of unequal length are filled up, and the filling would be counted.
            if (
                part.name in ("count", "mean")
                and dim.values
                and self._dims_of(dim.name) - {dim.name}
            ):
                fail(
                    part,
                    f"`{part.name}` cannot run over `{dim.name}`, which is read from several files",
                )

    def _declared(self, name: str) -> Dimension:
        item = self.written[name]
        assert isinstance(item, Dimension)
        return item

    def _condition(self, node: Node | None) -> Node | None:
        return node and self._check(node, _BOOLEAN)

    def _named(self, item: Item, name: str, kind: type[Item]) -> None:
        if name not in self.broken and not isinstance(self.written.get(name), kind):
            known = (n for n, other in self.written.items() if isinstance(other, kind))
            message = f"`{item.name}` names `{name}`, which is not a {kind.__name__.lower()}"
            raise RuleError(item.diagnostic(message, hint=suggestion(name, known)))

    def _item(self, item: Item) -> Item:
        for reading in readings_of(item):
            self._named(item, reading, Reading)
        if isinstance(item, Value):
            if item.name in RESERVED | RESERVED_COLUMNS | (
                RESERVED_FUNCTIONS if is_function(item) else set()
            ):
                raise RuleError(item.diagnostic(f"`{item.name}` is a reserved word"))
            for dim in item.dims:
                self._named(item, dim, Dimension)
                if dim in self.broken:
                    raise RuleError
        match item:
            case Input():
                self._input(item)
            case Dimension():
                values = item.values and self._check(item.values, item.type)
                if values and self.sound and item.name not in values.type.dims:
                    fail(values, f"these values do not run along `{item.name}`")
                type_ = replace(item.type, dims=dims_of([values]) | {item.name})
                item = replace(item, values=values, present=self._condition(item.present))
                return replace(item, type=type_, dims=tuple(sorted(type_.dims)))
            case Definition(parameters=()):
                if not item.call and (item := written_out(item, self.written)).call:
                    self._use(item.call.name)
                    self.empirical = item.empirical
                return self._definition(item)
            case Definition():
                if item.suppliable or item.dims or item.aliases:
                    raise RuleError(
                        item.diagnostic("a function has no `over` and cannot be supplied")
                    )
            case Requirement():
                holds = self._check(item.holds, _BOOLEAN)
                item = replace(item, holds=holds, when=self._condition(item.when))
                for dim in sorted(dims_of([holds, item.when])):
                    self.dimension(dim)
            case Plot():
                self._plot(item)
        return item

    def _plot(self, item: Plot) -> None:
        types = {}
        for key in ("x", "y", "value", "limit", "along", "at", "through"):
            if name := getattr(item, key):
                self._named(item, name, Dimension if key == "along" else Value)
                types[key] = self.value(Name(name, place=item.place)) or Type()
                self._use(name)
        if cause := undrawable(item, types, self.written):
            raise RuleError(item.diagnostic(f"`{item.name}` cannot be drawn: {cause}"))

    def _givable(self, item: Value) -> None:
        if any(self._declared(dim).values for dim in item.dims):
            message = "a value that a case gives cannot run over a dimension read from data"
            raise RuleError(item.diagnostic(message))
        if math.prod(len(self._declared(dim).members) or 1 for dim in item.dims) > MAX_CELLS:
            message = f"its dimensions multiply to more than {MAX_CELLS:,} values a case"
            raise RuleError(item.diagnostic(message))

    def _input(self, item: Input) -> None:
        self._givable(item)
        kind, readers = item.type.kind, self.host.readers
        if kind == "data" and item.type.reader not in readers:
            message = f"there is no reader `{item.type.reader}`"
            raise RuleError(item.diagnostic(message, hint=f"known: {', '.join(readers)}"))
        if item.default if kind == "data" else item.default_rows:
            raise RuleError(
                item.diagnostic("a data input's default is rows, any other's one value")
            )
        if item.default:
            of = Field(item.name, kind, item.type.unit, labels=item.type.labels)
            try:
                value = of.number(item.default) if kind == "number" else of.code(item.default)
            except ValueError as error:
                raise RuleError(item.diagnostic(f"the default is wrong: {error}")) from None
            if item.bounds.excludes(value):
                raise RuleError(item.diagnostic(f"the default must be {item.bounds}"))

    def _definition(self, item: Definition) -> Definition:
        if str(item.usual) and not item.suppliable:
            message = "`usual` is for a value that a case gives: write a `notice` for any other"
            raise RuleError(item.diagnostic(message))
        body, like = item.body, item.type
        written = [cell for row in body.cells for cell in row if isinstance(cell, Node)]
        if not written:
            raise RuleError(item.diagnostic(f"`{item.name}` has no value in any branch"))
        if like.kind == "number" and not like.unit.text:
            written.sort(key=lambda cell: needs_no_unit(cell) or cell == Name("infinity"))
            first = self._check(written[0])
            if not self.sound:
                written = written[1:]
            elif first.type.kind == "boolean":
                like = _BOOLEAN
            elif first.type.kind != "number" or (is_a_call(item) and first.type.unit.powers):
                like = first.type
            elif first.type.unit.powers:
                hint = f"add `unit: {first.type.unit}`"
                raise RuleError(item.diagnostic(f"`{item.name}` states no unit", hint=hint))
        loose = like is item.type and not self.sound
        typed = {id(cell): self._check(cell, None if loose else like) for cell in written}
        cells = tuple(tuple(typed.get(id(cell), cell) for cell in row) for row in body.cells)
        rows, columns = self._guards(body.rows), self._guards(body.columns)
        body = replace(body, rows=rows, columns=columns, cells=cells)
        only_if = self._condition(item.only_if)
        for points in body.points if self.sound else ():
            self._ascending(points)
        parts = [*typed.values(), only_if, *(guard.when for guard in rows + columns)]
        dims = frozenset().union(*(part.type.dims for part in parts if part))
        if item.dims and dims - set(item.dims):
            message = f"`{item.name}` runs over {', '.join(sorted(dims))}, which `over` must list"
            raise RuleError(item.diagnostic(message))
        fixed = (
            self.sound and body.form == "formula" and not (item.suppliable or only_if or item.dims)
        )
        constant = constant_in(next(iter(typed.values())), like.unit) if fixed else None
        unbounded = any(cell.type.unbounded for cell in typed.values())
        type_ = replace(like, dims=dims | item.type.dims, constant=constant, unbounded=unbounded)
        order = item.dims or tuple(sorted(dims))
        item = replace(item, body=body, only_if=only_if, type=type_, dims=order)
        if item.suppliable:
            self._givable(item)
        if item.goes_with and (type_.kind != "number" or type_.dims or item.parameters):
            raise RuleError(item.diagnostic("only a number with no members can have `goes_with`"))
        return item

    def _guards(self, guards: tuple[Guard, ...]) -> tuple[Guard, ...]:
        return tuple(replace(guard, when=self._condition(guard.when)) for guard in guards)

    def _ascending(self, points: Points) -> None:
        for earlier, later in pairwise(map(self._check, points.at)):
            unit = max(earlier.type.unit, later.type.unit, key=lambda unit: len(unit.powers))
            low, high = constant_in(earlier, unit), constant_in(later, unit)
            if low is None or high is None or low >= high:
                fail(later, "the points of an interpolation must be constants that ascend")

    def output(self, output: Output) -> Output | None:
        self.found, self.sound, self.empirical = [], True, None
        node = self._check(Name(output.name, place=output.place))
        when = self._condition(output.when)
        if self.sound and (cause := unprintable(node.type, self.written)):
            self.found.append(Diagnostic(f"`{output.name}` {cause}", output.place))
        if when and when.type.dims - node.type.dims:
            self.found.append(
                Diagnostic(
                    "this condition runs over a dimension that its output does not have", when.place
                )
            )
        self.faults += self.found
        return replace(output, when=when) if self.sound else None
