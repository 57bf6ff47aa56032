"""The Python interface."""

import io
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import polars as pl

from ..cases.job import Job, Run
from ..cases.reading import ReadOptions
from ..comparison.contrast import Contrast, Summary, contrast
from ..comparison.study import joint_form
from ..compiler.plan import BUILT_IN_COLUMNS, Column, Plan
from ..document.model import Block, Document
from ..evaluation.inputs import Array
from ..evaluation.problems import Tally
from ..evaluation.result import VERDICTS, Outcome, evaluate
from ..language.diagnostics import Diagnostic, InputError
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Value
from .loading import load_edition, plan_for, study_for

if TYPE_CHECKING:
    from ..derivation.trace import Derivation

Spec: TypeAlias = str | os.PathLike[str]
Want: TypeAlias = str | Sequence[str] | None


def load(rules: Spec) -> "Rules":
    """`name`, `name@edition`, `name@contract-date` or a folder, each perhaps `+amendment`."""
    edition = load_edition(os.fspath(rules))
    for notice in edition.notices:
        warnings.warn(notice, stacklevel=2)
    return Rules(edition)


def _wanted(want: Want) -> tuple[str, ...] | None:
    names = want.split(",") if isinstance(want, str) else want
    return None if names is None else tuple(name.strip() for name in names)


def _job(
    cases: object,
    want: Want,
    settings: Mapping[str, object] | None,
    take: "Result | None",
    reading: dict[str, Any],
) -> Job:
    return Job(
        cases,
        ReadOptions(**reading),
        settings or {},
        _wanted(want),
        taken=take._run if take else None,
    )


def _warn(outcome: Outcome) -> None:
    for warning in outcome.cases.warnings:
        warnings.warn(warning.message, stacklevel=3)
    if refused := int(outcome.refused.sum()):
        first = Tally().add(outcome.cases, outcome.problems).diagnostics()[0].message
        count = f"{refused:,} of {len(outcome.cases):,} cases"
        warnings.warn(f"{outcome.edition.name} refused {count}, first {first}", stacklevel=3)


def _text(blocks: Sequence[Block]) -> str:
    from ..document.terminal import show

    show(blocks, stream := io.StringIO())
    return stream.getvalue().rstrip()


class Rules:
    """An edition, as `load` gives it. It can be pickled and used from several threads."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._plans: dict[tuple[str, ...] | None, Plan] = {}

    @property
    def name(self) -> str:
        return self._edition.name

    @property
    def digest(self) -> str:
        """SHA-256 of the edition's meaning and wording, whatever its comments and layout."""
        return self._edition.digest

    def __repr__(self) -> str:
        return f"<Rules {self.name}>"

    def _plan(self, want: tuple[str, ...] | None) -> Plan:
        if want not in self._plans:
            self._plans[want] = plan_for(self._edition, want)
        return self._plans[want]

    def evaluate(
        self,
        cases: object = None,
        *,
        want: Want = None,
        set: Mapping[str, object] | None = None,
        take: "Result | None" = None,
        **reading: Any,
    ) -> "Result":
        """Computes a path, a mapping of arrays, a list of mappings, or a polars or pandas frame.

        `want`, `set` and `take` are `--want`, `--set` and `--from`; `reading` may hold `sheet`,
        `encoding`, `decimal` and `columns` (`--map`). A bad row raises nothing: it gets the verdict
        `error` and a message, and Python is given a warning.
        """
        run = _job(cases, want, set, take, reading).run(self._plan(_wanted(want)))
        _warn(run.outcome)
        return Result(self, run)

    def expression(self, name: str) -> Any:
        """A definition as a sympy expression in the names that it uses, each in its own unit."""
        from ..compiler.to_sympy import expression

        item = self._edition.get(name, Definition)
        if item.parameters:
            raise InputError(f"`{name}` is a function: it is written out wherever it is used")
        return expression(item)


class Result:
    """The results of `Rules.evaluate`."""

    def __init__(self, rules: Rules, run: Run) -> None:
        self._rules, self._run = rules, run

    def __getitem__(self, name: str) -> Array:
        """A column such as `damage`, `verdict` or `stress_range.alternate [ksi]`, one value a case.

        A name with dimensions has a further axis, for its members. Any value of the rules can be
        asked for. Where a case has none, a number is NaN and a label None.
        """
        outcome = self._run.outcome
        if name in BUILT_IN_COLUMNS:
            return outcome.built_in(name).to_numpy()
        if name in outcome.cases.carried.columns and name not in outcome.edition.items:
            return outcome.cases.carried[name].to_numpy()
        column = Column.parse(name, outcome.edition)
        if column.name not in outcome.plan.values:
            extra = evaluate(self._rules._plan((name,)), outcome.cases)
            outcome = replace(extra, refused=extra.refused | outcome.refused)
        item, series = outcome.edition.get(column.name, Value), outcome.series(column)
        if item.type.kind == "boolean":
            series = [one == "yes" for one in series]
        arrays = [one.to_numpy(writable=True) for one in series]
        return arrays[0] if len(column.members) == len(item.dims) else np.stack(arrays, axis=1)

    def frame(self) -> pl.DataFrame:
        """The table that `ruleengine run` writes."""
        return self._run.outcome.frame()

    def explain(
        self, id: object = None, *, want: Want = None, depth: int | None = None
    ) -> "Explanation":
        """One case's derivation. Among one case, the id may be left out."""
        from ..derivation.trace import Tracer

        outcome = self._run.outcome
        position = outcome.cases.position(None if id is None else str(id))
        return Explanation(Tracer(outcome).derive(position, _wanted(want), depth), outcome.edition)

    def __repr__(self) -> str:
        outcome = self._run.outcome
        counts = zip(np.bincount(outcome.verdicts), VERDICTS, strict=False)
        told = ", ".join(f"{count} {verdict}" for count, verdict in counts if count)
        return f"<Result of {self._rules.name}: {told}>"


class Explanation:
    """Prints as text, and is typeset in a notebook."""

    def __init__(self, derivation: "Derivation", edition: Edition) -> None:
        from ..reporting.derivation import Sheet

        self._derivation, self._blocks = derivation, Sheet(derivation, edition).blocks()

    def to_dict(self) -> dict[str, Any]:
        """What `ruleengine explain --format json` prints."""
        from ..reporting.derivation import as_json

        return as_json(self._derivation)

    def __repr__(self) -> str:
        return _text(self._blocks)

    def _repr_html_(self) -> str:
        from ..document.html import to_html

        return to_html(Document("Derivation", "", self._blocks), whole=False)


def compare(
    old: Rules | Spec,
    new: Rules | Spec,
    cases: object = None,
    *,
    want: Want = None,
    set: Mapping[str, object] | None = None,
    take: Result | None = None,
    **reading: Any,
) -> "Comparison":
    """Two editions on the same cases. The other arguments are those of `Rules.evaluate`."""
    old, new = (rules if isinstance(rules, Rules) else load(rules) for rules in (old, new))
    job = _job(cases, want, set, take, reading)
    study = study_for(old._edition, new._edition, job.want)
    both = contrast(study, job.cases(joint_form(old._edition, new._edition), new._edition.host))
    _warn(both.new if both.new.refused.any() else both.old)
    return Comparison(Result(old, Run(job, both.old)), Result(new, Run(job, both.new)), both)


class Comparison:
    """The results of `compare`, with each edition's own as `old` and `new`. It prints a summary."""

    def __init__(self, old: Result, new: Result, both: Contrast) -> None:
        self.old, self.new, self._contrast = old, new, both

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

    def __repr__(self) -> str:
        from ..reporting.comparison_summary import comparison_summary

        return _text(comparison_summary(self._contrast.study, Summary().add(self._contrast)))
