"""Writes made-up stresses as a solver writes its .op2 file."""

from collections.abc import Iterable, Iterator

import numpy as np

TYPES = {"CQUAD4": 33, "CTRIA3": 74, "CROD": 1}
Batch = tuple[int, str, str, np.ndarray, np.ndarray, np.ndarray]
"""Subcase, label, kind, the elements, their thicknesses, and their stresses: the axial one of a
rod, or xx, yy and xy on the bottom and on the top of a shell."""


def op2_blocks(
    batches: Iterable[Batch],
    word: int = 4,
    order: str = "<",
    longest: int = 16_384,
    tables: Iterable[tuple[str, bytes]] = (),
) -> Iterator[bytes]:
    """A record is cut into blocks of at most `longest` words. Other `tables` have one each."""
    whole, real = f"{order}i{word}", f"{order}f{word}"

    def block(data: bytes) -> bytes:
        length = np.array(len(data), f"{order}i4").tobytes()
        return length + data + length

    def keys(*numbers: int) -> bytes:
        return b"".join(block(np.array(number, whole).tobytes()) for number in numbers)

    def text(words: str, count: int) -> bytes:
        padded = words.ljust(4 * count).encode()
        return b"".join(padded[at : at + 4].ljust(word) for at in range(0, 4 * count, 4))

    def record(data: bytes) -> bytes:
        parts = (data[at : at + longest * word] for at in range(0, len(data), longest * word))
        return b"".join(keys(len(part) // word) + block(part) for part in parts)

    def numbers(*values: int) -> bytes:
        return np.array(values, whole).tobytes()

    yield record(numbers(12, 24, 26)) + record(text("NASTRAN FORT TAPE ID CODE - ", 7))
    yield record(text("XXXXXXXX", 2)) + keys(-1, 0)
    for name, data in tables:
        yield record(text(name, 2)) + keys(-1) + record(numbers(101, 0, 0, 0, 0, 0, 0))
        yield keys(-2, 1, 0) + record(text(name, 2))
        yield keys(-3, 1, 0) + record(data) + keys(-4, 1, 0, 0)
    yield record(text("OES1X1", 2)) + keys(-1) + record(numbers(102, 0, 0, 0, 512, 0, 0))
    yield keys(-2, 1, 0) + record(numbers(0, 1, 12, 24, 26, 0, 1))
    count = 2
    for subcase, label, kind, elements, thickness, stresses in batches:
        rows = np.zeros((len(elements), 5 if kind == "CROD" else 17), real)
        rows.view(whole)[:, 0] = 10 * elements + 1
        if kind == "CROD":
            rows[:, 1] = stresses
        else:
            rows[:, 1], rows[:, 9] = -thickness / 2, thickness / 2
            rows[:, 2:5], rows[:, 10:13] = stresses[:, 0], stresses[:, 1]
        head = numbers(
            11, 5, TYPES[kind], subcase, subcase, 0, 0, 1, 1, rows.shape[1], 1, *[0] * 39
        )
        yield keys(-count - 1, 1, 0) + record(head + text("", 64) + text(label, 32))
        yield keys(-count - 2, 1, 0) + record(rows.tobytes())
        count += 2
    yield keys(-count - 1, 1, 0, 0, 0)
