"""Two tables cell by cell, however their rows are ordered, split or joined."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ..language.syntax import Among, Node, conjuncts, names
from ..rulebook.facts import Fact, plain
from ..rulebook.items import Body, Refusal


@dataclass(frozen=True)
class Cell:
    """The value under one label of each key. `tests` are the conditions that lead to it."""

    row: int
    column: int
    tests: tuple[Node, ...]
    value: Fact

    @property
    def name(self) -> str:
        return f"when {' and '.join(map(plain, self.tests))}"


@dataclass(frozen=True)
class CellChange:
    old: Cell | None
    new: Cell | None


def _one_label_each(test: Node) -> list[Node]:
    if isinstance(test, Among) and not test.negated:
        return [Among((test.args[0], label)) for label in test.args[1:]]
    return [test]


def cells_of(body: Body) -> Iterator[Cell]:
    for (r, row), (c, column) in product(enumerate(body.rows), enumerate(body.columns)):
        cell = body.cells[r][c]
        value = f"refused: {cell.message}" if isinstance(cell, Refusal) else cell
        for tests in product(*map(_one_label_each, conjuncts(row.when) + conjuncts(column.when))):
            yield Cell(r, c, tests, value)


def keys_of(body: Body) -> list[str]:
    return [*body.keys, *filter(None, [body.across])]


def changed_cells(old: Body, new: Body) -> list[CellChange]:
    """Where only one table has a key, each of its cells is set against the other's for all labels.

    A dash under such a key says that the label does not go with that row, and replaces no value.
    """
    only_one = set(keys_of(old)) ^ set(keys_of(new))

    def is_common(test: Node) -> bool:
        subject = plain(test.args[0]) if isinstance(test, Among) else ""
        return subject not in only_one and only_one.isdisjoint(names(test))

    places: dict[frozenset[str], tuple[list[Cell], list[Cell]]] = {}
    for side, body in enumerate((old, new)):
        for cell in cells_of(body):
            common = frozenset(map(plain, filter(is_common, cell.tests)))
            places.setdefault(common, ([], []))[side].append(cell)
    found = []
    for sides in places.values():
        before, after = (
            [c for c in cells if not (only_one and isinstance(c.value, str))] or cells
            for cells in sides
        )
        nothing: list[Cell | None] = [None]
        for was, now in product(before or nothing, after or nothing):
            twice = not only_one and len(before) != len(after)
            if not (was and now) or twice or plain(was.value) != plain(now.value):
                found.append(CellChange(was, now))
    return found
