"""Finds that, under some conditions, two editions differ only in cells that no case reaches.

A claim on the two is then a claim on one of them, whatever it computes from those cells.
"""

from collections.abc import Callable, Sequence

from ..rulebook.facts import conditions, effective
from ..rulebook.items import Definition, Dimension, Item, is_function
from .answers import ProofStep
from .claims import Claims, computes_twice


def unchanged_cells(
    claims: Claims, names: Sequence[str], is_excluded: Callable[[int], bool]
) -> list[ProofStep] | None:
    """A step for each changed definition beneath the names, if none of them gives another value.

    `is_excluded` says whether a condition holds for no case that the claim is about.
    """
    old, new = (side.edition for side in claims.sides.values())
    if computes_twice([*old.expressions(), *new.expressions()]):
        return None
    steps = []
    beneath = (name for one in (old, new) for name in one.upstream([*names, *one.all(Dimension)]))
    for name in dict.fromkeys(beneath):
        if not (was := old.items.get(name)) or not (now := new.items.get(name)):
            return None
        if effective(was) == effective(now):
            continue
        if not _differ_in_cells(was, now) or not is_excluded(_differing(claims, name)):
            return None
        why = "no case that meets the conditions takes a cell that differs"
        steps.append(ProofStep(name, "==", why, now.description, now.clause))
    return steps or None


def _differ_in_cells(was: Item, now: Item) -> bool:
    if not all(isinstance(i, Definition) and i.type.kind == "number" for i in (was, now)):
        return False
    before, after = (
        {aspect: fact for aspect, fact in effective(item).items() if aspect not in conditions(item)}
        for item in (was, now)
    )
    return before == after and not is_function(was)


def _differing(claims: Claims, name: str) -> int:
    """Where only one edition has a value, or they have different ones."""
    program, (old, new) = claims.program, (side.item(name) for side in claims.sides.values())
    in_old, in_new = (claims.faults.none(slot.fault) for slot in (old, new))
    same = program.both(in_old, in_new, program.compare("==", old.value, new.value))
    return program.both(program.either(in_old, in_new), program.negation(same))
