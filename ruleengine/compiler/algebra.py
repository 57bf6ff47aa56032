"""From sympy's arithmetic to numpy operations.

Sympy folds coefficients, gathers powers and derives closed forms. Sums inside products, the bases
of powers and the arguments of functions reach it as opaque symbols, so it cannot expand
`(x - 100)/300` into a difference that cancels, nor rewrite a power into one with another domain.
"""

from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy

from ..language.constants import exact
from .operations import Elementwise, Function, Operation, Polynomial
from .program import Program

Expression: TypeAlias = Any
MAX_WHOLE_ORDER = 30
# Below this share of the complete function, the closed form of the lower one cancels too far.
_CANCELLATION = 1e-3
_ROUND = Function("round")


@lru_cache(maxsize=4096, typed=True)
def rational(value: Fraction | float) -> Expression:
    fraction = exact(value)
    return sympy.Rational(fraction.numerator, fraction.denominator)


class Algebra:
    def __init__(self, program: Program) -> None:
        self.program = program
        self._slots: dict[Expression, int] = {}
        self._names: dict[Expression, str] = {}

    def continued_in(self, program: Program) -> "Algebra":
        other = Algebra(program)
        other._slots, other._names = dict(self._slots), dict(self._names)
        return other

    def name(self, expression: Expression, name: str) -> None:
        """Operands are ordered by their names, not their contents. So an edit to one clause does
        not reorder the arithmetic of others, and what it leaves alone stays equal to the bit."""
        if expression.is_Symbol and name:
            self._names[expression] = name

    def _rank(self, expression: Expression) -> str:
        if expression.is_Atom:
            return self._names.get(expression, "") if expression.is_Symbol else str(expression)
        return f"({' '.join(sorted(map(self._rank, expression.args)))})"

    def _opaque(self, slot: int, *parts: Expression) -> Expression:
        self.name(symbol := self.symbol(slot), " ".join(map(self._rank, parts))[:200])
        return symbol

    def atom(self, expression: Expression) -> Expression:
        return self._opaque(self.emit(expression), expression)

    def symbol(self, slot: int) -> Expression:
        symbol = sympy.Symbol(f"v{self.program[slot].key}")
        self._slots[symbol] = slot
        return symbol

    def call(self, op: Operation, *args: Expression) -> Expression:
        return self._opaque(self.program.add(op, *map(self.emit, args)), *args)

    def cancelled(self, total: Expression, terms: list[Expression]) -> Expression:
        """The sum, or 0 where it is lost in the rounding of these of its terms."""
        if not (terms and total.is_Add) or self.program.keeps_rounding:
            return total
        slots = map(self.emit, (total, *terms))
        return self._opaque(self.program.add(Elementwise.CANCELLED, *slots), total)

    def closed(self, expression: Expression) -> Expression:
        """The same value, safe to multiply."""
        return self.atom(expression) if expression.is_Add else expression

    def power(self, base: Expression, exponent: Expression) -> Expression:
        if exponent.is_Rational and exponent.q in (1, 2, 4) and abs(exponent) <= 16:
            return self.atom(base) ** exponent
        return self.call(Elementwise.POWER, base, exponent)

    def function(self, name: str, *args: Expression) -> Expression:
        """A row of the table of functions."""
        whole_order = args[0].is_Integer and 1 <= args[0] <= MAX_WHOLE_ORDER
        if name in ("lower_gamma", "upper_gamma") and whole_order:
            return self._incomplete_gamma(name, *args)
        return self.call(Function(name), *args)

    def _incomplete_gamma(self, name: str, order: Expression, x: Expression) -> Expression:
        """At a whole order this is an exponential times a polynomial, which sympy derives."""
        t = sympy.Symbol("t")
        polynomial = sympy.Poly(sympy.expand(sympy.uppergamma(order, t) * sympy.exp(t)), t)
        # The exponential is 0 from 746 on; the cap keeps 0 * inf out.
        capped = self.call(Elementwise.MIN, x, rational(800))
        coefficients = tuple(map(int, polynomial.all_coeffs()))
        tail = self.symbol(self.program.add(Polynomial(coefficients), self.emit(capped)))
        upper = self.atom(tail * self.call(Function("exp"), -capped))
        if name == "upper_gamma":
            return upper
        whole = sympy.gamma(order)
        args = map(self.emit, (whole - upper, rational(_CANCELLATION) * whole, order, x))
        return self.symbol(self.program.add(Elementwise.MENDED_LOWER_GAMMA, *args))

    def factors(self, expression: Expression) -> list[int]:
        return self._sorted(sympy.Mul.make_args(expression))

    def emit(self, expression: Expression) -> int:
        add = self.program.add
        if expression.is_Symbol:
            return self._slots[expression]
        if expression.is_Rational:
            return self.program.constant(exact(Fraction(expression.p, expression.q)))
        if expression.is_Add:
            minus = [-term for term in expression.args if term.as_coeff_Mul()[0] < 0]
            plus = [term for term in expression.args if term.as_coeff_Mul()[0] > 0]
            if not plus:
                return add(Elementwise.NEGATIVE, self._chain(Elementwise.ADD, minus))
            total = self._chain(Elementwise.ADD, plus)
            return reduce(lambda a, b: add(Elementwise.SUBTRACT, a, b), self._sorted(minus), total)
        step, count = expression.as_coeff_Mul()
        if step.q > 1 and count.is_Symbol and self.program[self.emit(count)].op == _ROUND:
            # 57 / 100 is the 0.57 that was asked for, and 57 * 0.01 is not.
            return add(Elementwise.DIVIDE, self.emit(step.p * count), self.emit(rational(step.q)))
        parts = sympy.Mul.make_args(expression)
        below = [1 / part for part in parts if part.is_Pow and part.exp < 0]
        above = [part for part in parts if not (part.is_Pow and part.exp < 0)]
        if below:
            return add(
                Elementwise.DIVIDE,
                self._chain(Elementwise.MULTIPLY, above or [sympy.S.One]),
                self._chain(Elementwise.MULTIPLY, below),
            )
        if expression.is_Mul:
            return self._chain(Elementwise.MULTIPLY, above)
        return self._power(self.emit(expression.base), Fraction(expression.exp.p, expression.exp.q))

    def _sorted(self, parts: Any) -> list[int]:
        ranked = [(self.emit(part), self._rank(part)) for part in parts]
        ranked.sort(key=lambda pair: self.program.cheapest_first(*pair))
        return [slot for slot, _ in ranked]

    def _chain(self, op: Elementwise, parts: list[Expression]) -> int:
        return reduce(lambda a, b: self.program.add(op, a, b), self._sorted(parts))

    def _power(self, base: int, exponent: Fraction) -> int:
        """Square roots and products, which are several times faster than a general power."""
        add = self.program.add
        if exponent == 1:
            return base
        if exponent.denominator > 1:
            return self._power(add(Elementwise.SQRT, base), exponent * 2)
        half = self._power(base, Fraction(exponent // 2))
        square = add(Elementwise.MULTIPLY, half, half)
        return add(Elementwise.MULTIPLY, square, base) if exponent % 2 else square
