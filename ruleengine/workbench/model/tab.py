"""The tab Model: units and subcases, the screening in three dimensions, and new hot spots."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from nicegui import ui

from ...api import inner
from ...document.model import Paragraph, Span
from ...document.numbers import counted, number
from ..bench import Bench
from ..calculation import Sources
from ..case_file import CaseFile
from ..cases.set_values import set_values
from ..widgets import FIELD, View, box, button, heading, keep_focus, message_blocks, remark
from ..work import Latest
from .hot_spot_list import Node, added
from .scene import Scene

MOST_PEAKS = 10
Save = Callable[[inner.Changes | Callable[[CaseFile], inner.Changes]], None]
_UNITS = {
    "length_unit": ("Its lengths are in", ["mm", "m", "cm", "in"]),
    "stress_unit": ("Its stresses are in", ["MPa", "Pa", "kPa", "psi", "ksi", "kgf/cm^2"]),
}
_ROLES = ("toe", "toward")
_STEPS = (
    "Drag to turn, scroll to zoom. To add a hot spot, click the node at its weld toe.",
    "Now click a node of the plate, in the direction away from the weld.",
)


class ModelTab:
    """`go_to` shows a hot spot's results."""

    def __init__(self, bench: Bench, save: Save, go_to: Callable[[str], None]) -> None:
        self._bench, self._save, self._go_to = bench, save, go_to
        self._survey: inner.Survey | None = None
        self._scene: Scene | None = None
        self._picked: list[int] = []
        self._is_mapping = False
        with box("wb-model") as whole:
            with box("wb-model-view") as self._left:
                self._picking = box("wb-row wb-picking")
            with box("wb-scroll wb-side") as self._side:
                self._units, self._said = box(), View(name="screening")
                self._subcases, self._peaks, self._inputs = box(), box("wb-peaks"), box()
        self._work = Latest(whole, self.failed)

    def fade(self) -> None:
        self._work.cancel()
        self._survey, self._picked = None, []
        self._peaks.clear()
        self._picking.clear()
        self._said.show(remark("Reading the model…"))
        self._left.props("aria-busy=true")

    def failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._said.tell(diagnostics)
        self._subcases.clear()
        self._left.set_visibility(False)

    def show(self, case_file: CaseFile, rules: inner.Rules, sources: Sources) -> None:
        model = case_file.mapping("model")
        with self._units.clear():
            heading(", ".join(case_file.model_files))
            with box("wb-row"):
                for key, (label, usual) in _UNITS.items():
                    now = str(model.get(key) or "") or None
                    options = list(dict.fromkeys(filter(None, [*usual, now])))
                    select = ui.select(options, label=label, value=now).props(FIELD)
                    select.classes("wb-grow").on_value_change(
                        partial(self._unit_chosen, key, select)
                    )
        with self._inputs.clear():
            set_values(case_file, rules, self._save)
        keep_focus(self._side)
        if case_file.has_its_units:
            survey = partial(inner.Survey, rules, case_file.path, sources.opened)
            self._work.start(partial(self._show, case_file, survey), "Screening the model")
        else:
            self.failed([inner.Diagnostic("a model states no units: choose both", severity="info")])

    def _unit_chosen(self, key: str, select: ui.select) -> None:
        self._save({("model", key): select.value})

    async def _show(self, case_file: CaseFile, work: Callable[[], inner.Survey]) -> None:
        survey = self._survey = await self._bench.slow(work)
        found = survey.screening
        if found:
            lines = (one for one in found.blocks() if isinstance(one, Paragraph))
            self._said.show([*lines, *message_blocks(found.warnings)])
        else:
            lead = Paragraph(Span("Not screened", "strong"))
            self._said.show([lead, *message_blocks(survey.errors)])
        # What is still to be said stands under the message that asks for it.
        self._inputs.move(target_index=-1 if found else 2)
        self._show_subcases(case_file, survey)
        self._left.set_visibility(bool(survey.mesh)).props(remove="aria-busy")
        if survey.mesh:
            with self._left:
                self._scene = self._scene or Scene(self._node_clicked)
            self._scene.show(survey, found.frame().columns[2] if found else "")
            self._show_peaks(survey)
            self._show_picked()

    def _show_subcases(self, case_file: CaseFile, survey: inner.Survey) -> None:
        own = case_file.mapping("model").get("subcases")
        mapped = dict(own) if isinstance(own, dict) else {}

        def chosen(name: str, select: ui.select) -> None:
            every = {**mapped, name: select.value}
            self._save({("model", "subcases"): {key: text for key, text in every.items() if text}})

        unused = sum(not one.load_cases for one in survey.subcases)
        title = counted(len(survey.subcases), "subcase") + (
            f", {unused} not used" if unused else ""
        )
        self._is_mapping |= unused == len(survey.subcases)
        with self._subcases.clear(), ui.expansion(title, value=self._is_mapping) as fold:
            fold.on_value_change(lambda: setattr(self, "_is_mapping", fold.value))
            for one in survey.subcases:
                now, label = mapped.get(one.name), f"Subcase {one.name} {one.label}".strip()
                options = list(dict.fromkeys(filter(None, [*survey.load_cases, now])))
                select = ui.select(options, label=label, value=now, new_value_mode="add-unique")
                select.props(f"{FIELD} clearable").on_value_change(
                    partial(chosen, one.name, select)
                )
                if not now:
                    uses = ", ".join(one.load_cases[:2]) + (
                        ", …" if len(one.load_cases) > 2 else ""
                    )
                    select.props["placeholder"] = f"in {uses}" if uses else "not used"
        keep_focus(self._side)

    def _show_peaks(self, survey: inner.Survey) -> None:
        assert self._scene
        with self._peaks.clear():
            if survey.screening and survey.mesh:
                frame = survey.screening.frame()
                peaks = frame.filter(peak="yes").head(MOST_PEAKS)
                heading(f"The worst peaks of {frame.columns[2]}")
                for element, surface, value, *_, hot_spot in peaks.iter_rows():
                    at = int(np.searchsorted(survey.mesh.elements, element))
                    near = f"near {hot_spot}" if hot_spot else "no hot spot is near"
                    text = f"{number(value)} at element {element}, {near}"
                    look = partial(self._scene.go_to, at, surface == "top")
                    button(text, look).props("dense").classes("wb-small")
                button("The whole model", partial(self._scene.go_to, None)).classes("wb-small")

    def _node_clicked(self, node: int) -> None:
        if self._survey and self._picked != [node]:
            self._picked = [*self._picked[:1], node] if len(self._picked) == 1 else [node]
            self._show_picked()

    def _show_picked(self) -> None:
        assert self._survey and self._survey.mesh and self._scene
        mesh, unit = self._survey.mesh, self._survey.length_unit
        picked = dict(zip(_ROLES, self._picked, strict=False))
        nodes = {role: Node(int(mesh.nodes[at]), mesh.points[at]) for role, at in picked.items()}
        self._scene.mark("picked", {role: mesh.points[at] for role, at in picked.items()})

        def add() -> None:
            if id := (name.value or "").strip():
                self._save(lambda case_file: self._added(case_file, id, nodes, unit))

        def start_again() -> None:
            self._picked = []
            self._show_picked()

        with self._picking.clear():
            said = [f"{role.capitalize()}: node {node.number}." for role, node in nodes.items()]
            label = ui.label(" ".join([*said, *_STEPS[len(nodes) :][:1]])).classes("wb-grow")
            if len(nodes) == len(_ROLES):
                try:
                    read = self._survey.read_from(*(node.number for node in nodes.values()))
                except inner.InputError as error:
                    label.text += f" This cannot be read: {error.diagnostics[0].message}."
                    label.classes("text-negative")
                else:
                    label.text += f" It reads the elements {', '.join(map(str, read))}."
                    name = ui.input("Name", value=f"toe-{nodes['toe'].number}").props(FIELD)
                    name.on("keydown.enter", add)
                    button("Add hot spot", add, main=True)
            if nodes:
                button("Start again", start_again)

    def _added(
        self, case_file: CaseFile, id: str, nodes: dict[str, Node], unit: str
    ) -> inner.Changes:
        changes = added(case_file, id, nodes, unit)
        self._go_to(id)
        return changes
