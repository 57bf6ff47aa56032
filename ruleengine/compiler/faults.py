"""Beside each value runs its fault: 0 where the value is sound, else why it is not.

Faults are built from the syntax tree, so no simplification of the arithmetic can lose one. They
pass only through branches that are taken, which makes their graph the record of what each case
really used: `reach` walks it backwards, to name the cause of an error or to list what a result
relied on.
"""

from functools import reduce

from .operations import (
    Elementwise,
    FaultAcross,
    FaultCheck,
    FaultJoin,
    FaultMark,
    FaultUnless,
    Mark,
    Site,
)
from .program import Program


class Faults:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.sound = program.add(FaultJoin.SOUND)

    def check(self, fault: int, bad: int, site: Site) -> int:
        """`fault`, or else the site's own wherever `bad` holds."""
        if bad == self.program.false:
            return fault
        return self.program.add(FaultCheck(site), fault, bad)

    def mark(self, fault: int, mark: Mark, dims: frozenset[str] = frozenset()) -> int:
        return self.program.add(FaultMark(mark, tuple(sorted(dims))), fault, along=dims)

    def gate(self, taken: int, fault: int) -> int:
        if fault == self.sound or taken == self.program.false:
            return self.sound
        return (
            fault if taken == self.program.true else self.program.add(FaultJoin.GATE, taken, fault)
        )

    def worst(self, *faults: int) -> int:
        kept = sorted(set(faults) - {self.sound}, key=self.program.cheapest_first)
        return (
            reduce(lambda a, b: self.program.add(FaultJoin.WORST, a, b), kept)
            if kept
            else self.sound
        )

    def then(self, first: int, second: int) -> int:
        """`second` counts only where `first` is sound, as a branch counts only after its guard."""
        if self.sound in (first, second):
            return self.worst(first, second)
        return self.program.add(FaultJoin.THEN, first, second)

    def across(self, fault: int, dims: frozenset[str] | None = None) -> int:
        """The worst over these dimensions, or over all."""
        own = self.program[fault].dims
        gone = tuple(sorted(own if dims is None else own & dims))
        return self.program.add(FaultAcross(gone), fault, without=gone) if gone else fault

    def none(self, fault: int) -> int:
        """The condition that there is no fault."""
        return (
            self.program.add(Elementwise.IS_SOUND, fault)
            if self.program[fault].may_fail
            else self.program.true
        )

    def unless(self, fault: int, *severities: int) -> int:
        return self.program.add(FaultUnless(severities), fault)
