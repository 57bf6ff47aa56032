"""The things a clause file declares. Every one has a name that is unique in its edition."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ..language.diagnostics import NOWHERE, Diagnostic, Place, Severity
from ..language.syntax import Call, Node, Type, dims_of
from ..language.units import Unit
from .form import Bounds

STATUSES = {
    "confirmed": "read in the rule itself",
    "sister_rule": "reconstructed from a sister rule",
    "other_program": "reconstructed from another program",
    "reconstructed": "reconstructed",
}


@dataclass(frozen=True, kw_only=True)
class Item:
    """`layer` and `change` name the amendment that last touched it; `source` is its YAML.

    `title` is that of its file, and `heading` its own. A `helper` is not in the printed rule.
    One that is `in_summary` opens each case of a report.
    In a derivation, one that `departs` is not as in the shipped edition.
    """

    name: str
    place: Place = NOWHERE
    clause: str = ""
    title: str = ""
    heading: str = ""
    equation: str = ""
    helper: bool = False
    in_summary: bool = False
    departs: bool = False
    status: str = "confirmed"
    description: str = ""
    readings: tuple[str, ...] = ()
    layer: str = ""
    change: str = ""
    source: str = field(default="", repr=False)

    @property
    def citation(self) -> str:
        """Its clause, and what it is there."""
        if self.helper:
            return f"{self.clause}, a helper that is not in the print"
        return f"{self.clause}, equation {self.equation}" if self.equation else self.clause

    def diagnostic(
        self, message: str, place: Place | None = None, hint: str = "", severity: Severity = "error"
    ) -> Diagnostic:
        return Diagnostic(message, place or self.place, self.clause, hint, severity)


@dataclass(frozen=True, kw_only=True)
class Value(Item):
    """What an expression can name. `dims` is `type.dims` in the order of the column names.

    `model` says what a finite element model gives for it. If it is `model_only`, no column does.
    """

    symbol: str = ""
    type: Type = field(default_factory=Type)
    dims: tuple[str, ...] = ()
    meanings: Mapping[str, str] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    bounds: Bounds = field(default_factory=Bounds)
    usual: Bounds = field(default_factory=Bounds)
    unit_required: bool = False
    model: str = ""
    model_only: bool = False


@dataclass(frozen=True, kw_only=True)
class Input(Value):
    """`when_varied` warns of what else changes with it, although a case gives that separately."""

    when_varied: str = ""
    reach: float = 0.0
    default: str = ""
    default_rows: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Dimension(Value):
    """Its members are `type.labels`, `steps`, read by `values`, or else named by the user."""

    steps: tuple[float, ...] = ()
    values: Node | None = None
    present: Node | None = None

    @property
    def member_type(self) -> Type:
        """Its `dims` include those on which membership depends."""
        return replace(self.type, dims=self.type.dims | dims_of([self.present]))

    @property
    def is_open(self) -> bool:
        return not (self.members or self.values)

    @property
    def members(self) -> tuple[str, ...]:
        return self.type.labels or tuple(f"{step:.10g}" for step in self.steps)


@dataclass(frozen=True)
class Guard:
    """The condition of a case, a row or a column; None takes whatever the others leave."""

    when: Node | None = None
    place: Place = NOWHERE
    headings: tuple[str, ...] = ()
    readings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Refusal:
    message: str


@dataclass(frozen=True)
class Points:
    """The printed points of an interpolation along one name. It may hold its value beyond them."""

    at: tuple[Node, ...]
    holds_below: bool = False
    holds_above: bool = False

    @property
    def held(self) -> str:
        return " and ".join(
            (["below"] if self.holds_below else []) + (["above"] if self.holds_above else [])
        )


@dataclass(frozen=True)
class Body:
    """A formula, cases, a table and an interpolation are all a grid of guarded cells.

    `keys` names what chooses a table's row, and `across` its column. An interpolation keeps its
    printed `points` and `values`, and has a row or column for each stretch between them. `shared`
    is the name of a table that several definitions take a column of.
    """

    form: Literal["formula", "cases", "table", "interpolation"]
    rows: tuple[Guard, ...]
    cells: tuple[tuple[Node | Refusal, ...], ...]
    columns: tuple[Guard, ...] = (Guard(),)
    keys: tuple[str, ...] = ()
    across: str = ""
    points: tuple[Points, ...] = ()
    values: tuple[tuple[Node, ...], ...] = ()
    shared: str = ""


@dataclass(frozen=True, kw_only=True)
class Definition(Value):
    """With `parameters` it is a function. A `call` of one may be a definition of its own.

    `empirical` holds the units that it states for reading its names as plain numbers.
    Other rules that take the value which it `goes_with` take it too.
    """

    body: Body
    only_if: Node | None = None
    suppliable: bool = False
    parameters: tuple[str, ...] = ()
    table_source: str = field(default="", repr=False)
    empirical: Mapping[str, Unit] | None = None
    call: Call | None = None
    goes_with: str = ""


@dataclass(frozen=True, kw_only=True)
class Requirement(Item):
    kind: str
    holds: Node
    message: str
    when: Node | None = None
    optional: bool = False


@dataclass(frozen=True, kw_only=True)
class Reading(Item):
    printed: str
    computed: str
    why: str
    alternatives: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Note(Item):
    entries: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Plot(Item):
    """`bars` and `shares` are drawn across cases; `lines` and `map` for one case.

    A `read_out` is drawn for each hot spot of a model: its elements' stresses `y` at their
    distances `x`, and the line from those `through` the points `at` to the `value` at the toe.

    One that is `shown` first opens the report, for the case that governs.
    """

    kind: str
    y: str
    x: str = ""
    value: str = ""
    limit: str = ""
    along: str = ""
    log: str = ""
    shown: str = ""
    at: str = ""
    through: str = ""


@dataclass(frozen=True)
class Output:
    name: str
    when: Node | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class ExampleLine:
    """One line of an example: a column name and its text."""

    column: str
    text: str
    place: Place = NOWHERE

    @property
    def name(self) -> str:
        return self.column.split(".")[0]


WITHIN = 1e-6
"""An example's relative tolerance, unless it states one."""


@dataclass(frozen=True)
class Example:
    given: tuple[ExampleLine, ...]
    expect: tuple[ExampleLine, ...]
    within: float
    clause: str


@dataclass(frozen=True)
class Superseded:
    """Expectations that may have been moved by the amendment that makes up `layers` layers.

    Those that it did not move still hold.
    """

    example: Example
    layers: int


@dataclass(frozen=True)
class Change:
    """One named part of an amendment, with the names that it defines, edits or removes."""

    name: str
    layer: str
    reason: str
    touches: tuple[str, ...] = ()


def unprintable(type_: Type, items: Mapping[str, Item]) -> str:
    """Why a value of this type cannot be a column of results, or nothing."""
    if type_.kind == "data":
        return "is a data file, not a result"
    if long := [dim for dim in sorted(type_.dims) if getattr(items[dim], "values", None)]:
        return (
            f"runs over {', '.join(long)}, read from data, so it fits no table; `explain` shows it"
        )
    return ""


def readings_of(item: Item) -> list[str]:
    guards = item.body.rows if isinstance(item, Definition) else ()
    return list(dict.fromkeys([*item.readings, *(r for guard in guards for r in guard.readings)]))


def branch_name(item: Definition, row: int, column: int) -> str:
    body = item.body
    guard = body.rows[row]
    if body.form == "table":
        keys = [
            *zip(body.keys, guard.headings, strict=True),
            *zip([body.across], body.columns[column].headings, strict=False),
        ]
        cells = (text if key in text else f"{key} {text}" for key, text in keys if text != "any")
        return f"table at {', '.join(cells)}"
    if body.form == "interpolation":
        if not guard.when or (body.across and not body.columns[column].when):
            return "outside the table"
        stretches = (one.headings[0] for one in (guard, body.columns[column]) if one.headings)
        return f"interpolated {', and '.join(stretches)}"
    return (
        ""
        if body.form == "formula"
        else f"case {row + 1} of {len(body.rows)}"
        if guard.when
        else "otherwise"
    )


def expressions_of(item: Item) -> list[Node]:
    found: list[object] = [
        getattr(item, key, None) for key in ("values", "present", "only_if", "when", "holds")
    ]
    if isinstance(item, Definition):
        found += (guard.when for guard in item.body.rows + item.body.columns)
        found += (cell for row in item.body.cells for cell in row)
    return [node for node in found if isinstance(node, Node)]


def formula_of(item: Item) -> Node | None:
    """The one formula of a definition, unless a user can supply its value."""
    if not isinstance(item, Definition) or item.suppliable or item.body.form != "formula":
        return None
    return cell if isinstance(cell := item.body.cells[0][0], Node) else None


def is_function(item: Item | None) -> bool:
    return isinstance(item, Definition) and bool(item.parameters)


def is_a_call(item: Item | None) -> bool:
    """Whether no file defines it, and it is named like the call of a function that made it."""
    return item is not None and "(" in item.name


def author_of(item: Item) -> str:
    """The name under which an item's branches are written: its function's, if it is a call."""
    return item.call.name if isinstance(item, Definition) and item.call else item.name


def is_givable(item: Item | None) -> bool:
    return isinstance(item, Input) or (isinstance(item, Definition) and item.suppliable)


_PLOT_KEYS = {
    "lines": ("x", "along"),
    "map": ("x", "value"),
    "read_out": ("x", "at", "through", "value"),
    "months": ("x", "value"),
}


def undrawable(plot: Plot, types: Mapping[str, Type], items: Mapping[str, Item]) -> str:
    """Why a plot cannot be drawn from values of these types, by key, or nothing."""
    needed = {"y", *_PLOT_KEYS.get(plot.kind, ())}
    if not needed <= set(types) <= needed | ({"limit"} if plot.kind == "bars" else set()):
        return f"its kind takes {', '.join(sorted(needed))}"
    if any(type_.kind != "number" for key, type_ in types.items() if key != "along"):
        return "only numbers can be"
    y = types["y"]
    if plot.kind == "lines":
        return "" if plot.along in y.dims else f"`{plot.y}` does not run along `{plot.along}`"
    if plot.kind == "read_out":
        toe, lengths = types["value"].dims, (types["x"], types["at"])
        pairs = zip((y, types["through"]), lengths, strict=True)
        fits = all(len(x.dims) == 1 and one.dims == toe | x.dims != toe for one, x in pairs)
        fits &= types["x"].unit == types["at"].unit and y.unit == types["through"].unit
        fits &= y.unit == types["value"].unit
        return "" if fits else "`y` at `x`, and `through` at `at`, must be lines like `value`"
    if plot.kind == "months":
        fits = y.dims == types["value"].dims == {plot.x}
        return "" if fits else "`y` and `value` must run over the dimension `x` alone"
    if plot.kind == "map":
        fits = plot.x != plot.y and {plot.x, plot.y} <= types["value"].dims
        return "" if fits else "`x` and `y` must be two dimensions of `value`"
    limit = types.get("limit")
    if limit and (limit.unit.powers, limit.unit.zero, len(limit.dims)) != (
        y.unit.powers,
        y.unit.zero,
        0,
    ):
        return f"its limit must be one value in the unit of `{plot.y}`"
    return unprintable(y, items)


def table_mates(items: Mapping[str, Item], item: Item) -> list[Definition]:
    """The definitions that take their columns from the same table as this one, itself included."""
    if not (isinstance(item, Definition) and item.body.shared):
        return []
    every = (other for other in items.values() if isinstance(other, Definition))
    return [other for other in every if other.table_source == item.table_source]
