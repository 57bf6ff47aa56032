"""Everything that can be found wrong with rules that load."""

import re
from collections.abc import Iterator

from ..compiler.operations import Mark
from ..language.diagnostics import Diagnostic
from ..language.rescaling import rescalings
from ..language.syntax import Node, names
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Input, Plot, Reading, Requirement, author_of, readings_of
from .branches import Branches, Level
from .examples import Examples, Read


def check(edition: Edition, read: Read) -> list[Diagnostic]:
    """Errors first, then warnings, then information."""
    examples = Examples(edition, read)
    found = [*edition.warnings, *examples.run(), *_unused(edition)]
    found += _rescaled(edition, examples.taken)
    whole = Level.of(edition)
    for item in edition.all(Definition).values():
        if item.body.rows[0].when and not item.parameters:
            found += Branches(item, whole, examples.taken).findings()
    # Every call of a function has the same findings, but for their names and values.
    found = list({(one.place, one.severity, _gist(one)): one for one in found[::-1]}.values())[::-1]
    return sorted(found, key=lambda one: ("error", "warning", "info").index(one.severity))


def _gist(finding: Diagnostic) -> str:
    return re.sub(r"\(.*", "", finding.message)


def _rescaled(edition: Edition, taken: set[Mark]) -> Iterator[Diagnostic]:
    hint = (
        "if the rule prints it for numbers in stated units, add `empirical: yes`; "
        "if the factor is meant, add an example that computes it"
    )
    for item in edition.all(Definition).values():
        body, own = item.body, author_of(item)
        ordinary = item.empirical is None and not item.parameters
        for r, row in enumerate(body.cells if ordinary else ()):
            for c, cell in enumerate(row):
                marks = [Mark("computed" if item.suppliable else "item", item.name)]
                marks += [Mark("row", own, r)] * (len(body.rows) > 1)
                marks += [Mark("column", own, c)] * (len(row) > 1)
                if isinstance(cell, Node) and not taken.issuperset(marks):
                    for one in [one for one in rescalings(cell, item.type.unit) if not one.copy][
                        :1
                    ]:
                        message = f"`{own}` is rescaled: {one}"
                        yield item.diagnostic(message, one.part.place, hint, "warning")


def _unused(edition: Edition) -> Iterator[Diagnostic]:
    ends = [
        name
        for output in edition.outputs
        for name in (output.name, *(names(output.when) if output.when else ()))
    ]
    used = set(edition.upstream([*ends, *edition.all(Requirement), *edition.all(Plot)]))
    used.update(*(readings_of(item) for item in edition.items.values()))
    definitions = edition.all(Definition)
    # A printed table is kept whole, although some of its columns only document the others.
    tables = {item.body.shared for name, item in definitions.items() if name in used} - {""}
    used.update(name for name, item in definitions.items() if item.body.shared in tables)
    for name, item in {**edition.all(Input), **definitions, **edition.all(Reading)}.items():
        if name not in used and name not in edition.calls:
            yield item.diagnostic(f"nothing uses `{name}`", severity="warning")
