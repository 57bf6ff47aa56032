"""Finds the files of a model or of records, which are too large for a seal to hold."""

from collections.abc import Collection, Iterable
from pathlib import PurePosixPath, PureWindowsPath

from .. import folder


def folders_with(names: Collection[str]) -> list[str]:
    """The folders that hold a file of one of these names, as the seal has them."""
    suffixes = {PureWindowsPath(name).suffix.lower() for name in names}
    paths = named(names, folder.files(list(suffixes))) if names else []
    return list(dict.fromkeys(str(PurePosixPath(path).parent) for path in paths))


def named(names: Collection[str], paths: Iterable[str]) -> list[str]:
    """Those of the paths that end in one of the names."""
    wanted = {PureWindowsPath(name).name for name in names}
    return [path for path in paths if PurePosixPath(path).name in wanted]
