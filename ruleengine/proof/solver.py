"""The program's operations as terms over the real numbers.

What Z3 cannot express (powers, logarithms, gamma functions, data files) becomes an unknown function
or value, held only by facts that are true of the real one. So "no case exists" can be trusted, and
a case that Z3 offers must be replayed before it is believed.
"""

import itertools
import math
import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, partial, reduce
from typing import assert_never

import numpy as np
import polars as pl

from ..compiler.operations import (
    Anywhere,
    Constant,
    Contract,
    DefaultRows,
    Elementwise,
    FaultAcross,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultUnless,
    Fold,
    Function,
    HostAnswer,
    HostCall,
    InputColumn,
    IsState,
    Lazy,
    Mark,
    MemberList,
    Polynomial,
    Reduction,
    Root,
    Shown,
    State,
    Take,
    Trapezoid,
    Unknown,
    Unnamed,
)
from ..compiler.program import Instruction, Program
from ..evaluation.inputs import Cases, Given, Key, empty_values
from ..evaluation.kernels import take
from ..language.arrays import Array
from ..language.constants import exact
from ..language.functions import FUNCTIONS
from ..rulebook.edition import Edition
from ..rulebook.form import Field
from ..rulebook.items import Dimension, is_givable
from .asking import Asker, Reply
from .infinities import with_infinities
from .logic import (
    Sort,
    Term,
    both,
    choose,
    divide,
    either,
    implies,
    is_known,
    negated,
    sort_of,
    unknown,
)
from .random_search import seeds_of
from .terms import (
    Facts,
    Formula,
    each,
    facts_of,
    facts_of_power,
    facts_of_root,
    fold,
    horner,
    trapezoid,
)

_MOST_WISHES = 20


class SolverTerms:
    """A fault is one truth here: whether there is any.

    A suppliable value in `always` is any value in its range, or has none. It is never computed.

    With `linear`, products and quotients of unknowns are unknown functions too. That proves less,
    but at once where the point is that two editions do the same arithmetic.
    """

    def __init__(
        self,
        program: Program,
        editions: Iterable[Edition],
        always: Iterable[str] = (),
        linear: bool = False,
    ) -> None:
        self.linear = linear
        self.program, self.editions, self.always = program, tuple(editions), frozenset(always)
        declared = (dim for edition in self.editions for dim in edition.all(Dimension).values())
        self.unknown_axes = {dim.name for dim in declared if not dim.members}
        self.facts: list[Term] = []
        """What is known of the operation in hand."""
        self._facts: dict[int, list[Term]] = {}
        self._ranges: list[Term] = []
        self.inexact: set[str] = set()
        """The operations that were met and are not expressed exactly."""
        self._values: dict[int, Array] = {}
        self._endless: dict[int, Array] = {}
        self._inputs: dict[Key, tuple[Field, Term, Term]] = {}
        self._count = itertools.count()

    def term(self, root: int) -> Term:
        """That a slot holds for some member. One stands for a dimension of unknown length."""
        for slot in self.program.beneath([root], self._values):
            instruction, self.facts = self.program[slot], self._facts.setdefault(slot, [])
            args = [self._values[arg] for arg in instruction.args]
            self._values[slot] = self._encode(instruction, args)
            if instruction.op == Constant(math.inf):
                self._endless[slot] = self._full(True)
            elif self._endless.keys() & instruction.args:
                self._allow_for_infinities(slot, args)
        return reduce(either, self._values[root].flat)

    def _allow_for_infinities(self, slot: int, args: list[Array]) -> None:
        instruction, value = self.program[slot], self._values[slot]
        endless = [self._endless.get(arg, self._full(False)) for arg in instruction.args]
        found = with_infinities(
            instruction.op, value, args, endless, lambda other: self._encode(instruction, [*other])
        )
        if not found:
            anywhere = self._full(reduce(either, (one for part in endless for one in part.flat)))
            sort, what = sort_of(value.flat[0]), "infinite values"
            value = each(choose, anywhere, self._unknown([value], sort, what), value)
            perhaps = each(both, anywhere, self._unknown([value], "Bool", what))
            found = value, perhaps if sort == "Real" else None
        self._values[slot] = found[0]
        if found[1] is not None:
            self._endless[slot] = found[1]

    def known(self, roots: Iterable[int]) -> list[Term]:
        """What is true of the inputs, and of the operations beneath these slots."""
        beneath = self.program.beneath(roots)
        return [*self._ranges, *(fact for slot in beneath for fact in self._facts.get(slot, ()))]

    def solve(
        self, root: int, work: int, asker: Asker, familiar: bool = True
    ) -> tuple[str, Cases | None]:
        """`unsat`, `unknown`, or `sat` with a case in which the slot may hold.

        A `familiar` case keeps the values of the rules' own examples wherever it can.
        """
        assertion = both(self.term(root), *self.known([root]))
        usual = cache(lambda field: exact(seeds_of(field, self.editions)[0]))
        wishes = [
            value == usual(field)
            for field, value, _ in self._inputs.values()
            if familiar and field.kind == "number" and field.name in self.program[root].inputs
        ]
        reply = asker.ask(assertion, work, wishes[:_MOST_WISHES])
        return reply.verdict, self._case(reply) if reply.verdict == "sat" else None

    def _case(self, reply: Reply) -> Cases:
        given = {}
        for key, (field, value, missing) in self._inputs.items():
            if field.kind != "data" and not reply.values.get(missing.head):
                found, values = reply.values.get(value.head, 0), empty_values(field)
                if field.kind == "number":
                    values[0] = max(min(found, 1e300), -1e300)
                else:
                    labels = self.program.labels
                    values[0] = field.labels.index(labels[int(found)]) if field.labels else found
                given[key] = Given(field, values, "the solver")
        return Cases("the solver", pl.Series(["counterexample"]), np.zeros(1, int), given)

    def _full(self, value: Term) -> Array:
        array = np.empty((1,) * (len(self.program.axes) + 1), object)
        array.fill(value)
        return array

    def _along(self, dims: list[str], lengths: list[int], terms: list[Term]) -> Array:
        array = np.empty(len(terms), object)
        for index, term in enumerate(terms):
            array[index] = term
        array = array.reshape(*lengths, *[1] * (len(self.program.axes) + 1 - len(dims)))
        return np.moveaxis(array, range(len(dims)), [self.program.axes.index(dim) for dim in dims])

    def _unknown(self, like: Iterable[Array], sort: Sort, what: str) -> Array:
        self.inexact.add(what)
        shape = np.broadcast_shapes(self._full(0).shape, *(array.shape for array in like))
        return each(lambda _: self._fresh(sort), np.empty(shape, object))

    def _fresh(self, sort: Sort) -> Term:
        return unknown(sort, f"unknown {next(self._count)}")

    def _taking(self, name: str) -> list[Edition]:
        """The editions to which a case can give it. Another may compute a value of that name."""
        return [edition for edition in self.editions if is_givable(edition.items.get(name))]

    def _variables(self, of: Field, members: tuple[str, ...]) -> tuple[Term, Term]:
        key, name = (of.name, members), ".".join((of.name, *members))
        if key not in self._inputs:
            value, missing = unknown("Real", f"input {name}"), unknown("Bool", f"no {name}")
            self._inputs[key] = of, value, missing
            for edition in self._taking(of.name):
                # The editions' ranges may exclude each other, and the input can still be left out.
                allowed = self._allowed(edition.field(of.name), of, value)
                self._ranges += (either(missing, one) for one in allowed)
        first, value, missing = self._inputs[key]
        factor = first.unit.factor_to(of.unit)
        return (value if factor == 1 else value * exact(factor)), missing

    def _allowed(self, field: Field, of: Field, value: Term) -> list[Term]:
        if field.kind != "number":
            codes = [self.program.labels.index(label) for label in field.labels] or [0, 1]
            return [either(*(value == code for code in codes))]
        bounds, scaled = field.bounds, value * exact(of.unit.factor_to(field.unit))
        limits = [(operator.gt if bounds.above_low else operator.ge, bounds.low)]
        limits += [(operator.lt if bounds.below_high else operator.le, bounds.high)]
        return [within(scaled, exact(at)) for within, at in limits if np.isfinite(at)]

    def _input(self, of: Field, part: int) -> Array:
        members = [axis.members or ("all",) for axis in of.axes]
        terms = [self._variables(of, key)[part] for key in itertools.product(*members)]
        return self._along([axis.name for axis in of.axes], list(map(len, members)), terms)

    def _function(self, name: str, facts: Facts | None = None, truth: bool = False) -> Formula:
        """An unknown function, of which the solver is told only the `facts`."""
        self.inexact.add(name)

        def apply(*args: Term) -> Term:
            value = unknown("Bool" if truth else "Real", f"{name} of", *args)
            if facts and not self.linear:
                self.facts.append(facts(value, *args))
            return value

        return apply

    def _loosely(self, op: Elementwise, exact_: Formula) -> Formula:
        """A product or quotient that is exact only where it scales by a constant."""
        loose = self._function(op.value)

        def apply(a: Term, b: Term) -> Term:
            scaling = is_known(b) or (op is Elementwise.MULTIPLY and is_known(a))
            return exact_(a, b) if scaling else loose(a, b)

        return apply

    def _elementwise(self, op: Elementwise) -> Formula:
        match op:
            case Elementwise.ADD:
                return operator.add
            case Elementwise.SUBTRACT:
                return operator.sub
            case Elementwise.MULTIPLY | Elementwise.DIVIDE:
                formula = operator.mul if op is Elementwise.MULTIPLY else divide
                return self._loosely(op, formula) if self.linear else formula
            case Elementwise.NEGATIVE:
                return operator.neg
            case Elementwise.POWER:
                return self._function(op.value, facts_of_power)
            case Elementwise.SQRT:
                return self._function(op.value, facts_of_root)
            case Elementwise.ABS:
                return lambda a: choose(a < 0, -a, a)
            case Elementwise.MIN:
                return lambda a, b: choose(b < a, b, a)
            case Elementwise.MAX:
                return lambda a, b: choose(a < b, b, a)
            case Elementwise.LESS:
                return operator.lt
            case Elementwise.LESS_EQUAL:
                return operator.le
            case Elementwise.EQUAL:
                return operator.eq
            case Elementwise.NOT | Elementwise.IS_SOUND:
                return negated
            case Elementwise.JUST_BELOW | Elementwise.JUST_ABOVE | Elementwise.MENDED_LOWER_GAMMA:
                return lambda a, *_: a
            case Elementwise.CANCELLED:
                return lambda total, *_: total
            case Elementwise.UNDEFINED:
                return lambda _: False
            case Elementwise.UNSOLVED:
                return lambda root, left, right, low, high: either(
                    left != right, root < low, root > high
                )
            case Elementwise.TRUTH:
                return lambda code: code == 1
            case Elementwise.FRACTIONAL | Elementwise.MISSING:
                return self._function(op.value, truth=True)
            case Elementwise.RATIO:
                return self._function(op.value)
        assert_never(op)

    def _encode(self, instruction: Instruction, args: list[Array]) -> Array:
        op, program = instruction.op, self.program
        match op:
            case Elementwise.MISSING:
                column = program[instruction.args[0]].op
                assert isinstance(column, InputColumn)
                is_supplied = column.field.name in self.always
                return self._full(False) if is_supplied else self._input(column.field, 1)
            case Elementwise():
                return each(self._elementwise(op), *args)
            case Function(name):
                return each(self._function(name, facts_of(FUNCTIONS[name])), *args)
            case Polynomial(coefficients):
                if self.linear:
                    return each(self._function(f"polynomial {coefficients}"), *args)
                return each(partial(horner, coefficients), *args)
            case Lazy.AND | FaultJoin.GATE:
                return each(both, *args)
            case Lazy.OR | FaultJoin.WORST | FaultJoin.THEN | FaultCheck():
                return each(either, *args)
            case Lazy.SELECT:
                options = zip(args[2::2], args[3::2], strict=True)
                return reduce(lambda rest, option: each(choose, *option, rest), options, args[1])
            case Lazy.NOT_FINITE | FaultJoin.SOUND | Unnamed():
                return self._full(False)
            case FaultMark(Mark("supplied", name)) if name in self.always:
                return self._input(self._taking(name)[0].field(name), 1)
            case FaultMark() | HostAnswer.VALUES:
                return args[0]
            case Constant(float()):
                return self._full(Fraction(1))  # any number will do: see `infinities`
            case Constant(value):
                return self._full(program.labels.index(value) if isinstance(value, str) else value)
            case DefaultRows():
                return self._full(0)
            case InputColumn(of):
                return self._input(of, 0)
            case MemberList(dim, labels, steps):
                members = [*map(program.labels.index, labels), *map(exact, steps)] or [-1]
                return self._along([dim], [len(members)], members)
            case Take(dim, index):
                return take(args[0], program.axes.index(dim), index)
            case FaultAcross(dims) | Anywhere(dims):
                return self._fold(Reduction.ANY, args[0], self._full(True), dims, args * len(dims))
            case Fold(reduction, dims):
                return self._fold(reduction, args[0], args[1], dims, args[2:])
            case Contract(dims):
                product = reduce(lambda a, b: each(operator.mul, a, b), args[len(dims) :])
                return self._fold(Reduction.SUM, product, self._full(True), dims, args)
            case Trapezoid(dim):
                if dim in self.unknown_axes:
                    return self._unknown(args, "Real", "data files")
                return trapezoid(args[0], axis := program.axes.index(dim), args[1].shape[axis])
            case HostCall(name):
                sort: Sort = "Bool" if program.host.functions[name].boolean else "Real"
                return self._unknown(args, sort, "data files")
            case Unknown() | Root():
                return self._unknown(args, "Real", "equations")
            case FaultUnless():
                # The fault is one truth here, so it may or may not be of those that are let pass.
                return each(both, args[0], self._unknown(args, "Bool", "equations"))
            case HostAnswer.REFUSED:
                return self._unknown(args, "Bool", "data files")
            case Shown() | State() | IsState():
                raise ValueError(f"{op} belongs to a table of results, and no question holds it")
        assert_never(op)

    def _fold(
        self,
        reduction: Reduction,
        values: Array,
        present: Array,
        over: tuple[str, ...],
        extents: list[Array],
    ) -> Array:
        axes = [self.program.axes.index(dim) for dim in over]
        lengths = {axis: extent.shape[axis] for axis, extent in zip(axes, extents, strict=False)}
        result = fold(reduction, values, present, lengths)
        if self.unknown_axes.intersection(over):
            return self._of_any_length(reduction, result)
        return result

    def _of_any_length(self, reduction: Reduction, sample: Array) -> Array:
        """One member stands for each of a dimension of unknown length, but not for all together."""
        result = self._unknown([sample], sort_of(sample.flat[0]), "dimensions of unknown length")
        if reduction in (Reduction.ANY, Reduction.ALL):
            pairs = zip(sample.flat, result.flat, strict=True)
            self.facts += (
                implies(one, every) if reduction is Reduction.ANY else implies(every, one)
                for one, every in pairs
            )
        return result
