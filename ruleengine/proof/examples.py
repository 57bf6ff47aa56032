"""Runs the clauses' worked examples, and notes the branches that they take."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..compiler.lowering import Lowering
from ..compiler.operations import ABSENT, BROKEN, Elementwise, Mark, Take
from ..compiler.plan import FAILS, HOLDS, NOT_APPLICABLE, UNCHECKED, make_plan
from ..derivation.substitution import Substitution
from ..evaluation.blame import blame
from ..evaluation.block import members_of
from ..evaluation.inputs import Cases
from ..evaluation.problems import invalid_values, sentences
from ..evaluation.reach import reach
from ..evaluation.result import evaluate
from ..evaluation.runner import Runner
from ..language.diagnostics import Diagnostic, InputError, Place, RuleEngineError, suggestion
from ..language.syntax import written
from ..rulebook.edition import Edition
from ..rulebook.folders import HEAD
from ..rulebook.form import Form
from ..rulebook.items import (
    Dimension,
    Example,
    ExampleLine,
    Requirement,
    Value,
    author_of,
    is_function,
)
from ..rulebook.loading.linking import given_as
from .variants import Variants

Read = Callable[[Form, Mapping[str, str]], Cases]
"""Makes one case of texts by column name."""
_STATES = {NOT_APPLICABLE: "blank", HOLDS: "pass", FAILS: "fail", UNCHECKED: "unchecked"}


@dataclass
class Examples:
    variants: Variants
    read: Read
    taken: set[Mark] = field(default_factory=set)

    @property
    def edition(self) -> Edition:
        return self.variants.edition

    def failures(self, example: Example) -> list[Diagnostic]:
        if unknown := list(self._unknown(example)):
            return unknown
        try:
            return list(self._example(example))
        except RuleEngineError as error:
            place = (example.given or example.expect)[0].place
            return [
                Diagnostic(f"in this example: {d.message}", place, example.clause, d.hint)
                for d in error.diagnostics
            ]

    def moved(self, example: Example) -> list[ExampleLine]:
        """The expectations that do not hold. One that fails vouches for no branch."""
        found = []
        for entry in example.expect:
            trial = Examples(self.variants, self.read)
            if trial.failures(replace(example, expect=(entry,))):
                found.append(entry)
            else:
                self.taken |= trial.taken
        return found

    def of_the_template(self) -> Iterator[Diagnostic]:
        """The example of `edition.yaml` must give results."""
        edition = self.edition
        if not edition.example:
            return
        try:
            case = self.read(_without_units_required(edition), edition.example)
            problems = evaluate(make_plan(self.variants.whole), case).problems
            causes = [text for problem in problems for text in sentences(problem)]
        except RuleEngineError as error:
            causes = [diagnostic.message for diagnostic in error.diagnostics]
        if causes:
            place = Place(f"{edition.layers[-1].folder}/{HEAD}")
            hint = f"give what it lacks under `example` in {HEAD}, or give new inputs a default"
            message = f"the template's example no longer runs: {'; '.join(dict.fromkeys(causes))}"
            yield Diagnostic(message, place, hint=hint)

    def _unknown(self, example: Example) -> Iterator[Diagnostic]:
        for entries, kinds in ((example.given, (Value,)), (example.expect, (Value, Requirement))):
            for entry in entries:
                item = self.edition.items.get(entry.name)
                if not isinstance(item, kinds) or is_function(item):
                    message = f"`{entry.name}` is no value of {self.edition.name}"
                    yield Diagnostic(
                        message,
                        entry.place,
                        example.clause,
                        suggestion(entry.name, self.edition.items),
                    )

    def _example(self, example: Example) -> Iterator[Diagnostic]:
        whole, texts = self.edition, {}
        given = [
            e.name for e in example.given if not getattr(whole.items[e.name], "suppliable", False)
        ]
        roots = [entry.name for entry in example.expect + example.given]
        lowering = self.variants.given(given, roots)
        edition = lowering.edition
        for entry in sorted(example.given, key=lambda entry: entry.column.count(".")):
            renamed = (
                given_as(entry.name)
                if isinstance(whole.items[entry.name], Dimension)
                else entry.name
            )
            texts[entry.column.replace(entry.name, renamed, 1)] = entry.text
        case = self.read(_without_units_required(edition), texts)
        for problem in invalid_values(edition, case):
            raise InputError(f"{problem.column}: {problem.causes[0]}")
        for entry in example.expect:
            with np.errstate(all="ignore"):
                found = self._compare(lowering, case, entry, example.within)
            if found:
                hint = f"it is defined at {whole.items[entry.name].place}"
                used = [name for name in edition.upstream([entry.name]) if name != entry.name]
                if amended := _last_amended(whole, used):
                    hint += f", and uses the amended {', '.join(amended)}. If the change is meant,"
                    hint += f" add `supersedes: [{entry.name}]` to the amendment"
                message = f"`{entry.column}` should be {entry.text}, but {found}"
                yield Diagnostic(message, entry.place, example.clause, hint)

    def _compare(self, lowering: Lowering, case: Cases, entry: ExampleLine, within: float) -> str:
        """How the value departs from what the entry expects, or nothing."""
        edition, program = lowering.edition, lowering.program
        item = edition.items[entry.name]
        if isinstance(item, Requirement):
            check = lowering.requirement(item)
            slot, fault = lowering.state(check), check.fault
        else:
            slot, fault = self._member(lowering, case, edition.get(entry.name, Value), entry)
        runner = Runner(program, case)
        put = Substitution(lowering, runner.block(0))
        marks = (reached.tag for reached in reach(put.block, fault, faulty=False))
        # A branch of a function is taken if any call takes it.
        for mark in (mark for mark in marks if isinstance(mark, Mark)):
            self.taken |= {mark, replace(mark, name=author_of(edition.items[mark.name]))}
        severity = put.block[fault].item()
        if isinstance(item, Requirement) and entry.text == _STATES[put.block[slot].item()]:
            return ""
        if severity:
            if entry.text == {ABSENT: "blank", BROKEN: "refused"}.get(severity):
                return ""
            causes = (
                f"{p.column}: {p.causes[0]}".lstrip(": ")
                for p in blame(edition, fault, runner, np.zeros(1, int))
            )
            return f"it has no value ({'; '.join(causes)})"
        if not isinstance(item, Value):
            return f"it is {_STATES[put.block[slot].item()]}"
        value, of = put.block[slot].flat[0], edition.field(item.name)
        found = put.literal(value, item.type, 10)
        if entry.text not in ("blank", "refused"):
            try:
                if of.kind == "number" and entry.text == "infinity":
                    same = value == math.inf
                elif of.kind == "number":
                    same = math.isclose(
                        value,
                        expected := of.number(entry.text),
                        rel_tol=within,
                        abs_tol=0 if expected else 1e-9,
                    )
                else:
                    same = written(found).strip('"') == (
                        of.choices[of.code(entry.text)] if of.choices else entry.text
                    )
            except ValueError as error:
                return str(error)
            if same:
                return ""
        return f"it is {written(found)}"

    def _member(
        self, lowering: Lowering, case: Cases, item: Value, entry: ExampleLine
    ) -> tuple[int, int]:
        program, slot = lowering.program, lowering.item(item.name)
        value, fault, named = slot.value, slot.fault, set(entry.column.split(".")[1:])
        for dim in (lowering.edition.get(name, Dimension) for name in item.dims):
            members = () if dim.values else members_of(case, dim.name, dim.members)
            chosen = [index for index, member in enumerate(members) if member in named]
            if not chosen and len(members) > 1 and dim.type.kind == "label":
                raise InputError(
                    f"`{entry.column}` must name a member of {dim.name}, such as {members[0]}"
                )
            named -= set(members)
            take = Take(dim.name, (chosen or [0])[0])
            value = program.add(take, value, without=[dim.name])
            if not dim.values:
                own = lowering.named(dim.name).value
                here = program.add(
                    Elementwise.EQUAL, own, program.add(take, own, without=[dim.name])
                )
                fault = lowering.faults.gate(here, fault)
        if named:
            raise InputError(f"`{item.name}` has no member `{min(named)}`")
        return value, lowering.faults.across(fault)


def _last_amended(edition: Edition, names: Sequence[str]) -> list[str]:
    """Those that the latest amendment among them changed. The earlier ones had their own check."""
    items = [edition.items[name] for name in names if name in edition.items]
    for change in reversed(edition.changes):
        if found := [item.name for item in items if item.layer == change.layer]:
            return found
    return []


def _without_units_required(edition: Edition) -> Form:
    fields = edition.form.whole.fields.items()
    return Form(edition.name, {name: replace(one, unit_required=False) for name, one in fields})
