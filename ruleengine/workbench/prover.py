"""Checks and proofs of a draft, in a process of their own so that a stale one can be stopped."""

import asyncio
import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar, cast

from ..api import inner
from ..document.model import Block
from .folder import OWN, inside

T = TypeVar("T")
GRACE_SECONDS = 4
"""How long a stale job may go on. A new process takes about as long to get ready."""
_POLL_SECONDS = 0.02


def findings(folder: Path, unsaved: Mapping[str, Any]) -> list[inner.Diagnostic]:
    return inner.check(inner.Draft(folder, unsaved=unsaved, opened=inside).load()).diagnostics


def refusals(folder: Path, unsaved: Mapping[str, Any]) -> list[str]:
    draft = inner.Draft(folder, unsaved=unsaved, opened=inside)
    return inner.reading.refusals(draft.base, draft.load())


def direction(folder: Path, unsaved: Mapping[str, Any]) -> Sequence[Block]:
    draft = inner.Draft(folder, unsaved=unsaved, opened=inside)
    return inner.diff(draft.base, draft.load()).direction().blocks()


def warm_up(rules: str) -> None:
    """The check of an empty draft loads the libraries and the rules."""
    inner.check(inner.Draft(OWN, rules, opened=inside).load())


def _serve(connection: Connection, threshold: tuple[int, int, int]) -> None:
    """Answers each question with its result, or with what it raised."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    gc.set_threshold(*threshold)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            question, arguments = connection.recv()
            answer: tuple[object, Exception | None]
            try:
                answer = question(*arguments), None
            except Exception as error:
                answer = None, error
            connection.send(answer)


class _Worker:
    """`is_busy` from a question until its answer has been read."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(
            target=_serve, args=[theirs, gc.get_threshold()], daemon=True
        )
        self._process.start()
        theirs.close()
        # From here, so that its imports too give way to the user's edits.
        with suppress(AttributeError, OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid or 0, 10)
        self.is_busy = False

    async def ask(self, question: Callable[..., object], arguments: Sequence[object]) -> None:
        self.is_busy = True
        # A long question waits until the process reads it. It is sent even if nobody waits for it.
        await asyncio.shield(asyncio.to_thread(self._connection.send, (question, arguments)))

    async def answer(self) -> tuple[Any, Exception | None]:
        while not self._connection.poll():
            await asyncio.sleep(_POLL_SECONDS)
        self.is_busy = False
        found: tuple[Any, Exception | None] = self._connection.recv()
        return found

    def stop(self) -> None:
        self._process.kill()


class Prover:
    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._worker: _Worker | None = None

    async def ask(self, question: Callable[..., T], *arguments: object) -> T:
        """One question at a time. An answer that nobody waits for any more is soon given up."""
        async with self._turn:
            await self._end_stale_job()
            self._worker = self._worker or _Worker()
            try:
                await self._worker.ask(question, arguments)
                result, error = await self._worker.answer()
            except (EOFError, OSError):
                self._worker = None
                raise inner.RuleEngineError("the solver stopped without an answer") from None
        if error:
            raise error
        return cast(T, result)

    async def _end_stale_job(self) -> None:
        if self._worker and self._worker.is_busy:
            try:
                await asyncio.wait_for(self._worker.answer(), GRACE_SECONDS)
            except (EOFError, OSError):  # a TimeoutError is one too
                self._worker.stop()
                self._worker = None
