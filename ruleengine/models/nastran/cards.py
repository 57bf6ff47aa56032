"""The text of a deck: its included files, its subcases, and the fields of its cards."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from ...language.arrays import Array
from ...language.diagnostics import InputError, refusal

Include = Callable[[list[str]], tuple[str, bytes]]
"""Gives the name and content of the first of these files that is there."""
MOST_INCLUDES = 1_000
_DEEPEST = 20
_RELATIVE = "if this path is of another computer, put the file beside the deck and name it alone"
_SMALL, _LARGE, _FIELDS = 8, 16, 8
_TEXT = pl.col("text")


def lines_of(name: str, content: bytes, include: Include) -> pl.DataFrame:
    """The `file`, `line` and `text` of all that is no comment, with included files put in."""
    count = 0

    def parts(file: str, content: bytes, within: tuple[str, ...]) -> Iterator[pl.DataFrame]:
        nonlocal count
        lines, done = _plain_lines(file, content), 0
        for at in lines["text"].str.contains(r"(?i)^\s*INCLUDE\b").arg_true():
            path, length = _included(lines.slice(at, 10))
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(file), path))
            by_the_deck = posixpath.normpath(posixpath.join(posixpath.dirname(name), path))
            try:
                other, text = include([beside, by_the_deck])
            except InputError as error:
                hint = _RELATIVE if re.match(r"/|\w+:", path) else ""
                raise refusal(place_of(lines, at), error.diagnostics[0].message, hint) from None
            count += 1
            if other in within or len(within) > _DEEPEST or count > MOST_INCLUDES:
                cause = "INCLUDE goes round in a circle, or names too many files"
                raise refusal(place_of(lines, at), cause)
            yield lines[done:at]
            yield from parts(other, text, (*within, other))
            done = at + length
        yield lines[done:]

    return pl.concat(parts(name, content, (name,)), rechunk=True)


def place_of(lines: pl.DataFrame, at: int) -> str:
    return f"{lines['file'][int(at)]}:{lines['line'][int(at)]}"


def _plain_lines(file: str, content: bytes) -> pl.DataFrame:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        text = content.decode("utf-16", "replace")
    else:
        text = content.decode("utf-8-sig", "replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    text = re.sub(r"\$.*", "", text)
    text = text.expandtabs(_SMALL) if "\t" in text else text
    texts = pl.Series("text", [text]).str.split("\n").explode().str.strip_chars_end()
    lines = texts.to_frame().with_row_index("line", 1).with_columns(file=pl.lit(file))
    return lines.filter(_TEXT != "")


def _included(lines: pl.DataFrame) -> tuple[str, int]:
    """The path, which may run over several lines if it is in quotes, and how many it takes."""
    statement = ""
    for length, text in enumerate(lines["text"], 1):
        statement += text.strip()
        if found := re.fullmatch(r"""(?i)INCLUDE\s*(?:'(.+)'|"(.+)"|([^'"]+))""", statement):
            return (found[1] or found[2] or found[3]).strip().replace("\\", "/"), length
    raise refusal(place_of(lines, 0), "INCLUDE names no file, or its quote is not closed")


def sections(name: str, lines: pl.DataFrame) -> tuple[list[str], pl.DataFrame]:
    """The lines before the bulk data, and the bulk data."""
    marks = lines["text"].str.contains(r"(?i)^\s*(BEGIN\s|ENDDATA|CEND$)").arg_true()
    start, has_control = 0, False
    for at in marks:
        text = " ".join(lines["text"][at].upper().split())
        if text.startswith("ENDDATA"):
            return lines["text"][:start].to_list(), lines[start:at]
        if text not in ("CEND", "BEGIN BULK"):
            raise refusal(place_of(lines, at), f"`{text[:40]}`: parts of a model are not read")
        if start and text == "BEGIN BULK":
            raise refusal(place_of(lines, at), "BEGIN BULK stands twice", "delete this line")
        start, has_control = start or (at + 1 if text == "BEGIN BULK" else 0), True
    if has_control:
        raise refusal(name, "the deck has no ENDDATA, so it seems to be cut short")
    return [], lines


def subcase_labels(control: list[str]) -> dict[str, tuple[str, ...]]:
    """The label, subtitle and title that each subcase has of its own."""
    labels: dict[str, tuple[str, ...]] = {}
    number = ""
    for line in control:
        if found := re.match(r"(?i)\s*(?:SUBC(?:ASE|OM|AS|A)?|SYMCOM)[\s=]+(\d{1,9})\s*$", line):
            number = str(int(found[1]))
            labels[number] = ()
        elif number and (found := re.match(r"(?i)\s*(?:LABE|SUBT|TITL)\w*\s*=\s*(.+)", line)):
            labels[number] += (found[1],)
    return labels


@dataclass(frozen=True)
class Cards:
    """Lines of bulk data. Each has the `card` that it belongs to and that card's `kind`, and
    holds `width` of its fields, from the field `first` on. The field after the name is 0."""

    lines: pl.DataFrame

    @classmethod
    def of(cls, bulk: pl.DataFrame) -> "Cards":
        is_free = _TEXT.str.head(10).str.contains(",", literal=True)
        head = (
            pl.when(is_free).then(_TEXT.str.splitn(",", 2).struct[0]).otherwise(_TEXT.str.head(8))
        )
        lines = bulk.with_columns(free=is_free, head=head.str.strip_chars().str.to_uppercase())
        heads = lines["head"]
        starts = heads.str.contains("^[^+*]").to_numpy()
        if len(starts) and not starts[0]:
            raise refusal(place_of(lines, 0), "this line continues no card")
        if len(odd := heads.str.contains(r"^(?:[^A-Z+*]|[A-Z][A-Z0-9]* +[^* ])").arg_true()):
            cause = f"`{heads[odd[0]]}` is not the name of a card, and copies by `=` are not read"
            raise refusal(place_of(lines, odd[0]), cause)
        width = np.where(heads.str.contains("*", literal=True).to_numpy(), _FIELDS // 2, _FIELDS)
        cards, before = np.cumsum(starts) - 1, np.cumsum(width) - width
        first = before - before[starts][cards]
        # Small fields begin a new row of eight, even after half a row of large ones.
        first += np.where(width == _FIELDS, first % _FIELDS, 0)
        kinds = heads.filter(starts).str.strip_chars_end("* ").gather(cards)
        lines = lines.with_columns(card=cards, kind=kinds, first=first, width=width)
        _refuse_strays(lines)
        return cls(lines)

    @cached_property
    def counts(self) -> dict[str, int]:
        return dict(self._heads["kind"].value_counts().sort("kind").iter_rows())

    @cached_property
    def _heads(self) -> pl.DataFrame:
        return self.lines.filter(pl.col("first") == 0)

    def only(self, *kinds: str) -> "Cards":
        if not self.counts.keys() & set(kinds):
            return Cards(self.lines.clear().with_columns(cells=pl.lit(None, pl.List(pl.String))))
        lines = self.lines.filter(pl.col("kind").is_in(kinds))
        lines = lines.with_columns(
            card=(pl.col("first") == 0).cum_sum() - 1,
            cells=pl.when("free").then(_TEXT).str.split(","),
        )
        is_long = pl.col("cells").list.len() > pl.col("width") + 2
        for at in lines.select(is_long & ~_TEXT.str.ends_with(",")).to_series().arg_true():
            raise refusal(
                place_of(lines, at), "the line has too many fields: continue it on another"
            )
        return Cards(lines)

    def __len__(self) -> int:
        return len(self._heads)

    @property
    def kinds(self) -> pl.Series:
        return self._heads["kind"]

    def refuse(self, where: Array, cause: str | Callable[[int], str]) -> None:
        """The first of the cards that are marked, if any is."""
        if where.any():
            at = int(where.argmax())
            named = f"{self.kinds[at]} {self.texts(0)[at]}".strip()
            said = cause if isinstance(cause, str) else cause(at)
            raise refusal(place_of(self._heads, at), f"{named} {said}")

    def texts(self, field: int) -> pl.Series:
        """Of each card, empty where it is blank."""
        slot = field - pl.col("first")
        size = _SMALL * _FIELDS // pl.col("width")
        fixed = _TEXT.str.slice(_SMALL + slot * size, size)
        free = pl.col("cells").list.get(slot + 1, null_on_oob=True)
        lines = self.lines.lazy().filter(slot >= 0, slot < pl.col("width"))
        text = pl.when("free").then(free).otherwise(fixed).str.strip_chars().fill_null("")
        found = lines.select("card", text=text).collect()
        if len(found) == len(self):
            return found["text"]
        blank = pl.repeat("", len(self), eager=True)
        return blank.scatter(found["card"], found["text"]) if len(found) else blank

    def whole(self, field: int, blank: int | None = None) -> Array:
        texts = self.texts(field)
        numbers = texts.cast(pl.Int32, strict=False).cast(pl.Int64)
        return self._checked(texts, numbers, blank, field, "a whole number")

    def real(self, field: int, blank: float | None = 0.0) -> Array:
        texts = self.texts(field)
        numbers = texts.cast(pl.Float64, strict=False)
        if len(odd := (numbers.is_null() & (texts != "")).arg_true()):
            # Nastran also writes 1.5D-3 and 1.5-3.
            plain = texts.gather(odd).str.replace(r"([\d.])(?:[dD]([-+]?)|([-+]))", "${1}E${2}${3}")
            numbers = numbers.scatter(odd, plain.cast(pl.Float64, strict=False))
        numbers = numbers.set(~(numbers.abs() < 1e30).fill_null(True), None)
        return self._checked(texts, numbers, blank, field, "a number")

    def _checked(
        self, texts: pl.Series, numbers: pl.Series, blank: float | None, field: int, what: str
    ) -> Array:
        if numbers.has_nulls():
            is_wrong = numbers.is_null() & ((texts != "") | (blank is None))
            place = f"in field {field % _FIELDS + 2} of its row {field // _FIELDS + 1}"
            self.refuse(is_wrong.to_numpy(), lambda at: f"needs {what} {place}, not `{texts[at]}`")
            numbers = numbers.fill_null(blank)
        return numbers.to_numpy(writable=True)


def _refuse_strays(lines: pl.DataFrame) -> None:
    """Old decks may keep a continuation anywhere, to be found by its name."""
    named = lines["head"].str.contains(r"^[+*].").arg_true()
    if len(named):
        before, names = lines[named - 1], lines["head"].gather(named).str.slice(1)
        last = before["text"].str.extract(r",\s*[+*]([^,\d.][^,]*)$")
        last = last.zip_with(before["free"], before["text"].str.slice(73, 7))
        last = last.str.strip_chars().str.to_uppercase().fill_null("")
        for at in named.filter((last != "") & (last != names.str.strip_chars())):
            cause = f"the continuation `{lines['head'][at]}` does not follow its own card"
            raise refusal(place_of(lines, at), cause)
