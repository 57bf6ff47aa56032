"""Adds a hot spot to the list that a case file names."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...api import inner
from .. import folder
from ..case_file import CaseFile


@dataclass(frozen=True)
class Node:
    number: int
    point: Sequence[float]


def added(case_file: CaseFile, id: str, nodes: Mapping[str, Node], unit: str) -> inner.Changes:
    """Writes the list, and gives what must change in the case file. `nodes` has toe and toward."""
    name = case_file.table.get("file") or f"{case_file.path.name.partition('.')[0]}-hot-spots.csv"
    path, is_new = Path(case_file.from_the_top(name)), not case_file.has_cases
    if is_new and path.exists():
        raise inner.InputError(
            f"{path} is there already: name it under `cases` in {case_file.path}"
        )
    found = None if is_new else _plain_table(path) if case_file.table else None
    if not (is_new or found):
        numbers = " and ".join(f"{role}_node {node.number}" for role, node in nodes.items())
        message = "only a list in CSV and UTF-8, with `id` in its first row, is changed here"
        raise inner.InputError(inner.Diagnostic(message, hint=f"add {id} yourself: {numbers}"))
    # With no unit of their own, they stay on their nodes if the model's unit is corrected.
    bare = [f"{role}_{axis}" for role in nodes for axis in "xyz"]
    content, separator, (header, *rows) = found or (b"", ",", [["id", *bare]])
    coordinates = [name if name in header else f"{name} [{unit}]" for name in bare]
    if any(row[header.index("id") :][:1] == [id] for row in rows):
        raise inner.InputError(f"{path} has a hot spot `{id}` already: give it another name")
    # Coordinates survive a new mesh. Beside another separator, a point may not be the decimal mark.
    if separator == "," and set(coordinates) <= set(header):
        values = (f"{value:.10g}" for node in nodes.values() for value in node.point)
        cells = dict(zip(coordinates, values, strict=True))
    else:
        cells = {f"{role}_node": str(node.number) for role, node in nodes.items()}
    further = [column for column in cells if column not in header]
    rows = [row + [""] * len(further) if row else row for row in rows]
    rows.append([{"id": id, **cells}.get(column, "") for column in header + further])
    text, line_end = io.StringIO(), "\r\n" if b"\r\n" in content else "\n"
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(
        [header + further, *rows]
    )
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    folder.write(path, mark + text.getvalue().encode())
    return {"cases": name} if is_new else {}


def _plain_table(path: Path) -> tuple[bytes, str, list[list[str]]] | None:
    """Its content, its separator and its rows, if all of them are as long as the first."""
    if path.suffix.lower() not in (".csv", ".tsv"):
        return None
    try:
        text = (content := folder.read(path)).decode("utf-8-sig")
        separator = next(iter(re.findall("[,;\t]", text.partition("\n")[0])), ",")
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True))
    except (UnicodeError, csv.Error):
        return None
    is_plain = rows and "id" in rows[0] and {len(row) for row in rows} <= {0, len(rows[0])}
    return (content, separator, rows) if is_plain else None
