"""The rules that are shipped."""

from collections.abc import Sequence
from typing import Any

from ..document.model import Block, Table
from ..rulebook.catalog import shipped_rules
from .printable import Printable


def list_rules() -> "Listing":
    """The shipped editions and amendments."""
    heads = [(name, one.head) for name, one in shipped_rules()]
    return Listing([[name, h["in_force"].text, h["title"].text.strip()] for name, h in heads])


class Listing(Printable):
    """What `list_rules` gives."""

    _title = "Shipped rules"

    def __init__(self, rows: list[list[str]]) -> None:
        self._rows = rows

    def blocks(self) -> Sequence[Block]:
        return [Table(["rules", "in force", "title"], self._rows)]

    def to_dict(self) -> dict[str, Any]:
        """Under `shipped`, what `ruleengine list --format json` prints."""
        keys = "rules", "in_force", "title"
        return {"shipped": [dict(zip(keys, row, strict=True)) for row in self._rows]}
