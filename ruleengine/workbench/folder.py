"""The folder that the workbench is opened on. It is the current one, and nothing else is used."""

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from itertools import chain, count, islice
from pathlib import Path

from ..api import inner
from ..document.saving import write_bytes

OWN = Path(".workbench")
"""Holds the unsaved edits and the temporary files."""
UPLOADS = Path("uploads")
EXAMPLES = Path("ruleengine-examples")
MAX_MB, MAX_FILES = 100, 50
MAX_BYTES = MAX_MB * 1_000_000
CASE_SUFFIXES = (
    ".xlsx",
    ".xlsm",
    ".xls",
    ".csv",
    ".tsv",
    ".yaml",
    ".yml",
    ".json",
    ".jsonl",
    ".ndjson",
    ".parquet",
)
DECKS, RESULTS = (".bdf", ".nas"), (".op2", ".f06")
OPENED = (*CASE_SUFFIXES, ".txt", ".dat", ".rpt", ".lis", *DECKS)
"""What the page Cases opens."""
_UPLOADED = (*OPENED, *RESULTS, ".inc", ".blk", ".rao", ".png", ".jpg", ".jpeg", ".zip", ".pub")
_HEAD = "edition.yaml"
_SPECIAL_ON_WINDOWS = r'(?i)[<>:"|?*]|^(con|prn|aux|nul|com\d|lpt\d) *\.'
"""Such a name is a device there, or a hidden part of another file."""
_DEPTH, _MAX_LISTED = 4, 2000


def inside(path: Path) -> None:
    """Refuses a path that leads out of the folder, by `..`, a link or its own root."""
    try:
        # On Windows, the current folder may be a mapped drive. Another machine is not even asked.
        here = Path.cwd().resolve()
        drives = ("", Path.cwd().drive.lower(), here.drive.lower())
        found = path.drive.lower() in drives and path.resolve().is_relative_to(here)
    except (OSError, ValueError, RuntimeError):
        found = False
    if not found:
        message = f"{str(path)[:200]} is outside the workbench's folder, and is left alone"
        raise inner.InputError(inner.Diagnostic(message, hint="copy it into the folder"))


def examples() -> Path:
    """A copy of the examples in the current folder. One that is there is left as it is."""
    package = Path(__file__).resolve().parents[1]
    built = package / "shipped/examples"
    if not EXAMPLES.exists():
        try:
            shutil.copytree(built if built.is_dir() else package.parent / "examples", EXAMPLES)
        except OSError as error:
            raise inner.InputError(
                f"the examples cannot be copied to {EXAMPLES}: {error}"
            ) from None
    return EXAMPLES


def enter(folder: Path) -> None:
    try:
        os.chdir(folder)
        # Where no draft may be written, which is among the shipped rules, nothing may.
        inner.Draft(OWN, amends="any rules")
        for own in (OWN, OWN / "unsaved", OWN / "temporary"):
            inside(own)
            own.mkdir(exist_ok=True)
    except OSError as error:
        raise inner.InputError(f"the workbench cannot use {folder}: {error.strerror}") from None
    write(OWN / ".gitignore", b"*\n")


def is_a_deck(path: Path) -> bool:
    """A .dat file may also be a table."""
    if path.suffix.lower() == ".dat" and path.is_file():
        return b"BEGIN BULK" in read(path).upper()
    return path.suffix.lower() in DECKS


def read(path: Path) -> bytes:
    inside(path)
    try:
        return path.read_bytes()
    except OSError as error:
        raise inner.InputError(f"{path} cannot be read: {error.strerror}") from None


def write(path: Path, content: bytes) -> None:
    inside(path)
    write_bytes(path, content)


def files(suffixes: Sequence[str]) -> list[str]:
    """Those at the top come first. The files of rules are left out."""
    found = islice((path for path in _walk() if path.suffix.lower() in suffixes), _MAX_LISTED)
    return [path.as_posix() for path in sorted(found, key=lambda path: (len(path.parts), path))]


def _walk() -> Iterator[Path]:
    for top, folders, names in os.walk("."):
        deeper = len(Path(top).parts) < _DEPTH
        folders[:] = sorted(name for name in folders if deeper and name[0] != ".")
        of_rules = (".yaml", ".yml", ".schema.json") if _HEAD in names else ()
        yield from (Path(top, n) for n in names if n[0] not in ".~" and not n.endswith(of_rules))


def keep(uploaded: Sequence[tuple[str, bytes]], missing: Sequence[Path] = ()) -> list[str]:
    """Files that came together stay together, and none takes the place of another.

    If one of them is `missing` from a calculation, they go where it is looked for.
    """
    names = [name for name, _ in uploaded]
    if len(names) > MAX_FILES or len({name.lower() for name in names}) < len(names):
        raise inner.InputError(f"drop at most {MAX_FILES} files at once, each with its own name")
    for name in names:
        _check_name(name)
    try:
        wanted = [path.parent for path in missing if path.name in names and _is_plain(path.parent)]
        folders = chain(wanted, (UPLOADS / str(n) if n > 1 else UPLOADS for n in count(1)))
        folder = next(folder for folder in folders if _has_room(folder, uploaded))
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise inner.InputError(f"{UPLOADS} cannot be written: {error.strerror}") from None
    for name, content in uploaded:
        if not (folder / name).exists():
            write(folder / name, content)
    return [(folder / name).as_posix() for name in names]


def _is_plain(folder: Path) -> bool:
    """Neither hidden nor among rules."""
    is_of_rules = any((one / _HEAD).exists() for one in (folder, *folder.parents))
    return not (is_of_rules or any(part.startswith(".") for part in folder.parts))


def _check_name(name: str) -> None:
    is_special = os.name == "nt" and re.search(_SPECIAL_ON_WINDOWS, name)
    is_hidden = name.startswith((".", "~"))
    if Path(name).name != name or is_hidden or is_special or not name.isprintable():
        raise inner.InputError(f"`{name[:200]}` cannot be the name of a file here: rename it")
    if name.lower() == _HEAD:
        raise inner.InputError(
            "rules cannot be dropped here: copy their folder into the workbench's folder"
        )
    if Path(name).suffix.lower() not in _UPLOADED:
        hint = f"it takes {', '.join(_UPLOADED)}"
        raise inner.InputError(inner.Diagnostic(f"the workbench does not read {name}", hint=hint))


def _has_room(folder: Path, uploaded: Sequence[tuple[str, bytes]]) -> bool:
    inside(folder)
    return all(
        not os.path.lexists(path := folder / name)
        or (not path.is_symlink() and path.is_file() and path.read_bytes() == content)
        for name, content in uploaded
    )
