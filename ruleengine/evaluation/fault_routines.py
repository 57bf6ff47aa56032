"""How faults are joined. Where no case has one the answer is `sound`, which costs nothing."""

from functools import partial
from typing import Any, assert_never

import numpy as np

from ..compiler.operations import (
    FaultAcross,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultOperation,
    FaultUnless,
)
from .block import Block, Compute, Slots
from .masks import both, either, every, gated, greater_of, some


def fault_routine(op: FaultOperation, may_fail: bool) -> Compute:
    if not may_fail:
        return lambda block, *_: block.sound
    match op:
        case FaultMark() | FaultJoin.SOUND:
            return lambda block, args, _: block[args[0]]
        case FaultJoin.GATE:
            return _gate
        case FaultJoin.WORST:
            return _worst
        case FaultJoin.THEN:
            return _then
        case FaultCheck(site):
            return partial(_check, np.uint8(site.severity))
        case FaultAcross(dims):
            return partial(_across, dims)
        case FaultUnless(severities):
            return partial(_unless, severities)
    assert_never(op)


def _gate(block: Block, args: Slots, _: bool) -> Any:
    if not some(taken := block[args[0]]) or (fault := block[args[1]]) is block.sound:
        return block.sound
    return fault if some(fault := gated(taken, fault)) else block.sound


def _worst(block: Block, args: Slots, _: bool) -> Any:
    first, second = block[args[0]], block[args[1]]
    if first is block.sound:
        return second
    return first if second is block.sound or second is first else greater_of(first, second)


def _then(block: Block, args: Slots, _: bool) -> Any:
    if (first := block[args[0]]) is block.sound:
        return block[args[1]]
    if every(first) or (second := block[args[1]]) is block.sound or second is first:
        return first
    return either(gated(first == 0, second), first)


def _check(severity: np.uint8, block: Block, args: Slots, _: bool) -> Any:
    is_sound = (first := block[args[0]]) is block.sound
    if (not is_sound and every(first)) or not some(bad := block[args[1]]):
        return first
    if not is_sound and not some(bad := both(bad, first == 0)):
        return first
    fresh = bad.view(np.uint8) * severity
    return fresh if is_sound else either(fresh, first)


def _across(dims: tuple[str, ...], block: Block, args: Slots, _: bool) -> Any:
    if (fault := block[args[0]]) is block.sound:
        return fault
    return fault.max(tuple(map(block.axis, dims)), keepdims=True)


def _unless(severities: tuple[int, ...], block: Block, args: Slots, _: bool) -> Any:
    if (fault := block[args[0]]) is block.sound:
        return fault
    for severity in severities:
        fault = fault * (fault != severity).view(np.uint8)
    return fault if some(fault) else block.sound
