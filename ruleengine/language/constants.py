"""Arithmetic on constants: exact while that is cheap, float64 after, and never unbounded."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

TOLERANCE = 1e-12
"""Numbers this close, relatively, compare as equal: 770 mm is not short of 1.1 * 700 mm."""

PI = Fraction(repr(math.pi))


def _incomplete_gamma(name: str) -> Callable[[float, float], float]:
    def function(order: float, x: float) -> float:
        from scipy import special

        return float(getattr(special, name)(float(order), float(x))) * math.gamma(order)

    return function


def _power(base: Fraction, exponent: Fraction) -> Fraction | float:
    if exponent.denominator == 1 and abs(exponent) <= 64:
        return base**exponent.numerator
    return math.pow(base, exponent)


def _snapped(x: Fraction) -> Fraction | int:
    return round(x) if compares("==", float(x), round(x)) else x


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "abs": abs,
    "min": min,
    "max": max,
    "ln": math.log,
    "tan": lambda x: math.sin(x) / (math.cos(x) if abs(math.cos(x)) >= TOLERANCE else 0),
    "floor": lambda x: math.floor(_snapped(x)),
    "ceil": lambda x: math.ceil(_snapped(x)),
    "lower_gamma": _incomplete_gamma("gammainc"),
    "upper_gamma": _incomplete_gamma("gammaincc"),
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
        return exact((_OPERATIONS.get(name) or getattr(math, name))(*args))
    except (ValueError, ZeroDivisionError):
        return None


def compares(op: str, left: float, right: float) -> bool:
    margin = TOLERANCE * abs(right)
    below, above = left < right - margin, left > right + margin
    same = not below and not above
    return {"<": below, ">": above, "<=": not above, ">=": not below, "==": same, "!=": not same}[
        op
    ]


def figure(value: float, digits: int = 6) -> str:
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa
