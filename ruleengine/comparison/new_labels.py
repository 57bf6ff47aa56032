"""The conditions that a new label falls under, although none was written with it in mind."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..language.syntax import Among, Compare, Label, Name, Node, walk, written
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Item, Value, expressions_of


@dataclass(frozen=True)
class OpenCondition:
    item: Item
    test: Node
    label: str

    def __str__(self) -> str:
        does = "holds" if isinstance(self.test, Among) and self.test.negated else "does not hold"
        does = "goes by the order" if isinstance(self.test, Compare) else does
        return f"in `{self.item.name}`, `{written(self.test)}` {does} for the new `{self.label}`"


def open_conditions(old: Edition, new: Edition) -> Iterator[OpenCondition]:
    """The headings of tables are left out: a label with no row is a gap, which is an error."""
    added = {
        name: [label for label in item.type.labels if label not in earlier.type.labels]
        for name, item in new.all(Value).items()
        if isinstance(earlier := old.items.get(name), Value) and earlier.type.labels
    }
    seen = set()
    for item in new.items.values():
        is_table = isinstance(item, Definition) and item.body.form == "table"
        for test in (part for node in expressions_of(item) for part in walk(node)):
            if not isinstance(test, Among | Compare) or test.place in seen:
                continue
            seen.add(test.place)
            if is_table and isinstance(test, Among) and test.place == test.args[1].place:
                continue
            named = {arg.text for arg in test.args if isinstance(arg, Label)}
            for subject in (arg for arg in test.args if isinstance(arg, Name) and named):
                labels = added.get(subject.name, [])
                if named.isdisjoint(labels):
                    yield from (OpenCondition(item, test, label) for label in labels)
