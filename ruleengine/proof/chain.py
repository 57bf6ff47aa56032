"""Proves a claim clause by clause: first the sign of each value and which way it moves.

Random cases suggest these lemmas, and the solver proves each from those before it. Nothing is
taken from the random cases but what is worth trying.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..compiler.lowering import Lowering
from ..compiler.program import Program, Slot
from ..evaluation.inputs import Cases
from ..language.syntax import Node
from ..rulebook.items import Definition, Dimension
from .answers import ProofStep
from .asking import Asker
from .claims import Claims, bearing_on
from .derivatives import Trend, trend
from .outlines import Outline
from .random_search import each_holds_in

STEP_WORK, CURVED_STEP_WORK = 3_000_000, 500_000
"""In Z3's count, which runs more slowly where products are exact. Each is about a second."""
_SIGNS, _RELATIONS = (">", "<", ">=", "<="), ("==", "<=", ">=")


@dataclass(frozen=True)
class _Proved:
    """`start` holds the names whose lemmas it rests on, and `trends` what derivatives added."""

    start: Sequence[str]
    trends: Sequence[Trend] = ()


@dataclass
class Chain:
    """`given` holds the conditions that every case meets.

    The solver is slow on exact products, so they are used only if the proof fails without them.
    """

    claims: Claims
    given: Sequence[int]
    always: frozenset[str]
    asker: Asker
    exact_products: bool = False
    lemmas: dict[str, list[int]] = field(default_factory=dict)
    relations: dict[str, tuple[str, _Proved]] = field(default_factory=dict)
    _answers: dict[object, bool] = field(default_factory=dict)

    @property
    def program(self) -> Program:
        return self.claims.program

    @property
    def sides(self) -> list[Lowering]:
        return [*self.claims.sides.values()]

    def steps(self, broken: int, names: Sequence[str], samples: Cases) -> list[ProofStep] | None:
        """Those by which `broken` holds nowhere, or None. It is a condition on these names."""
        order = dict.fromkeys(n for side in self.sides[::-1] for n in side.edition.upstream(names))
        order = dict.fromkeys(self._in_order(order))
        telling = (name for name in order if name not in self.claims.same_read_out)
        guesses = {name: [*self._guesses(name)] for name in telling if self._owners(name)}
        every = [lemma for groups in guesses.values() for group in groups for _, lemma in group]
        assumed = self.program.both(*self.given)
        roots = [
            self.claims.anywhere(self.program.both(assumed, self.program.negation(number)))
            for number in every
        ]
        editions = [side.edition for side in self.sides]
        breaks = each_holds_in(self.program, roots, samples, editions)
        likely = {lemma for lemma, cases in zip(every, breaks, strict=True) if not cases.any()}
        for exact_products in (False, True):
            self.exact_products, self.lemmas, self.relations = exact_products, {}, {}
            for name, groups in guesses.items():
                for group in groups:
                    self._establish(name, [one for one in group if one[1] in likely])
            if last := self._prove(broken, self._frontier(names), None, thorough=False):
                return self._listed(last, list(order))
        return None

    def _in_order(self, names: Iterable[str]) -> Iterator[str]:
        """Each after what it uses in either edition, as far as the editions agree on that."""
        done: set[str] = set()
        pending = list(names)[::-1]
        seen = set[str]()
        while pending:
            name = pending[-1]
            used = [n for side in self.sides for n in side.edition.uses.get(name, ())]
            if name not in seen:
                seen.add(name)
                pending += (n for n in used if n not in seen)
            elif pending.pop() not in done:
                done.add(name)
                yield name

    def _owners(self, name: str) -> list[Lowering]:
        """The editions in which this is a computed, finite number that lemmas can be about."""
        found = []
        for side in self.sides:
            item = side.edition.items.get(name)
            if isinstance(item, Definition) and not item.parameters and item.type.kind == "number":
                dims = (
                    self.program[side.item(name).value].dims
                    | self.program[side.item(name).fault].dims
                )
                plain = item.type.constant is None and not item.type.unbounded
                found += (
                    [side] if plain and all(map(self._is_common, dims | item.type.dims)) else []
                )
        return found

    def _is_common(self, dim: str) -> bool:
        declared = (side.edition.items.get(dim) for side in self.sides)
        return len({item.members for item in declared if isinstance(item, Dimension)}) == 1

    def _exists(self, side: Lowering, name: str) -> int:
        present = side.presence(side.edition.get(name, Definition).type.dims)
        return self.program.both(present.value, side.faults.none(side.item(name).fault))

    def _implies(self, condition: int, then: int) -> int:
        return self.program.either(self.program.negation(condition), then)

    def _guesses(self, name: str) -> Iterator[list[tuple[str, int]]]:
        """Groups of lemmas, the strongest first. That of a relation carries its sign."""
        program, owners, zero = self.program, self._owners(name), self.program.constant(Fraction(0))
        for value, exists in dict.fromkeys(
            (s.item(name).value, self._exists(s, name)) for s in owners
        ):
            yield [("", self._implies(exists, program.compare(op, value, zero))) for op in _SIGNS]
        if (
            len({side.edition.get(name, Definition).type.unit for side in owners})
            == 1
            < len(owners)
        ):
            old, new = (side.item(name).value for side in owners)
            both = program.both(*(self._exists(side, name) for side in owners))
            if old != new:
                yield [
                    (op, self._implies(both, program.compare(op, new, old))) for op in _RELATIONS
                ]

    def _establish(self, name: str, guesses: Sequence[tuple[str, int]]) -> None:
        used = [n for side in self.sides for n in side.edition.uses.get(name, ())]
        start = [n for n in self._frontier(used) if n != name]
        for relation, lemma in guesses:
            if proved := self._prove(self.program.negation(lemma), start, name, bool(relation)):
                self.lemmas.setdefault(name, []).append(lemma)
                if relation:
                    self.relations[name] = relation, proved
                return

    def _frontier(self, names: Iterable[str]) -> list[str]:
        """The first numbers that are met on the way back from these names."""
        found, pending, seen = [], list(names), set[str]()
        while pending:
            if (name := pending.pop(0)) not in seen:
                seen.add(name)
                if self._owners(name):
                    found.append(name)
                else:
                    pending += (n for side in self.sides for n in side.edition.uses.get(name, ()))
        return found

    def _prove(
        self, where: int, start: Sequence[str], name: str | None, thorough: bool
    ) -> _Proved | None:
        """Tries the quickest way first, and the whole of the rules last."""
        if self._excludes(where, start, linear=True):
            return _Proved(start)
        trends, lemmas = self._trends(name) if name else ([], [])
        if lemmas and self._excludes(where, start, True, lemmas):
            return _Proved(start, trends)
        if self.exact_products and self._excludes(where, start, linear=False):
            return _Proved(start)
        if thorough or not name:
            used = (
                n for side in self.sides for text in start for n in side.edition.uses.get(text, ())
            )
            for further in ([n for n in self._frontier(used) if n not in start], []):
                if self._excludes(where, further, linear=True):
                    return _Proved(further)
        return None

    def _excludes(
        self, where: int, start: Sequence[str], linear: bool, extra: Sequence[int] = ()
    ) -> bool:
        program = self.program
        free: dict[int, str] = {}
        for name in start:
            for slot in (side.item(name) for side in self._owners(name)):
                free |= {slot.value: name} if program[slot.value].args else {}
                free |= {slot.fault: f"fault of {name}"} if program[slot.fault].may_fail else {}
        lemmas = [*extra, *(lemma for name in start for lemma in self.lemmas.get(name, ()))]
        where = program.both(*bearing_on(program, where, self.given), where)
        if (question := (where, tuple(start), tuple(lemmas), linear)) not in self._answers:
            editions = [side.edition for side in self.sides]
            outline = Outline(program, editions, self.always, free, linear)
            work = STEP_WORK if linear else CURVED_STEP_WORK
            self._answers[question] = outline.excludes(where, lemmas, work, self.asker)
        return self._answers[question]

    def _trends(self, name: str) -> tuple[list[Trend], list[int]]:
        """What the derivatives say of each of its formulas, and the same as lemmas."""
        sides = (self._owners(name) * 2)[:2]
        old, new = (side.edition.get(name, Definition) for side in sides)
        cells = [[cell for row in item.body.cells for cell in row] for item in (old, new)]
        trends, lemmas = list[Trend](), list[int]()
        for pair in zip(*cells, strict=False) if old.type.unit == new.type.unit else ():
            nodes = [cell for cell in pair if isinstance(cell, Node) and cell.type.constant is None]
            fits = len(nodes) > 1 and nodes[0].type.unit.powers == nodes[1].type.unit.powers
            self.asker.check_the_clock()
            if fits and (found := trend(sides, nodes, new.type.unit)):
                slots = [side.slot(n, new.type.unit) for side, n in zip(sides, nodes, strict=True)]
                trends.append(found)
                lemmas += self._lemmas_of(found, *slots)
        return trends, lemmas

    def _lemmas_of(self, found: Trend, old: Slot, new: Slot) -> Iterator[int]:
        program, zero, inside = self.program, self.program.constant(Fraction(0)), []
        for slot, values in (
            (old, [v.old for v in found.variables]),
            (new, [v.new for v in found.variables]),
        ):
            positive = (program.compare(">", value, zero) for value in values)
            inside.append(program.both(self.claims.faults.none(slot.fault), *positive))
            if found.positive:
                yield self._implies(inside[-1], program.compare(">", slot.value, zero))
        for relation, opposite in (("<=", ">="), (">=", "<=")):
            ops = {1: relation, -1: opposite, 0: "=="}
            moved = (
                program.compare(ops[v.way], v.new, v.old) for v in found.variables if v.old != v.new
            )
            yield self._implies(
                program.both(*inside, *moved), program.compare(relation, new.value, old.value)
            )

    def _listed(self, last: _Proved, order: Sequence[str]) -> list[ProofStep]:
        needed = set(last.start)
        for name in order[::-1]:
            if name in needed and name in self.relations:
                needed.update(self.relations[name][1].start)
        steps = []
        for name in (name for name in order if name in needed and name in self.relations):
            (relation, proved), item = self.relations[name], self.sides[1].edition.items[name]
            steps.append(
                ProofStep(name, relation, self._why(proved), item.description, item.clause)
            )
        return steps

    def _why(self, proved: _Proved) -> str:
        ways = {
            v.name: "positive" if v.way > 0 else "negative"
            for one in proved.trends
            for v in one.variables
            if v.way
        }
        if ways:
            return "its derivative is " + " and ".join(f"{w} in {n}" for n, w in ways.items())
        if moving := [name.partition("(")[0] for name in proved.start if name in self.relations]:
            return f"from {', '.join(moving)}"
        return "from its definition, for all inputs"
