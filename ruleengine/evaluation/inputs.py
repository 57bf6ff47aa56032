"""Cases as the evaluator takes them: typed columns that remember where they came from."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
import polars as pl

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.spelling import fold
from ..rulebook.form import Field
from ..rulebook.host import DataFile
from ..sheets.account import Account
from ..sheets.grid import ReadOptions

if TYPE_CHECKING:
    from ..models.hot_spots import ReadOut
    from ..models.mesh import Mesh

SETTINGS, SET_IN = "--set", "`set` in"
"""How the origin of a value begins that wins over the cases' own."""
Key: TypeAlias = tuple[str, tuple[str, ...]]
"""A field's name, and one member for each of its axes."""


@dataclass(frozen=True, eq=False)
class Data:
    """The value of a data input. Cases that name the same files share one instance."""

    name: str
    value: object = field(repr=False)
    parts: tuple[DataFile, ...] = field(default=(), repr=False)

    @property
    def accounts(self) -> list[Account]:
        return [account for part in self.parts for account in part.accounts]


class Typed(NamedTuple):
    """A column of numbers as it stands in its file: the row of each cell, and the header's unit."""

    cells: pl.Series
    rows: Array
    unit: str

    @property
    def usual_unit(self) -> str:
        """That of the header, or else of the first cell."""
        first = str(next(iter(self.cells.drop_nulls().head(1)), ""))
        return self.unit or re.sub(r"^[-+−]?[\d.,' ]*(?:[eE][-+]?\d+)?", "", first).strip(" []")

    def text(self, row: int) -> str:
        found = np.flatnonzero(self.rows == row) if len(self.cells) > 1 else [0]
        text = str(self.cells[int(found[0])] or "").strip() if len(found) == 1 else ""
        return f"{text} {self.unit}" if text[-1:].isdigit() and " " not in text else text


@dataclass(frozen=True)
class Given:
    """One column, with a value for each case or a single value for all.

    Numbers are float64 in the field's unit, NaN where there is none. Labels and booleans are int16
    positions in `field.choices`, -1 where there is none. Data is `Data` objects or None.
    `origin` is a file's name or an option such as `--set`; `rows` is the row of each value there.
    `remarks` adds to the origin of each value.
    """

    field: Field
    values: Array
    origin: str
    column: str = ""
    rows: Array | None = None
    typed: Typed | None = None
    remarks: pl.Series | None = None

    def at(self, positions: Array) -> "Given":
        if len(self.values) == 1:
            return self
        rows = self.rows if self.rows is None or len(self.rows) == 1 else self.rows[positions]
        remarks = None if self.remarks is None else self.remarks.gather(positions)
        return replace(self, values=self.values[positions], rows=rows, remarks=remarks)


@dataclass(frozen=True)
class Problem:
    """Cells of one column that could not be read. Their values are left empty in `Given`.

    `cases` holds positions among the cases and `rows` the rows in the file. `causes` holds one
    sentence for each, or one for all; `kind` is what they share, such as "not a number".
    """

    column: str
    kind: str
    cases: Array
    rows: Array
    causes: pl.Series


class Attached(NamedTuple):
    """The `folder` that the cases' file names start from, and the table of their `comments`."""

    folder: Path = Path()
    comments: str = ""
    options: ReadOptions = ReadOptions()


@dataclass(frozen=True)
class Ways:
    """A model gives a case its inputs in several ways: on either surface, and perhaps on either
    side of a junction. The worst governs.

    `given`, `absent` and `picks` have a place for each way of each case. `places` has a row for
    the first way of each case, one for the second, and so on. The cases have the inputs of the
    places that are `taken`, which are `settled` once they are known to be the worst.
    """

    given: Mapping[Key, Given]
    members: Mapping[str, tuple[str, ...]]
    absent: Mapping[str, Array]
    picks: Sequence["ReadOut"]
    places: Array
    mesh: "Mesh | None"
    length_unit: str
    taken: Array = field(default_factory=lambda: np.zeros(0, int))
    settled: bool = False

    def pick(self, case: int) -> "ReadOut":
        return self.picks[int(self.taken[case])]

    def notices(self) -> Iterator[tuple[str, Array]]:
        said = [self.picks[place].notices for place in self.taken.tolist()]
        found: dict[str, Array] = {}
        for case, text in ((case, text) for case, texts in enumerate(said) for text in texts):
            found.setdefault(text, np.zeros(len(said), bool))[case] = True
        return iter(found.items())


@dataclass(frozen=True)
class Cases:
    """Cases, or one batch of them. `rows` holds each case's first row in `source`, or 0.

    `members` names the members of the dimensions that the user's columns define, and `absent`
    marks, by member and case, those that a case does not name. `carried` holds
    the columns that the rules do not know, and `project` the details given in a case file.
    """

    source: str
    ids: pl.Series
    rows: Array
    given: Mapping[Key, Given]
    members: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    carried: pl.DataFrame = field(default_factory=pl.DataFrame)
    project: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Diagnostic, ...] = ()
    absent: Mapping[str, Array] = field(default_factory=dict)
    notices: Mapping[str, Array] = field(default_factory=dict)
    """What a preceding calculation had to say, with the cases that it concerns."""
    accounts: tuple[Account, ...] = ()
    """How the cases, the settings and the data files were read."""
    own_names: Mapping[str, str] = field(default_factory=dict)
    """The header of each carried column, by its folded name."""
    attached: Attached = field(default_factory=Attached)
    among: Array | None = None
    """Where they are only some of the cases that were read, it marks them among those."""
    ways: Ways | None = None

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def read(self) -> int:
        """How many cases were read, these and any that fall to other editions."""
        return len(self if self.among is None else self.among)

    @property
    def places(self) -> Array:
        """The position of each among the cases that were read."""
        return np.arange(len(self)) if self.among is None else np.flatnonzero(self.among)

    def own(self, name: str) -> pl.Series | None:
        """The user's own column of this name, as text."""
        header = self.own_names.get(fold(name))
        return self.carried[header].cast(pl.String) if header in self.carried.columns else None

    def columns(self) -> Iterator[tuple[str, Array]]:
        """Everything that can differ between cases, by the name that operations know it by."""
        yield from ((name, given.values) for (name, _), given in self.given.items())
        yield from ((dim, row) for dim, rows in self.absent.items() for row in rows)

    def by_way(self, which: int | Array, settled: bool = False) -> "Cases":
        """With the inputs of each case's first way, its second, and so on."""
        if not (ways := self.ways):
            return self
        taken = ways.places[which, np.arange(len(self))]
        surfaces = pl.Series("surface", [ways.picks[at].surface or None for at in taken], pl.String)
        return replace(
            self,
            given={**self.given, **{key: given.at(taken) for key, given in ways.given.items()}},
            members={**self.members, **ways.members},
            absent={**self.absent, **{dim: marks[:, taken] for dim, marks in ways.absent.items()}},
            carried=self.carried.with_columns(surfaces)
            if self.carried.width
            else surfaces.to_frame(),
            ways=replace(ways, taken=taken, settled=settled),
        )

    def each_way(self) -> "list[Cases]":
        return [self.by_way(which) for which in range(len(self.ways.places) if self.ways else 1)]

    def at(self, positions: Array) -> "Cases":
        """These of the cases, each as often as it is named, with all that computing them takes."""
        ways = self.ways
        return replace(
            self,
            ways=ways
            and replace(ways, places=ways.places[:, positions], taken=ways.taken[positions]),
            ids=self.ids.gather(positions),
            rows=self.rows[positions],
            given={key: given.at(positions) for key, given in self.given.items()},
            problems=(),
            carried=pl.DataFrame(),
            among=None,
            absent={dim: marks[:, positions] for dim, marks in self.absent.items()},
            notices={
                text: np.broadcast_to(at, len(self))[positions] for text, at in self.notices.items()
            },
        )

    def only(self, positions: Array) -> "Cases":
        """These of the cases, in rising order, with their problems and their own columns."""
        among = np.zeros(len(self), bool)
        among[positions] = True
        problems = []
        for problem in self.problems:
            if len(at := np.flatnonzero(among[problem.cases])):
                causes = problem.causes.gather(at) if len(problem.causes) > 1 else problem.causes
                cases = np.searchsorted(positions, problem.cases[at])
                problems.append(replace(problem, cases=cases, rows=problem.rows[at], causes=causes))
        carried = self.carried[positions] if self.carried.width else self.carried
        return replace(self.at(positions), problems=tuple(problems), carried=carried, among=among)

    def position(self, case: str | None) -> int:
        """Where the case with this id is. Among one case, the id may be left out."""
        ids = self.ids
        if case is None and len(ids) == 1:
            return 0
        if case is None or not len(found := (ids == case).arg_true()):
            hint = (
                suggestion(case or "", ids.head(2000)) or f"the ids begin {', '.join(ids.head(4))}"
            )
            message = (
                "say which case, by its id" if case is None else f"no case has the id `{case}`"
            )
            raise InputError(Diagnostic(message, hint=hint))
        return int(found[0])


def cells_of(given: Given) -> pl.Series:
    """A column as a table shows it."""
    if given.field.kind == "number":
        return pl.Series(given.values, nan_to_null=True)
    if given.field.kind == "data":
        return pl.Series([data and data.name for data in given.values], dtype=pl.String)
    return pl.Series([*given.field.choices, None], dtype=pl.String).gather(given.values)


def column_name(name: str, members: tuple[str, ...] = (), unit: str = "") -> str:
    return ".".join((name, *members)) + (f" [{unit}]" if unit else "")


def empty_values(of: Field, count: int = 1) -> Array:
    """A column of this field with no value in it."""
    if of.kind == "number":
        return np.full(count, np.nan)
    return np.full(count, None) if of.kind == "data" else np.full(count, -1, np.int16)
