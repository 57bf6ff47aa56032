"""What a header names. The caller supplies the meanings, since this package knows no rule."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from math import isclose
from typing import Literal

from ..language.diagnostics import InputError
from ..language.spelling import fold
from ..language.unit_spelling import factor_if_any, looks_like_unit
from .grid import BLANKS

IN_HEADER, BY_MAP = "the header", "--map"
IGNORE = "ignore"
"""A column that is mapped to this is only carried through, whatever its header."""
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_BEFORE_BARE_UNIT = re.compile(r"\s*[,/]\s*|\s+in\s+|\s+")


@dataclass(frozen=True)
class Meaning:
    """What a name stands for. `quantity` is the name without its members.

    `lacks` says whether it can take further members, from a fixed list or from the user's own.
    `accepts` tells a valid value of a column that holds no numbers.
    """

    quantity: str
    identity: Hashable
    kind: Literal["id", "number", "text"] = "number"
    unit: str = ""
    lacks: Literal["nothing", "fixed members", "own members"] = "nothing"
    has_default: bool = False
    accepts: Callable[[str], bool] = field(default=lambda _: False, compare=False)


@dataclass(frozen=True)
class Column:
    """A header as typed, and the name and unit that it gives. `key` is its place in the grid.

    `source` says where the unit stands. With a `doubt`, no bare number of the column may be used.
    """

    text: str
    name: str
    unit: str = ""
    key: str = ""
    source: str = ""
    doubt: str = ""

    def with_unit(self, unit: str, source: str) -> "Column":
        """Refuses a unit that contradicts the one which the column has."""
        if not unit or not self.unit:
            return replace(self, unit=unit, source=source) if unit else self
        if not same_unit(self.unit, unit):
            both = f"`{self.unit}` by {in_words(self.source)} and `{unit}` by {in_words(source)}"
            raise InputError(f"column `{self.text}` is given two units, {both}")
        return self

    def in_doubt(self, cause: str) -> "Column":
        return replace(self, doubt=self.doubt or cause)


def in_words(source: str) -> str:
    """A case file and the workbench map columns too."""
    return source.replace(BY_MAP, "your mapping of the column")


def same_unit(first: str, second: str) -> bool:
    factors = (factor_if_any(first, second), factor_if_any(second, first))
    return any(isclose(factor, 1) for factor in factors if factor)


@dataclass(frozen=True)
class Vocabulary:
    """The names that a reader knows. `renamed` maps a house's column names to them."""

    lookup: Callable[[str], Meaning | None]
    renamed: Mapping[str, str] = field(default_factory=dict)
    _meanings: dict[str, Meaning | None] = field(default_factory=dict, repr=False)

    def meaning(self, name: str) -> Meaning | None:
        if name not in self._meanings:
            self._meanings[name] = self.lookup(name)
        return self._meanings[name]

    def of_header(self, text: str) -> Meaning | None:
        return self.meaning(self.column(text).name)

    def _ours(self, name: str) -> str | None:
        if name in self.renamed or not self.renamed:
            return self.renamed.get(name)
        return next((ours for text, ours in self.renamed.items() if fold(text) == fold(name)), None)

    def column(self, text: str, key: str = "") -> Column:
        """Splits `thickness [mm]`, `thickness (mm)` or `thickness, mm`, and applies `--map`."""
        plain = normalised(text)
        name, unit = self._split(plain)
        column = Column(text, name, unit, key, IN_HEADER if unit else "")
        head, _, members = name.partition(".")
        if target := self._ours(plain) or self._ours(name):
            name, unit = self._split(target)
        elif members and (target := self._ours(head)):
            # The name of a quantity stands for all its members.
            name, unit = self._split(target)
            if name != IGNORE and not self.meaning(name := f"{name}.{members}"):
                return column
        elif (meaning := self.meaning(name)) and (target := self._ours(meaning.quantity)):
            # It stands for its aliases too, where --map only gives it a unit.
            ours, unit = self._split(target)
            if ours == IGNORE:
                name = IGNORE
            elif ours != meaning.quantity:
                return column
        else:
            return column
        # A unit that --map spells out on both sides is meant to be replaced.
        own = "" if self._ours(plain) and unit else column.unit
        column = replace(column, name=name, unit=own).with_unit(unit, BY_MAP)
        return replace(column, source=BY_MAP) if unit else column

    def _split(self, plain: str) -> tuple[str, str]:
        # A known name is taken whole, unless it is known only because any text may follow a dot.
        if "." not in plain and self.meaning(plain):
            return plain, ""
        if (match := _BRACKETED.fullmatch(plain)) and match[1]:
            return match[1], (match[2] or match[3] or "").strip()
        for gap in _BEFORE_BARE_UNIT.finditer(plain):
            name, unit = plain[: gap.start()], plain[gap.end() :]
            if looks_like_unit(unit) and (self.meaning(name) or self._ours(name)):
                return name, unit
        return plain, ""


def normalised(text: str) -> str:
    """With single spaces, and plain letters for the wide ones and squared units of East Asia."""
    plain = " ".join(unicodedata.normalize("NFC", text[:300]).split()).strip(BLANKS)
    if plain.isascii():
        return plain
    return re.sub("[！-～㎀-㏟]", lambda m: unicodedata.normalize("NFKC", m[0]), plain)
