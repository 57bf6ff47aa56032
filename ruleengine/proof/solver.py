"""The program's operations as Z3 terms over the real numbers.

What Z3 cannot express (powers, logarithms, gamma functions, data files) becomes an unknown function
or value, held only by facts that are true of the real one. So "no case exists" can be trusted, and
a case that Z3 offers must be replayed before it is believed.
"""

import itertools
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np
import polars as pl

from ..compiler.program import Instruction, Program
from ..evaluation.inputs import Array, Cases, Given, Key, empty_values
from ..evaluation.kernels import stretched, take
from ..language.constants import exact
from ..language.diagnostics import extra
from ..language.functions import FUNCTIONS, MathFunction
from ..rulebook.edition import Edition
from ..rulebook.form import Field
from ..rulebook.items import Dimension
from .random_search import seeds_of

with extra("proof", "Proving and checking rules"):
    import z3

Term = Any
_MOST_PINNED = 20


def _real(value: Term) -> Term:
    return z3.RealVal(str(value)) if isinstance(value, Fraction) else value


def _both(a: Term, b: Term) -> Term:
    return (
        False if a is False or b is False else b if a is True else a if b is True else z3.And(a, b)
    )


def _either(a: Term, b: Term) -> Term:
    return True if a is True or b is True else b if a is False else a if b is False else z3.Or(a, b)


def _not(a: Term) -> Term:
    return not a if isinstance(a, bool) else z3.Not(a)


def _if(condition: Term, a: Term, b: Term) -> Term:
    return (
        (a if condition else b)
        if isinstance(condition, bool)
        else z3.If(condition, _real(a), _real(b))
    )


def _exactly(function: Callable[[Term, Term], Term]) -> Callable[[Term, Term], Term]:
    def apply(a: Term, b: Term) -> Term:
        if z3.is_expr(a) or z3.is_expr(b) or (function is operator.truediv and not b):
            return function(_real(a), _real(b))
        return function(a, b)

    return apply


_less, _add, _multiply = _exactly(operator.lt), _exactly(operator.add), _exactly(operator.mul)
_EXACT: dict[str, Callable[..., Term]] = {
    "add": _add,
    "subtract": _exactly(operator.sub),
    "multiply": _multiply,
    "divide": _exactly(operator.truediv),
    "negative": operator.neg,
    "abs": lambda a: _if(_less(a, Fraction(0)), -a, a),
    "min": lambda a, b: _if(_less(b, a), b, a),
    "max": lambda a, b: _if(_less(a, b), b, a),
    "less": _less,
    "less_equal": _exactly(operator.le),
    "equal": _exactly(operator.eq),
    **dict.fromkeys(("not", "is_sound"), _not),
    "truth": lambda code: code == 1,
    "not_finite": lambda _: False,
    **dict.fromkeys(("and", "gate"), _both),
    **dict.fromkeys(("or", "worst", "then", "check"), _either),
    **dict.fromkeys(("just_below", "just_above", "mark", "mended_lower_gamma"), lambda a, *_: a),
}


def _facts_in_range(function: MathFunction, value: Term, *args: Term) -> Term:
    assert function.facts
    inside = []
    for x, argument in zip(args, function.arguments, strict=True):
        limits = {
            operator.gt: argument.above,
            operator.ge: argument.least,
            operator.le: argument.most,
        }
        inside += [within(x, limit) for within, limit in limits.items() if limit is not None]
    return z3.Implies(z3.And(inside), function.facts(z3, value, *args))


_FACTS: dict[str, Callable[..., Term]] = {
    "sqrt": lambda y, x: z3.Implies(x >= 0, z3.And(y >= 0, y * y == x)),
    "power": lambda y, x, n: z3.And(
        z3.Implies(x > 0, y > 0), z3.Implies(x == 1, y == 1), z3.Implies(x == 0, y >= 0)
    ),
    **{name: partial(_facts_in_range, one) for name, one in FUNCTIONS.items() if one.facts},
}
_JOINS = {
    "sum": (_add, Fraction(0)),
    "product": (_multiply, Fraction(1)),
    "any": (_either, False),
    "all": (_both, True),
}


def _horner(coefficients: tuple[int, ...], x: Term) -> Term:
    return reduce(lambda y, c: _add(_multiply(y, x), c), map(Fraction, coefficients))


def _each(function: Callable[..., Term], *arrays: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.asarray(np.frompyfunc(function, len(arrays), 1)(*arrays), object)


class Encoding:
    """A fault is one truth here: whether there is any. `always` names the inputs always given.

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
        self.inexact: set[str] = set()
        """The operations that were met and are not expressed exactly."""
        self._values: dict[int, Array] = {}
        self._inputs: dict[Key, tuple[Field, Term, Term]] = {}
        self._fresh = itertools.count()

    def term(self, root: int) -> Term:
        """That a slot holds for some member. One stands for a dimension of unknown length."""
        needed, pending = set(), [root]
        while pending:
            if (slot := pending.pop()) not in needed and slot not in self._values:
                needed.add(slot)
                pending += self.program[slot].args
        for slot in sorted(needed):
            instruction = self.program[slot]
            self._values[slot] = self._encode(
                instruction, [self._values[a] for a in instruction.args]
            )
        return reduce(_either, self._values[root].flat)

    def solve(self, root: int, seconds: float) -> tuple[str, Cases | None]:
        """`unsat`, `unknown`, or `sat` with a case in which the slot may hold."""
        solver, goal = z3.Solver(), self.term(root)
        solver.set(timeout=max(1, int(seconds * 1000)))
        solver.add(goal, *self.facts)
        answer = str(solver.check())
        return answer, self._case(self._familiar(solver)) if answer == "sat" else None

    def _familiar(self, solver: Any) -> Any:
        """A model that keeps the values of the rules' own examples wherever it can."""
        model = solver.model()
        solver.set(timeout=50)
        numbers = [entry for entry in self._inputs.values() if entry[0].kind == "number"]
        for field, value, _ in numbers[:_MOST_PINNED]:
            solver.push()
            solver.add(value == _real(exact(seeds_of(field, self.editions)[0])))
            if solver.check() == z3.sat:
                model = solver.model()
            else:
                solver.pop()
        return model

    def _case(self, model: Any) -> Cases:
        given = {}
        for key, (field, value, missing) in self._inputs.items():
            absent = missing if isinstance(missing, bool) else z3.is_true(model.eval(missing, True))
            if field.kind != "data" and not absent:
                found, values = model.eval(value, True), empty_values(field)
                if field.kind == "number":
                    found = found.approx(20) if z3.is_algebraic_value(found) else found
                    values[0] = max(min(found.as_fraction(), 1e300), -1e300)
                else:
                    code = found.as_long()
                    values[0] = (
                        field.labels.index(self.program.labels[code]) if field.labels else code
                    )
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

    def _unknown(self, like: Iterable[Array], sort: Any, what: str) -> Array:
        self.inexact.add(what)
        shape = np.broadcast_shapes(self._full(0).shape, *(array.shape for array in like))
        return _each(
            lambda _: z3.Const(f"unknown{next(self._fresh)}", sort), np.empty(shape, object)
        )

    def _variables(self, of: Field, members: tuple[str, ...]) -> tuple[Term, Term]:
        key, name = (of.name, members), ".".join((of.name, *members))
        if key not in self._inputs:
            value = z3.Real(name) if of.kind == "number" else z3.Int(name)
            missing = False if of.name in self.always else z3.Bool(f"{name} is missing")
            self._inputs[key] = of, value, missing
            for edition in (edition for edition in self.editions if of.name in edition.items):
                self.facts += self._allowed(edition.field(of.name), of, value)
        first, value, missing = self._inputs[key]
        factor = first.unit.factor_to(of.unit)
        return (value if factor == 1 else value * _real(exact(factor))), missing

    def _allowed(self, field: Field, of: Field, value: Term) -> list[Term]:
        if field.kind != "number":
            codes = [self.program.labels.index(label) for label in field.labels] or [0, 1]
            return [z3.Or([value == code for code in codes])]
        bounds, scaled = field.bounds, value * _real(exact(of.unit.factor_to(field.unit)))
        limits = [(operator.gt if bounds.above_low else operator.ge, bounds.low)]
        limits += [(operator.lt if bounds.below_high else operator.le, bounds.high)]
        return [within(scaled, _real(exact(at))) for within, at in limits if np.isfinite(at)]

    def _input(self, of: Field, part: int) -> Array:
        members = [axis.members or ("all",) for axis in of.axes]
        terms = [self._variables(of, key)[part] for key in itertools.product(*members)]
        return self._along([axis.name for axis in of.axes], list(map(len, members)), terms)

    def _function(self, name: str) -> Callable[..., Term]:
        self.inexact.add(name)

        def apply(*args: Term) -> Term:
            args = tuple(map(_real, args))
            sort = z3.BoolSort() if name == "fractional" else z3.RealSort()
            value = z3.Function(f"{name} of", *[z3.RealSort()] * len(args), sort)(*args)
            self.facts += [_FACTS[name](value, *args)] if name in _FACTS and not self.linear else []
            return value

        return apply

    def _encode(self, instruction: Instruction, args: list[Array]) -> Array:
        op, param, program = instruction.op, instruction.param, self.program
        if self.linear and op in ("multiply", "divide"):
            exactly, unknown = _EXACT[op], self._function(op)

            def loosely(a: Term, b: Term) -> Term:
                scaling = not z3.is_expr(b) or (op == "multiply" and not z3.is_expr(a))
                return exactly(a, b) if scaling else unknown(a, b)

            return _each(loosely, *args)
        if op in _EXACT:
            return _each(_EXACT[op], *args)
        match op:
            case "constant":
                return self._full(program.labels.index(param) if isinstance(param, str) else param)
            case "sound" | "absent" | "rows":
                return self._full(z3.IntVal(0) if op == "rows" else False)
            case "input":
                return self._input(param, 0)
            case "missing":
                return self._input(program[instruction.args[0]].param, 1)
            case "members":
                name, labels, steps = param
                members = [*map(program.labels.index, labels), *map(exact, steps)] or [-1]
                return self._along([name], [len(members)], members)
            case "select":
                options = zip(args[2::2], args[3::2], strict=True)
                return reduce(lambda rest, option: _each(_if, *option, rest), options, args[1])
            case "take":
                return take(args[0], program.axes.index(param[0]), param[1])
            case "polynomial" if self.linear:
                return _each(self._function(f"polynomial {param}"), args[0])
            case "polynomial":
                return _each(partial(_horner, param), args[0])
            case "across" | "anywhere":
                return self._fold("any", args[0], self._full(True), param, [args[0]] * len(param))
            case "fold":
                return self._fold(param[0], args[0], args[1], param[1], args[2:])
            case "contract":
                product = reduce(lambda a, b: _each(_multiply, a, b), args[len(param) :])
                return self._fold("sum", product, self._full(True), param, args)
            case "trapezoid" if param not in self.unknown_axes:
                axis = program.axes.index(param)
                x = stretched(args[0], {axis: (count := args[1].shape[axis])})
                ends = [
                    (take(x, axis, min(i + 1, count - 1)), take(x, axis, max(i - 1, 0)))
                    for i in range(count)
                ]
                halves = (
                    _each(lambda a, b: _multiply(_add(a, -b), Fraction(1, 2)), *pair)
                    for pair in ends
                )
                return np.concatenate(list(halves), axis)
            case "host" | "trapezoid":
                boolean = op == "host" and program.host.functions[param].boolean
                return self._unknown(
                    args, z3.BoolSort() if boolean else z3.RealSort(), "data files"
                )
            case "answer":
                return args[0]
            case "refused":
                return self._unknown(args, z3.BoolSort(), "data files")
        return _each(self._function(op), *args)

    def _fold(
        self, op: str, values: Array, present: Array, over: tuple[str, ...], extents: list[Array]
    ) -> Array:
        axes = [self.program.axes.index(dim) for dim in over]
        lengths = {axis: extent.shape[axis] for axis, extent in zip(axes, extents, strict=False)}
        values, present = np.broadcast_arrays(stretched(values, lengths), present)

        def part(array: Array, index: tuple[int, ...]) -> Array:
            return reduce(lambda a, pair: take(a, *pair), zip(axes, index, strict=True), array)

        indices = list(np.ndindex(*lengths.values()))
        members = [(part(values, index), part(present, index)) for index in indices]
        if op in _JOINS:
            join, neutral = _JOINS[op]
            result = reduce(
                lambda a, b: _each(join, a, b),
                (_each(lambda v, p: _if(p, v, neutral), *m) for m in members),
            )
        elif op == "chosen":
            result = reduce(
                lambda rest, m: _each(_if, m[1], m[0], rest), members[1:], members[0][0]
            )
        else:
            result, seen = members[0]
            beats = _exactly(operator.lt if op == "min" else operator.gt)
            for value, here in members[1:]:
                better = _each(
                    lambda v, r, h, s: _both(h, _either(_not(s), beats(v, r))),
                    value,
                    result,
                    here,
                    seen,
                )
                result, seen = _each(_if, better, value, result), _each(_either, seen, here)
        if op == "first_max":
            best, result, seen = result, np.empty(values.shape, object), self._full(False)
            for index, (value, here) in zip(indices, members, strict=True):
                wins = _each(lambda v, b, h: _both(h, _not(_less(v, b))), value, best, here)
                part(result, index)[...] = _each(lambda w, s: _both(w, _not(s)), wins, seen)
                seen = _each(_either, seen, wins)
        return self._of_any_length(op, result) if self.unknown_axes.intersection(over) else result

    def _of_any_length(self, op: str, sample: Array) -> Array:
        """One member stands for each of a dimension of unknown length, but not for all together."""
        first = _real(sample.flat[0])
        sort = (
            first.sort()
            if z3.is_expr(first)
            else z3.BoolSort()
            if isinstance(first, bool)
            else z3.IntSort()
        )
        result = self._unknown([sample], sort, "dimensions of unknown length")
        if op in ("any", "all"):
            pairs = zip(sample.flat, result.flat, strict=True)
            self.facts += (
                z3.Implies(one, every) if op == "any" else z3.Implies(every, one)
                for one, every in pairs
            )
        return result
