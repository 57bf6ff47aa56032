"""Finds why a case has a fault, by walking back from that fault to the check that raised it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from ..compiler.operations import Mark, Site
from ..language.arrays import Array
from ..language.syntax import Node, names, written
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Dimension, Input, Item, Requirement, Value
from .block import Block, members_of
from .inputs import Problem, column_name
from .problems import as_texts
from .reach import Reached, reach
from .runner import Runner, positions_of


def blame(edition: Edition, fault: int, runner: Runner, positions: Array) -> list[Problem]:
    """Why the cases at these positions have a fault."""

    def job(block: Block) -> list[Problem]:
        return list(_Blame(edition, block, list(reach(block, fault, faulty=True))).problems())

    return [problem for found in runner.map_blocks(job, rows=positions) for problem in found]


class _Blame:
    """For one block of cases. An array of truths marks some of those cases."""

    def __init__(self, edition: Edition, block: Block, reached: list[Reached]) -> None:
        self.edition, self.block, self.cases = edition, block, block.cases
        self.reached = reached[::-1]
        self.positions = positions_of(block.rows)

    def problems(self) -> Iterator[Problem]:
        """A case is told of each input or item once."""
        told: dict[str, Array] = defaultdict(lambda: np.zeros(len(self.positions), bool))
        told_anything = np.zeros(len(self.positions), bool)
        checks = [(check, check.tag) for check in self.reached if isinstance(check.tag, Site)]
        checks = self._short_of_the_model(checks)
        # That a value does not apply is given as the cause only where there is no other.
        checks.sort(key=lambda pair: pair[1].kind == "absent")
        for check, site in checks:
            subject = {"missing": site.name, "host": "data"}.get(site.kind, site.user)
            untold = check.cases & ~(told_anything if site.kind == "absent" else told[subject])
            told[subject] |= untold
            told_anything |= untold
            if site.kind == "missing":
                yield from self._missing(replace(check, cases=untold), site)
            elif untold.any():
                yield from self._refused(replace(check, cases=untold), site)

    def _short_of_the_model(self, checks: list[tuple[Reached, Site]]) -> list[tuple[Reached, Site]]:
        """Where a value lacks that only a model gives, the one that a case could give is named."""
        edition, order = self.edition, list(self.edition.uses)
        used = {mark.tag.name for mark in self.reached if isinstance(mark.tag, Mark)}
        instead: dict[str, Reached] = {}
        for check, site in checks:
            if site.kind == "missing" and edition.get(site.name, Value).model_only:
                typed = [pair for pair in self._computed_from(site.name) if not pair[1].model_only]
                if typed:
                    mark, value = min(typed, key=lambda pair: order.index(pair[1].name))
                    before = instead[value.name].cases if value.name in instead else False
                    instead[value.name] = replace(mark, cases=before | (mark.cases & check.cases))
        for name, mark in instead.items():
            behind = edition.upstream([name])
            user = next((n for n in order if n in used and name in edition.uses[n]), name)
            checks = [
                (
                    replace(check, cases=check.cases & ~mark.cases)
                    if site.user in behind
                    else check,
                    site,
                )
                for check, site in checks
            ]
            checks.insert(0, (mark, Site("missing", user, name)))
        return checks

    def _by_first_member(
        self, check: Reached, dims: Sequence[str]
    ) -> Iterator[tuple[tuple[str, ...], Array]]:
        """The cases, grouped by the first member at which each was reached."""
        block = self.block
        dims = [dim for dim in dims if dim not in block.program.data_axes]
        declared = (self.edition.get(dim, Dimension) for dim in dims)
        members = [members_of(self.cases, dim.name, dim.members) for dim in declared]
        where = np.moveaxis(check.where, [block.axis(dim) for dim in dims], range(len(dims)))
        other_axes = tuple(range(len(dims), where.ndim - 1))
        shape, count = tuple(map(len, members)), len(check.cases)
        by_member = np.broadcast_to(where.any(other_axes), (*shape, count))
        first = by_member.reshape(-1, count).argmax(0)
        for index in np.unique(first[check.cases]):
            positions = np.unravel_index(index, shape) if dims else ()
            labels = tuple(own[at] for own, at in zip(members, positions, strict=True))
            yield labels, check.cases & (first == index)

    def _problem(self, column: str, kind: str, chosen: Array, cause: str | pl.Series) -> Problem:
        at = self.positions[chosen]
        causes = pl.Series([cause]) if isinstance(cause, str) else cause
        return Problem(column, kind, at, self.cases.rows[at], causes)

    def _missing(self, check: Reached, site: Site) -> Iterator[Problem]:
        item, user = self.edition.get(site.name, Value), self.edition.items[site.user]
        has_a_column = {name for name, _ in self.cases.given}
        need = "no value"
        if user is not item:
            need += f", and `{user.name}` ({user.clause}) needs one"
        if self.cases.ways and (item.model or isinstance(item, Definition)):
            need += self._from_the_model(item, check)
        suppliable = [
            (mark, value)
            for mark, value in self._computed_from(item.name)
            if value is not item and not value.model_only
        ]
        suppliable.sort(key=lambda pair: pair[1].name not in has_a_column)
        for members, left in self._by_first_member(check, item.dims):
            column = column_name(item.name, members)
            for mark, value in suppliable:
                lacking = replace(mark, cases=mark.cases & left)
                for own, chosen in self._by_first_member(lacking, value.dims):
                    instead, left = column_name(value.name, own), left & ~chosen
                    if value.name in has_a_column and item.name not in has_a_column:
                        cause = f"{value.clause} cannot compute it without `{item.name}`"
                        yield self._problem(instead, "no value", chosen, f"no value, and {cause}")
                    else:
                        cause = f"{need}; or supply `{instead}`"
                        yield self._problem(column, "no value", chosen, cause)
            if left.any():
                yield self._problem(column, "no value", left, need)

    def _from_the_model(self, item: Value, check: Reached) -> str:
        assert self.cases.ways
        picks = (self.cases.ways.pick(case) for case in self.positions[check.cases].tolist())
        if not item.dims or item.model == "distance":
            return ""
        if all(pick.samples for pick in picks):
            return "; no subcase of the model is mapped to it"
        return "; say where the hot spot is in the model, and map each load case to a subcase"

    def _computed_from(self, name: str) -> list[tuple[Reached, Value]]:
        """The values that use this input, and that a case could supply instead."""
        return [
            (mark, self.edition.get(mark.tag.name, Value))
            for mark in self.reached
            if isinstance(mark.tag, Mark)
            and mark.tag.kind == "computed"
            and name in self.edition.upstream([mark.tag.name])
        ]

    def _refused(self, check: Reached, site: Site) -> Iterator[Problem]:
        item = self.edition.items[site.user]
        cause, conditions = self._cause(check, site, item)
        used = dict.fromkeys(name for node in conditions if node for name in names(node))
        inputs = [name for name in used if isinstance(self.edition.items.get(name), Input)]
        inputs = [name for name in inputs if (name, ()) in self.cases.given]
        only = self.cases.given[inputs[0], ()] if len(inputs) == 1 else None
        dims = item.dims if isinstance(item, Value) and site.kind != "host" else ()
        for members, chosen in self._by_first_member(check, dims):
            text = f"{cause} (`{column_name(item.name, members)}`, {item.clause})"
            causes: str | pl.Series = text
            if only and only.field.kind == "number":
                values = np.broadcast_to(only.values, len(self.cases))[self.positions[chosen]]
                joint = " is " if site.kind == "scope" else ": "
                causes = as_texts(values) + f" {only.field.unit.text}".rstrip() + joint + text
            yield self._problem(", ".join(inputs), text, chosen, causes)

    def _cause(self, check: Reached, site: Site, item: Item) -> tuple[str, list[Node | None]]:
        """In words, with the conditions that led to it."""
        if isinstance(item, Requirement) and site.kind == "scope":
            return f"outside the rule's scope: {item.message}", [item.holds]
        if site.kind == "host":
            refused = self.block.program[check.instruction.args[1]]
            return self.block[refused.args[0]].cause, []
        if site.kind == "absent":
            if site.name:
                return f"the `{site.name}` it needs is absent", []
            if isinstance(item, Definition) and item.only_if:
                return f"it applies only if {written(item.only_if)}", []
            return "it does not apply", []
        if not isinstance(item, Definition) or site.kind == "domain":
            return site.detail, []
        rows = [item.body.rows[int(site.name)]] if site.kind == "refusal" else item.body.rows
        how_many = "no" if site.kind == "gap" else "more than one"
        conditions = [guard.when for guard in (*rows, *item.body.columns)]
        return site.detail or f"{how_many} {site.name} applies", conditions
