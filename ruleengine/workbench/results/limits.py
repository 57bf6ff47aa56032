"""For each input of one case, the value at which its verdict turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from ...api import inner
from ...document.numbers import number, pretty_unit

_DIGITS = 4


@dataclass(frozen=True)
class Limit:
    """`trials` holds the inputs that give a pass, under a text for each set. With none, `text`
    says why. It `scales` several members, or `is_on_paper` if the rules warn against it."""

    text: str
    trials: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    scales: bool = False
    is_on_paper: bool = False


def name_of(column: str) -> str:
    return column.partition(" [")[0].partition(".")[0]


def inputs_of(case: inner.Result) -> dict[str, float | str | None]:
    """By column, in the units of the file."""
    units, found = inner.units_in_file(case), {}
    for own, value in case.inputs().items():
        column, factor = units.get(own, (own, 1))
        found[column] = value * factor if isinstance(value, float) else value
    return found


def given_inputs(case: inner.Result) -> dict[str, dict[str, Any]]:
    """The columns of each input that the case gives."""
    found: dict[str, dict[str, Any]] = {}
    for column, value in inputs_of(case).items():
        if value is not None:
            found.setdefault(name_of(column), {})[column] = value
    return found


def limit_of(case: inner.Result, name: str, columns: Mapping[str, Any]) -> Limit:
    """The members of an input are scaled together."""
    (column, now), *others = columns.items()
    scaled = bool(others) and not isinstance(now, str)
    try:
        solved = case.solve(scale=name) if scaled else case.solve(for_=name)
    except inner.RuleEngineError as error:
        return Limit(error.diagnostics[0].message)
    found = solved["factor" if scaled else "limit"][0]
    if found is None or found != found:
        return Limit(solved["remark"][0] or "no turn was found")
    if isinstance(now, str):
        labels = [label for label in found.split(", ") if label != now]
        text = f"now {now}; passes as" if labels else "no other label passes"
        return Limit(text, {label: {name: label} for label in labels})
    below = solved["passes"][0] == "below"
    found *= 1 if scaled else dict(inner.units_in_file(case).values()).get(column, 1)
    # Rounded towards the side that passes.
    safe = float(Context(_DIGITS, ROUND_FLOOR if below else ROUND_CEILING).create_decimal(found))
    side = f"passes {'up to' if below else 'from'}"
    unit = pretty_unit(column.partition(" [")[2].removesuffix("]"))
    remark = solved["remark"][0]
    warning, now = f" ({remark})" if remark else "", max(columns.values(), key=abs)
    said = (
        f"now {number(now, 6)} {unit}".strip() + f"{' at most' if scaled else ''}{warning}; {side}"
    )
    if scaled:
        text = f"{number(safe * now)} {unit}".strip() + f", {number(safe)} times each"
        trial = {own: f"{value * safe:.12g}" for own, value in columns.items()}
    else:
        text, trial = f"{number(safe)} {unit}".strip(), {column: f"{safe:.12g}"}
    return Limit(said, {text: trial}, scaled, bool(remark))
