"""Draws a document as a PDF. It reaches Typst as JSON, so no text of it can become code."""

import json
import re
import warnings
from dataclasses import replace
from typing import Any

from ..language.diagnostics import extra
from .html import ASSETS
from .model import Document, Table
from .pages import FontWarning

MAX_ROWS = 2_000


def _record(part: Any) -> dict[str, Any]:
    left_out = 0
    if isinstance(part, Table):
        left_out = max(0, len(part.rows) - MAX_ROWS)
        part = replace(part, rows=part.rows[:MAX_ROWS], numeric=list(part.numeric))
    return {"kind": type(part).__name__, "left_out": left_out, **vars(part)}


def _without_a_font(typst: Any, text: str) -> str:
    """A letter of the text that no font has. Typst tells only when it writes PDF/A."""
    if not (letters := set(re.findall(r"[^\W\x00-\u03ff\u2000-\u22ff]", text))):
        return ""
    probe = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"
    try:
        typst.compile(probe, sys_inputs={"text": " ".join(sorted(letters))}, pdf_standards="a-2b")
    except typst.TypstError as error:
        return next((letter for letter in str(error) if letter in letters), min(letters))
    return ""


def to_pdf(document: Document) -> bytes:
    with extra("report", "Writing a PDF"):
        import typst

    data = (
        json.dumps(document, default=_record, ensure_ascii=False).encode(errors="replace").decode()
    )
    if missing := _without_a_font(typst, data):
        message = (
            f"no installed font has the letter {missing}, so the PDF lacks it and those like it: "
            "install one that has (Noto Sans CJK for Korean, Chinese and Japanese), or write .html"
        )
        warnings.warn(message, FontWarning, stacklevel=4)
    return typst.compile((ASSETS / "page.typ").read_bytes(), sys_inputs={"document": data})
