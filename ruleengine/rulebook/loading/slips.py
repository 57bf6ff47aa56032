"""What is legal in a rule file, but is more often a slip than meant. Each draws a warning."""

import re
from collections.abc import Iterator, Mapping

from ...language.diagnostics import Diagnostic, Place, suggestion
from ...language.empirical import name_of
from ...language.syntax import Binary, Call, Name, Node, Number, read_in_units, walk
from ...language.text import Yaml
from ...language.unit_spelling import doubt_about
from ...language.units import Unit
from ...language.yaml_advice import in_quotes
from ..edition import Edition
from ..items import Definition, Item, Value, expressions_of, is_function

_PROSE = {"description", "message", "title", "reason", "printed", "computed", "why", "refuse"}
_PROSE |= {"clause", "items", "labels", "members", "equation"}
_NOT_EXPRESSIONS = _PROSE | {"symbol", "in_force", "encoded_to", "edition", "amends", "name"}
_NOT_EXPRESSIONS |= {"caution", "from"}
_NOT_EXPRESSIONS |= {"default", "given", "expect", "example", "aliases", "change", "base"}
_NOT_EXPRESSIONS |= {"when_varied"}
_LISTS_OF_NUMBERS = {"at", "values", "rows", "default", "columns"}
_DECIMAL_COMMA = re.compile(r"(?<![\w.])(\d+),(\d+)(?![\d.])")
_DATE = re.compile(r"(?<![\w.])((19|20)\d\d([-/])\d\d?\3\d\d?|\d\d?([-/])\d\d?\4(19|20)\d\d)\b")


def _warning(message: str, place: Place, hint: str, clause: str = "") -> Diagnostic:
    return Diagnostic(message, place, clause, hint, "warning")


def slips_in_text(node: Yaml, key: str = "") -> Iterator[Diagnostic]:
    """`key` is the nearest one above the node that says what kind of text it holds."""
    if node.text:
        yield from _of_a_value(node, key)
    elif key in _LISTS_OF_NUMBERS and node.source.startswith("[") and ", " in node.source:
        plain = all(item.text and item.source[0] not in "\"'" for item in node.items)
        for found in _DECIMAL_COMMA.finditer(node.source) if plain else ():
            yield _two_numbers(found, node.document.place(*(node.start + i for i in found.span())))
    for name, child in node.entries.items():
        holds_names = key in ("given", "expect", "example", "labels", "members", "empirical")
        yield from slips_in_text(child, key if holds_names else name)
    for child in node.value if isinstance(node.value, list) else ():
        yield from slips_in_text(child, key)


def _two_numbers(found: re.Match[str], place: Place) -> Diagnostic:
    hint = f"write {found[1]}.{found[2]} for one number, or {found[1]}, {found[2]} for two"
    return _warning(f"`{found[0]}` is read as two numbers", place, hint)


def _of_a_value(node: Yaml, key: str) -> Iterator[Diagnostic]:
    rest = node.document.text[node.end : node.end + 200].partition("\n")[0]
    if key in _PROSE and node.source[0] not in "\"'>|" and re.match(r" #| +#\S", rest):
        hint = f"write {in_quotes(node.text + rest)}; before a comment, leave two spaces"
        place = node.document.place(node.end + rest.index("#"), node.end + len(rest))
        yield _warning("the text ends at this `#`, which begins a comment", place, hint)
    if key == "symbol" and re.match(r'".*(?<!\\)\\[a-z]', node.source):
        message = "in double quotes, a backslash begins a code for a character"
        yield _warning(message, node.place, f"write {in_quotes(node.source[1:-1])}")
    if key in ("unit", "empirical") and (doubt := doubt_about(node.text)):
        yield _warning(doubt[0], node.place, doubt[1])
    if key not in _NOT_EXPRESSIONS:
        bare = re.sub(r"\"[^\"]*\"|'[^']*'", lambda found: " " * len(found[0]), node.text)
        for found in _DECIMAL_COMMA.finditer(bare) if "(" in bare else ():
            yield _two_numbers(found, node.within(*found.span()))
        for found in _DATE.finditer(bare):
            hint = "there are no dates: use the year, as in 2015.5, or put spaces around the signs"
            message = f"`{found[0]}` is read as arithmetic, not as a date"
            yield _warning(message, node.within(*found.span()), hint)


def slips_in_edition(edition: Edition) -> Iterator[Diagnostic]:
    for item in edition.written.values():
        for part in (part for node in expressions_of(item) for part in walk(node)):
            for message, hint in _of_a_part(part, item, edition):
                yield _warning(message, part.place, hint, item.clause)
    for item in edition.all(Definition).values():
        if item.empirical and not item.parameters:
            yield from _of_stated_units(item, item.empirical)


def _of_stated_units(item: Definition, stated: Mapping[str, Unit]) -> Iterator[Diagnostic]:
    """Where `empirical` lists some names, one that it leaves out may have been forgotten."""
    nodes = expressions_of(item)
    for node, unit in (pair for whole in nodes for pair in read_in_units(whole).items()):
        if not item.call and (name := name_of(node)) not in stated:
            hint = f"if the rule prints it so, add `{name}: {unit}`"
            message = f"`empirical` does not list `{name}`, which is read in {unit}"
            yield _warning(message, node.place, hint, item.clause)
    used = {name_of(part) for node in nodes for part in walk(node)}
    for name in (name for name in stated if name not in used):
        message = f"`empirical` lists `{name}`, which `{item.name}` does not use"
        yield _warning(message, item.place, suggestion(name, used), item.clause)


def _of_a_part(part: Node, item: Item, edition: Edition) -> Iterator[tuple[str, str]]:
    if isinstance(part, Number) and part.typed_unit:
        named = edition.written.get(part.unit)
        known = isinstance(named, Value) and not is_function(named)
        if part.typed_unit == "bare" and (known or part.unit in getattr(item, "parameters", ())):
            product, unit = f"{part.text} * {part.unit}", f"{part.text} [{part.unit}]"
            message = f"`{part.unit}` is read as a unit here, although it is also a name"
            yield message, f"write `{product}` for the product, or `{unit}` for the unit"
        elif doubt := doubt_about(part.unit):
            yield doubt
    if isinstance(part, Call) and part.name == "sum":
        quotients = (node for node in walk(part) if isinstance(node, Binary) and node.op == "/")
        for divisor in (quotient.args[1] for quotient in quotients):
            used = edition.items.get(divisor.name) if isinstance(divisor, Name) else None
            only_if = used.only_if if isinstance(used, Definition) else None
            if used and only_if and only_if.type.dims.intersection(part.over):
                message = f"this sum has no value if `{used.name}` does not apply to one member"
                advice = f"give `{used.name}` the case `otherwise: infinity`"
                yield message, f"if such a member adds nothing, {advice} in place of `only_if`"
