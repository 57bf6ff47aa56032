"""Static stresses from a printed .f06 listing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

import numpy as np

from ...language.diagnostics import InputError, refusal
from ..batches import StressBatch, Subcase, of_rods
from ..mesh import SHELLS

_SIGN = re.compile(rb"MYSTRAN Version|N A S T R A N|M S C   N a s t r a n|\n1 .* PAGE +\d+ *\r?\n")
_NUMBER = r"([-+]?\d*\.\d+)(?:[ED]?([-+]\d\d\d?)(?![.\d]))?"
_FOUR = r" *".join([_NUMBER] * 4) + r" +-?\d*\.\d+ *[-\d]"
_CENTRE = re.compile(rf"[ 0] *(\d{{1,9}}) +(?:CEN/\d|CENTER|Anywhere|(?=-?\d*\.)) *{_FOUR}")
_OTHER_FIBRE = re.compile(rf" +(?:in elem +)?{_FOUR}")
_CORNER = re.compile(rf" +(?:GRD +)?\d+ +{_FOUR}")
_ROD = re.compile(rf"(?<= )(\d{{1,9}}) +{_NUMBER}")
_SPACED = re.compile(r"(?:\b[A-Z] ){5}")
_NOT_STATIC = re.compile(r" +(EIGENVALUE|FREQUENCY|TIME|LOAD STEP) *=| OUTPUT FOR EIGENVECTOR")


def is_f06(name: str, head: bytes) -> bool:
    return name.lower().rpartition(".")[2] == "f06" or bool(_SIGN.search(head))


def read_f06(name: str, stream: BinaryIO, passed_over: set[str]) -> Iterator[StressBatch]:
    listing, has_ended = _Listing(name, passed_over), False
    for listing.number, raw in enumerate(stream, 1):
        line = raw[:300].decode("latin-1").rstrip().replace("\f", "")
        if not line or listing.takes_row(line):
            continue
        if re.match(r" *(\*\*\* (USER|SYSTEM) FATAL|\*ERROR +\d)", line):
            raise listing.refused(f"the solver did not finish: {line.strip()[:80]}")
        has_ended = has_ended or "END OF JOB" in line or "MYSTRAN END" in line
        yield from listing.follow(line)
    if not has_ended or listing.lower:
        raise refusal(name, f"the listing is cut short: it ends in line {listing.number:,}")
    yield from listing.finished()


@dataclass
class _Listing:
    """`kind` is that of the elements in the table at hand, and nothing outside such a table.

    `lower` holds a shell's first line until its second has come, perhaps on the next page.
    """

    name: str
    passed_over: set[str]
    number: int = 0
    subcase: str = "1"
    labels: tuple[str, ...] = ()
    heading_ends: int = 0
    is_static: bool = True
    title: str = ""
    kind: str = ""
    in_material_axes: bool = False
    lower: list[float] = field(default_factory=list)
    rows: list[list[float]] = field(default_factory=list)
    rows_are_of: tuple[str, tuple[str, ...], str, bool] = ("", (), "", False)

    def refused(self, cause: str) -> InputError:
        return refusal(f"{self.name}:{self.number}", cause)

    def takes_row(self, line: str) -> bool:
        if line.startswith(" MAX* :"):
            self.kind = ""
        if self.kind == "CROD":
            rods = _ROD.findall(f" {line[1:]}") if re.match(r"[ 0] *\d+ ", line) else []
            self.rows += ([int(rod), *_numbers(parts)] for rod, *parts in rods)
            return bool(rods)
        if not self.kind:
            return False
        if found := _OTHER_FIBRE.match(line):
            # That of a corner follows no centre.
            self.rows += [self.lower + _numbers(found.groups())] if self.lower else []
            self.lower = []
            return True
        centre = _CENTRE.match(line)
        if not (centre or re.match(r".{0,40}\d\.\d+E[-+]\d", line)):
            return False
        if self.lower or not (centre or _CORNER.match(line)):
            raise self.refused("this line of stresses, or the one before it, is damaged")
        # With corners in the table, a row that begins with a number alone is a corner's.
        if centre and (line[0] == "0" or not line[:12].isspace()):
            self.lower = [int(centre[1]), *_numbers(centre.groups()[1:])]
        return True

    def follow(self, line: str) -> Iterator[StressBatch]:
        """Of a line that holds no stresses."""
        if line[0] == "1" and re.search(r"PAGE +\d+$", line):
            self.kind, self.is_static, self.heading_ends = "", True, self.number + 2
            self.labels = tuple(filter(None, [line[1:70].strip()]))
        elif found := re.fullmatch(r" OUTPUT FOR SUBCASE +(\d{1,9})", line):
            self.kind, self.is_static, self.heading_ends = "", True, self.number + 3
            self.subcase, self.labels = found[1], ()
        elif _NOT_STATIC.match(line):
            self.kind, self.is_static = "", False
        elif _SPACED.search(line):
            self._begin_table(line.replace(" ", ""))
        elif self.number <= self.heading_ends or line[0] == "0":
            if found := re.search(r" (?:SUBCASE|SUBCOM|SYMCOM) +(\d{1,9})$", line[100:]):
                self.subcase = found[1]
            if self.number <= self.heading_ends and (label := line[1:100].strip()):
                self.labels = (label, *self.labels)
        elif self.kind and "COORD" in line.upper():
            self.in_material_axes = "MATERIAL" in line.upper()
        now = self.subcase, self.labels, self.kind, self.in_material_axes
        if self.kind and now != self.rows_are_of:
            yield from self.finished()
            self.rows_are_of = now

    def _begin_table(self, title: str) -> None:
        """MYSTRAN names the kind of element in a second line."""
        self.title = self.title + title if title.startswith("FORELEMENTTYPE") else title
        self.kind, self.heading_ends = "", 0
        found = re.fullmatch(
            r"0?STRESSESIN\w+\((\w+)\).*|ELEMENTSTRESSESINLOCAL\w+FORELEMENTTYPE(\w+)", self.title
        )
        if not found:
            return
        word = found[1] or found[2]
        kind = "CROD" if word in ("ROD", "CROD", "CONROD") else f"C{word}".removesuffix("K")
        if not self.is_static:
            self.passed_over.add("results that are no linear static stresses")
        elif kind not in (*SHELLS, "CROD") or "COMPOSITE" in self.title:
            self.passed_over.add(f"stresses of {'plies of ' * ('COMPOSITE' in self.title)}{word}")
        else:
            self.kind = kind

    def finished(self) -> Iterator[StressBatch]:
        if not self.rows:
            return
        (subcase, labels, kind, in_material_axes), rows = self.rows_are_of, np.array(self.rows)
        named = Subcase(self.name, str(int(subcase))), labels, rows[:, 0].astype(np.int64)
        self.rows = []
        if kind == "CROD":
            yield StressBatch(*named, of_rods(rows[:, 1]), kind)
        else:
            fibres = rows[:, 1:].reshape(-1, 2, 4)
            yield StressBatch(*named, fibres[:, :, 1:], kind, fibres[:, :, 0], in_material_axes)


def _numbers(parts: "tuple[str, ...] | list[str]") -> list[float]:
    """From their digits and exponents. Fortran leaves out the E before three digits."""
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return [float(f"{digits}E{exponent or 0}") for digits, exponent in pairs]
