"""Results and comparisons as tables for reading."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from ..analysis.comparison import Contrast, Mover, Summary
from ..analysis.study import Study
from ..evaluation.cases import Array
from ..evaluation.plan import Plan
from ..evaluation.result import VERDICTS
from ..rulebook.items import Value
from .document import Block, Inline, Paragraph, Span, Table, Text
from .figures import counted, digits_for, number, pretty_unit

MAX_GROUPS = 200
MAX_BRIEF = 5


def case_table(
    frame: pl.DataFrame, digits: Sequence[int], links: Mapping[str, str] | None = None
) -> Table:
    """A frame led by its ids, without its empty columns. `digits` holds each row's precision."""
    kept = [s for s in frame.get_columns() if s.null_count() < len(s) or s.name == "id"]
    columns: list[Sequence[Text]] = []
    for series in kept:
        if series.dtype.is_float():
            signed = series.name.startswith("effect.")
            columns.append([number(v, d, signed) for v, d in zip(series, digits, strict=True)])
        elif series.name.endswith("verdict"):
            columns.append([Span(text, text) for text in series])
        else:
            texts = series.cast(pl.String).fill_null("").to_list()
            linked = links if links and series.name == "id" else {}
            columns.append(
                [Span(text, "", linked[text]) if text in linked else text for text in texts]
            )
    header = [pretty_unit(series.name) for series in kept]
    numeric = [index for index, series in enumerate(kept) if series.dtype.is_float()]
    return Table(header, list(zip(*columns, strict=True)), numeric, cases=True)


def precision(*utilisations: Array) -> list[int]:
    return [digits_for(*row) for row in np.transpose(utilisations).tolist()]


def brief_columns(plan: Plan, frame: pl.DataFrame, asked: bool) -> list[str]:
    """The columns that fit side by side: all that were asked for, else those with no dimension."""
    wanted = {c.name for c in plan.columns if asked or not plan.edition.get(c.name, Value).dims}
    own = frame.columns[: frame.columns.index("verdict")]
    values = [name for name in own if name.split(" [")[0].split(".")[0] in wanted]
    values = values if asked else values[:MAX_BRIEF]
    return ["id", "verdict", *(["utilisation"] if "utilisation" in own else []), *values]


def upright(table: Table) -> Table:
    """A table of one case, with a line for each column."""
    return Table([], [[head, cell] for head, cell in zip(table.header, table.rows[0], strict=True)])


def verdict_line(counts: Counter[str], rules: str) -> Paragraph:
    parts: list[Inline] = [f"{counted(counts.total(), 'case')} under {rules}"]
    for index, verdict in enumerate(v for v in VERDICTS if counts[v]):
        parts += [", " if index else ": ", Span(f"{counts[verdict]:,} {verdict}", verdict)]
    return Paragraph(parts)


def movers_table(study: Study, movers: Sequence[Mover]) -> Table:
    assert study.quantity
    name, changes = study.quantity.name, list(study.attribution.effects)
    rows = []
    for one in movers:
        digits = digits_for(*one.utilisations)
        numbers = [number(one.old, digits), number(one.new, digits)]
        effects = [number(one.effects[change], 4, signed=True) for change in changes]
        verdict: list[Inline] = [
            Span(one.verdicts[0], one.verdicts[0]),
            " → ",
            Span(one.verdicts[1], one.verdicts[1]),
        ]
        rows.append([one.case, *numbers, *effects, verdict])
    header = ["id", f"old {name}", f"new {name}", *changes, "verdict"]
    return Table(header, rows, range(1, len(header) - 1))


def comparison_summary(study: Study, summary: Summary) -> list[Block]:
    old, new, flips = study.old.edition.name, study.new.edition.name, summary.flips
    blocks: list[Block] = [
        Paragraph(Span(f"{old} → {new}, {counted(summary.verdicts.total(), 'case')}", "strong"))
    ]
    ways = ", ".join(f"{count:,} {was} → {now}" for (was, now), count in flips.items())
    same = ", ".join(f"{summary.verdicts[v, v]:,} {v}" for v in VERDICTS if summary.verdicts[v, v])
    changed = (
        f"{counted(sum(flips.values()), 'verdict')} changed: {ways}"
        if flips
        else "No verdict changed"
    )
    blocks.append(Paragraph(changed + f" (unchanged: {same})" * bool(same)))
    if study.quantity:
        blocks.append(
            Paragraph(
                f"{study.quantity.name} fell in {counted(summary.fell, 'case')} and rose in {summary.rose:,}"
            )
        )
        if summary.affected:
            touched = ", ".join(f"{name} {count:,}" for name, count in summary.affected.items())
            blocks.append(Paragraph(f"Cases moved by each change: {touched}"))
    notes = list(study.attribution.notices)
    if summary.unattributed:
        notes.append(
            f"in {counted(summary.unattributed, 'case')} some mix of the changes has no value, so no effects are given"
        )
    blocks += (Paragraph(Span(note, "notice")) for note in notes)
    if summary.movers:
        blocks += [
            Paragraph(""),
            Paragraph("Largest movers, with the effect of each change:"),
            movers_table(study, summary.movers),
        ]
    if summary.groups is not None:
        groups = summary.groups.head(MAX_GROUPS)
        rows = [
            [
                row[0],
                *(f"{n:,}" for n in row[1:-2]),
                *(number(v, digits_for(v or 0)) for v in row[-2:]),
            ]
            for row in groups.iter_rows()
        ]
        cut = f" (the first {MAX_GROUPS} of {len(summary.groups):,})" * (
            len(summary.groups) > MAX_GROUPS
        )
        blocks += [
            Paragraph(f"By {summary.by}{cut}:"),
            Table([summary.by, *groups.columns[1:]], rows, range(1, groups.width)),
        ]
    return blocks


def compared_columns(study: Study, frame: pl.DataFrame) -> list[str]:
    """The id, the compared value, the verdicts and the effects."""
    return [
        name
        for name in frame.columns[: frame.columns.index("parts_at")]
        if not name.startswith("alone.")
    ]


def moved_cases(
    contrast: Contrast, swept: Sequence[str], summary: Summary, most: int
) -> list[Block]:
    """The cases whose verdict changed. In a sweep, the inputs stand in place of the ids."""
    flipped = np.flatnonzero(contrast.old.verdicts != contrast.new.verdicts)[:most]
    closing = Paragraph(
        Span("For every case, add --format csv or -o FILE; -o impact.html writes a report.", "dim")
    )
    if not len(flipped):
        return [closing]
    frame = contrast.frame()[flipped]
    columns = [
        name for name in compared_columns(contrast.study, frame) if not name.startswith("effect.")
    ]
    digits = precision(contrast.old.utilisation[flipped], contrast.new.utilisation[flipped])
    table = case_table(frame[[*swept, *columns[bool(swept) :]]], digits)
    cut = f" (the first {len(flipped):,})" * (sum(summary.flips.values()) > len(flipped))
    return [Paragraph(f"Verdicts that changed{cut}:"), table, closing]
