"""The least that an amendment must say under `edit` to make one item of another."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...language.diagnostics import RuleError
from ...language.text import Yaml
from ..amendments.bases import meaning
from ..amendments.edits import BODIES, BRANCH, Edit
from ..amendments.grids import YamlGrid, singles
from ..nodes import data_of, node_of, prose


def smallest_edit(old: Yaml, new: Yaml, is_shared: bool) -> dict[str, Any]:
    """No edit can give `cases` to an item that has none.

    Rows and cases stay as they are typed, since messages name them by their numbers. Where a
    small edit would split or move one, all are given anew.
    """
    changes: dict[str, Any] = {}
    for key, now in new.entries.items():
        if meaning(now) != meaning(old.entries.get(key)):
            small = _property(key, old, now)
            is_enough = key not in BODIES or not small or _gives(small, old, key, now)
            changes |= small if is_enough else _anew(key, old[key], now, is_shared)
    has_a_body = any(key in new for key in BODIES)
    gone = [key for key in old.entries if key not in new and not (key in BODIES and has_a_body)]
    return changes | ({"without": gone} if gone else {})


def _gives(changes: dict[str, Any], old: Yaml, key: str, now: Yaml) -> bool:
    with suppress(RuleError):
        return meaning(Edit("", node_of(changes), old, old, False).result()[key]) == meaning(now)
    return False


def _anew(key: str, was: Yaml, now: Yaml, is_shared: bool) -> dict[str, Any]:
    if key == "cases":
        return {"add_cases": data_of(now), "remove_cases": list(range(1, len(was.items) + 1))}
    if not is_shared:
        return {key: data_of(now)}
    old = YamlGrid.of(was)
    headings = [_named(row[: old.keys]) for row in old.rows]
    return {"add_rows": data_of(now["rows"]), "remove_rows": headings}


def _property(key: str, old: Yaml, now: Yaml) -> dict[str, Any]:
    was = old[key]
    if key == "cases":
        return _cases(was.items, now.items)
    if key in ("table", "interpolate") and _same_frame(was, now):
        return _table(YamlGrid.of(was), YamlGrid.of(now))
    if key in ("labels", "members") and key in old and "ordered" not in old:
        before, after = (_pairs(node) or data_of(node) for node in (was, now))
        if isinstance(after, list) and after[: len(before)] == before:
            more = after[len(before) :]
            return {f"add_{key}": dict(more) if now.entries else more}
    return {key: data_of(now)}


def _pairs(node: Yaml) -> list[tuple[str, str]]:
    return [(key, prose(entry)) for key, entry in node.entries.items()]


def _cases(old: Sequence[Yaml], new: Sequence[Yaml]) -> dict[str, Any]:
    """A case is the same one if it keeps its condition, or else if it keeps its turn."""
    left, unmatched, pairs = dict(enumerate(old, 1)), [], {}
    for case in new:
        same = (number for number, node in left.items() if _when(node) == _when(case))
        if (number := next(same, None)) and _can_patch(left[number], case):
            pairs[number] = left.pop(number), case
        else:
            unmatched.append(case)
    added = []
    for case in unmatched:
        fitting = (number for number, node in left.items() if _can_patch(node, case))
        if number := next(fitting, None):
            pairs[number] = left.pop(number), case
        else:
            added.append(data_of(case))
    patches = []
    for number, (was, now) in sorted(pairs.items()):
        differing = {
            k: v for k, v in now.entries.items() if meaning(v) != meaning(was.entries.get(k))
        }
        if differing:
            patches.append({"case": number} | {k: data_of(v) for k, v in differing.items()})
    changes = {"cases": patches, "add_cases": added, "remove_cases": list(left)}
    return {verb: said for verb, said in changes.items() if said}


def _when(case: Yaml) -> object:
    return meaning(case.entries.get("when"))


def _can_patch(was: Yaml, now: Yaml) -> bool:
    """A patch can change the keys of a case, but take none away."""
    return ("when" in was) == ("when" in now) and set(was.entries) - set(BRANCH) <= set(now.entries)


def _same_frame(was: Yaml, now: Yaml) -> bool:
    """Whether two tables differ only in their rows, and each cell has one address."""
    frames = [
        {key: data_of(node) for key, node in table.entries.items() if key not in ("rows", "values")}
        for table in (was, now)
    ]
    if not was.entries or frames[0] != frames[1]:
        return False
    if "at" in now and len(was["values"].items) != len(now["values"].items):
        return False
    grid = YamlGrid.of(now)
    width = grid.keys + max(1, len(grid.columns))
    if any(len(row) != width or not all(map(prose, row[: grid.keys])) for row in grid.rows):
        return False
    addresses = [_named(address) for address, _ in grid.cells()]
    return len(set(addresses)) == len(addresses)


def _named(headings: Sequence[Yaml]) -> tuple[str, ...]:
    return tuple(map(prose, headings))


def _table(old: YamlGrid, new: YamlGrid) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    added: list[list[str]] = []
    for row in new.rows:
        headings = list(singles(row[: new.keys]))
        known = [heading for heading in headings if old.row_at(heading) is not None]
        fresh = (
            [heading for heading in headings if heading not in known]
            if known
            else [tuple(row[: new.keys])]
        )
        added += ([*_named(one), *_named(row[new.keys :])] for one in fresh)
    for address, cell in new.cells():
        if (was := old.cell(address)) and meaning(was) != meaning(cell):
            *path, last = _named(address)
            inner = cells
            for heading in path:
                inner = inner.setdefault(heading, {})
            inner[last] = prose(cell)
    earlier = (one for row in old.rows for one in singles(row[: old.keys]))
    removed = [list(_named(one)) for one in earlier if new.row_at(one) is None]
    changes = {"cells": cells, "add_rows": added, "remove_rows": removed}
    return {verb: said for verb, said in changes.items() if said}
