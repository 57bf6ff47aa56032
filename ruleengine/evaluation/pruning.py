"""Leaves out the operations that can find no fault in some cases, often a quarter of all."""

from ..compiler.operations import Elementwise, FaultCheck, FaultJoin, FaultMark, FaultOperation
from ..compiler.program import Program
from .inputs import Cases
from .kernels import elementwise


def pruned(program: Program, cases: Cases) -> Program:
    """Each slot keeps its value, but the faults no longer tell what a case passed through."""
    program, complete = program.copy(), _given_by_all(program, cases)
    sound, instructions = program.add(FaultJoin.SOUND), program.instructions
    same_as: list[int] = []
    for slot, instruction in enumerate(instructions):
        op, args, same = instruction.op, tuple(same_as[arg] for arg in instruction.args), slot
        if op is Elementwise.MISSING and instruction.inputs <= complete and not instruction.dims:
            same = program.false
        elif isinstance(op, FaultOperation):
            same = _same_fault(op, args, slot, sound, program.false)
        same_as.append(same)
        if args != instruction.args:
            inputs = frozenset[str]().union(*(instructions[arg].inputs for arg in args))
            instructions[slot] = instruction._replace(args=args, inputs=inputs)
    return program


def _given_by_all(program: Program, cases: Cases) -> set[str]:
    """A label that the program does not know reads as missing."""
    return {
        name
        for (name, members), given in cases.given.items()
        if not members
        and set(given.field.labels) <= set(program.labels)
        and not elementwise(Elementwise.MISSING)(given.values).any()
    }


def _same_fault(
    op: FaultOperation, args: tuple[int, ...], slot: int, sound: int, false: int
) -> int:
    """An earlier slot that is bound to hold the same fault, or else this one."""
    if isinstance(op, FaultCheck):
        return args[0] if args[1] == false else slot
    if op is FaultJoin.GATE:
        return sound if args[0] == false or args[1] == sound else slot
    faults = set(args) - {sound}
    if len(faults) == 1 and isinstance(op, FaultMark | FaultJoin):
        return faults.pop()
    return slot if faults else sound
