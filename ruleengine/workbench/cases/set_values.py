"""The values that hold for all cases, whatever their table says."""

import re
from collections.abc import Callable
from functools import partial

from nicegui import ui

from ...api import inner
from ..case_file import CaseFile
from ..widgets import FIELD, View, box, button, heading, icon_button, remark


def set_values(
    case_file: CaseFile, rules: inner.Rules, save: Callable[[inner.Changes], None]
) -> None:
    heading("One value for all cases")
    for name, text in case_file.mapping("set").items():
        with box("wb-chip"):
            ui.label(f"{name} = {text}")
            icon_button("close", f"Remove {name}", partial(save, {("set", name): None}))

    inputs = inner.inputs_of(rules)

    def offer() -> None:
        of = inputs.get(select.value)
        value.set_autocomplete(list(of.choices) if of else [])
        said.show(remark(f"One of {', '.join(of.choices)}.") if of and of.choices else [])

    def add() -> None:
        if not (select.value and (text := (value.value or "").strip())):
            said.tell([inner.Diagnostic("choose an input, and type its value")])
        elif (unit := inputs[select.value].unit.text) and re.fullmatch(r"[-+.,\d eE]+", text):
            said.tell([inner.Diagnostic(f"type the unit too, as in `{text} {unit}`")])
        else:
            save({("set", select.value): text})

    with box("wb-row"):
        select = ui.select(list(inputs), label="Input to set", with_input=True, on_change=offer)
        select.props(FIELD).classes("wb-grow")
        value = ui.input("With its unit").props(FIELD).classes("wb-unit")
        value.on("keydown.enter", add)
        button("Set", add)
    said = View(name="set")
