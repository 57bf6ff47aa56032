"""Reading records in time: one a file, or many in a long table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...language.diagnostics import InputError, refusal, suggestion
from ...rulebook.host import Part
from ..mechanics.arrays import Floats, Indices
from ..mechanics.series import Record, Series, first_uneven
from .columns import Columns, recognise
from .options import agreed_unit, check_parts, kind_of, option_value, read_options

_OPTIONS = ("wave_height", "wave_period", "unit", "column", "time_step", "time_unit")
_KEYS = {"time": ("t",), "wave_height": ("hs",), "wave_period": ("tz",), "record": ("seed",)}
_SIGNALS = {"stress": (), "moment": ("bending_moment", "vbm")}
_UNITS = {"stress": "MPa", "moment": "kN*m"}
_VALUE = re.compile(r"(?i)[-+−]?([.,]?\d[-+\d.,ed]*|nan|inf|n/?a|null|)")
# A pause is a step this many times the usual one that also takes this share of the record.
_PAUSE_STEPS, _PAUSE_SHARE = 20, 0.01


def read_series(parts: Sequence[Part]) -> Series:
    check_parts(parts, "a time series", *_OPTIONS)
    records: list[Record] = []
    kinds: dict[str, str] = {}
    for part in parts:
        columns = _with_signal(_columns(part))
        unit, kind = _signal_unit(columns)
        if kinds.setdefault(kind, part.name) and len(kinds) > 1:
            cause = f"one of this file and {parts[0].name} holds a stress, the other a moment"
            raise refusal(part.name, cause, "give all records as one or the other")
        records += _records(columns, columns.numbers("signal", kind, given=unit))
    return Series(", ".join(part.name for part in parts), tuple(records), "MPa" in kinds)


def _columns(part: Part) -> Columns:
    """Without a header, columns are named by number, and the first of several is the time."""
    from ...sheets.reading import Column, Table, read_grid

    columns = Columns.read(part, _KEYS, _SIGNALS)
    texts = [column.text for column in columns.table.columns if column.text]
    if columns.found or not any(map(_VALUE.fullmatch, texts)):
        return columns
    grid = read_grid(part.name, part.content, read_options(part))
    rows = enumerate(grid.cells.iter_rows())
    start = next((at for at, row in rows if any(_VALUE.fullmatch(c) for c in row if c)), 0)
    numbered = tuple(Column(key, key) for key in grid.cells.columns)
    cells = tuple(grid.cells.slice(start).get_columns())
    table = Table(part.name, numbered, cells, grid.rows[start:], grid.notation)
    timed = len(numbered) > 1 and "time_step" not in part.options
    return replace(columns, table=table, found={"time": 0} if timed else {})


def _with_signal(columns: Columns) -> Columns:
    """Names the column to be counted `signal`."""
    part, headers = columns.part, columns.table.columns
    keys = [columns.found.get(name) for name in _KEYS]
    choices = [index for index in range(len(headers)) if index not in keys]
    if not choices:
        raise refusal(part.name, "there is no column of stress or moment")
    names = [headers[index].name for index in choices]
    hint = f"choose one of {', '.join(names)} with the option `column`"
    if wanted := part.options.get("column", "").strip().lower():
        by_name = [
            i for i in choices if wanted in (headers[i].name.lower(), headers[i].text.lower())
        ]
        choices = by_name or [index for index in choices if wanted == str(index + 1)]
        if not choices:
            cause = f"there is no column `{part.options['column']}` to count"
            raise refusal(part.name, cause, suggestion(wanted, names) or hint)
    if len(choices) > 1:
        raise refusal(part.name, "several columns could hold the stress or moment", hint)
    return replace(columns, found={**columns.found, "signal": choices[0]})


def _signal_unit(columns: Columns) -> tuple[str, str]:
    """The signal's own unit, and that of a stress or a moment, whichever it is."""
    part, header = columns.part, columns.table.columns[columns.found["signal"]]
    name, ending = recognise(header.name, _SIGNALS)
    kinds, stated = [_UNITS[name]] if name else list(_UNITS.values()), header.unit
    if ending and not stated:
        # The ending is a unit in `stress_MPa`, and none in `stress_deck`.
        with suppress(InputError):
            kind_of(part.name, ending, *kinds)
            stated = ending
    if not (unit := agreed_unit(part, "unit", stated)):
        hint = "head it as in `stress [MPa]` or `moment [kN*m]`, or give the option `unit`"
        raise refusal(part.name, f"the column `{header.text}` has no unit", hint)
    return unit, kind_of(part.name, unit, *kinds)


def _records(columns: Columns, values: Floats) -> list[Record]:
    from ...cases.members import by_members

    part = columns.part
    keys = [
        columns.column_or_option("wave_height", "m", "positive"),
        columns.column_or_option("wave_period", "s", "positive"),
    ]
    if "record" in columns:
        labels = columns.table.texts(columns.found["record"])
        for at in labels.is_null().arg_true().head(1):
            raise refusal(columns.row(at), "the record is not named")
        keys.append(labels.rank("dense").to_numpy().astype(np.float64))
    groups = sorted(by_members(keys, np.arange(len(values))), key=lambda rows: rows[0])

    times = _times(columns)
    step = option_value(part, "time_step", "s", positive=True) if times is None else 0.0
    records = []
    for rows in groups:
        name = columns.row(rows[0]) if len(groups) > 1 else part.name
        if len(rows) < 2:
            raise refusal(name, "a record needs at least two samples")
        own = step * np.arange(len(rows), dtype=np.float64) if times is None else times[rows]
        _check_times(columns, rows, own)
        uneven = first_uneven(own)
        height, period = (float(key[rows[0]]) for key in keys[:2])
        place = "" if uneven is None else columns.row(rows[uneven])
        records.append(Record(name, height, period, float(own[-1] - own[0]), values[rows], place))
    return records


def _times(columns: Columns) -> Floats | None:
    if "time" in columns:
        if "time_step" in columns.part.options:
            raise refusal(columns.part.name, "give a column `time` or `time_step`, not both")
        return columns.numbers("time", "s", given=columns.unit("time", "s", "time_unit", "s"))
    if len(columns.table.columns) == 1:
        # In a single column an empty cell is an empty line, which the table reader passes over.
        rows = columns.table.rows
        for at in np.flatnonzero(np.diff(rows) > 1)[:1]:
            raise refusal(f"{columns.part.name}, row {rows[at] + 1}", "the value is missing")
    return None


def _check_times(columns: Columns, rows: Indices, times: Floats) -> None:
    steps = np.diff(times)
    hint = "give separate records in separate files, or tell them apart in a column `record`"
    for at in np.flatnonzero(steps <= 0)[:1]:
        cause = f"time does not increase: {times[at + 1]:g} s follows {times[at]:g} s"
        raise refusal(columns.row(rows[at + 1]), cause, hint)
    # A pause would count as time without damage.
    longest = max(_PAUSE_STEPS * np.median(steps), _PAUSE_SHARE * (times[-1] - times[0]))
    for at in np.flatnonzero(steps > longest)[:1]:
        cause = f"the record pauses from {times[at]:g} s to {times[at + 1]:g} s"
        raise refusal(columns.row(rows[at + 1]), cause, hint)
