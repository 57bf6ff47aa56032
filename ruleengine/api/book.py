"""The rules, for reading."""

import os
from collections.abc import Sequence

from ..document.model import Block
from ..document.pages import write_page
from ..reporting.book import book, excerpt, overview
from ..rulebook.edition import Edition
from .arguments import Spec
from .printable import Printable


class Book(Printable):
    """What `Rules.show` gives. It prints a clause, or a list of all that the edition holds."""

    def __init__(self, edition: Edition, name: str | None) -> None:
        self._edition, self._excerpt = edition, excerpt(edition, name) if name else None
        self._title = self._excerpt.title if self._excerpt else edition.name

    def blocks(self) -> Sequence[Block]:
        return self._excerpt.blocks if self._excerpt else overview(self._edition)

    def report(self, path: Spec) -> None:
        """Writes the clause, or the whole consolidated edition, typeset.

        Args:
            path: Ends in .html or .pdf.
        """
        write_page(os.fspath(path), self._excerpt or book(self._edition))
