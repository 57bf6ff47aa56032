"""Changes some keys in the text of a case file. All else stays, and so does every comment."""

import codecs
from collections.abc import Mapping
from typing import Any

from ..language.diagnostics import InputError, refusal
from ..language.spelling import fold
from ..rulebook.drafting.rewriting import with_entry
from ..rulebook.nodes import node_of
from ..sheets.file_formats.detection import parse_yaml

Changes = Mapping[Any, object]
"""Texts, lists or mappings of them, by key or by a pair such as `("model", "subcases")`.
An empty one takes the key out."""
_BY_HAND = "change it in an editor"


def with_keys(name: str, content: bytes, changes: Changes) -> bytes:
    try:
        written = content.decode("utf-8-sig")
    except UnicodeError:
        raise refusal(name, "it is not in UTF-8, and so is left alone", _BY_HAND) from None
    text = written.replace("\r\n", "\n")
    wanted = None if name.lower().endswith(".json") else parse_yaml(name, text).plain()
    if not isinstance(wanted, dict):
        raise refusal(name, "it is no YAML file of keys, and so is left alone", _BY_HAND)
    for key, value in changes.items():
        path = _put(wanted, [key] if isinstance(key, str) else list(key), value)
        text = with_entry(parse_yaml(name, text), path, node_of(value) if value else None)
    if not _reads_as(name, text, wanted):
        cause = "this change cannot be written so that it reads the same again"
        raise refusal(name, cause, _BY_HAND)
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    return mark + text.replace("\n", "\r\n" if "\r\n" in written else "\n").encode()


def _put(entries: dict[str, Any], path: list[str], value: object) -> list[str]:
    """Gives the path in the file's own spelling."""
    first, *rest = path
    key = next((own for own in entries if fold(own) == fold(first)), first)
    if rest:
        inner = entries[key] if isinstance(entries.get(key), dict) else {}
        rest, value = _put(inner, rest, value), inner
    if value:
        entries[key] = value
    else:
        entries.pop(key, None)
    return [key, *rest]


def _reads_as(name: str, text: str, wanted: object) -> bool:
    """Another key may hold an alias of what was changed, and a name may hold double spaces."""
    try:
        return bool(parse_yaml(name, text).plain() == wanted)
    except InputError:
        return False
