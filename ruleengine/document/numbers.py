"""Numbers and units as they are printed."""

import math
import re

from ..language.constants import figure

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def digits_for(*utilisations: float) -> int:
    """Enough digits that a value just off its limit does not print as the limit itself."""
    gaps = [abs(used - 1) for used in utilisations if 1e-12 < abs(used - 1) < 1]
    return max([4, *(math.ceil(-math.log10(gap)) + 2 for gap in gaps)])


def number(value: float | None, digits: int = 4, signed: bool = False) -> str:
    if value is None or math.isnan(value):
        return ""
    whole = 10**digits <= abs(value) < 1e7
    return "+" * (signed and value > 0) + (f"{value:.0f}" if whole else figure(value, digits))


def pretty_unit(text: str) -> str:
    text = re.sub(r"\bdeg([CF])\b", r"°\1", re.sub(r"\bdelta_deg([CF])\b", r"Δ°\1", text))
    return re.sub(r"\^(-?\d+)(?![.\d])", lambda m: m[1].translate(_RAISED), text).replace("*", "·")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
