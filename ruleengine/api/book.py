"""The rules, for reading."""

import os
from collections.abc import Sequence
from typing import Any

from ..document.model import Block
from ..document.pages import write_page
from ..reporting.book import book, excerpt, overview, used_by
from ..reporting.confirmations import checklist
from ..reporting.headings import title_of
from ..rulebook.confirmations import is_to_confirm
from ..rulebook.edition import Edition
from ..rulebook.form import Field
from ..rulebook.items import Value, is_givable
from .arguments import Spec
from .printable import Excerpt, Printable


class Book(Printable):
    """What `Rules.show` gives. It prints a clause, or a list of all that the edition holds."""

    def __init__(self, edition: Edition, name: str | None) -> None:
        self._edition, self._excerpt = edition, excerpt(edition, name) if name else None
        self._title = self._excerpt.title if self._excerpt else edition.name

    def blocks(self) -> Sequence[Block]:
        if self._excerpt:
            return self._excerpt.blocks
        return [*overview(self._edition), *self._to_tick()]

    def _to_tick(self) -> list[Block]:
        if not any(map(is_to_confirm, self._edition.written.values())):
            return []
        from .maintaining.confirming import leverage

        return checklist(self._edition, leverage(self._edition))

    def whole(self) -> Printable:
        """What `report` writes, for a notebook."""
        return Excerpt((self._excerpt or book(self._edition)).blocks)

    def to_dict(self) -> dict[str, Any]:
        """The edition's `items`, each with what it `uses`, and the language's `functions`."""
        from ..language.checker import BUILT_IN

        items = [_described(self._edition, name) for name in self._edition.written]
        return {"items": items, "functions": sorted(BUILT_IN)}

    def report(self, path: Spec) -> None:
        """Writes the clause, or the whole consolidated edition, typeset.

        Args:
            path: Ends in .html or .pdf.
        """
        write_page(os.fspath(path), self._excerpt or book(self._edition, self._to_tick()))


def _described(edition: Edition, name: str) -> dict[str, Any]:
    item = edition.items[name]
    found = {"name": name, "kind": type(item).__name__.lower(), "title": title_of(item)}
    of = edition.field(name) if isinstance(item, Value) else Field(name)
    return found | {
        "clause": item.clause,
        "unit": of.unit.text,
        "labels": list(of.choices),
        "given": is_givable(item),
        "uses": used_by(edition, name),
    }
