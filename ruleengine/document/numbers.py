"""Numbers and units as they are printed."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ..language.arrays import Array
from ..language.constants import figure
from ..language.spelling import plural

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_USUAL_DECIMALS = 5


def digits_for(*utilisations: float) -> int:
    """Enough digits that a value just off its limit does not print as the limit itself."""
    gaps = [abs(used - 1) for used in utilisations if 1e-12 < abs(used - 1) < 1]
    return max([4, *(math.ceil(-math.log10(gap)) + 2 for gap in gaps)])


def number(value: float | None, digits: int = 4, signed: bool = False) -> str:
    if value is None or math.isnan(value):
        return ""
    whole = 10**digits <= abs(value) < 1e7
    return ("+" if signed and value > 0 else "") + (
        f"{value:.0f}" if whole else figure(value, digits)
    )


def aligned(values: Array, digits: Sequence[int] | int = 4) -> list[str]:
    """A column with one number of decimals: enough that a middling value has four digits.

    `digits` asks for more, in every row or in those that lie near a limit. Where tiny
    values would give the largest a tail of decimals, each value has its own digits.
    """
    known = np.isfinite(values) & (values != 0)
    powers = np.floor(np.log10(np.abs(values[known]))).astype(int)
    of_rows = np.broadcast_to(digits, len(values))
    wanted = of_rows[known]
    middle = int(np.median(powers)) if known.any() else 0
    if middle <= -5 < powers.max():
        return list(map(number, values.tolist(), of_rows.tolist()))
    if not -5 < middle < 7:
        return [_printed(value, f".{wanted.max() - 1}e") for value in values.tolist()]
    decimals = int(np.max(wanted - 1 - powers, where=wanted > 4, initial=max(0, 3 - middle)))
    # Zeros that every row ends in say nothing.
    rounded = values[known].round(decimals)
    while decimals and (values[known].round(decimals - 1) == rounded).all():
        decimals -= 1
    if decimals > _USUAL_DECIMALS and decimals + powers.max() >= wanted.max():
        return list(map(number, values.tolist(), of_rows.tolist()))
    return [
        _printed(value, f".{decimals}{'f' if abs(value) < 1e9 else 'e'}")
        for value in values.tolist()
    ]


def _printed(value: float, form: str) -> str:
    return (
        "" if math.isnan(value) else re.sub(r"e\+?(-?)0?(?=\d)", r"e\1", format(value + 0.0, form))
    )


def pretty_unit(text: str) -> str:
    text = re.sub(r"\bdeg([CF])\b", r"°\1", re.sub(r"\bdelta_deg([CF])\b", r"Δ°\1", text))
    return re.sub(r"\^(-?\d+)(?![.\d])", lambda m: m[1].translate(_RAISED), text).replace("*", "·")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(count, noun)}"
