"""How the files were read, for reading and as JSON."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..document.model import Block, Heading, Paragraph, Span, Table, Text
from ..document.numbers import number, pretty_unit
from ..sheets.account import SET_ASIDE, Account, Stretch, Use
from ..sheets.names import in_words

MAX_STRETCHES = 60
_LONGEST_TEXT = 200


def assumptions(accounts: Iterable[Account]) -> list[str]:
    """What was assumed in reading, a sentence for each file."""
    said = (
        f"{account.file}: {'; '.join(account.phrases)}" for account in accounts if account.phrases
    )
    return list(dict.fromkeys(said))


def _rows(stretch: Stretch) -> str:
    return str(stretch.first) + (f" to {stretch.last}" if stretch.last > stretch.first else "")


def _ends(use: Use) -> tuple[float | None, float | None]:
    if use.values is None or not (known := use.values[~np.isnan(use.values)]).size:
        return None, None
    return float(known.min()), float(known.max())


def account_blocks(account: Account) -> Iterator[Block]:
    yield Heading(account.file, 3)
    rows: list[list[Text]] = [
        [
            _rows(row),
            Span(row.part, "notice" if row.part in SET_ASIDE else ""),
            row.text[:_LONGEST_TEXT],
        ]
        for row in account.rows[:MAX_STRETCHES]
    ]
    yield from [Table(["Rows", "Read as", "Text"], rows)] if rows else []
    if more := len(account.rows[MAX_STRETCHES:]):
        yield Paragraph(f"and {more:,} more stretches of rows; `inspect --format json` lists all")
    columns: list[list[Text]] = []
    for use in account.columns:
        ends = [
            f"{number(x, 6)} {pretty_unit(use.kept_in)}".strip()
            for x in _ends(use)
            if x is not None
        ]
        stated = use.source.rpartition(" ")[2] not in ("assumed", "doubt", "missing")
        source = Span(in_words(use.source), "" if stated else "notice")
        columns.append(
            [use.header, use.meaning, pretty_unit(use.unit), source, *(ends or ["", ""])]
        )
    header = ["Column", "Read as", "Unit", "Unit from", "Least", "Greatest"]
    if not account.rows and not any(
        u.unit or u.source or u.values is not None for u in account.columns
    ):
        # As for the cards of a deck, which are no columns of numbers.
        header, columns = ["What", "Read as"], [row[:2] for row in columns]
    yield Table(header, columns)
    yield from (Paragraph([Span("Assumed: ", "notice"), text]) for text in account.assumed)


def as_json(account: Account) -> dict[str, Any]:
    def column(use: Use) -> dict[str, Any]:
        least, greatest = _ends(use)
        named = {"header": use.header, "read_as": use.meaning, "unit": use.unit}
        return named | {
            "unit_from": use.source,
            "least": least,
            "greatest": greatest,
            "in": use.kept_in,
        }

    return {
        "file": account.file,
        "rows": [
            {"first": row.first, "last": row.last, "part": row.part, "text": row.text}
            for row in account.rows
        ],
        "columns": list(map(column, account.columns)),
        "assumed": list(account.assumed),
    }
