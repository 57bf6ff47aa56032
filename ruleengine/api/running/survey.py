"""What the workbench shows of a model: its subcases, its mesh and its screening."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...cases import load_cases
from ...cases.read_out import extent_of
from ...language.arrays import Array
from ...language.diagnostics import Diagnostic, InputError, RuleEngineError
from ...models.hot_spots import Finder
from ...models.plating import Unreadable
from ...rulebook.folders import Opened
from ..rules import Rules
from .screening import Screening, model_of


@dataclass(frozen=True)
class SubcaseUse:
    name: str
    label: str
    load_cases: Sequence[str]


class Survey:
    """The model's files are read once for all of it.

    Attributes:
        mesh: None for tables of stresses.
        load_cases: Those that the rules know by name.
        errors: Why there is no `screening`.
    """

    def __init__(self, rules: Rules, file: Path, opened: Opened) -> None:
        job, form = rules._job(file, None, None, None, {"opened": opened}), rules._edition.form
        named = model_of(job, rules._edition)
        model = named.opened(job.files)
        self.mesh, self.length_unit = model.mesh, named.length_unit
        self.screening: Screening | None = None
        self.errors: Sequence[Diagnostic] = ()
        try:
            self.screening = rules._screen(job)
        except RuleEngineError as error:
            self.errors = error.diagnostics
        labels = (model.last_read or model.stresses(np.zeros(0, int))).labels
        names, texts = load_cases.named_subcases(labels, model.labels)
        taken: dict[str, list[str]] = {name: [] for name in names.values()}
        with suppress(InputError):  # the screening has said why
            for load, terms in load_cases.load_cases(
                named, labels, model.labels, form
            ).sums.items():
                for subcase in terms:
                    taken[names[subcase]].append(load_cases.name_of(load))
        self.subcases = [
            SubcaseUse(name, next(iter(texts[one]), ""), taken[name]) for one, name in names.items()
        ]
        self.load_cases, self._extent = load_cases.known_names(form), extent_of(form)

    def read_from(self, toe: int, toward: int) -> list[int]:
        """The elements that a hot spot with these nodes would read. It refuses as a run would."""
        assert self.mesh
        finder = Finder(self.mesh, set(), set(), self.length_unit)
        try:
            picks = finder.weld(toe, toward, None, "", self._extent)
        except Unreadable as fault:
            raise InputError(str(fault)) from None
        return list(dict.fromkeys(one.element for p in picks for row in p.samples for one in row))

    @property
    def values(self) -> Array:
        """For each element, that of its worse surface, or NaN."""
        assert self.mesh
        found = np.full(len(self.mesh.elements), np.nan)
        if self.screening:
            ranking = self.screening._ranking
            found[ranking.order] = ranking.frame[ranking.column].to_numpy()
        return found

    @property
    def hot_spots(self) -> dict[str, Array]:
        """Where those of the list are."""
        return dict(self.screening._ranking.hot_spots) if self.screening else {}
