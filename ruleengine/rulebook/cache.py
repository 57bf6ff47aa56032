"""Keeps compiled rules and counted files between runs. Losing it costs nothing but time."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar, cast

from platformdirs import user_cache_path

from .folders import source_digest

MAX_ENTRIES = 200
MAX_IN_MEMORY = 40
MAX_COUNTED_BYTES = 4_000_000_000
T = TypeVar("T")


def _folder(kind: str) -> Path | None:
    """Entries are pickles, so a folder that someone else can write to is not used."""
    chosen = os.environ.get("RULEENGINE_CACHE")
    if chosen == "off":
        return None
    try:
        folder = (Path(chosen) if chosen else user_cache_path("ruleengine")) / kind
        folder.mkdir(0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    shared = hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022)
    return None if shared else folder


@lru_cache(maxsize=MAX_IN_MEMORY)
def _holder(name: str) -> list[Any]:
    """Empty, until the value of this name is put in."""
    return []


def cached(key: object, build: Callable[[], T], lasts: Callable[[T], bool] = lambda _: True) -> T:
    """`key` must print all that the value depends on, besides this program's own source.

    A new value is kept only if it `lasts`.
    """
    name = _name(key)
    if os.environ.get("RULEENGINE_CACHE") == "memory":
        if holder := _holder(name):
            return cast(T, holder[0])
        if lasts(value := build()):
            holder.append(value)
        return value
    if not (folder := _folder("compiled")):
        return build()
    with suppress(Exception):  # whatever is wrong with an entry, it is made anew
        return cast(T, _read(folder / name))
    if lasts(value := build()):
        with suppress(OSError, RecursionError):
            _write(folder / name, value)
            for old in _newest_first(folder)[MAX_ENTRIES:]:
                old.unlink()
    return value


def cached_count(key: object, build: Callable[[], T]) -> T:
    """The same for the files of a measured record, which are many and never kept in memory."""
    if os.environ.get("RULEENGINE_CACHE") == "memory" or not (folder := _folder("counted")):
        return build()
    with suppress(Exception):
        return cast(T, _read(folder / _name(key)))
    value = build()
    with suppress(OSError):
        _make_room(folder)
        _write(folder / _name(key), value)
    return value


@cache
def _make_room(folder: Path) -> None:
    """Once in a run, since the entries are many."""
    total = 0
    for path in _newest_first(folder):
        if (total := total + path.stat().st_size) > MAX_COUNTED_BYTES:
            path.unlink()


def _name(key: object) -> str:
    return hashlib.sha256(ascii((source_digest(), key)).encode()).hexdigest()


def _newest_first(folder: Path) -> list[Path]:
    return sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime)


def _read(path: Path) -> object:
    content = path.read_bytes()
    if content[:32] != hashlib.sha256(path.name.encode() + content[32:]).digest():
        raise ValueError("the entry is damaged")
    return pickle.loads(content[32:])


def _write(path: Path, value: object) -> None:
    content = pickle.dumps(value)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(hashlib.sha256(path.name.encode() + content).digest() + content)
    try:
        Path(file.name).replace(path)
    finally:
        # Windows does not replace an entry that another run is reading.
        Path(file.name).unlink(missing_ok=True)
