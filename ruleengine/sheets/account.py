"""What became of each row and column of a file."""

from dataclasses import dataclass, field
from typing import Literal

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic

Part = Literal["title", "header", "repeated header", "values", "summary", "note"]
SET_ASIDE = ("title", "summary", "note")


@dataclass(frozen=True)
class Stretch:
    """Rows of the file, from `first` to `last`, that play one part. Row 0 is a sheet's name."""

    first: int
    last: int
    part: Part
    text: str = ""


@dataclass(frozen=True)
class Use:
    """One column. `meaning` is the name that it gives, or in words why it gives none.

    `unit` is the one that its numbers were read in, and `source` says where that came from.
    `values` holds them as they are used, in `kept_in`.
    """

    header: str
    meaning: str
    unit: str = ""
    source: str = ""
    values: Array | None = field(default=None, compare=False, repr=False)
    kept_in: str = ""


@dataclass(frozen=True)
class Account:
    """`assumed` holds a phrase for each thing that the file does not say and that was taken."""

    file: str
    rows: tuple[Stretch, ...] = ()
    columns: tuple[Use, ...] = ()
    assumed: tuple[str, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def phrases(self) -> list[str]:
        """What was assumed, and how many rows were set aside."""
        counts = {part: sum(one.part == part for one in self.rows) for part in SET_ASIDE}
        nouns = {"title": "titles", "summary": "summaries", "note": "notes"}
        aside = [f"{n:,} as {'a ' + p if n == 1 else nouns[p]}" for p, n in counts.items() if n]
        return [*self.assumed, *([f"rows set aside, {', '.join(aside)}"] if aside else [])]
