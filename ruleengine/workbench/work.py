"""Work that a page waits for. The top bar shows it while it lasts, and can cancel it."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager

from nicegui import background_tasks, ui

from ..api import inner
from .widgets import box, button

Work = Callable[[], Awaitable[None]]
Doing = str | Callable[[], str]
"""What the work is, as in "Computing ship.csv". Work with no such text is not shown."""


class Latest:
    """Work of one kind for a part of a page. To start it cancels what was started before, so that
    a stale answer never replaces a newer one. `failed` is told why it was not done."""

    def __init__(
        self, owner: ui.element, failed: Callable[[Sequence[inner.Diagnostic]], None]
    ) -> None:
        self._owner, self._failed = owner, failed
        self._task: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        return bool(self._task and not self._task.done())

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    async def finished(self) -> None:
        while self._task and not self._task.done():
            await asyncio.wait([self._task])

    def start(self, work: Work, doing: Doing = "") -> None:
        self.cancel()
        self._task = background_tasks.create(self._run(work, doing))

    def then(self, work: Work, doing: Doing = "") -> None:
        """For work that must not be cut short: it waits for what was started before."""
        before = self._task

        async def in_turn() -> None:
            if before:
                await asyncio.wait([before])
            await work()

        self._task = background_tasks.create(self._run(in_turn, doing))

    async def _run(self, work: Work, doing: Doing) -> None:
        try:
            with self._shown(doing), self._owner:
                await work()
        except inner.RuleEngineError as error:
            self._fail(error.diagnostics)
        except Exception as error:
            # With its tab closed, the work has nowhere to draw.
            if not self._owner.is_deleted:
                logging.exception("the workbench failed")
                self._fail([inner.Diagnostic(f"a fault of this program: {error!r}")])

    @contextmanager
    def _shown(self, doing: Doing) -> Iterator[None]:
        if not doing:
            yield
            return
        task, began = asyncio.current_task(), time.monotonic()

        def words() -> str:
            return doing() if callable(doing) else doing

        def cancel() -> None:
            if task and task.cancel():
                self._fail([inner.Diagnostic(f"{words()}: cancelled", severity="info")])

        with self._owner.client.storage["progress"], box("wb-task").props("role=status") as shown:
            ui.spinner(color="white")
            label = ui.label(words())
            ui.timer(1, lambda: label.set_text(f"{words()}, {time.monotonic() - began:.0f} s"))
            button("Cancel", cancel).props("dense color=white").classes("wb-small")
        try:
            yield
        finally:
            if not shown.is_deleted:
                shown.delete()

    def _fail(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        if not self._owner.is_deleted:
            with self._owner:
                self._failed(diagnostics)
