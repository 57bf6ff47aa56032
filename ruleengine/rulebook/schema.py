"""JSON Schema validation, with each finding put at its place in the YAML."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from ..language.diagnostics import Diagnostic, suggestion
from ..language.text import Yaml
from .folders import shipped

_SHAPES = {"object": "a mapping of keys", "array": "a list", "string": "a single value"}


@cache
def validator(name: str) -> Draft202012Validator:
    text = (shipped("schemas") / f"{name}.schema.json").read_text("utf-8")
    return Draft202012Validator(json.loads(text))


def violations(root: Yaml, schema: str) -> Iterator[tuple[tuple[Any, ...], Diagnostic]]:
    """Each fault, with the keys that lead to it."""
    for error in validator(schema).iter_errors(root.plain()):
        path, node = tuple(error.absolute_path), root
        for step in path:
            node = node.items[step] if isinstance(step, int) else node[step]
        rule: Any = error.schema
        if error.validator == "additionalProperties":
            for key in (key for key in node.entries if key not in rule["properties"]):
                hint = suggestion(key, rule["properties"]) or "known: " + ", ".join(
                    rule["properties"]
                )
                place = (node[key].key or node).place
                yield (*path, key), Diagnostic(f"unknown key `{key}`", place, hint=hint)
        elif "propertyNames" in error.absolute_schema_path:
            key = str(error.instance)
            message = f"`{key}` is no name: use {rule['description']}"
            yield (*path, key), Diagnostic(message, (node[key].key or node).place)
        else:
            place = (node if node.text else node.key or node).place
            yield (
                path,
                Diagnostic(
                    _cause(
                        error, f"`{node.key.text}`" if node.key else "this" if path else "the file"
                    ),
                    place,
                ),
            )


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
            return f"{subject} needs at least {wanted} item{'s' * (wanted > 1)}"
        case "maxItems":
            return f"{subject} takes at most {wanted} items"
        case "uniqueItems":
            return f"{subject} lists an item twice"
    return error.message
