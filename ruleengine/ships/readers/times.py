"""The time of a record's samples: stamps of date and time, and pauses."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import Literal

import numpy as np
import polars as pl

from ...language.diagnostics import InputError, refusal
from ..mechanics.arrays import Floats
from ..mechanics.chain import PIECE, LongArray

Lead = Literal["hours", "minutes", "frames", ""]
"""What the first number of a stamp such as `12:30` counts, if that is known.

`frames` is minutes, where a third number follows the seconds.
"""

_DATE = r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})"
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([AaPp])[Mm])?"
_ZONE = r" ?(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)"
_STAMP = rf"^(?:{_DATE})?[ T_]*(?:{_CLOCK}(?:{_ZONE})?)?$"
_MINUTES = r"^(\d+):(\d\d(?:[.,]\d+)?)$"
_SECONDS = r"([^:]*\d:\d\d:)\d\d(?:\.\d+)?([^.,]*)"
_HOUR, _DAY = 3_600, 86_400
_EVEN_PAUSE, _UNEVEN_PAUSE = 1.5, 20
"""A pause is a step this many times the usual one, in a record with even steps and in any other."""
_PAUSE_SHARE = 0.01
"""Pauses count once they take this share of a record together."""
_FEWEST_SAMPLES = 3
_STRETCHES = 16
"""The usual step of a long record is taken from this many."""
SEPARATE = "give separate records in separate files, or tell them apart in a column `record`"


def is_stamp(text: str) -> bool:
    return bool(re.match(r"[\d\-/. T_]*\d:\d\d|\d{4}-\d\d-\d\d", text))


def are_stamps(cells: pl.Series) -> bool:
    return cells.dtype == pl.String and any(map(is_stamp, cells.head(5).drop_nulls()))


def lead_of(text: str) -> Lead:
    """By a header or an option, such as `time [mm:ss]`."""
    if re.search(r"(?i)(?<![a-z])h[a-z]*:m", text):
        return "hours"
    if re.search(r"(?i)(?<![a-z])m[a-z]*:s[a-z]*:", text):
        return "frames"
    return "minutes" if re.search(r"(?i)(?<![a-z])m[a-z]*:s", text) else ""


def stamped_seconds(cells: pl.Series, lead: Lead, where: Callable[[int], str]) -> Floats:
    """Stamps such as `2024-05-01 10:00:04`, `1.5.2024 10:00` or `10:00:04`, as s from the first."""
    if lead == "minutes" and re.fullmatch(rf"{_DATE}[ T_]*\d+:\d\d([.,]\d+)?", cells[0] or ""):
        cause = f"`{cells[0]}` has a date, minutes and seconds, but no hour"
        raise refusal(where(0), cause, "leave out the date, or write it as in 2024-05-01 10:00:04")
    if lead == "frames":
        hint = "write the time in seconds, or as in 12:30.25 under the header `time [mm:ss]`"
        raise refusal(where(0), "a third part after minutes and seconds is not read", hint)
    if around := re.fullmatch(_SECONDS, cells[0] or ""):
        # Most stamps differ from the one before in their seconds alone. That is ten times as fast.
        minute, ending = len(around[1]), around[2]
        seconds = cells.str.slice(minute).str.strip_suffix(ending).cast(pl.Float64, strict=False)
        if seconds.is_between(0, 61).all(ignore_nulls=False) and (seconds > 0).any():
            lengths, minutes = cells.str.slice(0, minute).rle().struct.unnest()
            with suppress(InputError):  # the plain way words it
                starts = _from_hours(minutes + f"00{ending}", "hours", str)
                return np.asarray(np.repeat(starts, lengths) + (seconds.to_numpy() - seconds[0]))
    if re.match(_MINUTES, cells[0] or "") and (
        lead == "minutes" or cells.str.contains(r":\d\d[.,]").any()
    ):
        return _from_minutes(cells, where)
    return _from_hours(cells, lead, where)


def since_1970(stamp: str, order: str, where: str) -> float | None:
    """In seconds, if the stamp has a date. `order` says which of day and month comes first."""
    if not (date := re.match(_DATE, stamp)):
        return None
    year, month, day = date.groups()
    if len(year) < 4:
        if not order and "." not in date[0]:
            hint = "give the option `dates: day_first` or `dates: month_first`"
            raise refusal(where, f"`{date[0]}` may begin with the day or with the month", hint)
        year, month, day = (day, year, month) if order == "month_first" else (day, month, year)
        year = f"20{year}" if len(year) == 2 else year
    stamps = pl.Series(["1970-01-01", f"{year}-{month}-{day}{stamp[date.end() :]}"])
    return float(_from_hours(stamps, "hours", lambda _: where)[1])


def longest_step(times: LongArray) -> float:
    """The longest that is no pause."""
    usual, even = _usual_step(times)
    return usual * (_EVEN_PAUSE if even else _UNEVEN_PAUSE)


def _refuse_unlike(cells: pl.Series, unlike: pl.Series, where: Callable[[int], str]) -> None:
    for at in unlike.arg_true().head(1):
        hint = "write it as in 2024-05-01 10:00:04"
        raise refusal(
            where(at),
            f"`{cells[at] or ''}` is not a date and time in the same form as the others",
            hint,
        )


def _numbers(digits: pl.Series) -> Floats:
    return digits.str.replace(",", ".", literal=True).cast(pl.Float64).fill_null(0).to_numpy()


def _running(clock: Floats, turn: int) -> Floats:
    """A clock that falls back by most of its turn has begun the next hour or day."""
    turns = np.cumsum(np.diff(clock, prepend=clock[0]) < -0.9 * turn)
    return np.asarray(clock + turn * turns - clock[0])


def _from_minutes(cells: pl.Series, where: Callable[[int], str]) -> Floats:
    minutes, seconds = cells.str.extract_groups(_MINUTES).struct.unnest()
    _refuse_unlike(cells, minutes.is_null(), where)
    return _running(60 * _numbers(minutes) + _numbers(seconds), _HOUR)


def _from_hours(cells: pl.Series, lead: Lead, where: Callable[[int], str]) -> Floats:
    parts = cells.str.extract_groups(_STAMP).struct.unnest().get_columns()
    dated, timed = parts[0].is_not_null(), parts[3].is_not_null()
    hours, minutes, seconds = map(_numbers, parts[3:6])
    # Excel makes 12:30:00 of a typed 12:30, so seconds of 0 do not settle it.
    if not dated[0] and lead != "hours" and not seconds.any() and not parts[6][0] and timed[0]:
        cause = f"`{cells[0]}` may be hours and minutes, or minutes and seconds"
        hint = "write it as 12:30 under the header `time [mm:ss]`, or head it `time [hh:mm]`"
        raise refusal(where(0), cause, hint)
    _refuse_unlike(cells, ~(dated | timed) | (dated != dated[0]), where)
    half = parts[6].str.to_lowercase().fill_null("")
    hours = np.where(half == "", hours, hours % 12 + 12 * (half == "p").to_numpy())
    sign = np.where(parts[7].fill_null("") == "-", -1, 1)
    zone = sign * (_HOUR * _numbers(parts[8]) + 60 * _numbers(parts[9]))
    clock = _HOUR * hours + 60 * minutes + seconds - zone
    if not dated[0]:
        return _running(clock, _DAY)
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


def bursts(times: LongArray, where: Callable[[int], str]) -> list[tuple[int, int]]:
    """Start and stop of the stretches between pauses, which would count as time without damage."""
    usual, even = _usual_step(times)
    factors = (_EVEN_PAUSE, _UNEVEN_PAUSE) if even else (_UNEVEN_PAUSE,)
    after, steps = _long_steps(times, factors[0] * usual, where)
    for least in factors:
        are_pauses = steps > least * usual
        if (steps[are_pauses] - usual).sum() <= _PAUSE_SHARE * (times.at(-1) - times.at(0)):
            return [(0, len(times))]
        edges = np.r_[0, after[are_pauses], len(times)].astype(np.int64)
        if np.diff(edges).min() >= _FEWEST_SAMPLES:
            return list(pairwise(edges.tolist()))
    at = int(after[steps.argmax()])
    cause = f"the record pauses from {times.at(at - 1):g} s to {times.at(at):g} s"
    raise refusal(where(at), cause, SEPARATE)


def _usual_step(times: LongArray) -> tuple[float, bool]:
    """The median, and whether most steps are close to it."""
    stretches = [(0, len(times))]
    if len(times) > PIECE:
        starts = range(0, len(times) - 1, len(times) // _STRETCHES)
        stretches = [(start, start + PIECE // _STRETCHES) for start in starts]
    steps = np.concatenate([np.diff(times.values(*stretch)) for stretch in stretches])
    usual = float(np.quantile(steps, 0.5, method="lower"))
    return usual, bool(np.mean(np.abs(steps - usual) <= 0.1 * usual) >= 0.75)


def _long_steps(
    times: LongArray, least: float, where: Callable[[int], str]
) -> tuple[Floats, Floats]:
    """The position of the sample after each, and its length."""
    positions, lengths = [], []
    for start, piece in times.pieces():
        steps = np.diff(piece)
        for at in np.flatnonzero(steps <= 0)[:1]:
            cause = f"time does not increase: {piece[at + 1]:g} s follows {piece[at]:g} s"
            raise refusal(where(start + at + 1), cause, SEPARATE)
        long = np.flatnonzero(steps > least)
        positions.append(start + long + 1.0)
        lengths.append(steps[long])
    return np.concatenate(positions), np.concatenate(lengths)
