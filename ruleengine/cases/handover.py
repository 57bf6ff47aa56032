"""Hands the results of a preceding calculation to cases that take them as inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ..evaluation.inputs import (
    SET_IN,
    SETTINGS,
    Cases,
    Given,
    Key,
    cells_of,
    column_name,
    empty_values,
)
from ..evaluation.problems import sentences
from ..evaluation.result import Outcome, evaluate
from ..language.arrays import Array
from ..language.constants import figure
from ..language.diagnostics import wrong_setting
from ..rulebook.form import Field, Form
from ..rulebook.items import Definition, Value


@dataclass(frozen=True)
class Handover:
    """`rows` holds the case of `before` that serves each of `receiving`, or one that serves all.

    `remarks` says, for each case of `before`, what it took over from those that it serves.
    """

    before: Outcome
    form: Form
    receiving: Cases
    rows: Array
    source: str
    items: Sequence[Value]
    remarks: pl.Series | None = None

    @classmethod
    def of(cls, before: Outcome, form: Form, cases: Cases) -> "Handover":
        """One preceding case serves all; several are matched by id."""
        edition, ids = before.edition, before.cases.ids
        offered = (name for name in before.plan.values if name not in before.plan.companions)
        named = (edition.get(name, Value) for name in offered if name in form.fields)
        items = [
            item
            for item in named
            if item.type.kind == "number" and not item.dims and not form.fields[item.name].axes
        ]
        if not items:
            raise wrong_setting("from", f"no result of {edition.name} is an input of {form.title}")
        rows, which = (
            np.zeros(1, int),
            f"case {ids[0]}" if len(ids) == 1 else "the case of the same id",
        )
        if len(ids) != 1:
            matched = cases.ids.replace_strict(
                ids, pl.int_range(len(ids), eager=True), default=None
            )
            if len(lacking := cases.ids.filter(matched.is_null())):
                raise wrong_setting("from", f"{before.cases.source} has no case `{lacking[0]}`")
            rows = matched.to_numpy()
        source = f"{edition.name} on {before.cases.source}, {which}"
        return cls(before, form, cases, rows, source, items)

    def fitted(self) -> "Handover":
        """Computes anew where a receiving case differs in an input that the values rest on."""
        rows = np.broadcast_to(self.rows, len(self.receiving))
        others = dict(self._given_otherwise(rows))
        if not others or self.before.refused[rows].any():
            return self
        keys = np.nan_to_num(np.column_stack([rows, *others.values()]), nan=-np.inf)
        _, firsts, groups = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        cases, said = self.before.cases.at(rows[firsts]), [list[str]() for _ in firsts]
        given = dict(cases.given)
        for key, values in ((key, values[firsts]) for key, values in others.items()):
            of, differs = self.before.edition.field(key[0]), _is_given(values)
            own = given.get(key, Given(of, empty_values(of), cases.source))
            remarks = pl.Series(np.where(differs, f"but as {self.receiving.source} gives it", ""))
            merged = np.where(differs, values, _as(own, of))
            given[key] = replace(own, field=of, values=merged, typed=None, remarks=remarks)
            for texts, cell in zip(said, cells_of(Given(of, values, "")), strict=True):
                text = f"{figure(cell, 12)} {of.unit.text}" if isinstance(cell, float) else cell
                texts += [f"{column_name(*key)} {text}".strip()] if text else []
        changes = [" and ".join(texts) for texts in said]
        ids = [" with ".join(filter(None, pair)) for pair in zip(cases.ids, changes, strict=True)]
        again = evaluate(self.before.plan, replace(cases, given=given, ids=pl.Series(ids)))
        remarks = pl.Series([text and f"anew for this case's {text}" for text in changes])
        return replace(self, before=again, rows=groups.ravel(), remarks=remarks)

    def companions(self) -> list[Definition]:
        """The values that go with those taken, and that some case has."""
        before, taken = self.before, {item.name for item in self.items}
        return [
            item
            for name, slot in before.plan.companions.items()
            if (item := before.edition.get(name, Definition)).goes_with in taken
            and name in self.form.fields
            and not np.isnan(before.values(name, slot)).all()
        ]

    def differing(self) -> Iterator[tuple[str, Array]]:
        """Each input that both calculations give, and the cases in which they differ in it."""
        earlier, rows = self.before.cases, np.broadcast_to(self.rows, len(self.receiving))
        for key, given in self.receiving.given.items():
            own, of = earlier.given.get(key), given.field
            if not own or of.kind == "data" or not _alike(own.field, of):
                continue
            if of.kind == "number":
                there = np.broadcast_to(_as(own, of), len(earlier))[rows]
                differs = np.abs(given.values - there) > 1e-9 * np.abs(there)
            else:
                differs = (cells_of(own.at(rows)) != cells_of(given)).fill_null(False).to_numpy()
            if differs.any():
                yield column_name(*key), np.broadcast_to(differs, len(rows))

    def common_inputs(self) -> dict[str, Field]:
        """Those that the values rest on, and that the receiving rules take too."""
        edition, names = self.before.edition, [item.name for item in self.items]
        ours, theirs = edition.form.fields, self.form.fields
        common = (
            n for n in edition.upstream(names) if n in ours and n in theirs and n not in names
        )
        return {name: ours[name] for name in common if _alike(ours[name], theirs[name])}

    def _given_otherwise(self, rows: Array) -> Iterator[tuple[Key, Array]]:
        """The receiving cases' values, empty where they are those of the preceding case."""
        earlier, common = self.before.cases, self.common_inputs()
        for key, given in self.receiving.given.items():
            if (of := common.get(key[0])) and of.kind != "data":
                own = earlier.given.get(key)
                ours = np.broadcast_to(_as(own, of) if own else empty_values(of), len(earlier))
                theirs = np.broadcast_to(_as(given, of), len(rows))
                differs = _is_given(theirs) & ~np.isclose(theirs, ours[rows], rtol=1e-12, atol=0)
                if differs.any():
                    yield key, np.where(differs, theirs, empty_values(of))

    def cases(self) -> Cases:
        """The receiving cases, with the values in them. Nothing falls back to a default."""
        before, rows, given = self.before, self.rows, dict(self.receiving.given)
        for problem in (p for p in before.problems if np.isin(p.cases, rows).any()):
            case = before.cases.ids[int(problem.cases[0])]
            raise wrong_setting(
                "from", f"{self.source} refused a case, {case}: {sentences(problem)[0]}"
            )
        companions = self.companions()
        for item in (*self.items, *companions):
            of, unit = self.form.fields[item.name], item.type.unit
            values = before.values(item.name, before.plan.companions.get(item.name))[0, rows]
            is_lacking = np.isnan(values).any() and item not in companions
            if not _alike(before.edition.field(item.name), of) or is_lacking:
                raise wrong_setting(
                    "from", f"{self.source} gives no `{item.name}` that {self.form.title} can take"
                )
            if (own := given.get((item.name, ()))) and own.origin.startswith((SETTINGS, SET_IN)):
                raise wrong_setting(
                    "from", f"`{item.name}` is taken over, and is also set for all cases"
                )
            values = (values - unit.origin_of(of.unit)) * unit.factor_to(of.unit)
            remarks = None if self.remarks is None else self.remarks.gather(rows)
            origin = f"computed by {self.source}, {item.clause}"
            given[item.name, ()] = Given(of, values, origin, remarks=remarks)
        said = [*before.remarks(failures=True), *before.remarks(failures=False)]
        notices = {f"in {before.edition.name}: {text}": where[rows] for text, where in said}
        names, everywhere = ", ".join(item.name for item in self.items), np.ones(len(rows), bool)
        if self.remarks is not None:
            anew = f"{names} is computed anew, since the case differs from the preceding one"
            notices[f"{anew} in what it rests on"] = (self.remarks != "").to_numpy()[rows]
        for name in {key[0] for key in given} & self.common_inputs().keys():
            if self.form.fields[name].kind == "data":
                notices[f"{names} is for the `{name}` of the preceding case"] = everywhere
        notices = {text: where for text, where in notices.items() if where.any()}
        return replace(self.receiving, given=given, notices=notices)


def _alike(one: Field, other: Field) -> bool:
    kinds = [
        (of.kind, of.unit.powers, bool(of.unit.zero), [a.name for a in of.axes])
        for of in (one, other)
    ]
    return kinds[0] == kinds[1]


def _is_given(values: Array) -> Array:
    return np.asarray(~np.isnan(values) if values.dtype.kind == "f" else values >= 0)


def _as(given: Given, of: Field) -> Array:
    """The values as the other rules' field holds them."""
    own = given.field
    if of.kind == "number":
        return (given.values - own.unit.origin_of(of.unit)) * own.unit.factor_to(of.unit)
    used = (own.choices[code] for code in np.unique(given.values) if code >= 0)
    if foreign := [text for text in used if text not in of.choices]:
        raise wrong_setting("from", f"the preceding rules know no {of.name} `{foreign[0]}`")
    codes = [of.choices.index(text) if text in of.choices else -1 for text in own.choices]
    return np.array([*codes, -1], np.int16)[given.values]
