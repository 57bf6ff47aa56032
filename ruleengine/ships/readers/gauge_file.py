"""Counts one file of a gauge by itself, so that it need never be read again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.cache import cached_count
from ...rulebook.host import DataFile
from ...sheets.account import Account
from ...sheets.files import LargeFile
from ..mechanics.arrays import Floats
from ..mechanics.chain import PIECE, Link, LongArray
from ..mechanics.history import CycleTally, SampleRun, month_of
from ..mechanics.rainflow import close_cycles
from .columns import DataColumns
from .sample_file import Group, SampleFile
from .times import longest_step, since_1970

SAME_TIME = 1e-5
"""In seconds. Times since 1970 are rounded by less."""
Span = tuple[float, float]


@dataclass(frozen=True)
class CountedFile:
    """`closed` holds each month's ranges and counts, and whether close ranges were merged."""

    sha256: str
    is_dated: bool
    step: float
    runs: Sequence[SampleRun]
    closed: dict[int, tuple[Link, Link, bool]]
    account: Account


def counted_file(part: DataFile, start: float | None, without: Sequence[Span] = ()) -> CountedFile:
    """With a `start`, its first sample is taken to be at that time."""
    if isinstance(file := part.source, bytes) or not (identity := file.identity()):
        return _counted(part, start, without)
    key = identity, part.name, sorted(part.options.items()), start, without
    counted = cached_count(key, lambda: _counted(part, start, without))
    file.files.add_digest(file.name, counted.sha256)
    return counted


def _one_group(block: DataColumns) -> Iterator[tuple[Group, slice]]:
    yield (0, 0, ""), slice(None)


def _counted(part: DataFile, start: float | None, without: Sequence[Span]) -> CountedFile:
    source = part.source.for_now() if isinstance(part.source, LargeFile) else part.source
    part = replace(part, source=source, accounts=[])
    file = SampleFile(part, _one_group)
    if file.kind == "kN*m":
        raise refusal(part.name, "it holds a moment, but a stress or a strain is needed")
    file.give_account()
    (samples,) = file.samples.values()
    rows, values = LongArray(samples.rows), LongArray(samples.values)
    clock = LongArray(samples.times or [range(len(values))])
    scale = file.step or 1
    first = since_1970(file.first_stamp, part.options.get("dates", ""), part.name)
    if first is not None and start is not None:
        raise refusal(part.name, "`order` is for files without dates, but this one has them")
    shift = (first or 0) if start is None else start - scale * clock.at(0)
    longest = scale * longest_step(clock) if len(values) > 1 else 0.0
    runs, tallies = [], defaultdict[int, CycleTally](CycleTally)
    # Each piece ends with the first sample of the next.
    for at in range(0, len(values), PIECE):
        times = scale * clock.values(at, at + PIECE + 1)
        for back in np.flatnonzero(np.diff(times) <= 0)[:1].tolist():
            place = f"{part.name}, row {rows.at(at + back + 1):.0f}"
            hint = "a clock must not be set back within a file: log in UTC, or split the file here"
            raise refusal(place, "the time is not later than that of the row before", hint)
        times, piece = times + shift, values.values(at, at + PIECE + 1)
        for span, month in _runs(times, longest, without):
            closed, left = close_cycles(piece[span])
            tallies[month].add(closed)
            runs.append(
                SampleRun(times[span][0].item(), times[span][-1].item(), month, longest, left)
            )
    months: dict[int, tuple[Link, Link, bool]] = {
        month: (*tally.total(), tally.is_merged) for month, tally in tallies.items()
    }
    step = file.step or (clock.at(-1) - clock.at(-2) if len(values) > 1 else 0.0)
    (account,) = part.accounts
    columns = tuple(replace(use, values=None) for use in account.columns)
    account = replace(account, columns=columns)
    return CountedFile(part.sha256(), first is not None, step, runs, months, account)


def _runs(times: Floats, longest: float, without: Sequence[Span]) -> Iterator[tuple[slice, int]]:
    """Cut at each gap and each new month, and around the times that are left out."""
    is_kept, months = np.ones(len(times), bool), month_of(times)
    for start, end in without:
        first, last = np.searchsorted(times, [start - SAME_TIME, end + SAME_TIME])
        is_kept[first:last] = False
    is_cut = (np.diff(times) > longest) | (np.diff(months) > 0) | np.diff(is_kept)
    for first, last in pairwise([0, *(np.flatnonzero(is_cut) + 1).tolist(), len(times)]):
        if is_kept[first]:
            yield slice(first, last), int(months[first])
