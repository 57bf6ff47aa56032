"""Choosing by masks, clear of numpy's slow paths.

Numpy has no vector loop for a mask, a fault or a maximum with one side constant along the cases,
and `where` stumbles on every unpredictable case. Each of those costs as much as ten products.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ..language.arrays import Array

_SMALL = 512


def level(function: np.ufunc) -> Callable[[Array, Array], Array]:
    """The function, with an operand that is the same for all cases written out for each."""

    def apply(a: Array, b: Array) -> Array:
        if a.shape[-1] != b.shape[-1]:
            a, b = (a, b) if a.shape[-1] > 1 else (b, a)
            spread = np.empty(b.shape[:-1] + a.shape[-1:], b.dtype)
            spread[...] = b
            b = spread
        result: Array = function(a, b)
        return result

    return apply


both, either, greater_of, lesser_of = map(
    level, (np.bitwise_and, np.bitwise_or, np.maximum, np.minimum)
)
times = level(np.multiply)


def some(values: Array) -> bool:
    return bool(values.item() if values.size == 1 else np.maximum.reduce(values, None))


def every(values: Array) -> bool:
    return bool(values.item() if values.size == 1 else np.minimum.reduce(values, None))


def blend(mask: Array, then: Array, otherwise: Array) -> Array:
    """`where`, with no branch: it picks the bits of one operand or the other."""
    # Along a dimension a mask comes in runs, on which `where` is quick.
    if mask.shape[-1] < _SMALL or then.dtype != otherwise.dtype or then.dtype == object:
        return np.where(mask, then, otherwise)
    if then.dtype == bool:
        return either(both(mask, then), both(~mask, otherwise))
    bits = f"i{then.itemsize}"
    result = then.view(bits) ^ otherwise.view(bits)
    keep = np.negative(mask.view(np.int8))
    result = np.bitwise_and(
        result, keep, out=result if np.broadcast(result, keep).size == result.size else None
    )
    result ^= otherwise.view(bits)
    return np.asarray(result.view(then.dtype))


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
    for mask, value in others:
        result = blend(mask, value, result)
    return result
