"""Questions to the solver about one definition's branches: gaps, overlaps, dead ends and jumps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ..compiler.operations import Mark
from ..language.diagnostics import Diagnostic, Place, Severity
from ..language.spelling import plural
from ..language.syntax import (
    Among,
    Binary,
    Compare,
    Label,
    Node,
    Type,
    Unary,
    conjuncts,
    walk,
)
from ..rulebook.items import (
    Definition,
    Guard,
    Item,
    author_of,
    table_mates,
)
from .questions import QUICK_WORK, Questions
from .variants import Variants

MAX_BANDS = 40
"""Jumps are sought between pairs of cells, so only among this many of a large table."""
_TRUTH = Type("boolean")


def _join(op: str, nodes: list[Node]) -> Node:
    """A balanced tree, since a table may have more rows than Python has stack."""
    if len(nodes) < 2:
        return nodes[0] if nodes else Label("yes" if op == "and" else "no", type=_TRUTH)
    a, b = _join(op, nodes[: len(nodes) // 2]), _join(op, nodes[len(nodes) // 2 :])
    return Binary((a, b), op, type=replace(_TRUTH, dims=a.type.dims | b.type.dims))


def _not(node: Node) -> Node:
    return Unary((node,), "not", type=node.type)


def _conditions(guards: tuple[Guard, ...]) -> list[Node]:
    others = _not(_join("or", [guard.when for guard in guards if guard.when]))
    return [guard.when or others for guard in guards]


def _listed(guards: Sequence[Node]) -> list[Node]:
    """That each name whose keys are all single numbers has one of them. Others are no gap."""
    tests: dict[Node, list[Compare]] = {}
    for part in (part for guard in guards for part in walk(guard) if isinstance(part, Compare)):
        for side in (side for side in part.args if side.type.constant is None):
            tests.setdefault(side, []).append(part)
    return [
        _join("or", [*own])
        for own in tests.values()
        if all(compare.ops == ("==",) for compare in own)
    ]


def _closure(node: Node, negated: bool = False) -> Node:
    """The condition with its boundary included."""
    match node:
        case Compare(_, ops):
            edge = {"<=": "<", ">=": ">"} if negated else {"<": "<=", ">": ">="}
            return replace(node, ops=tuple(edge.get(op, op) for op in ops))
        case Unary(args, "not") | Binary(args, "and" | "or"):
            inner = negated != isinstance(node, Unary)
            return replace(node, args=tuple(_closure(arg, inner) for arg in args))
    return node


def _at_a_gap(guard: Node, others: list[Node]) -> Node:
    """That a case lies on an edge of this condition, beyond which no other one applies."""
    just_outside = [_not(guard), _closure(guard), _not(_join("or", others))]
    just_inside = [guard, _closure(_not(guard)), _not(_closure(_join("or", others)))]
    return _join("or", [_join("and", just_outside), _join("and", just_inside)])


def _places(*guards: Node) -> tuple[Place, ...]:
    """Of the comparisons in each, so that a row is marked at its band and not at its label."""
    places: list[Place] = []
    for guard in guards:
        places += [part.place for part in walk(guard) if isinstance(part, Compare)] or [guard.place]
    return tuple(places)


def owner_of(item: Item) -> str:
    """The columns of a shared table have the same findings, and so have the calls of a function."""
    return (
        item.body.shared if isinstance(item, Definition) and item.body.shared else author_of(item)
    )


class BranchFault(NamedTuple):
    """`kind` is the same for the findings that are one, such as the gap of a shared table."""

    kind: tuple[object, ...]
    diagnostic: Diagnostic

    def caused_by(self, *guards: Node) -> "BranchFault":
        return self._replace(diagnostic=replace(self.diagnostic, causes=_places(*guards)))


class Branches:
    """`taken` holds the branches that the examples take. Those written in `folders` need one."""

    def __init__(
        self, item: Definition, variants: Variants, taken: set[Mark], folders: tuple[str, ...]
    ) -> None:
        self.folders = folders
        self.item, self.taken, self.questions = item, taken, Questions(item, variants)
        self.is_table = item.body.form == "table"
        self.mates = [definition.name for definition in table_mates(variants.edition.items, item)]
        self.subject = (
            f"the table `{item.body.shared}`" if len(self.mates) > 1 else f"`{item.name}`"
        )

    def findings(self) -> Iterator[BranchFault]:
        body, untaken = self.item.body, []
        by_column = tuple(zip(*body.cells, strict=True))
        for kind, guards, cells in (
            ("row", body.rows, body.cells),
            ("column", body.columns, by_column),
        ):
            what = "case" if kind == "row" and not self.is_table else kind
            yield from self._gap(what, guards)
            yield from self._overlaps(what, guards)
            for index, condition in enumerate(_conditions(guards) if len(guards) > 1 else ()):
                names = self.mates or [author_of(self.item)]
                taken = any(Mark(kind, name, index) in self.taken for name in names)
                if not taken and any(isinstance(cell, Node) for cell in cells[index]):
                    dead = not self.item.call and self.questions.ask([condition]).verdict == "unsat"
                    places = [
                        guards[index].place,
                        *(c.place for c in cells[index] if isinstance(c, Node)),
                    ]
                    if dead or any(place.file.startswith(self.folders) for place in places):
                        untaken.append((dead, what, index + 1, guards[index]))
        yield from self._untaken([one[1:] for one in untaken if one[0]], dead=True)
        yield from self._untaken([one[1:] for one in untaken if not one[0]], dead=False)

    def _finding(
        self, kind: str, message: str, place: Place, severity: Severity, hint: str = ""
    ) -> BranchFault:
        owner = owner_of(self.item)
        part = "" if self.is_table or kind == "gap" else str(place)
        return BranchFault(
            (owner, kind, severity, part), self.item.diagnostic(message, place, hint, severity)
        )

    def _fault(
        self, kind: str, cause: str, place: Place, *conditions: Node
    ) -> Iterator[BranchFault]:
        answer = self.questions.ask(conditions)
        if answer.verdict == "sat":
            yield self._finding(kind, f"{cause} {answer.where}", place, "error")
        elif answer.verdict == "unknown":
            hint = f"it would happen {answer.where}, but " if answer.where else ""
            hint += "the solver found no example, and could not prove that there is none"
            hint += "; a `min` or `max` on the values compared may settle it"
            yield self._finding(kind, f"it is not ruled out that {cause}", place, "warning", hint)

    def _gap(self, what: str, guards: tuple[Guard, ...]) -> Iterator[BranchFault]:
        guarded = [guard.when for guard in guards if guard.when]
        if len(guarded) == len(guards):
            conditions = [_not(_join("or", guarded)), *(_listed(guarded) if what != "case" else [])]
            cause = f"no {what} of {self.subject} applies"
            for fault in self._fault("gap", cause, self.item.place, *conditions):
                yield fault.caused_by(*self._beside_a_gap(guarded))

    def _beside_a_gap(self, guarded: list[Node]) -> Iterator[Node]:
        for index, guard in enumerate(guarded[:MAX_BANDS]):
            at_a_gap = _at_a_gap(guard, guarded[:index] + guarded[index + 1 :])
            if self.questions.ask_alone([at_a_gap], QUICK_WORK).verdict == "sat":
                yield guard

    def _overlaps(self, what: str, guards: tuple[Guard, ...]) -> Iterator[BranchFault]:
        guarded = [guard.when for guard in guards if guard.when]
        with_earlier = [
            _join("and", [node, _join("or", guarded[:i])]) for i, node in enumerate(guarded)
        ]
        if (
            len(guarded) <= 1
            or self.questions.ask_alone([_join("or", with_earlier[1:])]).verdict == "unsat"
        ):
            return
        for later in range(1, len(guarded)):
            if self.questions.ask_alone([with_earlier[later]]).verdict != "unsat":
                for earlier in range(later):
                    cause = f"{what}s {earlier + 1} and {later + 1} of {self.subject} both apply"
                    both = guarded[earlier], guarded[later]
                    for fault in self._fault("overlap", cause, guards[later].place, *both):
                        yield fault.caused_by(*both)

    def _untaken(self, found: list[tuple[str, int, Guard]], dead: bool) -> Iterator[BranchFault]:
        for some in [found] if self.is_table and found else [[one] for one in found]:
            numbers: dict[str, list[str]] = {}
            for what, number, _ in some:
                numbers.setdefault(what, []).append(str(number))
            parts = (f"{plural(len(own), what)} {', '.join(own)}" for what, own in numbers.items())
            cause = (
                "can never apply"
                if dead
                else f"{'are' if len(some) > 1 else 'is'} taken by no example"
            )
            message = f"{' and '.join(parts)} of {self.subject} {cause}"
            yield self._finding("dead" if dead else "untaken", message, some[0][2].place, "warning")

    def jumps(self) -> Iterator[BranchFault]:
        body = self.item.body
        if self.item.type.kind != "number" or body.form == "interpolation":
            return
        rows, columns = _conditions(body.rows), _conditions(body.columns)
        every = [
            (r, c, _closure(_join("and", [rows[r], columns[c]])), cell)
            for r, row in enumerate(body.cells)
            for c, cell in enumerate(row)
            if isinstance(cell, Node)
        ]
        banded = [
            node for node in every if any(isinstance(part, Compare) for part in walk(node[2]))
        ]
        for (r0, c0, first, before), (r1, c1, second, after) in combinations(banded[:MAX_BANDS], 2):
            if (r0 == r1 or c0 == c1) and before != after and not _exclusive(first, second):
                truth = replace(_TRUTH, dims=before.type.dims | after.type.dims)
                apart = Compare((before, after), ("!=",), type=truth)
                # The edges of `otherwise` are those of the other cases, less the ones they share.
                third = [_closure(rows[r]) for r in range(len(rows)) if r not in (r0, r1)]
                alone = [] if body.rows[r1].when else [_not(_join("or", third))]
                conditions = [first, second, apart, *alone]
                answer = self.questions.example(conditions, [before, after])
                if len(set(answer.values)) == 2:
                    message = (
                        f"`{self.item.name}` jumps from {' to '.join(answer.values)} {answer.where}"
                    )
                    yield self._finding("jump", message, after.place, "info")
                    if self.is_table:
                        return


def _exclusive(first: Node, second: Node) -> bool:
    """Whether they want different labels of one name, which spares the solver the question."""
    tests = [part for node in (first, second) for part in conjuncts(node)]
    wanted = [test for test in tests if isinstance(test, Among) and not test.negated]
    plain = [among for among in wanted if all(isinstance(arg, Label) for arg in among.args[1:])]
    return any(
        a.args[0] == b.args[0] and set(a.args[1:]).isdisjoint(b.args[1:])
        for a, b in combinations(plain, 2)
    )
