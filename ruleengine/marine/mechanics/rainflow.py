"""Rainflow counting to ASTM E1049, without binning.

A range is a full cycle when the range before it is larger and the one after it no smaller. Taking
one out never spoils another, so a single pass over the array takes out all that are visible.

Reversals are held as *reaches*: a peak's value, or a valley's with its sign changed. A range is
then the sum of two neighbours, and two ranges are compared by their outer ends, with no rounding.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...language.diagnostics import InputError
from .arrays import Floats

# Samples handled at a time, so that the passes run in the processor's cache.
_BLOCK = 1 << 16
# Passes go on while each takes a cycle out of this many reversals, which keeps their total linear.
_LEAST_YIELD = 64


def rainflow(series: ArrayLike) -> tuple[Floats, Floats]:
    """The distinct ranges in rising order, and the count of each. The residue counts as halves."""
    samples = _checked(series)
    if len(samples) < 2:
        return np.empty(0), np.empty(0)
    cycles: list[Floats] = []
    blocks = (samples[at : at + _BLOCK + 1] for at in range(0, len(samples) - 1, _BLOCK))
    # Each block keeps its two ends, so the remainders join into a series with the same cycles.
    remainder = np.concatenate([_thinned(block, cycles, 512) for block in blocks])
    residue = _count_in_order(_reaches(_thinned(remainder, cycles, 16)), cycles)
    return _merged(cycles, residue[:-1] + residue[1:])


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
