"""A definition as a sympy expression in the names that it uses, for people to work with."""

import operator
from itertools import pairwise
from typing import Any

import sympy

from ..language.arithmetic import argument_units, power_base_unit
from ..language.checker import order_of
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
    Pick,
    Recast,
    Solution,
    Type,
    Unary,
)
from ..language.temperatures import unit_of_terms
from ..language.units import ONE, Unit
from ..rulebook.items import Definition, Guard
from .algebra import Expression, rational

_OPERATORS: dict[str, Any] = {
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


class _Choice(sympy.AtomicExpr):  # type: ignore[misc]
    """A label. Its comparison is settled once a symbol named like one of `among` is put in."""

    __slots__ = ("among", "name")
    is_commutative = True

    def __new__(cls, name: str, among: tuple[str, ...] = ()) -> "_Choice":
        choice: _Choice = super().__new__(cls)
        choice.name, choice.among = name, among
        return choice

    def _hashable_content(self) -> tuple[object, ...]:
        return self.name, self.among

    __getnewargs__ = _hashable_content

    def _sympystr(self, _: object) -> str:
        return repr(self.name)

    def _latex(self, _: object) -> str:
        return "\\text{" + str(self.name).replace("_", " ") + "}"

    def _eval_Eq(self, other: Expression) -> Expression:
        name = getattr(other, "name", str(other))  # sympy reads a label E as Euler's number
        return sympy.S(name == self.name) if name in self.among else None


def expression(item: Definition) -> Expression:
    """Each name stands for its number in its own unit. Labels go in by name:
    `.subs({"joint": "butt"})`.

    A reduction, a pick or a host function stays an undefined function; a refusal is NaN.
    """
    body = item.body

    def choose(guards: tuple[Guard, ...], values: list[Expression]) -> Expression:
        conditions = [_convert(guard.when) if guard.when else True for guard in guards]
        return (
            sympy.Piecewise(*zip(values, conditions, strict=True)) if guards[0].when else values[0]
        )

    def cell(node: object) -> Expression:
        return scaled(node, item.type.unit) if isinstance(node, Node) else sympy.nan

    return choose(body.rows, [choose(body.columns, list(map(cell, row))) for row in body.cells])


def scaled(node: Node, unit: Unit) -> Expression:
    origin, factor = node.type.unit.origin_of(unit), node.type.unit.factor_to(unit)
    value = _convert(node) - rational(origin) if origin else _convert(node)
    return value if factor == 1 else value * rational(factor)


def _convert(node: Node) -> Expression:
    match node:
        case Name(name):
            return sympy.pi if name == "pi" else sympy.Symbol(name)
        case Infinity():
            return sympy.oo
        case Label(text):
            return sympy.S(text == "yes") if node.type.kind == "boolean" else _Choice(text)
        case Unary((arg,), op):
            return sympy.Not(_convert(arg)) if op == "not" else -_convert(arg)
        case Binary((base, exponent), "^"):
            # Unevaluated, since sympy would work out the power of a coefficient in full.
            return sympy.Pow(
                scaled(base, power_base_unit(base)), scaled(exponent, ONE), evaluate=False
            )
        case Binary(args, "*" | "/" | "and" | "or" as op):
            return _OPERATORS[op](*map(_convert, args))
        case Call(args, "min" | "max" as name) if node.type.labels:
            return _undefined(node, name, *map(_convert, args))
        case Binary(args, op) | Call(args, "abs" | "min" | "max" as op, ()):
            return _OPERATORS[op](
                *(scaled(arg, unit_of_terms(args, node.type.unit)) for arg in args)
            )
        case Compare(args, ops):
            ranked = args[0].type.kind == "label"
            sides = pairwise(
                _rank(arg, order_of(args)) if ranked else scaled(arg, args[0].type.unit)
                for arg in args
            )
            return sympy.And(*(sympy.Rel(a, b, op) for op, (a, b) in zip(ops, sides, strict=True)))
        case Among((subject, *others), negated):
            holds = sympy.Or(*(_same(subject, other) for other in others))
            return sympy.Not(holds) if negated else holds
        case Call((arg,), "sqrt"):
            return sympy.sqrt(scaled(arg, power_base_unit(arg)))
        case Call(args, name) if name in FUNCTIONS:
            function = FUNCTIONS[name]
            values = map(scaled, args, argument_units(name, args))
            if isinstance(function.sympy, str):
                return getattr(sympy, function.sympy)(*values)
            return function.sympy(sympy, *values)
        case Call(args, name, over):
            return _undefined(
                node, f"{name}_over" if over else name, *map(_convert, args), *map(_Choice, over)
            )
        case Recast((arg,), source):
            return scaled(arg, source)
        case Solution((equation, *ends), _, unit):
            return _undefined(
                node, "solution", _convert(equation), *(scaled(e, unit) for e in ends)
            )
        case Pick(args):
            return _undefined(node, "pick", *map(_convert, args))
    assert node.type.constant is not None
    return rational(node.type.constant)


def _rank(node: Node, order: tuple[str, ...]) -> Expression:
    if isinstance(node, Label):
        return sympy.Integer(order.index(node.text))
    labels = [Label(text, type=Type("label")) for text in node.type.labels]
    ranks = [(order.index(one.text), _same(node, one)) for one in labels]
    return sympy.Piecewise(*ranks[:-1], (ranks[-1][0], True))


def _same(subject: Node, other: Node) -> Expression:
    left = _convert(subject)
    if subject.type.kind == "boolean":
        return sympy.Equivalent(left, _convert(other))
    among = tuple(label for label in subject.type.labels if label != str(left))
    return sympy.Eq(
        left, _Choice(other.text, among) if isinstance(other, Label) else _convert(other)
    )


def _undefined(node: Node, name: str, *args: Expression) -> Expression:
    call = sympy.Function(name)(*args)
    return sympy.Eq(call, _Choice("yes")) if node.type.kind == "boolean" else call
