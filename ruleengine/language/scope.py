"""What the checker asks about the names in an expression."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NoReturn

from .diagnostics import Diagnostic, RuleError
from .syntax import Call, Name, Node, Type


@dataclass(frozen=True)
class Signature:
    """A function offered by the host: its result runs along the dimensions of its type too."""

    parameters: tuple[Type, ...]
    result: Type


@dataclass(frozen=True)
class Macro:
    parameters: tuple[str, ...]
    body: Node


class Scope:
    """What names mean. This one knows none, which suits expressions of numbers alone."""

    title = "the rules"

    def known(self) -> Iterable[str]:
        return ()

    def value(self, node: Name) -> Type | None:
        return None

    def function(self, node: Call) -> Signature | Macro | None:
        return None

    def dimension(self, name: str) -> Type | None:
        """The members' type. Its `dims` include those on which membership depends."""
        return None

    def givable(self, node: Name) -> Type | None:
        """The type of an input or a suppliable value, and None for any other."""
        return None


def fail(node: Node, message: str, hint: str = "") -> NoReturn:
    raise RuleError(Diagnostic(message, node.place, hint=hint))
