"""The times and values in a logger's file, read a block at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from ...language.diagnostics import refusal
from ...rulebook.host import DataFile
from ...sheets.account import Stretch, Use
from ...sheets.layout.assembly import RAGGED
from ...sheets.table import InputTable
from ..mechanics.arrays import Floats, Indices
from ..mechanics.chain import Link, Spool
from .channels import KEYS, SIGNALS, STRAIN, channels, modulus_for, signal_unit
from .columns import DataColumns, vocabulary_of
from .logger import sample_tables
from .options import factor, option_value
from .times import are_stamps, lead_of, stamped_seconds

SAMPLE_OPTIONS = "unit", "column", "modulus", "time_column", "time_step", "time_unit"
Group = tuple[float, float, str]
"""A wave height, a wave period and a label."""
Groups = Callable[[DataColumns], Iterator[tuple[Group, Indices | slice]]]
"""Gives the rows of each group in a block."""
# What loggers write for no value: a run of nines, or the end of an integer's range.
_MARKS = [
    *(10.0**digits - less for digits in range(3, 10) for less in (1, 0.75, 0.1, 0.01, 0.001)),
    *(2.0**bits - less for bits in (15, 16, 23, 31, 32) for less in (0, 1)),
    7999,
    6999,
]
# Bare times are seconds only if waves can be followed at their step, and no clock counts ms.
_SHORTEST_STEP, _LONGEST_STEP, _LATEST_SECOND = 5e-4, 60, 1e11


@dataclass
class GroupSamples:
    """Those of one group, as each block of the file adds to them."""

    rows: list[Link] = field(default_factory=list)
    times: list[Link] = field(default_factory=list)
    values: list[Link] = field(default_factory=list)


class SampleFile:
    """The first block says what the columns mean. Only its samples are kept in memory.

    Stamps become seconds from the `first_stamp`.
    """

    def __init__(self, part: DataFile, groups: Groups) -> None:
        typed: set[str] = set()
        tables = sample_tables(part, vocabulary_of({**KEYS, **SIGNALS}), typed)
        first = channels(part, next(tables))
        self._first, self._part, self._groups, self.first_stamp = first, part, groups, ""
        self._unit, self.kind = signal_unit(first)
        self._modulus = modulus_for(first.part, self._unit, self.kind)
        self._clocks = [name for name in ("date", "time") if name in first]
        if self._clocks and "time_step" in first.part.options:
            raise refusal(first.part.name, "give a column `time` or `time_step`, not both")
        first.refuse_bad_rows()
        self._stamped = bool(self._clocks) and are_stamps(first.texts(self._clocks[-1]))
        self._last_stamp: tuple[pl.Series, float] | None = None
        self._last_row = int(first.table.rows[0])
        self._outline = list(first.table.outline)
        self.samples: dict[Group, GroupSamples] = {}
        self._spool: Spool | None = None
        self._read(first)
        typed.update(self._keys_of_numbers())
        for table in tables:
            self._add(table)
        self.step = 0.0 if self._clocks else _time_step(part)

    def give_account(self, *assumed: str) -> None:
        table = replace(self._first.table, outline=tuple(self._outline))
        replace(self._first, table=table).give_account(*assumed)

    def _keys_of_numbers(self) -> list[str]:
        texts = ("record", "date", "time") if self._stamped else ("record", "date")
        at = [index for name, index in self._first.found.items() if name not in texts]
        return [self._first.table.columns[index].key for index in at]

    def _add(self, table: InputTable) -> None:
        first = self._first
        own = {column.key or column.text: at for at, column in enumerate(table.columns)}
        if len(table.rows):
            keys = [column.key or column.text for column in first.table.columns]
            blank = pl.repeat(None, len(table.rows), dtype=pl.String, eager=True)
            cells = tuple(table.cells[own[key]] if key in own else blank for key in keys)
            for at in (at for key, at in own.items() if key not in keys):
                row = table.rows[table.cells[at].is_not_null().arg_true()[0]]
                raise refusal(f"{table.name}, row {row}", RAGGED)
            table = replace(
                table, columns=first.table.columns, cells=cells, notation=first.table.notation
            )
            self._spool = self._spool or Spool()
            self._read(block := replace(first, table=table, uses={}))
            for index, use in block.uses.items():
                first.uses[index] = _with_ends_of(use, first.uses[index])
        self._extend_outline(table.outline)

    def _extend_outline(self, stretches: Sequence[Stretch]) -> None:
        for stretch in (stretch for stretch in stretches if stretch.first > self._outline[-1].last):
            if stretch.part == self._outline[-1].part == "values":
                stretch = replace(self._outline.pop(), last=stretch.last)
            self._outline.append(stretch)

    def _read(self, block: DataColumns) -> None:
        values = block.numbers("signal", self.kind, given=self._unit)
        _refuse_marks(block, values, factor(self._part.name, self._unit, self.kind))
        values = values * self._modulus if self.kind == STRAIN else values
        times = self._times(block)
        for key, at in self._groups(block):
            samples, rows = self.samples.setdefault(key, GroupSamples()), block.table.rows[at]
            in_a_run = rows[-1] - rows[0] == len(rows) - 1
            samples.rows.append(range(rows[0], rows[-1] + 1) if in_a_run else self._kept(rows))
            samples.values.append(self._kept(values[at]))
            if times is not None:
                samples.times.append(self._kept(times[at]))

    def _kept(self, values: Floats) -> Link:
        return self._spool.keep(values) if self._spool else values

    def _times(self, block: DataColumns) -> Floats | None:
        if self._stamped:
            return self._stamped_times(block)
        if self._clocks:
            return _counted_times(block)
        rows = np.r_[self._last_row, block.table.rows]
        self._last_row = rows[-1]
        # In a single column an empty cell is an empty line, which the table reader passes over.
        for at in np.flatnonzero(np.diff(rows) > 1)[:1] if len(block.table.columns) == 1 else ():
            raise refusal(f"{self._part.name}, row {rows[at] + 1}", "the value is missing")
        return None

    def _stamped_times(self, block: DataColumns) -> Floats:
        """The last stamp of the block before is read again, to go on from its time."""
        texts = [block.texts(name) for name in self._clocks]
        stamps = texts[0] + " " + texts[1] if len(texts) > 1 else texts[0]
        index = block.found[self._clocks[-1]]
        header = block.table.columns[index]
        lead = lead_of(self._part.options.get("time_unit", "")) or lead_of(
            header.unit or header.text
        )
        self.first_stamp = self.first_stamp or stamps[0]
        before, start = self._last_stamp or (stamps.clear(), 0.0)
        every = pl.concat([before, stamps])
        times = stamped_seconds(every, lead, lambda at: block.row(max(at - len(before), 0)))
        times = start + times[len(before) :]
        self._last_stamp = stamps.tail(1), times[-1]
        block.uses[index] = Use(header.text, "time", "s", "its stamps", times, "s")
        return times


def _time_step(part: DataFile) -> float:
    if "time_step" not in part.options:
        hint = "give the option `time_step` beside the file, as in 0.05 s, or name a `time_column`"
        raise refusal(part.name, "the time step is not given", hint)
    return option_value(part, "time_step", "s", positive=True)


def _with_ends_of(block: Use, so_far: Use) -> Use:
    """Of a large file, the account keeps only each column's least and greatest value."""
    assert block.values is not None and so_far.values is not None
    least = min(block.values.min(), so_far.values.min())
    return replace(so_far, values=np.array([least, max(block.values.max(), so_far.values.max())]))


def _refuse_marks(block: DataColumns, converted: Floats, scale: float) -> None:
    """A logger's mark for no value is told from a true one by how far it is from its neighbours."""
    if max(converted.max(), -converted.min()) / scale < min(_MARKS) - 1:
        return
    values = converted / scale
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
        raise refusal(block.row(at), cause, "remove the row, which leaves a pause in the time")


def _counted_times(block: DataColumns) -> Floats:
    times = block.numbers("time", "s", given=block.unit("time", "s", "time_unit", "s"))
    if block.uses[block.found["time"]].source == "assumed":
        steps = np.diff(times[:100_000])
        step = np.median(steps[steps > 0]) if (steps > 0).any() else 1
        if not (_SHORTEST_STEP <= step <= _LONGEST_STEP and times[0] < _LATEST_SECOND):
            spacing = f"from {times[0]:.15g} in steps of {step:.3g}"
            hint = "head it as in `time [ms]`, or give the option `time_unit`"
            raise refusal(
                block.part.name,
                f"the time has no unit, and {spacing} it cannot be in seconds",
                hint,
            )
    return times
