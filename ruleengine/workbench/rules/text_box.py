"""The fields of the editor, in which names are completed and mistakes are marked."""

import json
from collections.abc import Callable, Iterable

from nicegui import events, ui

from ...api import inner


class EditorField(ui.element):
    value: str
    _is_marked = False

    def underline(self, text: str, stretches: Iterable[tuple[range, inner.Diagnostic]]) -> None:
        """If the user has typed on since `text`, the browser leaves the marks out."""
        marks = [
            {"from": at.start, "to": at.stop, "severity": said.severity, "title": said.message}
            for at, said in sorted(stretches, key=lambda stretch: stretch[1].severity != "error")
        ]
        if marks or self._is_marked:
            # Not through the element's properties, whose update would bring an older text along.
            self.client.run_javascript(f"wb.mark({self.id}, ...{json.dumps([text, marks])})")
        self._is_marked = bool(marks)


class TextBox(ui.codemirror, EditorField):
    """`kind` is prose, formula or yaml. Only YAML has more lines than one."""

    def __init__(self, label: str, text: str, kind: str, changed: Callable[[str], None]) -> None:
        super().__init__(
            text,
            on_change=lambda event: changed(event.value),
            language="YAML" if kind == "yaml" else None,
            theme="githubLight",
            indent="  ",
            line_wrapping=True,
        )
        self.classes(f"wb-text is-{kind}")
        self.props["data-label"], self.props["data-kind"] = label, kind
        self.on("vnodeMounted", js_handler="node => wb.setUpEditor(node.component.proxy)")


class CellBox(EditorField):
    """A plain field, marked as a whole. A large table of `TextBox`es takes seconds to draw."""

    def __init__(self, label: str, text: str, kind: str, changed: Callable[[str], None]) -> None:
        def typed(event: events.GenericEventArguments) -> None:
            self.value = event.args
            changed(self.value)

        super().__init__("input")
        self.value = text
        self.classes(f"wb-cell is-{kind}").props("autocomplete=off spellcheck=false")
        self.props["aria-label"], self.props["defaultValue"] = label, text
        self.props["size"] = max(4, len(text))
        self.on("input", typed, js_handler="event => emit(event.target.value)")
