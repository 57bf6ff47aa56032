"""Reads one clause file into items, going on past each fault."""

import math
import re
from copy import copy
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import PurePosixPath
from textwrap import dedent
from typing import Any

from ...language.diagnostics import Diagnostic, RuleError
from ...language.parser import parse
from ...language.spelling import fold
from ...language.syntax import Name, Node, Type
from ...language.text import Yaml, read_yaml
from ...language.units import Unit, UnitError, parse_unit
from ...language.yaml_advice import missing_space
from ..folders import text_of
from ..form import Bounds, Field
from ..items import (
    WITHIN,
    Definition,
    Dimension,
    Example,
    ExampleLine,
    Input,
    Item,
    Note,
    Plot,
    Reading,
    Requirement,
)
from ..nodes import one_of, prose, refuse, texts
from .bodies import read_body
from .schema import violations
from .slips import slips_in_text

SECTIONS: dict[str, type[Item]] = {
    "dimensions": Dimension,
    "inputs": Input,
    "define": Definition,
    "require": Requirement,
    "readings": Reading,
    "notes": Note,
    "plots": Plot,
}


@dataclass
class Clause:
    """`broken` holds the names whose own fault is reported, so that their uses are not."""

    root: Yaml
    change: str
    items: list[Item] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)
    broken: set[str] = field(default_factory=set)
    edits: dict[str, Yaml] = field(default_factory=dict)
    renames: dict[str, Yaml] = field(default_factory=dict)


def read_clause(file: str, content: bytes, layer: str, faults: list[Diagnostic]) -> Clause:
    """`layer` is the amendment that the file belongs to, or nothing in a base edition."""
    clause, found = _read(file, content, layer)
    faults += found
    return Clause(**{key: copy(value) for key, value in vars(clause).items()})


@lru_cache(maxsize=256)
def _read(file: str, content: bytes, layer: str) -> tuple[Clause, list[Diagnostic]]:
    """A draft, its base and its alternatives have most of their files in common."""
    faults: list[Diagnostic] = []
    text = text_of(file, content, faults)
    found: list[Diagnostic] = []
    root = read_yaml(file, text, found) or Yaml.of("", file)
    clause = Clause(root, root["change"].text or PurePosixPath(file).stem.replace("-", "_"))
    if not isinstance(root.value, dict):
        clause.broken.update(re.findall(r"^ {1,4}([\w-]+):", text, re.MULTILINE))
        message, hint = missing_space(root.text) or (
            "this file has no keys",
            "begin with `clause:`",
        )
        found = found or [Diagnostic(message, root.place, hint=hint)]
    else:
        read_sections(clause, layer, found)
        found += slips_in_text(root)
    printed = re.search(r"^clause: *(.+)", text, re.MULTILINE)
    reference = prose(root["clause"]) or (printed[1] if printed else "")
    faults += (replace(fault, clause=fault.clause or reference) for fault in found)
    return clause, faults


def read_sections(clause: Clause, layer: str, faults: list[Diagnostic]) -> None:
    """Fills in a clause from its YAML."""
    root = clause.root
    violated = dict.fromkeys(violations(root, "clause"))
    faults += [fault for _, fault in violated]
    invalid = {path[:2] for path, _ in violated}
    if ("edit",) not in invalid:
        edits = root["edit"].entries.items()
        clause.edits = {name: edit for name, edit in edits if ("edit", name) not in invalid}
    if not any(path[:1] == ("renames",) for path in invalid):
        clause.renames = root["renames"].entries

    def expression(source: Yaml) -> Node:
        try:
            return parse(source)
        except RuleError as error:
            faults.extend(error.diagnostics)
            return Name("")

    for section, content in root.entries.items():
        if (section,) in invalid:
            clause.broken.update(content.entries)
        for name, node in content.entries.items() if section in SECTIONS else ():
            before = len(faults)
            if (section, name) in invalid or ("tables", node["table"].text) in invalid:
                clause.broken.add(name)
                continue
            try:
                item = SECTIONS[section](
                    **_provenance(name, node, root),
                    **_details(section, name, node, root, expression),
                    layer=layer,
                    change=clause.change if layer else "",
                )
            except RuleError as error:
                faults.extend(error.diagnostics)
            if len(faults) > before:
                clause.broken.add(name)
            else:
                clause.items.append(item)
    for index, node in enumerate(root["examples"].items):
        if not {("examples", index), ("examples",)} & invalid:
            try:
                within = _number(node["within"], Field("within")) if "within" in node else WITHIN
            except RuleError as error:
                faults.extend(error.diagnostics)
                continue
            given, expect = entries(node["given"]), entries(node["expect"])
            clause.examples.append(Example(given, expect, within, prose(root["clause"])))


def entries(node: Yaml) -> tuple[ExampleLine, ...]:
    return tuple(ExampleLine(key, v.text, (v.key or v).place) for key, v in node.entries.items())


def _source(node: Yaml) -> str:
    first = node.key or node
    return dedent(
        " " * (first.place.column - 1) + node.document.text[first.start : node.end]
    ).rstrip()


def _flag(node: Yaml) -> bool:
    return node.text in ("yes", "true")


def _number(node: Yaml, of: Field) -> float:
    try:
        return of.number(node.text)
    except ValueError as error:
        refuse(node, str(error))


def _provenance(name: str, node: Yaml, root: Yaml) -> dict[str, Any]:
    if _flag(node["helper"]) and "equation" in node:
        refuse(node["equation"], "a helper is not in the print, so it has no equation there")
    return {
        "name": name,
        "place": (node.key or node).place,
        "clause": prose(node["clause"]) or prose(root["clause"]),
        "title": prose(root["title"]),
        "heading": prose(node["title"]),
        "equation": prose(node["equation"]),
        "helper": _flag(node["helper"]),
        "in_summary": _flag(node["summary"]),
        "status": node["status"].text or root["status"].text or "confirmed",
        "description": prose(node["description"]),
        "readings": texts(node["reading"]),
        "source": _source(node),
    }


def _unit(node: Yaml) -> Unit:
    try:
        return parse_unit(node.text)
    except UnitError as error:
        refuse(node, str(error))


def _empirical(node: Yaml) -> dict[str, Unit] | None:
    stated = node["empirical"]
    if _flag(stated) and "of" in node:
        hint = f"write empirical: {{{texts(node['of'])[0]}: its unit}}"
        refuse(stated, "a parameter has no unit of its own to be read in", hint)
    if not (stated.entries or _flag(stated)):
        return None
    return {name: _unit(unit) for name, unit in stated.entries.items()}


def _value(name: str, node: Yaml, labelled: Yaml) -> dict[str, Any]:
    unit = _unit(node["unit"])
    labels = tuple(labelled.entries) or texts(labelled)
    if len(set(map(fold, labels))) != len(labels):
        refuse(labelled, "two labels differ in nothing but case or spacing")
    if {"yes", "no"} & set(labels):
        refuse(labelled, "`yes` and `no` are not labels", "write `type: boolean`")
    kind: Any = node["type"].text or (
        "label" if labels else "data" if "reader" in node else "number"
    )
    if (kind == "label") != bool(labels) or (kind == "data") != ("reader" in node):
        refuse(node, "`labels` belong to the type label, and `reader` to the type data")
    if kind != "number" and {"unit", "min", "max", "above", "below", "usual"} & set(node.entries):
        refuse(node, "only a number has a unit or a range")
    if (ordered := _flag(node["ordered"])) and not labels:
        refuse(node["ordered"], "only labels that are listed can have an order")
    limits = {
        key: _number(node[key], Field(name, unit=unit))
        for key in ("min", "above", "max", "below")
        if key in node
    }
    low = max(limits.get("min", -math.inf), limits.get("above", -math.inf))
    high = min(limits.get("max", math.inf), limits.get("below", math.inf))
    if low > high:
        refuse(node, "the range is empty")
    ends = [_number(end, Field(name, unit=unit)) for end in node["usual"].items]
    usual = Bounds(ends[0], ends[1]) if ends else Bounds()
    if usual.low >= usual.high:
        refuse(node["usual"], "the usual range goes from its least value to its greatest")
    dims = texts(node["over"])
    if len(set(dims)) != len(dims):
        refuse(node["over"], "a dimension is named twice")
    return {
        "symbol": prose(node["symbol"]),
        "type": Type(kind, unit, frozenset(dims), labels, node["reader"].text, ordered=ordered),
        "dims": dims,
        "meanings": {label: prose(meaning) for label, meaning in labelled.entries.items()},
        "aliases": texts(node["aliases"]),
        "bounds": Bounds(low, high, limits.get("above") == low, limits.get("below") == high),
        "usual": usual,
        "unit_required": _flag(node["unit_required"]),
        "model": node["model"].text,
        "model_only": _flag(node["model_only"]),
    }


def _details(section: str, name: str, node: Yaml, root: Yaml, read: Any) -> dict[str, Any]:
    def optional(key: str) -> Any:
        return read(node[key]) if key in node else None

    match section:
        case "inputs":
            rows = () if node["default"].text else tuple(map(texts, node["default"].items))
            default = {"default": prose(node["default"]), "default_rows": rows}
            return (
                _value(name, node, node["labels"])
                | default
                | {"when_varied": prose(node["when_varied"])}
                | ({"reach": _number(node["reach"], Field("reach"))} if "reach" in node else {})
            )
        case "dimensions":
            return _dimension(name, node) | {key: optional(key) for key in ("values", "present")}
        case "define":
            shared = root["tables"].entries.get(node["table"].text)
            empirical = _empirical(node)
            return _value(name, node, node["labels"]) | {
                "body": read_body(name, node, root["tables"], read, empirical is not None),
                "empirical": empirical,
                "only_if": optional("only_if"),
                "suppliable": _flag(node["suppliable"]),
                "goes_with": node["goes_with"].text,
                "parameters": texts(node["of"]),
                "table_source": _source(shared) if shared else "",
            }
        case "require":
            kind = one_of(node, "applicability", "criterion", "notice")
            return {
                "kind": kind,
                "holds": read(node[kind]),
                "when": optional("when"),
                "message": prose(node["message"]),
                "optional": _flag(node["optional"]),
            }
        case "notes":
            return {"entries": texts(node["items"])}
        case "plots":
            keys = "kind", "x", "y", "value", "limit", "along", "log", "shown", "at", "through"
            return {key: node[key].text for key in keys}
    said = {key: prose(node[key]) for key in ("printed", "computed", "why")}
    return said | {"alternatives": texts(node["alternatives"])}


def _dimension(name: str, node: Yaml) -> dict[str, Any]:
    if sum(key in node for key in ("members", "steps", "values")) > 1:
        refuse(node, "a dimension has one of `members`, `steps` and `values`")
    details = _value(name, node, node["members"])
    if "steps" in node:
        number, count = Field(name, unit=details["type"].unit), int(node["steps"]["count"].text)
        first, last = (_number(node["steps"][key], number) for key in ("from", "to"))
        details["steps"] = tuple(first + (last - first) * i / (count - 1) for i in range(count))
    elif "values" not in node:
        details["type"] = replace(details["type"], kind="label")
    return details
