"""How much of a criterion is used: at most 1 where it holds, and at least 1 where it does not.

A part that compares no numbers counts as -∞ where it holds and ∞ where it does not. Then `and` is
the greater of its sides, and `or` the lesser.
"""

import math
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from ..language.syntax import Binary, Call, Compare, Name, Node, Unary
from ..rulebook.edition import Edition
from ..rulebook.items import Definition
from .expressions import Expressions
from .operations import Elementwise, Reduction

DEEPEST = 20
"""How many named conditions are followed."""


def condition_behind(edition: Edition, name: str) -> Node | None:
    """The formula of a named condition, if it has one and no user can supply its value."""
    item = edition.items[name]
    if not isinstance(item, Definition) or item.suppliable or item.body.form != "formula":
        return None
    return cell if isinstance(cell := item.body.cells[0][0], Node) else None


def limit_comes_first(node: Compare, at: int) -> bool:
    """The limit stands on the right, unless it is the one constant or begins a chain."""
    left, right = (arg.type.constant is not None for arg in node.args[at : at + 2])
    return not right and (left or (at == 0 and len(node.ops) > 1))


@dataclass(frozen=True)
class Utilisation:
    lowering: Expressions
    edition: Edition

    def of(self, node: Node, holds: bool = True, depth: int = 0) -> int | None:
        """The slot for a condition that must be as `holds` says, if it compares any numbers."""
        match node:
            case Unary((arg,), "not"):
                return self.of(arg, not holds, depth)
            case Binary(args, "and" | "or" as op):
                return self._joined(args, (op == "and") == holds, holds, depth)
            case Call((arg,), "all" | "any" as name, over):
                if (inner := self.of(arg, holds, depth)) is None:
                    return None
                worst = Reduction.MAX if (name == "all") == holds else Reduction.MIN
                present = self.lowering.presence(dims := frozenset(over)).value
                return self.lowering.fold(worst, inner, present, dims)
            case Compare(args, ops) if args[0].type.kind == "number" and not {*ops} & {"==", "!="}:
                return self._compared(node, holds)
            case Name(name) if depth < DEEPEST and (cell := condition_behind(self.edition, name)):
                return self.of(cell, holds, depth + 1)
        return None

    def _joined(self, args: tuple[Node, ...], both: bool, holds: bool, depth: int) -> int | None:
        program, parts = self.lowering.program, [self.of(arg, holds, depth) for arg in args]
        if parts == [None, None]:
            return None
        met, broken, sides = program.constant(-math.inf), program.constant(math.inf), []
        for arg, part in zip(args, parts, strict=True):
            slot = self.lowering.slot(arg)
            if part is None:
                part = program.where(slot.value, *((met, broken) if holds else (broken, met)))
            # A side that has no value was not needed, or the criterion has none either.
            sound = self.lowering.faults.none(slot.fault)
            sides.append(program.where(sound, part, met if both else broken))
        return program.add(Elementwise.MAX if both else Elementwise.MIN, *sides)

    def _compared(self, node: Compare, holds: bool) -> int:
        program, ratios = self.lowering.program, []
        slots = [slot.value for slot in self.lowering.operands(node)]
        for at, (op, (value, limit)) in enumerate(zip(node.ops, pairwise(slots), strict=True)):
            is_greatest = ("<" in op) == holds
            if limit_comes_first(node, at):
                value, limit, is_greatest = limit, value, not is_greatest
            if not is_greatest:
                value, limit = (program.add(Elementwise.NEGATIVE, one) for one in (value, limit))
            ratios.append(program.add(Elementwise.RATIO, value, limit))
        join = Elementwise.MAX if holds else Elementwise.MIN
        return reduce(lambda a, b: program.add(join, a, b), ratios)
