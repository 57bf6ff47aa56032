"""Element stresses from any other program, as a table or a listing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import numpy as np
import polars as pl

from ..language.arrays import Array
from ..language.diagnostics import refusal
from ..language.spelling import fold
from ..sheets.account import Account, Use
from ..sheets.file_formats.listings import HEAD_BYTES
from ..sheets.grid import ReadOptions
from ..sheets.names import Meaning, Vocabulary, same_unit
from ..sheets.reading import find_table
from ..sheets.table import InputTable
from .batches import ROD, StressBatch, Subcase, of_rods

SURFACES = ("bottom", "top")
COMPONENTS = ("xx", "yy", "xy")
_SPELLINGS = {
    "element": "element elem elementlabel elementid eid",
    "subcase": "subcase loadcase lc",
    "surface": "surface",
    "axial": "axial",
    "xx": "xx sx sxx s11 s.s11 sigxx",
    "yy": "yy sy syy s22 s.s22 sigyy",
    "xy": "xy sxy s12 s.s12 tauxy",
}
_NAMES = {spelling: name for name, own in _SPELLINGS.items() for spelling in own.split()}
_SURFACE_WORDS = {
    "bottom": 0,
    "z1": 0,
    "sneg": 0,
    "loc1": 0,
    "top": 1,
    "z2": 1,
    "spos": 1,
    "loc2": 1,
}
_NORMAL = re.compile(r"(s|s\.s|sig|sigma)?_?zz|(s|s\.s|sig)33|sz")
_TRANSVERSE = re.compile(r"(s|s\.s|sig|sigma|t|tau)?_?(xz|zx|yz|zy)|(s|s\.s|sig|tau)(13|31|23|32)")
_GREATEST_ACROSS = 0.05
"""The share of the table's greatest stress in the plane that one across the plate may have."""
_GREATEST_TRANSVERSE = 0.2
"""A shell does carry some transverse shear: up to this share of its own greatest stress, too."""
_OTHER_POINTS = re.compile(rb"(?i)@Loc *[3-9]|Loc 1 *:[^\n]*(SPOS|Mid)|Loc 2 *:[^\n]*(SNEG|Mid)")


@dataclass(frozen=True)
class ModelFile:
    """A file of a model. For a table: what holds for all its rows, and how to read it."""

    name: str
    subcase: str = ""
    surface: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)


def _name_and_surface(header: str) -> tuple[str, int | None]:
    found = re.fullmatch(rf"(.+?)(?:[.@]({'|'.join(_SURFACE_WORDS)}))?", fold(header))
    return (found[1], _SURFACE_WORDS.get(found[2])) if found else ("", None)


def _meaning(header: str) -> Meaning | None:
    spelling, surface = _name_and_surface(header)
    if not (name := _NAMES.get(spelling)) or (surface is not None and name not in COMPONENTS):
        return None
    identity = name, surface
    if name in ("subcase", "surface"):
        return Meaning(name, identity, "text")
    return (
        Meaning(name, identity, "id") if name == "element" else Meaning(name, identity, unit="MPa")
    )


def read_table(
    file: ModelFile, content: bytes, unit: str, accounts: list[Account]
) -> Iterator[StressBatch]:
    if _OTHER_POINTS.search(content[:HEAD_BYTES]):
        cause = "its section points are not just the bottom as Loc 1 and the top as Loc 2"
        raise refusal(file.name, cause, "report only SNEG and SPOS")
    vocabulary = Vocabulary(_meaning, file.options.columns)
    table = _Table(file, find_table(file.name, content, file.options, vocabulary), vocabulary)
    elements, subcases, surfaces = table.elements(), table.subcases(), table.surfaces()
    values = np.full((len(elements), 2, 3), np.nan)
    for (name, surface), index in table.columns.items():
        if name in COMPONENTS:
            side = surfaces if surface is None else surface
            values[np.arange(len(values)), side, COMPONENTS.index(name)] = table.stresses(
                index, unit
            )
    table.refuse_global_axes(elements, values, unit)
    is_a_rod = np.zeros(len(elements), bool)
    if ("axial", None) in table.columns:
        is_a_rod = ~np.isnan(axial := table.stresses(table.columns["axial", None], unit))
        values[is_a_rod] = of_rods(axial[is_a_rod])
    accounts.append(table.account(unit))
    rows = pl.DataFrame(
        {"subcase": subcases, "surface": surfaces, "rod": is_a_rod}
    ).with_row_index()
    for (subcase, _, rod), own in rows.group_by("subcase", "surface", "rod", maintain_order=True):
        at, name = own["index"].to_numpy(), str(subcase)
        yield StressBatch(Subcase("", name), (name,), elements[at], values[at], ROD if rod else "")


def _greatest_of_each(elements: Array, values: Array) -> Array:
    """For each row, its element's greatest stress in any row. NaN for a rod."""
    numbers, groups = np.unique(elements, return_inverse=True)
    greatest = np.full(len(numbers), np.nan)
    np.fmax.at(greatest, groups, np.fmax.reduce(np.abs(values), (1, 2)))
    return greatest[groups]


class _Table:
    def __init__(self, file: ModelFile, table: InputTable, vocabulary: Vocabulary) -> None:
        self.file, self.table, self.assumed = file, table, list(table.assumed)
        self.columns: dict[tuple[str, int | None], int] = {}
        for index, column in enumerate(table.columns):
            meaning = vocabulary.meaning(column.name)
            if not (meaning and isinstance(meaning.identity, tuple)):
                continue
            if (first := self.columns.setdefault(meaning.identity, index)) != index:
                both = f"`{table.columns[first].text}` and `{column.text}`"
                raise refusal(file.name, f"the columns {both} give the same thing")
        for bad in table.bad_rows:
            raise refusal(f"{file.name}, row {table.rows[bad.at[0]]}", bad.cause)
        names = {name for name, _ in self.columns}
        needed = ["element", *([] if names & {*COMPONENTS, "axial"} == {"axial"} else COMPONENTS)]
        if lacking := [name for name in needed if name not in names]:
            hint = "a table of stresses has the columns element, subcase, surface, xx, yy and xy"
            raise refusal(file.name, f"there is no column `{lacking[0]}`", hint)

    def _texts(self, name: str, option: str) -> pl.Series | None:
        count, index = len(self.table.rows), self.columns.get((name, None))
        if index is None:
            return pl.repeat(option, count, eager=True) if option else None
        if option:
            raise refusal(self.file.name, f"`{name}` is given both in the file and beside it")
        cells = self.table.cells[index].cast(pl.String)
        return cells if len(cells) == count else cells.new_from_index(0, count)

    def _refuse(self, name: str, where: pl.Series, cause: str) -> None:
        for at in where.arg_true():
            index = self.columns.get((name, None))
            raise refusal(self.file.name if index is None else self.table.place(at, index), cause)

    def elements(self) -> Array:
        texts = self._texts("element", "")
        assert texts is not None
        numbers = texts.str.strip_suffix(".0").cast(pl.Int32, strict=False)
        self._refuse("element", numbers.is_null(), "an element needs a whole number")
        return numbers.cast(pl.Int64).to_numpy()

    def subcases(self) -> pl.Series:
        if (texts := self._texts("subcase", self.file.subcase)) is None:
            stem = PurePosixPath(self.file.name.replace("\\", "/")).stem
            self.assumed.append(f"it holds one subcase, named {stem}")
            return pl.repeat(stem, len(self.table.rows), eager=True)
        self._refuse("subcase", texts.is_null(), "the subcase is missing")
        return texts

    def surfaces(self) -> Array:
        """Of the columns that do not name their own."""
        if (texts := self._texts("surface", self.file.surface)) is None:
            if any((name, None) in self.columns for name in COMPONENTS):
                self.assumed.append("it gives one surface, which is called top")
            return np.ones(len(self.table.rows), int)
        codes = texts.str.to_lowercase().replace_strict(_SURFACE_WORDS, default=None)
        is_wrong = codes.is_null()
        if (index := self.columns.get(("axial", None))) is not None:
            is_wrong &= self.table.cells[index].is_null()
        self._refuse("surface", is_wrong, "the surface must be top or bottom")
        return codes.fill_null(1).to_numpy()

    def stresses(self, index: int, unit: str) -> Array:
        column = self.table.columns[index]
        if column.unit and not same_unit(column.unit, unit):
            cause = f"`{column.text}` is in {column.unit}, but `stress_unit` says {unit}"
            raise refusal(self.file.name, cause)
        return self.table.numbers(index, unit)

    def refuse_global_axes(self, elements: Array, values: Array, unit: str) -> None:
        """In global axes, an upright plate has some of its stresses under z."""
        for index, column in enumerate(self.table.columns):
            name = _name_and_surface(column.name)[0]
            if not (is_shear := bool(_TRANSVERSE.fullmatch(name))) and not _NORMAL.fullmatch(name):
                continue
            across = np.abs(self.table.numbers(index, unit))
            own = _greatest_of_each(elements, values)
            limit = _GREATEST_ACROSS * np.nan_to_num(own).max(initial=0)
            is_large = across > np.maximum(limit, _GREATEST_TRANSVERSE * is_shear * own)
            if is_large.any():
                at = int(np.where(is_large, across, 0).argmax())
                size = np.broadcast_to(across, len(elements))[at]
                cause = f"`{column.text}` reaches {size:.4g}, so these seem to be global axes"
                beside = f"element {elements[at]} has at most {own[at]:.4g} in xx, yy and xy"
                hint = "list the stresses in the elements' own axes"
                if is_shear:
                    hint += ". If they are, and this is true transverse shear, delete the column"
                raise refusal(self.table.place(at, index), f"{cause}: {beside}", hint)

    def account(self, unit: str) -> Account:
        uses = [Use(c.text or f"column {c.key}", "(not used)") for c in self.table.columns]
        for (name, surface), index in self.columns.items():
            meaning = name if surface is None else f"{name}, {SURFACES[surface]}"
            stated = (unit, "stress_unit") if name in (*COMPONENTS, "axial") else ("", "")
            uses[index] = Use(uses[index].header, meaning, *stated)
        table = self.table
        return Account(table.name, table.outline, tuple(uses), tuple(self.assumed), table.warnings)
