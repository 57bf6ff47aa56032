"""The cases of two revisions, and beside them the summary, one case's causes and the comments."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from typing import Any

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph, Span
from ...document.numbers import digits_for, pretty_unit
from ..bench import Bench
from ..calculation import MAX_CASES, Calculation
from ..results.grid import Rows, results_grid
from ..widgets import View, box, button, labelled, message_blocks, remark
from ..work import Latest
from .comment_form import CommentForm

_ON_THE_LINK = """({target}) => target.closest('a[href="#comments"]') && emit()"""


class ChangesView(ui.element):
    """`review` is None while what it shows is out of date. `opened` is called when the user has
    chosen a `case`, and `saved` when a comment is on the disk."""

    def __init__(
        self, bench: Bench, case: str, opened: Callable[[], None], saved: Callable[[], None]
    ) -> None:
        super().__init__()
        self._bench, self.case, self._opened = bench, case, opened
        self.review: inner.Review | None = None
        self._rows: Rows | None = None
        self._form = CommentForm(bench, lambda: self.review, saved)
        with self.classes("wb-case wb-changes"):
            self._files = View(name="sides")
            with ui.splitter(value=46, limits=(20, 80)).classes("wb-results") as splitter:
                with splitter.before:
                    self._table = box("wb-case")
                with splitter.after:
                    with ui.tabs().props("dense no-caps align=left") as self._tabs:
                        for name in ("Summary", "Case", "Comments"):
                            ui.tab(name)
                    first = "Case" if case else "Summary"
                    with ui.tab_panels(self._tabs, value=first, animated=False):
                        with ui.tab_panel("Summary"), box("wb-scroll"):
                            self._summary = View(name="summary")
                        with ui.tab_panel("Case"), box("wb-scroll"):
                            self._causes, self._own = View(name="causes"), box()
                        with ui.tab_panel("Comments"):
                            self._all = box("wb-scroll")
        self._summary.on("click", lambda: self._tabs.set_value("Comments"), js_handler=_ON_THE_LINK)
        self._work = Latest(self, self._causes.tell)

    def fade(self) -> None:
        self.review = None
        self._work.cancel()
        self.props("aria-busy=true inert")

    def close(self) -> None:
        """Other files have been chosen."""
        self._form.close()
        self.set_visibility(False)

    async def show(self, review: inner.Review, old: str, new: str) -> None:
        rows = await self._bench.quick(partial(_rows_of, review))
        summary = await self._bench.quick(lambda: [*review.summary(), *_messages(review)])
        every = await self._bench.quick(partial(review.entries, review.comments, with_outcome=True))
        gone = await self._bench.quick(partial(review.entries, review.dropped, with_outcome=True))
        sides: list[Block] = [Paragraph([Span("Old: ", "dim"), old, Span(" → New: ", "dim"), new])]
        if review.seems_reversed():
            text = "by their dates, the old revision is the later one. “Swap” turns them round"
            sides += message_blocks([inner.Diagnostic(text, severity="warning")])
        self._files.show(sides)
        self._summary.show(summary)
        # A comment changes no row, and the table then keeps its order and its filters.
        if rows != self._rows:
            with self._table.clear():
                results_grid(rows, lambda key, _: self._open(key))
        with self._all.clear():
            self._comments(review, "", zip(review.comments, every, strict=True))
            if gone:
                View([Heading("Comments of the old revision that are gone or reworded", 2), *gone])
        self._rows, self.review = rows, review
        self._show_case()
        self.props(remove="aria-busy inert").set_visibility(True)

    def _open(self, key: str) -> None:
        self.case = key
        self._tabs.set_value("Case")
        self._opened()
        self._show_case()

    def _show_case(self) -> None:
        self._causes.fade()
        self._own.clear()
        self._work.start(self._fill_case)

    async def _fill_case(self) -> None:
        if not ((review := self.review) and self.case):
            self._causes.show(remark("Click a case in the table, to see why it has changed."))
            return
        key = review.key_of(self.case)
        self._causes.show(await self._bench.quick(partial(review.case, key)))
        comments = review.comments_on(key)
        with self._own:
            self._comments(review, key, zip(comments, review.entries(comments), strict=True))

    def _comments(
        self, review: inner.Review, key: str, comments: Iterable[tuple[inner.Comment, Block]]
    ) -> None:
        if review.why_only_shown:
            View(remark(review.why_only_shown), "only-shown")
        else:
            subject = "this case" if key else "the whole calculation"
            button(f"Comment on {subject}", partial(self._form.open, key)).classes("wb-write")
        for comment, entry in comments:
            View([entry], "comment")
            if not review.why_only_shown:
                answer = button("Answer", partial(self._form.open, "", comment))
                labelled(answer, f"Answer comment {comment.number}").classes("wb-small wb-answer")


def _messages(review: inner.Review) -> list[Block]:
    found = review.revisions
    return message_blocks(
        [*dict.fromkeys([*found.totals.warnings, *Calculation(found.new).messages()])]
    )


def _rows_of(review: inner.Review) -> Rows:
    """The cases that are the same come last."""
    if len(review.cases) > MAX_CASES:
        message = f"these are {len(review.cases):,} cases, and the page shows at most {MAX_CASES:,}"
        raise inner.InputError(inner.Diagnostic(message, hint="use `ruleengine revisions`"))
    cases = review.cases.sort(review.cases["status"] == "same", maintain_order=True)
    titles = {"id": "Case", "status": "Status"}
    # A number never comes last, where the scroll bar can cover its last digit.
    for name, side in product(filter(None, (review.column, "verdict")), ("Old", "New")):
        titles[f"{side.lower()}.{name}"] = f"{side} {pretty_unit(name)}"
    titles |= {"was": "Former id"} if cases["was"].count() else {}
    columns: list[dict[str, Any]] = []
    cells = [cases[cases.columns[-1]]]
    for at, (name, title) in enumerate(titles.items(), 1):
        column = {"colId": str(at), "headerName": title, "flex": 1, "minWidth": 74}
        if cases[name].dtype.is_float():
            column |= {"type": "rightAligned", "filter": "agNumberColumnFilter", "minWidth": 90}
            column |= {":valueGetter": f"wb.numberAt({at})", ":valueFormatter": "wb.figure"}
            cells.append(cases[name].fill_nan(None).cast(str).str.replace("inf", "Infinity"))
        else:
            column[":valueGetter"] = f"wb.textAt({at})"
            cells.append(cases[name].cast(str))
        if name == "id":
            column["minWidth"] = min(220, max(74, 8 * max(map(len, cases["id"])) + 20))
        if name.endswith(".verdict"):
            column[":cellClass"] = "cell => 'wb-verdict is-' + cell.value"
        columns.append(column)
    used = cases.select("^(old|new)\\.utilisation$").fill_null(0).rows() or [()] * len(cases)
    rows = [list(row) for row in zip(*cells, (digits_for(*both) for both in used), strict=True)]
    return Rows(columns, rows, [""] * len(cells))
