"""What the pages and the browser's tabs share."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from .drafts import Drafts
from .prover import Prover

T = TypeVar("T")


class Bench:
    """No work is done on the thread that serves the pages. A job whose asker is cancelled before
    its turn is never started.

    Attributes:
        file, rules: The cases that were last calculated, and their rules.
    """

    def __init__(self) -> None:
        self.file = self.rules = ""
        self.drafts, self.prover = Drafts(), Prover()
        self._quick, self._slow = ThreadPoolExecutor(1), ThreadPoolExecutor(8)

    async def quick(self, job: Callable[[], T]) -> T:
        """For what the user waits for. Jobs run in order, and only they may touch a draft."""
        return await asyncio.wrap_future(self._quick.submit(job))

    async def slow(self, job: Callable[[], T]) -> T:
        """For all else. A job that is cancelled runs to its end, and holds up no other."""
        return await asyncio.wrap_future(self._slow.submit(job))
