"""Writing files. An interrupted run leaves the old file whole, and no input is overwritten."""

import os
import secrets
import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..language.diagnostics import Diagnostic, InputError

TABLE_SUFFIXES = (".csv", ".tsv", ".json", ".parquet", ".xlsx")
Inputs = Iterable[str | Path] | Callable[[], Iterable[str | Path]]
"""The files that were read. Batches may read more as they go, so a function may tell them."""


@contextmanager
def atomic(path: str | Path, inputs: Inputs = ()) -> Iterator[Path]:
    """A file to write, which takes the place of `path` once the block ends without a fault."""
    told = inputs if callable(inputs) else tuple(inputs).__iter__
    temporary = None
    try:
        target = Path(os.path.realpath(path))
        _refuse_inputs(path, told())
        if target.exists() and not target.is_file():
            raise InputError(f"{path} cannot be written: it is not an ordinary file")
        if not target.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {Path(path).parent}")
        name = f".{target.stem[:40]}.{secrets.token_hex(4)}.part{target.suffix}"
        temporary = target.with_name(name)
        temporary.touch(exist_ok=False)
        yield temporary
        _refuse_inputs(path, told())
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        temporary.replace(target)
    except OSError as error:
        hint = "if it is open in Excel, close it" if isinstance(error, PermissionError) else ""
        message = f"{path} cannot be written: {error.strerror or error}"
        raise InputError(Diagnostic(message, hint=hint)) from None
    finally:
        if temporary:
            with suppress(OSError):
                temporary.unlink(missing_ok=True)


def _refuse_inputs(path: str | Path, inputs: Iterable[str | Path]) -> None:
    for source in inputs:
        if Path(path).exists() and Path(source).exists() and Path(path).samefile(source):
            message = f"{path} is an input of this command, and would be overwritten"
            raise InputError(Diagnostic(message, hint="choose another name for the output"))


def write_bytes(path: str | Path, data: bytes, inputs: Inputs = ()) -> None:
    with atomic(path, inputs) as temporary:
        temporary.write_bytes(data)


def checked_suffix(path: str | Path, allowed: Sequence[str]) -> str:
    """The extension that decides the format. Any other is refused, before work is spent."""
    if (suffix := Path(path).suffix.lower()) not in allowed:
        message = f"{path}: the extension must say which format to write"
        raise InputError(Diagnostic(message, hint=f"use one of {', '.join(allowed)}"))
    return suffix
