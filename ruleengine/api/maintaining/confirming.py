"""Records that someone has held clauses against the print, and finds which are most worth it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from ...compiler.plan import lowering_of, make_plan
from ...document.saving import write_bytes
from ...evaluation.inputs import Given
from ...evaluation.result import evaluate
from ...language.diagnostics import Diagnostic, InputError, suggestion
from ...rulebook.cache import cached
from ...rulebook.confirmations import (
    FILE,
    Confirmation,
    as_text,
    confirmations_in,
    digest_of,
    is_to_confirm,
)
from ...rulebook.edition import Edition
from ...rulebook.folders import Opened
from ...rulebook.items import Definition, Dimension, Item, Value, is_function
from ...rulebook.loading.linking import variant
from ..loading import own_folders, read_example

_NUDGE = 0.99


def confirm(
    edition: Edition,
    names: Sequence[str],
    by: str,
    page: str,
    day: str,
    home: Path,
    opened: Opened = None,
) -> Path:
    """The file is in the last of the user's own rule folders, or else in `home`."""
    by, page = (" ".join(text.split()) for text in (by, page))
    if not (names and by and page):
        raise InputError("a confirmation needs a clause, your name and the page")
    try:
        when = date.fromisoformat(day) if day else date.today()
    except ValueError:
        raise InputError(f"`{day}` is no date: write it as in 2025-03-31") from None
    added = {
        item.name: Confirmation(edition.printed, item.name, by, str(when), page, digest_of(item))
        for name in names
        for item in _meant_by(name, edition)
    }
    folder = [home, *own_folders(edition)][-1]
    if opened:
        opened(folder / FILE)
    kept = (
        one
        for one in confirmations_in(folder, None)
        if not (one.rules == edition.printed and one.name in added and one.by == by)
    )
    write_bytes(folder / FILE, as_text([*kept, *added.values()]))
    return folder / FILE


def _meant_by(name: str, edition: Edition) -> list[Item]:
    every = [item for item in edition.written.values() if is_to_confirm(item)]
    if found := [item for item in every if name in (item.name, item.clause, item.title)]:
        return found
    hint = suggestion(name, (item.name for item in every)) or "`ruleengine show` lists them"
    raise InputError(
        Diagnostic(f"`{name}` is no reconstructed clause of {edition.name}", hint=hint)
    )


def leverage(edition: Edition) -> dict[str, float]:
    """By how many per cent the example's first output moves, when a value is 1 % less."""
    return cached(("leverage", edition.digest, edition.example), lambda: dict(_moves(edition)))


def _moves(edition: Edition) -> Iterator[tuple[str, float]]:
    if not (edition.example and edition.outputs):
        return
    if edition.get(first := edition.outputs[0].name, Value).type.kind != "number":
        return
    beneath = (edition.written.get(name) for name in edition.upstream([first]))
    items = [item for item in beneath if item and is_to_confirm(item)]
    nudged = {
        item.name: replace(item, suppliable=True)
        for item in items
        if isinstance(item, Definition) and _can_be_given(item, edition)
    }
    trial = variant(edition, {**edition.written, **nudged}, [first, *edition.all(Dimension)])
    lowering, example = lowering_of(trial), read_example(edition.form, edition.example)
    plan, moves = make_plan(lowering, [first]), {}
    before = evaluate(plan, example).values(first)
    for name in nudged:
        values = evaluate(make_plan(lowering, [name]), example)
        own = zip(values.members(name), values.values(name), strict=True)
        given = {(name, at): Given(trial.field(name), _NUDGE * row, "") for at, row in own}
        after = evaluate(plan, replace(example, given={**example.given, **given})).values(first)
        with np.errstate(all="ignore"):
            moves[name] = 100 * np.nan_to_num(np.abs(after / before - 1), posinf=0).max().item()
    yield from moves.items()
    # A function moves as much as the values that call it.
    for item in filter(is_function, items):
        users = (n for n in moves if any(u.partition("(")[0] == item.name for u in edition.uses[n]))
        yield item.name, max((moves[name] for name in users), default=0)


def _can_be_given(item: Definition, edition: Edition) -> bool:
    typed = edition.get(item.name, Definition)
    is_of_data = any(edition.get(dim, Dimension).values for dim in typed.dims)
    return typed.type.kind == "number" and not (item.parameters or is_of_data)
