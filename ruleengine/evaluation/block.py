"""Evaluates a program for one block of cases, computing only what some case there needs."""

import csv
import io
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from ..language.diagnostics import RuleError
from ..rulebook.form import Field
from ..rulebook.host import Part
from . import hosting, kernels
from .cases import Array, Cases, Data, Given, empty_values
from .faults import FAULT_OPS
from .plan import FAILS, HOLDS, UNCHECKED
from .program import Instruction, Program

Rows: TypeAlias = slice | Array
Steps: TypeAlias = Generator[int, Any, Any]
"""An operation in progress: it yields the slots it needs and is sent their values."""


@dataclass(frozen=True)
class Scope:
    """Cases that differ only in the inputs `varying`, and the values they therefore share."""

    varying: frozenset[str]
    shared: dict[int, Any] = field(default_factory=dict)


class Split(Exception):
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
        scopes: Sequence[Scope],
        uses: Sequence[int] | None = None,
    ) -> None:
        self.program, self.cases, self.rows, self.scopes = program, cases, rows, scopes
        self.uses = list(uses or ())
        self.own: dict[int, Any] = {}
        self.unit_shape = (1,) * (len(program.axes) + 1)
        self.sound = np.zeros(self.unit_shape, np.uint8)

    def __getitem__(self, root: int) -> Any:
        """The stack is explicit, since a chain of clauses can be deeper than Python's own."""
        instructions, own, uses = self.program.instructions, self.own, self.uses
        stack: list[tuple[int, dict[int, Any], Steps]] = []
        wanted: int | None = root
        while True:
            if wanted is not None:
                instruction = instructions[wanted]
                home = own
                for scope in self.scopes:
                    if instruction.inputs.isdisjoint(scope.varying):
                        home = scope.shared
                        break
                value = home.get(wanted)
                if value is None:
                    if home is own and (instruction.op == "host" or self.program.is_heavy(wanted)):
                        raise Split(instruction.inputs & self.scopes[-1].varying)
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
                for arg in instructions[slot].args if uses else ():
                    uses[arg] -= 1
                    if not uses[arg]:
                        own.pop(arg, None)

    def axis(self, dim: str) -> int:
        return self.program.axes.index(dim)

    def along(self, dim: str, values: Array) -> Array:
        shape = list(self.unit_shape)
        shape[self.axis(dim)] = -1
        return values.reshape(shape)

    def _steps(self, instruction: Instruction, shared: bool) -> Steps:
        op, args, param = instruction[:3]
        if kernel := kernels.ELEMENTWISE.get(op):
            values = []
            for arg in args:
                values.append((yield arg))
            return kernel(*values)
        if op in FAULT_OPS:
            return (yield from self._fault(instruction)) if instruction.may_fail else self.sound
        match op:
            case "and" | "or":
                left = yield args[0]
                if not left.any() if op == "and" else left.all():
                    return left
                return left & (yield args[1]) if op == "and" else left | (yield args[1])
            case "select":
                result = None
                for guard, option in zip(args[::2], args[1::2], strict=True):
                    if (taken := (yield guard)).any():
                        value = yield option
                        result = value if result is None else np.where(taken, value, result)
                return (yield args[1]) if result is None else result
            case "shown":
                fault, blank = (yield args[0]), np.nan if param == "number" else np.int16(-1)
                if fault.all():
                    return np.full(self.unit_shape, blank)
                value = yield args[1]
                return np.where(fault, blank, value) if fault.any() else value
            case "state":
                fault, broken = (yield args[0]), (yield args[2])
                known = np.uint8(0) if fault.all() else (yield args[1]) * np.uint8(HOLDS)
                unknown = (fault > 0) * np.uint8(UNCHECKED)
                return np.maximum(np.maximum(known, unknown), broken * np.uint8(FAILS))
            case "input":
                return self._input(param, shared)
        values = []
        for arg in args:
            values.append((yield arg))
        return self._other(op, param, values)

    def _fault(self, instruction: Instruction) -> Steps:
        op, args, param = instruction[:3]
        first = yield args[0]
        if op == "mark":
            return first
        if op == "gate":
            if not first.any():
                return self.sound
            second = yield args[1]
            return (
                self._settled(first.view(np.uint8) * second)
                if second.size > 1 or second.any()
                else second
            )
        clear = first.size == 1 and not first.any()
        if op == "across":
            return first.max(tuple(map(self.axis, param)), keepdims=True)
        if op == "unless":
            for severity in () if clear else param:
                first = first * (first != severity).view(np.uint8)
            return self._settled(first)
        if op != "worst" and not clear and first.all():
            return first
        second = yield args[1]
        if op == "check":
            bad = second if clear else second & (first == 0)
            return bad.view(np.uint8) * np.uint8(param.severity) | first if bad.any() else first
        if clear or second is first:
            return second
        if second.size == 1 and not second.any():
            return first
        return (
            np.maximum(first, second)
            if op == "worst"
            else (first == 0).view(np.uint8) * second | first
        )

    def _settled(self, fault: Array) -> Array:
        return fault if fault.any() else self.sound

    def _other(self, op: str, param: Any, values: list[Any]) -> Any:
        match op:
            case "constant":
                value = self._codes([param])[0] if isinstance(param, str) else param
                return np.full(
                    self.unit_shape, value, None if isinstance(param, str | bool) else float
                )
            case "members":
                name, labels, steps = param
                named = np.arange(len(members_of(self.cases, name, ())))
                return self.along(name, self._codes(labels) if labels else np.array(steps or named))
            case "rows":
                reader, name, rows = param
                csv.writer(text := io.StringIO()).writerows(rows)
                read = self.program.host.readers[reader]([Part(name, text.getvalue().encode())])
                return np.full(self.unit_shape, Data("the rule's own", read), object)
            case "take":
                return kernels.take(values[0], self.axis(param[0]), param[1])
            case "anywhere":
                return kernels.anywhere(values[0], map(self.axis, param))
            case "polynomial":
                return kernels.polynomial(values[0], param)
            case "is_state":
                return values[0] == param
            case "fold":
                return kernels.fold(
                    param[0], values[0], values[1], self._lengths(param[1], values[2:])
                )
            case "contract":
                return kernels.contract(values[len(param) :], self._lengths(param, values))
            case "trapezoid":
                x = kernels.stretched(values[0], self._lengths([param], values[1:]))
                return kernels.trapezoid(x, self.axis(param))
            case "host":
                function = self.program.host.functions[param]
                return hosting.call(
                    function, values[0], values[1:], list(map(self.axis, function.along))
                )
            case "answer":
                return values[0].values
            case "refused":
                return values[0].refused
        raise RuleError(f"the compiled rules hold an unknown operation, {op}")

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
        stacked = np.stack(np.broadcast_arrays(*columns)) if of.axes else columns[0]
        shape = (*map(len, members), *self.unit_shape[len(members) + 1 :], -1)
        axes = [self.axis(axis.name) for axis in of.axes]
        return np.moveaxis(stacked.reshape(shape), range(len(axes)), axes)

    def _column(self, given: Given, of: Field, shared: bool) -> Array:
        values = given.values if len(given.values) == 1 else given.values[self.rows]
        values = values[:1] if shared else values
        if of.kind == "label":
            return np.append(self._codes(given.field.labels), np.int16(-1)).take(values)
        if of.kind == "number" and given.field.unit != of.unit:
            return values * given.field.unit.factor_to(of.unit)
        return values
