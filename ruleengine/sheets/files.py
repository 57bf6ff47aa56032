"""The files that a run reads, so that a submission can hold them and a replay needs no disk."""

import glob
import hashlib
import io
import os
import re
import sys
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from ..language.diagnostics import Diagnostic, InputError, suggestion

STDIN = "stdin"
"""The name under which standard input is kept."""
LARGE_BYTES = 1 << 24
MAX_DATA_BYTES = 2_000_000_000
"""Of a data file that must be read whole."""


class Files:
    """Reads from the disk and records it or, given `held`, reads from that alone.

    The case file goes by its base name and a data file by its name as written. `opened` is told
    each path that is asked for, whether or not it can be read.

    Some files are too large to seal, and are `unsealed`. In their place a seal holds `extracts`,
    each of which makes its content when it is asked.
    """

    def __init__(
        self, held: Mapping[str, bytes] | None = None, opened: Callable[[Path], None] | None = None
    ) -> None:
        self.opened = opened
        self._again: Mapping[str, Path] = {}
        self.unsealed: set[str] = set()
        self.extracts: dict[str, Callable[[], bytes]] = {}
        self.matched: dict[str, list[str]] = {}
        """The files that each folder or pattern stands for."""
        self.kept: dict[Hashable, Any] = {}
        """What has been made of the files, and takes long to make again."""
        self._digests: dict[str, str] = {}
        self._sealed = held is not None
        self._held = dict(held or {})
        self._read: dict[str, Path | None] = {}
        self._stamps: dict[str, tuple[int, int]] = {}

    @property
    def names(self) -> tuple[str, ...]:
        """The files read so far, in that order."""
        return tuple(self._read)

    @property
    def paths(self) -> tuple[Path, ...]:
        """Where on the disk those files are."""
        return tuple(path for path in self._read.values() if path)

    def add_cases(self, source: str | Path) -> str:
        """Records the case file, `-` being standard input, and gives its name."""
        name = STDIN if source == "-" else Path(source).name
        if source == "-" and not self._sealed:
            if name not in self._held:
                with _reading("standard input"):
                    self._held[name] = sys.stdin.buffer.read()
            self._read[name] = None
        else:
            self._add(name, Path(source), pipe=True)
        return name

    def add(self, name: str, folder: Path) -> Path:
        """Records a file that another names, and gives the folder that it is in."""
        path = folder / name
        if not self._sealed:
            with _reading(name):
                if not path.exists():
                    path = folder / Path(name.replace("\\", "/")).expanduser()
        self._add(name, path, pipe=False)
        return path.parent

    def add_unsealed(self, name: str, folder: Path) -> None:
        self.add(name, folder)
        self.unsealed.add(name)

    def add_absent(self, name: str, sha256: str) -> None:
        """Records a file of which a seal holds only the digest."""
        if name in self._held:
            raise InputError(f"{name} is said to be left out of this submission, but is in it")
        self._read[name], self._digests[name] = None, sha256
        self.unsealed.add(name)

    def add_digest(self, name: str, sha256: str) -> None:
        """One that is known from an earlier run."""
        self._digests.setdefault(name, sha256)

    def matching(self, pattern: str, folder: Path) -> list[str]:
        """The names of a file, of the files in a folder, or of those that fit a pattern."""
        if self._sealed:
            return self.matched.get(pattern, [pattern])
        wanted = pattern.replace("\\", "/")
        if self.opened:
            self.opened(folder / re.sub(r"[^/]*[*?[].*", "", wanted))
            # After a wildcard, `..` may still lead elsewhere. `**` can stand for no folder at all.
            self.opened(folder / os.path.normpath(wanted.replace("**/", "")))
        with _reading(pattern):
            if (folder / wanted).is_dir():
                wanted = f"{glob.escape(wanted.rstrip('/'))}/*"
            elif (folder / wanted).exists() or not re.search(r"[*?[]", wanted):
                return [pattern]
            found = glob.glob(wanted, root_dir=folder, recursive=True)  # noqa: PTH207
            names = [Path(name).as_posix() for name in found if (folder / name).is_file()]
        if not names:
            raise InputError(f"{folder / pattern}: there are no such files")
        return sorted(names, key=in_natural_order)

    def with_originals(self, extracts: Collection[str], again: Mapping[str, Path]) -> "Files":
        """For another replay, which reads these files from the disk in place of their extracts."""
        files = Files({name: held for name, held in self._held.items() if name not in extracts})
        files._again, files.matched = again, self.matched
        return files

    def holds(self, name: str) -> bool:
        """Whether it is a replay, of a seal with this file."""
        return self._sealed and name in self._held

    def has(self, name: str, folder: Path) -> bool:
        """Records the file, if it is there."""
        try:
            self.add(name, folder)
        except InputError:
            return False
        return True

    def read_data(self, name: str, folder: Path) -> "bytes | LargeFile":
        """Records a data file, and gives its bytes unless it is large."""
        self.add(name, folder)
        return LargeFile(self, name) if self.size(name) > LARGE_BYTES else self.content(name)

    def content(self, name: str) -> bytes:
        """The bytes of a recorded file. From then on they are kept."""
        if name not in self._held:
            with self.open(name) as stream, _reading(name):
                self._held[name] = stream.read()
        return self._held[name]

    def sha256(self, name: str) -> str:
        if name not in self._digests:
            digest = hashlib.sha256()
            with self.open(name) as stream, _reading(name):
                while chunk := stream.read(1 << 20):
                    digest.update(chunk)
            self._digests[name] = digest.hexdigest()
        return self._digests[name]

    def identity(self, name: str) -> tuple[object, ...]:
        """Changes whenever the file on the disk does. A replay has none, and trusts no cache."""
        self.open(name).close()
        if self._sealed or not (path := self._read[name]):
            return ()
        status = path.stat()
        return str(path), *self._stamps[name], status.st_ctime_ns, status.st_ino

    def size(self, name: str) -> int:
        return len(self._held[name]) if name in self._held else self._stamps[name][0]

    def open(self, name: str) -> BinaryIO:
        """A recorded file from its start, without keeping it."""
        if name in self._held:
            return io.BytesIO(self._held[name])
        if not (path := self._read[name]):
            raise InputError(f"{name} is not among the files of this submission")
        with _reading(str(path)):
            if _stamp(path) != self._stamps[name]:
                raise InputError(f"{path} changed while it was being used: run again")
            return path.open("rb")

    def _add(self, name: str, path: Path, *, pipe: bool) -> None:
        if name in self._again:
            path = self._again[name]
        elif self._sealed:
            if name not in self._held:
                raise InputError(f"{name} is not among the files of this submission")
            self._read[name] = None
            return
        if self.opened:
            self.opened(path)
        with _reading(str(path)):
            if not path.exists():
                near = (p.name for p in path.parent.iterdir()) if path.parent.is_dir() else ()
                hint = suggestion(path.name, near)
                raise InputError(Diagnostic(f"{path}: there is no such file", hint=hint))
            if not path.is_file() and not (pipe and path.is_fifo()):
                raise InputError(f"{path} is not a file")
            if name in self._read:
                if not ((first := self._read[name]) and first.samefile(path)):
                    hint = f"give the data file's path in another form, such as ./{name}"
                    raise InputError(
                        Diagnostic(f"two different files have the name {name}", hint=hint)
                    )
                return
            if path.is_fifo():
                self._held[name] = path.read_bytes()
            self._read[name], self._stamps[name] = path.absolute(), _stamp(path)


@dataclass(frozen=True)
class LargeFile:
    """A recorded file that its reader may take a block at a time."""

    files: Files
    name: str

    def open(self) -> BinaryIO:
        return self.files.open(self.name)

    def identity(self) -> tuple[object, ...]:
        return self.files.identity(self.name)

    def for_now(self) -> "bytes | LargeFile":
        """Its bytes if it is small after all. They are not kept."""
        if self.files.size(self.name) > LARGE_BYTES:
            return self
        with self.open() as stream, _reading(self.name):
            return stream.read()

    def content(self) -> bytes:
        if self.files.size(self.name) > MAX_DATA_BYTES:
            raise InputError(f"{self.name} is larger than {MAX_DATA_BYTES // 10**9} GB, the limit")
        return self.files.content(self.name)


def in_natural_order(name: str) -> list[tuple[int, str]]:
    """A key by which 9 comes before 10."""
    return [(int(part), "") if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", name)]


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{name[:200]} cannot be read: {cause}") from None
