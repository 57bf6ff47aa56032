"""Text with spaces between its cells, as finite element programs print it.

There a space also parts the words of a title, and those of a name such as `Node Label`. Lines that
are no plain rows are rewritten here with their cells in quotes.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

import numpy as np

from .grid import HEAD_ROWS

_NUMBER = re.compile(r"(?i)[-+−]?(?:(?:\d++[.,]?\d*+|\.\d++)(?:[ed][-+]?\d+)?|nan|inf)")
# A unit in brackets belongs to the name before it.
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+(?:(?<=\w) [\[(](?:[^\d\s]|1/)\S*)?')
_SENTENCE = re.compile(r"[^=]=(?!=)|\S ?:(\s|$)|^\s*\*+ *\w")
_RULE = re.compile(r"[\s\-=_*+]*")
_RUN_TOGETHER = re.compile(rb"(\.\d+[ED][-+]\d\d|\.\d{4,})(?=-\d*\.\d)")
_REACH = 8
"""How many lines may lie between a header and its first row."""
Span = tuple[int, int]


@dataclass(frozen=True)
class _Line:
    text: str
    words: list[Span]
    numbers: list[bool]
    is_sentence: bool

    @classmethod
    def of(cls, data: bytes) -> "_Line":
        text = data.decode(errors="replace").expandtabs()
        words = list(_WORD.finditer(text))
        numbers = [bool(_NUMBER.fullmatch(word[0])) for word in words]
        sentence = _SENTENCE.search(re.sub(r'"[^"]*"', "", text)) and not _RULE.fullmatch(text)
        return cls(text, [word.span() for word in words], numbers, bool(sentence))

    @property
    def phrases(self) -> list[Span]:
        """Words with a single space between them are one phrase, unless the first is a number."""
        found: list[Span] = []
        joinable = False
        for (start, end), is_number in zip(self.words, self.numbers, strict=True):
            if joinable and start - found[-1][1] == 1:
                found[-1] = found[-1][0], end
            else:
                found.append((start, end))
                joinable = not is_number
        return found

    @property
    def is_numeric(self) -> bool:
        return bool(self.numbers) and self.numbers[0] and not self.is_sentence


def with_cells_quoted(data: bytes) -> bytes:
    if b"-" in data[:65536] and _RUN_TOGETHER.search(data[:65536]):
        data = _RUN_TOGETHER.sub(rb"\1 ", data)
    text = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(text == 10)
    starts = np.r_[0, ends[:-1] + 1]

    @cache
    def line(at: int) -> _Line:
        return _Line.of(data[starts[at] : ends[at]] if 0 <= at < len(ends) else b"")

    head = [one for one in map(line, range(HEAD_ROWS)) if any(one.numbers) and not one.is_sentence]
    sizes = Counter[int]()
    for one in head:
        sizes[len(one.words)] += sum(one.numbers)
    usual = max(sizes, key=sizes.__getitem__, default=0)
    numeric = sum(one.is_numeric for one in head if len(one.words) == usual) * 2 >= sum(
        len(one.words) == usual for one in head
    )

    blank = text <= 32
    words = np.flatnonzero(~blank & np.r_[True, blank[:-1]])
    first, after = np.searchsorted(words, starts), np.searchsorted(words, ends)
    odd = after - first != usual
    odd[np.searchsorted(ends, np.flatnonzero((text == ord("=")) | (text == ord('"'))))] = True
    odd[:HEAD_ROWS] = True
    if numeric and len(words):
        odd |= text[words.take(first, mode="clip")] > ord("9")
    pieces, done = [], 0
    for at in np.flatnonzero(odd & (after > first)).tolist():
        around = [line(at + step) for step in range(-1, _REACH + 1)]
        if (cells := _cells(around[1], around[0], around[2:], usual)) is not None:
            quoted = " ".join('"' + cell.replace('"', '""') + '"' for cell in cells)
            pieces += [data[done : starts[at]], quoted.encode()]
            done = ends[at]
    return b"".join([*pieces, data[done:]])


def _cells(line: _Line, before: _Line, later: list[_Line], usual: int) -> list[str] | None:
    """A line's cells, or None if each word is one."""
    whole, count = [line.text.strip()], len(line.words)
    if line.is_sentence:
        return whole
    if (line.is_numeric and sum(line.numbers) * 2 >= count) or _RULE.fullmatch(line.text):
        return None
    rows = [one for one in later if one.is_numeric] or [one for one in later if any(one.numbers)]
    below = rows[0] if rows else before
    # `@Loc 1` under each of two names is as many words as a row of four numbers.
    by_chance = below.is_numeric and any(line.numbers[1:])
    has_phrases = line.phrases != line.words or not any(line.numbers)
    if (
        (count != len(below.words) or by_chance)
        and has_phrases
        and (cells := _aligned(line, below))
    ):
        return cells
    for neighbour in (before, later[0]):
        beside_a_row = (
            any(line.numbers) and any(neighbour.numbers) and len(neighbour.words) == usual
        )
        if not neighbour.is_sentence and (len(neighbour.words) == count or beside_a_row):
            return None
    if any(line.numbers):
        return None if line.phrases[1:] else whole
    following = next((one for one in later if not _RULE.fullmatch(one.text)), None)
    return None if count == len(below.words) or following is below else whole


def _aligned(line: _Line, row: _Line) -> list[str] | None:
    """The phrases of a line, each in the column of the row that it stands over."""
    cells = [""] * len(row.words)
    for start, end in line.phrases:
        over = [i for i, (left, right) in enumerate(row.words) if start < right and left < end]
        if len(over) != 1 or cells[over[0]]:
            return None
        cells[over[0]] = line.text[start:end].strip('"')
    return cells if any(cells[1:]) else None
