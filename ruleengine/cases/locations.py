"""The columns with which a list says where its hot spots are in a model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..evaluation.inputs import Cases, Key
from ..language.arrays import Array
from ..language.diagnostics import refusal
from ..language.unit_spelling import users_factor
from ..language.units import RADIAN, Unit, parse_unit
from ..models.hot_spots import SURFACE_NAMES, Finder, Location, ReadOut, Sample, listed
from ..models.paths import Extent
from ..models.plating import Unreadable
from ..rulebook.form import Axis, Bounds, Field, Form
from .model_key import NamedModel

SURFACE = "surface"
_POINTS = {"toe": "toe_node", "toward": "toward_node", "side": "side_node", "rod": "rod"}
"""Each is given by a number in this column, or by coordinates."""
_LISTED = ("toe_element", "toe_distance", "weld_angle")
_FROM_TOE = Axis("from_toe")
_NUMBERS = Bounds(1, 2**31)


def with_locations(form: Form, model: NamedModel) -> Form:
    """The rules' form with these columns. Lengths are in the model's unit."""
    if not form.read_as("stress", "rod_stress"):
        raise refusal(model.place, f"{form.title} has no clauses that read a model")
    like = next((of.unit for of in form.read_as("distance")), None) or parse_unit("mm")
    length = Unit(
        like.scale * users_factor(model.length_unit, like), like.powers, model.length_unit
    )
    fields = [Field(name, bounds=_NUMBERS) for name in _POINTS.values()]
    fields += (Field(f"{point}_{axis}", unit=length) for point in _POINTS for axis in "xyz")
    fields += [
        Field(SURFACE, "label", labels=SURFACE_NAMES),
        Field("toe_element", axes=(_FROM_TOE,)),
        Field("toe_distance", unit=length, axes=(_FROM_TOE,)),
        Field("weld_angle", unit=Unit(math.radians(1), RADIAN.powers, "deg"), axes=(_FROM_TOE,)),
    ]
    for name in (of.name for of in fields if of.name in {*form.fields, *form.reserved}):
        raise refusal(
            model.place, f"`{name}` is a column of the hot spots, and a name in {form.title}"
        )
    return replace(form, fields={**form.fields, **{of.name: of for of in fields}})


def apart_from_locations(cases: Cases, form: Form) -> tuple[Cases, "Locations"]:
    """`form` is that of the rules alone."""
    own = {
        key: np.broadcast_to(given.values, len(cases))
        for key, given in cases.given.items()
        if key[0] not in form.fields
    }
    rest = replace(
        cases,
        given={key: given for key, given in cases.given.items() if key not in own},
        members={dim: texts for dim, texts in cases.members.items() if dim != _FROM_TOE.name},
        absent={dim: marks for dim, marks in cases.absent.items() if dim != _FROM_TOE.name},
    )
    return rest, Locations(own, cases.members.get(_FROM_TOE.name, ()))


@dataclass(frozen=True)
class Locations:
    """`counted` holds the members of `toe_element`, such as 1 and 2."""

    columns: Mapping[Key, Array]
    counted: tuple[str, ...]

    def picks(self, case: int, finder: Finder | None, extent: Extent) -> list[ReadOut]:
        """None for a case that is not in the model."""
        toe, toward, side, rod = (self.location(case, point) for point in _POINTS)
        code = self.columns[SURFACE, ()][case] if (SURFACE, ()) in self.columns else -1
        surface = SURFACE_NAMES[code] if code >= 0 else ""
        rows = [[self._number(case, name, member) for name in _LISTED] for member in self.counted]
        rows = [row for row in rows if not (math.isnan(row[0]) and math.isnan(row[1]))]
        is_a_toe = any(point is not None for point in (toe, toward, side))
        if is_a_toe + (rod is not None) + bool(rows) > 1:
            raise Unreadable("give only one of a toe, a rod and a list of elements")
        if finder and rows:
            raise Unreadable("with a deck, give `toe_node` and `toward_node`, and no `toe_element`")
        if not finder and (is_a_toe or isinstance(rod, np.ndarray)):
            raise Unreadable("without a deck, give `toe_element`, `toe_distance` and `weld_angle`")
        if rod is not None:
            [pick] = finder.rod(rod) if finder else [ReadOut("", [[Sample(int(rod), 1)]])]
            said = ("`surface` is not used: a rod has only its axial stress",) if surface else ()
            return [replace(pick, notices=(*pick.notices, *said))]
        if finder and is_a_toe:
            if toe is None or toward is None:
                raise Unreadable("a weld needs both a toe and a point `toward` which the path runs")
            return finder.weld(toe, toward, side, surface, extent)
        return _listed(rows, surface, extent) if rows else []

    def location(self, case: int, point: str) -> Location:
        number = self._number(case, _POINTS[point])
        coordinates = [self._number(case, f"{point}_{axis}") for axis in "xyz"]
        if not (count := sum(not math.isnan(value) for value in coordinates)):
            return None if math.isnan(number) else _whole(number, _POINTS[point])
        if not math.isnan(number):
            raise Unreadable(f"give `{_POINTS[point]}` or its coordinates, and not both")
        if count < len(coordinates) or max(map(abs, coordinates)) > 1e30:
            raise Unreadable(f"a point needs all of `{point}_x`, `{point}_y` and `{point}_z`")
        return np.array(coordinates)

    def _number(self, case: int, name: str, *members: str) -> float:
        column = self.columns.get((name, members))
        return math.nan if column is None else float(column[case])


def _whole(number: float, column: str) -> int:
    if _NUMBERS.excludes(number) or not number.is_integer():
        raise Unreadable(f"`{column}` must be a whole number above 0, not {number:g}")
    return int(number)


def _listed(rows: list[list[float]], surface: str, extent: Extent) -> list[ReadOut]:
    for name, values in zip(_LISTED, zip(*rows, strict=True), strict=True):
        if any(map(math.isnan, values)):
            raise Unreadable(f"each element needs its `{name}`")
    if len(rows) != (extent.elements or max(2, len(rows))):
        raise Unreadable(
            f"the rules read {extent.elements or 'at least 2'} elements, not {len(rows)}"
        )
    elements, distances, angles = zip(*sorted(rows, key=lambda row: row[1]), strict=True)
    if distances[0] <= 0 or len(set(distances)) < len(rows) or len(set(elements)) < len(rows):
        raise Unreadable("each element must stand once, at a distance of its own above 0")
    numbers = [_whole(number, "toe_element") for number in elements]
    return listed(numbers, distances, list(map(math.radians, angles)), surface)
