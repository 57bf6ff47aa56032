"""What would turn each verdict: a value of one input, a factor on several, or another label."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import reduce
from itertools import product

import numpy as np
import polars as pl

from ..compiler.plan import FAILS, Plan, Wanted, parts_of
from ..evaluation.block import members_of
from ..evaluation.inputs import Cases, Given, Key, column_name
from ..evaluation.result import ERROR, FAIL, NO_VERDICT, PASS, Outcome, without_causes
from ..evaluation.runner import Runner
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..rulebook.edition import Edition
from ..rulebook.form import Field
from ..rulebook.items import Input, Requirement, Value
from .thresholds import thresholds
from .turns import FEW_CASES, SearchLine, Trial, Try, Turns, nearest_turns

MOST_PRINTED = 1_000
_INSIDE = 1e-7
"""How far within an end of a range the search stays, if the end itself is excluded."""


@dataclass(frozen=True)
class Goal:
    """The one input that is solved for, or else those that are `scaled` together.

    `inverse` holds the inputs that fall as the one rises, each with the power by which it does.
    """

    columns: tuple[str, ...]
    scaled: bool
    inverse: Mapping[str, float] = field(default_factory=dict)

    def fields(self, edition: Edition) -> list[Field]:
        """Those of the columns, and then those of the inverse inputs."""
        own = [
            _field(edition, "--scale" if self.scaled else "--for", text) for text in self.columns
        ]
        others = [_field(edition, "--inversely", text) for text in self.inverse]
        if others and (self.scaled or own[0].kind != "number" or own[0].unit.zero):
            raise InputError("--inversely needs --for, with an input such as a thickness")
        if others and own[0] in others:
            raise InputError(f"--inversely: `{own[0].name}` is the input that is solved for")
        return [*own, *others]


def _field(edition: Edition, option: str, text: str) -> Field:
    known, name = edition.form.fields, parts_of(text)[0]
    if name not in known or known[name].kind == "data":
        message = f"{option}: `{name}` is no number or label that a case gives to {edition.name}"
        raise InputError(Diagnostic(message, hint=suggestion(name, known)))
    if option != "--for" and (known[name].kind != "number" or known[name].unit.zero):
        raise InputError(f"{option}: `{name}` cannot be multiplied; use --for")
    return known[name]


@dataclass(frozen=True)
class Solver:
    """The plan `values` gives those of the goal's inputs, be they defaults or computed."""

    goal: Goal
    values: Plan

    def solved(self, outcome: Outcome) -> Outcome:
        """With the limits among its further columns."""
        goal, cases, edition = self.goal, outcome.cases, outcome.edition
        fields, keys, powers = goal.fields(edition), dict[Key, Field](), dict[Key, float]()
        for text, of in zip((*goal.columns, *goal.inverse), fields, strict=True):
            for key in _keys(of, parts_of(text)[1], cases):
                keys[key] = of
                powers |= {key: goal.inverse[text]} if text in goal.inverse else {}
        varied = [key for key in keys if key not in powers]
        if fields[0].kind != "number":
            return replace(
                outcome, extra=_passing_labels(outcome, varied, fields[0]) + outcome.extra
            )
        if len(varied) > 1 and not goal.scaled:
            name, first = fields[0].name, column_name(*varied[0])
            raise InputError(f"--for: name one member, such as {first}, or use --scale {name}")
        own = dict(self._own_values(cases, keys))
        ways = [(way, dict(self._own_values(way, keys))) for way in cases.each_way() if cases.ways]

        def tried(some: Cases, own: Mapping[Key, Array], positions: Array, at: Array) -> Outcome:
            values = {key: at * own[key][positions] if goal.scaled else at for key in varied}
            for key, power in powers.items():
                with np.errstate(all="ignore"):
                    values[key] = own[key][positions] * (own[varied[0]][positions] / at) ** power
            given = {key: Given(keys[key], array, "the search") for key, array in values.items()}
            trial = without_causes(outcome.plan, replace(some, given={**some.given, **given}))
            # At 0 and below, nothing is in inverse proportion.
            return replace(trial, refused=trial.refused | ~(at > 0)) if powers else trial

        def computed(positions: Array, at: Array) -> list[Outcome]:
            """At another value, another surface of a model may be the worse."""
            every = ways or [(cases, own)]
            return [tried(way.at(positions), values, positions, at) for way, values in every]

        def attempt(positions: Array, at: Array) -> Trial:
            trials = computed(positions, at)
            used = reduce(np.fmax, (trial.utilisation for trial in trials))
            return Trial(at.copy(), _worst_verdicts(trials), used)

        stacked = np.array([own[key] for key in varied])
        at = np.where(np.isnan(stacked).all(0), np.nan, 1.0) if goal.scaled else stacked[0]
        start = attempt(np.arange(len(cases)), at)
        # Supplying a value that was computed can change more than that value.
        start.verdict[start.verdict != outcome.verdicts] = ERROR
        line = _factors(edition, keys, own) if goal.scaled else _line(edition, fields[0])
        finely = len(cases) <= FEW_CASES and not outcome.plan.program.data_axes
        turns = nearest_turns(attempt, start, line, finely)
        passing, failing = (
            np.where(start.verdict == verdict, turns.near.at, turns.far.at)
            for verdict in (PASS, FAIL)
        )
        found = np.flatnonzero(turns.found)
        governs = np.full(len(cases), None)
        governs[found] = _failed(computed(found, failing[found])) if len(found) else None
        limit, is_least = np.where(turns.found, passing, np.nan), passing > failing
        side = pl.Series("passes", ["below", "above", None], pl.String)
        word, columns = "factor" if goal.scaled else "limit", self._columns(outcome, varied[0])
        limits = [
            pl.Series(column_name(word, (), c.unit), limit * c.factor + c.shift, nan_to_null=True)
            for c in columns
        ]
        extra = (
            limits[0],
            side.gather(np.where(turns.found, is_least, 2)),
            pl.Series("governs", governs.tolist(), pl.String),
            self._remarks(outcome, start, turns, columns[-1]),
            *limits[1:],
        )
        printed = _typable(limits[-1].head(MOST_PRINTED), columns[-1], is_least, attempt)
        return replace(outcome, extra=extra + outcome.extra, printed_limit=printed)

    def _columns(self, outcome: Outcome, key: Key) -> list[Wanted]:
        """In the unit asked for, or else in the rules' and in any other that the cases use."""
        if self.goal.scaled:
            return [Wanted("factor")]
        columns = [Wanted.parse(text := self.goal.columns[0], outcome.edition)]
        given = outcome.cases.given.get(key)
        if given and given.typed and not parts_of(text)[2] and (unit := given.typed.usual_unit):
            with suppress(InputError):
                columns.append(Wanted.parse(f"{key[0]} [{unit}]", outcome.edition))
        is_another = (columns[-1].factor, columns[-1].shift) != (
            columns[0].factor,
            columns[0].shift,
        )
        return columns if is_another else columns[:1]

    def _own_values(self, cases: Cases, keys: dict[Key, Field]) -> Iterator[tuple[Key, Array]]:
        plan, runner = self.values, Runner(self.values.program, cases)
        nobody = np.zeros(len(cases), bool)
        shown = Outcome(plan, runner, runner.collect([*plan.values.values()]), (), nobody, nobody)
        for (name, members), of in keys.items():
            values = shown.values(name)[shown.members(name).index(members)]
            if given := cases.given.get((name, members)):
                own = given.values * given.field.unit.factor_to(of.unit)
                values = np.where(np.isnan(own), values, own)
            yield (name, members), values

    def _remarks(self, outcome: Outcome, start: Trial, turns: Turns, column: Wanted) -> pl.Series:
        left = ~turns.found
        low, high = (
            pl.Series(end * column.factor + column.shift)
            .round_sig_figs(4)
            .cast(pl.String)
            .str.strip_suffix(".0")
            for end in (turns.low[left], turns.high[left])
        )
        said = pl.Series("remark", [None], pl.String).new_from_index(0, len(left))
        said.scatter(
            np.flatnonzero(left),
            "no turn was found from " + low + " to " + high + f" {column.unit}".rstrip(),
        )
        item = outcome.edition.items[parts_of(self.goal.columns[0])[0]]
        if isinstance(item, Input) and item.when_varied and not self.goal.inverse:
            said.scatter(np.flatnonzero(turns.found), item.when_varied)
        causes = {
            "giving the computed value changes the verdict": start.verdict == ERROR,
            f"the case has no {' or '.join(self.goal.columns)}": np.isnan(start.at),
            "the case neither passes nor fails": ~np.isin(outcome.verdicts, (PASS, FAIL)),
        }
        for text, where in causes.items():
            said.scatter(np.flatnonzero(where), text)
        return said


def _keys(of: Field, named: Sequence[str], cases: Cases) -> list[Key]:
    every = product(*(members_of(cases, axis.name, axis.members) for axis in of.axes))
    if not (keys := [(of.name, members) for members in every if set(named) <= set(members)]):
        raise InputError(f"`{of.name}` has no member `{'.'.join(named)}`")
    return keys


def _line(edition: Edition, of: Field) -> SearchLine:
    bounds, usual = of.bounds, edition.get(of.name, Value).usual
    ends = [abs(end) for end in (usual.high, usual.low, bounds.high, bounds.low)]
    size = next((end / 10 for end in ends if 0 < end < math.inf), 1.0)
    low = bounds.low + _INSIDE * (abs(bounds.low) or size) if bounds.above_low else bounds.low
    high = bounds.high - _INSIDE * (abs(bounds.high) or size) if bounds.below_high else bounds.high
    return SearchLine(low, high, size, thresholds(of, edition.expressions()))


def _factors(edition: Edition, keys: Mapping[Key, Field], own: Mapping[Key, Array]) -> SearchLine:
    """Its thresholds are the factors that bring each case's own values to those of the rules."""
    expressions = edition.expressions()
    with np.errstate(all="ignore"):
        ratios = [
            at / own[key] for key, of in keys.items() for at in thresholds(of, expressions) if at
        ]
    return SearchLine(0, math.inf, 1, [np.where(np.isfinite(one), one, np.nan) for one in ratios])


def _typable(limits: pl.Series, column: Wanted, is_least: Array, attempt: Try) -> pl.Series:
    """Each limit with the fewest digits, from four, at which it was tried and passes."""
    exact, short = limits.to_numpy(), limits.to_numpy(writable=True)
    left = np.flatnonzero(np.isfinite(exact))
    for digits in range(4, 13):
        if not len(left):
            break
        ways = (ROUND_CEILING if least else ROUND_FLOOR for least in is_least[left])
        pairs = zip(ways, exact[left].tolist(), strict=True)
        rounded = np.array(
            [float(Context(digits, way).create_decimal(repr(x))) for way, x in pairs]
        )
        passes = attempt(left, (rounded - column.shift) / column.factor).verdict == PASS
        short[left[passes]], left = rounded[passes], left[~passes]
    return pl.Series(limits.name, short, nan_to_null=True)


def _worst_verdicts(trials: Sequence[Outcome]) -> Array:
    verdicts = trials[0].verdicts
    for verdict in (NO_VERDICT, FAIL, ERROR) if len(trials) > 1 else ():
        is_given = np.any([trial.verdicts == verdict for trial in trials], 0)
        verdicts = np.where(is_given, np.uint8(verdict), verdicts)
    return verdicts


def _failed(trials: Sequence[Outcome]) -> Array:
    """For each case, the criteria that it fails."""
    names = np.full(len(trials[0].cases), "", object)
    for name, item in trials[0].edition.all(Requirement).items():
        fails = np.any([trial.state(name) == FAILS for trial in trials], 0)
        if item.kind == "criterion" and fails.any():
            names[fails] = np.where(names[fails] == "", name, names[fails] + f", {name}")
    return names


def _passing_labels(outcome: Outcome, keys: Sequence[Key], of: Field) -> tuple[pl.Series, ...]:
    passing, refused = list[pl.Series](), list[pl.Series]()
    for code, label in enumerate(of.choices):
        given = dict.fromkeys(keys, Given(of, np.array([code], np.int16), "the search"))
        ways = (replace(way, given={**way.given, **given}) for way in outcome.cases.each_way())
        trials = [without_causes(outcome.plan, cases) for cases in ways]
        verdicts = np.where(outcome.unread, ERROR, _worst_verdicts(trials))
        for found, verdict in ((passing, PASS), (refused, ERROR)):
            found.append(
                pl.Series(label, [None, label], pl.String).gather((verdicts == verdict).astype(int))
            )
    limit, others = (
        pl.DataFrame(some)
        .select(pl.concat_str(pl.all(), separator=", ", ignore_nulls=True))
        .to_series()
        .replace("", None)
        for some in (passing, refused)
    )
    lacking = "the rules refuse the case with " + others + "; try that label to see why"
    none = pl.Series([None, "no label passes"], dtype=pl.String).gather(limit.is_null().cast(int))
    return limit.alias("limit"), lacking.fill_null(none).alias("remark")
