"""What became of each row and column of a file."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic

RowPart = Literal["title", "header", "repeated header", "values", "summary", "footer", "note"]
SET_ASIDE = {"title": "titles", "summary": "summaries", "footer": "footers", "note": "notes"}
"""Each with its plural."""
_MOST_NAMED, _LONGEST_TEXT = 20, 50


@dataclass(frozen=True)
class Stretch:
    """Rows of the file, from `first` to `last`, that play one part. Row 0 is a sheet's name.

    A row that is set aside is `named` to the user if it could be taken for a case.
    """

    first: int
    last: int
    part: RowPart
    text: str = ""
    named: bool = False


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


def named_rows(stretches: Sequence[Stretch], word: str = "row") -> str:
    """By place and text. If they are many, notes are the first to be left out."""
    ordered = sorted(stretches, key=lambda one: one.part == "note")
    texts = [
        f"{word} {stretch.first} `{shortened(stretch.text, _LONGEST_TEXT)}`"
        for stretch in sorted(ordered[:_MOST_NAMED], key=lambda one: one.first)
    ]
    more = len(ordered) - _MOST_NAMED
    return ", ".join(texts) + (f" and {more:,} more" if more > 0 else "")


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
        """What was assumed, and which rows were set aside."""
        counts = []
        for part, plural in SET_ASIDE.items():
            if count := sum(row.part == part for row in self.rows):
                counts.append(f"1 as a {part}" if count == 1 else f"{count:,} as {plural}")
        if not counts:
            return list(self.assumed)
        named = named_rows([row for row in self.rows if row.named])
        said = f"rows set aside, {', '.join(counts)}"
        return [*self.assumed, f"{said}: {named}" if named else said]


def plain_account(account: Account) -> dict[str, Any]:
    """As a seal holds it."""
    return {
        "file": account.file,
        "rows": list(map(asdict, account.rows)),
        "columns": [[use.header, use.meaning, use.unit, use.source] for use in account.columns],
        "assumed": account.assumed,
        "warnings": [warning.message for warning in account.warnings],
    }


def account_from(found: Mapping[str, Any]) -> Account:
    return Account(
        str(found["file"]),
        tuple(Stretch(**row) for row in found["rows"]),
        tuple(Use(*map(str, use)) for use in found["columns"]),  # type: ignore[arg-type]
        tuple(map(str, found["assumed"])),
        tuple(Diagnostic(str(text), severity="warning") for text in found["warnings"]),
    )
