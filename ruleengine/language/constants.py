"""Arithmetic on constants: exact while that is cheap, float64 after, and never unbounded."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .functions import FUNCTIONS
from .syntax import Node
from .units import Unit

PI = Fraction(repr(math.pi))


def _power(base: Fraction, exponent: Fraction) -> Fraction | float:
    if exponent.denominator == 1 and abs(exponent) <= 64:
        return base**exponent.numerator
    return math.pow(base, exponent)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    **{name: function.scalar for name, function in FUNCTIONS.items()},
}


def exact(value: Fraction | float) -> Fraction:
    """A float as its shortest decimal; a fraction as it is, unless it has grown long."""
    if isinstance(value, Fraction) and abs(value.numerator) + value.denominator < 2**100:
        return value
    if math.isinf(value := float(value)):
        raise OverflowError
    return Fraction(repr(value))


def calculate(name: str, *args: Fraction) -> Fraction | None:
    """None where the operation is undefined, which is a fault only for a case that gets there."""
    try:
        return exact(_OPERATIONS[name](*args))
    except (ValueError, ZeroDivisionError):
        return None


def constant_in(node: Node, unit: Unit) -> Fraction | None:
    value, own = node.type.constant, node.type.unit
    if value is None:
        return None
    return exact((value - exact(own.origin_of(unit))) * exact(own.factor_to(unit)))


def figure(value: float, digits: int = 6) -> str:
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa
