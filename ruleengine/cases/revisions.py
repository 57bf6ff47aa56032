"""What has changed between two revisions of a calculation, and what each change did."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import polars as pl

from ..comparison.causes import OTHERS, RULES, Split, Splitter
from ..comparison.revised import CELLS, Revised
from ..comparison.study import is_plain, joint_form
from ..compiler.plan import Plan, Wanted, lowering_of, make_plan
from ..evaluation.inputs import Cases, column_name
from ..language.arrays import Array
from ..rulebook.edition import Edition
from .columns import WAS
from .comments import Comment
from .contracts import EDITION
from .job import Run
from .load_cases import changed_sums
from .matching import NOWHERE, Side, matched

Pairing = Callable[[Edition, Edition], tuple[Edition, Edition]]
"""Gives two editions one name for what either has renamed."""
STATUSES = "added", "removed", "changed", "same"


@dataclass(frozen=True)
class Changes:
    """`source` holds the old row of each new one. All other arrays, too, go by the new rows.

    `cells` has a row for each value that differs: the new row `at`, the `input` and its `members`,
    the `old` and `new` value as text, their `unit`, and whether its effect is `grouped`.
    `quantity` is the result whose change the `effects` split.
    """

    old: Side
    new: Side
    source: Array
    quantity: Wanted | None
    cells: pl.DataFrame
    effects: dict[str, Array]
    remarks: dict[str, Array]
    doubts: Sequence[str]

    @property
    def column(self) -> str:
        """That of the quantity."""
        wanted = self.quantity
        return column_name(wanted.name, wanted.members, wanted.unit) if wanted else ""

    def effect_column(self, cause: str) -> str:
        own = {RULES: "rules", OTHERS: "others"}
        name = f"input.{cause}" if cause in own.values() else own.get(cause, cause)
        return column_name("effect", (name,), self.quantity.unit if self.quantity else "")

    def followed(self, comment: Comment) -> Comment:
        """One of the old revision, on its case as that is called now."""
        case = self.old.former.get(comment.named, comment.named)
        rows = np.flatnonzero(np.isin(self.source, (self.old.frame["id"] == case).arg_true()))
        return replace(comment, case=self.new.frame["id"][int(rows[0])] if len(rows) else "")

    @cached_property
    def frame(self) -> pl.DataFrame:
        """The removed cases that were failing, the new ones in order, and the other removed ones.

        Its last column is `at`, the new row.
        """
        count, gone = len(self.source), np.setdiff1d(np.arange(len(self.old.frame)), self.source)
        failed = (self.old.frame["verdict"].gather(gone) == "fail").to_numpy()
        first, last = gone[failed], gone[~failed]
        old_at = np.concatenate([first, self.source, last])
        new_at = np.pad(np.arange(count), (len(first), len(last)), constant_values=NOWHERE)
        old_rows, rows = (pl.Series(at).replace(NOWHERE, None) for at in (old_at, new_at))
        old, new = (
            self.old.frame.select(pl.all().gather(old_rows)),
            self.new.frame.select(pl.all().gather(rows)),
        )
        ids = new["id"].fill_null(old["id"])
        was = old["id"].zip_with(old["id"] != ids, pl.Series([None], dtype=pl.String))
        changes = self._in_words().gather(rows)
        differs = changes.is_not_null() | old["verdict"].ne_missing(new["verdict"])
        kinds = [old_at == NOWHERE, new_at == NOWHERE, differs.to_numpy()]
        status = pl.Series("status", STATUSES).gather(np.select(kinds, range(3), 3))

        def both(name: str) -> list[pl.Series]:
            sides = ("old", old), ("new", new)
            return [side[name].alias(f"{lead}.{name}") for lead, side in sides if name in side]

        effects = [
            pl.Series(self.effect_column(cause), values, nan_to_null=True).gather(rows)
            for cause, values in self.effects.items()
        ]
        results = (side.columns[1 : side.columns.index("verdict")] for side in (new, old))
        others = [
            name for name in dict.fromkeys(n for own in results for n in own) if name != self.column
        ]
        own = [ids, status, was.alias("was"), *both(self.column), *both("verdict"), *effects]
        own += [changes, self._remarks().gather(rows)]
        own += (one for name in (*others, "message", "notices", EDITION) for one in both(name))
        return pl.DataFrame(
            [*own, *_carried(old, new, {one.name for one in own}), rows.alias("at")]
        )

    def _in_words(self) -> pl.Series:
        name = (
            pl.format("{}.{}", "input", "members").str.replace_all(", ", ".").str.strip_chars(".")
        )
        sides = (pl.col(side).fill_null("blank") for side in ("old", "new"))
        text = pl.format("{} {} → {} {}", name, *sides, "unit").str.strip_chars_end()
        joined = self.cells.group_by("at").agg(text=text.str.join("; "))
        empty = pl.repeat(None, len(self.source), dtype=pl.String, eager=True).alias("changes")
        return empty.scatter(joined["at"], joined["text"]) if len(joined) else empty

    def _remarks(self) -> pl.Series:
        texts = pl.repeat(None, len(self.source), dtype=pl.String, eager=True).alias("remark")
        for text, where in self.remarks.items():
            texts = (texts + f"; {text}").fill_null(text).zip_with(pl.Series(where), texts)
        return texts


def _carried(old: pl.DataFrame, new: pl.DataFrame, taken: set[str]) -> Iterator[pl.Series]:
    """The user's own columns. Those of a removed case are as it had them."""
    for name in new.columns[new.columns.index("notices") + 1 :]:
        if name not in (EDITION, WAS):
            column = new[name].cast(pl.String)
            if name in old:
                column = column.zip_with(new["id"].is_not_null(), old[name].cast(pl.String))
            yield column.alias(f"input.{name}" if name in {*taken, "at"} else name)


def changes_between(old: Side, new: Side, pairing: Pairing) -> Changes:
    source, doubts = matched(old, new)
    quantity, count = _quantity(old, new), len(source)
    cells = [pl.DataFrame(schema={"at": pl.Int64, **CELLS, "grouped": pl.Boolean})]
    splits = []
    for before, after in product(old.runs, new.runs):
        old_places, new_places = before.outcome.cases.places, after.outcome.cases.places
        if len(here := np.flatnonzero(np.isin(source[new_places], old_places))):
            rows = new_places[here]
            there = np.searchsorted(old_places, source[rows])
            split, own = _compared((before, after), (there, here), quantity, pairing)
            cells += (frame.with_columns(at=pl.Series(rows).gather(frame["at"])) for frame in own)
            splits.append((rows, split))

    inputs = dict.fromkeys(cause for _, split in splits for cause in split.effects)
    causes = sorted([*inputs | {RULES: None}], key=lambda cause: (cause == OTHERS, cause == RULES))
    effects = {cause: np.full(count, np.nan) for cause in causes if quantity}
    remarks: dict[str, Array] = {}
    for rows, split in splits:
        for cause, values in effects.items():
            values[rows] = np.where(split.is_known, split.effects.get(cause, 0.0), np.nan)
        for text, where in split.reasons.items():
            remarks.setdefault(text, np.zeros(count, bool))[rows] = where
    changed = pl.concat(cells)
    remarks |= _of_load_cases(old, new, changed) | _of_own_columns(old, new, source)
    return Changes(old, new, source, quantity, changed, effects, remarks, doubts)


def _of_load_cases(old: Side, new: Side, cells: pl.DataFrame) -> dict[str, Array]:
    """A model's load factors are no inputs, but may be why its stresses have changed."""
    texts = changed_sums(*(side.runs[0].outcome.cases.accounts for side in (old, new)))
    forms = (run.outcome.edition.form for run in new.runs)
    stresses = [of.name for form in forms for of in form.read_as("stress", "rod_stress")]
    if not (texts and stresses):
        return {}
    rows = cells.filter(pl.col("input").is_in(stresses))["at"].to_numpy()
    return dict.fromkeys(texts, np.isin(np.arange(len(new.frame)), rows)) if len(rows) else {}


def _of_own_columns(old: Side, new: Side, source: Array) -> dict[str, Array]:
    """A column of the user's own is no cause, but a reader must hear that it has changed."""
    found = {}
    for name in new.frame.columns[new.frame.columns.index("notices") + 1 :]:
        if name in old.frame and name not in (
            EDITION,
            new.runs[0].outcome.cases.own_names.get(WAS),
        ):
            was, now = (
                old.frame[name].gather(source).cast(pl.String),
                new.frame[name].cast(pl.String),
            )
            if (differs := was.ne_missing(now).to_numpy() & (source != NOWHERE)).any():
                found[f"its column `{name}` has changed"] = differs
    return found


def _compared(
    runs: tuple[Run, Run], positions: tuple[Array, Array], quantity: Wanted | None, pairing: Pairing
) -> tuple[Split, list[pl.DataFrame]]:
    """Of the cases that have these positions in the old and the new run."""
    (plans, (was, now)), (there, here) = _side_by_side(*runs, pairing), positions
    revised, nowhere = Revised.of(was.at(there), now.at(here)), np.zeros(len(here), bool)
    split = Split(nowhere, {}, {}, {})
    if quantity:
        ends = _values(runs[0], quantity)[there], _values(runs[1], quantity)[here]
        split = Splitter(revised, plans, quantity, *ends).split()
    cells = list(revised.cells())
    if plans[0] is not plans[1]:
        # Other rules are named only where they may have done something.
        moved = np.nan_to_num(split.effects.get(RULES, 0.0)) != 0
        turned = runs[0].outcome.verdicts[there] != runs[1].outcome.verdicts[here]
        turned &= ~(runs[0].outcome.unread[there] | runs[1].outcome.unread[here])
        acted = moved | turned | split.grouped.get(RULES, nowhere)
        cells += [_of_the_rules(np.flatnonzero(acted), plans)] if acted.any() else []
    marks = (split.grouped.get(frame["input"][0], nowhere)[frame["at"]] for frame in cells)
    return split, [
        frame.with_columns(grouped=pl.Series(own)) for frame, own in zip(cells, marks, strict=True)
    ]


def _quantity(old: Side, new: Side) -> Wanted | None:
    """The first result that is one number, and that every edition of both sides gives."""
    plans = [run.outcome.plan for run in (*old.runs, *new.runs)]
    shared = (c for c in plans[-1].columns if all(c.name in plan.values for plan in plans))
    return next((c for c in shared if is_plain(c, *(plan.edition for plan in plans))), None)


def _values(run: Run, quantity: Wanted) -> Array:
    [series] = run.outcome.series(quantity.under(run.outcome.edition))
    return series.to_numpy()


def _side_by_side(
    before: Run, after: Run, pairing: Pairing
) -> tuple[tuple[Plan, Plan], tuple[Cases, Cases]]:
    """Under other rules both sides are read anew, so that either rules can compute them."""
    was, now = before.outcome, after.outcome
    if (was.edition.digest, was.edition.keeps_rounding) == (
        now.edition.digest,
        now.edition.keeps_rounding,
    ):
        return (now.plan, now.plan), (was.cases, now.cases)
    editions = pairing(was.edition, now.edition)
    old, new = (
        run.outcome.plan
        if edition.items is run.outcome.edition.items
        else make_plan(lowering_of(edition), None)
        for run, edition in zip((before, after), editions, strict=True)
    )
    form, host = joint_form(*editions), now.edition.host
    return (old, new), (before.job.cases(form, host), after.job.cases(form, host))


def _of_the_rules(at: Array, plans: tuple[Plan, Plan]) -> pl.DataFrame:
    old, new = (plan.edition.name for plan in plans)
    texts = RULES, "", old, f"{new}, changed" if new == old else new, ""
    return pl.DataFrame({"at": at}).with_columns(
        pl.lit(text).alias(column) for column, text in zip(CELLS, texts, strict=True)
    )
