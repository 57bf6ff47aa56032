"""An edition as a typeset book, in which an editor can take the place of an item."""

import json
import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape

from nicegui import events, ui

from ...api import inner
from ...document.model import Block, Entry, Heading, Paragraph, Span, inlines
from ..calculation import Sources
from ..widgets import View, box, message_blocks

_PRESSED = "({target}) => target.matches('.wb-margin *') && emit(target.textContent, target.name)"


@dataclass(frozen=True)
class OpenBook:
    """`printed` are the same `rules`, or those that a draft amends. `words` are those that a
    formula can hold, as JSON."""

    blocks: Sequence[Block]
    rules: inner.Rules | None = None
    printed: inner.Rules | None = None
    words: str = "[]"
    margins: Mapping[str, inner.reading.Margin] = field(default_factory=dict)


def book_of(spec: str, draft: inner.Draft | None) -> OpenBook:
    """It raises nothing. While a draft does not load, it is that of the rules which it amends."""
    try:
        printed = draft.base if draft else Sources().load(spec)
        try:
            if draft and (draft.unsaved or draft.folder.exists()):
                return _typeset(draft.load(), printed)
            return _typeset(printed, printed)
        except Exception:
            book = _typeset(printed, printed)
            said = "The draft does not load, so these are the rules that it amends."
            return replace(book, blocks=[Paragraph(said, "wb-message is-warning"), *book.blocks])
    except inner.RuleEngineError as error:
        faults = error.diagnostics
    except Exception as error:
        logging.exception("the workbench failed")
        faults = (inner.Diagnostic(f"a fault of this program: {error!r}"),)
    return OpenBook([Heading("These rules do not load", 2), *message_blocks(faults)])


def _typeset(rules: inner.Rules, printed: inner.Rules) -> OpenBook:
    book = rules.show()
    listed, words = book.to_dict(), dict[str, tuple[str, str]]()
    for item in listed["items"]:
        words |= {label: ("enum", item["name"]) for label in item["labels"] if label not in words}
        if item["kind"] in ("input", "definition", "dimension"):
            words[item["name"]] = "variable", item["title"]
    words |= dict.fromkeys(listed["functions"], ("function", ""))
    options = [{"label": w, "type": kind, "detail": text} for w, (kind, text) in words.items()]
    margins = inner.reading.margins(rules, printed)
    return OpenBook(book.whole().blocks(), rules, printed, json.dumps(options), margins)


def _as_confirmed(entry: Entry, by: str) -> Entry:
    """The statement takes the place of the notice that the clause is reconstructed."""
    said = Span(f"confirmed, as stated by {by}", "pass")
    aside = inlines(entry.aside)
    return replace(entry, aside=[said if getattr(p, "style", "") == "notice" else p for p in aside])


def _button(text: str, name: str, label: str) -> str:
    said = f'aria-label="{escape(label)}" title="{escape(label)}"'
    return f'<button class="wb-{text.lower()}" name="{escape(name)}" {said}>{text}</button>'


class BookView:
    def __init__(self, edit: Callable[[str], None], confirm: Callable[[str, Entry], None]) -> None:
        self._edit, self._confirm = edit, confirm
        self._actions: dict[tuple[str, str], Callable[[], None]] = {}
        self._entries: dict[str, ui.element] = {}
        with ui.element("nav").classes("wb-scroll wb-contents").props("aria-label=Contents"):
            self._contents = View(name="toc")
        self._book = box("wb-scroll wb-book")
        # The book hears it, since a button may have been drawn anew before its click arrives.
        self._book.on("click.capture", self._pressed, js_handler=_PRESSED)
        ui.html('<datalist id="wb-words"></datalist>', sanitize=False)

    def _pressed(self, event: events.GenericEventArguments) -> None:
        self._actions[tuple(event.args)]()

    def show(self, book: OpenBook) -> None:
        parts: dict[str, list[Block]] = {"front": [], "contents": [], "clauses": []}
        part = parts["front"]
        for block in book.blocks:
            if isinstance(block, Heading) and block.anchor in parts:
                part = parts[block.anchor]
            else:
                part.append(block)
        front, contents, clauses = parts.values()
        self._contents.show(contents[-1:])
        self._entries = {}
        with self._book.clear():
            self._top = box()
            View([*front, *contents[:-1]], "front")
            for block in clauses:
                if isinstance(block, Entry):
                    self._entry(block, book)
                else:
                    View([block], "section")
        self._book.client.run_javascript(f"wb.openBook({self._top.id}, {book.words})")

    def _entry(self, entry: Entry, book: OpenBook) -> None:
        name = entry.anchor.removeprefix("item-")
        margin = book.margins[name]
        with box("wb-entry") as self._entries[name]:
            self._entries[name].props["data-words"] = margin.words
            View([_as_confirmed(entry, margin.confirmed_by) if margin.confirmed_by else entry])
            # Plain buttons: the browser goes through every component anew at each update.
            buttons = _button("Edit", name, f"Edit {name}")
            if margin.can_be_confirmed:
                buttons += _button("Confirm", name, f"Confirm {name} against the print")
            ui.html(buttons, sanitize=False).classes("wb-margin")
        self._actions["Confirm", name] = partial(self._confirm, name, entry)
        self._actions["Edit", name] = partial(self._edit, name)

    def place_of(self, name: str, near: str = "") -> ui.element:
        """Where its editor goes. A shared table has no entry, and stands `near` an item."""
        return self._entries.get(name) or self._entries.get(near) or self._top

    def go_to(self, name: str) -> None:
        if name in self._entries:
            self._book.client.run_javascript(f"wb.enter({self._entries[name].id})")
