"""Leaves out the operations that find no fault in some cases, or compute with what none gives."""

from functools import lru_cache

from ..compiler.operations import (
    Contract,
    Elementwise,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultOperation,
    Fold,
    InputColumn,
    Lazy,
    Operation,
    Polynomial,
    Reduction,
    Take,
)
from ..compiler.program import Program
from .inputs import Cases
from .kernels import elementwise

_COMPARISONS = Elementwise.LESS, Elementwise.LESS_EQUAL, Elementwise.EQUAL
_ARITHMETIC = {
    *(Elementwise.ADD, Elementwise.SUBTRACT, Elementwise.MULTIPLY, Elementwise.DIVIDE),
    *(Elementwise.NEGATIVE, Elementwise.SQRT, Elementwise.ABS, Elementwise.CANCELLED),
    *(Elementwise.POWER, Elementwise.MIN, Elementwise.MAX),
    *(Elementwise.JUST_BELOW, Elementwise.JUST_ABOVE),
}


def pruned(program: Program, cases: Cases) -> Program:
    """Faults and sound values stay as they are, but no longer tell what a case passed through."""
    given = frozenset(name for name, _ in cases.given)
    return _pruned(program, len(program.instructions), given, _given_by_all(program, cases))


@lru_cache(maxsize=4)
def _pruned(
    program: Program, _length: int, given: frozenset[str], complete: frozenset[str]
) -> Program:
    """The batches of one file mostly get the same answer. A program may have grown since."""
    program = program.copy()
    sound, instructions = program.add(FaultJoin.SOUND), program.instructions
    same_as, empty = list[int](), set[int]()
    for slot, instruction in enumerate(instructions):
        op, args, same = instruction.op, tuple(same_as[arg] for arg in instruction.args), slot
        if op is Elementwise.MISSING and instruction.inputs <= complete and not instruction.dims:
            same = program.false
        elif isinstance(op, InputColumn) and op.field.kind == "number":
            empty |= set() if op.field.name in given else {slot}
        elif op in _COMPARISONS and not empty.isdisjoint(args):
            same = program.false
        elif _is_empty(op, [arg in empty for arg in args]):
            same = next(arg for arg in args if arg in empty)
        elif isinstance(op, FaultOperation):
            same = _same_fault(op, args, slot, sound, program.false)
        same_as.append(same)
        if args != instruction.args:
            inputs = frozenset[str]().union(*(instructions[arg].inputs for arg in args))
            instructions[slot] = instruction._replace(args=args, inputs=inputs)
    return program


def _is_empty(op: Operation, are_empty: list[bool]) -> bool:
    """Whether its value is NaN or faulty, if that of these operands is."""
    if isinstance(op, Fold):
        return are_empty[0] and op.reduction is not Reduction.FIRST_MAX
    if op is Lazy.SELECT:
        return all(are_empty[1::2])
    return any(are_empty) and (isinstance(op, Contract | Polynomial | Take) or op in _ARITHMETIC)


def _given_by_all(program: Program, cases: Cases) -> frozenset[str]:
    """A label that the program does not know reads as missing."""
    return frozenset(
        name
        for (name, members), given in cases.given.items()
        if not members
        and set(given.field.labels) <= set(program.labels)
        and not elementwise(Elementwise.MISSING)(given.values).any()
    )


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
