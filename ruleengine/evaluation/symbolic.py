"""A definition as a sympy expression in the names that it uses, for people to work with."""

import operator
from functools import reduce
from itertools import pairwise
from typing import Any

import sympy
from sympy.core.symbol import Str

from ..language.checker import FUNCTIONS, power_base_unit
from ..language.syntax import Among, Binary, Call, Compare, Label, Name, Node, Pick, Unary
from ..language.units import ONE, Unit
from ..rulebook.items import Definition, Guard
from .algebra import Expression, rational

_FUNCTIONS: dict[str, Any] = {
    "ln": sympy.log,
    "log10": lambda x: sympy.log(x, 10),
    "ceil": sympy.ceiling,
    "lower_gamma": sympy.lowergamma,
    "upper_gamma": sympy.uppergamma,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "and": sympy.And,
    "or": sympy.Or,
}


def expression(item: Definition) -> Expression:
    """Each name stands for its number in its own unit, and a label is a `Str`.

    A reduction, a pick or a host function stays an undefined function; a refusal is NaN.
    """
    body = item.body

    def choose(guards: tuple[Guard, ...], values: list[Expression]) -> Expression:
        conditions = [_convert(guard.when) if guard.when else True for guard in guards]
        return (
            sympy.Piecewise(*zip(values, conditions, strict=True)) if guards[0].when else values[0]
        )

    def cell(node: object) -> Expression:
        return _scaled(node, item.type.unit) if isinstance(node, Node) else sympy.nan

    return choose(body.rows, [choose(body.columns, list(map(cell, row))) for row in body.cells])


def _scaled(node: Node, unit: Unit) -> Expression:
    factor = node.type.unit.factor_to(unit)
    return _convert(node) if factor == 1 else _convert(node) * rational(factor)


def _convert(node: Node) -> Expression:
    match node:
        case Name(name):
            return sympy.pi if name == "pi" else sympy.Symbol(name)
        case Label(text):
            return sympy.S(text == "yes") if node.type.kind == "boolean" else Str(text)
        case Unary((arg,), op):
            return sympy.Not(_convert(arg)) if op == "not" else -_convert(arg)
        case Binary((base, exponent), "^"):
            # Unevaluated, since sympy would work out the power of a coefficient in full.
            return sympy.Pow(
                _scaled(base, power_base_unit(base)), _scaled(exponent, ONE), evaluate=False
            )
        case Binary(args, "*" | "/" | "and" | "or" as op):
            return _FUNCTIONS[op](*map(_convert, args))
        case Binary(args, op) | Call(args, "abs" | "min" | "max" as op, ()):
            return _FUNCTIONS[op](*(_scaled(arg, node.type.unit) for arg in args))
        case Compare(args, ops):
            sides = pairwise(_scaled(arg, args[0].type.unit) for arg in args)
            return sympy.And(*(sympy.Rel(a, b, op) for op, (a, b) in zip(ops, sides, strict=True)))
        case Among((subject, *others), negated):
            same = sympy.Equivalent if subject.type.kind == "boolean" else sympy.Eq
            holds = reduce(sympy.Or, (same(_convert(subject), _convert(other)) for other in others))
            return sympy.Not(holds) if negated else holds
        case Call((arg,), "sqrt"):
            return sympy.sqrt(_scaled(arg, power_base_unit(arg)))
        case Call(args, name) if name in FUNCTIONS:
            function = _FUNCTIONS.get(name) or getattr(sympy, name)
            return function(*map(_scaled, args, FUNCTIONS[name][0]))
        case Call(args, name, over):
            return _undefined(
                node, f"{name}_over" if over else name, *map(_convert, args), *map(Str, over)
            )
        case Pick(args):
            return _undefined(node, "pick", *map(_convert, args))
    assert node.type.constant is not None
    return rational(node.type.constant)


def _undefined(node: Node, name: str, *args: Expression) -> Expression:
    call = sympy.Function(name)(*args)
    return sympy.Eq(call, Str("yes")) if node.type.kind == "boolean" else call
