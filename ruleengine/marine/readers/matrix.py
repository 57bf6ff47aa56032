"""A table whose first row and first column label its cells."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.host import Part
from ..mechanics.arrays import Floats
from .options import read_options

if TYPE_CHECKING:
    from ...sheets.reading import Grid

_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")


def bracketed(text: str) -> list[str]:
    return [
        (square or round_).strip() for square, round_ in re.findall(r"\[(.*?)]|\((.*?)\)", text)
    ]


@dataclass(frozen=True)
class Matrix:
    """Rows and columns count from 0 in the body; -1 is that of the labels."""

    grid: "Grid"
    top: int
    """The row of column labels."""

    @classmethod
    def read(cls, part: Part, layout: str) -> "Matrix":
        """`layout` says what is expected, for the refusal of anything else."""
        from ...sheets.reading import read_grid

        grid = read_grid(part.name, part.content, read_options(part))
        head = enumerate(grid.cells.head(50).rows())
        starts = (at for at, row in head if any(_STARTS_AS_NUMBER.match(c or "") for c in row[1:]))
        top = next(starts, grid.cells.height)
        if top >= grid.cells.height - 1:
            raise refusal(part.name, "no table of numbers is found", layout)
        matrix = cls(grid, top)
        if grid.is_number(top, 0) and grid.numbers(0, top, top + 1)[0] != 0:
            raise refusal(matrix.place(-1, -1), "a number stands in the corner cell", layout)
        if grid.separator == " " and grid.widths is not None:
            for at in np.flatnonzero(grid.widths[top:] != grid.widths[top])[:1]:
                cause = "the row has not as many cells as the first"
                hint = "spaces cannot show an empty cell: fill every cell, the corner included"
                raise refusal(f"{part.name}, row {grid.rows[top + at]}", cause, hint)
        return matrix

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.cells.height - self.top - 1, self.grid.cells.width - 1

    @property
    def caption(self) -> str:
        """All text above the labels."""
        rows = self.grid.cells.head(self.top).rows()
        return " ".join([*self.grid.comments, *(cell for row in rows for cell in row if cell)])

    def text(self, row: int, column: int) -> str:
        return self.grid.cells.item(self.top + 1 + row, column + 1) or ""

    def place(self, row: int, column: int) -> str:
        return self.grid.place(self.top + 1 + row, column + 1)

    def body(self) -> Floats:
        """NaN where a cell is empty."""
        columns = range(1, self.grid.cells.width)
        return np.column_stack([self.grid.numbers(at, self.top + 1) for at in columns])

    def labels(self, axis: int, count: int, unit: str) -> Floats:
        """The first `count` labels of the rows (axis 0) or columns. Any may carry a unit."""
        import polars as pl

        from ...sheets.grid import strict_numbers

        cells = [(-1, at) if axis else (at, -1) for at in range(count)]
        texts = pl.Series([self.text(*cell) for cell in cells], dtype=pl.String)
        return strict_numbers(texts, self.grid.notation, lambda at: self.place(*cells[at]), unit)
