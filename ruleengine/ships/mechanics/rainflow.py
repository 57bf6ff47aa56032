"""Rainflow counting to ASTM E1049, without binning.

A range is a full cycle when the range before it is larger and the one after it no smaller. Taking
one out never spoils another, so a single pass over the array takes out all that are visible.

Reversals are held as *reaches*: a peak's value, or a valley's with its sign changed. A range is
then the sum of two neighbours, and two ranges are compared by their outer ends, with no rounding.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ...language.diagnostics import InputError
from .arrays import Floats

# Samples handled at a time, so that the passes run in the processor's cache.
_BLOCK = 1 << 16
# Passes go on while each takes a cycle out of this many reversals, which keeps their total linear.
_LEAST_YIELD = 64
_MOST_RANGES = 2_000_000
# The last bits of a range, which close ones need not share. 16 bits of the fraction are left.
_FINE_BITS = 36

Cycles = tuple[Floats, Floats]
"""Distinct ranges in rising order, and the count of each."""


def rainflow(series: ArrayLike) -> tuple[Floats, Floats]:
    """The distinct ranges in rising order, and the count of each. The residue counts as halves."""
    samples = _checked(series)
    return count_pieces([samples]) if len(samples) > 1 else (np.empty(0), np.empty(0))


def count_pieces(pieces: Iterable[Floats]) -> Cycles:
    """The same, of a series that comes in pieces of at least two samples.

    If several pieces hold too many distinct ranges, those within 1 part in 65,536 become their
    mean. That moves a sum of fifth powers by less than 1 part in a billion.
    """
    cycles: list[Floats] = []
    remainders, earlier, bits = [], list[Cycles](), 0
    for samples in pieces:
        if cycles:
            earlier.append(_merged(cycles, np.empty(0)))
            cycles = []
        if len(earlier) > 1 and sum(len(ranges) for ranges, _ in earlier[1:]) > _MOST_RANGES // 2:
            earlier = [joined(earlier, bits)]
            bits = _FINE_BITS if len(earlier[0][0]) > _MOST_RANGES else bits
        blocks = (samples[at : at + _BLOCK + 1] for at in range(0, len(samples) - 1, _BLOCK))
        # Each block keeps its two ends, so the remainders join into a series with the same cycles.
        remainders += [_thinned(block, cycles, 512) for block in blocks]
    residue = _count_in_order(_reaches(_thinned(np.concatenate(remainders), cycles, 16)), cycles)
    last = _merged(cycles, residue[:-1] + residue[1:])
    return joined([*earlier, last], bits) if earlier else last


def close_cycles(samples: Floats) -> tuple[Cycles, Floats]:
    """The full cycles among the samples, and the reversals that are left, with both ends.

    What is left of consecutive pieces joins into a series that has all their other cycles.
    """
    cycles: list[Floats] = []
    if len(samples) > 2:
        blocks = (samples[at : at + _BLOCK + 1] for at in range(0, len(samples) - 1, _BLOCK))
        thinned = np.concatenate([_thinned(block, cycles, 512) for block in blocks])
        thinned = _thinned(thinned, cycles, 16)
        samples = _count_in_order(_reaches(thinned), cycles)
        samples[0 if thinned[1] > thinned[0] else 1 :: 2] *= -1
    return _merged(cycles, np.empty(0)), samples


def half_cycles(left: Floats, goes_on: bool) -> tuple[Cycles, Floats]:
    """Of the reversals left since a series began. If it goes on, those stay that may yet close."""
    ranges = np.abs(np.diff(left))
    count = len(ranges)
    if goes_on:
        count = int(np.argmax(np.append(ranges[1:] < ranges[:-1], True)))
    return _merged([], ranges[:count]), left[count:]


def joined(parts: list[Cycles], bits: int) -> Cycles:
    """Ranges that differ in their last `bits` alone become one."""
    ranges, counts = (np.concatenate(one) for one in zip(*parts, strict=True))
    order = np.argsort(ranges, kind="stable")
    ranges, counts = ranges[order], counts[order]
    starts = np.flatnonzero(np.diff(ranges.view(np.int64) >> bits, prepend=-1))
    totals = np.add.reduceat(counts, starts)
    return np.add.reduceat(ranges * counts, starts) / totals if bits else ranges[starts], totals


def _checked(series: ArrayLike) -> Floats:
    try:
        if np.iscomplexobj(series):
            raise TypeError
        samples = np.asarray(series, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("rainflow counting needs a series of real numbers") from None
    if samples.ndim != 1:
        raise InputError(f"rainflow counting needs one series, not the shape {samples.shape}")
    if isinstance(series, np.ma.MaskedArray):
        samples = np.where(series.mask, np.nan, samples)
    if not (finite := np.isfinite(samples)).all():
        at = int(finite.argmin())
        value = "NaN" if np.isnan(samples[at]) else "an infinite value"
        raise InputError(f"the series holds {value} at index {at}, counted from 0")
    return samples


def _reversals(samples: Floats) -> Floats:
    # A plateau counts as falling. Inside a rise it makes a cycle of range 0, dropped at the end.
    rising = samples[1:] > samples[:-1]
    turns = np.ones(len(samples), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=turns[1:-1])
    return samples.compress(turns)


def _reaches(samples: Floats) -> Floats:
    reaches = _reversals(samples)
    reaches[0 if samples[1] > samples[0] else 1 :: 2] *= -1
    return reaches


def _thinned(samples: Floats, cycles: list[Floats], few: int) -> Floats:
    """What is left of the samples when passes no longer pay. Their cycles join the list."""
    reaches = _reaches(samples)
    while len(reaches) > few:
        grows = reaches[2:] >= reaches[:-2]
        inner = grows[1:] > grows[:-1]
        first = np.flatnonzero(inner)
        if len(first) * _LEAST_YIELD < len(reaches):
            break
        cycles.append(reaches[1:].take(first) + reaches[2:].take(first))
        gone = np.zeros(len(reaches), dtype=bool)
        gone[1:-2] = inner
        gone[2:-1] |= inner
        reaches = reaches.compress(~gone)
    reaches[0 if samples[1] > samples[0] else 1 :: 2] *= -1
    return reaches


def _count_in_order(reaches: Floats, cycles: list[Floats]) -> Floats:
    """The standard's own stack, for envelopes that show one cycle at a time. Gives the residue."""
    stack: list[float] = []
    found = []
    for reach in reaches.tolist():
        while len(stack) > 2 and reach >= stack[-2] and stack[-3] > stack[-1]:
            found.append(stack.pop() + stack.pop())
        stack.append(reach)
    cycles.append(np.array(found))
    return np.array(stack)


def _merged(cycles: list[Floats], halves: Floats) -> tuple[Floats, Floats]:
    halves = halves[halves > 0]
    ranges = np.concatenate([*cycles, halves])
    ranges.sort()
    ranges = ranges[np.searchsorted(ranges, 0.0, side="right") :]
    distinct = np.ones(len(ranges) + 1, dtype=bool)
    np.not_equal(ranges[1:], ranges[:-1], out=distinct[1:-1])
    if distinct.all():
        counts = np.ones(len(ranges))
    else:
        starts = np.flatnonzero(distinct)
        ranges, counts = ranges[starts[:-1]], np.diff(starts).astype(np.float64)
    np.subtract.at(counts, np.searchsorted(ranges, halves), 0.5)
    return ranges, counts
