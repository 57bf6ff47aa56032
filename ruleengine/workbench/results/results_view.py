"""The table of a calculation, and beside it what it comes to."""

from collections.abc import Sequence

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph
from ..bench import Bench
from ..calculation import Calculation
from ..widgets import View, box, message_blocks, remark
from ..work import Latest
from .case_panel import CasePanel
from .grid import Rows, results_grid


class ResultsView:
    def __init__(self, bench: Bench, calculation: Calculation, rows: Rows) -> None:
        self._bench, self._calculation = bench, calculation
        whole, self.chosen = calculation.whole, ""
        with ui.splitter(value=46, limits=(20, 80)).classes("wb-results") as splitter:
            with splitter.before:
                results_grid(rows, self.open)
            with splitter.after:
                with ui.tabs().props("dense no-caps align=left") as self._tabs:
                    ui.tab("Overview")
                    if isinstance(whole, inner.Comparison):
                        ui.tab("What changed")
                    ui.tab("Case")
                with ui.tab_panels(self._tabs, value="Overview", animated=False):
                    with ui.tab_panel("Overview"), box("wb-scroll"):
                        View(_summary(calculation), "summary")
                        self._plots = View(remark("Drawing the plots…"), "plots")
                        self._readings = View(name="all-readings")
                    with ui.tab_panel("What changed"), box("wb-scroll"):
                        self._redline = View(name="redline")
                    with ui.tab_panel("Case"):
                        self._case = CasePanel(bench, calculation)
        self._work = Latest(splitter, self._plots.tell)
        self._work.start(self._fill)

    def open(self, id: str, step: str = "") -> None:
        self.chosen = id
        self._tabs.set_value("Case")
        self._case.open(id, step)

    def cancel(self) -> None:
        self._work.cancel()
        self._case.cancel()

    async def _fill(self) -> None:
        whole, result = self._calculation.whole, self._calculation.result
        if isinstance(whole, inner.Comparison):
            rules = whole.old.rules, whole.new.rules
            self._redline.show(await self._bench.quick(lambda: inner.diff(*rules).blocks()))
        self._plots.show(await self._bench.slow(lambda: whole.plots().blocks()))
        readings = await self._bench.slow(lambda: result.readings().blocks())
        self._readings.show([Heading(f"Other readings of {result.rules.name}", 2), *readings])


def _summary(calculation: Calculation) -> Sequence[Block]:
    first, *rest = calculation.whole.totals.blocks()
    assert isinstance(first, Paragraph)
    return [Paragraph(first.text, "banner"), *rest, *message_blocks(calculation.messages())]
