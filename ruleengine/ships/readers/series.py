"""Reading records in time: one a file, or many in a long table."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...cases.members import by_members
from ...language.diagnostics import refusal
from ...rulebook.host import DataFile
from ..mechanics.arrays import Indices
from ..mechanics.chain import LongArray
from ..mechanics.series import Record, Series
from .columns import DataColumns
from .options import check_parts
from .sample_file import SAMPLE_OPTIONS, Group, SampleFile
from .times import bursts


def read_series(parts: Sequence[DataFile]) -> Series:
    check_parts(parts, "a time series", "wave_height", "wave_period", *SAMPLE_OPTIONS)
    records: list[Record] = []
    kinds = set()
    for part in parts:
        file = SampleFile(part, _groups)
        records += _records(part.name, file)
        kinds.add(file.kind == "kN*m")
        if len(kinds) > 1:
            cause = f"one of this file and {parts[0].name} holds a stress, the other a moment"
            raise refusal(part.name, cause, "give all records as one or the other")
    return Series(", ".join(part.name for part in parts), tuple(records), kinds == {False})


def _records(name: str, file: SampleFile) -> list[Record]:
    records, is_alone = [], len(file.samples) == 1
    for (height, period, _), samples in file.samples.items():
        times = LongArray(samples.times) if samples.times else None
        rows, values = LongArray(samples.rows), LongArray(samples.values)
        whole = Record(name, height, period, rows, values, times, file.step, is_alone)
        if len(values) < 2:
            raise refusal(whole.name, "a record needs at least two samples")
        spans = bursts(times, whole.place) if times else []
        records += [whole.part(*span) for span in spans] if len(spans) > 1 else [whole]
    assumed = []
    if pauses := len(records) - len(file.samples):
        assumed = [f"the stretches between its pauses ({pauses:,}) are records of their own"]
    file.give_account(*assumed)
    return records


def _groups(block: DataColumns) -> Iterator[tuple[Group, Indices | slice]]:
    """The rows of each sea state and label, in the order in which those first come."""
    heights = block.column_or_option("wave_height", "m", "positive")
    periods = block.column_or_option("wave_period", "s", "positive")
    codes = ([heights] if "wave_height" in block else []) + (
        [periods] if "wave_period" in block else []
    )
    labels = block.texts("record") if "record" in block else None
    if labels is not None:
        for at in labels.is_null().arg_true().head(1):
            raise refusal(block.row(at), "the record is not named")
        codes.append(labels.rank("dense").to_numpy().astype(np.float64))
    if not codes:
        yield (float(heights[0]), float(periods[0]), ""), slice(None)
        return
    for rows in sorted(by_members(codes, np.arange(len(block))), key=lambda rows: rows[0]):
        label = "" if labels is None else labels[int(rows[0])]
        yield (float(heights[rows[0]]), float(periods[rows[0]]), label), rows
