"""Compiles two editions into one program, so that what they share is computed once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from ..compiler.operations import Elementwise, Reduction, Shown, Site
from ..compiler.plan import Plan, Wanted, lowering_of, make_plan, name_in, shown
from ..compiler.program import Program
from ..language.constants import exact
from ..language.diagnostics import InputError
from ..rulebook.edition import Edition
from ..rulebook.form import Form
from ..rulebook.items import Definition, Dimension, Value, branch_name, is_function
from .attribution import Attribution, attribute
from .differences import Difference, differences

if TYPE_CHECKING:
    from ..compiler.lowering import Lowering


@dataclass(frozen=True)
class Parting:
    """A changed value. Where the editions differ in it, its slot says which branch each took."""

    slot: int
    branches: tuple[list[str], list[str]]


@dataclass(frozen=True)
class Study:
    """`quantity` is the value that the editions are compared by: the first plain number wanted."""

    old: Plan
    new: Plan
    quantity: Wanted | None
    differences: Sequence[Difference]
    attribution: Attribution
    partings: Mapping[str, Parting]


def joint_form(old: Edition, new: Edition) -> Form:
    """What a case may give to either edition."""
    before, after = old.form.whole, new.form.whole
    fields = {**before.fields, **after.fields}
    for name in before.fields.keys() & after.fields.keys():
        was, now = before.fields[name], after.fields[name]
        shapes = [
            (f.kind, f.unit.powers, f.unit.zero, f.reader, [axis.name for axis in f.axes])
            for f in (was, now)
        ]
        if shapes[0] != shapes[1]:
            raise InputError(
                f"no case can be run under both editions: `{name}` is another kind of input in each"
            )
        axes = tuple(
            replace(b, members=tuple(dict.fromkeys(b.members + a.members)))
            for a, b in zip(was.axes, now.axes, strict=True)
        )
        labels, reach = tuple(dict.fromkeys(now.labels + was.labels)), max(was.reach, now.reach)
        fields[name] = replace(now, labels=labels, axes=axes, reach=reach)
    reserved = (before.reserved | after.reserved) - set(fields)
    typed = {*old.form.fields, *new.form.fields}
    apart = {name: fields.pop(name) for name in [*fields] if name not in typed}
    others = (*old.look_alikes, *new.look_alikes)
    return Form(f"{old.name} or {new.name}", fields, reserved, after.example, apart, others)


@dataclass(frozen=True)
class _OldSide:
    """`key` stands for all that its lowering depends on."""

    key: object
    want: tuple[str, ...] | None
    edition: Edition = field(compare=False)
    program: Program = field(compare=False)


@lru_cache(maxsize=2)
def _lowered(old: _OldSide) -> tuple[Lowering, Plan]:
    """Each edit of a draft is compared with the same old edition."""
    lowering = lowering_of(old.edition, old.program)
    return lowering, make_plan(lowering, old.want)


def make_study(old: Edition, new: Edition, want: Sequence[str] | None, old_key: object) -> Study:
    """Editions with the same `old_key` are the same."""
    program, found, wanted = Program(old, new), differences(old, new), _known(want, old, new)
    key = old_key, program.axes, program.data_axes, program.labels
    first, before = _lowered(_OldSide(key, None if wanted is None else tuple(wanted), old, program))
    program = first.program.copy()
    lowerings = first.continued_in(program), lowering_of(new, program)
    before = replace(before, edition=old, program=program)
    after = make_plan(lowerings[1], _known(want, new, old))
    shared = old.all(Dimension).keys() & new.all(Dimension).keys()
    unlike = {
        name for name in shared if old.get(name, Dimension).steps != new.get(name, Dimension).steps
    }
    for plan in (before, after):
        for name in plan.values:
            if dims := unlike & plan.edition.get(name, Value).type.dims:
                raise InputError(
                    f"`{name}` cannot be compared, since the steps of `{min(dims)}` differ"
                )
    comparable = (c for c in after.columns if c.name in before.values and is_plain(c, old, new))
    quantity = next(comparable, None)
    shares = attribute(*lowerings, quantity, found) if quantity else Attribution()
    changed = {difference.name for difference in found if difference.affects_results}
    changed |= {
        n
        for n, definition in new.all(Definition).items()
        if definition.call and definition.call.name in changed
    }
    feeding = new.upstream([*after.values, *after.states])
    unlike |= {n for n in shared if old.get(n, Dimension).members != new.get(n, Dimension).members}
    changed -= {name for name, item in new.all(Value).items() if unlike & item.type.dims}
    partings = {name: _parting(name, *lowerings) for name in feeding if name in changed}
    return Study(before, after, quantity, found, shares, {n: p for n, p in partings.items() if p})


def _known(want: Sequence[str] | None, edition: Edition, other: Edition) -> list[str] | None:
    """A wanted name that only the other edition has is left to that one."""
    foreign = other.items.keys() - edition.items.keys()
    return None if want is None else [text for text in want if name_in(text) not in foreign]


def is_plain(column: Wanted, *editions: Edition) -> bool:
    items = [edition.get(column.name, Value) for edition in editions]
    return len({item.type.unit.powers for item in items}) == 1 and all(
        item.type.kind == "number"
        and all(
            set(column.members) & set(edition.get(dim, Dimension).type.labels) for dim in item.dims
        )
        for item, edition in zip(items, editions, strict=True)
    )


def _parting(name: str, old: Lowering, new: Lowering) -> Parting | None:
    program, faults = new.program, new.faults
    was, now = old.edition.items.get(name), new.edition.items[name]
    if not (isinstance(was, Value) and isinstance(now, Value)) or is_function(now):
        return None
    if isinstance(now, Dimension) or (was.type.kind, was.type.unit.powers) != (
        now.type.kind,
        now.type.unit.powers,
    ):
        return None
    if (
        now.type.kind == "data"
        or was.type.unit.zero != now.type.unit.zero
        or not was.type.dims <= now.type.dims
    ):
        return None
    before, after, dims = shown(old, name), shown(new, name), now.type.dims
    value = before.value
    if (factor := was.type.unit.factor_to(now.type.unit)) != 1:
        value = program.add(Elementwise.MULTIPLY, program.constant(exact(factor)), value)
    sound = faults.none(faults.worst(before.fault, after.fault))
    same = (
        program.compare("==", value, after.value)
        if now.type.kind == "number"
        else program.add(Elementwise.EQUAL, value, after.value)
    )
    differs = program.both(sound, program.negation(same))
    (first, old_names), (second, new_names) = _branches(old, was), _branches(new, now)
    stride = program.constant(Fraction(len(new_names)))
    code = program.add(Elementwise.ADD, program.add(Elementwise.MULTIPLY, stride, first), second)
    nowhere = program.negation(new.anywhere(differs))
    fault = faults.check(faults.sound, nowhere, Site("absent", name))
    slot = program.add(Shown("number"), fault, new.fold(Reduction.MIN, code, differs, dims))
    return Parting(slot, (old_names, new_names))


def _branches(lowering: Lowering, item: Value) -> tuple[int, list[str]]:
    """The slot of the position of the cell taken, and the names of all cells."""
    program = lowering.program
    if not isinstance(item, Definition):
        return program.constant(Fraction(0)), ["its default"]
    rows, columns = lowering.guards[item.name]
    cells = [(r, c) for r in range(len(rows)) for c in range(len(columns))]
    options = (
        (program.both(rows[r], columns[c]), program.constant(Fraction(i)))
        for i, (r, c) in enumerate(cells)
    )
    return program.select(*options), [branch_name(item, r, c) or "its formula" for r, c in cells]
