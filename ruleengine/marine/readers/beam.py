"""The hull girder as a beam: its properties along the length, and its 2-node mode."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.host import Part
from ..mechanics.arrays import Floats
from ..mechanics.beam_mode import Mode, lowest_mode
from .columns import Columns
from .options import check_parts

_NAMES = {
    "x": ("position",),
    "mass": (),
    "added_mass": ("added_mass_2node",),
    "rotary_inertia": ("mass_moment_of_inertia",),
    "shear_stiffness": ("ga", "gas", "kga"),
    "bending_stiffness": ("ei",),
}
_UNITS = {
    "mass": "kg/m",
    "added_mass": "kg/m",
    "rotary_inertia": "kg*m^2/m",
    "shear_stiffness": "N",
    "bending_stiffness": "N*m^2",
}
_NEEDED = ("mass", "bending_stiffness")
# This many segments give the frequency to about one part in a million.
_SEGMENTS = 2000
_SHOWN_SEGMENTS = 20
# The share of the length by which rounding may shift a table's ends.
_END_TOLERANCE = 0.005


@dataclass(frozen=True, eq=False)
class Curve:
    """A property in SI units, linear between stations. A repeated station makes a step."""

    file: str
    stations: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class Beam:
    files: str
    curves: Mapping[str, Curve]

    def mesh(self, segments: int) -> Floats:
        """All stations given, with more between those further apart than length / segments."""
        given = np.unique(np.concatenate([c.stations for c in self.curves.values()]).round(9))
        longest = 1.01 * np.ptp(given) / segments
        pieces = (
            np.linspace(a, b, int(np.ceil((b - a) / longest)), endpoint=False)
            for a, b in pairwise(given)
        )
        return np.concatenate([*pieces, given[-1:]])

    @cached_property
    def mode(self) -> Mode:
        nodes = self.mesh(_SEGMENTS)
        middles = (nodes[1:] + nodes[:-1]) / 2

        def along(name: str, absent: float = 0.0) -> Floats:
            if curve := self.curves.get(name):
                return np.interp(middles, curve.stations, curve.values)
            return np.full(len(middles), absent)

        bending, shear = along("bending_stiffness"), along("shear_stiffness", np.inf)
        for at in np.flatnonzero((bending == 0) | (shear == 0))[:1]:
            raise refusal(self.files, f"the beam has no stiffness at x = {nodes[at]:g} m")
        mass = along("mass") + along("added_mass")
        mode = lowest_mode(nodes, mass, along("rotary_inertia"), bending, shear)
        if (crossings := np.count_nonzero(np.diff(mode.deflection > 0))) != 2:
            hint = "check the units of the rotary inertia and the shear stiffness"
            raise refusal(self.files, f"the lowest mode has {crossings} nodes, not 2", hint)
        return mode


def read_beam(parts: Sequence[Part]) -> Beam:
    check_parts(parts, "a beam")
    curves: dict[str, Curve] = {}
    for part in parts:
        for name, curve in _curves(Columns.read(part, _NAMES)).items():
            if name in curves:
                raise refusal(part.name, f"`{name}` is already given in {curves[name].file}")
            curves[name] = curve
    files = ", ".join(part.name for part in parts)
    for name in _NEEDED:
        if name not in curves or not curves[name].values.any():
            hint = f"give a column such as `{name} [{_UNITS[name]}]`"
            raise refusal(files, f"the beam has no `{name}`", hint)
    ends = np.array([curve.stations[[0, -1]] for curve in curves.values()])
    for name, (start, end) in zip(curves, ends, strict=True):
        if max(start - ends.min(), ends.max() - end) > _END_TOLERANCE * np.ptp(ends):
            cause = (
                f"`{name}` is given from {start:g} to {end:g} m, "
                f"but the beam runs from {ends.min():g} to {ends.max():g} m"
            )
            raise refusal(curves[name].file, cause, "give every property at both ends")
    return Beam(files, curves)


def _curves(columns: Columns) -> dict[str, Curve]:
    columns.refuse_others()
    stations = columns.numbers("x", "m")
    if np.ptp(stations) < 1e-6:
        raise refusal(columns.part.name, "a beam needs at least two different stations")
    way = 1 if stations[-1] > stations[0] else -1
    for at in np.flatnonzero(way * np.diff(stations) < 0)[:1]:
        raise refusal(columns.row(at + 1), "the stations must run from one end to the other")
    return {
        name: Curve(
            columns.part.name, stations[::way], columns.numbers(name, unit, "not negative")[::way]
        )
        for name, unit in _UNITS.items()
        if name in columns
    }


def beam_frequency(beam: Beam) -> float:
    return beam.mode.frequency


def beam_sections(beam: Beam) -> float:
    return float(max(len(np.unique(curve.stations)) for curve in beam.curves.values()))


def beam_is_timoshenko(beam: Beam) -> bool:
    return "shear_stiffness" in beam.curves and "rotary_inertia" in beam.curves


def beam_stations(beam: Beam) -> Floats:
    return beam.mesh(_SHOWN_SEGMENTS)


def beam_mode(beam: Beam) -> Floats:
    shape = np.interp(beam_stations(beam), beam.mesh(_SEGMENTS), beam.mode.deflection)
    return np.asarray(shape / shape[np.abs(shape).argmax()])
