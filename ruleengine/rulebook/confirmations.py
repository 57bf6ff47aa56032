"""People's statements that a reconstructed clause agrees with their printed copy."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path

from ..language.diagnostics import Diagnostic, Place, RuleError
from ..language.text import read_yaml
from .facts import effective
from .folders import MAX_FILE_BYTES, Opened, text_of
from .items import Definition, Item, Requirement
from .nodes import prose, refuse

FILE = "confirmations.lock"
FORMAT = 1
_ABOUT = "# Clauses that were held against the print. `ruleengine confirm` adds to this file."


@dataclass(frozen=True)
class Confirmation:
    """It holds for one edition, and while the item has this `digest`."""

    rules: str
    name: str
    by: str
    date: str
    page: str
    digest: str

    def __str__(self) -> str:
        return f"{self.by}, {self.date}, page {self.page}"


_KEYS = [one.name for one in fields(Confirmation)]


def is_to_confirm(item: Item) -> bool:
    """A helper is in no print."""
    is_printed = isinstance(item, Definition | Requirement) and not item.helper
    return is_printed and item.status != "confirmed"


def digest_of(item: Item) -> str:
    """Of all in it that a result can depend on."""
    return hashlib.sha256(json.dumps(effective(item), sort_keys=True).encode()).hexdigest()


def as_text(confirmations: Iterable[Confirmation]) -> bytes:
    lines = [_ABOUT, f"format: {FORMAT}", "confirmed:"]
    for one in confirmations:
        pairs = (
            f"{key}: {json.dumps(text, ensure_ascii=False)}" for key, text in vars(one).items()
        )
        lines.append("  - " + "\n    ".join(pairs))
    return ("\n".join(lines) + "\n").encode()


def confirmations_in(folder: Path, opened: Opened) -> Iterator[Confirmation]:
    path, faults = folder / FILE, list[Diagnostic]()
    try:
        if not path.is_file():
            return
        if opened:
            opened(path)
        if path.stat().st_size > MAX_FILE_BYTES:
            raise RuleError(Diagnostic(f"it is over {MAX_FILE_BYTES:,} bytes", Place(str(path))))
        root = read_yaml(str(path), text_of(str(path), path.read_bytes(), []), faults)
    except OSError as error:
        raise RuleError(Diagnostic(f"cannot be read: {error.strerror}", Place(str(path)))) from None
    if faults or not root:
        raise RuleError(*faults)
    if root["format"].text != str(FORMAT):
        refuse(root["format"], f"this program reads format {FORMAT} of {FILE}")
    for node in root["confirmed"].items:
        if set(node.entries) != set(_KEYS) or not all(prose(node[key]) for key in _KEYS):
            refuse(node, f"a confirmation has {', '.join(_KEYS)}", "delete it, and confirm again")
        yield Confirmation(*(prose(node[key]) for key in _KEYS))
