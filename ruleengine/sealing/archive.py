"""A zip that is the same for the same contents, and that is opened with care."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from ..language.diagnostics import InputError

MAX_UNPACKED = 500_000_000
MAX_ENTRIES = 10_000


def _refuse_size(name: str, count: int, size: int) -> None:
    if size > MAX_UNPACKED or count > MAX_ENTRIES:
        limits = f"{MAX_UNPACKED // 10**6} MB in {MAX_ENTRIES:,} files"
        raise InputError(
            f"{name} unpacks to {size // 10**6:,} MB in {count:,} files; the limit is {limits}"
        )


def pack(entries: Mapping[str, bytes]) -> bytes:
    _refuse_size("the submission", len(entries), sum(map(len, entries.values())))
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name in sorted(entries):
            info = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            info.create_system, info.external_attr = 3, 0o100644 << 16
            archive.writestr(info, entries[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unpack(path: Path) -> dict[str, bytes]:
    """Into memory: nothing is ever written to the disk."""
    try:
        with zipfile.ZipFile(path) as archive:
            infos = archive.infolist()
            _refuse_size(str(path), len(infos), sum(info.file_size for info in infos))
            entries: dict[str, bytes] = {}
            for info in infos:
                name = PureWindowsPath(info.filename)
                if name.anchor or ".." in name.parts:
                    raise InputError(f"{path} holds a path that leaves its folder: {info.filename}")
                if info.filename in entries:
                    raise InputError(f"{path} holds {info.filename} twice")
                if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise InputError(
                        f"{path}: {info.filename} is compressed in a way that no seal is"
                    )
                if not info.is_dir():
                    # Reading no more than the stated size bounds a file that lies about it.
                    with archive.open(info) as stream:
                        entries[info.filename] = stream.read(info.file_size)
            return entries
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path} is no zip, or is truncated or damaged: {error}") from None
