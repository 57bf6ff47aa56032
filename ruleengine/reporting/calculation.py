"""The calculation report."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from ..cases.columns import CONTRACT_DATE, PICTURE, WAS
from ..cases.comments import Comment, comments_on
from ..cases.contracts import EDITION
from ..cases.departures import departures_of
from ..cases.job import Run
from ..cases.pictures import record_pictures
from ..cases.readings import Compile, weigher
from ..comparison.readings import make_alternatives
from ..derivation.trace import Derivation, Tracer
from ..document.model import Block, Contents, Document, Heading, Paragraph, Span, Table, Text
from ..document.numbers import counted, number, pretty_unit
from ..document.typesetting import Typesetter
from ..evaluation.inputs import Cases, cells_of, column_name
from ..evaluation.result import ERROR, FAIL, VERDICTS, Outcome, with_carried
from ..language.arrays import Array
from ..language.diagnostics import InputError
from ..language.spelling import fold
from ..rulebook.items import Value
from . import cover, plots
from .accounts import account_blocks
from .basis import basis
from .calculation_sheet import CalculationSheet
from .case_opening import opening, picture_of
from .case_tables import CaseTables
from .comments import count_of, entry_of
from .departures import marked
from .headings import symbol_of, title_of
from .hot_spots import hot_spot_blocks
from .readings import opening_lines, readings_section
from .tables import brief_columns, precision, rules_headings, verdict_line

MAX_CASES = 100_000
GOVERNING = 3
_NAMED = 10
"""Page one lists so many of the cases that fail or are refused, and counts the others."""
_BESIDE_THE_ID = 3
"""So many of the user's own columns stand in the table of results. The rest are with the inputs."""
_BRIEF = 6
_AS_GIVEN = 10
"""The digits of an input."""


def refuse_too_many(cases: Cases) -> None:
    if cases.read > MAX_CASES:
        raise InputError(
            f"a report holds at most {MAX_CASES:,} cases, not {cases.read:,}: write a table instead"
        )


def worst_first(outcome: Outcome) -> Array:
    rank = np.select([outcome.verdicts == ERROR, outcome.verdicts == FAIL], [0, 1], 2)
    return np.lexsort((-np.nan_to_num(outcome.utilisation, nan=-np.inf), rank))


def report(
    runs: Sequence[Run],
    ids: Sequence[str] = (),
    depth: int | None = None,
    compiled: Compile = make_alternatives,
) -> Document:
    """There is a run for each edition. Derivations are of `ids`, or else of the governing cases."""
    job, cases = runs[0].job, runs[0].outcome.cases
    refuse_too_many(cases)
    editions = [run.outcome.edition for run in runs]
    rules = dict(zip(rules_headings(editions), editions, strict=True))
    every = replace(cases, ids=pl.concat([run.outcome.cases.ids for run in runs]))
    for case in ids:
        every.position(case)
    removed = {case for revision in job.history for case in revision.removed}
    comments = comments_on([run.outcome.cases for run in runs], job.files, removed)
    parts = [_Part(run, ids, compiled, is_alone=len(runs) == 1) for run in runs]
    outcomes = [one.outcome for run in runs for one in (run.job.taken, run) if one]

    blocks: list[Block] = [*cover.particulars(job, cases, rules)]
    for part in parts:
        blocks += part.first_page([count_of(comments)] if comments and part is parts[0] else [])
    blocks += [*cover.reconstruction(outcomes), *cover.signatures(job, cases), Contents()]
    blocks += cover.history(job)
    blocks += [Heading("Comments", 1, "comments"), *map(entry_of, comments)] if comments else []
    blocks += (block for part in parts for block in part.sections(depth, comments))
    blocks += cover.digests(job, rules)
    subtitle = f"{' and '.join(edition.name for edition in editions)} on {cases.source}"
    return Document(
        "Calculation report", subtitle, blocks, cover.stamp(job), cover.number_of(job, cases)
    )


class _Part:
    """What a report says of the cases of one edition."""

    def __init__(self, run: Run, ids: Sequence[str], compiled: Compile, is_alone: bool) -> None:
        self.run, self.outcome, self.is_alone = run, run.outcome, is_alone
        cases, edition = run.outcome.cases, run.outcome.edition
        self.order = order = worst_first(run.outcome)
        self.chosen = [cases.position(case) for case in dict.fromkeys(ids) if case in cases.ids]
        if not ids:
            self.chosen = order[~run.outcome.refused[order]][:GOVERNING].tolist()
        self.frame = run.outcome.frame()[order]
        own = self.frame.columns[self.frame.width - cases.carried.width :]
        links = {cases.ids[at]: f"case{cases.places[at]}" for at in self.chosen}
        self.tables = CaseTables(edition, own, links)
        self.weighing = weigher(run.job, edition, compiled)(cases)
        self.departures = list(departures_of(run))
        self.unshown = record_pictures(cases, run.job.files, self.chosen)

    def _heading(self, text: str, anchor: str = "", level: int = 1) -> Heading:
        if self.is_alone:
            return Heading(text, level, anchor)
        name, first = self.outcome.edition.name, self.outcome.cases.places[0]
        return Heading(
            f"{text} under {name}", level, anchor and f"{anchor}-{first}", tag={"edition": name}
        )

    def first_page(self, on_comments: Sequence[Text]) -> Iterator[Block]:
        outcome, job, cases = self.outcome, self.run.job, self.outcome.cases
        counts = Counter(VERDICTS[code] for code in outcome.verdicts)
        banner = replace(verdict_line(counts, outcome.edition.name), style="banner")
        heading = self._heading("Governing cases" if len(cases) > 1 else "The case", level=3)
        opening: list[Block] = [banner, heading]
        yield from opening if self.is_alone else opening[::-1]
        amiss = np.isin(outcome.verdicts, (FAIL, ERROR))
        top = self.order[: max(GOVERNING, min(int(amiss.sum()), _NAMED))]
        yield from _results(outcome, self.frame.head(len(top)), top, self.tables, sortable=False)
        rest = Counter(outcome.verdicts[self.order[len(top) :]].tolist())
        words = {FAIL: "failing case", ERROR: "refused case"}
        if more := [
            counted(rest[code], f"more {word}") for code, word in words.items() if rest[code]
        ]:
            yield Paragraph(Span(f"And {' and '.join(more)}: see the results.", "fail"))
        points = [
            *on_comments,
            *cover.departures(self.run, self.departures),
            *opening_lines(self.weighing, self.weighing.dependent()),
            *cover.warnings_of(job, cases, {"Rules": outcome.edition}),
            *(
                Span(f"The picture {n} is not shown: {why}", "notice")
                for n, why in self.unshown.items()
            ),
        ]
        yield from cover.attention(outcome, points)

    def sections(self, depth: int | None, comments: Sequence[Comment]) -> Iterator[Block]:
        outcome, cases, tracer = self.outcome, self.outcome.cases, Tracer(self.outcome)
        pictured = next((at for at in self.chosen if not outcome.refused[at]), None)
        if pictured is not None and (
            pictures := plots.abreast(plots.of_case(tracer, pictured, "first"))
        ):
            yield self._heading(f"Pictures of {cases.ids[pictured]}", "pictures")
            yield from pictures
        yield self._heading("Results", "summary")
        yield from _all_results(outcome, self.frame, self.order, self.tables)
        if cases.ways:
            yield self._heading("Hot spots in the model", "model")
            yield from hot_spot_blocks(
                tracer, list(dict.fromkeys([*self.chosen, *self.order.tolist()]))
            )
        yield from (self._heading("Other readings", "readings"), *readings_section(self.weighing))
        yield from (self._heading("Inputs", "inputs"), *_inputs(outcome))
        yield from (self._heading("What the results rely on", "basis"), *basis(outcome))
        if self.chosen:
            yield self._heading("Calculation", "derivations")
        departing = self.departures[0].names
        derivations = {at: marked(tracer.derive(at, depth=depth), departing) for at in self.chosen}
        openings = {at: self._opening(tracer, at, one, comments) for at, one in derivations.items()}
        yield from _sheets(tracer, derivations, "case", pictured, openings)
        if self.run.job.taken:
            yield from _preceding(self.run, self.chosen, depth, self.departures[1].names)
        yield self._heading("How the files were read", "files")
        yield from (block for account in cases.accounts for block in account_blocks(account))

    def _opening(
        self, tracer: Tracer, at: int, derivation: Derivation, comments: Sequence[Comment]
    ) -> list[Block]:
        names, picture = self.outcome.cases.own(PICTURE), None
        if names is not None and (name := names[at]) and name not in self.unshown:
            picture = picture_of(name, self.run.job.files.content(name))
        steps = [] if derivation.errors else tracer.summary(at, derivation)
        own = (entry_of(comment) for comment in comments if comment.case == derivation.case)
        return [*opening(steps, picture, Typesetter(tracer.edition.items)), *own]


def _brief(outcome: Outcome, frame: pl.DataFrame, tables: CaseTables) -> list[str]:
    _, *results = brief_columns(outcome.plan, frame, asked=False)[:_BRIEF]
    if "utilisation" in results and any(
        _repeats(frame[n], frame["utilisation"]) for n in results if n != "utilisation"
    ):
        results.remove("utilisation")
    return ["id", *_beside_the_id(outcome.cases, tables.own), *results]


def _repeats(one: pl.Series, other: pl.Series) -> bool:
    return one.dtype.is_float() and one.equals(other)


def _beside_the_id(cases: Cases, own: Sequence[str]) -> list[str]:
    """The user's first columns, but for those that the report gives in another way."""
    elsewhere = {cases.own_names.get(name) for name in (PICTURE, WAS)}
    return [name for name in _own_to_list(cases, own) if name not in elsewhere][:_BESIDE_THE_ID]


def _own_to_list(cases: Cases, own: Sequence[str]) -> list[str]:
    """The edition heads its part of the report, and page one has a date that all cases share."""
    if cases.own(CONTRACT_DATE) is None:
        return list(own)
    date = cases.own_names[fold(CONTRACT_DATE)]
    others = [name for name in own if name not in (EDITION, date)]
    return others if cover.contract_date(cases) else [date, *others]


def _results(
    outcome: Outcome, frame: pl.DataFrame, order: Array, tables: CaseTables, sortable: bool
) -> Iterator[Block]:
    columns = [*_brief(outcome, frame, tables), *(["message"] if sortable else [])]
    for block in tables.table(frame[columns], precision(outcome.utilisation[order])):
        yield replace(block, cases=sortable) if isinstance(block, Table) else block


def _all_results(
    outcome: Outcome, frame: pl.DataFrame, order: Array, tables: CaseTables
) -> Iterator[Block]:
    if len(frame) == 1:
        yield from tables.upright(frame.drop("message", "notices"), *precision(outcome.utilisation))
        yield from plots.abreast(plots.across_cases(outcome, order))
        return
    yield from _results(outcome, frame, order, tables, sortable=True)
    yield from plots.abreast(plots.across_cases(outcome, order))
    computed, shown = (
        frame.columns[: frame.columns.index("verdict")],
        _brief(outcome, frame, tables),
    )
    further = [name for name in computed if name not in (*shown, "utilisation")]
    if others := list(tables.tables(frame[["id", *further]])):
        yield from (Heading("Further results", 2), *others)


def _inputs(outcome: Outcome) -> Iterator[Block]:
    cases, setter = outcome.cases, Typesetter(outcome.edition.items)
    common: list[list[Text]] = []
    varying, tags = [], []
    for (name, members), given in cases.given.items():
        item, unit = outcome.edition.get(name, Value), given.field.unit.text
        if cases.ways and (name, members) in cases.ways.given and item.model != "thickness":
            continue
        series = cells_of(given).alias(column_name(name, members, unit))
        if series.n_unique() > 1:
            varying.append(series)
        elif len(series) and (value := series[0]) is not None:
            what: Text = [
                ", ".join([title_of(item), *members]),
                " ",
                Span(column_name(name, members), "name"),
            ]
            if not isinstance(value, str):
                value = f"{number(value, 12)} {pretty_unit(unit)}".strip()
            meaning = Span(f": {item.meanings[value]}" if value in item.meanings else "", "dim")
            common.append([what, symbol_of(item, setter), [value, meaning], given.origin])
            tags.append({"value": column_name(name, members)})
    if common:
        header = ["The same for all cases", "", "Value", "From"]
        yield Table(header, common, column_tags=[None, None, {}, None], row_tags=tags)
    frame = with_carried([cases.ids.alias("id"), *varying], cases)
    carried = frame.columns[1 + len(varying) :]
    columns = [
        "id",
        *(
            name
            for name in _own_to_list(cases, carried)
            if name not in _beside_the_id(cases, carried)
        ),
        *(series.name for series in varying),
    ]
    yield from CaseTables(outcome.edition, carried).tables(frame[columns], _AS_GIVEN)


def _sheets(
    tracer: Tracer,
    derivations: Mapping[int, Derivation],
    prefix: str,
    pictured: int | None = None,
    openings: Mapping[int, Sequence[Block]] | None = None,
) -> Iterator[Block]:
    """The opening pictures of the case `pictured` stand elsewhere."""
    earlier: list[CalculationSheet] = []
    for position, derivation in derivations.items():
        anchor = f"{prefix}{tracer.outcome.cases.places[position]}"
        earlier.append(CalculationSheet(derivation, tracer.edition, anchor, earlier))
        tag = {"case": derivation.case} | ({"preceding": True} if prefix == "preceding" else {})
        yield Heading(derivation.case, 2, anchor, tag=tag)
        yield from earlier[-1].opening()
        yield from openings[position] if openings else ()
        if not tracer.outcome.refused[position]:
            first = plots.of_case(tracer, position, "first") if position != pictured else ()
            yield from plots.abreast([*first, *plots.of_case(tracer, position)])
        yield from earlier[-1].working()


def preceding(run: Run) -> tuple[Tracer, Array, list[str]]:
    """The calculation that a run takes from, its case for each of the run's, and what is taken."""
    assert run.job.taken
    cases = run.outcome.cases
    handover = run.job.handover(run.job.taken.outcome, run.outcome.edition.form, cases)
    rows = np.broadcast_to(handover.rows, len(cases))
    taken = [item.name for item in (*handover.items, *handover.companions())]
    return Tracer(handover.before), rows, taken


def _preceding(
    run: Run, chosen: list[int], depth: int | None, departing: set[str]
) -> Iterator[Block]:
    tracer, rows, taken = preceding(run)
    yield Heading(f"The preceding calculation, {tracer.edition.name}", 1, "preceding")
    yield Paragraph(f"This is how {', '.join(taken)} came about. Its own report has the details.")
    yield from basis(tracer.outcome, is_preceding=True)
    own = dict.fromkeys(rows[chosen].tolist())
    derivations = {at: marked(tracer.derive(at, taken, depth), departing) for at in own}
    yield from _sheets(tracer, derivations, "preceding")
