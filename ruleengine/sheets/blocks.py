"""A text file that is too large to hold, read as one block of its table after another."""

from collections.abc import Iterator
from dataclasses import replace

from ..language.diagnostics import refusal
from .assembly import assemble
from .grid import Grid
from .heading import first_heading
from .names import Vocabulary
from .sections import sections_of
from .table import Table


def tables_of(grids: Iterator[Grid], vocabulary: Vocabulary) -> Iterator[Table]:
    """All have the same columns and units, since the first are computed before the last is read."""
    grid = next(grids)
    heading = first_heading(grid, vocabulary)
    sections = sections_of(grid, heading, heading.stop, vocabulary)
    first = assemble(grid, sections, vocabulary)
    titles = sections[0].titles
    comments = tuple(one for one in grid.comments if one[0] < heading.lines[0].row)
    yield first
    for grid in grids:
        if grid.cells.is_empty() and not grid.comments:
            continue
        later = sections_of(grid, heading, 0, vocabulary)
        later[0].titles = titles
        table = assemble(replace(grid, comments=comments + grid.comments), later, vocabulary)
        if len(sections) > 1 or len(later) > 1 or _shape(table) != _shape(first):
            row = min((line.row for one in later for line in one.notes), default=0)
            row = later[1].heading.lines[0].row if later[1:] else row
            hint = "a file this large holds one table, with its units in the header: split it"
            place = f"{grid.name}, row {row}" if row else grid.name
            raise refusal(place, "the columns or their units change along the file", hint)
        yield table


def _shape(table: Table) -> list[tuple[str, str, bool]]:
    stated = (column for column in table.columns if column.text)
    return [(c.name, c.unit, bool(c.doubt) and not c.source.startswith("column")) for c in stated]
