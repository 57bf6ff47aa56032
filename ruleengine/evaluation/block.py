"""Evaluates a program for one block of cases, computing only what some case there needs."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any, TypeAlias, assert_never

import numpy as np

from ..compiler.operations import (
    Anywhere,
    Constant,
    Contract,
    DefaultRows,
    EagerOperation,
    Elementwise,
    FaultAcross,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultOperation,
    FaultUnless,
    Fold,
    Function,
    HostAnswer,
    HostCall,
    InputColumn,
    IsState,
    Lazy,
    MemberList,
    Polynomial,
    Root,
    Shown,
    State,
    Take,
    Trapezoid,
    Unknown,
    Unnamed,
)
from ..compiler.plan import FAILS, HOLDS, UNCHECKED
from ..compiler.program import Instruction, Program
from ..language.arrays import Array
from ..language.functions import FUNCTIONS
from ..rulebook.form import Field
from . import host_calls, kernels
from .inputs import Cases, Given, empty_values
from .masks import blanked, both, either, every, gated, greater_of, select, some
from .roots import root_between

Rows: TypeAlias = slice | Array
Steps: TypeAlias = Generator[int, Any, Any]
"""An operation in progress: it yields the slots it needs and is sent their values."""


@dataclass
class OverflowWatch:
    """Trips when numpy meets an overflow or an invalid operation, in any branch. Until then, what
    is computed from finite inputs is finite, and need not be looked through."""

    seen: set[str] = field(default_factory=set)

    def __call__(self, what: str = "overflow", *_: object) -> None:
        self.seen.add(what)

    @property
    def tripped(self) -> bool:
        # A division by zero has a check of its own, unless the zero came from an underflow.
        return self.seen not in ({"divide by zero"}, {"underflow"}, set())


@cache
def _sound(axes: int) -> Array:
    return np.zeros((1,) * axes, np.uint8)


@dataclass(frozen=True)
class SharedValues:
    """Cases that differ only in the inputs `varying`, and the values they therefore share."""

    varying: frozenset[str]
    shared: dict[int, Any] = field(default_factory=dict)
    watch: OverflowWatch = field(default_factory=OverflowWatch)


class CasesDiffer(Exception):
    """A heavy operation is next, and these inputs to it differ between the block's cases."""

    def __init__(self, inputs: frozenset[str]) -> None:
        self.inputs = inputs


def members_of(cases: Cases, name: str, declared: tuple[str, ...]) -> tuple[str, ...]:
    return declared or cases.members.get(name) or ("all",)


class Block:
    """With `uses`, the count of each slot's users, a value is dropped after its last use."""

    def __init__(
        self,
        program: Program,
        cases: Cases,
        rows: Rows,
        scopes: Sequence[SharedValues],
        uses: Sequence[int] | None = None,
    ) -> None:
        self.program, self.cases, self.rows, self.scopes = program, cases, rows, scopes
        self.uses = list(uses or ())
        self.own: dict[int, Any] = {}
        self.spare: set[int] = set()
        """The slots whose array no other holds, so that its last user may write over it."""
        self.unit_shape = (1,) * (len(program.axes) + 1)
        self.watch, self.sound = scopes[0].watch, _sound(len(self.unit_shape))
        self.false = self.sound.view(bool)

    def __getitem__(self, root: int) -> Any:
        """The stack is explicit, since a chain of clauses can be deeper than Python's own."""
        instructions, own, scopes = self.program.instructions, self.own, self.scopes
        stack: list[tuple[int, dict[int, Any], Steps]] = []
        wanted: int | None = root
        while True:
            if wanted is not None and (value := own.get(wanted)) is None:
                instruction, home = instructions[wanted], own
                for scope in scopes:
                    if instruction.inputs.isdisjoint(scope.varying):
                        home = scope.shared
                        break
                if (value := home.get(wanted)) is None:
                    if home is own and (
                        isinstance(instruction.op, HostCall) or self.program.is_heavy(wanted)
                    ):
                        raise CasesDiffer(instruction.inputs & scopes[-1].varying)
                    stack.append((wanted, home, self._steps(instruction, home is not own)))
            if not stack:
                return value
            slot, home, steps = stack[-1]
            try:
                wanted = steps.send(value)
            except StopIteration as done:
                home[slot] = value = done.value
                wanted = None
                stack.pop()
                if self.uses:
                    self._let_go(slot, home is own)

    def axis(self, dim: str) -> int:
        return self.program.axes.index(dim)

    def along(self, dim: str, values: Array) -> Array:
        shape = list(self.unit_shape)
        shape[self.axis(dim)] = -1
        return values.reshape(shape)

    def _steps(self, instruction: Instruction, shared: bool) -> Steps:
        op, args = instruction.op, instruction.args
        if isinstance(op, Elementwise):
            values = []
            for arg in args:
                values.append((yield arg))
            if shared:
                kernels.refuse_too_large(values)
            elif op in kernels.IN_PLACE:
                return kernels.elementwise(op)(*values, out=self._spent(args, values))
            return kernels.elementwise(op)(*values)
        if isinstance(op, FaultOperation):
            return (yield from self._fault(op, args)) if instruction.may_fail else self.sound
        match op:
            case Lazy():
                return (yield from self._lazy(op, args, shared))
            case Shown(kind):
                fault = yield args[0]
                blank = np.full(self.unit_shape, np.nan if kind == "number" else np.int16(-1))
                if every(fault):
                    return blank
                value = (yield args[1]).astype(blank.dtype, copy=False)
                return blanked(value, fault > 0) if some(fault) else value
            case State():
                fault, broken = (yield args[0]), (yield args[2])
                state = (
                    self.sound if every(fault) else (yield args[1]).view(np.uint8) * np.uint8(HOLDS)
                )
                for where, code in ((fault, UNCHECKED), (broken, FAILS)):
                    if some(where):
                        state = greater_of(state, (where > 0).view(np.uint8) * np.uint8(code))
                return state
            case Unnamed(dim):
                if dim not in self.cases.absent:
                    return self.false
                marks = self.cases.absent[dim][:, self.rows][:, : 1 if shared else None]
                return np.moveaxis(
                    marks.reshape(len(marks), *self.unit_shape[2:], -1), 0, self.axis(dim)
                )
            case InputColumn(of):
                return self._input(of, shared)
            case Root():
                return (yield from self._root(*args))
            case Unknown(name):
                raise ValueError(f"`{name}` has a value only while it is solved for")
        values = []
        for arg in args:
            values.append((yield arg))
        return self._eager(op, values)

    def _root(self, unknown: int, residual: int, low: int, high: int) -> Steps:
        path, fixed = self.program.between(unknown, residual), dict[int, Any]()
        for arg in (
            low,
            high,
            residual,
            *(arg for slot in path for arg in self.program[slot].args),
        ):
            if arg != unknown and arg not in path:
                fixed[arg] = yield arg

        def at(trial: Array) -> Array:
            values = {**fixed, unknown: trial}
            for slot in path:
                steps = self._steps(self.program[slot], shared=True)
                try:
                    wanted = next(steps)
                    while True:
                        wanted = steps.send(values[wanted])
                except StopIteration as done:
                    values[slot] = done.value
            return np.asarray(values[residual])

        self.watch()
        return root_between(at, fixed[low], fixed[high])

    def _lazy(self, op: Lazy, args: tuple[int, ...], shared: bool) -> Steps:
        match op:
            case Lazy.AND:
                return both(left, (yield args[1])) if some(left := (yield args[0])) else left
            case Lazy.OR:
                return left if every(left := (yield args[0])) else either(left, (yield args[1]))
            case Lazy.SELECT:
                options = []
                for guard, option in zip(args[::2], args[1::2], strict=True):
                    if some(taken := (yield guard)):
                        options.append((taken, (yield option)))
                # An option that is empty for all is faulty for all, so any value may stand there.
                filled = [o for o in options if o[1].size > 1 or o[1].item() == o[1].item()]
                kernels.refuse_too_large([part for option in filled for part in option if shared])
                return select(filled or options[:1]) if options else (yield args[1])
            case Lazy.NOT_FINITE:
                value = yield args[0]
                suspect = self.watch.tripped or value.shape[-1] == 1
                return ~np.isfinite(value) if suspect else self.false
        assert_never(op)

    def _spent(self, args: tuple[int, ...], values: list[Array]) -> Array | None:
        """An operand of the result's shape that is wanted by no other operation."""
        for arg, value in zip(args, values, strict=True):
            is_last = arg in self.spare and self.uses[arg] == args.count(arg)
            if is_last and np.broadcast(*values).shape == value.shape:
                return value
        return None

    def _let_go(self, slot: int, is_own: bool) -> None:
        """Drops the operands that had their last use here."""
        op, args = self.program.instructions[slot][:2]
        if not isinstance(op, Elementwise | Polynomial):
            # Its value may be one of its operands, or a view of one.
            self.spare.difference_update(args)
        elif is_own and (isinstance(op, Polynomial) or op in kernels.IN_PLACE):
            self.spare.add(slot)
        for arg in args:
            self.uses[arg] -= 1
            if not self.uses[arg]:
                self.own.pop(arg, None)

    def _fault(self, op: FaultOperation, args: tuple[int, ...]) -> Steps:
        """Where no case has a fault the answer is `sound` itself, which costs its users nothing."""
        sound, first = self.sound, (yield args[0])
        match op:
            case FaultMark() | FaultJoin.SOUND:
                return first
            case FaultJoin.GATE:
                if not some(first) or (second := (yield args[1])) is sound:
                    return sound
                return self._settled(gated(first, second))
            case FaultJoin.WORST | FaultJoin.THEN:
                if op is FaultJoin.THEN and first is not sound and every(first):
                    return first
                second = yield args[1]
                if first is sound or second is sound or second is first:
                    return second if first is sound else first
                if op is FaultJoin.WORST:
                    return greater_of(first, second)
                return either(gated(first == 0, second), first)
            case FaultCheck(site):
                if (first is not sound and every(first)) or not some(bad := (yield args[1])):
                    return first
                if first is not sound and not some(bad := both(bad, first == 0)):
                    return first
                fresh = bad.view(np.uint8) * np.uint8(site.severity)
                return fresh if first is sound else either(fresh, first)
            case FaultAcross(dims):
                if first is sound:
                    return sound
                return first.max(tuple(map(self.axis, dims)), keepdims=True)
            case FaultUnless(severities):
                for severity in severities:
                    first = first * (first != severity).view(np.uint8)
                return self._settled(first)
        assert_never(op)

    def _settled(self, fault: Array) -> Array:
        return fault if some(fault) else self.sound

    def _eager(self, op: EagerOperation, values: list[Any]) -> Any:
        match op:
            case Constant(str(label)):
                return np.full(self.unit_shape, self._codes([label])[0])
            case Constant(value):
                return np.full(self.unit_shape, value, bool if isinstance(value, bool) else float)
            case MemberList(dim, labels, steps):
                named = np.arange(len(members_of(self.cases, dim, ())))
                return self.along(dim, self._codes(labels) if labels else np.array(steps or named))
            case DefaultRows(reader, place, rows):
                data = host_calls.default_data(self.program.host.readers[reader], place, rows)
                return np.full(self.unit_shape, data, object)
            case Function(name):
                kernels.refuse_too_large(values)
                if FUNCTIONS[name].from_scipy:
                    self.watch()
                return FUNCTIONS[name].kernel(*values)
            case Polynomial(coefficients):
                return kernels.polynomial(values[0], coefficients)
            case Take(dim, index):
                return kernels.take(values[0], self.axis(dim), index)
            case Anywhere(dims):
                return kernels.anywhere(values[0], map(self.axis, dims))
            case Fold(reduction, dims):
                lengths = self._lengths(dims, values[2:])
                return kernels.fold(reduction, values[0], values[1], lengths)
            case Contract(dims):
                self.watch()
                return kernels.contract(values[len(dims) :], self._lengths(dims, values))
            case Trapezoid(dim):
                x = kernels.stretched(values[0], self._lengths([dim], values[1:]))
                return kernels.trapezoid(x, self.axis(dim))
            case HostCall(name):
                function = self.program.host.functions[name]
                along = list(map(self.axis, function.along))
                return host_calls.call(function, values[0], values[1:], along)
            case HostAnswer.VALUES:
                self.watch()
                return values[0].values
            case HostAnswer.REFUSED:
                return values[0].refused
            case IsState(state):
                return values[0] == state
        assert_never(op)

    def _lengths(self, dims: Sequence[str], extents: Sequence[Array]) -> dict[int, int]:
        return {axis: e.shape[axis] for axis, e in zip(map(self.axis, dims), extents, strict=False)}

    def _codes(self, labels: Sequence[str]) -> Array:
        known = self.program.labels
        return np.array(
            [known.index(label) if label in known else -1 for label in labels], np.int16
        )

    def _input(self, of: Field, shared: bool) -> Array:
        members = [members_of(self.cases, axis.name, axis.members) for axis in of.axes]
        found = [self.cases.given.get((of.name, key)) for key in product(*members)]
        empty = empty_values(of)
        if not any(found):
            return empty.reshape(self.unit_shape)
        columns = [self._column(given, of, shared) if given else empty for given in found]
        if len(set(map(len, columns))) > 1:
            columns = list(np.broadcast_arrays(*columns))
        stacked = np.concatenate(columns) if of.axes else columns[0]
        shape = (*map(len, members), *self.unit_shape[len(members) + 1 :], -1)
        axes = [self.axis(axis.name) for axis in of.axes]
        return np.moveaxis(stacked.reshape(shape), range(len(axes)), axes)

    def _column(self, given: Given, of: Field, shared: bool) -> Array:
        values = given.values if len(given.values) == 1 else given.values[self.rows]
        values = values[:1] if shared else values
        if of.kind == "label":
            codes = self._codes(given.field.labels)
            if codes[0] >= 0 and (np.diff(codes) == 1).all():
                # Shifting is far quicker than looking up; the sign bit keeps -1 as it is.
                return np.asarray((values + codes[0]) | (values >> 15))
            return np.append(codes, np.int16(-1)).take(values)
        if of.kind == "number" and given.field.unit != of.unit:
            return values * given.field.unit.factor_to(of.unit)
        return values
