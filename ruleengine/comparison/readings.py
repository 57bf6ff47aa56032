"""The same cases under each other reading of the source, in one program."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ..compiler.plan import Plan, Wanted, lowering_of, make_plan, name_in
from ..compiler.program import Program
from ..evaluation.inputs import Cases, column_name
from ..evaluation.result import Outcome, evaluate, roots_of
from ..evaluation.runner import Runner
from ..language.arrays import Array
from ..rulebook.edition import Edition
from ..rulebook.items import Reading, Value


@dataclass(frozen=True)
class Alternative:
    """`reading` is the one that names it, and `computed` what it takes instead."""

    name: str
    reading: Reading
    computed: str
    plan: Plan


@dataclass(frozen=True)
class Alternatives:
    """`unfit` says why an alternative cannot be laid on these rules."""

    plan: Plan
    others: Sequence[Alternative]
    unfit: Mapping[str, str]


def make_alternatives(edition: Edition, want: Sequence[str] | None) -> Alternatives:
    # It imports the parser, which cached alternatives run without.
    from ..rulebook.assembly import with_each_alternative

    every = list(with_each_alternative(edition))
    fit = [(name, reading, one) for name, reading, one in every if isinstance(one, Edition)]
    program = Program(edition, *(one for *_, one in fit))
    plan, others = make_plan(lowering_of(edition, program), want), []
    for name, reading, other in fit:
        gone = edition.items.keys() - other.items.keys()
        wanted = want and [text for text in want if name_in(text) not in gone]
        instead = other.all(Reading).get(reading.name, reading).computed
        instead = other.changes[-1].reason if instead == reading.computed else instead
        others.append(
            Alternative(name, reading, instead, make_plan(lowering_of(other, program), wanted))
        )
    return Alternatives(plan, others, {name: why for name, _, why in every if isinstance(why, str)})


@dataclass(frozen=True)
class Weighing:
    """The results as the rules are read, and under each alternative."""

    outcome: Outcome
    under: Sequence[tuple[Alternative, Outcome]]
    unfit: Mapping[str, str]

    @classmethod
    def of(cls, alternatives: Alternatives, cases: Cases) -> "Weighing":
        plans = [alternatives.plan, *(alternative.plan for alternative in alternatives.others)]
        if cases.ways:
            # Under another reading, the other surface may be the worse.
            own, *others = (evaluate(plan, cases.by_way(0)) for plan in plans)
        else:
            runner = Runner(plans[0].program, cases)
            arrays = runner.collect([root for plan in plans for root in roots_of(plan)])
            own, *others = (Outcome.of(plan, runner, arrays) for plan in plans)
        return cls(own, list(zip(alternatives.others, others, strict=True)), alternatives.unfit)

    @property
    def quantity(self) -> Wanted | None:
        """The first output that is a number."""
        edition = self.outcome.edition
        columns = self.outcome.plan.columns
        return next((c for c in columns if edition.get(c.name, Value).type.kind == "number"), None)

    def values(self, outcome: Outcome) -> Array:
        """That output. Of one that has members, the greatest."""
        column = self.quantity
        if not column or column.name not in outcome.plan.values:
            return np.full(len(outcome.cases), np.nan)
        series = outcome.series(column.under(outcome.edition))
        return np.asarray(np.fmax.reduce([column.to_numpy() for column in series]))

    def turned(self, other: Outcome) -> Array:
        return np.asarray(other.verdicts != self.outcome.verdicts)

    def dependent(self) -> int:
        """How many verdicts some alternative turns."""
        return int(np.any([self.turned(other) for _, other in self.under], axis=0).sum())

    def with_columns(self) -> Outcome:
        unit = self.quantity.unit if self.quantity else ""
        columns = [
            pl.Series(
                column_name("reading", (alternative.name,), unit),
                self.values(other),
                nan_to_null=True,
            )
            for alternative, other in self.under
        ]
        codes = np.zeros(len(self.outcome.cases), np.int64)
        for bit, (_, other) in enumerate(self.under):
            codes |= self.turned(other).astype(np.int64) << bit
        names = [alternative.name for alternative, _ in self.under]
        texts = {
            code: ", ".join(name for bit, name in enumerate(names) if code >> bit & 1) or None
            for code in pl.Series(codes).unique().to_list()
        }
        depends = pl.Series("depends_on", codes).replace_strict(texts, return_dtype=pl.String)
        return replace(self.outcome, extra=(*columns, depends))
