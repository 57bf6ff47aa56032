"""Choosing by masks, clear of numpy's slow paths.

Numpy has no vector loop for a mask, a fault or a maximum with one side constant along the cases,
and `where` stumbles on every unpredictable case. Each of those costs as much as ten products.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..language.arrays import Array

_SMALL = 512
_FIRST = 64
"""So many cases mostly tell that a mask does not hold for all."""


def level(function: np.ufunc) -> Callable[..., Array]:
    """The function, with an operand that is the same for all cases written out for each."""

    def apply(a: Array, b: Array, out: Array | None = None) -> Array:
        if a.shape[-1] != b.shape[-1]:
            a, b = (a, b) if a.shape[-1] > 1 else (b, a)
            spread = np.empty(b.shape[:-1] + a.shape[-1:], b.dtype)
            spread[...] = b
            b = spread
        result: Array = function(a, b, out=out)
        return result

    return apply


greater_of, lesser_of = level(np.maximum), level(np.minimum)
_and, _or, _times = level(np.bitwise_and), level(np.bitwise_or), level(np.multiply)


def both(a: Array, b: Array) -> Array:
    a, b = (a, b) if a.size == 1 else (b, a)
    return _and(a, b) if a.size != 1 else b if a.item() else a


def either(a: Array, b: Array) -> Array:
    """Of two masks, or of two faults of which no case has both."""
    a, b = (a, b) if a.size == 1 else (b, a)
    return _or(a, b) if a.size != 1 else a if a.item() else b


def gated(mask: Array, fault: Array) -> Array:
    """The fault where the mask holds."""
    if mask.size == 1 and mask.item():
        return fault
    if fault.size == 1 and fault.item() == 1:
        return mask.view(np.uint8)
    return _times(mask.view(np.uint8), fault)


def some(values: Array) -> bool:
    """Of a mask or a fault. It compares bytes, since numpy would stop to wake the other threads."""
    if values.size == 1:
        return bool(values.item())
    return not _zeros(values.nbytes.bit_length()).startswith(values.ravel("K").data)


@cache
def _zeros(power_of_two: int) -> bytes:
    return bytes(2**power_of_two)


def every(values: Array) -> bool:
    flat = values.ravel("K")
    return 0 not in flat[:_FIRST].tobytes() and 0 not in flat.tobytes()


def blend(mask: Array, then: Array, otherwise: Array) -> Array:
    """`where`, with no branch: it picks the bits of one operand or the other."""
    # Along a dimension a mask comes in runs, on which `where` is quick.
    if mask.shape[-1] < _SMALL or then.dtype != otherwise.dtype or then.dtype == object:
        return np.where(mask, then, otherwise)
    if then.dtype == bool:
        return either(both(mask, then), both(~mask, otherwise))
    if then.size == 1:
        mask, then, otherwise = ~mask, otherwise, then
    bits, keep = f"i{then.itemsize}", np.negative(mask.view(np.int8))
    if otherwise.size == 1 and not otherwise.view(bits).item():
        return np.asarray((then.view(bits) & keep).view(then.dtype))
    result = then.view(bits) ^ otherwise.view(bits)
    result = np.bitwise_and(
        result, keep, out=result if np.broadcast(result, keep).size == result.size else None
    )
    result ^= otherwise.view(bits)
    return np.asarray(result.view(then.dtype))


def blanked(values: Array, mask: Array) -> Array:
    """With every bit set where the mask holds, which is NaN in a number and -1 in a label."""
    bits = values.view(f"i{values.itemsize}") | np.negative(mask.view(np.int8))
    return np.asarray(bits.view(values.dtype))


def select(options: Sequence[tuple[Array, Array]]) -> Array:
    """The value whose mask holds; where none does, or several, any of them."""
    (mask, result), *others = options
    flat = all(m.size == m.shape[-1] == mask.size and v.shape[-1] == 1 for m, v in options)
    if flat and mask.size >= _SMALL and 2 < len(options) < 256:
        # A table of constants is looked up in one pass.
        index = np.zeros(mask.size, np.uint8)
        for position, (taken, _) in enumerate(others, 1):
            np.maximum(index, taken.ravel().view(np.uint8) * np.uint8(position), out=index)
        return np.concatenate(np.broadcast_arrays(*(v for _, v in options)), -1).take(index, -1)
    if others and all(m.shape[-1] == 1 and m.size <= _SMALL <= v.shape[-1] for m, v in options):
        return _by_members(options)
    for mask, value in others:
        result = blend(mask, value, result)
    return result


def _by_members(options: Sequence[tuple[Array, Array]]) -> Array:
    """Where the masks are the same for all cases, each member's row is copied once."""
    shape = np.broadcast_shapes(*(part.shape for option in options for part in option))
    chosen = np.zeros(shape[:-1], int)
    for position, (mask, _) in enumerate(options):
        np.copyto(chosen, position, where=mask[..., 0])
    values = [np.broadcast_to(value, shape) for _, value in options]
    return np.stack([values[option][at] for at, option in np.ndenumerate(chosen)]).reshape(shape)
