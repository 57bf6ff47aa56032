"""Forms that are written out in simpler ones, so that no later stage need know them."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce

from .constants import figure
from .scope import fail
from .syntax import Binary, Call, Node, Number

_MOST_DIGITS = 15


def rounded(node: Call, value: Node, second: Node) -> Node:
    """`round(x, digits)` and `round_to(x, step)`, from the typed arguments too."""
    step, digits = node.args[1], second.type.constant
    plain = not (second.type.unit.text or second.type.unit.powers)
    if node.name == "round" and plain and (digits is None or digits.denominator == 1):
        if digits is None or abs(digits) > _MOST_DIGITS:
            message = f"the digits of `round` are a constant from -{_MOST_DIGITS} to {_MOST_DIGITS}"
            fail(step, message, "for a step, write round_to(x, step)")
        size = Fraction(10) ** -digits.numerator
        if unit := value.type.unit.text:
            hint = f"give the step, as in round_to(x, {figure(float(size))} [{unit}])"
            fail(node, "digits depend on the unit that a value is kept in", hint)
        step = Number(size, place=step.place)
    steps = Binary((node.args[0], step), "/", place=node.place)
    return Binary((step, replace(node, args=(steps,), name="round")), "*", place=node.place)


def mean_of(node: Call) -> Node:
    total = reduce(lambda a, b: Binary((a, b), "+", place=node.place), node.args)
    return Binary((total, Number(Fraction(len(node.args)))), "/", place=node.place)
