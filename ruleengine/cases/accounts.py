"""What became of each column of a table of cases."""

from collections.abc import Mapping

from ..evaluation.inputs import column_name
from ..language.arrays import Array
from ..language.spelling import fold
from ..sheets.account import Account, Use
from ..sheets.table import InputTable, has_bare_numbers
from .columns import MEANINGS, Layout, gives_units
from .names import Names


def account_of(
    table: InputTable, layout: Layout, names: Names, values: Mapping[int, Array]
) -> Account:
    """`values` holds the columns that were read, by position."""
    uses, bare = [], dict[str, dict[str, None]]()
    for index, column in enumerate(table.columns):
        header = column.text or f"column {column.key}"
        if index not in values:
            uses.append(Use(header, _other_part(index, table, layout, names)))
            continue
        target = layout.targets[index]
        of, cells = names.form.fields[target.name], table.cells[index]
        name = column_name(of.name, tuple(filter(None, target.members)))
        if of.kind != "number":
            uses.append(Use(header, name))
            continue
        unit, source = column.unit, column.source or ("each cell" if of.unit.text else "")
        if of.unit.text and (column.doubt or not unit) and has_bare_numbers(cells):
            if column.doubt or of.unit_required:
                unit, source = "", "in doubt" if column.doubt else "missing"
            else:
                unit, source = (
                    of.unit.text,
                    ", else ".join(filter(None, (column.source, "assumed"))),
                )
                bare.setdefault(unit, {})[of.name] = None
        uses.append(Use(header, name, unit, source, values[index], of.unit.text))
    taken = [f"{unit} ({', '.join(quantities)})" for unit, quantities in bare.items()]
    assumed = [f"numbers with no unit taken as {', '.join(taken)}"] if taken else []
    return Account(table.name, table.outline, tuple(uses), (*assumed, *table.assumed))


def _other_part(index: int, table: InputTable, layout: Layout, names: Names) -> str:
    column = table.columns[index]
    if index == layout.id or index in layout.dimensions:
        return layout.dimensions[index].name if index in layout.dimensions else "id"
    if index in layout.targets:
        return "(replaced by a value set for all cases)"
    if gives_units(table, column):
        return "(the units of each row)"
    if index in layout.carried:
        return MEANINGS.get(fold(column.name), "(carried to the output)")
    reserved = column.text and names.is_reserved(column.name)
    return "(not used: the rules compute it)" if reserved else "(not used: it has no header)"
