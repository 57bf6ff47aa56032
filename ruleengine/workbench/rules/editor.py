"""Edits one item of a draft, as a form or as YAML. What is typed goes to the draft at once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath
from typing import Any

from nicegui import ui

from ...api import inner
from ...document.model import Block
from ..bench import Bench
from ..widgets import View, box, button
from ..work import Latest
from .item_form import ItemForm
from .text_box import TextBox


@dataclass(frozen=True)
class Listeners:
    """`typed` is called at each key, and `taken` when the draft has it. `go_to` opens another
    item, or with no name closes this one. `undo` asks whether its change is to go."""

    typed: Callable[[], None]
    taken: Callable[[], None]
    go_to: Callable[[str], None]
    undo: Callable[[str], None]


class Editor:
    """`rules` give the symbols for the previews."""

    def __init__(
        self, bench: Bench, draft: inner.Draft, name: str, rules: inner.Rules, listeners: Listeners
    ) -> None:
        self._bench, self._draft, self.name = bench, draft, name
        self._rules, self._listeners = rules, listeners
        self._form: ItemForm | None = None
        self._yaml: TextBox | None = None
        self._reason, self._seen = "", ("", "")
        self._typed = self._taken = 0
        with box("wb-editor") as self.element:
            with box("wb-row"):
                ui.label(name).classes("wb-name wb-grow").props("role=heading aria-level=3")
                with ui.tabs().props("dense no-caps") as self._tabs:
                    ui.tab("Form")
                    ui.tab("YAML")
                button("Undo", partial(listeners.undo, name)).classes("wb-small")
                button("Close", partial(listeners.go_to, "")).classes("wb-small")
            self._refusal = View(name="refusal")
            self._forget = button("Forget what was not taken", self._start_anew)
            self._body = box("wb-editor-body")
            self._faults = View(name="faults")
        self._forget.classes("wb-small").set_visibility(False)
        self._tabs.set_value("Form")
        self._work = Latest(self.element, self._refused)
        self._tabs.on_value_change(lambda: self._work.start(self._switch))

    async def draw(self, blanks: Mapping[str, Any] | None = None) -> None:
        """Shows the item as the draft has it. One that has no form is shown as YAML.

        `blanks` are fields to show although the item lacks them.
        """
        draft, name, wants_form = self._draft, self.name, self._tabs.value == "Form"

        def read() -> tuple[dict[str, Any] | None, dict[str, Any], list[inner.Diagnostic]]:
            self._seen = draft.yaml(name)
            self._reason = draft.reason(name) or self._bench.drafts.reasons[draft].get(name, "")
            try:
                item = {**deepcopy(blanks or {}), **draft.item(name)} if wants_form else None
                return item, inner.forms.properties(draft, name), []
            except inner.RuleEngineError as error:
                said = f"this cannot be shown as a form: {error.diagnostics[0].message}"
                return None, {}, [inner.Diagnostic(said, severity="info")]

        item, properties, notes = await self._bench.quick(read)
        self._form, self._yaml, self._taken = None, None, self._typed
        self._refusal.tell(notes)
        self._forget.set_visibility(False)
        with self._body.clear():
            if item is None:
                file, text = self._seen
                ui.label(file).classes("wb-dim")
                self._yaml = TextBox("YAML", text, "yaml", lambda _: self._changed())
            else:
                self._form = ItemForm(item, properties, self._changed, self._listeners.go_to)
                with box("wb-form wb-reason"):
                    ui.label("reason").classes("wb-key")
                    TextBox("Reason for the change", self._reason, "prose", self._reason_typed)
        self.element.client.run_javascript(f"wb.enter({self.element.id})")
        await self._typeset()

    async def flush(self) -> None:
        """Gives the draft what was typed, or raises why it cannot take it."""
        if (typed := self._typed) == self._taken:
            return
        draft, name, reason = self._draft, self.name, self._reason
        text = self._yaml.value if self._yaml else ""

        def take(item: dict[str, Any] | None) -> None:
            if draft.yaml(name) != self._seen:
                raise inner.InputError(f"`{name}` was changed in another tab, or on the disk")
            if item is None:
                draft.write(self._seen[0], text)
            else:
                draft.edit(name, item)
                if reason != draft.reason(name):
                    draft.give_reason(name, reason)
                self._bench.drafts.reasons[draft][name] = reason
            self._seen = draft.yaml(name)
            self._bench.drafts.keep(draft)

        await self._bench.quick(partial(take, self._form.item() if self._form else None))
        self._taken = typed
        self._refusal.show([])
        self._forget.set_visibility(False)

    def cancel(self) -> None:
        self._work.cancel()

    async def mark(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        """Shows where in the fields these messages lie, and below the fields what they say."""
        file, text = self._seen
        in_file = list(_in_file(self._draft.folder.name, file, text, diagnostics))
        own = [said for _, said in in_file]
        if self._yaml:
            self._yaml.underline(text, in_file)
        elif form := self._form:
            marks = await self._bench.quick(partial(self._draft.marks, self.name, diagnostics))
            own += (mark.diagnostic for mark in marks)
            placed = [(form.field_at(mark.steps), mark) for mark in marks]
            for field in form.boxes.values():
                found = ((m.within(field.value), m.diagnostic) for at, m in placed if at is field)
                field.underline(field.value, [(at, said) for at, said in found if at is not None])
        plain = (
            inner.Diagnostic(said.message, hint=said.hint, severity=said.severity)
            for said in diagnostics
            if said in own
        )
        self._faults.tell(list(dict.fromkeys(plain)))

    def _reason_typed(self, text: str) -> None:
        self._reason = text
        self._changed()

    def _changed(self) -> None:
        self._typed += 1
        self._faults.fade()
        self._listeners.typed()
        self._work.start(self._take)

    async def _take(self) -> None:
        await self.flush()
        self._listeners.taken()
        await self._typeset()

    async def _switch(self) -> None:
        await self.flush()
        await self.draw()
        self._listeners.taken()

    def _start_anew(self) -> None:
        self._taken = self._typed
        self._work.start(self._switch)

    def _refused(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._refusal.tell(diagnostics)
        self._forget.set_visibility(True)

    async def _typeset(self) -> None:
        def typeset(formula: str) -> Sequence[Block]:
            try:
                return self._rules.typeset(formula).blocks()
            except inner.RuleEngineError:
                return []

        previews = self._form.previews if self._form else []
        formulas = [field.value for field, _ in previews]
        drawn = await self._bench.quick(lambda: list(map(typeset, formulas)))
        for (_, view), blocks in zip(previews, drawn, strict=True):
            view.show(blocks)


def _in_file(
    folder: str, file: str, text: str, diagnostics: Sequence[inner.Diagnostic]
) -> Iterator[tuple[range, inner.Diagnostic]]:
    lines = text.split("\n")
    for said in diagnostics:
        place = said.place
        if PurePath(place.file).parts[-2:] == (folder, file) and 0 < place.line <= len(lines):
            above = sum(len(line) + 1 for line in lines[: place.line - 1])
            start = max(0, min(above + place.column - 1, len(text.rstrip()) - 1))
            yield range(start, min(len(text), start + max(1, place.width))), said
