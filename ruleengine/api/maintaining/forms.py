"""What the workbench's forms do to a draft, besides editing an item that is there."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from ...language.diagnostics import Diagnostic, InputError
from ...rulebook.edition import Edition
from ...rulebook.items import Definition, Input, Requirement, is_function
from ...rulebook.nodes import node_of
from ..rules import Rules
from ..running.result import Result
from .editing import Draft


class Skeleton(NamedTuple):
    """A kind of item that can be added, with the keys that its form starts with."""

    section: str
    keys: Mapping[str, Any]


_GIVEN = {"default": "", "example": ""}
_COMPUTED = {"symbol": "", "unit": ""}
SKELETONS = {
    "input": {
        "A number": Skeleton("inputs", {**_COMPUTED, "min": "", "max": "", **_GIVEN}),
        "One of several labels": Skeleton("inputs", {"labels": ["", ""], **_GIVEN}),
        "Yes or no": Skeleton("inputs", {"type": "boolean", **_GIVEN}),
    },
    "value": {
        "A formula, or branches": Skeleton("define", {**_COMPUTED, "formula": ""}),
        "A table": Skeleton("define", {**_COMPUTED, "table": {"by": "", "rows": [["", ""]]}}),
        "An interpolation": Skeleton(
            "define", {**_COMPUTED, "interpolate": {"by": "", "at": ["", ""], "values": ["", ""]}}
        ),
    },
    "requirement": {
        f"Where it is not met, {effect}": Skeleton("require", {kind: "", "when": "", "message": ""})
        for kind, effect in {
            "criterion": "the case fails",
            "applicability": "the case is refused",
            "notice": "the result has a notice",
        }.items()
    },
}
_STARTS = {"labels": ["", ""], "usual": ["", ""], "status": "reconstructed"}
_NOT_OFFERED = {"formula", "solve", "criterion", "applicability", "notice", "reader", "reach"}
_EXAMPLE = "Its value in the template's example. It needs one, unless it has a default."
_DIGITS = 7
"""Enough for the tolerance that an example has unless it states one."""


def properties(draft: Draft, name: str) -> dict[str, tuple[Any, str]]:
    """The keys that a form can add to an item, each with its first value and its meaning."""
    from ...rulebook.loading.schema import keys_of

    files, found = draft._files(), dict[str, tuple[Any, str]]()
    section = files.section_of(name)
    for key, schema in keys_of(section).items() if section != "tables" else ():
        starts = {"text": "", "texts": "", "flag": "yes"}
        start = _STARTS.get(key, starts.get(schema.get("$ref", "").rpartition("/")[2]))
        if key == "default" or (start is not None and key not in _NOT_OFFERED):
            found[key] = start or "", schema.get("description", "")
    return found | ({"example": ("", _EXAMPLE)} if files.place_of(name)[1] == "inputs" else {})


def add_item(draft: Draft, skeleton: Skeleton, name: str, description: str, clause: str) -> None:
    """The draft does not load until the blanks that the item needs are filled in."""
    from ...rulebook.drafting.drafts import file_for

    if not re.fullmatch(r"[A-Za-z_]\w{0,79}", name, re.ASCII):
        hint = "use letters, digits and _, with no digit first, as in corrosion_margin"
        raise InputError(Diagnostic(f"`{name}` cannot be a name", hint=hint))
    if not (description.strip() and clause.strip()):
        raise InputError("give a description and a clause")
    files, file = draft._files(), file_for(name)
    if name in (*files.base, *files.names()) or file.lower() in map(str.lower, files.texts):
        raise InputError(f"`{name}` is in these rules already: choose another name")
    files = files.with_entry(file, ["clause"], node_of(clause))
    files = files.with_entry(file, [skeleton.section, name], node_of({}))
    draft._take(files.with_item(name, node_of({"description": description, **skeleton.keys})))


def can_be_expected(rules: Rules) -> list[str]:
    """The values and requirements that an example can be of. It holds no data file."""
    edition = rules._edition
    data = (n for n, i in edition.all(Input).items() if i.type.reader and not i.default_rows)
    from_data = edition.downstream(data)
    return [
        name
        for name, item in edition.written.items()
        if isinstance(item, Definition | Requirement)
        and not (is_function(item) or name in from_data)
    ]


def add_example(draft: Draft, result: Result, id: str, names: Sequence[str]) -> str:
    """Of what a case gives these values, and what they come to. It gives the example's name."""
    from ...rulebook.drafting.draft_files import EXAMPLE

    if not (id and names):
        raise InputError("choose a case, and at least one value")
    steps = result.explain(id, want=list(names), depth=0).to_dict()["steps"]
    expect = dict(pair for step in steps if step["name"] in names for pair in _expected(step))
    if lacking := [name for name in names if name not in map(_name_of, expect)]:
        raise InputError(f"the case {id} has no value of `{lacking[0]}`: choose another")
    needed = _needed(result.rules._edition, names)
    given = {
        column.partition(" [")[0]: _text(value, column.partition(" [")[2][:-1], 15)
        for column, value in result.inputs(id).items()
        if value is not None and _name_of(column) in needed
    }
    files, stem = draft._files(), EXAMPLE + re.sub(r"[^A-Za-z0-9]+", "-", id)[:60]
    taken = set(map(str.lower, files.texts))
    stems = (f"{stem}-{n}" if n > 1 else stem for n in count(1))
    name = next(one for one in stems if f"{one}.yaml".lower() not in taken)
    files = files.with_entry(file := f"{name}.yaml", ["reason"], node_of("A worked example."))
    example = {"title": f"Case {id}", "expect": expect, **({"given": given} if given else {})}
    draft._take(files.with_entry(file, ["examples"], node_of([example])))
    return name


def _name_of(column: str) -> str:
    return re.split(r"[. ]", column)[0]


def _needed(edition: Edition, names: Sequence[str]) -> set[str]:
    used = edition.upstream(names)
    return {*used, *(asked for name in used for asked in edition.asks.get(name, ()))}


def _expected(step: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if "outcome" in step:
        if truths := {line["value"] for line in step["lines"]} & {"yes", "no"}:
            yield step["name"], "fail" if "no" in truths else "pass"
        return
    for line in step["lines"]:
        if (value := line["value"]) is not None:
            yield ".".join([step["name"], *line["members"]]), _text(value, step["unit"], _DIGITS)


def _text(value: float | str, unit: str, digits: int) -> str:
    if isinstance(value, str):
        return "infinity" if value == "inf" else value
    return f"{value:.{digits}g} {unit}".strip()


def undo(draft: Draft, name: str) -> None:
    """Takes back the change to an item, or the item itself if the draft adds it."""
    draft._take(draft._files().without(name))


def discard(draft: Draft) -> None:
    """Drops the unsaved edits, for all who hold the draft."""
    draft._edits = {}
    if draft.folder.exists():
        draft._amends = ""
