"""How much of a criterion is used, by the rules of `compiler.utilisation`."""

from itertools import pairwise

from ..compiler.utilisation import DEEPEST, condition_behind, limit_comes_first
from ..language.syntax import Binary, Call, Compare, Name, Node, Unary
from . import formulas as f
from .expressions import At
from .formulas import Formula
from .statuses import is_sound
from .steps import Steps

MET, BROKEN = f.negative(f.HUGE), f.HUGE


def utilisation(
    steps: Steps, node: Node, at: At, holds: bool = True, depth: int = 0
) -> Formula | None:
    match node:
        case Unary((arg,), "not"):
            return utilisation(steps, arg, at, not holds, depth)
        case Binary(args, "and" | "or" as op):
            parts = [utilisation(steps, arg, at, holds, depth) for arg in args]
            if parts == [None, None]:
                return None
            both, sides = (op == "and") == holds, []
            for arg, part in zip(args, parts, strict=True):
                value, status = steps.term(arg, at)
                part = part or f.if_(value if holds else f.not_(value), MET, BROKEN)
                idle = MET if both else BROKEN
                sides.append(f.call("IFERROR", f.if_(is_sound(status), part, idle), idle))
            return f.call("MAX" if both else "MIN", *sides)
        case Call((arg,), "all" | "any" as name, over):
            greatest, sides = (name == "all") == holds, []
            for there in steps.each(over, at):
                if not (part := utilisation(steps, arg, there, holds, depth)):
                    return None
                present = steps.presence(frozenset(over), there).value
                sides.append(f.if_(present, part, MET if greatest else BROKEN))
            return f.gathered("MAX" if greatest else "MIN", sides)
        case Compare(args, ops) if args[0].type.kind == "number" and not {*ops} & {"==", "!="}:
            return _compared(node, steps.operands(node, at)[0], holds)
        case Name(name) if depth < DEEPEST and (cell := condition_behind(steps.edition, name)):
            return utilisation(steps, cell, at, holds, depth + 1)
    return None


def _compared(node: Compare, values: list[Formula], holds: bool) -> Formula:
    ratios = []
    for at, (op, (value, limit)) in enumerate(zip(node.ops, pairwise(values), strict=True)):
        is_greatest = ("<" in op) == holds
        if limit_comes_first(node, at):
            value, limit, is_greatest = limit, value, not is_greatest
        ratios.append(_ratio(value, limit, is_greatest))
    return f.gathered("MAX" if holds else "MIN", ratios)


def _ratio(value: Formula, limit: Formula, is_greatest: bool) -> Formula:
    """The limit is the greatest value that is allowed, or else the least."""
    outward, inward = "><" if is_greatest else "<>"
    apart = f.if_(f.binary(value, "=", limit), f.ONE, BROKEN)
    inverse = f.if_(f.compare(value, inward, f.ZERO), f.binary(limit, "/", value), apart)
    return f.if_(f.compare(limit, outward, f.ZERO), f.binary(value, "/", limit), inverse)
