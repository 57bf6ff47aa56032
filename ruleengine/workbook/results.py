"""The verdict and the results that stand first."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import polars as pl

from ..compiler.operations import BROKEN
from ..compiler.plan import FAILS, HOLDS, UNCHECKED
from ..compiler.plan import shown as shown_slot
from ..compiler.program import Slot
from ..compiler.verdicts import VerdictRule
from ..evaluation.result import Outcome
from ..rulebook.items import Definition, Output, Requirement, Value
from . import formulas as f
from .columns import Cells, ColumnGroup, ColumnHeading, SheetColumn
from .expressions import At
from .formulas import Formula, Unwritable
from .inputs import NO, YES
from .requirements import RequirementColumns, checked
from .statuses import (
    STEP,
    FormulaTerm,
    cause_of,
    finished,
    gate,
    is_sound,
    only_broken,
    then,
    unless_absent,
    worst,
)
from .steps import StepColumns
from .tables import WHOLE_NAME

_UNCHECKED = "some requirements are not checked, for lack of an input"


def results(steps: StepColumns) -> list[SheetColumn]:
    """With the columns of the requirements, which are shown whether or not a verdict needs them."""
    edition, outcome = steps.edition, steps.engine.outcome
    steps.prepare([*(output.name for output in edition.outputs), *edition.all(Requirement)])
    checks = [checked(steps, item) for item in edition.all(Requirement).values()]
    outputs = {output.name: list(_output(steps, output)) for output in edition.outputs}
    found: list[SheetColumn] = []

    def add(
        heading: ColumnHeading,
        formula: Formula,
        cells: Cells,
        part: ColumnGroup = ColumnGroup.RESULT,
    ) -> Formula:
        rank: tuple[float, ...]
        rank = (steps.ranks.setdefault(f"result {heading.name}", len(steps.ranks)),)
        rank = (math.inf,) if heading.name == "message" else rank
        found.append(
            steps.columns.add(SheetColumn(part, heading, cells, f.within_limits(formula), rank))
        )
        return found[-1].cell

    def own(name: str, title: str) -> ColumnHeading:
        return ColumnHeading(name, title, edition=steps.label)

    def built_in(name: str) -> Cells:
        return _blank_if_none(outcome.built_in(name))

    error = add(
        own("refused", "Status of the case"),
        _error(steps, checks, [term for terms in outputs.values() for term in terms]),
        lambda: (outcome.refused * BROKEN * STEP).tolist(),
        ColumnGroup.STATUS,
    )
    verdict = f.if_(is_sound(error), _verdict(VerdictRule.of(edition), checks), f.text("error"))
    verdict = add(own("verdict", "Verdict"), verdict, built_in("verdict"))
    if used := [check.utilisation.cell for check in checks if check.utilisation]:
        # MAX and COUNT pass over the cells that hold text.
        greatest, count = f.gathered("MAX", used), f.call("COUNT", *used)
        unexplained = f.all_of([f.same(verdict, f.text("fail")), f.compare(greatest, "<", f.ONE)])
        blank = f.any_of([f.not_(is_sound(error)), f.same(count, f.ZERO), unexplained])
        formula = f.if_(blank, f.BLANK, greatest)
        add(own("utilisation", "Utilisation"), formula, built_in("utilisation"))
    for column in (column for column in outcome.plan.columns if len(outputs[column.name]) == 1):
        [term], [series] = outputs[column.name], outcome.series(column)
        item = edition.get(column.name, Value)
        value = f.if_(term.value, YES, NO) if item.type.kind == "boolean" else term.value
        formula = f.if_(f.all_of([is_sound(error), is_sound(term.status)]), value, f.BLANK)
        add(steps.heading(item, outcome.members(item.name)[0]), formula, _blank_if_none(series))
    why = f.if_(is_sound(error), _remarks(steps, checks), cause_of(error))
    add(own("message", "Why, and notices"), why, lambda: _messages(outcome, checks))
    return found + [state for check in checks for state, _ in check.members]


def _blank_if_none(series: pl.Series) -> Cells:
    return lambda: ["" if one is None else "∞" if one == math.inf else one for one in series]


def _output(steps: StepColumns, output: Output) -> Iterator[FormulaTerm]:
    """Each member of a result, where the rules ask for it."""
    item, lowering = steps.edition.get(output.name, Value), steps.engine.lowering
    slot = Slot(lowering.item(item.name).value, shown_slot(lowering, item.name, output.when).fault)
    is_gated = isinstance(item, Definition) and item.dims == tuple(steps.shown_if_present(item))

    def live(at: At) -> FormulaTerm:
        term = steps.named(item.name, at)
        term = (
            term if is_gated else steps.only_where(steps.presence(item.type.dims, at), term, item)
        )
        return steps.only_where(steps.term(output.when, at), term, item) if output.when else term

    for at in steps.each(item.dims, {}):
        heading = steps.heading(item, tuple(at.values()))
        try:
            term = live(at)
        except Unwritable:
            term = steps.column(item, heading, item.type.kind, partial(live, at), slot, at)
        cells = steps.engine.stored(slot, item.type.kind, at).statuses
        about = ColumnHeading(heading.name, "Status as a result", edition=steps.label)
        status = SheetColumn(
            ColumnGroup.STATUS, about, cells, f.within_limits(finished(term, steps.failure(item)))
        )
        yield FormulaTerm(term.value, steps.columns.add(status).cell)


def _error(
    steps: StepColumns, checks: list[RequirementColumns], outputs: list[FormulaTerm]
) -> Formula:
    """The status that refuses a case: of its inputs, then of its scope, then of its results."""
    cleared = steps.causes.status(BROKEN, "a number on the sheet Tables is missing, or is text")
    inputs = [gate(f.not_(Formula(WHOLE_NAME)), cleared), steps.inputs.unreadable()]
    inputs += steps.inputs.unclear_members()
    inputs.append(only_broken(steps.inputs.worst_of(term.status for term in steps.given.values())))
    scope = (
        gate(check.is_(FAILS), steps.causes.status(BROKEN, _sentence(check.item)))
        for check in checks
        if check.item.name in VerdictRule.of(steps.edition).scope
    )
    needed = [unless_absent(term.status) for term in outputs]
    needed += (only_broken(c.status) if c.item.optional else c.status for c in checks)
    status = then(worst(inputs), then(worst(scope), worst(needed)))
    return f.call("IFERROR", status, f.number(BROKEN * STEP))


def _verdict(rule: VerdictRule, checks: list[RequirementColumns]) -> Formula:
    """Of a case that is not refused."""

    def any_is(names: Sequence[str], state: int) -> Formula:
        return f.any_of(check.is_(state) for check in checks if check.item.name in names)

    passes = f.all_of([any_is(rule.to_hold, HOLDS), f.not_(any_is(rule.to_check, UNCHECKED))])
    otherwise = f.if_(passes, f.text("pass"), f.text("unchecked"))
    return f.if_(any_is(rule.criteria, FAILS), f.text("fail"), otherwise)


def _sentence(item: Requirement) -> str:
    return f"{item.message} ({item.clause})"


def _in_order(checks: list[RequirementColumns]) -> list[RequirementColumns]:
    return sorted(checks, key=lambda one: one.item.kind != "criterion")


def _remarks(steps: StepColumns, checks: list[RequirementColumns]) -> Formula:
    joined = f.BLANK
    for check in _in_order(checks):
        said = f.binary(f.text("; "), "&", steps.causes.sentence(_sentence(check.item)))
        joined = f.binary(joined, "&", f.if_(check.is_(FAILS), said, f.BLANK))
    unchecked = f.any_of(one.is_(UNCHECKED) for one in checks)
    joined = f.binary(joined, "&", f.if_(unchecked, f.text(f"; {_UNCHECKED}"), f.BLANK))
    return f.call("MID", joined, f.number(3), f.number(30_000))


def _messages(outcome: Outcome, checks: list[RequirementColumns]) -> list[object]:
    """What `_remarks` gives, or for a refused case the engine's own account."""
    remarks = [(_sentence(check.item), check.was(FAILS)) for check in _in_order(checks)]
    remarks += ((_UNCHECKED, check.was(UNCHECKED)) for check in checks)
    messages: list[object] = []
    for case, refusal in enumerate(outcome.built_in("message")):
        said = dict.fromkeys(text for text, where in remarks if where[case])
        messages.append(refusal if outcome.refused[case] else "; ".join(said))
    return messages
