"""Draws a document as a PDF. It reaches Typst as JSON, so no text of it can become code."""

import json
from dataclasses import replace
from typing import Any

from ..language.diagnostics import extra
from .html import ASSETS
from .model import Document, Table

MAX_ROWS = 2_000


def _record(part: Any) -> dict[str, Any]:
    left_out = 0
    if isinstance(part, Table):
        left_out = max(0, len(part.rows) - MAX_ROWS)
        part = replace(part, rows=part.rows[:MAX_ROWS], numeric=list(part.numeric))
    return {"kind": type(part).__name__, "left_out": left_out, **vars(part)}


def to_pdf(document: Document) -> bytes:
    with extra("report", "Writing a PDF"):
        import typst

    data = (
        json.dumps(document, default=_record, ensure_ascii=False).encode(errors="replace").decode()
    )
    return typst.compile((ASSETS / "page.typ").read_bytes(), sys_inputs={"document": data})
