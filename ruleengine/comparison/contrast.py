"""Two editions' results for the same cases, side by side."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

import numpy as np
import polars as pl

from ..evaluation.inputs import Cases, cells_of, column_name
from ..evaluation.result import (
    FAIL,
    VERDICTS,
    Outcome,
    at_their_worst,
    evaluate,
    roots_of,
    with_carried,
)
from ..evaluation.runner import Runner
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.spelling import fold
from ..language.tolerance import TOLERANCE
from .study import Study

MOVERS = 5


def contrast(study: Study, cases: Cases) -> "Contrast":
    runner, shares = Runner(study.new.program, at_their_worst(study.new, cases)), study.attribution
    extras = [
        *shares.effects.values(),
        *shares.alone.values(),
        *(p.slot for p in study.partings.values()),
    ]
    arrays = runner.collect([*roots_of(study.old), *roots_of(study.new), *extras])
    old, new = (Outcome.of(plan, runner, arrays) for plan in (study.old, study.new))
    alike = Contrast(study, old, new)
    before = at_their_worst(study.old, cases)
    if (
        not (before.ways and runner.cases.ways)
        or (before.ways.taken == runner.cases.ways.taken).all()
    ):
        return alike
    return Contrast(study, evaluate(study.old, before), new, alike.quantities[0])


@dataclass(frozen=True, eq=False)
class Contrast:
    """A model's worse surface may be another under each edition. The changes then act on that of
    the new one, and `old_on_that` holds the old edition's quantity there."""

    study: Study
    old: Outcome
    new: Outcome
    old_on_that: Array | None = None

    @property
    def sides(self) -> dict[str, Outcome]:
        return {"old": self.old, "new": self.new}

    @cached_property
    def quantities(self) -> tuple[Array, Array]:
        """The compared value under each edition, in the new one's unit."""
        if not (column := self.study.quantity):
            return (np.full(len(self.new.cases), np.nan),) * 2
        old, new = (
            side.series(column.under(side.edition))[0].to_numpy() for side in (self.old, self.new)
        )
        return old, new

    @cached_property
    def change(self) -> Array:
        """New less old. A value that is infinite under both has not changed."""
        old, new = self.quantities
        return np.asarray(np.subtract(new, old, where=new != old, out=np.zeros(len(old))))

    @cached_property
    def _noise(self) -> Array:
        return np.asarray(TOLERANCE * np.abs(np.nan_to_num(self.quantities[0], posinf=0)))

    @cached_property
    def moved(self) -> Array:
        """Where the compared value differs."""
        return np.asarray(np.abs(self.change) > self._noise)

    def _numbers(self, slots: Mapping[str, int]) -> dict[str, Array]:
        blank = np.isnan(self.quantities[0] + self.quantities[1])
        return {
            name: np.where(blank, np.nan, self.new.arrays[s].reshape(-1))
            for name, s in slots.items()
        }

    @cached_property
    def effects(self) -> dict[str, Array]:
        effects = self._numbers(self.study.attribution.effects)
        if self.old_on_that is not None:
            effects["other_surface"] = self.old_on_that - self.quantities[0]
        return {
            name: np.where(np.abs(one) <= self._noise, 0.0, one) for name, one in effects.items()
        }

    @cached_property
    def alone(self) -> dict[str, Array]:
        return self._numbers(self.study.attribution.alone)

    def partings(self) -> pl.Series:
        """For each case whose result differs, the first value that does, and the branches taken."""
        left = self.moved | (self.old.verdicts != self.new.verdicts)
        codes, texts = np.zeros(len(left), np.intp), list[str | None]([None])
        for name, parting in self.study.partings.items():
            taken = self.new.arrays[parting.slot].reshape(-1)
            here = left & ~np.isnan(taken)
            codes[here] = len(texts) + taken[here].astype(np.intp)
            texts += (
                f"{name}: {was} → {now}"
                for was in parting.branches[0]
                for now in parting.branches[1]
            )
            left &= ~here
        for name in (d.name for d in self.study.differences):
            states = [
                side.state(name) if name in side.plan.states else 0 for side in (self.old, self.new)
            ]
            here = left & (states[0] != states[1])
            codes[here] = len(texts)
            texts.append(f"{name}: the requirement")
            left &= ~here
        return pl.Series("parts_at", texts, pl.String).gather(codes)

    def frame(self) -> pl.DataFrame:
        paired: dict[str, list[pl.Series]] = {}
        for prefix, side in self.sides.items():
            for column in side.plan.columns:
                for series in side.series(column):
                    paired.setdefault(series.name, []).append(
                        series.alias(f"{prefix}.{series.name}")
                    )

        def both(name: str) -> list[pl.Series]:
            return [
                side.built_in(name).alias(f"{prefix}.{name}") for prefix, side in self.sides.items()
            ]

        unit = self.study.quantity.unit if self.study.quantity else ""
        shares = [
            pl.Series(column_name(prefix, (name,), unit), values + 0.0, nan_to_null=True)
            for prefix, arrays in (("effect", self.effects), ("alone", self.alone))
            for name, values in arrays.items()
        ]
        first, *others = [*paired.values()] or [[]]
        solved = [
            series.alias(f"{prefix}.{series.name}")
            for pair in zip_longest(self.old.extra, self.new.extra)
            for prefix, series in zip(self.sides, pair, strict=True)
            if series is not None
        ]
        own = [self.new.built_in("id"), *first, *both("verdict"), *solved[:2], *shares]
        own += [self.partings(), *solved[2:]]
        own += [*(series for pair in others for series in pair), *both("message"), *both("notices")]
        return with_carried(own, self.new.cases)


@dataclass(frozen=True)
class Mover:
    case: str
    old: float
    new: float
    verdicts: tuple[str, str]
    utilisations: tuple[float, float]
    effects: Mapping[str, float]


@dataclass
class Summary:
    """What a comparison comes to. It takes batches one after another.

    `groups` holds, for each value of the column `by`, counts and the greatest old and new value.
    `gains` holds the ratios of new to old in the column that was `solved`.
    """

    by: str = ""
    groups: pl.DataFrame | None = None
    verdicts: Counter[tuple[str, str]] = field(default_factory=Counter)
    rose: int = 0
    fell: int = 0
    unattributed: int = 0
    affected: Counter[str] = field(default_factory=Counter)
    movers: list[Mover] = field(default_factory=list)
    solved: str = ""
    gains: list[Array] = field(default_factory=list)

    def add(self, batch: Contrast) -> "Summary":
        (old, new), count = batch.quantities, len(VERDICTS)
        pairs = np.bincount(batch.old.verdicts * count + batch.new.verdicts)
        self.verdicts.update(
            {(VERDICTS[i // count], VERDICTS[i % count]): int(n) for i, n in enumerate(pairs) if n}
        )
        self.rose += int((batch.moved & (new > old)).sum())
        self.fell += int((batch.moved & (new < old)).sum())
        self.unattributed += int((batch.moved & np.isnan(sum(batch.effects.values()))).sum())
        for name, effect in batch.effects.items():
            self.affected[name] += int((np.abs(effect) > 0).sum())
        size = np.where(batch.moved, np.abs(batch.change), 0)
        largest = (
            np.argpartition(-size, MOVERS)[:MOVERS] if len(size) > MOVERS else range(len(size))
        )
        self.movers += (_mover(batch, int(i)) for i in sorted(largest) if size[i])
        self.movers = sorted(self.movers, key=lambda one: -abs(one.new - one.old))[:MOVERS]
        if batch.new.extra and batch.new.extra[0].dtype.is_float():
            self.solved = batch.new.extra[0].name
            ratios = (batch.new.extra[0] / batch.old.extra[0]).to_numpy()
            self.gains.append(ratios[np.isfinite(ratios)].astype(np.float32))
        if self.by:
            self._group(batch)
        return self

    def _group(self, batch: Contrast) -> None:
        (old, new), was, now = batch.quantities, batch.old.verdicts, batch.new.verdicts
        counts = {
            "cases": np.ones(len(old), bool),
            "old fails": was == FAIL,
            "new fails": now == FAIL,
            "verdicts changed": was != now,
            "fell": batch.moved & (new < old),
            "rose": batch.moved & (new > old),
        }
        frame = pl.DataFrame({**counts, "greatest old": old, "greatest new": new}, nan_to_null=True)
        frame = frame.with_columns(
            pl.col(pl.Boolean).cast(pl.Int64), group=_column(batch.new.cases, self.by)
        )
        frame = frame if self.groups is None else pl.concat([self.groups, frame], how="diagonal")
        self.groups = frame.group_by("group", maintain_order=True).agg(
            pl.col(pl.Int64).sum(), pl.col(pl.Float64).max()
        )

    @property
    def flips(self) -> dict[tuple[str, str], int]:
        return {pair: count for pair, count in self.verdicts.most_common() if pair[0] != pair[1]}


def _column(cases: Cases, name: str) -> pl.Series:
    columns = {fold(series.name): series for series in cases.carried.get_columns()}
    columns |= {
        fold(column_name(*key)): cells_of(given)
        for key, given in cases.given.items()
        if fold(column_name(*key)) == fold(name)
    }
    if fold(name) not in columns:
        known = [*cases.carried.columns, *(column_name(*key) for key in cases.given)]
        raise InputError(
            Diagnostic(f"--by: the cases have no column `{name}`", hint=suggestion(name, known))
        )
    series = columns[fold(name)].cast(pl.String).fill_null("")
    return series if len(series) == len(cases) else series.new_from_index(0, len(cases))


def _mover(batch: Contrast, index: int) -> Mover:
    old, new = batch.old, batch.new
    return Mover(
        new.cases.ids[index],
        float(batch.quantities[0][index]),
        float(batch.quantities[1][index]),
        (VERDICTS[old.verdicts[index]], VERDICTS[new.verdicts[index]]),
        (float(old.utilisation[index]), float(new.utilisation[index])),
        {name: float(effect[index]) for name, effect in batch.effects.items()},
    )
