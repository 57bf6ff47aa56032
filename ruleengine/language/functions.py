"""The plain mathematical functions, one row each.

The checker, the constant folder, the evaluator, sympy, the typesetter and the solver all read this
table. `abs`, `sqrt`, `min` and `max` are not in it, since they keep the unit of their arguments.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .tolerance import TOLERANCE, compares
from .units import ONE, RADIAN, Unit


@dataclass(frozen=True)
class Argument:
    """The unit in which a function takes a number, and the range in which it must lie."""

    unit: Unit = ONE
    above: int | None = None
    least: int | None = None
    most: int | None = None


@dataclass(frozen=True)
class MathFunction:
    """`scalar` computes one constant, and raises `ValueError` where there is no value."""

    scalar: Callable[..., float]
    kernel: Callable[..., Any]
    """The same for arrays."""
    sympy: str | Callable[..., Any]
    """Sympy's name for it, or a function of the sympy module and the arguments."""
    arguments: tuple[Argument, ...] = (Argument(),)
    result: Unit = ONE
    outside: str = ""
    """What a case is told whose argument is out of range."""
    poles: str = ""
    """The function at whose zeros this one is not finite."""
    overflows: bool = False
    """Whether a finite argument in range can give more than a float holds."""
    from_scipy: bool = False
    """Scipy does not tell numpy of an overflow, so the evaluator must look for one."""
    printed: tuple[str, ...] = ()
    """Its sign in print, perhaps with a subscript, where that is not its name."""
    fence: str = ""
    """The two brackets that stand for it in print."""
    facts: Callable[..., Any] | None = None
    """What the solver may assume, from the z3 module, the value and the arguments. It must be true
    wherever the arguments are in range, and is not used elsewhere."""


def _scipy(name: str, *args: Any) -> Any:
    from scipy import special

    return getattr(special, name)(*args)


def _snapped(x: Any) -> Any:
    """A number that is whole but for rounding is whole."""
    whole = np.rint(x)
    return np.where(np.abs(x - whole) <= TOLERANCE * np.abs(whole), whole, x)


def _snapped_constant(x: float) -> float:
    return round(x) if compares("==", float(x), round(x)) else x


def _tangent(x: float) -> float:
    if abs(math.cos(x)) < TOLERANCE:
        raise ValueError
    return math.sin(x) / math.cos(x)


def _incomplete_gamma(scipy_name: str, sympy_name: str, printed: tuple[str, str]) -> MathFunction:
    return MathFunction(
        lambda a, x: float(_scipy(scipy_name, float(a), float(x))) * math.gamma(a),
        lambda a, x: _scipy(scipy_name, a, x) * _scipy("gamma", a),
        sympy_name,
        (Argument(above=0), Argument(least=0)),
        outside=_NOT_POSITIVE,
        from_scipy=True,
        printed=printed,
        facts=lambda z3, y, a, x: y >= 0,
    )


def _of_logarithm(z3: Any, y: Any, x: Any) -> Any:
    return z3.And((y > 0) == (x > 1), (y == 0) == (x == 1))


def _within_one(z3: Any, y: Any, x: Any) -> Any:
    return z3.And(y >= -1, y <= 1)


_ANGLE = (Argument(RADIAN),)
_POSITIVE, _NOT_POSITIVE = (Argument(above=0),), "needs a positive argument"
_SINE, _NO_SINE = (Argument(least=-1, most=1),), "needs an argument from -1 to 1"

FUNCTIONS: dict[str, MathFunction] = {
    "exp": MathFunction(
        math.exp,
        np.exp,
        "exp",
        overflows=True,
        facts=lambda z3, y, x: z3.And(
            y > 0, y >= 1 + x, (y <= 1) == (x <= 0), (y == 1) == (x == 0)
        ),
    ),
    "ln": MathFunction(
        math.log, np.log, "log", _POSITIVE, outside=_NOT_POSITIVE, facts=_of_logarithm
    ),
    "log10": MathFunction(
        math.log10,
        np.log10,
        lambda sympy, x: sympy.log(x, 10),
        _POSITIVE,
        outside=_NOT_POSITIVE,
        printed=("log", "10"),
        facts=_of_logarithm,
    ),
    "gamma": MathFunction(
        math.gamma,
        lambda x: _scipy("gamma", x),
        "gamma",
        _POSITIVE,
        outside=_NOT_POSITIVE,
        overflows=True,
        from_scipy=True,
        printed=("Γ",),
        facts=lambda z3, y, x: y > 0,
    ),
    "lower_gamma": _incomplete_gamma("gammainc", "lowergamma", ("γ", "lower")),
    "upper_gamma": _incomplete_gamma("gammaincc", "uppergamma", ("Γ", "upper")),
    "floor": MathFunction(
        lambda x: math.floor(_snapped_constant(x)),
        lambda x: np.floor(_snapped(x)),
        "floor",
        fence="⌊⌋",
        facts=lambda z3, y, x: y == z3.ToReal(z3.ToInt(x)),
    ),
    "ceil": MathFunction(
        lambda x: math.ceil(_snapped_constant(x)),
        lambda x: np.ceil(_snapped(x)),
        "ceiling",
        fence="⌈⌉",
        facts=lambda z3, y, x: y == -z3.ToReal(z3.ToInt(-x)),
    ),
    "sin": MathFunction(math.sin, np.sin, "sin", _ANGLE, facts=_within_one),
    "cos": MathFunction(math.cos, np.cos, "cos", _ANGLE, facts=_within_one),
    "tan": MathFunction(_tangent, np.tan, "tan", _ANGLE, poles="cos"),
    "asin": MathFunction(math.asin, np.asin, "asin", _SINE, RADIAN, outside=_NO_SINE),
    "acos": MathFunction(math.acos, np.acos, "acos", _SINE, RADIAN, outside=_NO_SINE),
    "atan": MathFunction(math.atan, np.atan, "atan", result=RADIAN),
}
