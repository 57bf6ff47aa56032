"""Lowers a typed expression: its value through sympy, its fault straight from the syntax tree."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, assert_never

import sympy

from ..language.diagnostics import InputError
from ..language.functions import FUNCTIONS
from ..language.syntax import (
    Among,
    Binary,
    Call,
    Compare,
    Infinity,
    Label,
    Name,
    Node,
    Number,
    Pick,
    Recast,
    Solution,
    Unary,
    counts_members,
    names,
    written,
)
from ..language.units import Unit
from ..rulebook.items import Dimension
from .algebra import Algebra, Expression, rational
from .cancelling import is_positive, yardsticks
from .explicit import Beyond, Explicit, NotWhole, Test, ZeroOf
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
    """`user` is the item being lowered, which its faults will name.

    `positive` holds the names that are never below 0.
    """

    positive: frozenset[str] = frozenset()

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

    def leaving_out(self, name: str) -> "Expressions":
        """The same rules for cases that do not give this value."""
        raise InputError("`without` can be used only in a clause")

    def slot(self, node: Node, unit: Unit | None = None) -> Slot:
        """A finished value, in `unit` or its own."""
        return self.finished(Explicit.of(node, self.program.host, unit))

    def finished(self, part: Explicit) -> Slot:
        """A number must be finite, unless it may be infinite."""
        node, (value, fault) = part.node, self._term(part)
        slot = self.algebra.emit(value)
        copied = isinstance(node, Name | Pick | Infinity) and value.is_Symbol
        if node.type.unbounded and not copied:
            fault = self._refuse(
                fault, self.program.add(Elementwise.UNDEFINED, slot), node, "has no value"
            )
        elif node.type.kind == "number" and not copied and not value.is_Rational:
            fault = self._finite(node, slot, fault)
        return Slot(self._rank(slot, part) if part.order else slot, fault)

    def _finite(self, node: Node, slot: int, fault: int) -> int:
        return self._refuse(fault, self.program.add(Lazy.NOT_FINITE, slot), node, "is not finite")

    def _refuse(self, fault: int, bad: int, node: Node, cause: str) -> int:
        site = Site("domain", self.user, detail=f"`{written(node)}` {cause}")
        return self.faults.check(fault, bad, site)

    def _done(self, slot: int, fault: int) -> Term:
        return Term(self.algebra.symbol(slot), fault)

    def _term(self, part: Explicit) -> Term:
        node, (value, fault) = part.node, self._lowered(part)
        self.algebra.name(value, node.name if isinstance(node, Name | Call) else "")
        conversion = part.conversion
        if conversion.origin:
            origin = rational(conversion.origin)
            value = self.algebra.cancelled(value - origin, [origin])
        if conversion.factor != 1:
            value = self.algebra.closed(value) * rational(conversion.factor)
        return Term(value, fault)

    def _lowered(self, part: Explicit) -> Term:
        program, faults, node = self.program, self.faults, part.node
        if node.type.constant is not None:
            used = (self.named(name).fault for name in names(node) if name != "pi")
            return Term(rational(node.type.constant), faults.worst(*used))
        match node:
            case Number():
                raise AssertionError("a number is a constant")
            case Name(name):
                slot = self._trials.get(name) or self.named(name)
                return self._done(slot.value, slot.fault)
            case Infinity():
                return self._done(program.constant(math.inf), faults.sound)
            case Label(text):
                value = text == "yes" if node.type.kind == "boolean" else text
                return self._done(program.constant(value), faults.sound)
            case Unary(_, "not"):
                slot = self.finished(part.operands[0])
                return self._done(program.negation(slot.value), slot.fault)
            case Unary():
                negated, fault = self._term(part.operands[0])
                return Term(-negated, fault)
            case Binary(_, "and" | "or" as op):
                left, right = map(self.finished, part.operands)
                goes_on = left.value if op == "and" else program.negation(left.value)
                join = program.both if op == "and" else program.either
                fault = faults.then(left.fault, faults.gate(goes_on, right.fault))
                return self._done(join(left.value, right.value), fault)
            case Binary(_, op):
                return self._arithmetic(part, op)
            case Compare(_, ops):
                slots, fault = self._slots_of(part)
                pairs = zip(ops, pairwise(slots), strict=True)
                holds = program.both(*(program.compare(op, *pair) for op, pair in pairs))
                return self._done(holds, fault)
            case Among(_, negated):
                (subject, *others), fault = self._slots_of(part)
                holds = program.either(*(self.same(subject, other) for other in others))
                return self._done(program.negation(holds) if negated else holds, fault)
            case Pick():
                return self._pick(node)
            case Recast():
                return self._term(part.operands[0])
            case Solution():
                return self._solution(node, part)
            case Call():
                return self._reduction(node, part) if node.over else self._call(node, part)
            case _:
                assert_never(node)

    def _slots_of(self, part: Explicit) -> tuple[list[int], int]:
        """Its operands as finished values, and the worst of their faults."""
        slots = list(map(self.finished, part.operands))
        return [slot.value for slot in slots], self.faults.worst(*(slot.fault for slot in slots))

    def _checked_operands(self, part: Explicit) -> tuple[list[Expression], int]:
        """Its operands, and the fault of their being without a value or outside its domain."""
        program, terms = self.program, list(map(self._term, part.operands))
        values, fault = [term.value for term in terms], self.faults.worst(*(t.fault for t in terms))
        for check in part.checks:
            cases = (program.both(*(self._test(t, values) for t in case)) for case in check.cases)
            site = Site("domain", self.user, detail=check.sentence)
            fault = self.faults.check(fault, program.either(*cases), site)
        return values, fault

    def _test(self, test: Test, values: list[Expression]) -> int:
        program, algebra = self.program, self.algebra
        match test:
            case Beyond(operand, relation, bound):
                excess = algebra.closed(values[operand]) - bound
                if relation in (">", ">="):
                    return self._sign(-excess, relation.replace(">", "<"))
                return self._sign(excess, relation)
            case NotWhole(operand):
                if (value := values[operand]).is_Rational:
                    return program.constant(not value.is_Integer)
                return program.add(Elementwise.FRACTIONAL, algebra.emit(value))
            case ZeroOf(function):
                return self._sign(algebra.call(Function(function), *values), "==")
            case _:
                assert_never(test)

    def _rank(self, label: int, part: Explicit) -> int:
        program = self.program
        options = (
            (
                self.same(label, program.constant(text)),
                program.constant(Fraction(part.order.index(text))),
            )
            for text in part.node.type.labels
        )
        return program.select(*options)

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

    def _arithmetic(self, part: Explicit, op: str) -> Term:
        algebra, ((left, right), fault) = self.algebra, self._checked_operands(part)
        if op in ("+", "-"):
            # An equation is solved to the last digit, which a stretch of zeros would blur.
            against = [] if self._trials else yardsticks(part, self.positive)
            terms = [self._term(term).value for term in against]
            return Term(
                algebra.cancelled(left + right if op == "+" else left - right, terms), fault
            )
        if op == "^":
            value = algebra.power(left, right)
            if not right.is_Rational:
                fault = self._finite(part.node, algebra.emit(value), fault)
            return Term(value, fault)
        factor = algebra.closed(right)
        if op == "/":
            factor = 1 / (factor if factor.is_Rational and factor else algebra.atom(factor))
        return Term(algebra.closed(left) * factor, fault)

    def _call(self, node: Call, part: Explicit) -> Term:
        program, algebra, name = self.program, self.algebra, node.name
        if name == "given":
            return self._given(node.args[0])
        if name == "without":
            return self._without(node)
        if name in ("min", "max", "abs"):
            (first, *others), fault = self._slots_of(part)
            value = first if others else program.add(Elementwise.ABS, first)
            for other in others:
                value = program.add(Elementwise(name), value, other)
            if labels := node.type.labels:
                ranks = (
                    self.same(value, program.constant(Fraction(i))) for i in range(len(labels))
                )
                value = program.select(*zip(ranks, map(program.constant, labels), strict=True))
            return self._done(value, fault)
        if name != "sqrt" and name not in FUNCTIONS:
            return self._hosted(name, part)
        values, fault = self._checked_operands(part)
        if name == "sqrt":
            return Term(algebra.power(values[0], sympy.S.Half), fault)
        result = algebra.function(name, *values)
        if FUNCTIONS[name].overflows:
            fault = self._finite(node, algebra.emit(result), fault)
        return Term(result, fault)

    def _solution(self, node: Solution, part: Explicit) -> Term:
        program, faults, (equation, *ends) = self.program, self.faults, part.operands
        low, high = map(self.finished, ends)

        def sides(trial: int) -> tuple[list[int], int]:
            self._trials[node.name] = Slot(trial, faults.sound)
            found = self._slots_of(equation)
            del self._trials[node.name]
            return found

        unknown = program.add(Unknown(node.name))
        residual = program.add(Elementwise.SUBTRACT, *sides(unknown)[0])
        root = program.add(Root(), unknown, residual, low.value, high.value)
        values, fault = sides(root)
        unsolved = program.add(Elementwise.UNSOLVED, root, *values, low.value, high.value)
        bounds = " and ".join(map(written, node.args[1:]))
        cause = f"`{written(equation.node)}` has no solution between {bounds}, or has several"
        # A missing input does not depend on the trial value, so it is checked once, and first.
        middle = (self.algebra.symbol(low.value) + self.algebra.symbol(high.value)) / 2
        lacking = faults.unless(sides(self.algebra.emit(middle))[1], BROKEN)
        before = faults.then(faults.worst(low.fault, high.fault), lacking)
        before = faults.check(before, unsolved, Site("domain", self.user, detail=cause))
        return self._done(root, faults.then(before, fault))

    def _without(self, node: Call) -> Term:
        """The second calculation shows only in its value. Its steps would mix with the first's."""
        (name, left_out), own = map(written, node.args), self.slot(node.args[0])
        other = self.leaving_out(left_out).named(name)
        lacking = self.program.negation(self.faults.none(other.fault))
        return self._done(other.value, self._refuse(own.fault, lacking, node, "has no value"))

    def _given(self, node: Node) -> Term:
        if isinstance(node, Name):
            return self._done(self.is_given(node.name), self.faults.sound)
        assert isinstance(node, Pick)
        (inner, fault), index = self._given(node.args[0]), self.slot(node.args[1])
        value = self._take(node, self.algebra.emit(inner), index.value)
        return self._done(value, self.faults.worst(fault, index.fault))

    def _hosted(self, name: str, part: Explicit) -> Term:
        program, (slots, fault) = self.program, self._slots_of(part)
        answer = program.add(HostCall(name), *slots, along=program.host.functions[name].along)
        refused = program.add(HostAnswer.REFUSED, answer)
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
        present = self.program.both(*(members.present.value for members in every))
        # The data behind one dimension is not asked for where another's member is absent.
        read = self.faults.gate(
            present, self.faults.worst(*(members.slot.fault for members in every))
        )
        return Slot(
            present,
            self.faults.then(
                self.faults.worst(*(members.present.fault for members in every)), read
            ),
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

    def _reduction(self, node: Call, part: Explicit) -> Term:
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
            slot = self.finished(part.operands[0])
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
        value, fault = self._term(Explicit.of(node.args[0], program.host))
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
            return self._total(node, algebra.emit(value), present), fault
        return self._contract(factors, dims), fault

    def _total(self, node: Call, terms: int, present: int) -> int:
        program, dims = self.program, frozenset(node.over)
        total = self.fold(Reduction.SUM, terms, present, dims)
        is_left_as_it_is = program.keeps_rounding or self._trials or node.name == "integral"
        if is_left_as_it_is or is_positive(node, self.positive):
            return total
        return program.add(
            Elementwise.CANCELLED, total, self.fold(Reduction.MAX, terms, present, dims)
        )

    def _contract(self, factors: list[int], dims: Iterable[str]) -> int:
        """A long sum of products is contracted without ever forming the product."""
        over = tuple(sorted(dims))
        extents = [self.members(dim).slot.value for dim in over]
        factors = factors or [self.program.constant(Fraction(1))]
        return self.program.add(Contract(over), *extents, *factors, without=over)
