"""Whether a case exists in which some conditions of one definition hold."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..compiler.lowering import Lowering
from ..derivation.substitution import Substitution
from ..evaluation.inputs import Cases
from ..evaluation.runner import Runner
from ..language.diagnostics import InputError
from ..language.syntax import Node, written
from ..rulebook.items import Definition, Input, Value, expressions_of, is_function
from .asking import OutOfTime
from .claims import asked_about, bearing_on, computes_twice, in_scope, supplied_freely, wherever
from .random_search import affordable, holds_in, one_of, random_cases
from .variants import Variants

WORK, QUICK_WORK = 1_000_000, 150_000
"""In Z3's own count. The first is about a second."""
SEARCHED = 2_000


class Answer(NamedTuple):
    """`unsat`, `unknown`, or `sat` with a case that the evaluator has replayed.

    `where` describes that case, and `values` holds those that were asked for. An `unknown` may
    describe values of the definition's ingredients, which the rules may be unable to produce.
    """

    verdict: str
    where: str = ""
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class Questions:
    item: Definition
    variants: Variants

    def ask(
        self, conditions: Sequence[Node], shown: Sequence[Node] = (), work: int = WORK
    ) -> Answer:
        # Most questions are settled without looking at how the ingredients are computed.
        alone = self.ask_alone(conditions, work)
        if alone.verdict == "unsat":
            return alone
        whole = self._ask(self.variants.whole, conditions, shown, work)
        return Answer("unknown", alone.where) if whole.verdict == "unknown" else whole

    def example(self, conditions: Sequence[Node], shown: Sequence[Node]) -> Answer:
        """For what is only worth telling with a case, which cannot be made up of data files."""
        edition = self.variants.edition
        beneath = (edition.items[name] for name in edition.upstream([self.item.name]))
        if any(isinstance(i, Input) and i.type.reader and not i.default_rows for i in beneath):
            return Answer("unknown")
        return self.ask(conditions, shown, QUICK_WORK)

    def ask_alone(self, conditions: Sequence[Node], work: int = WORK) -> Answer:
        return self._ask(self._alone, conditions, (), work)

    @cached_property
    def _alone(self) -> Lowering:
        """The definition with its ingredients left free."""
        edition, item = self.variants.edition, self.item
        used = (edition.items[name] for name in edition.uses[item.name])
        values = (item for item in used if isinstance(item, Value) and not is_function(item))
        # An input is never infinite.
        free = {v.name for v in values if v.type.constant is None and not v.type.unbounded}
        free |= set(item.dims)
        if computes_twice(
            e for n in edition.upstream([item.name]) for e in expressions_of(edition.items[n])
        ):
            free = set()
        while True:
            local = self.variants.given(free, [item.name])
            # As an input, a value that is not given would have none.
            asked = asked_about(e for i in local.edition.items.values() for e in expressions_of(i))
            if not free & asked:
                return local
            free -= asked

    def _ask(
        self, lowering: Lowering, asked: Sequence[Node], shown: Sequence[Node], work: int
    ) -> Answer:
        program, edition, item = lowering.program, lowering.edition, self.item
        conditions = [*filter(None, [item.only_if]), *asked]
        # A gap leaves the requirements that use this value without one, and is no less a gap.
        scope = in_scope(lowering, edition.downstream([item.name]))
        where = wherever(lowering, conditions, item.type.dims)
        where = program.both(*bearing_on(program, where, scope), where)
        root, always = lowering.anywhere(where), supplied_freely([lowering], conditions)

        def replayed(cases: Cases | None) -> Cases | None:
            with suppress(InputError):
                if cases and len(
                    found := np.flatnonzero(holds_in(program, root, cases, [edition]))
                ):
                    return one_of(cases, int(found[0]))
            return None

        asker = self.variants.asker
        asker.start_the_clock()
        try:
            verdict, model = self.variants.encoding(lowering, always).solve(where, work, asker)
        except OutOfTime:
            self.variants.out_of_time.add(item.name)
            verdict, model = "unknown", None
        if verdict == "unsat":
            return Answer(verdict)
        if not (case := replayed(model)) and lowering is self.variants.whole:
            form = edition.form.whole if item.name in edition.needing_a_model else edition.form
            fields = {n: f for n, f in form.fields.items() if n in program[root].inputs}
            case = replayed(
                random_cases(fields, [edition], always, 0, affordable(program, root, SEARCHED))
            )
        if not case:
            return Answer("unknown")
        put = Substitution(lowering, Runner(program, case).block(0))
        with np.errstate(all="ignore"):
            at = put.first(where)
            said = [text for node in asked for text in put.facts(node, at, numbers=True)]
            values = [written(put.literal(put.value(node, at), node.type)) for node in shown]
        return Answer("sat", f"where {', '.join(dict.fromkeys(said))}", tuple(values))
