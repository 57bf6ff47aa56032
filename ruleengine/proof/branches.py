"""Questions to the solver about one definition's branches: gaps, overlaps, dead ends and jumps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from ..compiler.lowering import Lowering
from ..compiler.operations import Mark
from ..compiler.plan import lowering_of
from ..derivation.substitution import Substitution
from ..evaluation.runner import Runner
from ..language.diagnostics import Diagnostic, Place, Severity
from ..language.syntax import Binary, Compare, Label, Node, Type, Unary, walk, written
from ..rulebook.edition import Edition
from ..rulebook.items import Definition, Guard, Value, author_of, expressions_of, is_function
from ..rulebook.linking import with_inputs
from .claims import asked_about, in_scope, supplied_freely, wherever
from .random_search import holds_in
from .solver import Encoding

SECONDS = 1.0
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
    return [_join("or", [*own]) for own in tests.values() if all(one.ops == ("==",) for one in own)]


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


@dataclass(frozen=True)
class Level:
    """The rules as one question sees them: whole, or with a definition's ingredients left free."""

    lowering: Lowering

    @classmethod
    def of(cls, edition: Edition) -> "Level":
        return cls(lowering_of(edition))

    @cached_property
    def scope(self) -> int:
        return in_scope(self.lowering)

    def ask(
        self, item: Definition, conditions: Sequence[Node], shown: Sequence[Node]
    ) -> tuple[str, str]:
        """`unsat`, `unknown`, or `sat` with a replayed witness."""
        lowering, program = self.lowering, self.lowering.program
        conditions = [*filter(None, [item.only_if]), *conditions]
        where = program.both(self.scope, wherever(lowering, conditions, item.type.dims))
        root, always = lowering.anywhere(where), supplied_freely([lowering], conditions)
        answer, case = Encoding(program, [lowering.edition], always).solve(where, SECONDS)
        if case is None or not holds_in(program, root, case, [lowering.edition])[0]:
            return "unknown" if case else answer, ""
        put = Substitution(lowering, Runner(program, case).block(0))
        with np.errstate(all="ignore"):
            at = put.first(where)
            said = [
                text
                for node in conditions[bool(item.only_if) :]
                for text in put.facts(node, at, numbers=True)
            ]
            values = [written(put.literal(put.value(node, at), node.type)) for node in shown]
        return answer, (
            f"from {' to '.join(values)} " if values else ""
        ) + f"where {', '.join(dict.fromkeys(said))}"


class Branches:
    """`taken` holds the branches that the examples take."""

    def __init__(self, item: Definition, whole: Level, taken: set[Mark]) -> None:
        self.item, self.whole, self.taken = item, whole, taken
        edition = whole.lowering.edition
        used = (edition.items[name] for name in edition.uses[item.name])
        free = [
            i.name
            for i in used
            if isinstance(i, Value) and i.type.constant is None and not is_function(i)
        ]
        freed = {*free, *item.dims}
        while True:
            local = with_inputs(edition, freed, [item.name])
            # As an input, a value that is not given would have none.
            asked = asked_about(e for one in local.items.values() for e in expressions_of(one))
            if not freed & asked:
                break
            freed -= asked
        self.alone = Level.of(local)

    def findings(self) -> Iterator[Diagnostic]:
        body = self.item.body
        yield from self._choice(
            "row" if body.form == "table" else "case", "row", body.rows, body.cells
        )
        yield from self._choice(
            "column", "column", body.columns, tuple(zip(*body.cells, strict=True))
        )
        if self.item.type.kind == "number" and body.form != "interpolation":
            yield from self._jumps()

    def _ask(self, conditions: Sequence[Node], shown: Sequence[Node] = ()) -> tuple[str, str]:
        # Most questions are settled without looking at how the ingredients are computed.
        answer, witness = self.alone.ask(self.item, conditions, shown)
        if answer == "unsat":
            return answer, ""
        exact, case = self.whole.ask(self.item, conditions, shown)
        return exact, "" if exact == "unsat" else case or witness

    def _fault(self, cause: str, place: Place, *conditions: Node) -> Iterator[Diagnostic]:
        answer, witness = self._ask(conditions)
        if answer == "sat":
            yield self.item.diagnostic(f"{cause} {witness}", place)
        elif answer == "unknown":
            hint = "the solver could neither find a whole case that gets there nor rule one out"
            hint += "; a `min` or `max` on the values compared may settle it"
            severity: Severity = "error" if witness else "warning"
            yield self.item.diagnostic(
                f"{cause} {witness or 'somewhere, perhaps'}", place, hint, severity
            )

    def _choice(
        self, what: str, kind: str, guards: tuple[Guard, ...], cells: Sequence[Sequence[object]]
    ) -> Iterator[Diagnostic]:
        name, conditions = self.item.name, _conditions(guards)
        guarded = [guard.when for guard in guards if guard.when]
        if len(guarded) == len(guards):
            yield from self._fault(
                f"no {what} of `{name}` applies",
                self.item.place,
                _not(_join("or", guarded)),
                *_listed(guarded) * (what != "case"),
            )
        for later in range(1, len(guarded)):
            if (
                self.alone.ask(self.item, [guarded[later], _join("or", guarded[:later])], ())[0]
                != "unsat"
            ):
                for earlier in range(later):
                    cause = f"{what}s {earlier + 1} and {later + 1} of `{name}` both apply"
                    yield from self._fault(
                        cause, guards[later].place, guarded[earlier], guarded[later]
                    )
        for index, guard in enumerate(guards if guards[1:] else ()):
            if Mark(kind, author_of(self.item), index) not in self.taken and any(
                isinstance(c, Node) for c in cells[index]
            ):
                dead = not self.item.call and self._ask([conditions[index]])[0] == "unsat"
                cause = "can never apply" if dead else "is taken by no example"
                yield self.item.diagnostic(
                    f"{what} {index + 1} of `{name}` {cause}", guard.place, severity="warning"
                )

    def _jumps(self) -> Iterator[Diagnostic]:
        body = self.item.body
        rows, columns = _conditions(body.rows), _conditions(body.columns)
        every = [
            (r, c, _closure(_join("and", [rows[r], columns[c]])), cell)
            for r, row in enumerate(body.cells)
            for c, cell in enumerate(row)
            if isinstance(cell, Node)
        ]
        banded = [one for one in every if any(isinstance(part, Compare) for part in walk(one[2]))]
        told = set()
        for (r0, c0, first, before), (r1, c1, second, after) in combinations(banded[:MAX_BANDS], 2):
            if (r0 == r1 or c0 == c1) and before != after and (r0, r1) not in told:
                truth = replace(_TRUTH, dims=before.type.dims | after.type.dims)
                apart = Compare((before, after), ("!=",), type=truth)
                # The edges of `otherwise` are those of the other cases, less the ones they share.
                third = [_closure(rows[r]) for r in range(len(rows)) if r not in (r0, r1)]
                alone = [] if body.rows[r1].when else [_not(_join("or", third))]
                answer, witness = self._ask([first, second, apart, *alone], [before, after])
                if witness:
                    told.add((r0, r1))
                    verb = "jumps" if answer == "sat" else "may jump"
                    yield self.item.diagnostic(
                        f"`{self.item.name}` {verb} {witness}",
                        after.place,
                        severity="info",
                    )
