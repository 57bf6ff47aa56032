"""Walks the graph of faults backwards, to find what each case of a block passed through."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from ..compiler.operations import (
    FaultAcross,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultOperation,
    FaultUnless,
    Mark,
    Site,
)
from ..compiler.program import Instruction
from ..language.arrays import Array
from .block import Block
from .kernels import anywhere
from .runner import positions_of


@dataclass(frozen=True)
class Reached:
    """`where` holds the members reached, by case, or just once for all of `cases`."""

    instruction: Instruction
    tag: Mark | Site
    where: Array
    cases: Array


def reach(block: Block, root: int, *, faulty: bool) -> Iterator[Reached]:
    """Each mark beneath `root` that a case passes. With `faulty`, only the ways that lead to a
    fault are followed, and the checks that failed are given too."""
    program, count = block.program, len(positions_of(block.rows))
    members = tuple(range(len(program.axes)))
    pending = {root: (np.ones(block.unit_shape, bool), np.ones(count, bool))}

    def send(slot: int, where: Array, cases: Array) -> None:
        dims = program[slot].dims
        where = anywhere(where, (axis for axis in members if program.axes[axis] not in dims))
        if program.is_heavy(slot):
            # All cases of a block share a heavy value, so one mask of members serves them all.
            where, cases = anywhere(where, [-1]), cases & where.any(members)
        else:
            where, cases = where & cases, np.ones(count, bool)
        if slot in pending:
            where, cases = where | pending[slot][0], cases | pending[slot][1]
        pending[slot] = where, cases

    for slot in range(root, -1, -1):
        if slot not in pending:
            continue
        instruction, (where, cases) = program[slot], pending.pop(slot)
        op, args = instruction.op, instruction.args
        assert isinstance(op, FaultOperation)
        if faulty and where.any():
            where = where & (block[slot] > 0)
        if op is FaultJoin.SOUND or not (where.any() and cases.any()):
            continue
        if op is FaultJoin.GATE:
            send(args[1], where & block[args[0]], cases)
            continue
        send(args[0], where, cases)
        tag: Mark | Site | None = None
        match op:
            case FaultJoin.WORST:
                send(args[1], where, cases)
            case FaultJoin.THEN:
                send(args[1], where & (block[args[0]] == 0), cases)
            case FaultMark():
                tag = op.mark
            case FaultCheck():
                if faulty:
                    tag, where = op.site, where & (block[args[0]] == 0)
            case FaultAcross() | FaultUnless():
                pass
            case _:
                assert_never(op)
        if tag and (cases := cases & where.any(members)).any():
            yield Reached(instruction, tag, where, cases)
