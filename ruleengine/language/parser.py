"""Expression text to syntax tree, with the place of every part."""

import math
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput

from .diagnostics import Diagnostic, RuleError
from .syntax import Among, Binary, Call, Compare, Label, Name, Node, Number, Pick, Unary
from .text import Yaml

MAX_LENGTH = 10_000
MAX_DEPTH = 120
_PLAIN = {"−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!="}
_HINTS = {
    "=": "compare with `==`",
    "&": "write `and`",
    "|": "write `or`",
    ",": "decimals take a point",
    "(": "a product needs its `*`",
}


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, maybe_placeholders=True)


def parse(source: Yaml) -> Node:
    text = source.text
    if len(text) > MAX_LENGTH:
        message = f"the expression is longer than {MAX_LENGTH:,} characters"
        raise RuleError(Diagnostic(message, source.within(0, 1), hint="name its parts"))
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            end = len(text.rstrip())
            hint = "a bracket is not closed" if text.count("(") > text.count(")") else ""
            place = source.within(max(0, end - 1), end)
            raise RuleError(Diagnostic("the expression ends too soon", place, hint=hint)) from None
        at = error.pos_in_stream or 0
        found = str(token) if token is not None else text[at : at + 1]
        hint = _HINTS.get(found, "an operator may be missing" if found[:1].isalnum() else "")
        place = source.within(at, at + len(found))
        raise RuleError(Diagnostic(f"`{found}` cannot stand here", place, hint=hint)) from None
    return _build(tree, source, 0)


def _build(tree: Tree[Token], source: Yaml, depth: int) -> Node:
    place = source.within(tree.meta.start_pos, tree.meta.end_pos)
    if depth > MAX_DEPTH:
        message = f"the expression is nested more than {MAX_DEPTH} deep"
        raise RuleError(Diagnostic(message, place, hint="name its parts"))
    parts: list[Any] = tree.children
    words = [_PLAIN.get(part, str(part)) for part in parts if isinstance(part, Token)]
    trees = [part for part in parts if isinstance(part, Tree) and part.data != "over"]
    args = tuple([_build(part, source, depth + 1) for part in trees])
    match tree.data:
        case "number":
            value = float(words[0])
            if not math.isfinite(value) or (
                not value and words[0].lower().split("e")[0].strip("0.")
            ):
                raise RuleError(Diagnostic("the number is beyond the range of float64", place))
            unit = words[1].strip("[]").strip() if words[1:] else ""
            return Number(Fraction(repr(value)), unit, words[0], place=place)
        case "name":
            return Name(words[0], place=place)
        case "label":
            return Label(words[0].strip("\"'"), place=place)
        case "unary":
            return args[0] if words[0] == "+" else Unary(args, words[0], place=place)
        case "binary":
            return Binary(args, words[0], place=place)
        case "power":
            if trees[0].data == "number" and isinstance(args[0], Number) and args[0].unit:
                hint = "write `2 [m^2]` for the unit alone, or `(2 m)^2` for both"
                raise RuleError(Diagnostic("it is unclear what is raised here", place, hint=hint))
            return Binary(args, "^", place=place)
        case "compare":
            return Compare(args, tuple(words), place=place)
        case "among":
            return Among(args, bool(words), place=place)
        case "call":
            over = tuple(map(str, parts[-1].children)) if parts[-1] else ()
            return Call(args, words[0], over, place=place)
        case "pick":
            node = args[0]
            for index in args[1:]:
                node = Pick((node, index), place=place)
            return node
    return args[0]
