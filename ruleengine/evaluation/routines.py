"""How each instruction is computed for a block. It asks only for the operands that a case needs."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import Any, assert_never

import numpy as np

from ..compiler.operations import (
    Anywhere,
    Constant,
    Contract,
    DefaultRows,
    EagerOperation,
    Elementwise,
    FaultOperation,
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
from .block import Block, Compute, Routine, Routines, Slots, members_of
from .fault_routines import fault_routine
from .inputs import Given, empty_values
from .masks import blanked, both, either, every, greater_of, select, some
from .roots import root_between

_MAKE_THEIR_OWN = Elementwise | Polynomial | FaultOperation


@lru_cache(maxsize=8)
def routines_of(program: Program) -> Routines:
    return Routines(program, _routine)


def _routine(program: Program, slot: int) -> Routine:
    op = (instruction := program[slot]).op
    is_heavy = isinstance(op, HostCall) or program.is_heavy(slot)
    is_fresh = op in kernels.IN_PLACE if isinstance(op, Elementwise) else isinstance(op, Polynomial)
    passes_on = op is not Lazy.NOT_FINITE and not isinstance(op, _MAKE_THEIR_OWN)
    compute = _compute(instruction)
    return Routine(compute, instruction.args, instruction.inputs, is_heavy, is_fresh, passes_on)


def _compute(instruction: Instruction) -> Compute:
    op = instruction.op
    if isinstance(op, Elementwise):
        return partial(_elementwise, kernels.elementwise(op), op in kernels.IN_PLACE)
    if isinstance(op, FaultOperation):
        return fault_routine(op, instruction.may_fail)
    match op:
        case Lazy.AND:
            return _and
        case Lazy.OR:
            return _or
        case Lazy.SELECT:
            return _select
        case Lazy.NOT_FINITE:
            return _not_finite
        case Shown(kind):
            return partial(_shown, np.float64(np.nan) if kind == "number" else np.int16(-1))
        case State():
            return _state
        case Unnamed(dim):
            return partial(_unnamed, dim)
        case InputColumn(of):
            return partial(_input, of)
        case Root():
            return _root
        case Unknown(name):
            raise ValueError(f"`{name}` has a value only while it is solved for")
    return lambda block, args, _: _eager(block, op, [block[arg] for arg in args])


def _elementwise(
    kernel: Callable[..., Array], in_place: bool, block: Block, args: Slots, shared: bool
) -> Array:
    values = [block[arg] for arg in args]
    if shared:
        kernels.refuse_too_large(values)
    elif in_place and not block.spare.isdisjoint(args):
        return kernel(*values, out=block.spent(args, values))
    return kernel(*values)


def _and(block: Block, args: Slots, _: bool) -> Any:
    return both(left, block[args[1]]) if some(left := block[args[0]]) else left


def _or(block: Block, args: Slots, _: bool) -> Any:
    return left if every(left := block[args[0]]) else either(left, block[args[1]])


def _select(block: Block, args: Slots, shared: bool) -> Any:
    pairs = zip(args[::2], args[1::2], strict=True)
    options = [(taken, block[option]) for guard, option in pairs if some(taken := block[guard])]
    # An option that is empty for all is faulty for all, so any value may stand there.
    filled = [o for o in options if o[1].size > 1 or o[1].item() == o[1].item()]
    if shared:
        kernels.refuse_too_large([part for option in filled for part in option])
    return select(filled or options[:1]) if options else block[args[1]]


def _not_finite(block: Block, args: Slots, _: bool) -> Any:
    value = block[args[0]]
    return ~np.isfinite(value) if block.watch.tripped or value.shape[-1] == 1 else block.false


def _shown(blank: np.generic, block: Block, args: Slots, _: bool) -> Any:
    if every(fault := block[args[0]]):
        return np.full(block.unit_shape, blank)
    value = block[args[1]].astype(blank.dtype, copy=False)
    return blanked(value, fault > 0) if some(fault) else value


def _state(block: Block, args: Slots, _: bool) -> Any:
    fault, broken = block[args[0]], block[args[2]]
    state = block.sound if every(fault) else block[args[1]].view(np.uint8) * np.uint8(HOLDS)
    for where, code in ((fault, UNCHECKED), (broken, FAILS)):
        if some(where):
            state = greater_of(state, (where > 0).view(np.uint8) * np.uint8(code))
    return state


def _unnamed(dim: str, block: Block, _: Slots, shared: bool) -> Array:
    if dim not in block.cases.absent:
        return block.false
    marks = block.cases.absent[dim][:, block.rows][:, : 1 if shared else None]
    return np.moveaxis(marks.reshape(len(marks), *block.unit_shape[2:], -1), 0, block.axis(dim))


def _root(block: Block, args: Slots, _: bool) -> Array:
    unknown, residual, low, high = args
    path = block.program.between(unknown, residual)
    needed = low, high, residual, *(arg for slot in path for arg in block.program[slot].args)
    trials = Block(block.routines, block.cases, block.rows, block.scopes)
    trials.update({arg: block[arg] for arg in needed if arg != unknown and arg not in path})

    def at(trial: Array) -> Array:
        trials[unknown] = trial
        for slot in path:
            routine = block.routines[slot]
            trials[slot] = routine.compute(trials, routine.args, True)
        return np.asarray(trials[residual])

    block.watch()
    return root_between(at, trials[low], trials[high])


def _eager(block: Block, op: EagerOperation, values: list[Any]) -> Any:
    match op:
        case Constant(str(label)):
            return np.full(block.unit_shape, _codes(block.program, [label])[0])
        case Constant(value):
            return np.full(block.unit_shape, value, bool if isinstance(value, bool) else float)
        case MemberList(dim, labels, steps):
            named = np.arange(len(members_of(block.cases, dim, ())))
            return block.along(
                dim, _codes(block.program, labels) if labels else np.array(steps or named)
            )
        case DefaultRows(reader, place, rows):
            data = host_calls.default_data(block.program.host.readers[reader], place, rows)
            return np.full(block.unit_shape, data, object)
        case Function(name):
            kernels.refuse_too_large(values)
            if FUNCTIONS[name].from_scipy:
                block.watch()
            return FUNCTIONS[name].kernel(*values)
        case Polynomial(coefficients):
            return kernels.polynomial(values[0], coefficients)
        case Take(dim, index):
            return kernels.take(values[0], block.axis(dim), index)
        case Anywhere(dims):
            return kernels.anywhere(values[0], map(block.axis, dims))
        case Fold(reduction, dims):
            lengths = _lengths(block, dims, values[2:])
            return kernels.fold(reduction, values[0], values[1], lengths)
        case Contract(dims):
            block.watch()
            return kernels.contract(values[len(dims) :], _lengths(block, dims, values))
        case Trapezoid(dim):
            x = kernels.stretched(values[0], _lengths(block, [dim], values[1:]))
            return kernels.trapezoid(x, block.axis(dim))
        case HostCall(name):
            function = block.program.host.functions[name]
            along = list(map(block.axis, function.along))
            return host_calls.call(function, values[0], values[1:], along)
        case HostAnswer.VALUES:
            block.watch()
            return values[0].values
        case HostAnswer.REFUSED:
            return values[0].refused
        case IsState(state):
            return values[0] == state
    assert_never(op)


def _lengths(block: Block, dims: Sequence[str], extents: Sequence[Array]) -> dict[int, int]:
    return {axis: e.shape[axis] for axis, e in zip(map(block.axis, dims), extents, strict=False)}


def _codes(program: Program, labels: Sequence[str]) -> Array:
    known = program.labels
    return np.array([known.index(label) if label in known else -1 for label in labels], np.int16)


def _input(of: Field, block: Block, _: Slots, shared: bool) -> Array:
    members = [members_of(block.cases, axis.name, axis.members) for axis in of.axes]
    found = [block.cases.given.get((of.name, key)) for key in product(*members)]
    empty = empty_values(of)
    if not any(found):
        return empty.reshape(block.unit_shape)
    columns = [_column(block, given, of, shared) if given else empty for given in found]
    if not of.axes:
        return columns[0].reshape(*block.unit_shape[1:], -1)
    if len(set(map(len, columns))) > 1:
        columns = list(np.broadcast_arrays(*columns))
    shape = (*map(len, members), *block.unit_shape[len(members) + 1 :], -1)
    axes = [block.axis(axis.name) for axis in of.axes]
    return np.moveaxis(np.concatenate(columns).reshape(shape), range(len(axes)), axes)


def _column(block: Block, given: Given, of: Field, shared: bool) -> Array:
    values = given.values if len(given.values) == 1 else given.values[block.rows]
    values = values[:1] if shared else values
    if of.kind == "label":
        codes = _codes(block.program, given.field.labels)
        if codes[0] >= 0 and (np.diff(codes) == 1).all():
            # Shifting is far quicker than looking up; the sign bit keeps -1 as it is.
            return np.asarray((values + codes[0]) | (values >> 15))
        return np.append(codes, np.int16(-1)).take(values)
    if of.kind == "number" and given.field.unit != of.unit:
        return values * given.field.unit.factor_to(of.unit)
    return values
