"""The one reader: any supported file as a grid of cells, or as a table under its header."""

import io
from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from ..language.diagnostics import Diagnostic, InputError
from .delimited import text_grids
from .formats import decoded, format_of, parquet_errors, parse_json, parse_yaml, rows_of
from .grid import HEAD_ROWS, Grid, ReadOptions, filled, frame_of, trimmed
from .table import Column, Known, Table, find_header, under
from .workbooks import workbook_grids

__all__ = ["Column", "Grid", "ReadOptions", "Table", "read_grid", "read_table"]

DEFAULTS = ReadOptions()
RAGGED = "the row's cells do not line up with the header"


def read_grid(name: str, content: bytes, options: ReadOptions = DEFAULTS) -> Grid:
    """Every cell. Of a workbook, the chosen sheet or the only one that holds numbers."""
    grids = _grids(name, content, options)
    if len(grids) == 1:
        return next(iter(grids.values()))
    counts = {title: int(grid.numeric(0, HEAD_ROWS).sum()) for title, grid in grids.items()}
    return grids[_best(name, counts, share=0.1)]


def read_table(name: str, content: bytes, options: ReadOptions, known: Known) -> Table:
    """The table whose header holds most of the names that `known` accepts."""
    table = find_table(name, content, options, known)
    if len(table.ragged):
        hint = "look for a missing value, or a separator inside a cell such as a decimal comma"
        row = table.rows[table.ragged[0]]
        raise InputError(Diagnostic(f"{name}, row {row}: {RAGGED}", hint=hint))
    return table


def find_table(name: str, content: bytes, options: ReadOptions, known: Known) -> Table:
    """As `read_table`, for a caller that deals with ragged rows itself."""
    grids = _grids(name, content, options)
    headers = {title: find_header(grid, known, options.columns) for title, grid in grids.items()}
    title = _best(name, {title: header.score for title, header in headers.items()}, share=0.5)
    grid, header = grids[title], headers[title]
    if not header.columns:
        raise InputError(f"{name} is empty")
    if grid.comments and not header.score:
        # Programs often write their header as a comment.
        lines = decoded(name, content, options)[0].split("\n", 2 * HEAD_ROWS)
        for at, line in enumerate(lines):
            if line.strip() and not line.lstrip().startswith("#"):
                break
            lines[at] = line.lstrip("# ")
        plain = "\n".join(lines).encode()
        opened = _grids(name, plain, replace(options, encoding=""))[""]
        if (found := find_header(opened, known, options.columns)).score:
            grid, header = replace(opened, warnings=grid.warnings), found
    return under(header, grid)


def _best(name: str, scores: Mapping[str, int], share: float) -> str:
    """The sheet with the highest score, if no other has more than `share` of it."""
    if not scores:
        raise InputError(f"{name} has no visible sheet: choose one with --sheet")
    best = max(scores, key=lambda title: scores[title])
    rivals = [title for title, score in scores.items() if score > share * scores[best]]
    if len(rivals) > 1:
        hint = "choose one with --sheet, or with `sheet:` beside a data file's `file:`"
        message = f"{name} has several sheets that could be meant: {', '.join(rivals)}"
        raise InputError(Diagnostic(message, hint=hint))
    return best


def _grids(name: str, content: bytes, options: ReadOptions) -> dict[str, Grid]:
    kind = format_of(name, content[:4096])
    warnings: tuple[Diagnostic, ...] = ()
    if kind == "workbook":
        return workbook_grids(name, content, options)
    if kind == "text":
        [grid] = text_grids(name, lambda: io.BytesIO(content), options)
        return {"": replace(grid, notation=replace(grid.notation, columns=grid.cells.get_columns))}
    if kind == "parquet":
        with parquet_errors(name):
            frame = pl.read_parquet(io.BytesIO(content))
            body = frame.fill_nan(None).cast(pl.String)
            names = frame_of([list(frame.columns)])
            body.columns = names.columns
            cells = trimmed(pl.concat([names, body]))
    else:
        text, warnings = decoded(name, content, options)
        data = parse_json(name, text) if kind == "json" else parse_yaml(name, text).plain()
        cells = frame_of(rows_of(name, data))
    cells, kept = filled(cells)
    return {"": Grid(name, cells, kept + 1, options.typed_notation, warnings)}
