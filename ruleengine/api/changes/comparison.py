"""Two editions on the same cases."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import polars as pl

from ...cases.job import Job, Run
from ...cases.one_case import one_case
from ...comparison.contrast import Contrast, Summary, contrast
from ...comparison.study import Study, joint_form
from ...comparison.sweep import Range, swept
from ...document.model import Block, Paragraph, Span
from ...document.pages import write_page
from ...evaluation.inputs import Cases
from ...language.arrays import Array
from ...language.diagnostics import Diagnostic, InputError
from ...reporting.comparison_summary import comparison_summary, moved_cases
from ..arguments import Progress, Spec, Want, as_project, is_a_workbook, several
from ..loading import alternatives_for, newly_refused, study_for
from ..printable import Excerpt, Printable
from ..rules import Rules, both_loaded
from ..running import batches
from ..running.batches import Output
from ..running.computing import solver_of
from ..running.result import Result
from ..running.totals import Totals, warn_of

_FLIPS = 100


def _unnamed(job: Job) -> Job:
    """Both editions are named on purpose, whatever the case file says."""
    return replace(job, overruled="")


def _whole(
    old: Rules, new: Rules, job: Job, sweep: str | Sequence[str], id: object
) -> tuple[Cases, list[Range]]:
    """The cases in one batch, or the grid of a sweep."""
    form = joint_form(old._edition, new._edition)
    ranges = [Range.parse(text, form) for text in several(sweep)]
    cases = job.cases(form, new._edition.host)
    if ranges:
        cases = swept(cases, cases.position(None if id is None else str(id)), ranges)
    elif id is not None:
        raise InputError("`id` chooses the case of a sweep, and there is no `sweep`")
    return cases, ranges


def _contraster(study: Study, for_: str, scale: str | Sequence[str]) -> Callable[[Cases], Contrast]:
    solvers = [solver_of(plan.edition, for_, scale) for plan in (study.old, study.new)]

    def contrasted(cases: Cases) -> Contrast:
        both = contrast(study, cases)
        old, new = (
            solve(side) if solve else side
            for side, solve in zip((both.old, both.new), solvers, strict=True)
        )
        return replace(both, old=old, new=new)

    return contrasted


def compare(
    old: Rules | Spec,
    new: Rules | Spec,
    cases: object = None,
    *,
    want: Want = None,
    set: Mapping[str, object] | None = None,
    take: Result | None = None,
    by: str = "",
    sweep: str | Sequence[str] = (),
    id: object = None,
    for_: str = "",
    scale: str | Sequence[str] = (),
    **reading: Any,
) -> "Comparison":
    """Two editions on the same cases, with the effect of each change.

    Args:
        old, new: Loaded rules, or what `load` takes.
        by: An input or a column of your own. The summary adds up for each of its values.
        sweep: One or two inputs to vary, as in `"thickness=20:40"`.
        id: The case that is swept, where there are several.
        for_, scale: As for `Rules.solve`, under each edition.
        cases, want, set, take, reading: As for `Rules.evaluate`.
    """
    old, new = both_loaded(old, new)
    job = _unnamed(
        new._job(cases if cases is not None else new._file or old._file, want, set, take, reading)
    )
    study = study_for(old._edition, new._edition, job.want)
    whole, ranges = _whole(old, new, job, sweep, id)
    both = _contraster(study, for_, scale)(whole)
    warn_of(both.new if both.new.refused.any() else both.old)
    results = Result(old, Run(job, both.old)), Result(new, Run(job, both.new))
    return Comparison(*results, both, by, ranges)


def compare_in_batches(
    old: Rules | Spec,
    new: Rules | Spec,
    cases: object = None,
    output: Output = None,
    *,
    format: str = "csv",
    progress: Progress | None = None,
    want: Want = None,
    set: Mapping[str, object] | None = None,
    take: Result | None = None,
    by: str = "",
    sweep: str | Sequence[str] = (),
    id: object = None,
    for_: str = "",
    scale: str | Sequence[str] = (),
    **reading: Any,
) -> Totals:
    """Compares a file of any length in little memory. The totals print the summary.

    Args:
        output, format, progress: As for `Rules.evaluate_in_batches`.
        old, new, cases, want, set, take, by, sweep, id, for_, scale, reading: As for `compare`.
    """
    old, new = both_loaded(old, new)
    job = _unnamed(
        new._job(cases if cases is not None else new._file or old._file, want, set, take, reading)
    )
    editions = old._edition, new._edition
    study, totals, summary = study_for(*editions, job.want), Totals(), Summary(by)
    stream: Iterable[Cases]
    if sweep or id is not None:
        whole, ranges = _whole(old, new, job, sweep, id)
        stream = [whole]
    else:
        parts = job.stream(joint_form(*editions), new._edition.host, batches.BATCH_ROWS)
        stream, ranges = batches.with_progress(parts, parts.total, progress, len), []

    def contrasts() -> Iterator[Contrast]:
        for both in map(_contraster(study, for_, scale), stream):
            totals._add(both.old, both.new)
            summary.add(both)
            yield both

    listing: list[Block] = []
    if output is None:
        first, headers = batches.first_of(contrasts()), [one.header for one in ranges]
        listing = moved_cases(first, headers, summary, batches.SHOWN_ROWS)
        advice = "For every case, add --format csv or -o FILE; -o impact.html writes a report."
        listing.append(Paragraph(Span(advice, "dim")))
    else:
        frames = (both.frame() for both in contrasts())
        batches.deliver(frames, output, format, job, totals, editions)
    totals._blocks = [*comparison_summary(study, summary), *listing]
    return totals


class Comparison(Printable):
    """The results of `compare`. It prints a summary.

    Attributes:
        old, new: Each edition's own `Result`.
    """

    _title = "Comparison"

    def __init__(
        self, old: Result, new: Result, both: Contrast, by: str = "", sweep: Sequence[Range] = ()
    ) -> None:
        self.old, self.new, self._contrast, self._by, self._sweep = old, new, both, by, sweep

    def __getitem__(self, name: str) -> Array:
        """A column such as `old.damage`, `new.verdict`, `effect.grinding` or `parts_at`."""
        both, (prefix, _, rest) = self._contrast, name.partition(".")
        if prefix in both.sides:
            return (self.old if prefix == "old" else self.new)[rest]
        if prefix not in ("effect", "alone"):
            return both.partings().to_numpy() if name == "parts_at" else self.new[name]
        arrays, change = both.effects if prefix == "effect" else both.alone, rest.partition(" [")[0]
        if change not in arrays:
            raise InputError(
                Diagnostic(f"there is no change `{change}`", hint=f"known: {', '.join(arrays)}")
            )
        return arrays[change]

    def frame(self) -> pl.DataFrame:
        """The table that `ruleengine compare` writes."""
        return self._contrast.frame()

    @cached_property
    def _summary(self) -> Summary:
        return Summary(self._by).add(self._contrast)

    @cached_property
    def totals(self) -> Totals:
        """The new verdicts counted, with the warnings, the notices and the causes of refusals."""
        totals = Totals()._add(self._contrast.old, self._contrast.new)
        totals._blocks = self.blocks()
        return totals

    def blocks(self) -> Sequence[Block]:
        return comparison_summary(self._contrast.study, self._summary)

    def case(self, id: object, set: Mapping[str, object] | None = None) -> "Comparison":
        """One case by itself, perhaps with other inputs.

        Args:
            id, set: As for `Result.case`.
        """
        job, (old, new) = self.new._run.job, self._contrast.sides.values()
        form, position = joint_form(old.edition, new.edition), self.new._position(id)
        case = one_case(job, new.cases, position, set or {}, form, new.edition.host)
        both = contrast(self._contrast.study, case)
        job = replace(job, settings={**job.settings, **(set or {})})
        return Comparison(
            Result(self.old.rules, Run(job, both.old)),
            Result(self.new.rules, Run(job, both.new)),
            both,
        )

    def explain(self, id: object = None) -> Printable:
        """One case's derivations, side by side where the editions differ.

        Args:
            id: The case. Among one case, it may be left out.
        """
        from ...reporting.impact import side_by_side

        return Excerpt(side_by_side(self._contrast, self.new._position(id)))

    def flips(self) -> Printable:
        """The first hundred cases whose verdict changed."""
        return Excerpt(moved_cases(self._contrast, (), self._summary, _FLIPS))

    def plots(self) -> Printable:
        """Old against new, for a notebook."""
        from ...reporting.impact import scatter

        return Excerpt(scatter(self._contrast))

    def report(
        self,
        path: Spec,
        *,
        ids: str | Sequence[object] = (),
        project: Mapping[str, object] | None = None,
    ) -> None:
        """Writes the impact report.

        Args:
            path: Ends in .html or .pdf, or in .xlsx for both editions as live formulas.
            ids: The cases whose derivations stand side by side, instead of the largest mover.
            project: Lines for the front matter, as in `{"hull": "S-1234"}`.
        """
        from ...cases.readings import weigher
        from ...reporting.impact import impact
        from .proof import for_every_case, refusal_blocks

        job = replace(self.new._run.job, project=as_project(project))
        if is_a_workbook(path, bool(ids) and not self._sweep):
            from ...workbook.book import write_workbook

            write_workbook(os.fspath(path), job, [self._contrast.old, self._contrast.new])
            return
        proof = for_every_case(self._contrast.study, self._summary)
        new = self._contrast.new
        weighing = weigher(job, new.edition, alternatives_for)(new.cases)
        refusals = refusal_blocks(newly_refused(self._contrast.old.edition, new.edition))
        page = impact(
            self._contrast, self._summary, job, several(ids), self._sweep, refusals, proof, weighing
        )
        write_page(os.fspath(path), page, job.paths())
