"""The part that each column of a case table plays."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from itertools import islice, product

from ..evaluation.inputs import column_name
from ..language.diagnostics import Diagnostic, InputError, Remedy
from ..language.spelling import fold
from ..rulebook.form import Axis, Field
from ..sheets.layout.cautions import of_other_sheets
from ..sheets.names import Column
from ..sheets.table import InputTable
from .names import Names, Target, is_id

CONTRACT_DATE, WAS, PICTURE = "contract_date", "was", "picture"
MEANINGS = {
    fold(CONTRACT_DATE): "(the date of the contract)",
    WAS: "(the former id)",
    PICTURE: "(the picture)",
}
"""Of the columns that are no input, and yet are used."""
_MAX_WARNINGS = 500


@dataclass(frozen=True)
class Layout:
    """Positions among a table's columns. With `dimensions`, the table is long."""

    id: int | None
    targets: dict[int, Target]
    dimensions: dict[int, Axis]
    carried: tuple[int, ...]


def identity(column: Column, names: Names) -> Hashable:
    """What two columns share if they give the same thing."""
    if target := names.target(column.name):
        return target.identity
    return ("id",) if is_id(column.name) else names.axis(column.name) or column.text


def _refuse_look_alikes(table: InputTable, names: Names) -> None:
    heads = {fold(column.name.partition(".")[0]) for column in table.columns}
    for other in names.form.look_alikes:
        if heads.issuperset(map(fold, other.columns)):
            columns = " and ".join(f"`{name}`" for name in other.columns)
            message = f"{table.name} has {columns}, so it seems to be made for {other.rules}"
            hint = f"If the file is meant for {names.form.title}, rename one of those columns"
            raise InputError(Diagnostic(message, hint=f"{other.why}. {hint}"))


def lay_out(table: InputTable, names: Names) -> Layout:
    named = {i: column for i, column in enumerate(table.columns) if column.text}
    seen: dict[Hashable, Column] = {}
    _refuse_look_alikes(table, names)
    for column in named.values():
        if (first := seen.setdefault(identity(column, names), column)) is not column:
            twice = f"`{first.text}` and `{column.text}` give the same thing"
            twice = f"`{column.text}` stands twice" if first.text == column.text else twice
            raise InputError(f"{table.name} has a duplicate column: {twice}")
    ids = [i for i, column in named.items() if is_id(column.name)]
    targets = {i: t for i, c in named.items() if i not in ids and (t := names.target(c.name))}
    unnamed = {
        axis.name
        for target in targets.values()
        for axis, member in zip(names.form.fields[target.name].axes, target.members, strict=True)
        if member is None
    }
    dimensions = {
        i: axis for i, c in named.items() if (axis := names.axis(c.name)) and axis.name in unnamed
    }
    used = {*ids, *targets, *dimensions}
    carried = [i for i, c in named.items() if i not in used and not names.is_reserved(c.name)]
    if not used and any(fold(column.name) not in MEANINGS for column in table.columns):
        raise _nothing_known(table, names)
    return Layout(ids[0] if ids else None, targets, dimensions, tuple(carried))


def _nothing_known(table: InputTable, names: Names) -> InputError:
    found = ", ".join(f"`{column.text[:40]}`" for column in table.columns[:5] if column.text)
    message = f"{table.name} has no column that is an input of {names.form.title}"
    hint = (
        f"its header was read as {found}; the inputs include "
        f"{', '.join(islice(names.form.fields, 5))}. Use "
    )
    remedy = Remedy("map", hint, " for your own column names")
    return InputError(Diagnostic.advising(message, remedy))


def gives_units(table: InputTable, column: Column) -> bool:
    return any(f"column `{column.text or column.key}`" in one.source for one in table.columns)


def warnings_of(
    table: InputTable, layout: Layout, names: Names, settings: Collection[str]
) -> list[Diagnostic]:
    given = {*settings, *(target.name for target in layout.targets.values())}
    given |= {column_name(t.name, tuple(filter(None, t.members))) for t in layout.targets.values()}
    found = [*table.warnings, *of_other_sheets(table.name, table.elsewhere, given)]
    for index, column in enumerate(table.columns[:_MAX_WARNINGS]):
        if not column.text and not gives_units(table, column):
            message = f"column {column.key} has values but no header, and is not used"
            found.append(Diagnostic(message, severity="warning"))
        elif names.is_reserved(column.name):
            message = f"column `{column.text}` is not used: the rules compute it themselves"
            found.append(Diagnostic(message, severity="warning"))
        elif (
            index in layout.carried
            and not names.axis(column.name)
            and not gives_units(table, column)
        ):
            found += filter(None, [names.near_miss(column.text, column.name, given)])
    return found


def no_member(source: str, column: Column, field: Field, target: Target, axis: Axis) -> InputError:
    choices = (
        [member] if member else each.members or [f"<{each.name}>"]
        for each, member in zip(field.axes, target.members, strict=True)
    )
    columns = [column_name(field.name, members) for members in islice(product(*choices), 7)]
    listed = ", ".join(columns[:6]) + (", ..." if len(columns) > 6 else "")
    message = f"{source}: `{column.text}` does not say for which {axis.name} it holds"
    hint = f"write {listed}; or add a column `{axis.name}` and a row for each"
    return InputError(Diagnostic(message, hint=hint))
