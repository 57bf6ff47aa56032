"""The table of a calculation, and beside it what it comes to."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph, Table
from ...document.numbers import number
from ..bench import Bench
from ..calculation import Calculation
from ..widgets import View, box, message_blocks, remark
from ..work import Latest
from .case_panel import CasePanel
from .grid import Rows, results_grid

FEW_CASES, FIRST_RESULTS, MOST_TURNED = 3, 5, 200


class ResultsView:
    """`opened` is told which case is shown."""

    def __init__(
        self,
        bench: Bench,
        calculation: Calculation,
        rows: Rows,
        opened: Callable[[str], object] = str,
    ) -> None:
        self._bench, self._calculation, self._opened = bench, calculation, opened
        whole = calculation.whole
        # The pictures of a model's hot spot stand beside its derivation.
        width = 30 if inner.reads_a_model(calculation.result) else 46
        with ui.splitter(value=width, limits=(20, 80)).classes("wb-results") as splitter:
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
        self._work.start(partial(self._fill, rows), "Drawing the plots")

    def open(self, id: str, step: str = "") -> None:
        self._opened(id)
        self._tabs.set_value("Case")
        self._case.open(id, step)

    def cancel(self) -> None:
        self._work.cancel()
        self._case.cancel()

    async def _fill(self, rows: Rows) -> None:
        whole, result = self._calculation.whole, self._calculation.result
        if isinstance(whole, inner.Comparison):
            rules = whole.old.rules, whole.new.rules
            self._redline.show(await self._bench.slow(lambda: inner.diff(*rules).blocks()))
        self._plots.show(await self._bench.slow(lambda: [*_plots(self._calculation, rows)]))
        readings = await self._bench.slow(lambda: result.readings().blocks())
        self._readings.show([Heading(f"Other readings of {result.rules.name}", 2), *readings])


def _summary(calculation: Calculation) -> Sequence[Block]:
    first, *rest = calculation.whole.totals.blocks()
    assert isinstance(first, Paragraph)
    whole, messages = calculation.whole, message_blocks(calculation.messages())
    turned = (
        inner.turned_verdicts(whole, MOST_TURNED) if isinstance(whole, inner.Comparison) else []
    )
    return [Paragraph(first.text, "banner"), *rest[:1], *turned, *rest[1:], *messages]


def _plots(calculation: Calculation, rows: Rows) -> Iterator[Block]:
    """A few cases, such as one ship or its gauges, each get their first results and own plots."""
    for row in rows.rows if len(rows.rows) <= FEW_CASES else ():
        if own := calculation.result.plots(row[0]).blocks():
            cells = zip(rows.columns, rows.names, row, strict=False)
            lines = [
                [column["headerName"], number(value, row[-1])]
                for column, name, value in cells
                if name and isinstance(value, float)
            ]
            yield from [Heading(row[0], 2), Table([], lines[:FIRST_RESULTS], [1]), *own]
    yield from calculation.whole.plots().blocks()
