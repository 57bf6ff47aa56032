"""The stresses of some elements in every subcase. Beyond a few megabytes they wait on the disk."""

import weakref
from tempfile import SpooledTemporaryFile
from threading import Lock

import numpy as np

from ..language.arrays import Array
from ..language.diagnostics import InputError, refusal
from .batches import ROD, StressBatch, Subcase, turned
from .mesh import KINDS, NONE, SHELLS, Flaw, Mesh, positions

_IN_MEMORY = 16_000_000
_FIBRE_DIGITS = 2e-3
"""A listing may give a fibre's height with four digits."""


class Stresses:
    """`elements` holds their numbers in rising order, and `labels` the texts of each subcase."""

    def __init__(self, elements: Array, mesh: Mesh | None) -> None:
        self.elements, self.mesh = elements, mesh
        self.labels: dict[Subcase, tuple[str, ...]] = {}
        self.rods: set[int] = set()
        """Without a mesh, those of the elements that a table gives as rods."""
        self._file, self._lock = SpooledTemporaryFile(_IN_MEMORY), Lock()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._places: dict[Subcase, tuple[int, np.dtype[np.floating]]] = {}
        self._open: tuple[Subcase, Array] | None = None
        self._layouts: dict[str, tuple[Array, Array, Array]] = {}

    def read(self, subcase: Subcase, start: int = 0, stop: int | None = None) -> Array:
        """For these of the elements: xx, yy and xy on the bottom and on the top, or NaN."""
        offset, dtype = self._places[subcase]
        values = np.empty((len(self.elements[start:stop]), 2, 3), dtype)
        with self._lock:
            self._file.seek(offset + start * 6 * dtype.itemsize)
            self._file.readinto(values.data)
        return values

    @np.errstate(all="ignore")
    def add(self, batch: StressBatch, file: str) -> None:
        """Refuses results that do not belong to the deck, and two that differ for one element."""
        rows, in_mesh = self._layout(batch, file)
        values, known = batch.values, self.labels.get(batch.subcase, ())
        if self.mesh and batch.fibres is not None:
            _check_fibres(self.mesh, in_mesh, batch.fibres, file)
        if self.mesh and batch.in_material_axes:
            values = turned(values, -self.mesh.material_angles[in_mesh, None]).astype(values.dtype)
        self.labels[batch.subcase] = tuple(dict.fromkeys(known + batch.labels))
        if (rows == NONE).any():
            rows, values = rows[rows != NONE], values[rows != NONE]
        if batch.kind == ROD and not self.mesh:
            self.rods.update(self.elements[rows].tolist())
        held = self._held(batch.subcase, values)
        is_a_run = len(rows) and (np.diff(rows) == 1).all()
        where = slice(rows[0], rows[-1] + 1) if is_a_run else rows
        if not np.isnan(before := held[where]).all():
            for row in rows[(np.abs(before - values) > 0).any((1, 2))]:
                raise _twice(file, batch, self.elements[row])
            values = np.fmax(before, values)
        held[where] = values

    def finish(self) -> None:
        """Puts the subcase in hand away."""
        if self._open:
            subcase, values = self._open
            try:
                end = self._file.seek(0, 2)
                self._file.seek(self._places.setdefault(subcase, (end, values.dtype))[0])
                self._file.write(values.data)
            except OSError as error:
                cause = f"the stresses do not fit in the temporary folder: {error.strerror}"
                raise InputError(cause) from None
        self._open = None

    def _held(self, subcase: Subcase, like: Array) -> Array:
        if not self._open or self._open[0] != subcase:
            self.finish()
            is_new = subcase not in self._places
            shape = len(self.elements), 2, 3
            self._open = (
                subcase,
                np.full(shape, np.nan, like.dtype) if is_new else self.read(subcase),
            )
        return self._open[1]

    def _layout(self, batch: StressBatch, file: str) -> tuple[Array, Array]:
        """Where its elements are here and in the mesh. Most subcases have the same ones."""
        known = self._layouts.get(batch.kind)
        if not known or not np.array_equal(known[0], batch.elements):
            ordered = np.sort(batch.elements)
            for number in ordered[1:][np.diff(ordered) == 0]:
                raise _twice(file, batch, number)
            in_mesh = _in_mesh(self.mesh, batch, file) if self.mesh else batch.elements
            known = batch.elements, positions(self.elements, batch.elements), in_mesh
            self._layouts[batch.kind] = known
        return known[1:]


def _twice(file: str, batch: StressBatch, element: int) -> InputError:
    cause = f"element {element} has several stresses in subcase {batch.subcase.name}"
    hint = "give one at its centre, for each surface and subcase"
    shared = (
        "" if batch.subcase.file else ". Subcases of one name in several tables are one subcase"
    )
    return refusal(file, cause, hint + shared)


def _foreign(file: str, mesh: Mesh, cause: str) -> InputError:
    return refusal(file, f"these results do not belong to {mesh.name}: {cause}")


def _in_mesh(mesh: Mesh, batch: StressBatch, file: str) -> Array:
    found = positions(mesh.elements, batch.elements)
    for number in batch.elements[found == NONE]:
        raise _foreign(file, mesh, f"the deck has no {batch.kind} {number}")
    if batch.kind:
        # The solvers do not tell the two kinds of rod apart.
        kinds = np.minimum(mesh.kinds[found], len(SHELLS))
        for at in found[kinds != KINDS.index(batch.kind)]:
            theirs = f"element {mesh.elements[at]} is a {batch.kind} here"
            raise _foreign(file, mesh, f"{theirs}, and a {KINDS[mesh.kinds[at]]} there")
    return found


def _check_fibres(mesh: Mesh, in_mesh: Array, fibres: Array, file: str) -> None:
    thickness, apart = mesh.thickness[in_mesh], fibres[:, 1] - fibres[:, 0]
    differs = ~(np.abs(apart - thickness) <= _FIBRE_DIGITS * thickness)
    if differs.any():
        # A membrane may have no fibres.
        for at in np.flatnonzero(differs & (apart != 0) & (mesh.flaws[in_mesh] <= Flaw.SKEWED)):
            theirs = f"element {mesh.elements[in_mesh[at]]} is {apart[at]:.4g} thick here"
            raise _foreign(file, mesh, f"{theirs}, and {thickness[at]:.4g} there")
