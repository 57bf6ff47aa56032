"""What each operation does to arrays. None depends on how many cases an array holds."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from typing import Any, assert_never

import numpy as np

from ..compiler.operations import Elementwise, Reduction
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError
from ..language.tolerance import TOLERANCE
from .masks import blend, both, every, greater_of, lesser_of


def _mended_lower_gamma(
    closed: Array, least: Array, order: Array, x: Array, out: Array | None = None
) -> Array:
    # Where it cancels, x is about half the order at most, so each term is half the last.
    small, n = x.take(at := np.flatnonzero(closed < least)), order.item()
    series = 1 / np.cumprod(n + np.arange(56))
    series = series[series * (n / 2 + 1) ** np.arange(56) > 1e-18 / n]
    mended = closed if out is closed else closed.copy()
    mended.put(at, polynomial(small, series[::-1].tolist()) * np.exp(-small) * small**n)
    return mended


def _power(base: Array, exponent: Array) -> Array:
    # Numpy takes these shortcuts for a lone exponent only, so take them for every one.
    result: Array = np.power(base, exponent)
    for special, shortcut in ((2.0, np.square), (0.5, np.sqrt), (-1.0, np.reciprocal)):
        if (hit := exponent == special).any():
            result = np.where(hit, shortcut(base), result)
    return result


def _missing(values: Array) -> Array:
    if values.dtype == object:
        return np.asarray(np.equal(values, np.array(None)))
    return np.isnan(values) if values.dtype.kind == "f" else values < 0


def _margin(sign: float) -> Callable[..., Array]:
    def shifted(x: Array, out: Array | None = None) -> Array:
        if np.fmin.reduce(x, None, initial=0) >= 0:
            return np.asarray(np.multiply(x, 1 + sign * TOLERANCE, out))
        shrunk, grown = x * (1 - TOLERANCE), np.multiply(x, 1 + TOLERANCE, out)
        return np.asarray((np.maximum if sign > 0 else np.minimum)(shrunk, grown, out=grown))

    return shifted


def _cancelled(total: Array, *terms: Array, out: Array | None = None) -> Array:
    margin = reduce(np.maximum, map(np.abs, terms))
    margin *= TOLERANCE
    is_lost = total < margin
    is_lost &= total > np.negative(margin, out=margin)
    if out is not total:
        total = np.broadcast_to(total, is_lost.shape).copy()
    np.copyto(total, 0, where=is_lost)
    return total


def _ratio(value: Array, limit: Array) -> Array:
    """At most 1 where the value is at most the limit, whatever their signs.

    Infinite where no ratio can say so: above a limit of 0, or across 0 from a negative one.
    """
    if every(limit > 0):
        return np.asarray(value / limit)
    apart = np.where(value == limit, 1.0, np.inf)
    return np.where(limit > 0, value / limit, np.where(value < 0, limit / value, apart))


@cache
def elementwise(op: Elementwise) -> Callable[..., Array]:
    match op:
        case Elementwise.ADD:
            return np.add
        case Elementwise.SUBTRACT:
            return np.subtract
        case Elementwise.MULTIPLY:
            return np.multiply
        case Elementwise.DIVIDE:
            return np.divide
        case Elementwise.NEGATIVE:
            return np.negative
        case Elementwise.POWER:
            return _power
        case Elementwise.SQRT:
            return np.sqrt
        case Elementwise.ABS:
            return np.abs
        case Elementwise.MIN:
            return lesser_of
        case Elementwise.MAX:
            return greater_of
        case Elementwise.LESS:
            return np.less
        case Elementwise.LESS_EQUAL:
            return np.less_equal
        case Elementwise.EQUAL:
            return np.equal
        case Elementwise.NOT:
            return np.logical_not
        case Elementwise.JUST_BELOW:
            return _margin(-1)
        case Elementwise.JUST_ABOVE:
            return _margin(1)
        case Elementwise.CANCELLED:
            return _cancelled
        case Elementwise.FRACTIONAL:
            return lambda x: x != np.rint(x)
        case Elementwise.UNDEFINED:
            return lambda x: ~(x > -np.inf)
        case Elementwise.UNSOLVED:
            return lambda root, *_: np.isnan(root)
        case Elementwise.MISSING:
            return _missing
        case Elementwise.TRUTH:
            return lambda codes: codes == 1
        case Elementwise.IS_SOUND:
            return lambda fault: fault == 0
        case Elementwise.RATIO:
            return _ratio
        case Elementwise.MENDED_LOWER_GAMMA:
            return _mended_lower_gamma
    assert_never(op)


IN_PLACE = frozenset(
    {
        *(Elementwise.ADD, Elementwise.SUBTRACT, Elementwise.MULTIPLY, Elementwise.DIVIDE),
        *(Elementwise.NEGATIVE, Elementwise.SQRT, Elementwise.ABS, Elementwise.CANCELLED),
        *(Elementwise.MIN, Elementwise.MAX, Elementwise.JUST_BELOW, Elementwise.JUST_ABOVE),
        Elementwise.MENDED_LOWER_GAMMA,
    }
)
"""These give an array of numbers of their own. They may write it over the operand `out`."""

MAX_VALUES = 30_000_000
# Up to this length members are joined one by one. Numpy's own sum changes its order of addition
# with the number of cases; only dimensions read from data are longer, and they hold one case.
_ONE_BY_ONE = 1024


def refuse_too_large(arrays: Sequence[Array]) -> None:
    """Declared dimensions are bounded when the rules load; those read from data only here."""
    if arrays and (size := math.prod(np.broadcast_shapes(*(a.shape for a in arrays)))) > MAX_VALUES:
        limit = f"the limit is {MAX_VALUES:,}"
        message = f"the dimensions of this case multiply to {size:,} values; {limit}"
        raise InputError(Diagnostic(message, hint="use fewer frequencies, sea states or records"))


def polynomial(x: Array, coefficients: Sequence[float]) -> Array:
    first, *others = coefficients
    result = x + float(others.pop(0)) if first == 1 and others else np.full_like(x, first)
    for coefficient in others:
        result *= x
        result += float(coefficient)
    return result


def take(values: Array, axis: int, index: int) -> Array:
    if values.shape[axis] == 1:
        return values
    return values[(slice(None),) * axis + (slice(index, index + 1),)]


def anywhere(where: Array, axes: Iterable[int]) -> Array:
    """Whether it holds anywhere along these axes, which stay with length 1."""
    return np.asarray(where.any(tuple(axes), keepdims=True))


def stretched(values: Array, lengths: dict[int, int]) -> Array:
    shape = tuple(lengths.get(axis, length) for axis, length in enumerate(values.shape))
    return values if shape == values.shape else np.broadcast_to(values, shape)


def fold(reduction: Reduction, values: Array, present: Array, lengths: dict[int, int]) -> Array:
    """Reduces the axes in `lengths`, over the members where `present` holds."""

    def joined(join: np.ufunc, neutral: Any) -> Array:
        blank = np.full((1,) * values.ndim, neutral)
        kept = values if every(present) else blend(present, values, blank)
        return _join(join, stretched(kept, lengths), lengths)

    match reduction:
        case Reduction.SUM:
            return joined(np.add, 0.0)
        case Reduction.PRODUCT:
            return joined(np.multiply, 1.0)
        case Reduction.MIN:
            return joined(np.minimum, np.inf)
        case Reduction.MAX:
            return joined(np.maximum, -np.inf)
        case Reduction.ANY:
            return joined(np.logical_or, False)
        case Reduction.ALL:
            return joined(np.logical_and, True)
        case Reduction.FIRST_MAX:
            return _first_max(values, present, lengths)
        case Reduction.CHOSEN if values.size == 1:
            # So an input that no case gives stays empty, and a later choice can pass over it.
            return values
        case Reduction.CHOSEN:
            blank = np.zeros((1,) * values.ndim, values.dtype)
            merge = np.logical_or if values.dtype == bool else np.add
            return _join(merge, stretched(blend(present, values, blank), lengths), lengths)
    assert_never(reduction)


def _join(join: np.ufunc, values: Array, lengths: dict[int, int]) -> Array:
    for axis, length in lengths.items():
        if join not in (np.add, np.multiply):
            values = join.reduce(values, axis, keepdims=True)
        elif length <= _ONE_BY_ONE:
            values = reduce(join, (take(values, axis, index) for index in range(length)))
        else:
            values = take(join.accumulate(values, axis), axis, length - 1)
    return values


def _first_max(values: Array, present: Array, lengths: dict[int, int]) -> Array:
    near = both(values >= _margin(-1)(fold(Reduction.MAX, values, present, lengths)), present)
    near = stretched(near, lengths).copy()
    later = list(lengths)
    while later:
        axis = later.pop(0)
        slices = anywhere(near, later)
        if lengths[axis] > _ONE_BY_ONE:
            near &= np.cumsum(slices, axis) == 1
            continue
        free = ~take(slices, axis, 0)
        for index in range(1, lengths[axis]):
            member, claimed = take(near, axis, index), take(slices, axis, index).copy()
            member &= free
            free &= ~claimed
    return near


def trapezoid(x: Array, axis: int) -> Array:
    """The weights of the trapezoidal rule."""
    padded = np.concatenate([take(x, axis, 0), x, take(x, axis, x.shape[axis] - 1)], axis)
    return np.asarray((np.delete(padded, [0, 1], axis) - np.delete(padded, [-2, -1], axis)) / 2)


def contract(factors: Sequence[Array], lengths: dict[int, int]) -> Array:
    """The sum of a product over the axes in `lengths`, in the cheapest order."""
    shape = np.broadcast_shapes(*(factor.shape for factor in factors))
    operands: list[Any] = []
    for factor in factors:
        operands += [factor.squeeze(), [axis for axis, n in enumerate(factor.shape) if n > 1]]
    kept = [axis for axis, n in enumerate(shape) if n > 1 and axis not in lengths]
    # With one factor spanning all axes there is no matrix product to find, only copies to make.
    plain = len(factors) < 3 and any(factor.shape == shape for factor in factors)
    result = np.einsum(*operands, kept, optimize=not plain and ("greedy", 2**23))
    repeats = math.prod(length for axis, length in lengths.items() if shape[axis] == 1)
    return np.reshape(result * repeats, [1 if a in lengths else n for a, n in enumerate(shape)])
