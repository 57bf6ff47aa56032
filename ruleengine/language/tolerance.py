"""When two numbers count as equal."""

TOLERANCE = 1e-12
"""Numbers this close, relatively, compare as equal: 770 mm is not short of 1.1 * 700 mm."""


def compares(op: str, left: float, right: float) -> bool:
    margin = TOLERANCE * abs(right)
    below, above = left < right - margin, left > right + margin
    same = not below and not above
    holds = {"<": below, ">": above, "<=": not above, ">=": not below, "==": same, "!=": not same}
    return holds[op]
