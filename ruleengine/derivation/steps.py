"""One step of a derivation: an item's lines, with their numbers, branches and origins."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..compiler.lowering import Lowering
from ..compiler.operations import Mark
from ..compiler.plan import FAILS, HOLDS, UNCHECKED
from ..evaluation.kernels import stretched
from ..evaluation.result import as_shown
from ..language.arrays import Array
from ..language.constants import figure
from ..language.rescaling import rescalings
from ..language.syntax import Infinity, Label, Node, Number, Unary, written
from ..rulebook.items import (
    Definition,
    Dimension,
    Guard,
    Input,
    Item,
    Requirement,
    Value,
    branch_name,
    is_givable,
)
from .substitution import MAX_MEMBERS, At, Substitution, has_numbers


@dataclass(frozen=True)
class Condition:
    formula: Node
    numbers: Node | None
    holds: bool

    def as_found(self, node: Node) -> Node:
        """Its formula or its numbers, denied if it does not hold."""
        return node if self.holds else Unary((node,), "not")


@dataclass(frozen=True)
class Line:
    """One value of an item. `branch` names the case or table cell taken, `origin` a given value's
    source. `value` is rounded for print, and `exact` is not. `leaders` pairs each dimension that
    the formula reduces with the member that counts most."""

    members: tuple[str, ...]
    value: Node
    exact: float | str
    formula: Node | None = None
    numbers: Node | None = None
    branch: str = ""
    conditions: tuple[Condition, ...] = ()
    remarks: tuple[str, ...] = ()
    origin: str = ""
    readings: tuple[str, ...] = ()
    leaders: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Step:
    """With a `summary`, the lines are a sample. A requirement has an `outcome`."""

    item: Item
    lines: tuple[Line, ...]
    summary: str = ""
    outcome: str = ""
    utilisation: float | None = None

    @property
    def is_given(self) -> bool:
        """Whether nothing in it is computed."""
        return bool(self.lines) and all(line.origin for line in self.lines)


@dataclass(frozen=True)
class Steps:
    """Makes the steps of the case at `position`. `reached` says what it passed through."""

    lowering: Lowering
    put: Substitution
    reached: dict[Mark, Array]
    position: int
    threads: dict[str, list[At]] = field(default_factory=dict)
    """For each value, the positions of the lines that use it. Steps are made from last to first."""

    def _passed(self, mark: Mark, at: At) -> bool:
        return mark in self.reached and bool(self.put.element(self.reached[mark], at))

    def _places(self, where: Array, dims: tuple[str, ...]) -> tuple[Array, list[int]]:
        axes = [self.put.block.axis(dim) for dim in dims]
        return stretched(where, dict(zip(axes, self.put.lengths(dims), strict=True))), axes

    def _positions(self, where: Array, dims: tuple[str, ...], most: int = MAX_MEMBERS) -> list[At]:
        full, axes = self._places(where, dims)
        found = np.argwhere(np.moveaxis(full, axes, range(len(axes))))[:most, : len(dims)]
        return [dict(zip(dims, map(int, index), strict=True)) for index in found]

    def step(self, item: Item) -> Step | None:
        lowering, block = self.lowering, self.put.block
        if isinstance(item, Requirement):
            return self._requirement(item)
        if not isinstance(item, Value) or (isinstance(item, Dimension) and not item.values):
            return None
        slot = lowering.item(item.name)
        where, _ = self._places(
            self.reached[Mark("item", item.name)] & (block[slot.fault] == 0), item.dims
        )
        values, count, summary = block[slot.value], int(where.sum()), ""
        # What a case gives is listed in full, so that each value can be checked against its file.
        is_computed = self.reached.get(Mark("computed", item.name), np.array(False)).any()
        is_typed = lowering.edition.is_typed(item.name) and is_givable(item) and not is_computed
        most = MAX_MEMBERS * (1 if not is_typed else 200 if item.model else 4)
        if count > most:
            summary, sizes = (
                f"{count:,} values over {', '.join(item.dims)}",
                np.where(where, 1.0, -1),
            )
            if item.type.kind == "number":
                sizes, used = (
                    np.where(where, np.abs(values), -1),
                    np.broadcast_to(values, where.shape)[where],
                )
                summary += (
                    f", from {figure(used.min())} to {figure(used.max())} {item.type.unit.text}"
                )
            positions = self._followed(item, sizes)
        else:
            positions = self._positions(where, item.dims, most)
        for name in lowering.edition.uses[item.name]:
            self.threads.setdefault(name, []).extend(positions)
        lines = [self._line(item, at, self.put.element(values, at)) for at in positions]
        return Step(item, tuple(lines), summary.rstrip()) if lines else None

    def _followed(self, item: Value, sizes: Array) -> list[At]:
        """The members that later lines use, so that a thread can be followed to its start. Where
        those lines run over a dimension, it is the largest. `sizes` is negative where unused."""
        axes, long = self.put.block.program.axes, self.put.block.program.data_axes & set(item.dims)
        own, chosen = list[At](), list[tuple[float, At]]()
        for thread in self.threads.get(item.name) or [{}]:
            fixed = {dim: thread[dim] for dim in item.dims if dim in thread}
            part = sizes[
                tuple(slice(fixed[d], fixed[d] + 1) if d in fixed else slice(None) for d in axes)
            ]
            few = (part >= 0).sum() <= 2
            for index in (
                np.argwhere(part >= 0) if few else [np.unravel_index(part.argmax(), part.shape)]
            ):
                at = {dim: int(index[axes.index(dim)]) for dim in item.dims} | fixed
                if few:
                    own.append(at)
                else:
                    chosen.append((part.max(), at))
        if long and chosen:
            chosen = [] if own else [max(chosen, key=lambda pair: pair[0])]
        every = {tuple(at.values()): at for at in (*own, *(at for _, at in chosen))}
        if not every and item.name in self.threads:
            del self.threads[item.name]
            return self._followed(item, sizes)
        return [every[key] for key in sorted(list(every)[:MAX_MEMBERS])]

    def _line(self, item: Value, at: At, value: Any) -> Line:
        put = self.put
        members = tuple(put.member(dim, at) for dim in item.dims)
        literal = put.literal(value, item.type)
        exact = literal.text if isinstance(literal, Label) else float(value)
        line = Line(members, literal, exact, readings=item.readings)
        if self._passed(Mark("default", item.name), at):
            return replace(line, origin="default")
        if isinstance(item, Input) or self._passed(Mark("supplied", item.name), at):
            ways = put.block.cases.ways
            is_read_out = ways and (item.name, members) in ways.given
            literal = put.literal(value, item.type, 6 if is_read_out else 12)
            own = item.readings if isinstance(item, Input) else ()
            return replace(line, value=literal, origin=self._origin(item, members), readings=own)
        if isinstance(item, Dimension):
            assert item.values
            return replace(
                line,
                formula=item.values,
                remarks=tuple(put.remarks(item.values, at)),
            )
        assert isinstance(item, Definition)
        body, guards = item.body, self.lowering.guards[item.name]
        row, column = (
            next(i for i, g in enumerate(some) if put.element(put.block[g], at)) for some in guards
        )
        cell = body.cells[row][column]
        assert isinstance(cell, Node)
        taken = body.rows[row], body.columns[column]
        tested = [g for g in (taken if taken[0].when else (*body.rows, taken[1])) if g.when]
        numbers = put.numbers(cell, at, exact if isinstance(exact, float) else None, item.type)
        plain = (
            numbers == cell
            or isinstance(numbers, Number | Label | Infinity)
            or not has_numbers(numbers)
        )
        remarks = [
            text
            for node in (*(g.when for g in tested), cell)
            if node
            for text in put.facts(node, at)
        ]
        branch = branch_name(item, row, column)
        told = branch.removeprefix("table at ").split(", ")
        remarks = [
            t
            for t in remarks
            if t.split()[0] not in item.dims and t.replace(" is ", " ") not in told
        ]
        if item.empirical is None:
            remarks += map(str, rescalings(cell, item.type.unit))
        return replace(
            line,
            formula=cell,
            numbers=None if plain else numbers,
            branch=branch,
            conditions=tuple(self._conditions(tested, at, every=body.form == "cases")),
            remarks=tuple(dict.fromkeys([*remarks, *put.remarks(cell, at)])),
            readings=item.readings + taken[0].readings,
            leaders=tuple(put.leaders(cell, at)),
        )

    def _conditions(self, guards: Sequence[Guard], at: At, every: bool) -> Iterator[Condition]:
        for node in (guard.when for guard in guards if guard.when):
            numbers = self.put.numbers(node, at)
            if has_numbers(numbers) or every:
                yield Condition(
                    node, numbers if has_numbers(numbers) else None, bool(self.put.value(node, at))
                )

    def _origin(self, item: Value, members: tuple[str, ...]) -> str:
        cases = self.put.block.cases
        given = cases.given[item.name, members]
        row = (
            0 if given.rows is None else int(np.broadcast_to(given.rows, len(cases))[self.position])
        )
        parts = [
            given.origin,
            f"row {row}" if row > 0 else "",
            f"column {given.column}" if row and given.column else "",
            "" if given.remarks is None else given.remarks[self.position],
        ]
        typed = given.typed.text(row).strip() if given.typed and item.type.kind == "number" else ""
        converted = (
            re.search(r"[^\d.,\s]\S*$", typed)
            and " " in typed
            and not typed.endswith(f" {item.type.unit.text}")
        )
        place = ", ".join(filter(None, [*parts, f"as {typed}" if converted else ""]))
        return (
            place
            if self.lowering.edition.is_typed(item.name)
            else f"supplied in place of the computed value: {place}"
        )

    def _requirement(self, item: Requirement) -> Step | None:
        put = self.put
        check = self.lowering.requirement(item)
        state = put.block[self.lowering.state(check)].item()
        if state == UNCHECKED:
            return Step(item, (), outcome="not checked")
        if state not in (HOLDS, FAILS):
            return None
        dims = tuple(sorted(item.holds.type.dims))
        holds, where = (
            put.block[self.lowering.slot(item.holds).value],
            self.reached[Mark("item", item.name)],
        )
        lines = []
        for at in self._positions(where if state == HOLDS else where & ~holds, dims):
            numbers, value = (
                put.numbers(item.holds, at),
                put.literal(put.element(holds, at), item.holds.type),
            )
            members = tuple(put.member(dim, at) for dim in dims)
            shown_ = numbers if has_numbers(numbers) else None
            remarks = tuple(put.facts(item.holds, at))
            lines.append(
                Line(
                    members,
                    value,
                    written(value),
                    item.holds,
                    shown_,
                    remarks=remarks,
                    readings=item.readings,
                )
            )
        used = np.nan
        if check.utilisation is not None:
            used = as_shown(put.block[check.utilisation], np.array(state == FAILS)).item()
        failed = {"criterion": "fail", "notice": "notice"}.get(item.kind, "outside the scope")
        outcome = ("pass" if item.kind == "criterion" else "holds") if state == HOLDS else failed
        return Step(
            item, tuple(lines), outcome=outcome, utilisation=None if np.isnan(used) else used
        )
