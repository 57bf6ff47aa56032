"""One case: its derivation, what other inputs would do, and whether a reading decides it."""

from collections.abc import Mapping, Sequence
from functools import partial

from nicegui import ui

from ...api import inner
from ...document.model import Block, Details, Inline, Paragraph, Span, Table
from ...document.numbers import digits_for, number, pretty_unit
from ..bench import Bench
from ..calculation import Calculation
from ..widgets import FIELD, View, box, button, heading, icon_button, message_blocks, remark
from ..work import Latest
from .limits import given_inputs, inputs_of, limit_of, name_of


class CasePanel:
    def __init__(self, bench: Bench, calculation: Calculation) -> None:
        self._bench, self._calculation, self._items = bench, calculation, calculation.items()
        self._id, self._step, self._trial = "", "", dict[str, str]()
        self._case: Calculation | None = None
        self._inputs: dict[str, float | str | None] = {}
        with box("wb-case") as whole:
            with box("wb-case-head"):
                self._verdict = View(remark("Click a number in the table."), "case-verdict")
                with box("wb-row") as self._controls:
                    self._input = ui.select([], label="Input", with_input=True)
                    self._input.props(FIELD).classes("wb-grow").on_value_change(self._offer_value)
                    self._value = ui.input("Value").props(FIELD).on("keydown.enter", self._typed)
                    button("Try", self._typed)
                    button("What would pass?", self._ask_limits)
                self._changes = box("wb-row")
                self._errors = View(name="case-errors")
            with box("wb-case-body"):
                with box("wb-scroll"):
                    self._limits = box("wb-limits")
                    self._readings, self._sheet = View(name="readings"), View(name="sheet")
                with box("wb-scroll wb-case-plots"):
                    self._plots = View()
        self._controls.set_visibility(False)
        self._work, self._search = Latest(whole, self._failed), Latest(whole, self._errors.tell)

    def open(self, id: str, step: str = "") -> None:
        """`step` is the name of the value to go to."""
        self._step = step
        if id == self._id and self._case:
            self._go_to_step()
        else:
            self._id, self._case, self._trial = id, None, {}
            self._try({})

    def cancel(self) -> None:
        self._work.cancel()
        self._search.cancel()

    def _try(self, trial: Mapping[str, str], is_a_limit: bool = False) -> None:
        """The limits hold for the inputs as they were, and so stay while one of them is tried."""
        if not is_a_limit:
            self._search.cancel()
            self._limits.clear()
        for view in (self._verdict, self._sheet, self._readings, self._plots):
            view.fade()
        self._work.start(partial(self._show, dict(trial)))

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        # What is tried here is no setting for all cases, though it is read as one.
        self._errors.show(message_blocks(diagnostics, name_settings=False))
        for view in (self._verdict, self._sheet, self._readings, self._plots):
            if self._case:
                view.props(remove="aria-busy")
            else:
                view.show([])

    async def _show(self, trial: dict[str, str]) -> None:
        def work() -> tuple[Calculation, Sequence[Block], list[Block]]:
            filed = Calculation(self._calculation.whole.case(self._id))
            case = Calculation(self._calculation.whole.case(self._id, trial)) if trial else filed
            shown = case.whole.explain()
            sheet = (
                shown.sheet().blocks()
                if isinstance(shown, inner.Explanation)
                else shown.blocks()[1:]
            )
            return case, sheet, _verdicts(self._id, filed, case)

        case, sheet, verdicts = await self._bench.slow(work)
        self._case, self._trial, self._inputs = case, trial, inputs_of(case.result)
        self._verdict.show(verdicts)
        self._sheet.show(sheet)
        for view in (self._errors, self._readings, self._plots):
            view.show([])
        self._show_inputs()
        self._readings.show(await self._bench.slow(partial(_readings, case)))
        self._go_to_step()
        self._plots.show(await self._bench.slow(lambda: case.result.plots(self._id).blocks()))

    def _go_to_step(self) -> None:
        self._sheet.client.run_javascript(f"wb.goToStep({self._sheet.id}, {self._step!r})")

    def _title(self, column: str) -> str:
        name, _, unit = column.partition(" [")
        title = ", ".join([self._items[name_of(name)]["title"], *name.split(".")[1:]])
        return title + (f" [{pretty_unit(unit)}" if unit else "") + f" · {name}"

    def _show_inputs(self) -> None:
        self._controls.set_visibility(True)
        options = {column: self._title(column) for column in self._inputs}
        chosen = self._input.value if self._input.value in options else next(iter(options), None)
        self._input.set_options(options, value=chosen)
        self._offer_value()
        with self._changes.clear():
            for column, text in self._trial.items():
                with box("wb-chip"):
                    ui.label(f"{pretty_unit(column)} = {text}")
                    rest = {key: text for key, text in self._trial.items() if key != column}
                    icon_button("close", f"Undo {column}", partial(self._try, rest))

    def _offer_value(self) -> None:
        if (column := self._input.value) in self._inputs:
            value = self._inputs[column]
            self._value.set_value(f"{value:.12g}" if isinstance(value, float) else value or "")
            self._value.props["suffix"] = pretty_unit(column.partition(" [")[2].removesuffix("]"))
            self._value.set_autocomplete(self._items[name_of(column)]["labels"])

    def _typed(self) -> None:
        if (column := self._input.value) and (text := (self._value.value or "").strip()):
            self._try({**self._trial, column: text})
        else:
            self._errors.tell([inner.Diagnostic("choose an input, and type its value")])

    def _ask_limits(self) -> None:
        self._search.start(self._find_limits, f"Searching for what {self._id} would pass with")

    async def _find_limits(self) -> None:
        assert self._case
        case, before = self._case.result, self._trial
        if case["verdict"][0] == "error":
            raise inner.InputError(f"correct the case first: {case['message'][0]}")
        with self._limits.clear():
            heading(f"Where the verdict of {self._id} turns under {case.rules.name}")
            said, rows = View(remark("Searching…")), box("wb-limit-rows")
        self._sheet.client.run_javascript(f"wb.goToStep({self._sheet.id}, '')")
        limits = {
            name: await self._bench.slow(partial(limit_of, case, name, columns))
            for name, columns in given_inputs(case).items()
        }
        said.show(remark("One input is changed at a time. All others are held, the stresses too."))
        own = inner.varying_inputs(self._calculation.result)
        # Loads come first. Then comes what differs from case to case, and so is the designer's.
        order = sorted(
            limits, key=lambda n: (limits[n].is_on_paper, not limits[n].scales, n not in own)
        )
        without = [[self._items[n]["title"], limits[n].text] for n in order if not limits[n].trials]
        with rows:
            for name in (name for name in order if limits[name].trials):
                ui.label(self._items[name]["title"])
                with box("wb-row"):
                    ui.label(limits[name].text)
                    for text, trial in limits[name].trials.items():
                        tried = partial(self._try, {**before, **trial}, is_a_limit=True)
                        button(text, tried).props("dense").classes("wb-small")
        if without:
            with self._limits:
                table = Table([], without)
                is_all = len(without) == len(limits)
                View([table if is_all else Details("The inputs that do not turn it", [table])])


def _verdicts(id: str, filed: Calculation, case: Calculation) -> list[Block]:
    """A line for each edition."""

    def verdict(result: inner.Result) -> list[Inline]:
        word, used = result["verdict"][0], float(result["utilisation"][0])
        figure = number(used, digits_for(used))
        return [Span(word, word), f", utilisation {figure}" if figure else ""]

    lines: list[Block] = [Paragraph(Span(id, "strong"), "wb-title")]
    for was, now in zip(filed.sides.values(), case.sides.values(), strict=True):
        trial: list[Inline] = [" → with your changes ", *verdict(now)] if now is not was else []
        lines.append(Paragraph([f"{was.rules.name}: ", *verdict(was), *trial]))
    return lines


def _readings(case: Calculation) -> list[Block]:
    blocks: list[Block] = []
    for side in case.sides.values():
        found = side.readings().blocks()
        tables = [block for block in found if isinstance(block, Table)]
        if len(case.sides) > 1:
            blocks.append(Paragraph(Span(f"Under {side.rules.name}", "strong")))
        blocks += [block for block in found if isinstance(block, Paragraph)]
        blocks += [*tables[:-1], Details("The alternatives", tables[-1:])] if tables else []
    return blocks
