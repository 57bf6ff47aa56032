"""Reading records in time: one a file, or many in a long table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from ...cases.members import by_members
from ...language.diagnostics import InputError, refusal, suggestion
from ...rulebook.host import Part
from ...sheets.account import SET_ASIDE, Stretch, Use
from ...sheets.lines import Line
from ...sheets.names import Column
from ...sheets.reading import find_grid, table_of
from ...sheets.table import Table
from ..mechanics.arrays import Floats, Indices
from ..mechanics.series import Record, Series, first_uneven
from .columns import Columns, recognise, vocabulary_of
from .options import (
    agreed_unit,
    check_parts,
    factor,
    kind_of,
    noted_unit,
    option_value,
    read_options,
)
from .times import are_stamps, bursts, stamped_seconds

_OPTIONS = ("wave_height", "wave_period", "unit", "column", "time_step", "time_unit")
_KEYS = {
    "time": ("s", "t", "timestamp", "time_stamp", "datetime", "date_time", "date/time"),
    "date": ("",),
    "wave_height": ("m", "hs"),
    "wave_period": ("s", "tz"),
    "record": ("", "seed"),
}
_SIGNALS = {"stress": ("MPa",), "moment": ("kN*m", "bending_moment", "vbm")}
_UNITS = {name: unit for name, (unit, *_) in _SIGNALS.items()}
_INDEX = re.compile(r"(?i)|#|i|n|no\.?|nr\.?|idx|index|id|row|sample|scan|step|unnamed.*")
_VALUE = re.compile(r"(?i)[-+−]?([.,]?\d[-+\d.,ed:/ tz]*|nan|inf|n/?a|null|)")
# What loggers write for no value: a run of nines, or the end of an integer's range.
_MARKS = [
    *(10.0**digits - less for digits in range(3, 10) for less in (1, 0.75, 0.1, 0.01, 0.001)),
    *(2.0**bits - less for bits in (15, 16, 23, 31, 32) for less in (0, 1)),
    7999,
    6999,
]
# Bare times are seconds only if waves can be followed at their step, and no clock counts ms.
_SHORTEST_STEP, _LONGEST_STEP, _LATEST_SECOND = 5e-4, 60, 1e11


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
        values = columns.numbers("signal", kind, given=unit)
        _refuse_marks(columns, values / factor(part.name, unit, kind))
        records += _records(columns, values)
    return Series(", ".join(part.name for part in parts), tuple(records), "MPa" in kinds)


def _columns(part: Part) -> Columns:
    """Without a header, columns are named by number, and the first of several is the time."""
    vocabulary = vocabulary_of({**_KEYS, **_SIGNALS})
    grid = find_grid(part.name, part.content, read_options(part), vocabulary)
    columns = Columns.of(part, table_of(grid, vocabulary), _KEYS)
    texts = [column.text for column in columns.table.columns if column.text]
    if columns.found or not any(map(_VALUE.fullmatch, texts)):
        return columns
    rows = enumerate(grid.cells.iter_rows())
    start = next((at for at, row in rows if all(_VALUE.fullmatch(c) for c in row if c)), 0)
    titles = (Line.of(grid, at) for at in range(start))
    outline = [Stretch(row, row, "note", text) for row, text in grid.comments]
    outline += (Stretch(line.row, line.row, "title", line.text) for line in titles)
    outline.append(Stretch(int(grid.rows[start]), int(grid.rows[-1]), "values"))
    numbered = tuple(Column(key, key) for key in grid.keys)
    cells = tuple(grid.cells.slice(start).get_columns())
    table = Table(
        part.name,
        numbered,
        cells,
        grid.rows[start:],
        grid.notation,
        grid.warnings,
        outline=tuple(outline),
    )
    if len(cells) == 1 or "time_step" in part.options:
        return replace(columns, table=table, found={})
    indexed = len(cells) > 2 and _counts_rows(cells[0]) and _rises(cells[1])
    table = replace(table, assumed=(f"column {numbered[indexed].text} is the time",))
    return replace(columns, table=table, found={"time": int(indexed)})


def _counts_rows(cells: pl.Series) -> bool:
    return bool((cells.cast(pl.Int64, strict=False).diff().slice(1) == 1).all(ignore_nulls=False))


def _rises(cells: pl.Series) -> bool:
    numbers = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    return are_stamps(cells) or bool((numbers.diff().slice(1) > 0).all(ignore_nulls=False))


def _with_signal(columns: Columns) -> Columns:
    """Names the column to be counted `signal`."""
    part, headers = columns.part, columns.table.columns
    keys = [columns.found.get(name) for name in _KEYS]
    choices = [index for index in range(len(headers)) if index not in keys]
    if len(choices) > 1 and "column" not in part.options:
        cells = columns.table.cells
        named = (i for i in choices if _INDEX.fullmatch(headers[i].text) or headers[i].text == "1")
        indices = [index for index in named if _counts_rows(cells[index])]
        choices = [index for index in choices if index not in indices]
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
    notes = [one.text for one in columns.table.outline if one.part in SET_ASIDE]
    if not (unit := agreed_unit(part, "unit", stated or noted_unit(part, "unit", notes, *kinds))):
        hint = "head it as in `stress [MPa]` or `moment [kN*m]`, or give the option `unit`"
        raise refusal(part.name, f"the column `{header.text}` has no unit", hint)
    return unit, kind_of(part.name, unit, *kinds)


def _refuse_marks(columns: Columns, values: Floats) -> None:
    """A logger's mark for no value is told from a true one by how far it is from its neighbours."""
    marked = np.isin(np.abs(values).round(4), _MARKS)
    if not marked.any():
        return
    true = np.flatnonzero(~marked)
    greatest_step = np.abs(np.diff(values[true])).max(initial=0)
    expected = np.interp(np.arange(len(values)), true, values[true]) if len(true) else np.inf
    for at in np.flatnonzero(marked & (np.abs(values - expected) > 2 * greatest_step))[:1]:
        cause = (
            f"{values[at]:.10g} is far from its neighbours, and is what loggers write for no value"
        )
        raise refusal(columns.row(at), cause, "remove the row, which leaves a pause in the time")


def _records(columns: Columns, values: Floats) -> list[Record]:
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
    records, paused = [], 0
    for group in groups:
        if len(group) < 2:
            raise refusal(
                columns.row(group[0]) if groups[1:] else part.name,
                "a record needs at least two samples",
            )
        every = step * np.arange(len(group), dtype=np.float64) if times is None else times[group]
        parts = bursts(every, partial(_row_of, columns, group))
        paused += len(parts) - 1
        for rows, own in ((group[burst], every[burst]) for burst in parts):
            name = columns.row(rows[0]) if groups[1:] or parts[1:] else part.name
            uneven = first_uneven(own)
            height, period = (float(key[rows[0]]) for key in keys[:2])
            place = "" if uneven is None else columns.row(rows[uneven])
            records.append(
                Record(name, height, period, float(own[-1] - own[0]), values[rows], place)
            )
    phrase = f"the stretches between its pauses ({paused:,}) are records of their own"
    columns.give_account(*[phrase] * bool(paused))
    return records


def _row_of(columns: Columns, rows: Indices, at: int) -> str:
    return columns.row(rows[at])


def _times(columns: Columns) -> Floats | None:
    table = columns.table
    if clocks := [name for name in ("date", "time") if name in columns]:
        if "time_step" in columns.part.options:
            raise refusal(columns.part.name, "give a column `time` or `time_step`, not both")
        texts = [table.texts(columns.found[name]) for name in clocks]
        if not are_stamps(texts[-1]):
            return _counted_times(columns)
        stamps = texts[0] + " " + texts[1] if texts[1:] else texts[0]
        times = stamped_seconds(stamps, columns.row)
        columns.uses[columns.found[clocks[-1]]] = Use(
            table.columns[columns.found[clocks[-1]]].text, "time", "s", "its stamps", times, "s"
        )
        return times
    if len(table.columns) == 1:
        # In a single column an empty cell is an empty line, which the table reader passes over.
        for at in np.flatnonzero(np.diff(table.rows) > 1)[:1]:
            raise refusal(f"{columns.part.name}, row {table.rows[at] + 1}", "the value is missing")
    return None


def _counted_times(columns: Columns) -> Floats:
    times = columns.numbers("time", "s", given=columns.unit("time", "s", "time_unit", "s"))
    steps = np.diff(times)
    step = np.median(steps[steps > 0]) if (steps > 0).any() else 1
    plausible = _SHORTEST_STEP <= step <= _LONGEST_STEP and times[0] < _LATEST_SECOND
    if columns.uses[columns.found["time"]].source == "assumed" and not plausible:
        cause = (
            f"the time has no unit, and from {times[0]:.15g} in steps of {step:.3g} it is hardly s"
        )
        hint = "head it as in `time [ms]`, or give the option `time_unit`"
        raise refusal(columns.part.name, cause, hint)
    return times
