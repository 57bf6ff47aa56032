"""Claims about two editions, such as `new.damage <= old.damage`, as slots of one program."""

from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from ..compiler.expressions import Expressions, Members
from ..compiler.lowering import Lowering
from ..compiler.program import Program, Slot
from ..language.diagnostics import InputError
from ..language.scope import fail
from ..language.syntax import Call, Name, Node, Type, names, walk
from ..rulebook.edition import Edition
from ..rulebook.items import (
    Definition,
    Dimension,
    Requirement,
    expressions_of,
)
from .claim_names import ClaimNames
from .verdicts import is_met, verdict


def in_scope(lowering: Lowering, lenient: Container[str] = ()) -> list[int]:
    """Where each applicability requirement lets a case in. The `lenient` ones may lack a value."""
    program, conditions = lowering.program, []
    for item in lowering.edition.all(Requirement).values():
        if item.kind == "applicability":
            checked = lowering.requirement(item)
            known, holds = lowering.faults.none(checked.fault), program.negation(checked.broken)
            conditions.append(
                program.either(program.negation(known), holds)
                if item.optional or item.name in lenient
                else program.both(known, holds)
            )
    return conditions


def bearing_on(program: Program, where: int, conditions: Sequence[int]) -> list[int]:
    """The conditions that share an input with `where`, or with another that does."""
    inputs, found = set(program[where].inputs), list[int]()
    while more := [
        condition
        for condition in conditions
        if condition not in found and program[condition].inputs & inputs
    ]:
        found += more
        inputs.update(*(program[number].inputs for number in more))
    return found


class Claims(Expressions, ClaimNames):
    """A bare name must mean the same in both editions."""

    def __init__(self, old: Edition, new: Edition) -> None:
        Expressions.__init__(self, Program(old, new))
        ClaimNames.__init__(self, old, new)
        self.sides = {"old": Lowering(self.program, old), "new": Lowering(self.program, new)}

    def _lowerings(self, name: str) -> tuple[list[Lowering], str]:
        sides, name = self.owners(name)
        return [self.sides[side] for side in sides], name

    @cached_property
    def same_read_out(self) -> set[str]:
        """What only a model's read-out computes, and both editions compute alike."""
        old, new = self.sides.values()
        both = old.edition.needing_a_model & new.edition.needing_a_model
        return {name for name in both if old.item(name) == new.item(name)}

    def names_in(self, nodes: Iterable[Node]) -> list[str]:
        """The items that these expressions name. The verdict stands for all that it rests on."""
        found = []
        for sides, name in (self.owners(name) for node in nodes for name in names(node)):
            found.append(name)
            for edition in (self.editions[side] for side in sides if name == "verdict"):
                found += edition.all(Requirement)
                found += (output.name for output in edition.outputs)
                found += (
                    n for output in edition.outputs if output.when for n in names(output.when)
                )
        return found

    def value(self, node: Name) -> Type | None:
        found, (sides, name) = super().value(node), self.owners(node.name)
        meanings = {
            (_slot_in(self.sides[side], name).value, type_.unit, type_.labels)
            for side in sides
            if (type_ := self.type_in(side, name))
        }
        if len(meanings) > 1:
            fail(node, f"`{name}` differs between the editions", f"write old.{name} or new.{name}")
        return found

    def named(self, name: str) -> Slot:
        """A bare name has a value wherever it has one in either edition."""
        lowerings, name = self._lowerings(name)
        slot, other = (_slot_in(lowering, name) for lowering in (lowerings[0], lowerings[-1]))
        if slot == other:
            return slot
        other_lacks_it = self.program.negation(self.faults.none(other.fault))
        return Slot(slot.value, self.faults.gate(other_lacks_it, slot.fault))

    def is_given(self, name: str) -> int:
        lowerings, name = self._lowerings(name)
        return lowerings[0].is_given(name)

    def declared(self, dim: str) -> Dimension:
        return self._lowerings(dim)[0][0].declared(dim)

    def members(self, dim: str) -> Members:
        first, *others = (lowering.members(dim) for lowering in self._lowerings(dim)[0])
        if any(
            (first.slot.value, first.present.value) != (o.slot.value, o.present.value)
            for o in others
        ):
            raise InputError(
                f"the editions differ in the members of `{dim}`: claim a value without it"
            )
        return first


def _slot_in(lowering: Lowering, name: str) -> Slot:
    if name == "verdict":
        return verdict(lowering)
    item = lowering.edition.items[name]
    return is_met(lowering, item) if isinstance(item, Requirement) else lowering.item(name)


def wherever(
    lowering: Expressions,
    conditions: Sequence[Node],
    dims: frozenset[str],
    defined: Sequence[Node] = (),
) -> int:
    """The members, of those present, at which `conditions` hold and `defined` have a value."""
    dims = dims.union(*(node.type.dims for node in conditions))
    slots, sound = [lowering.presence(dims), *map(lowering.slot, conditions)], lowering.faults.none
    parts = [part for slot in slots for part in (sound(slot.fault), slot.value)]
    return lowering.program.both(*parts, *(sound(lowering.slot(node).fault) for node in defined))


def supplied_freely(
    lowerings: Sequence[Lowering], nodes: Sequence[Node], more: Sequence[str] = ()
) -> frozenset[str]:
    """The suppliable values that the solver need not compute, since a case can give instead
    whatever they come to: a value in their range, or none.

    That is so if all editions compute them alike, nothing asks whether they were given, and they
    are never infinite.
    """
    used = [*more, *(name for node in nodes for name in _bare_names(node))]
    beneath: set[str] = set()
    for edition in (lowering.edition for lowering in lowerings):
        scope = [n for n, r in edition.all(Requirement).items() if r.kind == "applicability"]
        own = edition.upstream([*used, *scope, *edition.all(Dimension)])
        nodes = [*nodes, *(node for name in own for node in expressions_of(edition.items[name]))]
        beneath.update(own)
    if computes_twice(nodes):
        return frozenset()
    asked = asked_about(nodes)
    asked |= {lowering.edition.renames.get(name, name) for lowering in lowerings for name in asked}

    def is_free(name: str) -> bool:
        owners = [lowering for lowering in lowerings if name in lowering.edition.items]
        items = [owner.edition.items[name] for owner in owners]
        return (
            all(isinstance(i, Definition) and i.suppliable and not i.type.unbounded for i in items)
            and len({owner.item(name) for owner in owners}) == 1
        )

    return frozenset(filter(is_free, sorted(beneath - asked)))


def asked_about(nodes: Iterable[Node]) -> set[str]:
    """The names of which these expressions ask whether they were given."""
    calls = (part for node in nodes for part in walk(node) if isinstance(part, Call))
    return {name for call in calls if call.name == "given" for name in _bare_names(call)}


def computes_twice(nodes: Iterable[Node]) -> bool:
    """With `without`, a computed value may have two values. One that is given has only one."""
    parts = (part for node in nodes for part in walk(node))
    return any(isinstance(part, Call) and part.name == "without" for part in parts)


def _bare_names(node: Node) -> list[str]:
    return [name.rpartition(".")[2] for name in names(node)]
