"""Data of more files than a seal can hold. It holds what was counted of them, and their digests."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..language.diagnostics import InputError
from ..rulebook.host import CountingReader, DataFile
from ..sheets.extracts import extract_bytes, opened_extract
from ..sheets.files import Files, LargeFile

COUNTED = "what was counted "


def counted(reader: CountingReader, parts: Sequence[DataFile], files: Files, folder: Path) -> bytes:
    """Each part holds its own rows, or has the name of a file, a folder or a pattern."""
    named = [(part.name, sorted(part.options.items())) for part in parts if not part.source]
    if not named:
        return json.dumps(reader.count(parts)).encode()
    if len(named) < len(parts):
        raise InputError("a record is given as files or as rows, and not as both")
    name = f"{COUNTED}{hashlib.sha256(ascii(named).encode()).hexdigest()[:12]}.json"
    if files.holds(name):
        return _sealed(name, files, folder)
    matched, each = {part.name: files.matching(part.name, folder) for part in parts}, []
    for part in parts:
        for own in matched[part.name]:
            files.add_unsealed(own, folder)
            each.append(replace(part, name=own, source=LargeFile(files, own)))
    found = reader.count(each)
    digests = {part.name: part.sha256() for part in each}
    content = extract_bytes({"files": matched, "sha256": digests, **found})
    files.extracts[name] = lambda: content
    return content


def _sealed(name: str, files: Files, folder: Path) -> bytes:
    files.add(name, folder)
    with opened_extract(name, files.content(name)) as found:
        for pattern, names in found["files"].items():
            files.matched[pattern] = list(map(str, names))
            for own in files.matched[pattern]:
                files.add_absent(own, str(found["sha256"][own]))
    return files.content(name)


def are_unlike(one: DataFile, other: DataFile) -> bool:
    """Whether two counts differ by more than rounding, and the wording of their accounts."""
    if one.sha256() == other.sha256():
        return False
    first, second = (json.loads(part.content) | {"account": None} for part in (one, other))
    return not _are_close(first, second)


def _are_close(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_are_close(one[k], other[k]) for k in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_are_close, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other)
    return bool(one == other)
