"""The values that the workbook opens with. They are the engine's, not the formulas'."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..compiler.lowering import Lowering
from ..compiler.operations import Shown
from ..compiler.program import Slot
from ..evaluation.block import members_of
from ..evaluation.result import Outcome
from ..evaluation.runner import Runner
from ..language.arrays import Array
from ..language.syntax import BOOLEANS, Kind
from ..rulebook.items import Dimension
from .expressions import At
from .statuses import NO_VALUE, STEP


class Engine:
    """Computes at one go whatever the columns have asked for."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.lowering = Lowering(outcome.plan.program.copy(), outcome.edition)
        self._asked: set[int] = set()

    def ask(self, slots: Iterable[int]) -> None:
        self._asked.update(slots)

    @cached_property
    def _arrays(self) -> dict[int, Array]:
        return Runner(self.lowering.program, self.outcome.cases).collect(sorted(self._asked))

    def members(self, dim: str) -> tuple[str, ...]:
        return members_of(self.outcome.cases, dim, self.outcome.edition.get(dim, Dimension).members)

    def at(self, slot: int, at: At) -> Array:
        array, axes = self._arrays[slot], self.lowering.program.axes
        index = (
            self.members(dim).index(at[dim]) if length > 1 else 0
            for dim, length in zip(axes, array.shape, strict=False)
        )
        return np.asarray(array[tuple(index)])

    def stored(self, slot: Slot, kind: Kind, at: At) -> "Stored":
        program = self.lowering.program
        fault = self.lowering.faults.across(slot.fault, program[slot.fault].dims.difference(at))
        self.ask([value := program.add(Shown(kind), fault, slot.value), fault])
        labels = BOOLEANS if kind == "boolean" else program.labels

        def values() -> list[object]:
            found = self.at(value, at).tolist()
            if kind == "number":
                return ["∞" if one == np.inf else one for one in found]
            return [labels[code] for code in found]

        return Stored(values, lambda: self.at(fault, at))


@dataclass(frozen=True)
class Stored:
    """One column's values and faults. Where a value `says_why` itself, no word replaces it."""

    values: Callable[[], list[object]]
    faults: Callable[[], Array]
    says_why: bool = False

    def cells(self) -> list[object]:
        pairs = zip(self.values(), self.faults().tolist(), strict=True)
        return [NO_VALUE[fault] if fault and not self.says_why else value for value, fault in pairs]

    def statuses(self) -> list[object]:
        return [fault * STEP for fault in self.faults().tolist()]
