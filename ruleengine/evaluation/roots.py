"""The root of an equation for each case at once, by bisection.

The interval is halved among the floats themselves, so 64 steps end at two neighbours whatever the
bounds are, and the result does not depend on the other cases.
"""

from collections.abc import Callable

import numpy as np

from ..language.arrays import Array

_SCANS = 32
"""Stretches in which a second root is looked for."""
_NEAR = 2.0**24
"""Floats around a root, over which a continuous residual changes far more than at the root."""
_ALL_BUT_SIGN = np.int64(2**63 - 1)


def _ordered(bits: Array) -> Array:
    """The bits of floats as integers in the same order, and back."""
    return np.asarray(bits ^ ((bits >> 63) & _ALL_BUT_SIGN))


def root_between(residual: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """NaN where the bounds bracket no root, or several, or only a pole or a jump."""
    at_low, at_high = residual(low), residual(high)
    low, high, at_low, at_high = np.broadcast_arrays(low, high, at_low, at_high)
    found = (low < high) & (np.sign(at_low) * np.sign(at_high) <= 0)
    sign, roots = np.sign(at_low), (at_low == 0).astype(int)
    for step in range(1, _SCANS + 1):
        now = np.sign(at_high if step == _SCANS else residual(low + (high - low) * (step / _SCANS)))
        roots += (now == 0) | (now * sign < 0)
        sign = np.where(np.isnan(now), sign, now)
    found &= roots == 1

    a, b = (_ordered(end.astype(np.float64).view(np.int64)) for end in (low, high))
    at_a, at_b, near = at_low, at_high, np.abs(at_high - at_low)
    for _ in range(64):
        middle = (a >> 1) + (b >> 1) + (a & b & 1)
        here = residual(_ordered(middle).view(np.float64))
        upper = np.sign(here) * np.sign(at_a) > 0
        near = np.where(b / 1.0 - a >= _NEAR, np.abs(at_b - at_a), near)
        a, at_a = np.where(upper, middle, a), np.where(upper, here, at_a)
        b, at_b = np.where(upper, b, middle), np.where(upper, at_b, here)
    left, noise = np.minimum(np.abs(at_a), np.abs(at_b)), np.fmin(np.abs(at_low), np.abs(at_high))
    closes = np.abs(at_b - at_a) <= np.maximum(1e-3 * near, 1e-12 * noise)
    found &= np.isfinite(left) & (closes | (left == 0))
    root = _ordered(np.where(np.abs(at_a) <= np.abs(at_b), a, b)).view(np.float64)
    return np.where(found, root, np.nan)
