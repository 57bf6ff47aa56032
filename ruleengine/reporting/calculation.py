"""The calculation report."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from .. import __version__
from ..cases.job import Job, Run
from ..cases.readings import Compile, weigher
from ..comparison.readings import make_alternatives
from ..derivation.trace import Tracer
from ..document.model import Block, Document, Heading, Paragraph, Span, Table, Text
from ..document.numbers import number, pretty_unit
from ..evaluation.inputs import Cases, cells_of, column_name
from ..evaluation.result import ERROR, FAIL, VERDICTS, Outcome, with_carried
from ..language.arrays import Array
from ..language.diagnostics import InputError
from . import plots
from .accounts import account_blocks, assumptions
from .basis import basis
from .book import DISCLAIMER, front_matter
from .derivation import Sheet
from .readings import readings_section
from .tables import brief_columns, case_table, precision, upright, verdict_line

MAX_CASES = 100_000
GOVERNING = 3
_COLUMNS = 6


def job_matter(job: Job, cases: Cases) -> tuple[list[list[Text]], list[list[Text]]]:
    """The project's details, and what was read and how."""
    project: list[list[Text]] = [
        [key[:1].upper() + key[1:], text] for key, text in {**cases.project, **job.project}.items()
    ]
    rows: list[list[Text]] = [
        [f"SHA-256 of {name}", Span(job.files.sha256(name), "code")] for name in job.files.names
    ]
    rows += ([option, text] for option, text in job.described().items())
    if job.taken:
        rows += (
            front_matter(job.taken.outcome.edition, "preceding")
            + job_matter(job.taken.job, job.taken.outcome.cases)[1]
        )
    rows += (["Assumed", text] for text in assumptions(cases.accounts))
    rows += (["Warning", warning.message] for warning in cases.warnings)
    return project, rows


def closing_matter() -> list[list[Text]]:
    return [["Program", f"ruleengine {__version__}"]]


def refuse_too_many(cases: Cases) -> None:
    if len(cases) > MAX_CASES:
        raise InputError(
            f"a report holds at most {MAX_CASES:,} cases, not {len(cases):,}: write a table instead"
        )


def worst_first(outcome: Outcome) -> Array:
    rank = np.select([outcome.verdicts == ERROR, outcome.verdicts == FAIL], [0, 1], 2)
    return np.lexsort((-np.nan_to_num(outcome.utilisation, nan=-np.inf), rank))


def report(
    run: Run,
    ids: Sequence[str] = (),
    depth: int | None = None,
    compiled: Compile = make_alternatives,
) -> Document:
    """Derivations are given for `ids`, or else for the governing cases."""
    outcome, order = run.outcome, worst_first(run.outcome)
    refuse_too_many(outcome.cases)
    chosen = [outcome.cases.position(case) for case in dict.fromkeys(ids)]
    chosen = chosen or order[~outcome.refused[order]][:GOVERNING].tolist()
    links = {outcome.cases.ids[position]: f"case{position}" for position in chosen}
    project, read = job_matter(run.job, outcome.cases)
    blocks: list[Block] = [
        Table([], project + front_matter(outcome.edition) + read + closing_matter())
    ]
    blocks += [
        Paragraph(Span(" ".join(filter(None, (outcome.edition.description, DISCLAIMER))), "dim"))
    ]
    blocks += [Heading("Summary", 1, "summary"), *_summary(outcome, order, links)]
    weighing = weigher(run.job, outcome.edition, compiled)(outcome.cases)
    blocks += [Heading("Other readings", 1, "readings"), *readings_section(weighing)]
    blocks += [Heading("Inputs", 1, "inputs"), *_inputs(outcome.cases)]
    blocks += [Heading("What the results rely on", 1, "basis"), *basis(outcome)]
    blocks += [
        Heading("Derivations", 1, "derivations"),
        *_derivations(outcome, chosen, "case", depth),
    ]
    blocks.append(Heading("How the files were read", 1, "files"))
    blocks += (block for one in outcome.cases.accounts for block in account_blocks(one))
    if run.job.taken:
        handover = run.job.handover(run.job.taken.outcome, outcome.edition.form, outcome.cases)
        before, rows = handover.before, np.broadcast_to(handover.rows, len(outcome.cases))
        own = list(dict.fromkeys(rows[chosen].tolist()))
        blocks += [Heading(f"The preceding calculation, {before.edition.name}", 1, "preceding")]
        blocks += [*basis(before), *_derivations(before, own, "preceding", depth)]
    return Document(
        "Calculation report", f"{outcome.edition.name} on {outcome.cases.source}", blocks
    )


def _summary(outcome: Outcome, order: Array, links: dict[str, str]) -> Iterator[Block]:
    frame, digits = outcome.frame()[order], precision(outcome.utilisation[order])
    yield verdict_line(Counter(VERDICTS[code] for code in outcome.verdicts), outcome.edition.name)
    if len(frame) == 1:
        yield upright(case_table(frame, digits, links))
        yield from plots.across_cases(outcome, order)
        return
    columns = brief_columns(outcome.plan, frame, asked=False)
    yield case_table(frame.select(*columns[:6], "message"), digits, links)
    yield from plots.across_cases(outcome, order)
    others = [
        name for name in frame.columns[: frame.columns.index("verdict")] if name not in columns[:6]
    ]
    if others:
        yield Heading("Further results", 2)
        yield from _in_parts(frame, others, digits)


def _in_parts(
    frame: pl.DataFrame, columns: Sequence[str], digits: Sequence[int]
) -> Iterator[Block]:
    """A wide table as narrow ones: one for each value with members, and the rest by sixes."""
    groups: dict[str, list[str]] = {}
    for name in (name for name in columns if frame[name].null_count() < len(frame)):
        head, _, unit = name.partition(" [")
        groups.setdefault(
            f"{head.rpartition('.')[0]} [{unit}".removesuffix(" [") if "." in head else "", []
        ).append(name)
    for title, names in groups.items():
        size = 8 if title else _COLUMNS
        for part in (names[start : start + size] for start in range(0, len(names), size)):
            filled = frame.select(
                pl.any_horizontal(pl.nth([frame.columns.index(n) for n in part]).is_not_null())
            ).to_series()
            table = case_table(
                frame[["id", *part]].filter(filled), np.array(digits)[filled.to_numpy()].tolist()
            )
            if title:
                yield Paragraph(Span(pretty_unit(title), "strong"))
                header = ["id", *(name.partition(" [")[0].rpartition(".")[2] for name in part)]
                table = Table(header, table.rows, table.numeric, cases=True)
            yield table


def _inputs(cases: Cases) -> Iterator[Block]:
    common: list[list[Text]] = []
    varying = []
    for (name, members), given in cases.given.items():
        series = cells_of(given).alias(column_name(name, members, given.field.unit.text))
        if series.n_unique() > 1:
            varying.append(series)
        elif len(series) and (value := series[0]) is not None:
            common.append(
                [
                    pretty_unit(series.name),
                    value if isinstance(value, str) else number(value, 12),
                    given.origin,
                ]
            )
    if common:
        yield Table(["The same for all cases", "Value", "From"], common)
    frame = with_carried([cases.ids.alias("id"), *varying], cases)
    if frame.width > 1:
        yield from _in_parts(frame, frame.columns[1:], [10] * len(frame))


def _derivations(
    outcome: Outcome, positions: Sequence[int], prefix: str, depth: int | None
) -> Iterator[Block]:
    tracer = Tracer(outcome)
    for position in positions:
        derivation = tracer.derive(position, depth=depth)
        yield Heading(derivation.case, 2, f"{prefix}{position}")
        yield from () if outcome.refused[position] else plots.of_case(tracer, position)
        yield from Sheet(derivation, outcome.edition, f"{prefix}{position}").blocks()
