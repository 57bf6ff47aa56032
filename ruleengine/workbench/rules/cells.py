"""The tables of an item, seen as grids whose cells are edited in place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

Slot: TypeAlias = tuple[Any, int | str]
"""A text's list or mapping, and its place there."""


@dataclass(frozen=True)
class Cells:
    """A heading is a fixed text or a slot. Each list of `by_row` has an entry for every row. Each
    of `by_column` ends in an entry for every column that can be added or removed."""

    headings: Sequence[str | Slot]
    rows: Sequence[Sequence[Slot]]
    by_row: Sequence[list[Any]]
    by_column: Sequence[list[Any]] = ()

    def add_row(self, after: int) -> None:
        for entries in self.by_row:
            above = entries[after]
            entries.insert(after + 1, [""] * len(above) if isinstance(above, list) else "")

    def remove_row(self, row: int) -> None:
        for entries in self.by_row:
            del entries[row]

    def add_column(self, after: int) -> None:
        for entries in self.by_column:
            entries.insert(len(entries) - len(self.headings) + after + 1, "")

    def remove_column(self, column: int) -> None:
        for entries in self.by_column:
            del entries[column - len(self.headings)]


def are_texts(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(one, str) for one in value)


def _are_rows(value: object, width: int) -> bool:
    rows = value if isinstance(value, list) else []
    return bool(rows) and all(are_texts(row) and len(row) == width for row in rows)


def _slots(texts: list[str]) -> list[Slot]:
    return [(texts, at) for at in range(len(texts))]


def _names(by: Any) -> list[str]:
    return list(by) if are_texts(by) else [str(by)]


def _key_headings(table: dict[str, Any]) -> Sequence[str | Slot]:
    """A single name can be changed where it stands."""
    return [(table, "by")] if isinstance(table.get("by"), str) else _names(table.get("by"))


def of_list(texts: list[str]) -> Cells:
    return Cells([], [[slot] for slot in _slots(texts)], [texts])


def of_pairs(pairs: list[list[str]], second: str) -> Cells:
    return Cells(["name", second], [_slots(pair) for pair in pairs], [pairs])


def of_table(table: dict[str, Any]) -> Cells | None:
    """With rows that do not fit their headings, there is no grid."""
    keys, rows = _key_headings(table), table.get("rows", [])
    columns = table.get("columns", ["value"])
    if not (are_texts(columns) and _are_rows(rows, len(keys) + len(columns))):
        return None
    if "across" in table and "columns" in table:
        return Cells([*keys, *_slots(columns)], list(map(_slots, rows)), [rows], [columns, *rows])
    return Cells([*keys, *columns], list(map(_slots, rows)), [rows])


def of_interpolation(table: dict[str, Any]) -> Cells | None:
    names, points, values = _names(table.get("by")), table.get("at", []), table.get("values", [])
    if are_texts(points) and _are_rows([values], len(points)):
        pairs = zip(_slots(points), _slots(values), strict=True)
        return Cells([_key_headings(table)[0], "value"], list(pairs), [points, values])
    if not (isinstance(points, list) and len(points) == 2 and all(map(are_texts, points))):
        return None
    down, across = points
    if not _are_rows(values, len(across)) or len(values) != len(down):
        return None
    rows = [[slot, *_slots(row)] for slot, row in zip(_slots(down), values, strict=True)]
    return Cells([" \\ ".join(names), *_slots(across)], rows, [down, values], [across, *values])
