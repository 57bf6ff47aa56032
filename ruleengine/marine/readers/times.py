"""The time of a record's samples: stamps of date and time, and pauses."""

from collections.abc import Callable

import numpy as np
import polars as pl

from ...language.diagnostics import refusal
from ..mechanics.arrays import Floats, Indices

_DATE = r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})"
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([AaPp])[Mm])?"
_ZONE = r" ?(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)"
_STAMP = rf"^(?:{_DATE})?[ T_]*(?:{_CLOCK}(?:{_ZONE})?)?$"
_DAY = 86_400
_EVEN_PAUSE, _UNEVEN_PAUSE = 1.5, 20
"""A pause is a step this many times the usual one, in a record with even steps and in any other."""
_PAUSE_SHARE = 0.01
"""Pauses count once they take this share of a record together."""
_FEWEST_SAMPLES = 3
SEPARATE = "give separate records in separate files, or tell them apart in a column `record`"


def are_stamps(cells: pl.Series) -> bool:
    return bool(cells.head(5).str.contains(r"\d:\d\d|^\d{4}-\d\d-\d\d").any())


def stamped_seconds(cells: pl.Series, where: Callable[[int], str]) -> Floats:
    """Stamps such as `2024-05-01 10:00:04`, `1.5.2024 10:00` or `10:00:04`, as s from the first."""
    parts = cells.str.extract_groups(_STAMP).struct.unnest().get_columns()
    dated, timed = parts[0].is_not_null(), parts[3].is_not_null()
    for at in (~(dated | timed) | (dated != dated[0])).arg_true().head(1):
        hint = "write it as in 2024-05-01 10:00:04"
        raise refusal(where(at), f"`{cells[at] or ''}` is no date and time like the others", hint)

    def number(index: int) -> Floats:
        return (
            parts[index]
            .str.replace(",", ".", literal=True)
            .cast(pl.Float64)
            .fill_null(0)
            .to_numpy()
        )

    half = parts[6].str.to_lowercase().fill_null("").to_numpy()
    hours = np.where(half == "", number(3), number(3) % 12 + 12 * (half == "p"))
    zone = np.where(parts[7].fill_null("").to_numpy() == "-", -1, 1) * (
        3600 * number(8) + 60 * number(9)
    )
    clock = 3600 * hours + 60 * number(4) + number(5) - zone
    if not dated[0]:
        # A clock that falls back by most of a day has passed midnight.
        clock = clock + _DAY * np.cumsum(np.diff(clock, prepend=clock[0]) < -0.9 * _DAY)
        return np.asarray(clock - clock[0])
    days = _days([part.cast(pl.Int32) for part in parts[:3]], where)
    return np.asarray(_DAY * (days - days[0]) + (clock - clock[0]))


def _days(parts: list[pl.Series], where: Callable[[int], str]) -> Floats:
    """Of day-month and month-day, the order is taken in which the record is the shorter."""
    first, second, third = parts
    orders = (
        [(first, second, third)]
        if first[0] > 31
        else [(third, second, first), (third, first, second)]
    )
    readings = []
    for year, month, day in orders:
        text = pl.format(
            "{}-{}-{}",
            pl.lit(year + 2000 * (year < 100).cast(pl.Int32)),
            pl.lit(month),
            pl.lit(day),
        )
        dates = pl.select(text.str.to_date("%Y-%m-%d", strict=False)).to_series()
        if not dates.has_nulls():
            readings.append(dates.cast(pl.Float64).to_numpy())
    if not readings:
        raise refusal(where(int(dates.is_null().arg_true()[0])), "there is no such date")
    return min(readings, key=np.ptp)


def bursts(times: Floats, where: Callable[[int], str]) -> list[Indices]:
    """The stretches between pauses, by position. A pause would count as time without damage."""
    steps = np.diff(times)
    for at in np.flatnonzero(steps <= 0)[:1]:
        cause = f"time does not increase: {times[at + 1]:g} s follows {times[at]:g} s"
        raise refusal(where(at + 1), cause, SEPARATE)
    usual, whole = np.quantile(steps, 0.5, method="lower"), np.arange(len(times))
    even = np.mean(np.abs(steps - usual) <= 0.1 * usual) >= 0.75
    for least in (_EVEN_PAUSE, _UNEVEN_PAUSE) if even else (_UNEVEN_PAUSE,):
        pauses = np.flatnonzero(steps > least * usual)
        if (steps[pauses] - usual).sum() <= _PAUSE_SHARE * (times[-1] - times[0]):
            return [whole]
        if min(map(len, parts := np.split(whole, pauses + 1))) >= _FEWEST_SAMPLES:
            return parts
    at = int(steps.argmax())
    raise refusal(
        where(at + 1), f"the record pauses from {times[at]:g} s to {times[at + 1]:g} s", SEPARATE
    )
