"""Where `infinity` may go. It is only ever positive, and never reaches a function or a power."""

from dataclasses import replace

from .scope import fail
from .syntax import Binary, Call, Compare, Node, Operation, Pick, Recast


def with_infinities(node: Node) -> Node:
    """A typed operation, marked if an infinite operand can make it infinite."""
    if not isinstance(node, Operation):
        return node
    endless = [arg.type.unbounded for arg in node.args]
    if not any(endless):
        return node
    match node:
        case Compare() | Call(_, "given" | "argmax" | "count"):
            unbounded = False
        case Binary(_, "/") | Call(_, "at_max") | Pick() | Recast():
            unbounded = endless[0]
        case Binary(_, "-") if not endless[1]:
            unbounded = True
        case Binary(_, "+" | "*") | Call(_, "max" | "sum" | "mean"):
            unbounded = True
        case Call(_, "min"):
            unbounded = all(endless)
        case _:
            hint = "it can be compared, added, multiplied and divided by; limit it with min() first"
            fail(
                node.args[endless.index(True)],
                "this may be infinite, which is not allowed here",
                hint,
            )
    return replace(node, type=replace(node.type, unbounded=unbounded))
