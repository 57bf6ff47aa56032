"""Which items of one edition are those of another, under other names."""

from ..rulebook.edition import Edition
from ..rulebook.facts import effective
from ..rulebook.items import Definition, Item, Requirement


def declared_renames(edition: Edition, other: Edition) -> dict[str, str]:
    """Those that the other edition has made, and this one has not."""
    return {
        old: new
        for old, new in other.renames.items()
        if old in edition.written and new not in edition.written and old not in edition.renames
    }


def evident_renames(old: Edition, new: Edition) -> dict[str, str]:
    """Those of items that no case gives, and that differ in nothing else that identifies them."""
    gone = [item for name, item in old.written.items() if name not in new.written]
    come = [item for name, item in new.written.items() if name not in old.written]
    pairs = [(a.name, b.name) for a in gone for b in come if _alike(a, b)]
    names = [name for pair in pairs for name in pair]
    return {a: b for a, b in pairs if names.count(a) == names.count(b) == 1}


def _alike(a: Item, b: Item) -> bool:
    if not isinstance(a, Definition | Requirement) or getattr(a, "suppliable", False):
        return False
    return (type(a), a.description, effective(a)) == (type(b), b.description, effective(b))
