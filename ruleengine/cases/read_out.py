"""Gives the hot spots of a list the inputs that their rules take from a model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import polars as pl

from ..evaluation.inputs import Cases, Given, Key, Problem, Ways
from ..language.arrays import Array
from ..language.constants import figure
from ..language.diagnostics import InputError, refusal
from ..language.unit_spelling import users_factor
from ..models.batches import turned
from ..models.hot_spots import Finder, ReadOut, Sample
from ..models.model import Model
from ..models.paths import Extent
from ..models.plating import Unreadable
from ..models.stresses import Stresses
from ..rulebook.form import COMPONENTS, Field, Form
from ..sheets.files import Files
from .load_cases import Load, LoadCases, load_axes, load_cases
from .locations import apart_from_locations
from .model_key import NamedModel

_SAME = 1e-3
"""A value in the list that is within this of the model's draws no notice."""


def read_out(cases: Cases, form: Form, named: NamedModel, files: Files) -> Cases:
    """The cases have been read with their locations. Each gets the first of its ways."""
    cases, locations = apart_from_locations(cases, form)
    model, faults = named.opened(files), dict[int, str]()
    finder = None
    if model.mesh:
        finder = Finder(model.mesh, model.used_nodes, model.used_elements, named.length_unit)
    unread = {case for problem in cases.problems for case in problem.cases.tolist()}
    found: list[list[ReadOut]] = [[] for _ in range(len(cases))]
    for case in (case for case in range(len(cases)) if case not in unread):
        try:
            found[case] = locations.picks(case, finder, extent_of(form))
        except Unreadable as fault:
            faults[case] = str(fault)

    wanted = [sample.element for picks in found for pick in picks for sample in _samples(pick)]
    stresses = model.stresses(np.unique(np.array(wanted, np.int64)))
    loads = load_cases(named, stresses.labels, model.labels, form)
    lacking = _lacking(stresses, loads)
    for case, picks in enumerate(found):
        try:
            found[case] = _with_stresses(picks, lacking, form, model)
            if not model.mesh:
                _refuse_other_kinds(found[case], stresses.rods)
        except Unreadable as fault:
            found[case], faults[case] = [], str(fault)
    # One that is not in the model has one way, with nothing in it.
    found = [picks or [ReadOut("", [])] for picks in found]
    ways = _Filling(cases, form, named, model, stresses, loads, found).ways()
    problems = [
        Problem(
            "", "not read from the model", at := np.array([case]), cases.rows[at], pl.Series([why])
        )
        for case, why in sorted(faults.items())
    ]
    accounts = (*model.accounts, loads.account)
    cases = replace(
        cases,
        problems=(*cases.problems, *problems),
        accounts=(*cases.accounts, *accounts),
        warnings=(*cases.warnings, *(one for account in accounts for one in account.warnings)),
        ways=ways,
    )
    return cases.by_way(0)


def extent_of(form: Form) -> Extent:
    extents = (Extent(len(of.axes[0].members), of.reach) for of in form.read_as("distance"))
    return next(extents, Extent())


def _samples(pick: ReadOut) -> Iterator[Sample]:
    return (sample for samples in pick.samples for sample in samples)


def _lacking(stresses: Stresses, loads: LoadCases) -> dict[tuple[int, int], str]:
    """For each element and fibre without a stress, the first subcase in which it has none."""
    found: dict[tuple[int, int], str] = {}
    for subcase in dict.fromkeys(one for terms in loads.sums.values() for one in terms):
        for row, fibre in np.argwhere(~np.isfinite(stresses.read(subcase)).all(-1)).tolist():
            found.setdefault((int(stresses.elements[row]), fibre), loads.names[subcase])
    return found


def _with_stresses(
    picks: list[ReadOut], lacking: Mapping[tuple[int, int], str], form: Form, model: Model
) -> list[ReadOut]:
    """A table may give only one surface. Any other gap refuses the hot spot."""
    if picks and not form.read_as("stress" if picks[0].distances else "rod_stress"):
        raise Unreadable(f"{form.title} reads no {'weld toes' if picks[0].distances else 'rods'}")
    if not model.mesh and len(picks) > 1:
        given = [p for p in picks if any(sample[:2] not in lacking for sample in _samples(p))]
        if len(given) == 1:
            said = (
                f"the table gives only the {given[0].surface}, so the other surface is not assessed"
            )
            picks = [replace(given[0], notices=(said,))]
    for pick in picks if lacking else ():
        for sample in (sample for sample in _samples(pick) if sample[:2] in lacking):
            where = f" on its {pick.surface}" if pick.surface and not model.mesh else ""
            cause = f"the results have no stress of element {sample.element}{where}"
            raise Unreadable(f"{cause} in subcase {lacking[sample[:2]]}")
    return picks


def _refuse_other_kinds(picks: list[ReadOut], rods: set[int]) -> None:
    for pick in picks:
        for number in (sample.element for sample in _samples(pick)):
            if pick.distances and number in rods:
                raise Unreadable(f"element {number} is a rod, and no shell at a toe")
            if not pick.distances and number not in rods:
                raise Unreadable(f"element {number} is no rod: it has no stress under `axial`")


@dataclass(frozen=True)
class _Filling:
    """Each array here has a place for each pick of each case."""

    cases: Cases
    form: Form
    named: NamedModel
    model: Model
    stresses: Stresses
    loads: LoadCases
    found: Sequence[Sequence[ReadOut]]

    @cached_property
    def picks(self) -> list[ReadOut]:
        return [pick for picks in self.found for pick in picks]

    @cached_property
    def owners(self) -> Array:
        return np.repeat(np.arange(len(self.found)), list(map(len, self.found)))

    @cached_property
    def stations(self) -> tuple[str, ...]:
        """The members of the dimension of the elements."""
        listed = next((of.axes[0].members for of in self.form.read_as("distance")), ())
        most = max(len(pick.distances) for pick in self.picks)
        return listed or tuple(f"E{at + 1}" for at in range(most))

    def ways(self) -> Ways:
        notices, given = [list(pick.notices) for pick in self.picks], dict[Key, Given]()
        for key, column in (*self._lengths(), *self._stresses()):
            if not np.isnan(column.values).all():
                given[key] = self._with_the_list(key, column, notices)
        open_axes = {a.name: a for one in given.values() for a in one.field.axes if not a.members}
        members, absent = self.loads.members(open_axes.values()), dict[str, Array]()
        for of in self.form.read_as("distance"):
            if (dim := of.axes[0].name) in open_axes:
                counts = np.array([len(pick.distances) or 1 for pick in self.picks])
                members[dim], absent[dim] = (
                    self.stations,
                    np.arange(len(self.stations))[:, None] >= counts,
                )
        for dim in members.keys() & self.cases.members.keys():
            if set(self.cases.members[dim]) != set(members[dim]):
                raise _other_members(self.named, dim, self.cases.members[dim], members[dim])
            members[dim] = self.cases.members[dim]
        counts = np.array(list(map(len, self.found)))
        places = (
            np.cumsum(counts) - counts + np.minimum(np.arange(counts.max())[:, None], counts - 1)
        )
        picks = [replace(p, notices=tuple(own)) for p, own in zip(self.picks, notices, strict=True)]
        return Ways(given, members, absent, picks, places, self.model.mesh, self.named.length_unit)

    def _with_the_list(self, key: Key, column: Given, notices: list[list[str]]) -> Given:
        """The model's value counts. The list's own is kept where the model gives none."""
        if not (own := self.cases.given.get(key)):
            return column
        listed = np.broadcast_to(own.values, len(self.cases))[self.owners]
        unit, is_own = column.field.unit.text, np.isnan(column.values)
        for at in np.flatnonzero(np.abs(listed - column.values) > _SAME * np.abs(column.values)):
            said = f"{key[0]} is given, but the model's is used"
            if not key[1]:
                said += f": {figure(column.values[at])} {unit}, and not {figure(listed[at])} {unit}"
            notices[at] += [said] * (said not in notices[at])
        if np.isnan(listed[is_own]).all():
            return column
        assert column.remarks is not None
        origins = (f"{column.origin}, " + column.remarks).scatter(
            np.flatnonzero(is_own), own.origin
        )
        return Given(column.field, np.where(is_own, listed, column.values), "", remarks=origins)

    def _elements(self, station: int) -> pl.Series:
        def named(pick: ReadOut) -> str:
            numbers = [str(s.element) for samples in pick.samples[station:][:1] for s in samples]
            noun = "elements" if len(numbers) > 1 else "element" if pick.distances else "rod"
            return f"{noun} {' and '.join(numbers)}"

        return pl.Series(map(named, self.picks), dtype=pl.String)

    def _lengths(self) -> Iterator[tuple[Key, Given]]:
        origin = self.model.mesh.name if self.model.mesh else self.cases.source
        single = {
            "thickness": [pick.thickness for pick in self.picks],
            "shortest_side": [pick.sides[0] for pick in self.picks],
            "longest_side": [pick.sides[1] for pick in self.picks],
        }
        for of in self.form.read_as(*single, "distance"):
            factor = users_factor(self.named.length_unit, of.unit)
            for at, members in enumerate(zip(self.stations) if of.axes else [()]):
                values = single.get(of.model) or [
                    pick.distances[at] if at < len(pick.distances) else math.nan
                    for pick in self.picks
                ]
                remarks = self._elements(at) if "side" not in of.model else None
                yield (
                    (of.name, members),
                    Given(of, np.array(values) * factor, origin, remarks=remarks),
                )

    @cached_property
    def _by_load(self) -> dict[Load, Array]:
        """xx, yy and xy in the weld's axes, by station and pick."""
        places = [
            (at, station, len(samples), *sample)
            for at, pick in enumerate(self.picks)
            for station, samples in enumerate(pick.samples)
            for sample in samples
        ]
        *whole, angles = np.array(places).reshape(-1, 6).T
        at, stations, counts, elements, fibres = (column.astype(np.int64) for column in whole)
        rows = np.searchsorted(self.stresses.elements, elements)
        weights = np.column_stack([1 / counts, 1 / counts, np.where(fibres, 1, -1) / counts])
        means = {}
        for subcase in {one for terms in self.loads.sums.values() for one in terms}:
            own = turned(self.stresses.read(subcase)[rows, fibres].astype(float), angles) * weights
            means[subcase] = np.full((max(1, len(self.stations)), len(self.picks), 3), np.nan)
            means[subcase][stations, at] = 0
            np.add.at(means[subcase], (stations, at), own)
        return {
            load: np.sum([factor * means[subcase] for subcase, factor in terms.items()], 0)
            for load, terms in self.loads.sums.items()
        }

    def _stresses(self) -> Iterator[tuple[Key, Given]]:
        is_a_weld = np.array([bool(pick.distances) for pick in self.picks])
        surfaces = pl.Series(
            [f", {p.surface}" if p.surface else "" for p in self.picks], dtype=pl.String
        )
        remarks = [self._elements(at) + surfaces for at in range(max(1, len(self.stations)))]
        for of in self.form.read_as("stress", "rod_stress"):
            factor, is_of_welds = (
                users_factor(self.named.stress_unit, of.unit),
                of.model == "stress",
            )
            parts = list(product(enumerate(self.stations), enumerate(COMPONENTS)))
            for load in self.loads.of(load_axes(of, self.form)):
                files = dict.fromkeys(subcase.file for subcase in self.loads.sums[load])
                origin = ", ".join(filter(None, (*files, self.loads.in_words(load))))
                for (at, station), (index, component) in (
                    parts if is_of_welds else [((0, ""), (0, ""))]
                ):
                    values = self._by_load[load][at, :, index] * factor
                    values[is_a_weld != is_of_welds] = np.nan
                    key = key_of(of, load, component, station)
                    yield key, Given(of, values, origin, remarks=remarks[at])


def key_of(of: Field, load: Load, component: str, station: str = "") -> Key:
    members = dict(load)
    others = (component if axis.members == COMPONENTS else station for axis in of.axes)
    return of.name, tuple(members.get(a.name, o) for a, o in zip(of.axes, others, strict=True))


def _other_members(
    named: NamedModel, dim: str, listed: Sequence[str], modelled: Sequence[str]
) -> InputError:
    cause = f"its load cases are for {', '.join(modelled)}, but the cases name {', '.join(listed)}"
    return refusal(named.place, cause, f"both must have the same members of `{dim}`")
