"""JSON Schema validation, with each finding put at its place in the YAML."""

import json
from collections.abc import Collection, Iterator
from functools import cache
from itertools import takewhile
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from ...language.diagnostics import Diagnostic, Place, suggestion
from ...language.spelling import plural
from ...language.text import Yaml
from ...language.yaml_advice import in_quotes, missing_space
from ..folders import shipped

_SHAPES = {
    "object": "lines of `key: value`, indented under it",
    "array": "a list, as in [a, b]",
    "string": "a single value",
}
_OTHER_WORDS = {"if": "when", "else": "otherwise", "value": "formula", "units": "unit"}


@cache
def validator(name: str) -> Draft202012Validator:
    text = (shipped("schemas") / f"{name}.schema.json").read_text("utf-8")
    return Draft202012Validator(json.loads(text))


def keys_of(section: str) -> dict[str, Any]:
    """What an item under this section of a clause file may state, each with its schema."""
    schema: Any = validator("clause").schema
    own = schema["properties"][section]
    kind = (own.get("items") or own["additionalProperties"])["$ref"].rpartition("/")[2]
    return dict(schema["$defs"][kind]["properties"])


def violations(root: Yaml, schema: str) -> Iterator[tuple[tuple[Any, ...], Diagnostic]]:
    """Each fault, with the keys that lead to it."""
    for error in validator(schema).iter_errors(root.plain()):
        path, node = tuple(error.absolute_path), root
        for step in path:
            node = node.items[step] if isinstance(step, int) else node[step]
        rule: Any = error.schema
        if error.validator == "additionalProperties":
            places: dict[tuple[str, str], Place] = {}
            for key in (key for key in node.entries if key not in rule["properties"]):
                message, hint = said = _unknown_key(node, key, rule["properties"])
                place = places.setdefault(said, (node[key].key or node).place)
                yield (*path, key), Diagnostic(message, place, hint=hint)
        elif "propertyNames" in error.absolute_schema_path:
            key = str(error.instance)
            message = f"`{key}` is no name: use {rule['description']}"
            yield (*path, key), Diagnostic(message, (node[key].key or node).place)
        else:
            subject = f"`{node.key.text}`" if node.key else "this" if path else "the file"
            message, hint = _misshapen(node, error) or (_cause(error, subject), "")
            place = (node if node.text else node.key or node).place
            yield path, Diagnostic(message, place, hint=hint)


def _unknown_key(node: Yaml, key: str, known: Collection[str]) -> tuple[str, str]:
    if said := missing_space(key):
        return said
    names = list(node.entries)
    if node.source.startswith("{") and node[key].value == "" and key != names[0]:
        # The keys with no value are what is left of the value before them.
        at = names.index(key)
        owner = next((name for name in names[at::-1] if node[name].value), names[0])
        last = [*takewhile(lambda name: node[name].value == "", names[at:])][-1]
        whole = node.document.text[node[owner].start : (node[last].key or node).end]
        return "inside braces, a comma ends the value", f"write {owner}: {in_quotes(whole)}"
    if key in ("then", "otherwise") and "cases" in node:
        return f"`{key}` is not part of a case here", "line it up under the `when` of its case"
    meant = _OTHER_WORDS.get(key, key)
    return f"unknown key `{key}`", suggestion(meant, known) or f"known: {', '.join(known)}"


def _misshapen(node: Yaml, error: ValidationError) -> tuple[str, str] | None:
    """A slip of the pen that has made a value into another kind of thing."""
    wanted: Any = error.validator_value
    if error.validator != "type" or node.text:
        return missing_space(node.text) if error.validator == "type" else None
    if "string" in wanted and node.source.startswith("["):
        return "in square brackets this is a list", "write round brackets, or put it in quotes"
    if "string" in wanted and node.source.startswith("- "):
        return "a line that starts with `- ` is an item of a list", "for a minus, write -a"
    if "array" in wanted and "when" in node:
        return "each case begins with `- `", "write `- when:`, with `then:` under the `when`"
    return None


def _cause(error: ValidationError, subject: str) -> str:
    wanted: Any = error.validator_value
    rule: Any = error.schema
    match error.validator:
        case "required":
            return f"{subject} lacks `{error.message.split(chr(39))[1]}`"
        case "type":
            kinds = [wanted] if isinstance(wanted, str) else wanted
            return f"{subject} must be {' or '.join(_SHAPES[k] for k in kinds if k in _SHAPES)}"
        case "enum":
            return f"{subject} must be one of {', '.join(w for w in wanted if isinstance(w, str))}"
        case "pattern":
            return f"{subject} must be {rule.get('description', 'a plain name')}"
        case "minLength" | "minProperties":
            return f"{subject} is empty"
        case "minItems":
            return f"{subject} needs at least {wanted} {plural(wanted, 'item')}"
        case "maxItems":
            return f"{subject} takes at most {wanted} items"
        case "uniqueItems":
            return f"{subject} lists an item twice"
    return error.message
