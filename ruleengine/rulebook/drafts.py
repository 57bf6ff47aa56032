"""The files of a draft amendment, ready to edit."""

from collections.abc import Sequence
from textwrap import indent

from ..language.text import yaml_scalar
from .assembly import FORMAT
from .clauses import SECTIONS
from .edition import Edition
from .folders import HEAD, shipped
from .items import WITHIN, Definition, Entry, Item, table_mates

_REASON = "Say here why this is changed."


def _schema_line(kind: str) -> str:
    return f"# yaml-language-server: $schema={kind}.schema.json"


def draft(edition: Edition, amends: str, names: Sequence[str]) -> dict[str, bytes]:
    """Each chosen item is a change of its own, which `compare` will weigh by itself."""
    head = [
        _schema_line("edition"),
        f"format: {FORMAT}",
        f"amends: {yaml_scalar(amends)}",
        "title: draft amendment",
    ]
    files, done = {HEAD: head}, set[str]()
    for item in (edition.written[edition.get(name, Item).name] for name in names):
        if item.name not in done:
            # A shared table comes with all its definitions, or an edit to their columns is lost.
            together: Sequence[Item] = table_mates(edition.written, item) or [item]
            done.update(one.name for one in together)
            files[f"{item.name}.yaml" if f"{item.name}.yaml" != HEAD else "edition-change.yaml"] = (
                _clause(edition, together)
            )
    if not names:
        files["change.yaml"] = [
            _schema_line("clause"),
            "clause: The clause that is changed",
            f"reason: {_REASON}",
            "# Add definitions under `define`. List those that exist already under `replaces`.",
            "replaces: []",
            "define: {}",
        ]
    texts = {name: ("\n".join(lines) + "\n").encode() for name, lines in files.items()}
    schemas = (shipped("schemas") / f"{kind}.schema.json" for kind in ("clause", "edition"))
    return texts | {path.name: path.read_bytes() for path in schemas}


def _clause(edition: Edition, items: Sequence[Item]) -> list[str]:
    first, names = items[0], [item.name for item in items]
    lines = [_schema_line("clause"), f"clause: {yaml_scalar(first.clause)}"]
    lines += [f"title: {yaml_scalar(first.title)}"] * bool(first.title)
    lines += [f"status: {first.status}"] * (first.status != "confirmed")
    lines += [f"reason: {_REASON}", f"replaces: [{', '.join(names)}]"]
    if isinstance(first, Definition) and first.table_source:
        lines += ["tables:", indent(first.table_source, "  ")]
    lines += [next(f"{section}:" for section, kind in SECTIONS.items() if isinstance(first, kind))]
    lines += (indent(item.source, "  ") for item in items)
    examples = []
    for example in edition.examples:
        if expect := [entry for entry in example.expect if entry.name in names]:
            examples += [f"  - given: {_entries(example.given)}", f"    expect: {_entries(expect)}"]
            examples += [f"    within: {example.within:g}"] * (example.within != WITHIN)
    note = "# These hold for the rule as it was. `check` names those that your edit changes."
    return lines + ([note, "examples:", *examples] if examples else [])


def _entries(entries: Sequence[Entry]) -> str:
    return (
        "{"
        + ", ".join(f"{yaml_scalar(entry.column)}: {yaml_scalar(entry.text)}" for entry in entries)
        + "}"
    )
