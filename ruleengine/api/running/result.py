"""The results of one edition: their columns, derivations, report and seal."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from ...cases.job import Run
from ...cases.one_case import keys_of, one_case
from ...compiler.plan import BUILT_IN_COLUMNS, Wanted
from ...document.model import Block, Heading
from ...document.pages import write_page
from ...document.saving import checked_suffix, write_bytes
from ...evaluation.inputs import cells_of, column_name
from ...evaluation.merging import merged
from ...evaluation.result import VERDICTS, Outcome, evaluate
from ...language.arrays import Array
from ...language.diagnostics import Diagnostic, InputError
from ...reporting.accounts import assumptions
from ...rulebook.items import Value
from ..arguments import Names, Spec, Want, as_project, is_a_workbook, several, wanted
from ..loading import alternatives_for, departing_names
from ..printable import Excerpt, Printable
from .computing import solver_of
from .totals import Totals

if TYPE_CHECKING:
    from ...derivation.trace import Derivation
    from ..rules import Rules


class Result:
    """The results of `Rules.evaluate`."""

    def __init__(self, rules: "Rules", *runs: Run) -> None:
        """There is a run for each edition that the contract dates choose."""
        self._rules, self._runs = rules, runs

    @property
    def _run(self) -> Run:
        if len(self._runs) > 1:
            names = " and ".join(outcome.edition.name for outcome in self._outcomes)
            message = f"this takes one edition, and the contract dates choose {names}"
            raise InputError(Diagnostic(message, hint="name an edition, or split the cases"))
        return self._runs[0]

    @property
    def _outcomes(self) -> list[Outcome]:
        return [run.outcome for run in self._runs]

    def _parts(self) -> "list[Result]":
        return [Result(self._rules._under(run.outcome.edition), run) for run in self._runs]

    def _holding(self, id: object) -> "tuple[Result, int]":
        """The part that holds a case, and its position there."""
        holders = (part for part in self._parts() if str(id) in part._run.outcome.cases.ids)
        if (part := next(holders, None)) is None and len(self._runs) > 1:
            every = pl.concat([outcome.cases.ids for outcome in self._outcomes])
            replace(self._runs[0].outcome.cases, ids=every).position(
                None if id is None else str(id)
            )
        return part or self, (part or self)._position(id)

    @property
    def rules(self) -> "Rules":
        """Those that gave it."""
        return self._rules

    def __getitem__(self, name: str) -> Array:
        """A column such as `damage`, `verdict` or `stress_range.alternate [ksi]`, one value a case.

        A name with dimensions has a further axis, for its members. Any value of the rules can be
        asked for. Where a case has none, a number is NaN and a label None.
        """
        if len(self._runs) > 1:
            order = np.argsort(np.concatenate([one.cases.places for one in self._outcomes]))
            return np.concatenate([part[name] for part in self._parts()])[order]
        outcome = self._run.outcome
        if name in BUILT_IN_COLUMNS:
            return outcome.built_in(name).to_numpy()
        for series in outcome.extra:
            if name in (series.name, series.name.partition(" [")[0]):
                return series.to_numpy()
        if name in outcome.cases.carried.columns and name not in outcome.edition.items:
            return outcome.cases.carried[name].to_numpy()
        column = Wanted.parse(name, outcome.edition)
        if column.name not in outcome.plan.values:
            extra = evaluate(self._rules._plan((name,)), outcome.cases)
            outcome = replace(extra, refused=extra.refused | outcome.refused)
        item = outcome.edition.get(column.name, Value)
        if item.type.kind == "number":
            arrays = outcome.numbers(column)
        else:
            labels = outcome.series(column)
            labels = [one == "yes" for one in labels] if item.type.kind == "boolean" else labels
            arrays = [one.to_numpy(writable=True) for one in labels]
        return arrays[0] if len(column.members) == len(item.dims) else np.stack(arrays, axis=1)

    def frame(self) -> pl.DataFrame:
        """The table that `ruleengine run` writes."""
        return merged(self._outcomes)

    @cached_property
    def totals(self) -> Totals:
        """The verdicts counted, with the warnings, the notices and the causes of refusals."""
        totals = Totals()
        for outcome in self._outcomes:
            totals._add(outcome)
        totals._blocks = [totals._closed(self._rules._edition)]
        return totals

    def explain(
        self, id: object = None, *, want: Want = None, depth: int | None = None
    ) -> "Explanation":
        """One case's derivation.

        Args:
            id: The case. Among one case, it may be left out.
            want: The values or requirements to derive, instead of all.
            depth: Follow at most this many steps back from each.
        """
        from ...derivation.trace import Tracer
        from ...reporting.departures import marked

        part, position = self._holding(id)
        outcome = part._run.outcome
        derivation = Tracer(outcome).derive(position, wanted(want), depth)
        return Explanation(marked(derivation, departing_names(outcome.edition)), outcome)

    def _position(self, id: object) -> int:
        return self._run.outcome.cases.position(None if id is None else str(id))

    def case(self, id: object, set: Mapping[str, object] | None = None) -> "Result":
        """One case by itself, perhaps with other inputs. No file is read again.

        Args:
            id: The case.
            set: The inputs to change, as for `Rules.evaluate`.
        """
        part, position = self._holding(id)
        job, outcome = part._run.job, part._run.outcome
        form, host = outcome.edition.form, outcome.edition.host
        case = one_case(job, outcome.cases, position, set or {}, form, host)
        job = replace(job, settings={**job.settings, **(set or {})})
        return Result(part._rules, Run(job, evaluate(outcome.plan, case)))

    def inputs(self, id: object = None) -> dict[str, float | str | None]:
        """The numbers and labels that a case gives, or None where it could give one, by column.

        Args:
            id: The case. Among one case, it may be left out.
        """
        part, position = self._holding(id)
        outcome, found = part._run.outcome, dict[str, float | str | None]()
        case = outcome.cases.at(np.array([position]))
        for of in outcome.edition.form.fields.values():
            for key in keys_of(case, of) if of.kind != "data" else ():
                given = case.given.get(key)
                value = cells_of(given)[0] if given else None
                if value is not None or not (of.computed or of.axes):
                    unit = (given.field if given else of).unit.text
                    found[column_name(*key, unit)] = value
        return found

    def solve(self, *, for_: str = "", scale: Names = (), inversely: Names = ()) -> "Result":
        """These results, with the nearest value at which each verdict turns.

        Args:
            for_, scale, inversely: As for `Rules.solve`.
        """
        runs = []
        for run in self._runs:
            if not (solve := solver_of(run.outcome.edition, for_, scale, inversely)):
                raise InputError("say what to vary, with --for or --scale")
            runs.append(Run(run.job, solve(replace(run.outcome, extra=()))))
        return Result(self._rules, *runs)

    def readings(self) -> Printable:
        """Whether another reading of the rules turns a verdict, as the report has it."""
        from ...cases.readings import weigher
        from ...reporting.readings import readings_section

        blocks: list[Block] = []
        for run in self._runs:
            edition = run.outcome.edition
            blocks += [Heading(f"Under {edition.name}", 3)] if len(self._runs) > 1 else []
            blocks += readings_section(
                weigher(run.job, edition, alternatives_for)(run.outcome.cases)
            )
        return Excerpt(blocks)

    def plots(self, id: object = None) -> Printable:
        """The plots of the report, for a notebook.

        Args:
            id: Those of this case, instead of those across the cases.
        """
        from ...derivation.trace import Tracer
        from ...reporting import plots
        from ...reporting.calculation import worst_first
        from ...reporting.hot_spots import hot_spot_figures

        if id is None:
            every = (plots.across_cases(one, worst_first(one)) for one in self._outcomes)
            return Excerpt(figure for figures in every for figure in figures)
        part, at = self._holding(id)
        tracer = Tracer(part._run.outcome)
        kinds = () if tracer.outcome.refused[at] else ("first", "")
        own = [figure for shown in kinds for figure in plots.of_case(tracer, at, shown)]
        return Excerpt([*hot_spot_figures(tracer, at), *own])

    def _for_project(
        self, details: Mapping[str, object] | None, previous: Spec | None
    ) -> list[Run]:
        project = as_project(details)
        runs = [replace(run, job=replace(run.job, project=project)) for run in self._runs]
        if previous is None:
            return runs
        from ...sealing.succession import following, verified

        return following(runs, verified(Path(previous), runs[0].outcome.edition.host))

    def report(
        self,
        path: Spec,
        *,
        ids: str | Sequence[object] = (),
        depth: int | None = None,
        project: Mapping[str, object] | None = None,
        previous: Spec | None = None,
    ) -> None:
        """Writes the calculation report.

        Args:
            path: Ends in .html or .pdf, or in .xlsx for a workbook of live formulas.
            ids: The cases whose derivations are given, instead of the three that govern.
            depth: Follow at most this many steps back from each result.
            project: Lines for the front matter, as in `{"hull": "S-1234"}`.
            previous: The seal of the revision before. It is verified, and heads the history.
        """
        from ...reporting.calculation import report

        runs = self._for_project(project, previous)
        if is_a_workbook(path, bool(ids) or depth is not None):
            if previous:
                raise InputError("a workbook has no history of revisions: leave out --previous")
            from ...workbook.book import write_workbook

            write_workbook(os.fspath(path), runs[0].job, [self._run.outcome])
            return
        page = report(runs, several(ids), depth, alternatives_for)
        write_page(os.fspath(path), page, runs[0].job.paths())

    def seal(
        self,
        path: Spec,
        *,
        ids: str | Sequence[object] = (),
        depth: int | None = None,
        project: Mapping[str, object] | None = None,
        sign: Spec | None = None,
        previous: Spec | None = None,
    ) -> str:
        """Packs rules, inputs, results and report into a zip, and gives its fingerprint.

        Cases that came from no file are sealed as `cases.parquet`.

        Args:
            path: Ends in .zip.
            ids, depth, project, previous: As for `report`.
            sign: The file of an OpenSSH private key, to sign the seal with.
        """
        from ...sealing.seal import seal

        checked_suffix(target := os.fspath(path), [".zip"])
        runs, key = self._for_project(project, previous), None if sign is None else Path(sign)
        content, fingerprint = seal(runs, several(ids), depth, key)
        write_bytes(
            target, content, [*runs[0].job.paths(), *(Path(one) for one in (key, previous) if one)]
        )
        return fingerprint

    def __repr__(self) -> str:
        verdicts = np.concatenate([outcome.verdicts for outcome in self._outcomes])
        counts = zip(np.bincount(verdicts), VERDICTS, strict=False)
        told = ", ".join(f"{count} {verdict}" for count, verdict in counts if count)
        return f"<Result of {' and '.join(one.edition.name for one in self._outcomes)}: {told}>"


class Explanation(Printable):
    """One case's derivation.

    Attributes:
        errors: Why the case was refused, if it was.
        warnings: What was doubtful in reading the files.
        assumed: What the files do not say and was taken.
    """

    _title = "Derivation"

    def __init__(self, derivation: "Derivation", outcome: Outcome) -> None:
        self._derivation, self._edition = derivation, outcome.edition
        self.errors: Sequence[str] = derivation.errors
        self.warnings: Sequence[Diagnostic] = outcome.cases.warnings
        self.assumed = assumptions(outcome.cases.accounts)

    def blocks(self) -> Sequence[Block]:
        from ...reporting.derivation import DerivationText

        return DerivationText(self._derivation, self._edition).blocks()

    def sheet(self) -> Printable:
        """The same, as the report's calculation sheet sets it out."""
        from ...reporting.calculation_sheet import CalculationSheet

        return Excerpt(CalculationSheet(self._derivation, self._edition, "case").blocks())

    def to_dict(self) -> dict[str, Any]:
        """What `ruleengine explain --format json` prints."""
        from ...reporting.derivation import as_json

        return as_json(self._derivation)
