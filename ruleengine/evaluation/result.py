"""The results of one edition for some cases."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import polars as pl

from ..compiler.operations import Mark
from ..compiler.plan import BUILT_IN_COLUMNS, FAILS, HOLDS, NOT_APPLICABLE, UNCHECKED, Plan, Wanted
from ..compiler.verdicts import VerdictRule
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.syntax import BOOLEANS
from ..language.tolerance import TOLERANCE
from ..rulebook.edition import Edition
from ..rulebook.items import Dimension, Requirement, Value
from .blame import blame
from .block import Block, members_of
from .inputs import Cases, Problem, column_name
from .problems import invalid_values, sentences
from .reach import reach
from .runner import Runner
from .unusual import unusual_values

VERDICTS = ("pass", "fail", "error", "unchecked")
PASS, FAIL, ERROR, NO_VERDICT = range(4)
_NO_RATIO = 1e300
"""Ranks a failure that no utilisation shows above all that one does."""


def as_shown(utilisation: Array, fails: Array) -> Array:
    """Blank where there is no ratio. What fails within the tolerance of its limit is at 1."""
    used = np.where(fails, np.maximum(utilisation, 1), utilisation)
    return np.where(np.isinf(used), np.nan, used)


def roots_of(plan: Plan) -> list[int]:
    parts = plan.values, plan.companions, plan.states, plan.utilisations
    return [plan.error, *(slot for part in parts for slot in part.values())]


def evaluate(plan: Plan, cases: Cases) -> "Outcome":
    if cases.ways and not cases.ways.settled:
        cases = at_their_worst(plan, cases)
    runner = Runner(plan.program, cases)
    return Outcome.of(plan, runner, runner.collect(roots_of(plan)))


def without_causes(plan: Plan, cases: Cases, with_values: bool = False) -> "Outcome":
    """For trials, of which it matters only whether they are refused, and not why."""
    runner, unread = Runner(plan.program, cases), np.zeros(len(cases), bool)
    verdict = [plan.error, *plan.states.values(), *plan.utilisations.values()]
    arrays = runner.collect(roots_of(plan) if with_values else verdict)
    for problem in (*cases.problems, *invalid_values(plan.edition, cases)):
        unread[problem.cases] = True
    return Outcome(plan, runner, arrays, (), unread | (arrays[plan.error].reshape(-1) > 0), unread)


def at_their_worst(plan: Plan, cases: Cases) -> Cases:
    """Each case with the worst of the ways in which a model gives it, under these rules."""
    if not cases.ways:
        return cases
    outcomes = [without_causes(plan, own, with_values=True) for own in cases.each_way()]
    return cases.by_way(worst_of(outcomes), settled=True)


def worst_of(outcomes: "Sequence[Outcome]") -> Array:
    """For each case, the outcome that refuses it, or else that with the greatest utilisation.

    A criterion that is the same in all of them is left out. If none is left, the first output
    that is a number decides.
    """
    plan, refused = outcomes[0].plan, np.array([outcome.refused for outcome in outcomes])
    score = np.full(refused.shape, -np.inf)
    for name in plan.utilisations:
        used = np.array([outcome.utilisation_of(name) for outcome in outcomes])
        used[np.isnan(used) & [outcome.state(name) == FAILS for outcome in outcomes]] = _NO_RATIO
        differs = ~np.isclose(used, used[0], TOLERANCE, 0, equal_nan=True).all(0)
        score = np.fmax(score, np.where(differs, used, -np.inf))
    numbers = (name for name in plan.values if plan.edition.get(name, Value).type.kind == "number")
    if (output := next(numbers, None)) and (is_open := (score == -np.inf).all(0)).any():
        first = np.array([np.fmax.reduce(outcome.values(output)) for outcome in outcomes])
        score = np.where(is_open, np.fmax(first, -np.inf), score)
    return np.asarray(np.where(refused, np.inf, score).argmax(0))


@dataclass(frozen=True, eq=False)
class Outcome:
    """A refused case has the verdict `error` and no values."""

    plan: Plan
    runner: Runner
    arrays: Mapping[int, Array]
    problems: tuple[Problem, ...]
    refused: Array
    unread: Array
    """The refused cases whose fault lies in a value as given."""
    extra: tuple[pl.Series, ...] = ()
    """Further columns, such as the limits that were solved for."""
    printed_limit: pl.Series | None = None
    """Those of the first cases in the user's unit, rounded so that each passes as typed."""

    @classmethod
    def of(cls, plan: Plan, runner: Runner, arrays: Mapping[int, Array]) -> "Outcome":
        cases = runner.cases
        problems = [*cases.problems, *invalid_values(plan.edition, cases)]
        unread = np.zeros(len(cases), bool)
        for problem in problems:
            unread[problem.cases] = True
        faulty = arrays[plan.error].reshape(-1) > 0
        if len(fresh := np.flatnonzero(faulty & ~unread)):
            problems += blame(plan.edition, plan.error, runner, fresh)
        return cls(plan, runner, arrays, tuple(problems), unread | faulty, unread)

    @property
    def edition(self) -> Edition:
        return self.plan.edition

    @property
    def cases(self) -> Cases:
        return self.runner.cases

    def members(self, name: str) -> list[tuple[str, ...]]:
        dims = (self.edition.get(dim, Dimension) for dim in self.edition.get(name, Value).dims)
        return list(product(*(members_of(self.cases, dim.name, dim.members) for dim in dims)))

    def values(self, name: str, slot: int | None = None) -> Array:
        """A row for each member and a column for each case: numbers, or codes of labels."""
        array, axes = (
            self.arrays[self.plan.values[name] if slot is None else slot],
            self.plan.program.axes,
        )
        dims = [self.edition.get(dim, Dimension) for dim in self.edition.get(name, Value).dims]
        array = np.moveaxis(array, [axes.index(dim.name) for dim in dims], range(len(dims)))
        lengths = [len(members_of(self.cases, dim.name, dim.members)) for dim in dims]
        array = np.broadcast_to(array, (*lengths, *array.shape[len(dims) :]))
        return self._blanked(array.reshape(len(self.members(name)), -1))

    def _blanked(self, array: Array) -> Array:
        blank = np.nan if array.dtype.kind == "f" else np.int16(-1)
        return np.where(self.refused, blank, array) if self.refused.any() else array

    def positions_of(self, name: str, named: Sequence[str]) -> list[int]:
        """Where a value's members are that have these names. A name that none has is refused."""
        every = self.members(name)
        if not (chosen := [i for i, members in enumerate(every) if set(named) <= set(members)]):
            known = sorted({member for members in every for member in members})
            message = f"`{name}` has no member `{'.'.join(named)}`"
            raise InputError(Diagnostic(message, hint=suggestion(named[0], known)))
        return chosen

    def numbers(self, column: Wanted) -> list[Array]:
        """The columns of a wanted number, with NaN where a case has none."""
        values = self.values(column.name)
        return [
            _in_unit(values[at], column) for at in self.positions_of(column.name, column.members)
        ]

    def series(self, column: Wanted, slot: int | None = None) -> list[pl.Series]:
        """The table columns of a wanted value."""
        item, every = self.edition.get(column.name, Value), self.members(column.name)
        chosen = self.positions_of(column.name, column.members)
        values, found = self.values(column.name, slot), []
        for index in chosen:
            row, header = values[index], column_name(column.name, every[index], column.unit)
            if item.type.kind == "number":
                found.append(pl.Series(header, _in_unit(row, column), nan_to_null=True))
            else:
                labels = BOOLEANS if item.type.kind == "boolean" else self.plan.program.labels
                found.append(pl.Series(header, [*labels, None], pl.String).gather(row))
        return found

    def state(self, requirement: str) -> Array:
        states = self.arrays[self.plan.states[requirement]].reshape(-1)
        return (
            np.where(self.refused, np.uint8(NOT_APPLICABLE), states)
            if self.refused.any()
            else states
        )

    def utilisation_of(self, criterion: str) -> Array:
        used = self._blanked(self.arrays[self.plan.utilisations[criterion]].reshape(-1))
        return as_shown(used, self.state(criterion) == FAILS)

    @cached_property
    def utilisation(self) -> Array:
        """The greatest of the criteria's. It is blank if no ratio shows why the case fails."""
        greatest = np.full(len(self.cases), np.nan)
        for name in self.plan.utilisations:
            np.fmax(greatest, self.utilisation_of(name), out=greatest)
        greatest[(self.verdicts == FAIL) & (greatest < 1)] = np.nan
        return greatest

    @cached_property
    def verdicts(self) -> Array:
        """Positions in `VERDICTS`."""
        rule = VerdictRule.of(self.edition)
        held, failed = self._any(rule.to_hold, HOLDS), self._any(rule.criteria, FAILS)
        unknown = self._any(rule.to_check, UNCHECKED)
        verdicts = (unknown | ~held).view(np.uint8) * np.uint8(NO_VERDICT)
        verdicts[failed] = FAIL
        verdicts[self.refused] = ERROR
        return verdicts

    def _any(self, requirements: Sequence[str], state: int) -> Array:
        found = np.zeros(len(self.cases), bool)
        for name in requirements:
            found |= self.state(name) == state
        return found

    def remarks(self, failures: bool) -> list[tuple[str, Array]]:
        """Each failed criterion, or else each notice, with the cases that it concerns."""
        items = self.edition.all(Requirement).values()
        remarks = [
            (f"{item.message} ({item.clause})", where)
            for item in items
            if failures == (item.kind == "criterion")
            and (where := self.state(item.name) == FAILS).any()
        ]
        unchecked: dict[tuple[str, bytes], tuple[list[str], Array]] = {}
        for item in () if failures else items:
            if (where := self.state(item.name) == UNCHECKED).any():
                together = unchecked.setdefault((item.clause, where.tobytes()), ([], where))
                together[0].append(item.description or item.name)
        for (clause, _), (names, where) in unchecked.items():
            remarks.append((f"not checked: {', '.join(names)} ({clause})", where))
        return remarks if failures else remarks + self._of_the_inputs

    @cached_property
    def _of_the_inputs(self) -> list[tuple[str, Array]]:
        notices = [*self.cases.notices.items(), *unusual_values(self.edition, self.cases)]
        notices += self.cases.ways.notices() if self.cases.ways else ()
        kept = ((text, where & ~self.refused) for text, where in notices)
        return [(text, where) for text, where in kept if where.any()]

    def notices(self) -> Counter[str]:
        """How many cases each notice concerns."""
        return Counter({text: int(where.sum()) for text, where in self.remarks(failures=False)})

    def _texts(self, name: str, failures: bool) -> pl.Series:
        # Cases share few combinations of remarks, so each is spelled once.
        codes, texts = np.zeros(len(self.cases), np.intp), [""]
        for text, where in self.remarks(failures):
            before = np.flatnonzero(np.bincount(codes[where]))
            after = np.zeros(len(texts), np.intp)
            after[before] = len(texts) + np.arange(len(before))
            texts += ["; ".join(filter(None, (texts[code], text))) for code in before]
            codes[where] = after[codes[where]]
        return pl.Series(name, [text or None for text in texts], pl.String).gather(codes)

    def built_in(self, name: str) -> pl.Series:
        if name == "id":
            return self.cases.ids.alias(name)
        if name == "verdict":
            return pl.Series(name, VERDICTS).gather(self.verdicts)
        if name == "utilisation":
            return pl.Series(name, self.utilisation, nan_to_null=True)
        texts = self._texts(name, failures=name == "message")
        if name == "message" and self.problems:
            parts = [
                pl.DataFrame({"case": p.cases.astype(np.int64), "text": sentences(p)})
                for p in self.problems
            ]
            joined = (
                pl.concat(parts).group_by("case").agg(pl.col("text").str.join("; ")).sort("case")
            )
            texts = texts.scatter(joined["case"], joined["text"])
        return texts

    def frame(self) -> pl.DataFrame:
        wanted = {s.name: s for column in self.plan.columns for s in self.series(column)}
        closing = (["utilisation"] if self.plan.utilisations else []) + [
            "verdict",
            "message",
            "notices",
        ]
        own = [self.built_in(BUILT_IN_COLUMNS[0]), *wanted.values(), *map(self.built_in, closing)]
        extra = (
            series.alias(f"{series.name} (added)") if series.name in wanted else series
            for series in self.extra
        )
        return with_carried([*own, *extra], self.cases)

    def relied_on(self, positions: Array | None = None) -> Counter[Mark]:
        """How many of the computed cases passed through each item, branch and default."""

        def count(block: Block) -> Counter[Mark]:
            seen: dict[Mark, Array] = {}
            for reached in reach(block, self.plan.support, faulty=False):
                assert isinstance(reached.tag, Mark)
                seen[reached.tag] = reached.cases | seen.get(reached.tag, False)
            return Counter({mark: int(cases.sum()) for mark, cases in seen.items()})

        rows = np.flatnonzero(~self.refused) if positions is None else positions
        return sum(self.runner.map_blocks(count, rows=rows), Counter())


def _in_unit(values: Array, column: Wanted) -> Array:
    converted = values * column.factor
    # Adding a shift of zero turns a negative zero into a plain one.
    converted += column.shift
    return converted


def with_carried(own: Sequence[pl.Series], cases: Cases) -> pl.DataFrame:
    """Results, then the columns that the rules do not know, renamed where a result has the name."""
    taken, carried = {series.name for series in own}, []
    for series in cases.carried.get_columns():
        name = series.name
        while name in taken:
            name = f"input.{name}"
        taken.add(name)
        carried.append(series.alias(name))
    return pl.DataFrame([*own, *carried])
