"""What a case may give: the part of an edition that readers and templates need."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..language.diagnostics import suggestion
from ..language.spelling import fold
from ..language.syntax import BOOLEANS, Kind
from ..language.tolerance import TOLERANCE
from ..language.units import ONE, Unit, conversion, origin, split_quantity

COMPONENTS = ("xx", "yy", "xy")
"""The members by which the dimension of a shell's stress is known."""
_TRUTHS = {"no": 0, "n": 0, "false": 0, "0": 0, "yes": 1, "y": 1, "true": 1, "1": 1}


@dataclass(frozen=True)
class Axis:
    """A dimension that an input runs over. With no members, the user's columns name them."""

    name: str
    members: tuple[str, ...] = ()


@dataclass(frozen=True)
class Bounds:
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    below_high: bool = False

    def excludes(self, value: Any) -> Any:
        """For a number or an array; NaN is not excluded. A limit is met within rounding."""
        low, high = (
            TOLERANCE * abs(at) if math.isfinite(at) else 0 for at in (self.low, self.high)
        )
        under = value <= self.low + low if self.above_low else value < self.low - low
        over = value >= self.high - high if self.below_high else value > self.high + high
        return under | over

    def breaches(self) -> list[tuple[str, float]]:
        """Each comparison with a number that puts a value outside, such as `("<", 0)`."""
        ends = {
            "<=" if self.above_low else "<": self.low,
            ">=" if self.below_high else ">": self.high,
        }
        return [(op, end) for op, end in ends.items() if math.isfinite(end)]

    def __str__(self) -> str:
        low = f"{'above' if self.above_low else 'at least'} {self.low:.12g}"
        high = f"{'below' if self.below_high else 'at most'} {self.high:.12g}"
        return " and ".join(
            t for t, at in ((low, self.low), (high, self.high)) if math.isfinite(at)
        )


@dataclass(frozen=True)
class Field:
    """An input, or a computed value that the user may supply in its place.

    `model` says what a finite element model gives for it. Its elements are read to a distance of
    `reach` thicknesses, unless its axis lists them.
    """

    name: str
    kind: Kind = "number"
    unit: Unit = ONE
    unit_required: bool = False
    labels: tuple[str, ...] = ()
    axes: tuple[Axis, ...] = ()
    bounds: Bounds = field(default_factory=Bounds)
    reader: str = ""
    aliases: tuple[str, ...] = ()
    description: str = ""
    default: str = ""
    computed: bool = False
    model: str = ""
    reach: float = 0.0

    @property
    def choices(self) -> tuple[str, ...]:
        """The texts that the codes of a label or a boolean stand for."""
        return BOOLEANS if self.kind == "boolean" else self.labels

    def code(self, text: str) -> int:
        """The position of `text` among the choices. Raises `ValueError` with the cause."""
        if text in self.choices:
            return self.choices.index(text)
        codes = (
            _TRUTHS if self.kind == "boolean" else {fold(t): i for i, t in enumerate(self.labels)}
        )
        if (code := codes.get(fold(text), -1)) < 0 or text.strip().startswith("-"):
            cause = f"`{text}` is not one of {', '.join(self.choices)}"
            raise ValueError("; ".join(filter(None, (cause, suggestion(text, self.labels)))))
        return code

    def number(self, text: str) -> float:
        """`22`, `22 mm` or `0.9 [in]` of a rule file, in this field's unit.

        Raises `ValueError` with the cause.
        """
        value, unit = split_quantity(text)
        return conversion(unit, self.unit) * (value - origin(unit, self.unit)) if unit else value


@dataclass(frozen=True)
class LookAlike:
    """Other rules, whose case files are told by their having all these columns."""

    rules: str
    columns: tuple[str, ...]
    why: str


@dataclass(frozen=True)
class Form:
    """The fields of an edition, or of two that are compared.

    `reserved` holds the names that the rules compute and the user may not supply. `example` is a
    case that runs, as text by column name (`stress_range.homogeneous`), in the fields' own units.
    The fields that are `model_only` are none of a user's columns.
    """

    title: str
    fields: Mapping[str, Field]
    reserved: frozenset[str] = frozenset()
    example: Mapping[str, str] = field(default_factory=dict)
    model_only: Mapping[str, Field] = field(default_factory=dict)
    look_alikes: tuple[LookAlike, ...] = ()

    @property
    def whole(self) -> "Form":
        """For the cases of examples and proofs, which may give all that a model can."""
        return replace(self, fields={**self.fields, **self.model_only}, model_only={})

    def read_as(self, *roles: str) -> list[Field]:
        """The fields that a model gives in one of these ways."""
        return [of for of in self.whole.fields.values() if of.model in roles]
