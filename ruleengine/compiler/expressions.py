"""Lowers a typed expression: its value through sympy, its fault straight from the syntax tree."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy

from ..language.arithmetic import argument_units, power_base_unit
from ..language.checker import order_of
from ..language.functions import FUNCTIONS, Argument
from ..language.syntax import (
    Among,
    Binary,
    Call,
    Compare,
    Infinity,
    Label,
    Name,
    Node,
    Pick,
    Recast,
    Solution,
    Unary,
    counts_members,
    walk,
    written,
)
from ..language.temperatures import unit_of_terms
from ..language.units import ONE, Unit, parse_unit
from ..rulebook.items import Dimension
from .algebra import Algebra, Expression, rational
from .faults import Faults
from .operations import (
    BROKEN,
    Anywhere,
    Contract,
    Elementwise,
    Fold,
    Function,
    HostAnswer,
    HostCall,
    Lazy,
    Reduction,
    Root,
    Site,
    Take,
    Trapezoid,
    Unknown,
)
from .program import Program, Slot


class Term(NamedTuple):
    value: Expression
    fault: int


class Members(NamedTuple):
    """A dimension: its members' values and labels, and where each is present."""

    slot: Slot
    labels: tuple[str, ...]
    present: Slot


class Expressions(ABC):
    """`user` is the item being lowered, which its faults will name."""

    def __init__(self, program: Program) -> None:
        self.program, self.algebra, self.faults = program, Algebra(program), Faults(program)
        self.user = ""
        self._trials: dict[str, Slot] = {}
        """The values that are put for the unknown of the equation in hand."""

    @abstractmethod
    def named(self, name: str) -> Slot: ...

    @abstractmethod
    def is_given(self, name: str) -> int: ...

    @abstractmethod
    def declared(self, dim: str) -> Dimension: ...

    @abstractmethod
    def members(self, dim: str) -> Members: ...

    def slot(self, node: Node, unit: Unit | None = None) -> Slot:
        """A finished value: a number is converted to `unit` and must be finite."""
        value, fault = self._scaled(node, unit or node.type.unit)
        slot = self.algebra.emit(value)
        copied = isinstance(node, Name | Pick | Infinity) and value.is_Symbol
        if node.type.unbounded and not copied:
            fault = self._refuse(
                fault, self.program.add(Elementwise.UNDEFINED, slot), node, "has no value"
            )
        elif node.type.kind == "number" and not copied and not value.is_Rational:
            fault = self._finite(node, slot, fault)
        return Slot(slot, fault)

    def _finite(self, node: Node, slot: int, fault: int) -> int:
        return self._refuse(fault, self.program.add(Lazy.NOT_FINITE, slot), node, "is not finite")

    def _refuse(self, fault: int, bad: int, node: Node, cause: str) -> int:
        site = Site("domain", self.user, detail=f"`{written(node)}` {cause}")
        return self.faults.check(fault, bad, site)

    def _done(self, slot: int, fault: int) -> Term:
        return Term(self.algebra.symbol(slot), fault)

    def _scaled(self, node: Node, unit: Unit) -> Term:
        value, fault = self._term(node)
        value -= rational(node.type.unit.origin_of(unit))
        factor = node.type.unit.factor_to(unit)
        return Term(value if factor == 1 else self.algebra.closed(value) * rational(factor), fault)

    def _term(self, node: Node) -> Term:
        term = self._lowered(node)
        self.algebra.name(term.value, node.name if isinstance(node, Name | Call) else "")
        return term

    def _lowered(self, node: Node) -> Term:
        program, faults = self.program, self.faults
        if node.type.constant is not None:
            used = (
                part.name for part in walk(node) if isinstance(part, Name) and part.name != "pi"
            )
            return Term(
                rational(node.type.constant), faults.worst(*(self.named(n).fault for n in used))
            )
        match node:
            case Name(name):
                slot = self._trials.get(name) or self.named(name)
                return self._done(slot.value, slot.fault)
            case Infinity():
                return self._done(program.constant(math.inf), faults.sound)
            case Label(text):
                value = text == "yes" if node.type.kind == "boolean" else text
                return self._done(program.constant(value), faults.sound)
            case Unary((arg,), "not"):
                slot = self.slot(arg)
                return self._done(program.negation(slot.value), slot.fault)
            case Unary((arg,), _):
                negated, fault = self._term(arg)
                return Term(-negated, fault)
            case Binary(args, "and" | "or" as op):
                left, right = map(self.slot, args)
                goes_on = left.value if op == "and" else program.negation(left.value)
                join = program.both if op == "and" else program.either
                fault = faults.then(left.fault, faults.gate(goes_on, right.fault))
                return self._done(join(left.value, right.value), fault)
            case Binary(args, "^"):
                return self._power(node, args[0], self._scaled(args[1], ONE))
            case Binary():
                return self._arithmetic(node)
            case Compare(args, ops):
                slots = self.operands(node)
                pairs = zip(ops, pairwise(slot.value for slot in slots), strict=True)
                holds = program.both(*(program.compare(op, *pair) for op, pair in pairs))
                return self._done(holds, faults.worst(*(slot.fault for slot in slots)))
            case Among(args, negated):
                subject, *others = slots = list(map(self.slot, args))
                holds = program.either(*(self.same(subject.value, other.value) for other in others))
                fault = faults.worst(*(slot.fault for slot in slots))
                return self._done(program.negation(holds) if negated else holds, fault)
            case Pick():
                return self._pick(node)
            case Recast((arg,), source):
                return self._scaled(arg, source)
            case Solution():
                return self._solution(node)
        assert isinstance(node, Call)
        return self._reduction(node) if node.over else self._call(node)

    def operands(self, node: Compare | Call) -> list[Slot]:
        """The sides of a comparison, or the rivals of a min or max, in one unit.

        Labels come as their positions in their order.
        """
        if node.args[0].type.kind == "label":
            return [self._rank(arg, order_of(node.args)) for arg in node.args]
        units = [arg.type.unit for arg in node.args]
        unit = units[0] if isinstance(node, Compare) else node.type.unit
        return [self.slot(arg, unit) for arg in node.args]

    def _rank(self, node: Node, order: tuple[str, ...]) -> Slot:
        program, slot = self.program, self.slot(node)
        options = (
            (
                self.same(slot.value, program.constant(text)),
                program.constant(Fraction(order.index(text))),
            )
            for text in node.type.labels
        )
        return Slot(program.select(*options), slot.fault)

    def same(self, left: int, right: int) -> int:
        program = self.program
        if right in (program.true, program.false):
            return left if right == program.true else program.negation(left)
        return program.add(Elementwise.EQUAL, left, right)

    def _sign(self, value: Expression, op: str) -> int:
        """Where a value is `<`, `<=` or `==` zero, exactly. NaN is none of them."""
        program = self.program
        if value.is_Rational:
            holds = {"<": value < 0, "<=": value <= 0, "==": value == 0}[op]
            return program.constant(bool(holds))
        test = {"<": Elementwise.LESS, "<=": Elementwise.LESS_EQUAL, "==": Elementwise.EQUAL}[op]
        return program.add(test, self.algebra.emit(value), program.constant(Fraction(0)))

    def _arithmetic(self, node: Binary) -> Term:
        if node.op in "+-":
            unit = unit_of_terms(node.args, node.type.unit)
            left, right = (self._scaled(arg, unit) for arg in node.args)
            value = left.value + right.value if node.op == "+" else left.value - right.value
            return Term(value, self.faults.worst(left.fault, right.fault))
        left, right = map(self._term, node.args)
        fault, factor = self.faults.worst(left.fault, right.fault), self.algebra.closed(right.value)
        if node.op == "/":
            fault = self._refuse(fault, self._sign(factor, "=="), node, "divides by zero")
            if not (factor.is_Rational and factor):
                factor = self.algebra.atom(factor)
            factor = 1 / factor
        return Term(self.algebra.closed(left.value) * factor, fault)

    def _power(self, node: Node, base_node: Node, exponent: Term) -> Term:
        program, algebra = self.program, self.algebra
        base, fault = self._scaled(base_node, power_base_unit(base_node))
        fault, power = self.faults.worst(fault, exponent.fault), exponent.value
        pole = program.both(self._sign(power, "<"), self._sign(base, "=="))
        fault = self._refuse(fault, pole, node, "divides by zero")
        if not power.is_Integer:
            fractional = (
                program.true
                if power.is_Rational
                else program.add(Elementwise.FRACTIONAL, algebra.emit(power))
            )
            root = program.both(self._sign(base, "<"), fractional)
            fault = self._refuse(fault, root, node, "takes a root of a negative number")
        value = algebra.power(base, power)
        return Term(
            value, fault if power.is_Rational else self._finite(node, algebra.emit(value), fault)
        )

    def _call(self, node: Call) -> Term:
        program, name = self.program, node.name
        if name == "given":
            return self._given(node.args[0])
        if name == "sqrt":
            return self._power(node, node.args[0], Term(sympy.S.Half, self.faults.sound))
        if name in ("min", "max", "abs"):
            first, *others = slots = self.operands(node)
            value = first.value if others else program.add(Elementwise.ABS, first.value)
            for other in others:
                value = program.add(Elementwise(name), value, other.value)
            if labels := node.type.labels:
                ranks = (
                    self.same(value, program.constant(Fraction(i))) for i in range(len(labels))
                )
                value = program.select(*zip(ranks, map(program.constant, labels), strict=True))
            return self._done(value, self.faults.worst(*(slot.fault for slot in slots)))
        return self._function(node) if name in FUNCTIONS else self._hosted(node)

    def _function(self, node: Call) -> Term:
        algebra, function = self.algebra, FUNCTIONS[node.name]
        terms = list(map(self._scaled, node.args, argument_units(node.name, node.args)))
        values, fault = [term.value for term in terms], self.faults.worst(*(t.fault for t in terms))
        outside = self.program.either(*map(self._outside, values, function.arguments))
        if not function.all_zero:
            origin = self.program.both(*(self._sign(value, "==") for value in values))
            outside = self.program.either(outside, origin)
        fault = self._refuse(fault, outside, node, function.outside)
        if function.poles:
            at_pole = self._sign(algebra.call(Function(function.poles), *values), "==")
            fault = self._refuse(fault, at_pole, node, "is not finite")
        value = algebra.function(node.name, *values)
        if function.overflows:
            fault = self._finite(node, algebra.emit(value), fault)
        return Term(value, fault)

    def _outside(self, value: Expression, argument: Argument) -> int:
        """Where a function's argument is out of its range."""
        breaches, value = [], self.algebra.closed(value)
        if argument.above is not None:
            breaches.append(self._sign(value - argument.above, "<="))
        if argument.least is not None:
            breaches.append(self._sign(value - argument.least, "<"))
        if argument.most is not None:
            breaches.append(self._sign(argument.most - value, "<"))
        if argument.below is not None:
            breaches.append(self._sign(argument.below - value, "<="))
        return self.program.either(*breaches)

    def _solution(self, node: Solution) -> Term:
        program, faults, equation = self.program, self.faults, node.args[0]
        assert isinstance(equation, Compare)
        low, high = (self.slot(end, node.unit) for end in node.args[1:])

        def sides(trial: int) -> tuple[list[int], int]:
            self._trials[node.name] = Slot(trial, faults.sound)
            slots = self.operands(equation)
            del self._trials[node.name]
            return [one.value for one in slots], faults.worst(*(one.fault for one in slots))

        unknown = program.add(Unknown(node.name))
        residual = program.add(Elementwise.SUBTRACT, *sides(unknown)[0])
        root = program.add(Root(), unknown, residual, low.value, high.value)
        values, fault = sides(root)
        unsolved = program.add(Elementwise.UNSOLVED, root, *values, low.value, high.value)
        bounds = " and ".join(map(written, node.args[1:]))
        cause = f"`{written(equation)}` has no solution between {bounds}, or has several"
        # What the equation lacks, it lacks at any value. That is said before there is no root.
        middle = (self.algebra.symbol(low.value) + self.algebra.symbol(high.value)) / 2
        lacking = faults.unless(sides(self.algebra.emit(middle))[1], BROKEN)
        before = faults.then(faults.worst(low.fault, high.fault), lacking)
        before = faults.check(before, unsolved, Site("domain", self.user, detail=cause))
        return self._done(root, faults.then(before, fault))

    def _given(self, node: Node) -> Term:
        if isinstance(node, Name):
            return self._done(self.is_given(node.name), self.faults.sound)
        assert isinstance(node, Pick)
        (inner, fault), index = self._given(node.args[0]), self.slot(node.args[1])
        value = self._take(node, self.algebra.emit(inner), index.value)
        return self._done(value, self.faults.worst(fault, index.fault))

    def _hosted(self, node: Call) -> Term:
        program, function = self.program, self.program.host.functions[node.name]
        units = [ONE, *map(parse_unit, function.parameters)]
        slots = list(map(self.slot, node.args, units))
        answer = program.add(HostCall(node.name), *(s.value for s in slots), along=function.along)
        refused = program.add(HostAnswer.REFUSED, answer)
        fault = self.faults.worst(*(slot.fault for slot in slots))
        fault = self.faults.check(fault, refused, Site("host", self.user))
        return self._done(program.add(HostAnswer.VALUES, answer), fault)

    def _take(self, node: Pick, source: int, index: int) -> int:
        program, labels = self.program, self.members(node.dim).labels
        options = [
            (
                self.same(index, program.constant(label)),
                program.add(Take(node.dim, labels.index(label)), source, without=[node.dim]),
            )
            for label in node.args[1].type.labels
        ]
        return program.select(*options)

    def _pick(self, node: Pick) -> Term:
        program, faults = self.program, self.faults
        (source, index), members = map(self.slot, node.args), self.members(node.dim)
        site = Site("absent", self.user, node.dim)
        absent = faults.check(members.present.fault, program.negation(members.present.value), site)
        chosen = faults.gate(
            self.same(members.slot.value, index.value), faults.then(absent, source.fault)
        )
        fault = faults.then(index.fault, faults.across(chosen, frozenset([node.dim])))
        return self._done(self._take(node, source.value, index.value), fault)

    def presence(self, dims: frozenset[str]) -> Slot:
        """Where the members of all these dimensions are present."""
        every = [self.members(dim) for dim in sorted(dims)]
        present = self.program.both(*(one.present.value for one in every))
        # The data behind one dimension is not asked for where another's member is absent.
        read = self.faults.gate(present, self.faults.worst(*(one.slot.fault for one in every)))
        return Slot(
            present,
            self.faults.then(self.faults.worst(*(one.present.fault for one in every)), read),
        )

    def fold(self, reduction: Reduction, value: int, present: int, dims: frozenset[str]) -> int:
        """Reduces over the members that are present. The members themselves give the lengths."""
        over = tuple(sorted(dims))
        if not over:
            return value
        extents = [self.members(dim).slot.value for dim in over]
        kept = () if reduction is Reduction.FIRST_MAX else over
        return self.program.add(Fold(reduction, over), value, present, *extents, without=kept)

    def anywhere(self, where: int) -> int:
        """The cases in which it holds for some member."""
        over = tuple(sorted(self.program[where].dims))
        return self.program.add(Anywhere(over), where, without=over) if over else where

    def winner(self, node: Call) -> int:
        """Marks the first member at which the last argument is greatest, or least for `min`."""
        key, dims = self.slot(node.args[-1]).value, frozenset(node.over)
        key = self.program.add(Elementwise.NEGATIVE, key) if node.name == "min" else key
        return self.fold(Reduction.FIRST_MAX, key, self.presence(dims).value, dims)

    def _reduction(self, node: Call) -> Term:
        program, faults, name, dims = self.program, self.faults, node.name, frozenset(node.over)
        present = self.presence(dims)
        if name in ("sum", "integral"):
            value, inner = self._sum(node, present.value)
        elif name == "mean":
            total, inner = self._sum(node, present.value)
            value = program.add(Elementwise.DIVIDE, total, self._count(present.value, dims))
        elif name == "count":
            own = (
                Slot(program.true, faults.sound)
                if counts_members(node)
                else self.slot(node.args[0])
            )
            value, inner = self._count(program.both(present.value, own.value), dims), own.fault
        elif name in ("argmax", "at_max"):
            winner = self.winner(node)
            source = (
                self.members(node.over[0]).slot if name == "argmax" else self.slot(node.args[0])
            )
            value = self.fold(Reduction.CHOSEN, source.value, winner, dims)
            inner = faults.across(faults.gate(winner, source.fault), dims)
            keys = faults.across(faults.gate(present.value, self.slot(node.args[-1]).fault), dims)
            inner = faults.then(keys, inner)
        else:
            slot = self.slot(node.args[0], node.type.unit)
            value, inner = self.fold(Reduction(name), slot.value, present.value, dims), slot.fault
        fault = faults.across(present.fault, dims)
        if present.value != program.true and name != "count":
            nobody = program.negation(self.fold(Reduction.ANY, present.value, program.true, dims))
            fault = faults.check(fault, nobody, Site("absent", self.user, node.over[0]))
        if name not in ("argmax", "at_max"):
            inner = faults.across(faults.gate(present.value, inner), dims)
        return self._done(value, faults.then(fault, inner))

    def _count(self, where: int, dims: frozenset[str]) -> int:
        return self.fold(Reduction.SUM, self.program.constant(Fraction(1)), where, dims)

    def _summand(self, node: Call) -> Term:
        program, algebra = self.program, self.algebra
        value, fault = self._term(node.args[0])
        if node.name == "integral":
            x, dim = self.slot(node.args[1]), node.over[0]
            weights = program.add(Trapezoid(dim), x.value, self.members(dim).slot.value)
            value = algebra.closed(value) * algebra.symbol(weights)
            fault = self.faults.worst(fault, x.fault)
        return Term(value, fault)

    def _sum(self, node: Call, present: int) -> tuple[int, int]:
        program, algebra, dims = self.program, self.algebra, frozenset(node.over)
        (value, fault), inner = self._summand(node), node.args[0]
        of_integrals = isinstance(inner, Call) and inner.name == "integral" and node.name == "sum"
        if isinstance(inner, Call) and of_integrals and present == program.true:
            # A sum of integrals is the integral of a sum, which the other factors need not enter.
            factors = algebra.factors(self._summand(inner).value)
            if any(map(program.is_heavy, factors)):
                own = [slot for slot in factors if program[slot].dims & dims]
                rest = [slot for slot in factors if slot not in own]
                return self._contract([*rest, self._contract(own, dims)], inner.over), fault
        factors = algebra.factors(value)
        if present != program.true or not any(map(program.is_heavy, factors)):
            return self.fold(Reduction.SUM, algebra.emit(value), present, dims), fault
        return self._contract(factors, dims), fault

    def _contract(self, factors: list[int], dims: Iterable[str]) -> int:
        """A long sum of products is contracted without ever forming the product."""
        over = tuple(sorted(dims))
        extents = [self.members(dim).slot.value for dim in over]
        factors = factors or [self.program.constant(Fraction(1))]
        return self.program.add(Contract(over), *extents, *factors, without=over)
