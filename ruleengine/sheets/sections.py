"""Gives every row of a grid its part, and so finds the tables on a sheet.

A row is set aside only where it is plainly no case. Any other stays among the values, where it is
computed or refused.
"""

import re
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, refusal
from .account import Part
from .grid import Grid
from .heading import Heading, read_heading
from .lines import VALUE, Line, is_no_value, is_value, unit_alone
from .mentions import statements_in
from .names import Vocabulary
from .numerals import floats, matches
from .summaries import SUMMARY, WHERE_IT_IS, is_summary

_NOTE = (
    r"(notes?|n\.?b|remarks?|comments?|source|ref|date|prepared|checked|approved|author|by|page"
    r"|rev|revision|end|units?)\b|[*†]"
)
_PAGE_MARK = re.compile(r"(?i)\W*(page \d+( ?(of|/) ?\d+)?|\(?continued\)?|cont'?d)\W*")
_MOST_SPELLINGS = 2_000
_FEW_ROWS = 10
"""So few are looked at one by one."""


@dataclass
class Section:
    """One table: its rows from `start` up to `stop`, less those that are set `aside`.

    `titles` stand above it, and `notes` among its rows or under them.
    """

    heading: Heading
    start: int
    stop: int = 0
    titles: list[Line] = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)
    aside: dict[int, tuple[Part, Line]] = field(default_factory=dict)
    warnings: list[Diagnostic] = field(default_factory=list)


def sections_of(grid: Grid, first: Heading, start: int, vocabulary: Vocabulary) -> list[Section]:
    """The tables from the row at `start` on, which stands under the header `first`."""
    titles = [Line.of(grid, at) for at in range(first.start if start else 0)]
    _refuse_values_above(grid, first, titles)
    sections = [Section(first, start, titles=titles)]
    walk = _Walk(grid, vocabulary)
    while following := walk.through(sections[-1]):
        sections.append(following)
    return sections


def _refuse_values_above(grid: Grid, heading: Heading, titles: list[Line]) -> None:
    """Rows that would be cases under the header must not vanish above it."""
    columns = len(heading.keys("number"))
    for line in titles:
        numbers, texts = heading.numbers_in(line), list(line.cells.values())
        counts_columns = texts == [str(number) for number in range(1, len(texts) + 1)]
        full = len(texts) == len(heading.columns) > 2 or len(numbers) > 1
        paired = len(numbers) <= len(texts) / 2 and len(texts) < len(heading.columns)
        is_row = numbers and len(numbers) > columns / 2 and full and not paired
        if is_row and not counts_columns and not re.match(SUMMARY, line.lead):
            cause = f"these values come before the header in {grid.row_name(heading.lines[0].row)}"
            hint = "give them a header of their own, naming its columns with --map, or remove them"
            raise refusal(f"{grid.name}, {grid.row_name(line.row)}", cause, hint)


class _Walk:
    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.grid, self.vocabulary = grid, vocabulary
        self._odd: dict[object, Array] = {}

    def through(self, section: Section) -> Section | None:
        """Reads a table to its end, and gives the next one."""
        grid, heading = self.grid, section.heading
        odd, resume = self._odd_rows(heading), section.start
        run: dict[int, Line] = {}
        for at in odd[np.searchsorted(odd, section.start) :].tolist():
            if at < resume:
                continue
            if at - 1 not in run:
                self._settle(section, run, "values")
                run = {}
            line = Line.of(grid, at)
            if not self._is_header(line, heading):
                run[at] = line
                continue
            if any(line.cells == one.cells for one in heading.lines) and not section.start:
                # A block of a large file may begin in the middle of a header.
                run[at] = line
                continue
            following = read_heading(grid, at, min(run, default=at), self.vocabulary)
            run = {before: one for before, one in run.items() if before < following.start}
            titles = self._settle(
                section, self._with_statements(section, run, following.start), "header"
            )
            run, resume = {}, following.stop
            if not self._is_page_break(section, following, titles):
                section.stop = min(titles, default=following.start)
                return Section(following, following.stop, titles=list(titles.values()))
            section.aside |= {at: ("title", one) for at, one in titles.items()}
            repeated = enumerate(following.lines, following.start)
            section.aside |= {at: ("repeated header", one) for at, one in repeated}
        section.stop = grid.cells.height
        if section.stop - 1 not in run:
            self._settle(section, run, "values")
            run = {}
        self._settle(section, self._with_statements(section, run, section.stop), "end")
        return None

    def _odd_rows(self, heading: Heading) -> Array:
        """The rows that need a look: those with no value, and those led by a telling word."""
        if (signature := tuple(heading.meanings.items())) not in self._odd:
            cells, odd = self.grid.cells, np.zeros(0, np.int64)
            if heading.keys("number") or heading.keys("text"):
                odd = np.union1d(_without_values(self.grid, heading), _led_by_a_word(cells))
            self._odd[signature] = odd
        return self._odd[signature]

    def _is_header(self, line: Line, heading: Heading) -> bool:
        if heading.holds_values(line) or line.score(self.vocabulary) < min(
            2, len(heading.meanings)
        ):
            return False
        return not self._is_statement(line)

    def _is_statement(self, line: Line) -> bool:
        texts = list(line.cells.values())
        stated = [one for one in statements_in(texts, self.vocabulary) if one.fits]
        return len(texts) <= 3 * len(stated) and stated[0].column.text in texts[0]

    def _with_statements(
        self, section: Section, run: dict[int, Line], stop: int
    ) -> dict[int, Line]:
        """The run, with the rows such as `length, 280` that lead up to it and look like values."""
        at = min(run, default=stop) - 1
        while at > section.start and len(section.heading.meanings) > 3:
            if at not in section.aside and not self._is_statement(line := Line.of(self.grid, at)):
                break
            line = section.aside.pop(at)[1] if at in section.aside else line
            section.notes = [note for note in section.notes if note.row != line.row]
            run, at = {at: line, **run}, at - 1
        return run

    def _is_page_break(self, section: Section, next_: Heading, titles: dict[int, Line]) -> bool:
        earlier = {line.text for line in section.titles}
        return [line.cells for line in next_.lines] == [
            line.cells for line in section.heading.lines
        ] and all(
            line.text in earlier or _PAGE_MARK.fullmatch(line.text) for line in titles.values()
        )

    def _settle(self, section: Section, run: dict[int, Line], before: str) -> dict[int, Line]:
        """Gives odd rows that follow each other their parts.

        They stand `before` values, a header or the end. Those just above a header are its titles,
        and are given back.
        """
        heading, titles, under_summary = section.heading, dict[int, Line](), False
        for at, line in run.items():
            if any(line.cells == one.cells for one in heading.lines):
                section.aside[at] = "repeated header", line
            elif is_summary(self.grid, section.start, at, heading, section.aside, under_summary):
                self._as_notes(section, titles)
                section.aside[at], under_summary = ("summary", line), True
            elif self._is_note(line, heading, lenient=before == "header"):
                if before == "values":
                    self._refuse_a_new_header(line, heading)
                titles[at] = line
            else:
                self._refuse_a_new_header(line, heading)
                self._as_notes(section, titles)
                if re.match(SUMMARY, line.lead):
                    place = f"{self.grid.name}, {self.grid.row_name(line.row)}"
                    message = f"{place}: `{line.lead}` is read as values, and not as a summary"
                    hint = "if it is a summary, remove it"
                    section.warnings.append(Diagnostic(message, hint=hint, severity="warning"))
        if before != "header":
            self._as_notes(section, titles)
        return titles

    def _as_notes(self, section: Section, lines: dict[int, Line]) -> None:
        section.aside |= {at: ("note", line) for at, line in lines.items()}
        section.notes += lines.values()
        lines.clear()

    def _is_note(self, line: Line, heading: Heading, lenient: bool) -> bool:
        announced = re.match(f"(?i){_NOTE}", line.lead) or line.lead.endswith(":")
        if self._is_statement(line) or line.is_rule:
            return True
        if heading.holds_values(line):
            few = len(heading.numbers_in(line)) < len(heading.keys("number")) / 2
            return bool(announced) and few and not heading.labels_in(line)
        own_id = heading.id_in(line)
        known = [text for key, text in line.cells.items() if key in heading.meanings]
        if any(map(is_no_value, known)) or own_id not in ("", line.lead):
            return False
        if announced or lenient or (heading.keys("id") and not own_id):
            return True
        if any(unit_alone(line.cells.get(key, "")) for key in heading.keys("number")):
            return True
        words = (line.text if self.grid.separator == " " else line.lead).split()
        # Among ids such as `hopper knuckle`, a few words are a case that has no values yet.
        return len(words) > (4 if own_id and self._ids_have_blanks(heading) else 1)

    def _ids_have_blanks(self, heading: Heading) -> bool:
        ids = self.grid.cells[heading.keys("id")[0]].head(_MOST_SPELLINGS)
        plain = np.setdiff1d(np.arange(len(ids)), self._odd_rows(heading))
        return bool(ids.gather(plain).str.contains(" ", literal=True).any())

    def _refuse_a_new_header(self, line: Line, heading: Heading) -> None:
        """Under a header that is not understood, the columns may mean anything."""
        numbers, place = heading.keys("number"), f"{self.grid.name}, {self.grid.row_name(line.row)}"
        texts = {line.cells[key] for key in numbers if key in line.cells}
        words = {text for text in texts if not (is_value(text) or is_no_value(text))}
        if heading.holds_values(line):
            return
        if any(map(unit_alone, words)):
            hint = "repeat the names above the new units"
            raise refusal(place, "a row of units stands among the values", hint)
        if len(words) > max(1, len(numbers) / 2):
            hint = "name its columns with --map, or remove the row"
            raise refusal(place, "this looks like a header, but its names are not known", hint)


def _without_values(grid: Grid, heading: Heading) -> Array:
    """Each column looks only at the rows that those before it left, so the first does the work."""
    left = np.arange(grid.cells.height)
    for key in (
        key for key in (*heading.keys("number"), *heading.keys("text")) if key in grid.keys
    ):
        column, meaning = grid.cells[key], heading.meanings[key]
        column = column if len(left) == len(column) else column.gather(left)
        if meaning.kind == "number":
            at = np.flatnonzero(~np.isfinite(floats(column.cast(pl.Float64, strict=False))))
            if len(at) > _FEW_ROWS:
                rest = column.gather(at)
                at = at[~matches(rest, VALUE) | matches(rest, "^1/")]
        else:
            valid = filter(meaning.accepts, column.drop_nulls().unique().head(_MOST_SPELLINGS))
            at = (~column.is_in(list(valid))).fill_null(True).arg_true().to_numpy()
        if len(left := left[at]) <= _FEW_ROWS:
            return left[[not heading.holds_values(Line.of(grid, at)) for at in left.tolist()]]
    return left


def _led_by_a_word(cells: pl.DataFrame) -> Array:
    lead = cells.to_series(0)
    if lead.has_nulls():
        lead = cells.select(pl.coalesce(pl.all())).to_series()
    telling = f"{SUMMARY}|{WHERE_IT_IS}|(?i)^(?:{_NOTE})"
    return lead.str.contains(telling).arg_true().to_numpy().astype(np.int64)
