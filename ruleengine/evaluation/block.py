"""The values of a program for one block of cases. Each is computed when it is first asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..compiler.program import Program
from ..language.arrays import Array
from .inputs import Cases

Rows: TypeAlias = slice | Array
Slots: TypeAlias = tuple[int, ...]
Compute: TypeAlias = Callable[["Block", Slots, bool], Any]
"""Given the operands' slots, and whether the value is shared by all cases of the block."""

_DEEPEST = 120
"""A chain of clauses can be deeper than Python's stack. It is computed in parts of this depth."""


@dataclass
class OverflowWatch:
    """Trips when numpy meets an overflow or an invalid operation, in any branch. Until then, what
    is computed from finite inputs is finite, and need not be looked through."""

    seen: set[str] = field(default_factory=set)
    tripped: bool = False

    def __call__(self, what: str = "overflow", *_: object) -> None:
        self.seen.add(what)
        # A division by zero has a check of its own, unless the zero came from an underflow.
        if self.seen not in ({"divide by zero"}, {"underflow"}):
            self.tripped = True


@dataclass(frozen=True)
class SharedValues:
    """Cases that differ only in the inputs `varying`, and the values they therefore share."""

    varying: frozenset[str]
    shared: dict[int, Any] = field(default_factory=dict)
    watch: OverflowWatch = field(default_factory=OverflowWatch)


class Routine(NamedTuple):
    """An instruction, made ready to run."""

    compute: Compute
    args: Slots
    inputs: frozenset[str]
    is_heavy: bool
    """It is only ever computed for cases that agree on its inputs."""
    is_fresh: bool
    """Its value is an array of numbers that no other slot holds."""
    passes_on: bool
    """Its value may be one of its operands, or a view of one."""


class Routines(dict[int, Routine]):
    """Those of a program. Each is made when it is first needed, and then serves every block."""

    def __init__(self, program: Program, make: Callable[[Program, int], Routine]) -> None:
        self.program, self._make = program, make

    def __missing__(self, slot: int) -> Routine:
        self[slot] = routine = self._make(self.program, slot)
        return routine


class CasesDiffer(Exception):
    """A heavy operation is next, and these inputs to it differ between the block's cases."""

    def __init__(self, inputs: frozenset[str]) -> None:
        self.inputs = inputs


class _TooDeep(Exception):
    def __init__(self, slot: int) -> None:
        self.slot = slot


def members_of(cases: Cases, name: str, declared: tuple[str, ...]) -> tuple[str, ...]:
    return declared or cases.members.get(name) or ("all",)


@cache
def _sound(axes: int) -> Array:
    return np.zeros((1,) * axes, np.uint8)


class Block(dict[int, Any]):
    """With `uses`, the count of each slot's users, a value is dropped after its last use."""

    def __init__(
        self,
        routines: Routines,
        cases: Cases,
        rows: Rows,
        scopes: Sequence[SharedValues],
        uses: Sequence[int] = (),
    ) -> None:
        self.routines, self.program, self.cases = routines, routines.program, cases
        self.rows, self.scopes, self.uses = rows, scopes, list(uses)
        self.spare: set[int] = set()
        """The slots whose array no other holds, so that its last user may write over it."""
        self.unit_shape = (1,) * (len(self.program.axes) + 1)
        self.watch, self.sound = scopes[0].watch, _sound(len(self.unit_shape))
        self.false = self.sound.view(bool)
        self._depth = 0
        if uses:
            self.update(scopes[0].shared)

    def __missing__(self, slot: int) -> Any:
        if not 0 < self._depth < _DEEPEST:
            return self._in_parts(slot)
        compute, args, inputs, is_heavy, is_fresh, passes_on = self.routines[slot]
        self._depth += 1
        for scope in self.scopes:
            if inputs.isdisjoint(scope.varying):
                if (value := scope.shared.get(slot)) is None:
                    scope.shared[slot] = value = compute(self, args, True)
                self._depth -= 1
                self[slot] = value
                return value
        if is_heavy:
            raise CasesDiffer(inputs & self.scopes[-1].varying)
        self[slot] = value = compute(self, args, False)
        self._depth -= 1
        if uses := self.uses:
            if is_fresh:
                self.spare.add(slot)
            elif passes_on:
                self.spare.difference_update(args)
            for arg in args:
                uses[arg] -= 1
                if not uses[arg]:
                    self.pop(arg, None)
        return value

    def _in_parts(self, root: int) -> Any:
        if self._depth:
            raise _TooDeep(root)
        pending = [root]
        try:
            while pending:
                self._depth = 1
                try:
                    self[pending[-1]]
                    pending.pop()
                except _TooDeep as deep:
                    pending.append(deep.slot)
        finally:
            self._depth = 0
        return self[root]

    def spent(self, args: Slots, values: Sequence[Array]) -> Array | None:
        """An operand of the result's shape that is wanted by no other operation."""
        for arg, value in zip(args, values, strict=True):
            is_last = arg in self.spare and self.uses[arg] == args.count(arg)
            if is_last and np.broadcast(*values).shape == value.shape:
                return value
        return None

    def axis(self, dim: str) -> int:
        return self.program.axes.index(dim)

    def along(self, dim: str, values: Array) -> Array:
        shape = list(self.unit_shape)
        shape[self.axis(dim)] = -1
        return values.reshape(shape)
