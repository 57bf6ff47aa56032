"""A document as the bytes of the file that an extension asks for."""

from .model import Document

PAGE_SUFFIXES = (".html", ".pdf")


def page_bytes(document: Document, suffix: str) -> bytes:
    from .html import to_html
    from .pdf import to_pdf

    return to_pdf(document) if suffix == ".pdf" else to_html(document).encode(errors="replace")
