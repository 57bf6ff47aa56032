"""Plain values from the YAML of a rule file."""

from collections.abc import Callable
from typing import NoReturn

from ..language.diagnostics import Diagnostic, RuleError
from ..language.syntax import Node
from ..language.text import Yaml

Parse = Callable[[Yaml], Node]


def refuse(node: Yaml, message: str, hint: str = "") -> NoReturn:
    raise RuleError(Diagnostic(message, (node if node.text else node.key or node).place, hint=hint))


def prose(node: Yaml) -> str:
    return " ".join(node.text.split())


def texts(node: Yaml) -> tuple[str, ...]:
    return tuple(prose(item) for item in node.items)


def one_of(node: Yaml, *keys: str) -> str:
    found = [key for key in keys if key in node]
    if len(found) != 1:
        refuse(node, f"exactly one of {', '.join(f'`{key}`' for key in keys)} is needed here")
    return found[0]
