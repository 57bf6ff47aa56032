"""The JSON that a seal holds in place of files that are too large for it."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..language.diagnostics import Diagnostic, InputError, refusal

FORMAT = 1


def extract_bytes(entries: Mapping[str, Any]) -> bytes:
    """Compact, but with each entry on a line of its own."""
    text = json.dumps({"format": FORMAT, **entries}, separators=(",", ":"))
    return text.replace(',"', ',\n"').encode() + b"\n"


@contextmanager
def opened_extract(name: str, content: bytes) -> Iterator[Any]:
    """Gives its entries. If the block finds one missing or of another type, it is refused."""
    try:
        found = json.loads(content)
        if found["format"] != FORMAT:
            message = f"{name} is of format {found['format']}; this program reads {FORMAT}"
            raise InputError(Diagnostic(message, hint="upgrade ruleengine"))
        yield found
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise refusal(name, "it is damaged") from None
