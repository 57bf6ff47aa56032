"""The parts that all pages are made of."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from nicegui import ui

from ..api import inner
from ..document.html import fragment
from ..document.model import BREAK, Block, Inline, Paragraph, Span
from . import folder

FIELD = "outlined dense options-dense hide-bottom-space stack-label"
MAX_MESSAGES = 50
_PAGES = {"Cases": "/", "Revisions": "/revisions", "Rules": "/rules", "Seal": "/seal"}
_LEADS = {"error": "Error", "warning": "Warning", "info": "Notice"}
_FIELDS = {
    "map": "Columns and their units",
    "set": "One value for all cases",
    "sheet": "Sheet",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "from": "Take inputs from an earlier calculation",
}
"""The field under “How it was read” for each setting that a message can name."""


def box(classes: str = "") -> ui.element:
    return ui.element("div").classes(classes)


def heading(text: str) -> ui.label:
    return ui.label(text).classes("wb-heading").props("role=heading aria-level=2")


def button(text: str, action: Callable[[], object], main: bool = False) -> ui.button:
    made = ui.button(text, on_click=lambda: action())
    return made.props(f"no-caps {'unelevated' if main else 'outline'}")


def icon_button(icon: str, label: str, action: Callable[[], object]) -> ui.button:
    made = ui.button(icon=icon, on_click=lambda: action()).props("flat round dense size=sm")
    return labelled(made, label)


def labelled(element: ui.button, label: str) -> ui.button:
    # Not through `props(text)`, which parses its argument.
    element.props["aria-label"] = element.props["title"] = label
    return element


def keep_focus(redrawn: ui.element) -> None:
    """Gives the keyboard back to the field or button that had it, by its label."""
    redrawn.client.run_javascript(f"wb.refocus({redrawn.id})")


def top_bar(page: str) -> None:
    with ui.element("header").classes("wb-top"):
        ui.label("ruleengine").classes("wb-brand")
        with ui.element("nav"):
            for name, address in _PAGES.items():
                if name in (page, "Cases", "Rules", "Seal") or _has_revisions():
                    ui.link(name, address).props("aria-current=page" if name == page else "")
        ui.label(str(Path.cwd())).classes("wb-folder")
        ui.context.client.storage["progress"] = box("wb-tasks")


def _has_revisions() -> bool:
    return len(folder.files([".zip", ".yaml", ".yml"])) > 1


def asked() -> Mapping[str, str]:
    """What the address of the page names."""
    return ui.context.client.request.query_params


def set_address(**parts: str) -> None:
    """Reload and Back lead to the page with these `asked`."""
    ui.run_javascript(f"wb.setAddress({json.dumps(parts)})")


def _worded(diagnostic: inner.Diagnostic, name_settings: bool) -> tuple[str, str]:
    """Its message and its hint, with a field of the page in place of an option."""
    if not (remedy := diagnostic.remedy) or remedy.setting not in _FIELDS:
        return diagnostic.message, diagnostic.hint
    field = f"the field “{_FIELDS[remedy.setting]}”"
    if not remedy.cause:
        return (
            diagnostic.message,
            f"{remedy.advice(field)} (on the page Cases, under “How it was read”)",
        )
    return f"in {field}, {remedy.cause}" if name_settings else remedy.cause, diagnostic.hint


def message_blocks(
    diagnostics: Sequence[inner.Diagnostic], name_settings: bool = True
) -> list[Block]:
    blocks: list[Block] = []
    for diagnostic in diagnostics[:MAX_MESSAGES]:
        message, hint = _worded(diagnostic, name_settings)
        parts: list[Inline] = [Span(f"{_LEADS[diagnostic.severity]}: ", "strong"), *_coded(message)]
        parts += [BREAK, *_coded(hint)] if hint else []
        if where := ", ".join(filter(None, (str(diagnostic.place), diagnostic.clause))):
            parts += [BREAK, Span(where, "aside")]
        blocks.append(Paragraph(parts, f"wb-message is-{diagnostic.severity}"))
    if more := len(diagnostics[MAX_MESSAGES:]):
        blocks.append(Paragraph(f"And {more:,} more.", "note"))
    return blocks


def _coded(text: str) -> list[Inline]:
    if text.count("`") % 2:
        return [text]
    return [Span(part, "code") if at % 2 else part for at, part in enumerate(text.split("`"))]


def remark(text: str) -> list[Block]:
    return [Paragraph(Span(text, "dim"))]


class View(ui.html):
    """Draws the blocks that the reports are made of. Their text is escaped on the way."""

    def __init__(self, blocks: Sequence[Block] = (), name: str = "") -> None:
        super().__init__(fragment(blocks), sanitize=False)
        self.classes(f"ruleengine wb-{name or 'view'}")

    def show(self, blocks: Iterable[Block]) -> None:
        self.set_content(fragment(list(blocks)))
        self.props(remove="aria-busy")

    def tell(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self.show(message_blocks(diagnostics))

    def fade(self) -> None:
        """What it shows is out of date, and an answer is on its way."""
        self.props("aria-busy=true")
