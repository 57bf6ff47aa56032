"""Named columns of a data file, as checked numbers in the unit wanted."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from ...language.diagnostics import refusal, suggestion
from ...rulebook.host import Part
from ..mechanics.arrays import Floats
from .options import agreed_unit, factor, option_value, read_options

if TYPE_CHECKING:
    from ...sheets.reading import Table

Names = Mapping[str, tuple[str, ...]]
"""Each column's name, and its other spellings in lower case."""
Sign = Literal["any", "not negative", "positive"]

_REMARKS = ("station", "comment", "note", "remark", "phase")
# Beyond this a number is some program's mark for no value, and its square could overflow.
_LARGEST = 1e30


def check_values(values: Floats, where: Callable[[int], str], sign: Sign = "any") -> Floats:
    """Refuses the first value that is missing, absurdly large or of the wrong sign."""
    bad = ~(np.abs(values) < _LARGEST)
    if sign != "any":
        bad |= values <= 0 if sign == "positive" else values < 0
    if bad.any():
        value = values[at := int(bad.argmax())]
        wrong_sign = "is negative" if value < 0 else "is not above 0"
        cause = wrong_sign if abs(value) < _LARGEST else "is too large"
        raise refusal(
            where(at), "the value is missing" if np.isnan(value) else f"{value:g} {cause}"
        )
    return values


def recognise(header: str, names: Names) -> tuple[str, str]:
    """The column that a header means, and the unit at its end, as in `mass_t_per_m`."""
    words = re.sub(r"[\s-]+", "_", header.strip())
    spellings = {each: name for name, others in names.items() for each in (name, *others)}
    for spelling in sorted(spellings, key=len, reverse=True):
        if f"{words.lower()}_".startswith(f"{spelling}_"):
            unit = words[len(spelling) + 1 :]
            return spellings[spelling], unit.replace("_per_", "/").replace("_", "*")
    return "", ""


@dataclass(frozen=True)
class Columns:
    part: Part
    table: "Table"
    names: Names
    found: Mapping[str, int]

    @classmethod
    def read(cls, part: Part, names: Names, others: Names | None = None) -> "Columns":
        """`others` help to find the header, but their columns are left to the caller."""
        from ...sheets.reading import read_table

        def known(header: str) -> bool:
            name, unit = recognise(header, {**names, **(others or {})})
            # A header with its unit in brackets is offered again without them.
            return bool(name) and not re.search(r"[\[(]", unit)

        table = read_table(part.name, part.content, read_options(part), known)
        found: dict[str, int] = {}
        columns = list(table.columns)
        for index, column in enumerate(columns):
            name, unit = recognise(column.name, names)
            if not name or (unit and column.unit):
                continue
            if name in found:
                both = f"`{columns[found[name]].text}` and `{column.text}`"
                raise refusal(part.name, f"the columns {both} both give `{name}`")
            found[name], columns[index] = index, replace(column, unit=column.unit or unit)
        return cls(part, replace(table, columns=tuple(columns)), names, found)

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def __len__(self) -> int:
        return len(self.table.rows)

    def row(self, at: int) -> str:
        return f"{self.part.name}, row {self.table.rows[at]}"

    def refuse_others(self) -> None:
        """A misspelt optional column must not pass for an absent one."""
        for index, column in enumerate(self.table.columns):
            if index not in self.found.values() and not column.name.lower().startswith(_REMARKS):
                hint = suggestion(column.name, self.names) or f"known: {', '.join(self.names)}"
                raise refusal(self.part.name, f"`{column.text}` is not a known column", hint)

    def one_of(self, *names: str) -> str:
        given = [name for name in names if name in self]
        if len(given) != 1:
            wanted = " or ".join(f"`{name}`" for name in names)
            cause = f"give {wanted}, not both" if given else f"there is no column {wanted}"
            raise refusal(self.part.name, cause)
        return given[0]

    def unit(self, name: str, example: str, option: str = "", presumed: str = "") -> str:
        """The unit of a column by its header, else by an option, else as presumed."""
        column = self.table.columns[self.found[self.one_of(name)]]
        if unit := agreed_unit(self.part, option, column.unit) or presumed:
            return unit
        hint = f"head it as in `{name} [{example}]`"
        hint += f", or give the option `{option}`" if option else ""
        raise refusal(self.part.name, f"the column `{column.text}` has no unit", hint)

    def numbers(
        self, name: str, unit: str, sign: Sign = "any", given: str = "", empty: float = np.nan
    ) -> Floats:
        """A column in `unit`, from the `given` unit or its header's. `empty` fills its gaps."""
        given = given or self.unit(name, unit)
        index = self.found[name]
        if not len(self):
            raise refusal(self.part.name, "there are no rows under the header")
        where = f"{self.part.name}, column `{self.table.columns[index].text}`"
        scale = factor(where, given, unit)
        # A cell may carry a unit of its own, which the table converts to its column's.
        columns = tuple(replace(column, unit=given) for column in self.table.columns)
        values: Floats = replace(self.table, columns=columns).numbers(index)
        filled = np.isnan(values) & ~np.isnan(empty)
        check_values(np.where(filled, 1, values), lambda at: self.table.place(at, index), sign)
        return np.where(filled, empty, values * scale)

    def column_or_option(self, name: str, unit: str, sign: Sign) -> Floats:
        """A value for each row, from its column or from the option of the same name."""
        if name not in self:
            return np.full(len(self), option_value(self.part, name, unit, sign == "positive"))
        if name in self.part.options:
            raise refusal(self.part.name, f"`{name}` is given both as a column and as an option")
        return self.numbers(name, unit, sign)
