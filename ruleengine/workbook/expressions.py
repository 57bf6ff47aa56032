"""A typed expression as a spreadsheet formula, for one member of each of its dimensions."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from ..compiler.operations import ABSENT, BROKEN
from ..language.arithmetic import argument_units, power_base_unit
from ..language.checker import order_of
from ..language.functions import FUNCTIONS
from ..language.syntax import (
    Among,
    Binary,
    Call,
    Compare,
    Label,
    Name,
    Node,
    Number,
    Pick,
    Recast,
    Unary,
    written,
)
from ..language.temperatures import unit_of_terms
from ..language.units import ONE, Unit
from . import formulas as f
from .formulas import Formula, Unwritable
from .statuses import SOUND, Causes, Term, gate, then, worst
from .tables import Table, literal

MAX_MEMBERS = 2000
_NEGATIVE_ROOT = "takes a root of a negative number"
At = Mapping[str, str]
"""A member for each dimension."""


def converted(value: Formula, source: Unit, target: Unit) -> Formula:
    origin, factor = source.origin_of(target), source.factor_to(target)
    if isinstance(value.known, float):
        return f.number((value.known - origin) * factor)
    value = f.binary(value, "-", f.number(origin)) if origin else value
    return value if factor == 1 else f.binary(value, "*", f.number(factor))


def chain_of(node: Node, op: str) -> list[Node]:
    """The parts of `a and b and c`, or the same with `or`."""
    if isinstance(node, Binary) and node.op == op:
        return [part for arg in node.args for part in chain_of(arg, op)]
    return [node]


class Expressions(ABC):
    """`table` holds the numbers of the definition in hand."""

    causes: Causes
    table: Table | None = None

    @abstractmethod
    def named(self, name: str, at: At) -> Term: ...

    @abstractmethod
    def is_given(self, name: str, at: At) -> Formula: ...

    @abstractmethod
    def members(self, dim: str) -> tuple[str, ...]: ...

    @abstractmethod
    def present(self, dim: str, at: At) -> Term: ...

    @abstractmethod
    def reduction(self, node: Call, at: At) -> Term: ...

    def each(self, dims: Sequence[str], at: At) -> list[At]:
        if math.prod(len(self.members(dim)) for dim in dims) > MAX_MEMBERS:
            raise Unwritable
        combinations = product(*map(self.members, dims))
        return [{**at, **dict(zip(dims, one, strict=True))} for one in combinations]

    def presence(self, dims: frozenset[str], at: At) -> Term:
        every = [self.present(dim, at) for dim in sorted(dims)]
        return Term(f.all_of(one.value for one in every), worst(one.status for one in every))

    def absent(self, what: str) -> Formula:
        return self.causes.status(ABSENT, f"{what} does not apply to this case")

    def scaled(self, node: Node, unit: Unit, at: At) -> Term:
        value, status = self.term(node, at)
        is_number = node.type.kind == "number"
        return Term(converted(value, node.type.unit, unit) if is_number else value, status)

    def term(self, node: Node, at: At) -> Term:
        if node.type.unbounded:
            raise Unwritable
        if isinstance(node, Number | Unary) and (cell := self._in_table(node)):
            return Term(cell)
        match node:
            case Number():
                assert node.type.constant is not None
                return Term(f.number(float(node.type.constant)))
            case Name(name):
                return Term(Formula("PI()")) if name == "pi" else self.named(name, at)
            case Label(text):
                return Term(f.truth(text == "yes") if node.type.kind == "boolean" else f.text(text))
            case Unary((arg,), op):
                value, status = self.term(arg, at)
                return Term(f.not_(value) if op == "not" else f.negative(value), status)
            case Binary(_, "and" | "or"):
                return self._logic(node, at)
            case Binary((base, exponent), "^"):
                return self._power(node, base, self.scaled(exponent, ONE, at), at)
            case Binary(args, op):
                unit = unit_of_terms(args, node.type.unit) if op in "+-" else None
                left, right = (self.scaled(arg, unit or arg.type.unit, at) for arg in args)
                status = worst([left.status, right.status])
                if op == "/" and args[1].type.constant is None:
                    zero = f.same(right.value, f.ZERO)
                    status = self._refuse(status, zero, node, "divides by zero")
                return Term(f.binary(left.value, op, right.value), status)
            case Compare(_, ops):
                values, status = self.operands(node, at)
                pairs = zip(ops, pairwise(values), strict=True)
                links = [f.compare(a, op, b) for op, (a, b) in pairs]
                is_open = all(link.known is None for link in links)
                return Term(f.gathered("AND", links) if is_open else f.all_of(links), status)
            case Among(args, negated):
                subject, *others = terms = [self.term(arg, at) for arg in args]
                holds = f.any_of(f.same(subject.value, one.value) for one in others)
                return Term(f.not_(holds) if negated else holds, worst(t.status for t in terms))
            case Pick():
                return self._pick(node, at)
            case Recast((arg,), source):
                return self.scaled(arg, source, at)
            case Call():
                return self.reduction(node, at) if node.over else self._call(node, at)
        raise Unwritable

    def _in_table(self, node: Node) -> Formula | None:
        cell, found = self.table and self.table.cell_of(node), literal(node)
        if not (cell and found and node.type.constant is not None):
            return None
        printed, meant = found[1].value, float(node.type.constant)
        return cell if meant == printed else f.binary(cell, "*", f.number(meant / printed))

    def operands(self, node: Compare | Call, at: At) -> tuple[list[Formula], Formula]:
        """In one unit, with their status. Labels come as their positions in their order."""
        unit = node.args[0].type.unit if isinstance(node, Compare) else node.type.unit
        terms = [self.scaled(arg, unit, at) for arg in node.args]
        values = [term.value for term in terms]
        if node.args[0].type.kind == "label":
            order = order_of(node.args)
            values = [_rank(*pair, order) for pair in zip(values, node.args, strict=True)]
        return values, worst(term.status for term in terms)

    def _logic(self, node: Binary, at: At) -> Term:
        terms, status = [self.term(part, at) for part in chain_of(node, node.op)], SOUND
        for value, own in reversed(terms):
            status = then(own, gate(value if node.op == "and" else f.not_(value), status))
        return Term((f.all_of if node.op == "and" else f.any_of)(t.value for t in terms), status)

    def _refuse(self, status: Formula, bad: Formula, node: Node, cause: str) -> Formula:
        if bad == f.FALSE or node.type.constant is not None:
            return status
        return then(status, gate(bad, self.causes.status(BROKEN, f"`{written(node)}` {cause}")))

    def _power(self, node: Node, base_node: Node, exponent: Term, at: At) -> Term:
        base, status = self.scaled(base_node, power_base_unit(base_node), at)
        power = exponent.value
        if isinstance(power.known, float):
            fractional = f.truth(not power.known.is_integer())
        else:
            fractional = f.binary(power, "<>", f.call("INT", power))
        root = f.all_of([f.compare(base, "<", f.ZERO), fractional])
        status = worst([status, exponent.status])
        status = self._refuse(status, root, node, _NEGATIVE_ROOT)
        pole = f.all_of([f.same(base, f.ZERO), f.compare(power, "<", f.ZERO)])
        status = self._refuse(status, pole, node, "divides by zero")
        return Term(f.binary(base, "^", power), status)

    def _call(self, node: Call, at: At) -> Term:
        if node.name == "given":
            return self._given(node.args[0], at)
        if node.name == "sqrt":
            value, status = self.scaled(node.args[0], power_base_unit(node.args[0]), at)
            status = self._refuse(status, f.compare(value, "<", f.ZERO), node, _NEGATIVE_ROOT)
            return Term(f.filled("SQRT({0})", [value]), status)
        if node.name in ("min", "max", "abs"):
            values, status = self.operands(node, at)
            value = f.filled("ABS({0})", values)
            value = f.gathered(node.name.upper(), values) if values[1:] else value
            if labels := node.type.labels:
                value = f.call("CHOOSE", f.binary(value, "+", f.ONE), *map(f.text, labels))
            return Term(value, status)
        if node.name not in FUNCTIONS:
            raise Unwritable
        return self._function(node, at)

    def _function(self, node: Call, at: At) -> Term:
        function, units = FUNCTIONS[node.name], argument_units(node.name, node.args)
        terms = [self.scaled(arg, unit, at) for arg, unit in zip(node.args, units, strict=True)]
        values, breaches = [term.value for term in terms], []
        for value, argument in zip(values, function.arguments, strict=True):
            ends = argument.above, argument.least, argument.most, argument.below
            for op, end in zip(("<=", "<", ">", ">="), ends, strict=True):
                breaches += [] if end is None else [f.binary(value, op, f.number(end))]
        if not function.all_zero:
            breaches.append(f.all_of(f.binary(value, "=", f.ZERO) for value in values))
        status = worst(term.status for term in terms)
        status = self._refuse(status, f.any_of(breaches), node, function.outside)
        return Term(f.filled(function.excel, values), status)

    def _given(self, node: Node, at: At) -> Term:
        if isinstance(node, Name):
            return Term(self.is_given(node.name, at))
        assert isinstance(node, Pick)
        index, options = self._options(node, at)
        inner = [(taken, self._given(node.args[0], there)) for taken, there in options]
        status = worst([index, *(term.status for _, term in inner)])
        return Term(f.first_of([(taken, term.value) for taken, term in inner]), status)

    def _options(self, node: Pick, at: At) -> tuple[Formula, list[tuple[Formula, At]]]:
        """The status of the label, and where it picks each member."""
        index = self.term(node.args[1], at)
        options = [
            (f.same(index.value, f.text(label)), {**at, node.dim: label})
            for label in node.args[1].type.labels
        ]
        return index.status, [option for option in options if option[0] != f.FALSE]

    def _pick(self, node: Pick, at: At) -> Term:
        (index, options), values, statuses = self._options(node, at), [], []
        for taken, there in options:
            source, present = self.term(node.args[0], there), self.present(node.dim, there)
            absent = self.absent(f"the {node.dim} {there[node.dim]}")
            values.append((taken, source.value))
            statuses.append(
                (taken, then(present.status, f.if_(present.value, source.status, absent)))
            )
        return Term(f.first_of(values), then(index, f.first_of(statuses)))


def _rank(value: Formula, node: Node, order: tuple[str, ...]) -> Formula:
    return f.first_of(
        [(f.same(value, f.text(one)), f.number(order.index(one))) for one in node.type.labels]
    )
