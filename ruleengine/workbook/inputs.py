"""The columns that a user may change. Two editions side by side share them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from ..compiler.explicit import Conversion
from ..compiler.operations import BROKEN, MISSING
from ..evaluation.inputs import Cases, Given, Key, cells_of, column_name, empty_values
from ..evaluation.problems import sentences
from ..language.syntax import BOOLEANS
from ..language.units import ONE
from ..rulebook.form import Axis, Form
from ..rulebook.items import Value
from . import formulas as f
from .branches import outside
from .columns import ColumnGroup, ColumnHeading, SheetColumn, SheetColumns
from .expressions import converted
from .formulas import Formula
from .statuses import SOUND, STEP, FormulaTerm, gate, worst

YES, NO = f.text("yes"), f.text("no")
_MOST_IN_A_FORMULA = 150


class Inputs:
    """`taken` gives, for each result of a preceding calculation, the inputs that it rests on."""

    def __init__(
        self, columns: SheetColumns, cases: Cases, form: Form, taken: Mapping[str, Collection[str]]
    ) -> None:
        self.columns, self.cases, self.form, self.taken = columns, cases, form, taken
        self.by_key: dict[Key, SheetColumn] = {}
        self._copies: dict[SheetColumn, SheetColumn] = {}
        self._watchers: dict[frozenset[SheetColumn], SheetColumn] = {}
        self._named = {name for name, _ in cases.given}
        self._ranks = {name: at for at, name in enumerate(form.fields)}

    def _given(self, key: Key) -> Given:
        field = self.form.fields[key[0]]
        return self.cases.given.get(key) or Given(field, empty_values(field), "")

    def _for_all(self, cells: pl.Series) -> list[object]:
        return cells.to_list() * (len(self.cases) if len(cells) == 1 else 1)

    def add(self, item: Value, members: tuple[str, ...]) -> None:
        key = item.name, members
        if key in self.by_key or (item.model_only and key not in self.cases.given):
            return
        given, default = self._given(key), self.form.fields[item.name].default
        heading = replace(ColumnHeading.of(item, members), unit=given.field.unit.text)
        if default or given.field.computed:
            heading = replace(heading, title=f"{heading.title}. If empty: {default or 'computed'}")
        cells = cells_of(given) / 100 if heading.unit == "%" else cells_of(given)
        column = SheetColumn(ColumnGroup.INPUT, heading, lambda: self._for_all(cells))
        # Those that no case gives come last.
        column.rank = item.name not in self._named, self._ranks[item.name]
        column.choices = given.field.choices
        column.frozen = item.name in self.taken or item.type.kind == "data"
        self.by_key[key] = self.columns.add(column)

    def is_given(self, key: Key) -> Formula:
        return f.binary(self.by_key[key].cell, "<>", f.BLANK) if key in self.by_key else f.FALSE

    def read(self, item: Value, members: tuple[str, ...], edition: str) -> FormulaTerm:
        """The value as one edition takes it, with a new column for its status."""
        key, causes = (item.name, members), self.columns.causes
        if key not in self.by_key:
            return self.without_a_model()
        cell, given, name = self.by_key[key].cell, self._given(key), column_name(*key)
        if item.type.kind == "number":
            # A spreadsheet holds 25 % as 0.25, whichever way it is typed.
            held_in = ONE if given.field.unit.text == "%" else given.field.unit
            value = converted(cell, Conversion.between(held_in, item.type.unit))
            allowed = f.all_of([f.call("ISNUMBER", cell), f.not_(outside(value, item.bounds))])
            must = f"a number {item.bounds}".strip()
            empty, unit = np.isnan(given.values), given.field.unit
            own = (given.values - unit.origin_of(item.type.unit)) * unit.factor_to(item.type.unit)
            wrong = item.bounds.excludes(own)
        else:
            labels = item.type.labels or BOOLEANS
            value = f.same(cell, YES) if item.type.kind == "boolean" else cell
            allowed = f.any_of(f.same(cell, f.text(label)) for label in labels)
            must, empty = f"one of {', '.join(labels)}", given.values < 0
            wrong = ~np.isin(given.field.choices, labels)[given.values]
        missing = MISSING * STEP + causes.number(f"`{name}` is missing ({item.clause})")
        invalid = BROKEN * STEP + causes.number(f"`{name}` must be {must}")
        status = f.if_(allowed, self._outdated(item.name, key), f.number(invalid))
        status = f.if_(self.is_given(key), status, f.number(missing))
        codes = pl.Series(np.select([empty, wrong], [missing, invalid], 0))
        heading = ColumnHeading(name, "Status of the input", edition=edition)
        column = SheetColumn(ColumnGroup.STATUS, heading, lambda: self._for_all(codes))
        column.formula = f.within_limits(f.call("IFERROR", status, f.number(invalid)))
        return FormulaTerm(value, self.columns.add(column).cell)

    def worst_of(self, statuses: Iterable[Formula]) -> Formula:
        """Of these inputs' statuses. Hundreds make too long a formula, and are taken in groups."""
        cells = [status for status in statuses if status.known is None]
        if len(cells) <= _MOST_IN_A_FORMULA:
            return worst(cells)
        groups = []
        for start in range(0, len(cells), _MOST_IN_A_FORMULA):
            formula = worst(cells[start : start + _MOST_IN_A_FORMULA])
            own = [self.columns.every[int(n)].cells() for n in f.REFERENCE.findall(formula.text)]
            heading = ColumnHeading("inputs", "Worst status of some inputs")
            column = SheetColumn(
                ColumnGroup.STATUS, heading, np.max(np.array(own), 0).tolist, formula
            )
            groups.append(self.columns.add(column).cell)
        return self.worst_of(groups)

    def without_a_model(self) -> FormulaTerm:
        cause = "a stress is missing, and no model gives it"
        return FormulaTerm(f.ZERO, self.columns.causes.status(MISSING, cause))

    def _outdated(self, name: str, key: Key) -> Formula:
        if not self.taken.get(name):
            return SOUND
        cause = f"`{name}` was computed for other inputs: type its new value, or write the workbook"
        kept = f.not_(self._differs(self.by_key[key]))
        stale = f.all_of([kept, self.changed(self.taken[name])])
        return gate(stale, self.columns.causes.status(BROKEN, f"{cause} anew"))

    def changed(self, names: Collection[str]) -> Formula:
        """Whether any of these inputs is no longer as the workbook was written."""
        if not (watched := [column for key, column in self.by_key.items() if key[0] in names]):
            return f.FALSE
        if (key := frozenset(watched)) not in self._watchers:
            heading = ColumnHeading("changed", "Whether an input of a marked value has changed")
            column = SheetColumn(ColumnGroup.STATUS, heading, lambda: [False] * len(self.cases))
            column.formula = f.within_limits(f.any_of(map(self._differs, watched)))
            self._watchers[key] = self.columns.add(column)
        return self._watchers[key].cell

    def _differs(self, column: SheetColumn) -> Formula:
        if column not in self._copies:
            heading = ColumnHeading(column.heading.name, "The input as first written")
            self._copies[column] = self.columns.add(
                SheetColumn(ColumnGroup.STATUS, heading, column.cells)
            )
        # As text, since an empty cell equals 0.
        both = (f.binary(one.cell, "&", f.BLANK) for one in (column, self._copies[column]))
        return f.not_(f.call("EXACT", *both))

    def add_members(self) -> None:
        """A column of yes or no for each member of a dimension that the user names."""
        for dim, marks in self.cases.absent.items():
            for member, absent in zip(self.cases.members[dim], marks, strict=True):
                cells = partial(self._for_all, pl.Series(np.where(absent, "no", "yes")))
                heading = ColumnHeading(
                    f"{dim}.{member}", f"Whether the case has the {dim} {member}"
                )
                column = SheetColumn(ColumnGroup.INPUT, heading, cells, choices=BOOLEANS)
                self.by_key[dim, (member,)] = self.columns.add(column)

    def has_member(self, dim: str, member: str) -> Formula:
        column = self.by_key.get((dim, (member,)))
        return f.same(column.cell, YES) if column else f.TRUE

    def unclear_members(self) -> Iterator[Formula]:
        """The status of each such column. A value typed for an absent member must not be lost."""
        for dim in self.cases.absent:
            for member in self.cases.members[dim]:
                own = [
                    f.all_of([self.is_given((name, members)), self._differs(column)])
                    for (name, members), column in self.by_key.items()
                    if name in self.form.fields
                    and self.form.fields[name].model != "stress"
                    and (Axis(dim), member)
                    in zip(self.form.fields[name].axes, members, strict=True)
                ]
                is_absent = f.same(self.by_key[dim, (member,)].cell, NO)
                clear = [self.has_member(dim, member), f.all_of([is_absent, f.not_(f.any_of(own))])]
                cause = f"`{dim}.{member}` must be yes, or else no with nothing typed for {member}"
                yield gate(f.not_(f.any_of(clear)), self.columns.causes.status(BROKEN, cause))

    def unreadable(self) -> Formula:
        """The status of the cells that could not be read, and so stand empty here."""
        if not self.cases.problems:
            return SOUND
        if (key := ("", ())) not in self.by_key:
            said: list[list[str]] = [[] for _ in range(len(self.cases))]
            for problem in self.cases.problems:
                for case, text in zip(problem.cases, sentences(problem), strict=True):
                    said[case].append(text)
            heading = ColumnHeading(
                "not read", "What could not be read. Correct the input, and clear this cell"
            )
            column = SheetColumn(ColumnGroup.INPUT, heading, lambda: _joined(said))
            self.by_key[key] = self.columns.add(column)
        cause = self.columns.causes.status(BROKEN, "an input could not be read: see `not read`")
        return gate(self.is_given(key), cause)


def _joined(said: Iterable[list[str]]) -> list[object]:
    return ["; ".join(texts) or None for texts in said]
