"""Which member of a value governs: the one whose numbers a calculation sheet puts in."""

from collections.abc import Mapping

from ..rulebook.edition import Edition
from ..rulebook.items import Requirement, Value
from .steps import Line, Step
from .trace import Derivation


def governing_lines(derivation: Derivation, edition: Edition) -> dict[str, Line]:
    """A line of each step. From the first output backwards, the first sum or max over a dimension
    names its member, or else the largest value does. So one thread runs through all the steps."""
    steps = {step.item.name: step for step in derivation.steps if step.lines}
    leaders: dict[str, str] = {}
    chosen: dict[str, Line] = {}
    for root in (*(output.name for output in edition.outputs), *reversed(steps)):
        waiting = [root]
        for name in waiting:
            if name in steps and name not in chosen:
                chosen[name] = _closest(steps[name], leaders)
                own = zip(dims_of(steps[name]), chosen[name].members, strict=True)
                leaders = dict([*own, *chosen[name].leaders]) | leaders
                waiting += edition.uses[name]
    return chosen


def dims_of(step: Step) -> tuple[str, ...]:
    """The dimensions in the order of each line's members."""
    if isinstance(step.item, Requirement):
        return tuple(sorted(step.item.holds.type.dims))
    return step.item.dims if isinstance(step.item, Value) else ()


def _closest(step: Step, leaders: Mapping[str, str]) -> Line:
    """The line with the most leading members, and among those the largest."""

    def rank(line: Line) -> tuple[int, float]:
        own = zip(dims_of(step), line.members, strict=True)
        size = abs(line.exact) if isinstance(line.exact, float) else 0
        return sum(leaders.get(dim) == member for dim, member in own), size

    return max(step.lines, key=rank)
