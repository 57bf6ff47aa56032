"""Everything that can be found wrong with rules that load."""

from collections.abc import Iterator

from ..language.diagnostics import Diagnostic
from ..language.syntax import names
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Input, Plot, Reading, Requirement, readings_of
from .branches import Branches, Level
from .examples import Examples, Read


def check(edition: Edition, read: Read) -> list[Diagnostic]:
    """Errors first, then warnings, then information."""
    examples = Examples(edition, read)
    found = [*edition.warnings, *examples.run(), *_unused(edition)]
    whole = Level.of(edition)
    for item in edition.all(Definition).values():
        found += Branches(item, whole, examples.taken).findings() if item.body.rows[0].when else ()
    return sorted(found, key=lambda one: ("error", "warning", "info").index(one.severity))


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
        if name not in used:
            yield item.diagnostic(f"nothing uses `{name}`", severity="warning")
