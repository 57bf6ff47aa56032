"""Static stresses from a binary .op2 file, of 32 or 64 bits and either byte order."""

import io
import re
from collections.abc import Callable, Iterator
from typing import BinaryIO, Literal

import numpy as np

from ...language.arrays import Array
from ...language.diagnostics import InputError, refusal
from ..batches import StressBatch, Subcase, of_rods

_TABLES = ("OES1", "OES1X", "OES1X1")
_MESH_TABLES = ("GEOM1", "GEOM1S", "GEOM2", "GEOM2S")
_ELEMENTS = {
    1: ("CROD", 5),
    10: ("CROD", 5),
    33: ("CQUAD4", 17),
    144: ("CQUAD4", 87),
    64: ("CQUAD8", 87),
    82: ("CQUADR", 87),
    228: ("CQUADR", 17),
    74: ("CTRIA3", 17),
    75: ("CTRIA6", 70),
    70: ("CTRIAR", 70),
    227: ("CTRIAR", 17),
}
"""By its type number: an element's card, and the words that it takes."""
_HEADER_WORDS, _STATIC, _STRESSES = 146, 1, 5
_STRAIN, _MATERIAL_AXES = 0b1010, 0b10000
"""Bits of a header's stress code."""


def is_op2(head: bytes) -> bool:
    return any(int.from_bytes(head[:4], order) in (4, 8) for order in ("little", "big"))


def read_op2(
    name: str,
    stream: BinaryIO,
    passed_over: set[str],
    check_mesh: Callable[[Array], None] = lambda words: None,
) -> Iterator[StressBatch]:
    """`check_mesh` is given each record of the nodes and the elements, as whole numbers."""
    file, header = _File(name, stream), b""
    for table, number, record in file.records():
        if table in _MESH_TABLES:
            check_mesh(np.frombuffer(record, file.type % "i", len(record) // file.word))
        elif table not in _TABLES:
            passed_over.add(f"the table {table}")
        elif number % 2:
            header = record
        elif record and (batch := file.batch(header, record, passed_over)):
            yield batch


class _File:
    """Blocks stand between two copies of their length. A block of one word is a key: above 0 it
    announces a block of data, below 0 a new record, and 0 ends a table or the file."""

    def __init__(self, name: str, stream: BinaryIO) -> None:
        self.name, self.stream = name, stream
        self.size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        first = stream.read(4)
        stream.seek(0)
        self.order: Literal["little", "big"] = "little" if first[0] else "big"
        self.word = int.from_bytes(first, self.order)
        self.type = f"{'<' if first[0] else '>'}%s{self.word}"

    def _damaged(self) -> InputError:
        return refusal(self.name, f"the file is damaged near byte {self.stream.tell():,}")

    def _block(self, wanted: bool = True) -> bytes:
        start = self.stream.read(4)
        length = int.from_bytes(start, self.order)
        if len(start) < 4 or self.stream.tell() + length + 4 > self.size:
            raise refusal(self.name, f"the file is cut short: it ends after {self.size:,} bytes")
        data = self.stream.read(length) if wanted else b""
        self.stream.seek(length - len(data), io.SEEK_CUR)
        if self.stream.read(4) != start:
            raise self._damaged()
        return data

    def _key(self) -> int:
        if len(data := self._block()) != self.word:
            raise self._damaged()
        return int.from_bytes(data, self.order, signed=True)

    def _text(self, data: bytes) -> str:
        # With 64 bits, some solvers put only four letters in a word.
        words = [data[at : at + 8] for at in range(0, len(data), 8)]
        if self.word == 8 and not any(word[4:].strip() for word in words):
            data = b"".join(word[:4] for word in words)
        return re.sub("[^ -~]", " ", data.decode("latin-1")).rstrip()

    def records(self) -> Iterator[tuple[str, int, bytes]]:
        """Each with its table and its number there. Only stresses and the mesh are read."""
        while self._key():
            first = self._block()
            # The file's own heading has the form of a table, and begins with a date.
            table = self._text(first).strip() if len(first) == 2 * self.word else ""
            number, blocks = 0, list[bytes]()
            while True:
                if (key := self._key()) > 0:
                    blocks.append(self._block(table in _TABLES + _MESH_TABLES))
                    continue
                if table and number > 2:
                    # The first block only tells the record's type.
                    yield table, number, b"".join(blocks[1:])
                if not key:
                    break
                number, blocks = -key, []

    def batch(self, header: bytes, data: bytes, passed_over: set[str]) -> StressBatch | None:
        if len(header) != _HEADER_WORDS * self.word:
            raise self._damaged()
        words = np.frombuffer(header, self.type % "i").tolist()
        approach, content, element_type, subcase = words[:4]
        width, code = words[9:11]
        if approach // 10 != _STATIC or content != _STRESSES or code & _STRAIN:
            passed_over.add("results that are no linear static stresses")
            return None
        kind, usual = _ELEMENTS.get(element_type, ("", 0))
        if width != usual or not kind:
            passed_over.add(f"stresses of the element type {element_type}")
            return None
        if len(data) % (width * self.word):
            raise self._damaged()
        elements = np.frombuffer(data, self.type % "i")[::width].astype(np.int64) // 10
        rows = np.frombuffer(data, self.type % "f").reshape(-1, width)
        texts = (header[at * self.word : (at + 32) * self.word] for at in (114, 82, 50))
        # Solvers put the subcase's number at the end of its label.
        labels = tuple(filter(None, (self._text(text)[:100].strip() for text in texts)))
        named = Subcase(self.name, str(subcase)), labels, elements
        if kind == "CROD":
            return StressBatch(*named, of_rods(_native(rows[:, 1])), kind)
        start = 1 if width == 17 else 3
        fibres = rows[:, start : start + 16].reshape(-1, 2, 8)
        values = _native(fibres[:, :, 1:4])
        return StressBatch(*named, values, kind, fibres[:, :, 0], bool(code & _MATERIAL_AXES))


def _native(values: Array) -> Array:
    return values.astype(f"f{values.itemsize}", copy=False)
