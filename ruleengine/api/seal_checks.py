"""What the workbench needs of `verify`, besides what is public."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ..document.model import Table
from ..sealing.model_check import with_originals
from ..sealing.verify import UNPACKED, verify
from ..ships.functions import HOST
from .verification import Verification

__all__ = ["UNPACKED", "findings_table", "originals_of", "verify_inside"]


def verify_inside(
    opened: Callable[[Path], None], file: str, stated: str, key: str, originals: Sequence[str]
) -> Verification:
    """`opened` is told each file before it is read, and may refuse it."""
    for name in filter(None, (file, key)):
        opened(Path(name))
    signer, folders = Path(key) if key else None, list(map(Path, originals))
    found = verify(Path(file), HOST, stated, signer, folders, opened)
    return Verification(Path(file), found, bool(stated), strict=False)


def findings_table(verification: Verification, names: Mapping[str, str]) -> Table:
    """`names` holds what to call the settings `signer`, `model`, `records` and `output`."""
    return verification._table(names)


def originals_of(verification: Verification) -> set[str]:
    """The files of a model or of records, of which the seal holds only an extract."""
    runs = with_originals(verification.result._runs) if verification.result else []
    return {name for run in runs for name in run.job.files.unsealed}
