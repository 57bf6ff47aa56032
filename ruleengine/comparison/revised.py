"""The inputs of the same cases in two revisions: where they differ, and mixtures of the two."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import polars as pl

from ..evaluation.block import members_of
from ..evaluation.inputs import Cases, Data, Given, Key, cells_of, empty_values
from ..language.arrays import Array

_SAME = 1e-12
"""Relative. A number that is only written in another unit has not changed."""
CELLS = dict.fromkeys(("input", "members", "old", "new", "unit"), pl.String)


@dataclass(frozen=True)
class Revised:
    """Both sides have the same columns and members. `differs` marks the cases of each column.

    `regrouped` marks, for each dimension, the cases that do not have the same members on it.
    """

    old: Cases
    new: Cases
    differs: Mapping[Key, Array]
    regrouped: Mapping[str, Array]

    @classmethod
    def of(cls, old: Cases, new: Cases) -> "Revised":
        """Each case has the same position on both sides, which were read by one form."""
        members = {
            dim: tuple(dict.fromkeys((*members_of(new, dim, ()), *members_of(old, dim, ()))))
            for dim in {**old.members, **new.members}
        }
        columns = {**old.given, **new.given}
        old, new = (_widened(side, members, columns) for side in (old, new))
        differs = {key: _differ(old.given[key], new.given[key]) for key in columns}
        differs = {key: np.broadcast_to(at, len(new)) for key, at in differs.items() if at.any()}
        regrouped = {dim: (old.absent[dim] != new.absent[dim]).any(0) for dim in members}
        return cls(old, new, differs, regrouped)

    def inputs(self) -> dict[str, Array]:
        """The cases in which each input has changed, in any of its members."""
        found: dict[str, Array] = {}
        for (name, _), at in self.differs.items():
            found[name] = at | found.get(name, False)
        return found

    def bound(self, name: str) -> Array:
        """The cases in which an input cannot change alone, since it has other members now."""
        of = next(given.field for key, given in self.new.given.items() if key[0] == name)
        none = np.zeros(len(self.new), bool)
        return np.asarray(np.any([none, *(self.regrouped.get(a.name, none) for a in of.axes)], 0))

    def mixed(self, at: Array, is_new: Mapping[str, Array], has_new_members: Array) -> Cases:
        """The cases `at`, each with the new value of an input where `is_new` says so."""
        cases = self.new.at(at)
        given = dict(cases.given)
        for key in self.differs:
            old = self.old.given[key].at(at).values
            values = np.where(is_new[key[0]], given[key].values, old)
            given[key] = replace(given[key], values=values)
        absent = {
            dim: np.where(has_new_members, marks, self.old.absent[dim][:, at])
            for dim, marks in cases.absent.items()
            if marks.any() or self.regrouped[dim].any()
        }
        return replace(cases, given=given, absent=absent)

    def cells(self) -> Iterator[pl.DataFrame]:
        """For each column that differs: the position `at` of each case, and both values."""
        fields = {name: given.field for (name, _), given in self.new.given.items()}
        read_out = [name for name, of in fields.items() if of.model.endswith("stress") and of.axes]
        read_out = read_out if self.old.ways or self.new.ways else []
        yield from (
            self._in_brief(name, at) for name, at in self.inputs().items() if name in read_out
        )
        for (name, members), differs in self.differs.items():
            at, of = np.flatnonzero(differs), fields[name]
            if name in read_out:
                continue
            sides = [side.given[name, members].at(at) for side in (self.old, self.new)]
            old, new = (_texts(side, 6, len(at)) for side in sides)
            if (look_alike := (old == new).fill_null(False)).any():
                exact = (_texts(side, 14, len(at)) for side in sides)
                old, new = (
                    a.zip_with(look_alike, b) for a, b in zip(exact, (old, new), strict=True)
                )
            if of.kind == "data":
                new = (new + ", changed").zip_with(look_alike, new)
            yield _cells(at, name, ", ".join(members), old, new, of.unit.text)

    def _in_brief(self, name: str, differs: Array) -> pl.DataFrame:
        """A model gives hundreds of stresses, for which their least and greatest stand."""
        at, texts = np.flatnonzero(differs), []
        for side in (self.old, self.new):
            own = [given.at(at) for key, given in side.given.items() if key[0] == name]
            every = [np.broadcast_to(given.values, len(at)) for given in own]
            ends = (replace(own[0], values=way.reduce(every)) for way in (np.fmin, np.fmax))
            least, greatest = (_texts(end, 6, len(at)) for end in ends)
            texts.append(least + " to " + greatest)
        return _cells(at, name, "", *texts, own[0].field.unit.text)


def _cells(at: Array, *texts: str | pl.Series) -> pl.DataFrame:
    named = zip(CELLS, texts, strict=True)
    return pl.DataFrame({"at": at}).with_columns(pl.lit(text).alias(name) for name, text in named)


def _widened(
    cases: Cases, members: Mapping[str, tuple[str, ...]], columns: Mapping[Key, Given]
) -> Cases:
    """With all these members and columns. A case has no value for a member that it lacks."""
    absent, count = {}, len(cases)
    for dim, every in members.items():
        own = members_of(cases, dim, ())
        marks = dict(
            zip(own, cases.absent.get(dim, np.zeros((len(own), count), bool)), strict=True)
        )
        absent[dim] = np.array([marks.get(member, np.ones(count, bool)) for member in every])
    given = {}
    for key, column in columns.items():
        of = column.field
        values = cases.given[key].values if key in cases.given else empty_values(of)
        for axis, member in zip(of.axes, key[1], strict=True):
            if (
                not axis.members
                and (lacks := absent[axis.name][members[axis.name].index(member)]).any()
            ):
                values = np.where(lacks, empty_values(of), values)
        given[key] = Given(of, values, column.origin)
    return replace(cases, given=given, members=members, absent=absent, notices={})


def _differ(old: Given, new: Given) -> Array:
    if new.field.kind == "number":
        return ~np.isclose(old.values, new.values, _SAME, 0, equal_nan=True)
    if new.field.kind != "data":
        return np.asarray(old.values != new.values)
    digest = cache(_digest)
    was, now = (np.array([digest(data) for data in side.values]) for side in (old, new))
    return np.asarray(was != now)


def _digest(data: Data | None) -> str:
    """Of what its files hold and how they are read, whatever they are called."""
    whole = hashlib.sha256()
    for part in data.parts if data else ():
        whole.update(repr((part.sha256(), sorted(part.options.items()))).encode())
    return whole.hexdigest()


def _texts(given: Given, digits: int, count: int) -> pl.Series:
    cells = cells_of(replace(given, values=np.broadcast_to(given.values, count).copy()))
    if not cells.dtype.is_float():
        return cells
    return cells.round_sig_figs(digits).cast(pl.String).str.strip_suffix(".0")
