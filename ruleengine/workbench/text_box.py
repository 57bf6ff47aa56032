"""A field of the editor, in which names are completed and mistakes are marked."""

import json
from collections.abc import Callable, Iterable

from nicegui import ui

from .. import api


class TextBox(ui.codemirror):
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
        self._is_marked = False
        self.classes(f"wb-text is-{kind}")
        self.props["data-label"], self.props["data-kind"] = label, kind
        self.on("vnodeMounted", js_handler="node => wb.setUpEditor(node.component.proxy)")

    def underline(self, text: str, stretches: Iterable[tuple[range, api.Diagnostic]]) -> None:
        """If the user has typed on since `text`, the browser leaves the marks out."""
        marks = [
            {"from": at.start, "to": at.stop, "severity": said.severity, "title": said.message}
            for at, said in stretches
        ]
        if marks or self._is_marked:
            # Not through the element's properties, whose update would bring an older text along.
            self.client.run_javascript(f"wb.mark({self.id}, ...{json.dumps([text, marks])})")
        self._is_marked = bool(marks)
