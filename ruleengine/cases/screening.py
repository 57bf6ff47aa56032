"""Runs the rules on every shell of a model, as if each had a weld across its worst direction."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from ..compiler.plan import Plan
from ..evaluation.inputs import Cases, Given, Key, cells_of, column_name
from ..evaluation.problems import Tally, sentences
from ..evaluation.result import evaluate, without_causes
from ..evaluation.runner import in_threads
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, refusal
from ..language.unit_spelling import users_factor
from ..models.hot_spots import Finder
from ..models.mesh import NONE, Flaw, Mesh
from ..models.peaks import local_peaks, nearest_of
from ..models.plating import Unreadable
from ..models.stress_table import SURFACES
from ..models.stresses import Stresses
from ..rulebook.form import COMPONENTS, Field
from ..sheets.account import Account
from ..sheets.files import Files
from .load_cases import Load, LoadCases, load_axes, load_cases
from .locations import Locations, apart_from_locations
from .members import present
from .model_key import NamedModel
from .read_out import key_of

_AT_A_TIME = 10_000
"""So many shells are computed together, whatever the size of the model."""


@dataclass(frozen=True)
class Ranking:
    """`values` holds the rules' first output on the bottom and the top of each element, or NaN.

    `frame` has a row for each shell with a value, the worst first; `order` holds their positions
    in the mesh. `left_out` counts the other shells by cause.
    """

    mesh: Mesh
    column: str
    values: Array
    order: Array
    frame: pl.DataFrame
    hot_spots: Mapping[str, Array]
    left_out: Mapping[str, int]
    accounts: Sequence[Account]
    warnings: Sequence[Diagnostic]

    @cached_property
    def peaks(self) -> pl.DataFrame:
        """Those that no hot spot is near."""
        return self.frame.filter(pl.col("peak") == "yes", pl.col("hot_spot").is_null())


def rank(plan: Plan, listed: Cases, named: NamedModel, files: Files) -> Ranking:
    """The plan gives the first output. The cases of the list still have their locations."""
    form = plan.edition.form
    listed, locations = apart_from_locations(listed, form)
    if not form.read_as("centre_stress"):
        raise refusal(named.place, f"{form.title} has no value with `model: centre_stress`")
    if not (mesh := (model := named.opened(files)).mesh):
        raise refusal(named.place, "only a deck can be screened, since a table has no mesh")
    shells = np.flatnonzero(mesh.is_shell & (mesh.flaws <= Flaw.SKEWED))
    if not len(shells):
        raise refusal(mesh.name, "it has no shells of one material and thickness")
    stresses = model.stresses(mesh.elements[shells])
    loads = load_cases(named, stresses.labels, model.labels, form)
    shared, taken = _for_every_element(listed)
    screen = _Screen(plan, shared, named, stresses, loads, mesh.thickness[shells])
    values = np.full((2, len(mesh.elements)), np.nan)
    values[:, shells] = np.hstack(in_threads(screen.computed, range(0, len(shells), _AT_A_TIME)))
    flawed = mesh.flaws[mesh.is_shell & (mesh.flaws > Flaw.SKEWED)].tolist()
    left_out = Counter({f"it {Flaw(flaw).words}": n for flaw, n in Counter(flawed).items()})
    left_out += screen.causes(np.flatnonzero(np.isnan(values[:, shells]).any(0)))
    if np.isnan(values).any(0).all():
        hint = "set the input for all cases, or give all hot spots of the list the same value"
        message = f"no element can be screened: {left_out.most_common(1)[0][0]}"
        raise InputError(Diagnostic(message, hint=hint))

    finder = Finder(mesh, set(), set(), named.length_unit)
    hot_spots, lost = _points_of(listed, locations, finder)
    severity = -values if screen.is_less_worse(values[:, shells]) else values
    column = column_name(plan.columns[0].name, (), plan.columns[0].unit)
    order, frame = _ranked(mesh, column, values, severity, hot_spots, named)
    accounts = (
        *listed.accounts,
        *model.accounts,
        loads.account,
        Account("the screening", assumed=taken),
    )
    said = (one for account in (*model.accounts, loads.account) for one in account.warnings)
    warnings = *listed.warnings, *_not_used(listed), *said, *lost
    return Ranking(mesh, column, values, order, frame, hot_spots, left_out, accounts, warnings)


def _is_of_the_list(given: Given, listed: Cases) -> bool:
    return len(given.values) > 1 or (given.origin == listed.source and given.rows is not None)


def _for_every_element(listed: Cases) -> tuple[Cases, tuple[str, ...]]:
    """One case with the values on which all hot spots agree, and in words those of the list."""
    kept, taken = {}, []
    for key, given in listed.given.items():
        first, is_of_the_list = given.values[:1], _is_of_the_list(given, listed)
        if given.field.model or (is_of_the_list and given.field.computed):
            continue
        if present(given.field, first).all() and (given.values == first).all():
            kept[key] = replace(given, values=first, rows=None, typed=None, remarks=None)
            value = f"{cells_of(kept[key])[0]} {given.field.unit.text}".strip()
            taken += [f"{column_name(*key)} is {value}"] if is_of_the_list else []
    said = (f"for every element, as for all hot spots, {', '.join(taken)}",) if taken else ()
    return Cases(listed.source, listed.ids[:1], np.zeros(1, int), kept, listed.members), said


def _not_used(listed: Cases) -> list[Diagnostic]:
    """A warning for each value that is given for all elements, though the model gives it."""
    texts = (
        f"`{given.field.name}` of {given.origin} is not used: a screening takes the model's"
        for given in listed.given.values()
        if given.field.model and not _is_of_the_list(given, listed)
    )
    return [Diagnostic(text, severity="warning") for text in dict.fromkeys(texts)]


@dataclass(frozen=True)
class _Screen:
    plan: Plan
    shared: Cases
    named: NamedModel
    stresses: Stresses
    loads: LoadCases
    thickness: Array

    def computed(self, start: int) -> Array:
        """The first output of the next shells, with a row for each surface."""
        plan = replace(self.plan, states={}, utilisations={})
        outcome = without_causes(plan, self._cases(start, start + _AT_A_TIME), with_values=True)
        return np.asarray(np.fmax.reduce(outcome.numbers(plan.columns[0])).reshape(2, -1))

    def is_less_worse(self, values: Array) -> bool:
        """As for a life: whether the least value has a greater utilisation than the greatest."""
        used = []
        for place in (np.nanargmin(values), np.nanargmax(values)):
            surface, at = divmod(int(place), values.shape[1])
            used.append(without_causes(self.plan, self._cases(at, at + 1)).utilisation[surface])
        return bool(used[0] > used[1])

    def causes(self, lacking: Array) -> Counter[str]:
        """Why these shells have no value, by the first of them in each stretch of the model."""
        found = Counter[str]()
        for _, first, count in zip(
            *np.unique(lacking // _AT_A_TIME, True, return_counts=True), strict=True
        ):
            cases = self._cases(at := int(lacking[first]), at + 1)
            stresses = (one for one in cases.given.values() if one.field.model == "centre_stress")
            if any(np.isnan(given.values).any() for given in stresses):
                cause = "the results do not give its stress in every subcase"
            else:
                problems = evaluate(self.plan, cases).problems
                said = "; ".join(sentences(problem)[0] for problem in problems)
                cause = said or "the rules give it no value"
            found[cause] += int(count)
        return found

    def _cases(self, start: int, stop: int) -> Cases:
        """All bottoms, and then all tops."""
        form, given = self.plan.edition.form, dict(self.shared.given)
        thickness = np.tile(self.thickness[start:stop], 2)
        for of in form.read_as("thickness"):
            factor = users_factor(self.named.length_unit, of.unit)
            given[of.name, ()] = Given(of, thickness * factor, "the model")
        read = {
            subcase: self.stresses.read(subcase, start, stop).T.reshape(3, -1)
            for subcase in {one for terms in self.loads.sums.values() for one in terms}
        }
        members = dict(self.shared.members)
        for of in form.read_as("centre_stress"):
            if loads := self.loads.of(axes := load_axes(of, form)):
                sums = (self.loads.sums[load].items() for load in loads)
                tensors = np.array([sum(read[one] * factor for one, factor in own) for own in sums])
                given |= self._columns(of, loads, across_the_worst(tensors, loads))
                members |= self.loads.members(axis for axis in axes if not axis.members)
        ids = pl.repeat("", len(thickness), eager=True)
        return Cases("the model", ids, np.zeros(len(ids), int), given, members)

    def _columns(
        self, of: Field, loads: Sequence[Load], tensors: Array
    ) -> Iterator[tuple[Key, Given]]:
        values = np.multiply(tensors, users_factor(self.named.stress_unit, of.unit), dtype=float)
        for load, own in zip(loads, values, strict=True):
            for component, column in zip(COMPONENTS, own, strict=True):
                yield key_of(of, load, component), Given(of, column, "the model")


def across_the_worst(tensors: Array, loads: Sequence[Load]) -> Array:
    """xx, yy and xy by load case, with x turned to the principal stress that swings most.

    A swing is measured from the mean of the load cases that differ only in their last member.
    """
    xx, yy, xy = tensors.transpose(1, 0, 2)
    parts = np.stack([(xx + yy) / 2, (xx - yy) / 2, xy])
    swings = parts.copy()
    for group in {load[:-1] for load in loads}:
        # Not by a product of matrices, whose threads would spin while the rules are computed.
        if len(together := [at for at, load in enumerate(loads) if load[:-1] == group]) > 1:
            mean = sum(parts[:, at] for at in together) / len(together)
            for at in together:
                swings[:, at] -= mean
    radii = np.sqrt(swings[1] ** 2 + swings[2] ** 2)
    worst = (np.abs(swings[0]) + radii).argmax(0), np.arange(radii.shape[1])
    mean, half, shear = (own[worst] for own in swings)
    twice = np.arctan2(shear, half) + (mean < 0) * tensors.dtype.type(np.pi)
    cosine, sine = np.cos(twice), np.sin(twice)
    apart = parts[1] * cosine + xy * sine
    return np.stack([parts[0] + apart, parts[0] - apart, xy * cosine - parts[1] * sine], 1)


def _points_of(
    listed: Cases, locations: Locations, finder: Finder
) -> tuple[dict[str, Array], list[Diagnostic]]:
    """Where each hot spot of the list is, and a warning for each that cannot be placed."""
    points = {}
    lost = [
        replace(one, severity="warning")
        for one in Tally().add(listed, listed.problems).diagnostics()
    ]
    for case, name in enumerate(listed.ids):
        try:
            if (toe := locations.location(case, "toe")) is not None:
                points[name] = finder.point(toe)
            elif (rod := locations.location(case, "rod")) is not None:
                points[name] = finder.mesh.points[list(finder.rod(rod)[0].nodes)].mean(0)
        except Unreadable as fault:
            lost.append(Diagnostic(f"{listed.source}, id {name}: {fault}", severity="warning"))
    return points, lost


def _ranked(
    mesh: Mesh,
    column: str,
    values: Array,
    severity: Array,
    hot_spots: Mapping[str, Array],
    named: NamedModel,
) -> tuple[Array, pl.DataFrame]:
    order = np.flatnonzero(~np.isnan(values).any(0))
    order = order[np.argsort(-severity.max(0)[order], kind="stable")]
    surfaces = (severity[1, order] >= severity[0, order]).astype(np.int64)
    is_a_peak = local_peaks(mesh, order)
    near = np.full(len(order), NONE)
    near[is_a_peak] = nearest_of(np.array([*hot_spots.values()]), mesh, order[is_a_peak])
    lengths = {
        "thickness": mesh.thickness[order],
        **dict(zip("xyz", mesh.centres[order].T, strict=True)),
    }
    columns = {
        "element": mesh.elements[order],
        "surface": pl.Series(SURFACES).gather(surfaces),
        column: values[surfaces, order],
        **{column_name(name, (), named.length_unit): own for name, own in lengths.items()},
        "peak": pl.Series([None, "yes"]).gather(is_a_peak.astype(np.int64)),
        "hot_spot": pl.Series([*hot_spots, None], dtype=pl.String).gather(near),
    }
    return order, pl.DataFrame(columns)
