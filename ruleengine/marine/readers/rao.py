"""Reading the RAO of the vertical bending moment, in any of its three layouts."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...language.diagnostics import refusal
from ...rulebook.host import Part
from ..mechanics.arrays import Floats
from ..mechanics.transfer import Transfer
from .columns import Columns, check_values
from .hydrostar import is_hydrostar, read_hydrostar
from .matrix import Matrix, bracketed
from .options import agreed_unit, check_parts, factor, kind_of, option_value
from .samples import Samples, assemble, heading_column, turned_headings

_UNIT = "kN*m/m"
_NAMES = {
    "speed": ("ship_speed", "forward_speed"),
    "heading": ("wave_heading",),
    "frequency": ("wave_frequency", "omega"),
    "period": ("wave_period",),
    "amplitude": ("rao", "vbm"),
}
_LAYOUTS = (
    "an RAO is a table with the columns speed, heading, frequency and amplitude; a matrix with "
    "frequencies down the first column and headings along the first row; or a HydroStar file"
)


def read_rao(parts: Sequence[Part]) -> Transfer:
    check_parts(parts, "an RAO", "speed", "unit", "frequency_unit", "head_sea")
    rao = assemble([_samples(part) for part in parts])
    lowest = max(rao.runs, key=lambda run: run.frequencies[0])
    highest = min(rao.runs, key=lambda run: run.frequencies[-1])
    if lowest.frequencies[0] >= highest.frequencies[-1]:
        speeds = f"{lowest.speed:.4g} and {highest.speed:.4g} kn"
        raise refusal(rao.files, f"the frequencies at {speeds} have no range in common")
    return rao


def _samples(part: Part) -> Samples:
    if is_hydrostar(part):
        return read_hydrostar(part, _UNIT)
    columns = Columns.read(part, _NAMES)
    labelled = any(re.match(r"-?\d", column.text) for column in columns.table.columns)
    return _from_matrix(part) if labelled or len(columns.found) < 2 else _from_table(columns)


def _frequencies(values: Floats, unit: str, where: Callable[[int], str]) -> Floats:
    """Frequencies or periods, told apart by their unit, in rad/s."""
    if kind_of(where(0), unit, "rad/s", "s") == "rad/s":
        return check_values(values, where, "not negative") * factor(where(0), unit, "rad/s")
    return 2 * np.pi / (check_values(values, where, "positive") * factor(where(0), unit, "s"))


def _from_table(columns: Columns) -> Samples:
    columns.refuse_others()
    axis = columns.one_of("frequency", "period")
    expected = "rad/s" if axis == "frequency" else "s"
    values = columns.numbers(axis, expected, given=columns.unit(axis, expected, "frequency_unit"))
    unit = columns.unit("amplitude", _UNIT, "unit")
    return Samples(
        columns.part.name,
        columns.column_or_option("speed", "kn", "not negative"),
        heading_column(columns),
        (_frequencies(values, expected, columns.row),),
        columns.numbers("amplitude", _UNIT, "not negative", unit),
        columns.row,
    )


def _from_matrix(part: Part) -> Samples:
    matrix = Matrix.read(part, _LAYOUTS)
    rows, count = matrix.shape
    axis_unit, heading_unit = _corner_units(matrix)
    if not (axis_unit := agreed_unit(part, "frequency_unit", axis_unit)):
        hint = (
            "write `frequency [rad/s]`, `frequency [Hz]` or `period [s]` in the corner cell, "
            "or give the option `frequency_unit`"
        )
        raise refusal(part.name, "the first column has no unit", hint)
    if not (unit := part.options.get("unit", "")):
        hint = f"give the option `unit` beside the file, such as {_UNIT}"
        raise refusal(part.name, "the amplitudes have no unit", hint)

    def where(at: int) -> str:
        return matrix.place(*divmod(at, count))

    first_column = matrix.labels(0, rows, axis_unit)
    frequencies = _frequencies(first_column, axis_unit, lambda at: matrix.place(at, -1))
    first_row = matrix.labels(1, count, heading_unit or "deg")
    headings = check_values(first_row, lambda at: matrix.place(-1, at))
    amplitudes = check_values(matrix.body().ravel(), where, "not negative")
    return Samples(
        part.name,
        np.full(rows * count, option_value(part, "speed", "kn")),
        np.tile(turned_headings(part, headings, heading_unit), rows),
        (np.repeat(frequencies, count),),
        amplitudes * factor(f"{part.name}, option `unit`", unit, _UNIT),
        where,
    )


def _corner_units(matrix: Matrix) -> tuple[str, str]:
    """Of the first column and the first row, from `frequency [Hz] / heading [deg]` or less."""
    corner, place = matrix.text(-1, -1), matrix.place(-1, -1)
    if re.search(r"(?i)encounter|\b(we|[wω]_e|ωe|omega_?e|t_?e)\b", corner):
        raise refusal(place, f"`{corner}` is of encounter, but the wave frequency is needed")
    down, *across = re.split(r"(?i)heading|beta|β", corner, maxsplit=1)
    if across and not re.search(r"\w", re.sub(r"(?i)wave", "", down)):
        raise refusal(place, f"`{corner}` puts the headings down the first column", _LAYOUTS)
    units = bracketed(down) or re.findall(r"(?i)\b(?:rad/s|hz)\b", down) or [""]
    return units[0], next(iter(bracketed("".join(across)) + units[1:]), "")
