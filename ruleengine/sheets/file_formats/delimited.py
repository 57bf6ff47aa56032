"""Text with cells between commas, semicolons, tabs, bars or spaces, whole or in blocks."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import islice, pairwise
from typing import BinaryIO

import numpy as np
import polars as pl

from ...language.arrays import Array
from ...language.diagnostics import InputError, Remedy, refusal
from ..grid import HEAD_ROWS, MAX_COLUMNS, Grid, ReadOptions, filled, frame_of, trimmed
from ..numerals import POINT, Notation
from .detection import not_read
from .encodings import Encoding, detect_encoding
from .spaced import Spaced, with_cells_quoted

MAX_PADDING = 50_000_000
"""Empty cells that may be added to make rows of unequal length into a rectangle."""
_ONE_COLUMN = "\x1f"
_HEAD = 1 << 18
_SMALL = 30_000
"""Fewer bytes than this are split before polars would have started."""
_NUMBER = re.compile(r"[-+−]?(?:\d++[.,]?\d*+|\.\d++)(?:[eEdD][-+]?\d+)?")
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+(?:,\d+)?(?:[eEdD][-+]?\d+)?")
_SEPARATING_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d+,|(?<=\.)\d+,(?=\d+\.)")
_DECLARED = re.compile(rb'"?sep=([,;\t| ])"?[,;\t]*(?=\n)', re.I)
_COMMENT = rb"[ \t]*#(?!N/A|NV\b|[A-Z/0]+[!?]|##+\n)"


def text_grids(
    name: str,
    opener: Callable[[], BinaryIO],
    options: ReadOptions,
    block: int = -1,
    typed: Collection[str] | None = None,
) -> Iterator[Grid]:
    """The file as one grid, or as one for about every `block` characters.

    After the first, the `typed` columns come as numbers where a block holds nothing else in them.
    """
    with opener() as stream:
        encoding = detect_encoding(stream, options.encoding)
    separator, notation, offset, width = "", Notation(), 0, 0
    for data, ends_open in _blocks(name, opener, encoding, block):
        if not separator:
            if declared := _DECLARED.match(data):
                separator, data = declared[1].decode(), data[declared.end() :]
            head = data[:_HEAD].decode(errors="ignore").split("\n", 10 * HEAD_ROWS)
            separator = separator or _separator(name, head[:-1] or head, options)
            notation = _notation(opener, separator, options)
        data, comments = _without_comments(data, separator, offset)
        data = _tidy(name, data, separator, offset)
        cells = None
        if typed and width and not ends_open:
            cells = _with_numbers(data, separator, width, typed, notation)
        if cells is None:
            cells, widths = _split(name, data, separator)
        else:
            widths = np.broadcast_to(width, cells.height)
        cells, kept = filled(cells)
        if not offset and typed is not None:
            width = int(np.bincount(widths).argmax())
            notation = replace(notation, columns=cells.get_columns)
        grid = Grid(name, cells, kept + offset + 1, notation, encoding.warnings(name), separator)
        ends_open = ends_open and len(widths) - 1 in kept[-1:]
        yield replace(grid, widths=widths[kept], comments=comments, ends_open=ends_open)
        offset += len(widths)


def _blocks(
    name: str, opener: Callable[[], BinaryIO], encoding: Encoding, size: int
) -> Iterator[tuple[bytes, bool]]:
    """Whole rows as UTF-8, and whether the last had no line end. An empty file has one row."""
    with io.TextIOWrapper(opener(), encoding.name, encoding.errors) as stream:
        try:
            text = stream.read(size).lstrip("\ufeff") or "\n"
            while text:
                lines = [text, stream.readline()]
                inside = '"' in text + lines[1] and sum(part.count('"') for part in lines) % 2
                # A cell in quotes may hold line ends. An inch mark never closes, hence the bound.
                while inside and lines[-1] and len(lines) < 10_000:
                    lines.append(stream.readline())
                    inside = lines[-1].count('"') % 2 == 0
                data = "".join(lines).rstrip("\x1a\0").encode()
                if b"\0" in data[:4096] and re.search(rb"[\x01-\x08\x0e-\x19]", data[:4096]):
                    raise not_read(name, "is not text")
                yield (data, False) if data.endswith(b"\n") else (data + b"\n", True)
                text = stream.read(size)
        except UnicodeError:
            raise encoding.refusal(name) from None


def _separator(name: str, head: list[str], options: ReadOptions) -> str:
    """Each line votes with its number of cells, so that a title counts for little."""
    text = "\n".join(head)
    unquoted = (
        re.sub(r'(?<![^,;\t| \n])(?:"[^"]*")+', "x", text).split("\n") if '"' in text else head
    )
    written = (line for line in unquoted if line.strip() and not re.match(r"\s*#\s", line))
    lines = list(islice(written, HEAD_ROWS))
    votes: Counter[str] = Counter()
    shapes = re.sub(r"\d+", "1", "\n".join(lines)).split("\n")
    for line, count in Counter(shapes).items():
        words = line.split()
        numbers = sum(bool(_NUMBER.fullmatch(word)) and word[-1] != "," for word in words)
        commas = len(_SEPARATING_COMMA.findall(line))
        mark = max(";|\t", key=line.strip(" ").count)
        if line.strip(" ").count(mark) >= max(commas, 1) and (mark != "\t" or len(words) > 1):
            votes[mark] += count * (line.count(mark) + 1)
        elif len(words) > 1 and numbers and (numbers == len(words) or "," not in line):
            votes[" "] += count * numbers
        elif "," in line:
            votes[","] += count * (line.count(",") + 1)
    if not votes:
        return "\t" if any("\t" in line for line in lines) else _ONE_COLUMN
    separator = max(";\t|, ", key=lambda mark: votes[mark])
    spaced = (line.split() for line in lines if "\t" not in line)
    if separator == "\t" and any(
        len(words) > 1 and all(map(_NUMBER.fullmatch, words)) for words in spaced
    ):
        return " "
    if separator != " " and _is_spaced(list(set(shapes)), separator):
        return " "
    if separator == " " and sum(bool(_NUMBER.fullmatch(x.strip())) for x in lines) > votes[" "]:
        return _ONE_COLUMN
    if separator == "," and _has_decimal_commas(name, [x.strip() for x in lines], options):
        return _ONE_COLUMN
    return separator


def _is_spaced(lines: list[str], separator: str) -> bool:
    """Whether the separator is in titles alone, and the numbers stand between spaces."""
    cells = (cell for line in lines if separator in line for cell in line.split(separator))
    spaced = (line.split() for line in lines if separator not in line)
    return not any(_NUMBER.fullmatch(cell.strip(' "')) for cell in cells) and any(
        len(words) > 1 and all(map(_NUMBER.fullmatch, words)) for words in spaced
    )


def _has_decimal_commas(name: str, lines: list[str], options: ReadOptions) -> bool:
    """Whether lines such as `12,5` are one number each."""
    start = next((i for i, line in enumerate(lines) if _DECIMAL_COMMA.fullmatch(line)), len(lines))
    body = lines[start:]
    if not body or any("," in line and not _DECIMAL_COMMA.fullmatch(line) for line in body):
        return False
    if start and "," in lines[start - 1]:
        return not any("," in line for line in body)
    if options.marks:
        return bool(options.marks.comma)
    firsts = [float(line.split(",")[0]) for line in body if re.match(r"\d{1,15},", line)]
    counting = len(firsts) == len(body) > 2 and all(a < b for a, b in pairwise(firsts))
    if any(re.search(r",0\d|^[-−]0,", line) for line in body) or (start and not counting):
        return True
    if counting:
        return False
    shown = next((line for line in body if "," in line), body[0])
    remedy = Remedy("decimal", "give ", " a comma for one number, or a point for two")
    raise refusal(name, f"`{shown}` may be one number or two", remedy)


def _notation(opener: Callable[[], BinaryIO], separator: str, options: ReadOptions) -> Notation:
    if options.marks or separator in ";\t|":
        return Notation(options.marks)
    sign = b'"' if separator == "," else b","
    with opener() as stream:
        possible = any(sign in chunk for chunk in iter(lambda: stream.read(1 << 22), b""))
    return Notation(None if possible else POINT, presume_point=True)


def _quoted(separator: str) -> bytes:
    return rb'(?<![^%b\n])"(?:[^"]++|"")*+"' % re.escape(separator.encode())


def _without_comments(
    data: bytes, separator: str, offset: int
) -> tuple[bytes, tuple[tuple[int, str], ...]]:
    """The same rows with the comments emptied, and each comment with its row."""
    if b"#" not in data:
        return data, ()
    mark = separator.encode()
    # Beside separators, `#12` is somebody's id: a comment has a space or stands alone.
    alone = b"" if separator in (" ", _ONE_COLUMN) else rb"(?=[ #]|[^%b\n]*\n)" % re.escape(mark)
    stop = data.index(b"\n", data.rindex(b"#")) + 1
    pattern = rb"(%b)|^%b%b.*" % (_quoted(separator), _COMMENT, alone)
    head = data[:_HEAD].split(b"\n")
    lines = (
        content.decode(errors="replace")
        for content in head
        if content and not re.match(_COMMENT, content)
    )
    widths = Counter(len(split_line(line, separator)) for line in islice(lines, HEAD_ROWS))
    usual = max(widths, key=widths.__getitem__, default=0)
    opening = re.match(rb"(?:[ \t]*(?:#.*)?\n)*", data)
    body = opening.end() if opening and not offset else 0
    comments, row, counted = [], offset + 1, 0

    def emptied(found: re.Match[bytes]) -> bytes:
        nonlocal row, counted
        row, counted = row + data.count(b"\n", counted, found.start()), found.end()
        if found[1] or (found.start() >= body and _is_a_row(found[0], separator, usual)):
            return found[0]
        if text := found[0].decode(errors="replace").strip().lstrip("# "):
            comments.append((row, text))
        return b""

    return re.sub(pattern, emptied, data[:stop], flags=re.M) + data[stop:], tuple(comments)


def split_line(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [word[0].strip('"') for word in Spaced.of(line).words]
    return [cell.strip().strip('"') for cell in line.split(separator)]


def _is_a_row(line: bytes, separator: str, usual: int) -> bool:
    """Whether a line that begins with `#` among the rows is one of them, with such an id."""
    lead, *others = split_line(line.decode(errors="replace"), separator)
    has_a_number = any(_NUMBER.fullmatch(cell) for cell in others)
    if separator == " ":
        return has_a_number and len(others) + 1 == usual and bool(re.fullmatch(r"#[\w-]+", lead))
    return has_a_number or len(others) + 1 >= usual > 1


def _tidy(name: str, data: bytes, separator: str, offset: int) -> bytes:
    """The same rows with one separator between cells, and regular quotes."""
    mark, quoted = re.escape(separator.encode()), _quoted(separator)
    if separator == " ":
        text = np.frombuffer(b"\n" + with_cells_quoted(data).replace(b"\t", b" "), np.uint8)
        spare = (text[1:] == 32) & ((text[:-1] == 32) | (text[:-1] == 10))
        data = text[1:][~spare].tobytes().replace(b" \n", b"\n")
        # A unit in brackets belongs to the name before it.
        data = re.sub(rb"(?<=\w) (?=[\[(][^\d\s]|[\[(]1/)", b"", data[:_HEAD]) + data[_HEAD:]
    regular = rb'(?:[^"]*+%b(?![^%b\n]))*+[^"]*+' % (quoted, mark)
    if b'"' not in data or re.fullmatch(regular, data):
        return data
    # A title may begin with a quotation and go on after it.
    title = rb'^"[^"%b\n]*" *[^"%b\s][^%b\n]*$' % (mark, mark, mark)
    data = re.sub(title, lambda found: b'"%b"' % found[0].replace(b'"', b'""'), data, flags=re.M)
    source = io.StringIO(re.sub(rb'" +(?=%b|\n)' % mark, b'"', data).decode())
    target = io.StringIO()
    writer, row = csv.writer(target, delimiter=separator, lineterminator="\n"), offset + 1
    try:
        for cells in csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True):
            writer.writerow(cells)
            row += 1
    except csv.Error:
        message = f'{name}, row {row}: a cell opens with a quote (") and does not end with one'
        raise InputError(message) from None
    return target.getvalue().encode()


def _widths(data: bytes, separator: str) -> Array:
    text = np.frombuffer(data, np.uint8)
    ends, marks = text == 10, text == ord(separator)
    if b'"' in data:
        outside = ~np.logical_xor.accumulate(text == 34)
        ends &= outside
        marks &= outside
    return np.diff(np.searchsorted(np.flatnonzero(marks), np.flatnonzero(ends)), prepend=0) + 1


def _with_numbers(
    data: bytes, separator: str, width: int, typed: Collection[str], notation: Notation
) -> pl.DataFrame | None:
    """Plain rows of `width` cells, read several times as fast as text. Else nothing."""
    comma = bool(notation.marks.comma) and separator != ","
    is_plain = (not comma or b"." not in data) and (comma or notation.marks.point)
    keys = [str(number) for number in range(1, width + 1)]
    schema = {key: pl.Float64 if key in typed else pl.String for key in keys}
    if not is_plain or pl.Float64 not in schema.values():
        return None
    try:
        cells = pl.read_csv(
            data, has_header=False, separator=separator, schema=schema, decimal_comma=comma
        )
    except pl.exceptions.PolarsError:
        return None
    numbers = [column for column in cells if column.dtype == pl.Float64]
    if any(column.has_nulls() or not column.is_finite().all() for column in numbers):
        return None
    if cells.height != np.count_nonzero(np.frombuffer(data, np.uint8) == 10):
        return None
    texts = trimmed(cells.select(pl.col(pl.String)))
    return cells.with_columns(texts.get_columns())


def _split(name: str, data: bytes, separator: str) -> tuple[pl.DataFrame, Array]:
    widths = _widths(data, separator)
    width = int(widths.max())
    if width > MAX_COLUMNS:
        raise InputError(f"{name} has more than {MAX_COLUMNS:,} columns")
    if width * len(widths) - widths.sum() > MAX_PADDING:
        raise InputError(f"{name} is no table: one row has {width:,} cells and most have far fewer")
    if len(data) < _SMALL and b'"' not in data:
        return frame_of([line.split(separator) for line in data.decode().split("\n")[:-1]]), widths
    header = separator.join(map(str, range(1, width + 1))).encode() + b"\n"
    try:
        cells = pl.read_csv(header + data, separator=separator, infer_schema=False)
    except pl.exceptions.PolarsError as error:
        raise InputError(f"{name} cannot be read as a table: {str(error)[:200]}") from None
    if cells.height != len(widths):
        raise InputError(f"{name} cannot be read as a table: its rows cannot be told apart")
    # Mostly it is the header alone that holds a blank, or anything but ASCII.
    body = data[data.index(b"\n") :]
    if body.isascii() and not any(
        blank in body for blank in b' \t\v\f"' if blank != ord(separator)
    ):
        return pl.concat([trimmed(cells.head(1)), cells.slice(1)]), widths
    return trimmed(cells), widths
