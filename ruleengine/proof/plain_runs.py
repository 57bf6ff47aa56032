"""The second road to a claim: each edition runs by itself, as `run` runs it.

It reads a table with its own inputs' names, and is compiled alone. So a fault in how the prover
joins two editions, or in what it tells the solver, cannot hide a case from this search.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ..cases.reading import read_cases
from ..comparison.study import joint_form
from ..compiler.expressions import Expressions, Members
from ..compiler.operations import Elementwise, InputColumn, MemberList, Site
from ..compiler.plan import FAILS, UNCHECKED, Plan, Wanted, lowering_of, make_plan
from ..compiler.program import Program, Slot
from ..compiler.verdicts import VerdictRule
from ..evaluation.inputs import Cases, Given, Key, cells_of, column_name
from ..evaluation.result import Outcome, evaluate, without_causes
from ..evaluation.runner import Runner
from ..language.arrays import Array
from ..language.diagnostics import InputError
from ..language.syntax import Node, Unary
from ..rulebook.assembly import assemble
from ..rulebook.edition import Edition
from ..rulebook.form import Field, Form
from ..rulebook.items import Dimension, Requirement, Value
from .claim_names import ClaimNames
from .claims import wherever
from .random_search import one_of, unusual_cases

COUNT = 4_000
_MOST_CAUSES = 3


class OwnRun:
    """One edition as it was loaded, before it took over the names of the other."""

    def __init__(self, paired: Edition, former_names: dict[str, str]) -> None:
        self.paired, self._former_names = paired, former_names
        self.edition = assemble(paired.layers, paired.host) if paired.own_names else paired
        self._lowering = lowering_of(self.edition)
        self._plans: dict[tuple[str, ...] | None, Plan] = {}

    def own(self, name: str) -> str:
        return self.paired.own_names.get(name, name)

    def plan(self, want: Sequence[str] | None) -> Plan:
        if (key := None if want is None else tuple(map(self.own, want))) not in self._plans:
            self._plans[key] = make_plan(self._lowering, key)
        return self._plans[key]

    def read(self, cases: Cases) -> Cases:
        """From a table whose columns have the names of before any renaming."""
        columns = [
            cells_of(given).alias(
                column_name(self._former_names.get(name, name), members, given.field.unit.text)
            )
            for (name, members), given in cases.given.items()
        ]
        return read_cases(pl.DataFrame([cases.ids.alias("id"), *columns]), self.edition.form.whole)


def _is_computed(outcome: Outcome) -> Array:
    """Not refused, and known to be in scope."""
    rule = VerdictRule.of(outcome.edition)
    doubts = [outcome.state(name) == UNCHECKED for name in rule.scope if name in rule.to_check]
    return np.asarray(~np.any([outcome.refused, *doubts], axis=0))


@dataclass(frozen=True)
class ResultColumn:
    """What a claim needs of one side's run: a value, or else whether the case `gives` it."""

    side: str
    name: str
    gives: bool = False


class OnResults(Expressions, ClaimNames):
    """Conditions whose names are columns of the two runs' results."""

    def __init__(self, old: Edition, new: Edition, first: str) -> None:
        Expressions.__init__(self, Program(old, new))
        ClaimNames.__init__(self, old, new, first)
        self.columns: dict[ResultColumn, Field] = {}

    def _column(self, name: str, gives: bool = False) -> int:
        (side, *_), name = self.owners(name)
        edition, type_ = self.editions[side], self.type_in(side, name)
        assert type_
        if isinstance(item := edition.items.get(name), Dimension):
            of = Field(name, "boolean", axes=edition.field(name).axes)
        elif isinstance(item, Value):
            of = edition.field(name)
        else:
            of = Field(name, type_.kind, labels=type_.labels)
        header = f"{side} {'gives' if gives else 'has'} {name}"
        of = Field(header, of.kind, of.unit, labels=of.labels, axes=of.axes)
        self.columns[ResultColumn(side, name, gives)] = of
        return self.program.add(InputColumn(of), along=(axis.name for axis in of.axes))

    def _is_filled(self, column: int) -> int:
        return self.program.negation(self.program.add(Elementwise.MISSING, column))

    def named(self, name: str) -> Slot:
        if self.dimension(name):
            return self.members(name).slot
        program, faults, column = self.program, self.faults, self._column(name)
        is_empty = program.negation(self._is_filled(column))
        fault = faults.check(faults.sound, is_empty, Site("absent", name))
        op = program[column].op
        is_a_truth = isinstance(op, InputColumn) and op.field.kind == "boolean"
        return Slot(program.add(Elementwise.TRUTH, column) if is_a_truth else column, fault)

    def is_given(self, name: str) -> int:
        return self._is_filled(self._column(name, gives=True))

    def declared(self, dim: str) -> Dimension:
        return self.editions[self.owners(dim)[0][0]].get(dim, Dimension)

    def members(self, dim: str) -> Members:
        item, sound = self.declared(dim), self.faults.sound
        every = self.program.add(MemberList(dim, item.type.labels, item.steps), along=[dim])
        present = self._is_filled(self._column(dim))
        return Members(Slot(every, sound), item.type.labels, Slot(present, sound))


class PlainRuns:
    """Conditions are put to the results. A bare name is tried as each edition's in turn."""

    def __init__(self, old: Edition, new: Edition) -> None:
        self.old, self.new, former = old, new, {**old.own_names, **new.own_names}
        self.runs = {"old": OwnRun(old, former), "new": OwnRun(new, former)}

    def _nodes(self, conditions: Sequence[str], first: str) -> tuple[OnResults, list[Node]]:
        results = OnResults(self.old, self.new, first)
        return results, [results.read(text, "the claim") for text in conditions]

    def _cases(self, conditions: Sequence[str], form: Form) -> Cases:
        return unusual_cases(
            form.fields, [self.old, self.new], self._nodes(conditions, "new")[1], COUNT
        )

    def _results(
        self, needed: dict[ResultColumn, Field], cases: Cases
    ) -> tuple[Cases, dict[str, Array]]:
        """These columns as cases of their own, and where each side has computed them."""
        given: dict[Key, Given] = {}
        found, computed = replace(cases, given=given), dict[str, Array]()
        for side, run in self.runs.items():
            own, columns = run.read(cases), [column for column in needed if column.side == side]
            names = [column.name for column in columns if not column.gives]
            values = [name for name in names if isinstance(run.paired.items.get(name), Value)]
            outcome = without_causes(run.plan(values), own, with_values=True)
            whole = without_causes(run.plan(None), own) if "verdict" in names else outcome
            computed[side] = _is_computed(outcome) & ~whole.refused
            for column in columns:
                source = whole if column.name == "verdict" else outcome
                given |= _taken(source, run.own(column.name), column.gives, needed[column])
            renamed = {former: name for name, former in run.paired.own_names.items()}
            members = {renamed.get(dim, dim): named for dim, named in own.members.items()}
            found = replace(found, members={**found.members, **members})
        return found, computed

    def against(self, conditions: Sequence[str], cases: Cases) -> tuple[Array, int]:
        """Where the last condition is false and the others hold, and how many cases were tried."""
        asked = []
        for results, (*premises, claim) in (self._nodes(conditions, side) for side in self.runs):
            denial = Unary((claim,), "not", type=claim.type)
            roots = (
                wherever(results, [*premises, denial], frozenset()),
                wherever(results, premises, claim.type.dims, [claim]),
            )
            asked.append((results, [results.anywhere(root) for root in roots]))
        needed = {column: of for results, _ in asked for column, of in results.columns.items()}
        table, computed = self._results(needed, cases)
        broken, tried = np.any([_where(results, roots, table) for results, roots in asked], axis=0)
        both = computed["old"] & computed["new"]
        return broken & both, int((tried & both).sum())

    def counterexample(self, conditions: Sequence[str]) -> tuple[Cases | None, int]:
        """A case against the claim, and the number of cases that could have been one."""
        cases = self._cases(conditions, joint_form(self.old, self.new))
        try:
            broken, tried = self.against(conditions, cases)
        except InputError:  # the claim names what no table of results can hold
            return None, 0
        return one_of(cases, int(broken.argmax())) if broken.any() else None, tried

    def newly_refused(self, conditions: Sequence[str] = ()) -> list[str]:
        """Why the new edition refuses cases that the old one computes, of those that the
        conditions let in. Without their data files, cases are tried for their scope alone."""
        cases, old, new = self._cases(conditions, self.old.form), self.runs["old"], self.runs["new"]
        needs_data = any(f.kind == "data" and not f.default for f in self.old.form.fields.values())
        want = () if needs_data else None
        computed = _is_computed(without_causes(old.plan(want), old.read(cases)))
        theirs = new.read(cases)
        lost = computed & without_causes(new.plan(want), theirs).refused
        if lost.any() and conditions:
            lost &= ~self._ruled_out(conditions, cases)
        if not lost.any():
            return []
        causes: dict[tuple[str, str], str] = {}
        for problem in evaluate(new.plan(want), theirs).problems:
            if len(among := np.flatnonzero(lost[problem.cases])):
                cause = problem.causes[min(int(among[0]), len(problem.causes) - 1)]
                column = problem.column.partition(" [")[0]
                key = column.partition(".")[0], problem.kind
                causes.setdefault(key, f"{column}: {cause}" if column else cause)
        return list(causes.values())[:_MOST_CAUSES]

    def _ruled_out(self, conditions: Sequence[str], cases: Cases) -> Array:
        results, premises = self._nodes(conditions, "old")
        met = [results.anywhere(wherever(results, [node], frozenset())) for node in premises]
        told = [
            results.anywhere(wherever(results, [], node.type.dims, [node])) for node in premises
        ]
        try:
            table = self._results(results.columns, cases)[0]
        except InputError:
            return np.zeros(len(cases), bool)
        return np.asarray((_where(results, told, table) & ~_where(results, met, table)).any(0))


def _where(results: OnResults, roots: Sequence[int], table: Cases) -> Array:
    """A row for each root."""
    arrays = Runner(results.program, table).collect(roots)
    return np.array([arrays[root].reshape(-1) > 0 for root in roots])


def _taken(outcome: Outcome, name: str, gives: bool, of: Field) -> dict[Key, Given]:
    """A column of the results, or of the cases, with each of its members."""
    if gives:
        given = outcome.cases.given.items()
        return {(of.name, key[1]): replace(own, field=of) for key, own in given if key[0] == name}
    item = outcome.edition.items.get(name)
    if isinstance(item, Requirement):
        state = outcome.state(name)
        met = np.where(state == UNCHECKED, -1, state != FAILS).astype(np.int16)
        return {(of.name, ()): Given(of, met, "")}
    if isinstance(item, Dimension):
        rows = zip(outcome.members(name), outcome.values(name), strict=True)
        blanks = ((key, np.isnan(row) if item.steps else row < 0) for key, row in rows)
        return {(of.name, key): Given(of, np.where(at, -1, 1), "") for key, at in blanks}
    if isinstance(item, Value):
        members, columns = outcome.members(name), outcome.series(Wanted(name))
    else:
        members, columns = [()], [outcome.built_in("verdict")]
    if of.kind != "number":
        codes = {label: code for code, label in enumerate(of.choices)}
        columns = [c.replace_strict(codes, default=-1, return_dtype=pl.Int16) for c in columns]
    pairs = zip(members, columns, strict=True)
    return {(of.name, key): Given(of, column.to_numpy(), "") for key, column in pairs}
