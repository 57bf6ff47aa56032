"""A reviewer's comments: their table, and the case that each of them is on."""

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import polars as pl

from ..evaluation.inputs import Cases
from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.spelling import fold
from ..sheets.file_formats.encodings import detect_encoding
from ..sheets.files import Files
from ..sheets.grid import BLANKS, Grid, ReadOptions
from ..sheets.numerals import EXCEL_ERROR
from ..sheets.reading import read_grid
from .columns import WAS

STATES = "open", "answered", "closed"
_COLUMNS = {
    "number": ("number", "no", "nr", "#"),
    "id": ("id", "case", "caseid"),
    "author": ("author",),
    "date": ("date",),
    "text": ("text", "comment"),
    "reply": ("reply", "answer"),
    "state": ("state", "status"),
}
_NEEDED = "number", "id", "text", "state"
_MARKED = re.compile(r"(.*?) *\((removed|former|present)\)")
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
"""In a text file such a cell stands behind one more apostrophe, or a spreadsheet would run it."""
NEW_TABLE = f"{','.join(_COLUMNS)}\n".encode("utf-8-sig")
"""Excel reads it as UTF-8 only with that mark."""


@dataclass(frozen=True)
class Comment:
    """`written` is its id as the table has it, and blank if it is on the whole calculation.

    `case` is that case's present id, if it has one. `others` holds the table's further columns.
    """

    place: str
    number: str
    written: str
    author: str
    date: str
    text: str
    reply: str
    state: str
    others: Mapping[str, str]
    case: str = ""

    @property
    def named(self) -> str:
        """The id that it gives, without a mark in brackets."""
        marked = _MARKED.fullmatch(self.written) if self.written != self.case else None
        return marked[1] if marked else self.written


def former_ids(batches: Sequence[Cases]) -> dict[str, str]:
    """The present id of each case that has been renamed, by its former one."""
    found: dict[str, str] = {}
    for cases in batches:
        if (was := cases.own(WAS)) is None:
            continue
        pairs = pl.DataFrame({"was": was.str.strip_chars(), "id": cases.ids})
        for former, present in pairs.filter(pl.col("was") != "").iter_rows():
            if found.setdefault(former, present) != present:
                both = f"both {found[former]} and {present}"
                raise InputError(
                    f"{cases.source}: the column `{WAS}` says that {both} were {former}"
                )
    return found


def comments_on(
    batches: Sequence[Cases], files: Files, removed: Collection[str] = ()
) -> list[Comment]:
    """Those that the case file names. `removed` holds the ids of cases that are gone."""
    if not (comments := read_comments(batches[0], files)):
        return []
    ids, former = {case for cases in batches for case in cases.ids}, former_ids(batches)
    return [_placed(comment, ids, former, removed) for comment in comments]


def read_comments(cases: Cases, files: Files) -> list[Comment]:
    """As they are written, with no `case` yet."""
    name, options = cases.attached.comments, cases.attached.options
    comments = (
        list(_read(read_grid(name, files.content(name), options), options.columns)) if name else []
    )
    seen: dict[str, Comment] = {}
    for comment in comments:
        if seen.setdefault(comment.number, comment) is not comment:
            raise InputError(f"{comment.place}: two comments have the number {comment.number}")
    return comments


def _read(grid: Grid, renamed: Mapping[str, str]) -> Iterator[Comment]:
    for row, line in grid.comments:
        if grid.separator and grid.separator in line:
            message = f"{grid.row_place(row)} begins with #, and so would be skipped"
            raise InputError(Diagnostic(message, hint="write `number` and 1, without the #"))
    if grid.cells.is_empty():
        raise InputError(f"{grid.name} is empty")
    names, rows = _names(grid, renamed), grid.cells.rows()[1:]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{grid.name} has two columns for `{twice[0]}`")
    if lacking := [name for name in _NEEDED if name not in names]:
        hint = f"the first row of a table of comments names its columns: {', '.join(_COLUMNS)}"
        raise InputError(Diagnostic(f"{grid.name} has no column `{lacking[0]}`", hint=hint))
    for row, cells in zip(grid.rows[1:].tolist(), rows, strict=True):
        given = {name: _as_typed(cell or "") for name, cell in zip(names, cells, strict=True)}
        place = grid.row_place(row)
        if broken := [cell for cell in given.values() if re.fullmatch(EXCEL_ERROR, cell)]:
            raise InputError(f"{place}: a cell holds {broken[0]}, and not its text")
        number, case, author, date, text, reply, state = (given.pop(name, "") for name in _COLUMNS)
        if not (number and text):
            raise InputError(f"{place}: a comment needs a number and a text")
        if state.lower() not in STATES:
            raise InputError(f"{place}: the state is `{state}`: write open, answered or closed")
        others = {name: cell for name, cell in given.items() if cell}
        date = date.removesuffix(" 00:00:00")
        yield Comment(place, number, case, author, date, text, reply, state.lower(), others)


def _as_typed(cell: str) -> str:
    return cell.removeprefix("'") if _LIKE_A_FORMULA.match(cell) else cell


def _names(grid: Grid, renamed: Mapping[str, str]) -> list[str]:
    header = zip(grid.cells.row(0), grid.keys, strict=True)
    return [_name_of(text or f"column {key}", renamed) for text, key in header]


def _name_of(header: str, renamed: Mapping[str, str]) -> str:
    word = fold(
        next((ours for theirs, ours in renamed.items() if fold(theirs) == fold(header)), header)
    )
    return next((name for name, words in _COLUMNS.items() if word.strip(".") in words), header)


def _placed(
    comment: Comment, ids: Collection[str], former: Mapping[str, str], removed: Collection[str]
) -> Comment:
    name, mark = comment.written, ""
    if name not in ids and (marked := _MARKED.fullmatch(name)):
        name, mark = marked[1], marked[2]
    meant = {"present": name if name in ids else "", "former": former.get(name, "")}
    found = {case for kind, case in meant.items() if case and mark in ("", kind)}
    lead = f"{comment.place}: comment {comment.number} is on `{name}`"
    if len(found) > 1:
        message = f"{lead}, which is both an id and the former id of {former[name]}"
        raise InputError(Diagnostic(message, hint=f"write `{name} (present)` or `{name} (former)`"))
    if found and not mark and name in removed and name in ids:
        message = f"{lead}, which is both an id and that of a case that was removed"
        raise InputError(
            Diagnostic(message, hint=f"write `{name} (present)` or `{name} (removed)`")
        )
    if mark == "removed" and name in ids and name not in (*former.values(), *removed):
        raise InputError(f"{lead} as removed, but that case is still there")
    if found or not name or mark == "removed" or name in removed:
        return replace(comment, case=found.pop() if found else "")
    hint = suggestion(name, [*ids][:2000]) or (
        f"if the case is gone, write `{name} (removed)`. If it is renamed, give it a column `{WAS}`"
    )
    raise InputError(Diagnostic(f"{lead}, and no case has that id", hint=hint))


def with_comment(
    name: str, content: bytes, options: ReadOptions, number: str, cells: Mapping[str, str]
) -> bytes:
    """The table with these cells in the row of that number, which is added if it is new.

    The rest stays as it is written. A table that would then be read otherwise is refused.
    """
    typed = {column: re.sub("\r\n?", "\n", text).strip(BLANKS) for column, text in cells.items()}
    grid = read_grid(name, content, options)
    meant = _contents(grid, options)
    meant[number] = meant.get(number, {}) | {"number": number} | typed
    meant[number] = {column: text for column, text in meant[number].items() if text}
    if broken := [text for text in typed.values() if re.fullmatch(EXCEL_ERROR, text)]:
        raise InputError(f"{broken[0]} alone would be read as an error of Excel: add a word")
    if "text" not in meant[number]:
        raise InputError("the comment has no text")
    cause = "cannot be written back as it is"
    if grid.separator in (",", ";", "\t", "|"):
        encoding = detect_encoding(io.BytesIO(content), options.encoding).name
        if encoding in ("utf-16", "utf-32"):
            encoding += "-le" if content.startswith(b"\xff\xfe") else "-be"
        try:
            with suppress(UnicodeDecodeError, csv.Error, IndexError, InputError):
                text = _with_cells(content.decode(encoding), grid, options, number, typed)
                written = text.encode(encoding)
                if _contents(read_grid(name, written, options), options) == meant:
                    return written
        except UnicodeEncodeError as error:
            cause = f"is {encoding} text, which cannot hold `{error.object[error.start]}`"
    hint = "save it as “CSV UTF-8”, and name that file under `comments` in the case file"
    raise InputError(Diagnostic(f"{name} {cause}", hint=hint))


def _contents(grid: Grid, options: ReadOptions) -> dict[str, dict[str, str]]:
    """The cells that are not empty, by the comment's number and their column."""
    names = _names(grid, options.columns)
    rows = (
        {name: _as_typed(cell) for name, cell in zip(names, row, strict=True) if cell}
        for row in grid.cells.rows()[1:]
    )
    return {row.get("number", ""): row for row in rows}


def _with_cells(
    text: str, grid: Grid, options: ReadOptions, number: str, cells: Mapping[str, str]
) -> str:
    assert grid.widths is not None
    mark, text = ("\ufeff", text[1:]) if text.startswith("\ufeff") else ("", text)
    line_end = found[0] if (found := re.search("\r\n?|\n", text)) else "\n"
    lines = io.StringIO(text if text.endswith(("\r", "\n")) else text + line_end, "").readlines()
    reader = csv.reader(lines, delimiter=grid.separator, skipinitialspace=True)
    ends = [reader.line_num for _ in reader]
    rows = ["".join(lines[start:end]) for start, end in pairwise([0, *ends])]

    header, *body = (row - 1 for row in grid.rows.tolist())
    names, width = _names(grid, options.columns), int(grid.widths.max())
    places = {name: int(key) - 1 for name, key in zip(names, grid.keys, strict=True)}
    added = [name for name, cell in cells.items() if cell and name not in places]
    places |= {name: width + count for count, name in enumerate(added)}

    def put(row: int, given: Mapping[str, str]) -> None:
        [own] = csv.reader([rows[row]], delimiter=grid.separator, skipinitialspace=True)
        own += [""] * (width + len(added) - len(own))
        for name in given.keys() & places.keys():
            own[places[name]] = (
                f"'{given[name]}" if _LIKE_A_FORMULA.match(given[name]) else given[name]
            )
        rows[row] = grid.separator.join(map(_quoted, own)) + line_end

    if added:
        for row in (header, *body):
            put(row, {name: name for name in added} if row == header else {})
    by_number = dict(zip(_contents(grid, options), body, strict=True))
    if number not in by_number:
        rows.append(line_end)
    put(by_number.get(number, -1), {"number": number, **cells})
    return mark + "".join(rows)


def _quoted(cell: str) -> str:
    """Also for the separators of other tables, since a reader must find out which this one has."""
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[,;|"#\t\r\n]', cell) else cell
