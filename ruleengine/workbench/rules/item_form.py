"""An item of the rules as a form: a table as a grid, branches as rows, a formula with a preview."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import partial
from typing import Any

from nicegui import ui

from ...api import inner
from ..widgets import View, box, button, icon_button, keep_focus
from . import cells
from .cells import Cells, Slot, are_texts
from .text_box import CellBox, EditorField, TextBox

_FORMULAS = (
    *("formula", "solve", "criterion", "applicability", "notice", "only_if", "present"),
    *("values", "when", "then", "otherwise"),
)
_GRIDS = {"table": cells.of_table, "interpolate": cells.of_interpolation}
_IN_THE_GRID = ("by", "columns", "rows", "at", "values")
_PAIRS = {"labels": "meaning", "members": "meaning", "given": "value", "expect": "value"}


class ItemForm:
    """`item` is what `Draft.item` gives, and `properties` what `forms.properties` does. `go_to`
    opens a shared table.

    Attributes:
        boxes: Every field, by the `id` of its text's list or mapping, and its place there.
        previews: Each formula's field, and where it is typeset.
    """

    def __init__(
        self,
        item: dict[str, Any],
        properties: Mapping[str, tuple[Any, str]],
        changed: Callable[[], None],
        go_to: Callable[[str], None],
    ) -> None:
        self._properties, self._changed, self._go_to = properties, changed, go_to
        self._paired = [key for key in _PAIRS if _has_meanings(item.get(key))]
        self._item = item | {key: list(map(list, item[key].items())) for key in self._paired}
        self.boxes: dict[tuple[int, int | str], EditorField] = {}
        self.previews: list[tuple[EditorField, View]] = []
        self._form = box("wb-form")
        self._draw()

    def item(self) -> dict[str, Any]:
        """As it is typed now."""
        item = deepcopy(self._item)
        for key in self._paired:
            [(name, times)] = Counter(name.strip() for name, _ in item[key]).most_common(1)
            if times > 1:
                raise inner.InputError(f"`{name}` is among the {key} twice")
            item[key] = {name.strip(): meaning for name, meaning in item[key]}
        return item

    def field_at(self, steps: Sequence[int | str]) -> EditorField | None:
        """`steps` lead from the item to one of its texts."""
        with suppress(LookupError, TypeError, ValueError):
            if steps[0] in self._paired:
                names = [name.strip() for name, _ in self._item[steps[0]]]
                steps = steps[0], names.index(steps[1]), 1
            holder: Any = self._item
            for step in steps[:-1]:
                holder = holder[step]
            return self.boxes[id(holder), steps[-1]]
        return None

    def _draw(self) -> None:
        self.boxes, self.previews = {}, []
        with self._form.clear():
            for key, value in self._item.items():
                ui.label("branches" if key == "cases" else key).classes("wb-key")
                with box("wb-value"):
                    self._property(key)
                    if value == "" and key in self._properties:
                        ui.label(self._properties[key][1]).classes("wb-dim wb-hint")
            if lacking := [key for key in self._properties if key not in self._item]:
                with box("wb-value wb-more"), ui.button("Add a property") as more, ui.menu():
                    for key in lacking:
                        self._offer(key)
                more.props("no-caps outline").classes("wb-small")

    def _offer(self, key: str) -> None:
        start, meaning = self._properties[key]
        add = self._reshape(self._item.update, {key: deepcopy(start)})
        with ui.menu_item(on_click=add).props("role=menuitem"), ui.item_section():
            ui.item_label(key)
            ui.item_label(meaning).props("caption")

    def _reshape(self, change: Callable[..., object], *arguments: object) -> Callable[[], None]:
        def action() -> None:
            change(*arguments)
            self._draw()
            keep_focus(self._form)
            self._changed()

        return action

    def _property(self, key: str) -> None:
        value: Any = self._item[key]
        if key == "table" and isinstance(value, str):
            ui.label(f"Its column stands in the shared table {value}.")
            button("Edit that table", partial(self._go_to, value)).classes("wb-small")
        elif isinstance(value, str):
            self._line(self._item, key, key)
            if key == "formula":
                button("Split into branches", self._reshape(self._split)).classes("wb-small")
        elif key == "cases" and isinstance(value, list) and all(isinstance(v, dict) for v in value):
            self._branches(value)
        elif key in _GRIDS and isinstance(value, dict) and (grid := _GRIDS[key](value)):
            self._grid(grid, key, "formula")
            with box("wb-form"):
                self._lines({own: own for own in value if own not in _IN_THE_GRID}, value)
        elif key in self._paired:
            self._grid(cells.of_pairs(value, _PAIRS[key]), key, "prose")
        elif are_texts(value):
            self._grid(cells.of_list(value), key, "prose")
        else:
            ui.label("This is edited under YAML.").classes("wb-dim")

    def _box(
        self, slot: Slot, label: str, kind: str, of: type[TextBox | CellBox] = TextBox
    ) -> EditorField:
        holder, place = slot

        def typed(text: str) -> None:
            holder[place] = text
            self._changed()

        made = self.boxes[id(holder), place] = of(label, holder[place], kind, typed)
        return made

    def _line(self, holder: dict[str, Any], key: str, label: str) -> None:
        if not isinstance(holder[key], str):
            ui.label(", ".join(map(str, holder[key]))).classes("wb-dim")
        elif key in _FORMULAS:
            self.previews.append((self._box((holder, key), label, "formula"), View(name="preview")))
        else:
            self._box((holder, key), label, "prose")

    def _lines(self, labels: dict[str, str], holder: dict[str, Any]) -> None:
        for key, label in labels.items():
            ui.label(key).classes("wb-key")
            with box("wb-value"):
                self._line(holder, key, label)

    def _split(self) -> None:
        formula = self._item.pop("formula")
        self._item["cases"] = [{"when": "", "then": formula}, {"otherwise": formula}]

    def _branches(self, branches: list[dict[str, Any]]) -> None:
        for at, branch in enumerate(branches):
            with box("wb-branch"):
                ui.label(str(at + 1)).classes("wb-number")
                with box("wb-form"):
                    self._lines({key: f"branch {at + 1}, {key}" for key in branch}, branch)
                if len(branches) > 1:
                    icon_button("close", f"Remove branch {at + 1}", self._reshape(branches.pop, at))
        last = sum("otherwise" not in branch for branch in branches)
        add = self._reshape(branches.insert, last, {"when": "", "then": ""})
        button("Add a branch", add).classes("wb-small")

    def _grid(self, grid: Cells, name: str, kind: str) -> None:
        with box("wb-cells"), ui.element("table"):
            with ui.element("tr"):
                ui.element("th").classes("wb-number")
                for column, heading in enumerate(grid.headings):
                    with ui.element("th"):
                        self._heading(grid, column, heading)
            for row, slots in enumerate(grid.rows):
                with ui.element("tr"):
                    with ui.element("td").classes("wb-number"):
                        ui.label(str(row + 1))
                    for column, slot in enumerate(slots):
                        with ui.element("td"):
                            self._box(
                                slot, f"{name}, row {row + 1}, column {column + 1}", kind, CellBox
                            )
                    with ui.element("td").classes("wb-handles"):
                        which = f"row {row + 1} of {name}"
                        icon_button("add", f"Add below {which}", self._reshape(grid.add_row, row))
                        if len(grid.rows) > 1:
                            remove = self._reshape(grid.remove_row, row)
                            icon_button("close", f"Remove {which}", remove)

    def _heading(self, grid: Cells, column: int, heading: str | Slot) -> None:
        if isinstance(heading, str):
            ui.label(heading.replace("_", "_\N{ZERO WIDTH SPACE}"))
            return
        if isinstance(heading[0], dict):
            self._box(heading, "looked up by", "formula", CellBox).props('placeholder="by name"')
            return
        with box("wb-handles"):
            which = f"column {column + 1}"
            icon_button("add", f"Add after {which}", self._reshape(grid.add_column, column))
            if len(heading[0]) > 1:
                icon_button("close", f"Remove {which}", self._reshape(grid.remove_column, column))
        self._box(heading, f"heading of {which}", "formula", CellBox)


def _has_meanings(value: object) -> bool:
    return isinstance(value, dict) and are_texts(list(value.values()))
