"""Reads a formula, cases, a table or an interpolation into one grid of guarded cells."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import NoReturn

from ..language.diagnostics import Diagnostic, RuleError, suggestion
from ..language.syntax import Among, Binary, Compare, Label, Node, Number, Unary
from ..language.text import Yaml
from .items import Body, Guard, Refusal

Parse = Callable[[Yaml], Node]


def refuse(node: Yaml, message: str, hint: str = "") -> NoReturn:
    raise RuleError(Diagnostic(message, (node if node.text else node.key or node).place, hint=hint))


def prose(node: Yaml) -> str:
    return " ".join(node.text.split())


def texts(node: Yaml) -> tuple[str, ...]:
    return tuple(prose(item) for item in node.items)


def one_of(node: Yaml, *keys: str) -> str:
    found = [key for key in keys if key in node]
    if len(found) != 1:
        refuse(node, f"exactly one of {', '.join(f'`{key}`' for key in keys)} is needed here")
    return found[0]


def read_body(name: str, node: Yaml, tables: Yaml, parse: Parse) -> Body:
    def value(source: Yaml) -> Node:
        return _with_unit(parse(source), node["unit"].text)

    match one_of(node, "formula", "cases", "table", "interpolate"):
        case "formula":
            return Body(
                "formula", (Guard(place=node["formula"].place),), ((value(node["formula"]),),)
            )
        case "cases":
            return _cases(node["cases"], parse, value)
        case "interpolate":
            return _interpolation(node["interpolate"], parse, value)
    if not (shared := node["table"].text):
        return _table(node["table"], "", parse, value)
    if shared not in tables:
        message = f"this file has no table `{shared}`"
        refuse(node["table"], message, suggestion(shared, tables.entries))
    if name not in texts(tables[shared]["columns"]):
        refuse(node["table"], f"the table `{shared}` has no column `{name}`")
    return replace(_table(tables[shared], name, parse, value), shared=shared)


def _with_unit(node: Node, unit: str) -> Node:
    """A bare number as a whole value is in the definition's unit, as in a printed table."""
    match node:
        case Number(value, "") if value:
            return replace(node, unit=unit)
        case Unary((Number() as inner,), "-"):
            return replace(node, args=(_with_unit(inner, unit),))
    return node


def _cases(cases: Yaml, parse: Parse, value: Parse) -> Body:
    rows, cells = [], []
    for case in cases.items:
        if ("when" in case) != ("then" in case) and not {"refuse", "otherwise"} & {*case.entries}:
            hint = "write `then:` exactly under `when:`, with no `-` of its own"
            refuse(case, "a case needs both its `when` and its `then`", hint)
        key = one_of(case, "then", "otherwise", "refuse")
        if key != "refuse" and ("when" in case) != (key == "then"):
            refuse(case, "a case is `when` with `then`, or `otherwise` alone")
        if "when" not in case and case is not cases.items[-1]:
            refuse(case, "a case with no `when` must come last")
        when = parse(case["when"]) if "when" in case else None
        place = when.place if when else (case[key].key or case).place
        rows.append(Guard(when, place, readings=texts(case["reading"])))
        cells.append((Refusal(prose(case[key])) if key == "refuse" else value(case[key]),))
    return Body("cases", tuple(rows), tuple(cells))


def _guard(keys: list[Yaml], cells: list[Yaml], parse: Parse) -> Guard:
    conditions: list[Node] = []
    for key, cell in zip(keys, cells, strict=True):
        if re.search("[<>=≤≥]", cell.text):
            conditions.append(parse(cell))
        elif cell.text != "any":
            labels = (Label(text.strip(), place=cell.place) for text in cell.text.split(" or "))
            conditions.append(Among((parse(key), *labels), place=cell.place))
    when = reduce(
        lambda a, b: Binary((a, b), "and", place=a.place),
        conditions or [Label("yes", place=cells[0].place)],
    )
    return Guard(when, cells[0].place, tuple(map(prose, cells)))


def _table(table: Yaml, own_column: str, parse: Parse, value: Parse) -> Body:
    keys, headings = table["by"].items, table["columns"].items
    if not keys:
        refuse(table["by"], "`by` is empty")
    if ("across" in table) != (bool(headings) and not own_column):
        refuse(
            table, "`across` and `columns` go together, and a table under `tables` has no `across`"
        )
    width = len(keys) + max(1, len(headings))
    missing = Refusal(prose(table["refuse"]) or "the table gives no value here")
    rows, cells = [], []
    for row in table["rows"].items:
        if len(row.items) != width:
            hint = "decimals take a point, and a cell that holds a comma goes in quotes"
            refuse(row, f"this row has {len(row.items)} entries, not {width}", hint)
        found = row.items[len(keys) :]
        if own_column:
            found = [found[texts(table["columns"]).index(own_column)]]
        rows.append(_guard(keys, row.items[: len(keys)], parse))
        cells.append(tuple(missing if cell.text == "-" else value(cell) for cell in found))
    body = Body("table", tuple(rows), tuple(cells), keys=texts(table["by"]))
    if "across" not in table:
        return body
    columns = tuple(_guard([table["across"]], [heading], parse) for heading in headings)
    return replace(body, columns=columns, across=prose(table["across"]))


def _interpolation(table: Yaml, parse: Parse, value: Parse) -> Body:
    at, values = table["at"].items, table["values"].items
    if len(at) != len(values):
        refuse(table["values"], f"there are {len(values)} values for {len(at)} points")
    x = parse(table["by"])
    points = tuple((parse(a), value(b)) for a, b in zip(at, values, strict=True))
    rows: list[Guard] = []
    cells: list[tuple[Node | Refusal]] = []
    for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(points)):

        def join(left: Node, op: str, right: Node, near: Node = y1) -> Node:
            return Binary((left, right), op, place=near.place)

        ops = "<=", "<=" if index == len(points) - 2 else "<"
        share = join(join(x, "-", x0), "/", join(x1, "-", x0))
        ends = prose(at[index]), prose(at[index + 1])
        rows.append(Guard(Compare((x0, x, x1), ops, place=x0.place), x0.place, ends))
        cells.append((join(y0, "+", join(join(y1, "-", y0), "*", share)),))
    outside = f"{prose(table['by'])} is outside the table, {prose(at[0])} to {prose(at[-1])}"
    rows.append(Guard(place=table["at"].place))
    cells.append((Refusal("; ".join(filter(None, (outside, prose(table["refuse"]))))),))
    return Body(
        "interpolation", tuple(rows), tuple(cells), keys=(prose(table["by"]),), points=points
    )
