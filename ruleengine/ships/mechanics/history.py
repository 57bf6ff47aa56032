"""A gauge's history: stretches of samples, joined in time and counted month by month."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .chain import Link
from .rainflow import Cycles, close_cycles, half_cycles, joined

_MOST_RANGES = 50_000
_FINE_BITS = 41
"""The last bits of a range, which close ones need not share. 11 bits of the fraction are left."""


def month_of(seconds: Floats) -> Floats:
    """Both count from the start of 1970."""
    days = np.floor(seconds / 86_400).astype(np.int64).astype("datetime64[D]")
    return days.astype("datetime64[M]").astype(np.float64)


def start_of(months: Floats) -> Floats:
    return months.astype(np.int64).astype("datetime64[M]").astype("datetime64[s]").astype(float)


@dataclass
class CycleTally:
    """Once it has too many distinct ranges, those within 1 part in 2,048 become their mean."""

    parts: list[Cycles] = field(default_factory=list)
    is_merged: bool = False
    _added: int = 0

    def add(self, cycles: Cycles) -> None:
        self.parts.append(cycles)
        self._added += len(cycles[0]) + 1
        if self._added > 4 * _MOST_RANGES:
            self.total()

    def total(self) -> Cycles:
        if not any(len(ranges) for ranges, _ in self.parts):
            return np.empty(0), np.empty(0)
        whole = joined(self.parts, 0)
        self.is_merged |= len(whole[0]) > _MOST_RANGES
        self.parts, self._added = [joined([whole], _FINE_BITS) if self.is_merged else whole], 0
        return self.parts[0]


class SampleRun(NamedTuple):
    """Samples of one month with no gap among them. Their full cycles have been taken out.

    A step to another run is a gap if it is more than the `longest_step` of both.
    """

    start: float
    end: float
    month: int
    longest_step: float
    left: Link


@dataclass
class Counting:
    """The cycles and the recorded seconds of each month, and the gaps from and to."""

    cycles: dict[int, CycleTally] = field(default_factory=lambda: defaultdict(CycleTally))
    seconds: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    gaps: list[tuple[float, float]] = field(default_factory=list)

    def join(self, runs: Iterable[SampleRun]) -> None:
        """A cycle belongs to the month in which it closes. At a gap, the open ones are halves."""
        ordered = sorted(runs, key=lambda run: run.start)
        longest = max(run.longest_step for run in ordered)
        left, end = np.empty(0), ordered[0].start
        for run, after in zip(ordered, [*ordered[1:], None], strict=True):
            self.seconds[run.month] += run.end - end
            # A file of one sample has no step of its own.
            step = max(run.longest_step, after.longest_step if after else 0) or longest
            goes_on = after is not None and after.start - run.end <= step
            closed, left = close_cycles(np.concatenate([left, run.left[:]]))
            halves, left = half_cycles(left, goes_on)
            self.cycles[run.month].add(closed)
            self.cycles[run.month].add(halves)
            end = run.end
            if after and not goes_on:
                self.gaps.append((run.end, after.start))
                left, end = np.empty(0), after.start


@dataclass(frozen=True, eq=False)
class History:
    """Each array has a row for each month. Ranges are in MPa, and rows are filled up with zeros.

    A month is written as 202503, or counted from 1 where the samples have no dates.
    """

    months: Floats
    month_seconds: Floats
    recorded_seconds: Floats
    ranges: Floats
    counts: Floats
    gaps: float
    overlaps: float
