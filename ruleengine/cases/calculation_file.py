"""The keys with which a case file describes a whole calculation: its rules, tables and origin."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any

from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.spelling import fold
from ..sheets.file_formats.detection import decoded, format_of
from ..sheets.files import Files
from ..sheets.grid import ReadOptions
from .columns import CONTRACT_DATE
from .model_key import NamedModel, named_model, names_a_model
from .records import load_document, value_text

_TABLE_NAME = re.compile(r".+\.(csv|tsv|txt|xlsx|xlsm|xls)", re.IGNORECASE)
_CASES_NAME = re.compile(r".+\.(ya?ml|json)", re.IGNORECASE)
_FILE = re.compile(r'\.(csv|tsv|txt|xls.?|ods|ya?ml|json|bdf|op2|f06)\b|"sheet":', re.IGNORECASE)
_MAY_NAME_RULES = re.compile(r"\b(rules|from|model)[\"']?\s*:", re.IGNORECASE)
_EXAMPLES = (
    "write `comments: comments.csv`, `from: {rules: abs-springing, cases: ship.yaml}` or "
    "`model: {files: [hull.bdf, hull.op2], length_unit: mm, stress_unit: MPa}`"
)


@dataclass(frozen=True)
class NamedTable:
    """A table's file as a case file writes it, and how to read it."""

    file: str
    options: ReadOptions = field(default_factory=ReadOptions)

    def read_with(self, typed: ReadOptions) -> ReadOptions:
        """What is typed on the command line wins."""
        own = self.options
        return replace(
            typed,
            sheet=typed.sheet or own.sheet,
            encoding=typed.encoding or own.encoding,
            decimal=typed.decimal or own.decimal,
            columns={**own.columns, **typed.columns},
        )


@dataclass(frozen=True)
class Keys:
    """`preceding` holds the rules, which may be blank, and the cases of `from`."""

    rules: str = ""
    contract_date: str = ""
    table: NamedTable | None = None
    comments: NamedTable | None = None
    preceding: tuple[str, str] | None = None
    model: NamedModel | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    doubts: tuple[Diagnostic, ...] = field(default=(), compare=False)


def take_keys(
    name: str, data: Any, is_an_input: Callable[[str], object], is_there: Callable[[str], bool]
) -> Keys:
    """Takes them out of a document. The contract date stays in it too, as a column.

    `comments` and `from` are the user's own columns, unless they name a file. In a document that
    names no rules they may be notes, so there a plain text must name a table that `is_there`.
    """
    keys, names_rules = Keys(), isinstance(data, dict) and "rules" in map(fold, data)
    for key, value in list(data.items()) if isinstance(data, dict) else ():
        word, place = fold(key), f"{name}:{data.lines[key]}" if hasattr(data, "lines") else name
        is_mapping = isinstance(value, Mapping)
        if is_an_input(key):
            continue
        if word == fold(CONTRACT_DATE):
            keys = replace(keys, contract_date=value_text(value) or "")
            continue
        if word == "rules" and isinstance(value, str):
            keys = replace(keys, rules=value.strip())
        elif word == "cases" and value and (is_mapping or isinstance(value, str)):
            keys = replace(keys, table=_table(f"{place}: `cases`", value))
        elif (
            word == "comments"
            and _names_a_table(value)
            and (names_rules or is_mapping or is_there(value))
        ):
            keys = replace(keys, comments=_table(f"{place}: `comments`", value))
        elif word == "set" and names_rules and is_mapping:
            keys = replace(keys, settings=value)
        elif word == "set" and is_mapping and any(map(is_an_input, value)):
            doubt = f"{place}: `{key}` sets its inputs only if the file names its `rules`"
            keys = replace(keys, doubts=(*keys.doubts, Diagnostic(doubt, severity="warning")))
            continue
        elif word == "model" and names_a_model(value):
            keys = replace(keys, model=named_model(f"{place}: `model`", value))
        elif word == "from" and names_rules and _CASES_NAME.fullmatch(value_text(value) or ""):
            keys = replace(keys, preceding=("", value.strip()))
        elif word == "from" and is_mapping and {"rules", "cases", "file"} & value.keys():
            given = _texts(f"{place}: `from`", value, "cases", "rules")
            keys = replace(keys, preceding=(given.get("rules", ""), given["cases"]))
        else:
            is_like_a_key = word.startswith(("comment", "from", "model"))
            if is_like_a_key and _FILE.search(value_text(value) or ""):
                doubt = f"{place}: `{key}` seems to name a file, but is only carried through"
                warning = Diagnostic(doubt, hint=_EXAMPLES, severity="warning")
                keys = replace(keys, doubts=(*keys.doubts, warning))
            continue
        del data[key]
    return keys


def keys_of_file(
    source: object, files: Files, options: ReadOptions, is_an_input: Callable[[str], object]
) -> Keys:
    """Of a file that names rules, a model or a preceding calculation. Anything else has none."""
    if not isinstance(source, str | PurePath):
        return Keys()
    name = files.add_cases(source if isinstance(source, str) else Path(source))
    with files.open(name) as stream:
        kind = format_of(name, stream.read(4096))
    if kind not in ("yaml", "json"):
        return Keys()
    if not _MAY_NAME_RULES.search(decoded(name, files.content(name), options)[0]):
        return Keys()
    data, _ = load_document(name, files.content(name), kind == "json", options)
    return take_keys(name, data, is_an_input, lambda _: False)


def keys_as_written(name: str, content: bytes) -> dict[str, Any]:
    """All entries of a file that describes a calculation, sound or not. Cases alone give none."""
    if (kind := format_of(name, content[:4096])) not in ("yaml", "json"):
        return {}
    data, _ = load_document(name, content, kind == "json", ReadOptions())
    found = {fold(key): value for key, value in data.items()} if isinstance(data, dict) else {}
    signs = (
        isinstance(found.get("rules"), str),
        isinstance(found.get("cases"), str | Mapping),
        isinstance(found.get("from"), Mapping),
        names_a_model(found.get("model")),
        fold(CONTRACT_DATE) in found,
    )
    return found if any(signs) else {}


def _names_a_table(value: Any) -> bool:
    if isinstance(value, Mapping):
        return "file" in value
    return isinstance(value, str) and bool(_TABLE_NAME.fullmatch(value.strip()))


def _table(place: str, value: Any) -> NamedTable:
    if isinstance(value, str):
        return NamedTable(value.strip())
    if "file" not in value:
        hint = "write a list with a dash before each case, or a table as in {file: ship.xlsx}"
        raise InputError(Diagnostic(f"{place} is neither a list nor a file", hint=hint))
    columns = value.get("columns") or {}
    if not isinstance(columns, Mapping) or not all(isinstance(v, str) for v in columns.values()):
        raise InputError(f'{place}: write `columns` as in {{Blech: "thickness [mm]"}}')
    others = {key: text for key, text in value.items() if key != "columns"}
    given = _texts(place, others, "file", "sheet", "encoding", "decimal", "columns")
    file = given.pop("file")
    sheet, encoding, decimal = (given.get(key, "") for key in ("sheet", "encoding", "decimal"))
    return NamedTable(file, ReadOptions(sheet, encoding, decimal, dict(columns)))


def _texts(place: str, entries: Mapping[str, Any], needed: str, *others: str) -> dict[str, str]:
    for key, value in entries.items():
        if key not in (known := (needed, *others)):
            hint = suggestion(key, known) or f"it takes {', '.join(known)}"
            raise InputError(Diagnostic(f"{place} has no key `{key}`", hint=hint))
        if not isinstance(value, str) or not value.strip():
            raise InputError(f"{place}: `{key}` takes one text")
    if needed not in entries:
        raise InputError(f"{place} needs `{needed}`")
    return {key: value.strip() for key, value in entries.items()}
