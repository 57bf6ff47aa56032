"""What an item means, as text with no formatting in it: the stuff of digests and redlines."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import fields
from itertools import product

from ..language.syntax import Binary, Node, written
from .items import (
    Body,
    Definition,
    Dimension,
    Guard,
    Input,
    Item,
    Output,
    Refusal,
    Requirement,
    Value,
)

Fact = Node | str
WORDING = {"clause", "title", "status", "description", "reading", "symbol", "meaning", "aliases"}
WORDING |= {"message", "printed", "computed", "why", "heading", "entries", "usual"}
WORDING |= {"equation", "helper", "summary", "warning"}
"""The aspects that no result depends on."""


def plain(fact: Fact) -> str:
    return fact if isinstance(fact, str) else written(fact, canonical=True)


def facts(item: Item) -> dict[str, Fact]:
    """An item's aspects by name. Empty ones are left out, so a new key alters no old digest."""
    found: dict[str, Fact | None] = {
        "clause": item.clause,
        "title": item.title,
        "heading": item.heading,
        "equation": item.equation,
        "helper": "yes" if item.helper else "",
        "summary": "yes" if item.in_summary else "",
        "status": item.status,
        "description": item.description,
        "reading": ", ".join(item.readings),
    }
    if isinstance(item, Value):
        found |= {
            "symbol": item.symbol,
            "type": item.type.reader or item.type.kind,
            "unit": item.type.unit.text.replace(" ", ""),
            "labels": ", ".join(item.type.labels),
            "ordered": "yes" if item.type.ordered else "",
            "over": ", ".join(item.dims),
            "range": str(item.bounds),
            "usual range": str(item.usual),
            "aliases": ", ".join(item.aliases),
            "unit required": "yes" if item.unit_required else "",
            "model": item.model,
            "model only": "yes" if item.model_only else "",
        } | {f"meaning of {label}": meaning for label, meaning in item.meanings.items()}
    match item:
        case Input():
            found |= {"default": _number(item.default), "warning when varied": item.when_varied}
            found["reach"] = f"{item.reach:.15g}" if item.reach else ""
            heads = item.default_rows[0] if item.default_rows else ()
            for index, row in enumerate(item.default_rows):
                for head, cell in zip([*heads, *map(str, range(len(row)))], row, strict=False):
                    _add(
                        found, f"default at {row[0] if index else 'heading'}, {head}", _number(cell)
                    )
        case Dimension():
            steps = ", ".join(map(repr, item.steps))
            found |= {"steps": steps, "values": item.values, "present": item.present}
        case Definition():
            found |= {"only if": item.only_if, "suppliable": "yes" if item.suppliable else ""}
            found["goes with"] = item.goes_with
            if item.empirical is not None:
                units = sorted(f"{name} in {unit}" for name, unit in item.empirical.items())
                found["empirical"] = ", ".join(units) or "each name in its own unit"
            found |= {"parameters": ", ".join(item.parameters), **_body(item.body)}
        case Requirement():
            found |= {item.kind: item.holds, "when": item.when, "message": item.message}
            found["optional"] = "yes" if item.optional else ""
        case _:
            for name in (f.name for f in fields(item)[len(fields(Item)) :]):
                value = getattr(item, name)
                found[name] = value if isinstance(value, str) else " • ".join(value)
    return {aspect: fact for aspect, fact in found.items() if fact}


def effective(item: Item) -> dict[str, str]:
    """The facts that a result can depend on."""
    return {a: plain(fact) for a, fact in facts(item).items() if a.split()[0] not in WORDING}


def _number(text: str) -> str:
    try:
        return f"{float(text):.15g}"
    except ValueError:
        return text


def _add(found: dict[str, Fact | None], aspect: str, fact: Fact) -> None:
    while aspect in found:
        aspect += " (again)"
    found[aspect] = fact


def _condition(guard: Guard) -> str:
    return f"when {plain(guard.when)}" if guard.when else "otherwise"


def conditions(item: Item | None) -> dict[str, Node]:
    """For each aspect that is a branch or a table cell, the condition under which it applies."""
    body = item.body if isinstance(item, Definition) else None
    return {
        _cell(row, column): Binary((row.when, column.when), "and") if column.when else row.when
        for row, column in (product(body.rows, body.columns) if body else ())
        if row.when
    }


def _cell(row: Guard, column: Guard) -> str:
    return _condition(row) + (f" and {plain(column.when)}" if column.when else "")


def _body(body: Body) -> dict[str, Fact | None]:
    found: dict[str, Fact | None] = {}
    if body.form == "interpolation":
        found["interpolated by"] = ",".join(filter(None, (*body.keys, body.across))).replace(
            " ", ""
        )
        places = (", ".join(map(plain, at)) for at in product(*(point.at for point in body.points)))
        values = (value for row in body.values for value in row)
        found |= {f"value at {at}": value for at, value in zip(places, values, strict=True)}
        for name, points in zip((*body.keys, body.across), body.points, strict=False):
            found[f"end values held for {name.replace(' ', '')}"] = points.held
    for row, cells in zip(body.rows, body.cells, strict=True):
        for column, cell in zip(body.columns, cells, strict=True):
            aspect = "formula" if body.form == "formula" else _cell(row, column)
            if isinstance(cell, Refusal) and len(body.points) > 1:
                found[f"outside {cell.message.split()[0]}"] = f"refused: {cell.message}"
            elif isinstance(cell, Refusal):
                _add(found, aspect, f"refused: {cell.message}")
            elif not body.points:
                _add(found, aspect, cell)
        if row.readings:
            found[f"reading {_condition(row)}"] = ", ".join(row.readings)
    return found


def digest(items: Iterable[Item], outputs: Iterable[Output]) -> str:
    """SHA-256 of the meaning and wording of an edition, whatever its comments and layout."""
    content = {
        "items": {item.name: {a: plain(f) for a, f in facts(item).items()} for item in items},
        "outputs": [[output.name, plain(output.when or "")] for output in outputs],
    }
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
