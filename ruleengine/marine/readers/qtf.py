"""Reading a quadratic transfer function, of sum or of difference frequencies."""

from collections.abc import Sequence

from ...rulebook.host import Part
from ..mechanics.arrays import Floats
from ..mechanics.transfer import Transfer
from .columns import Columns
from .options import check_parts
from .samples import Samples, assemble, heading_column

_UNIT = "kN*m/m^2"
_NAMES = {
    "speed": ("ship_speed", "forward_speed"),
    "heading": ("wave_heading",),
    "frequency_1": ("frequency1", "omega_1", "omega1"),
    "frequency_2": ("frequency2", "omega_2", "omega2"),
    "amplitude": ("qtf",),
}


def read_qtf(parts: Sequence[Part]) -> Transfer:
    options = ("speed", "unit", "frequency_unit", "head_sea")
    check_parts(parts, "a quadratic transfer function", *options)
    return assemble([_samples(Columns.read(part, _NAMES)) for part in parts])


def _samples(columns: Columns) -> Samples:
    def numbers(name: str, unit: str, option: str) -> Floats:
        return columns.numbers(name, unit, "not negative", columns.unit(name, unit, option))

    columns.refuse_others()
    with_speed = "speed" in columns or "speed" in columns.part.options
    return Samples(
        columns.part.name,
        columns.column_or_option("speed", "kn", "not negative") if with_speed else None,
        heading_column(columns) if "heading" in columns else None,
        tuple(numbers(name, "rad/s", "frequency_unit") for name in ("frequency_1", "frequency_2")),
        numbers("amplitude", _UNIT, "unit"),
        columns.row,
    )
