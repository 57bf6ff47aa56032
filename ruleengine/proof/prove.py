"""Whether a claim holds for every case that both editions compute."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ..comparison.study import joint_form
from ..derivation.substitution import Substitution
from ..evaluation.inputs import Cases
from ..evaluation.runner import Runner
from ..language.diagnostics import InputError
from ..language.syntax import Node, Unary, written
from ..rulebook.edition import Edition
from .answers import TIME_LIMIT, Attempt
from .asking import Asker, OutOfTime
from .chain import Chain
from .claims import Claims, bearing_on, in_scope, supplied_freely, wherever
from .plain_runs import PlainRuns
from .random_search import affordable, as_texts, holds_in, one_of, random_cases
from .solver import SolverTerms
from .unchanged import unchanged_cells

SEARCH_BATCH, MOST_BATCHES = 5_000, 200
QUICK_WORK, LONG_WORK = 500_000, 1_500_000
"""In Z3's own count."""
_PROVED = "for every case within the declared ranges that both editions compute"


def prove(
    old: Edition,
    new: Edition,
    claim: str,
    given: Sequence[str] = (),
    seconds: float = TIME_LIMIT,
    patient: bool = True,
) -> Attempt:
    """Unless `patient`, it gives up once the quick ways have failed.

    With more than the usual time, the solver's last try is given more work in proportion.
    """
    prover = _Prover(Claims(old, new), claim, given, Asker(seconds))
    work = round(LONG_WORK * max(1, seconds / TIME_LIMIT)) if patient else QUICK_WORK
    try:
        found = prover.attempt(work, MOST_BATCHES if patient else 9)
    except OutOfTime:
        reason = (
            f"the time limit of {seconds:g} s ended the work. A faster computer may "
            f"decide it, and so may more time: `ruleengine prove` with --timeout {10 * seconds:g}"
        )
        found = Attempt("undecided", reason, out_of_time=True)
    runs = PlainRuns(old, new)
    if found.verdict != "counterexample":
        found = _by_plain_runs(found, runs, [*given, claim])
    return replace(found, refusals=runs.newly_refused(given))


def _by_plain_runs(found: Attempt, runs: PlainRuns, conditions: Sequence[str]) -> Attempt:
    """A case against the claim, which is the last condition, overrules the solver."""
    case, tried = runs.counterexample(conditions)
    if not case:
        return replace(found, tried=tried)
    case = _pared(case, lambda trial: bool(runs.against(conditions, trial)[0][0]))
    reason = "found by running each edition by itself"
    return Attempt("counterexample", reason, as_texts(case), f"{conditions[-1]} is false")


class _Prover:
    def __init__(self, claims: Claims, claim: str, given: Sequence[str], asker: Asker) -> None:
        self.claims, self.program, self.asker = claims, claims.program, asker
        self.texts = claim, given
        sides = [*claims.sides.values()]
        old, new = self.editions = [side.edition for side in sides]
        self.statement = claims.read(claim, "the claim")
        self.premises = [claims.read(text, "--given") for text in given]
        self.scope = [number for side in sides for number in in_scope(side)]
        denial = Unary((self.statement,), "not", type=self.statement.type)
        self.where = self._in_scope(wherever(claims, [*self.premises, denial], frozenset()))
        self.broken = claims.anywhere(self.where)
        nodes = [self.statement, *self.premises]
        self.always = supplied_freely(sides, nodes, claims.names_in(nodes))
        form, inputs = joint_form(old, new), self.program[self.broken].inputs
        # A case can give whatever a read-out comes to, unless the editions differ in that.
        fields = form.fields if old.needing_a_model == claims.same_read_out else form.whole.fields
        self.fields = {name: field for name, field in fields.items() if name in inputs}
        self.batch = affordable(self.program, self.broken, SEARCH_BATCH)
        self.exact = SolverTerms(self.program, self.editions, self.always)

    def _in_scope(self, where: int) -> int:
        return self.program.both(*self.scope, where)

    def attempt(self, work: int, batches: int) -> Attempt:
        # A case near the rules' own examples tells an engineer more than the solver's corner case.
        if found := self.counterexample(self.samples(0)):
            return found
        has_a_case = self.has_a_case()
        found = self.quickly() or self.as_one_edition() or self.by_steps()
        found = found or self.at_length(work, batches)
        if found.verdict == "proved" and not has_a_case:
            reason = "no case breaks it, but no case was found that meets the conditions"
            return Attempt("undecided", f"{reason}: perhaps none can")
        return found

    def samples(self, batch: int) -> Cases:
        return random_cases(self.fields, self.editions, self.always, batch, self.batch)

    def counterexample(self, cases: Cases | None) -> Attempt | None:
        if cases is None:
            return None
        if not len(
            found := np.flatnonzero(holds_in(self.program, self.broken, cases, self.editions))
        ):
            return None
        case = _pared(one_of(cases, int(found[0])), lambda trial: self._is_seen(self.where, trial))
        values = _with_numbers(self.claims, case, self.statement, self.where)
        return Attempt("counterexample", "replayed through the evaluator", as_texts(case), values)

    def has_a_case(self) -> bool:
        """Whether some case meets the conditions and has the claim's values. Raises if none can."""
        claims, statement = self.claims, self.statement
        possible = self._in_scope(wherever(claims, self.premises, statement.type.dims, [statement]))
        if self._is_seen(possible, self.samples(0)):
            return True
        answer, model = self.exact.solve(possible, QUICK_WORK, self.asker)
        if answer == "unsat":
            raise InputError(
                "there is nothing to prove: no case meets the conditions and has these values"
            )
        if any(field.kind == "data" for field in self.fields.values()):
            # No case can be made up of data files, so the conditions are tried by themselves.
            met = wherever(claims, self.premises, frozenset())
            possible = self.program.both(*bearing_on(self.program, met, self.scope), met)
            model = self.exact.solve(possible, QUICK_WORK, self.asker)[1]
        tries = chain([model], map(self.samples, range(1, 10)))
        return any(self._is_seen(possible, cases) for cases in tries if cases)

    def _is_seen(self, where: int, cases: Cases) -> bool:
        return bool(holds_in(self.program, self.claims.anywhere(where), cases, self.editions).any())

    def quickly(self) -> Attempt | None:
        linear = SolverTerms(self.program, self.editions, self.always, linear=True)
        answer, model = linear.solve(self.where, QUICK_WORK, self.asker, familiar=False)
        if answer == "unsat":
            return Attempt("proved", _PROVED)
        if not (found := self.counterexample(model)):
            return None
        return self.counterexample(linear.solve(self.where, QUICK_WORK, self.asker)[1]) or found

    def _conditions(self) -> list[int]:
        """One on some members says nothing of the others, which a step may rest on."""
        whole = [
            wherever(self.claims, [premise], frozenset())
            for premise in self.premises
            if not premise.type.dims
        ]
        return [number for number in (*self.scope, *whole) if not self.program[number].dims]

    def as_one_edition(self) -> Attempt | None:
        def is_excluded(where: int) -> bool:
            where = self.program.both(*bearing_on(self.program, where, self._conditions()), where)
            linear = SolverTerms(self.program, self.editions, self.always, linear=True)
            return linear.solve(where, QUICK_WORK, self.asker, familiar=False)[0] == "unsat"

        names = self.claims.names_in([self.statement, *self.premises])
        if not self.premises or not (steps := unchanged_cells(self.claims, names, is_excluded)):
            return None
        old = self.editions[0]
        found = _Prover(Claims(old, old), *self.texts, self.asker).quickly()
        is_proved = found and found.verdict == "proved"
        return Attempt("proved", _PROVED, steps=steps) if is_proved else None

    def by_steps(self) -> Attempt | None:
        steps = Chain(self.claims, self._conditions(), self.always, self.asker).steps(
            self.where, self.claims.names_in([self.statement, *self.premises]), self.samples(1)
        )
        return None if steps is None else Attempt("proved", _PROVED, steps=steps)

    def at_length(self, work: int, batches: int) -> Attempt:
        answer, model = self.exact.solve(self.where, work, self.asker)
        if answer == "unsat":
            return Attempt("proved", _PROVED)
        if found := self.counterexample(model):
            return found
        for batch in range(1, batches + 1):
            self.asker.check_the_clock()
            if found := self.counterexample(self.samples(batch)):
                return found
        cause = "the solver's case is lost in rounding" if model else "the solver gave up"
        if inexact := ", ".join(sorted(self.exact.inexact)):
            cause = f"the solver cannot reason exactly about {inexact}"
        tried = f"{(batches + 1) * self.batch:,} random cases"
        return Attempt("undecided", f"{cause}, and no counterexample is among {tried}")


def _pared(case: Cases, breaks_it: Callable[[Cases], bool]) -> Cases:
    """The case without the inputs that make no difference to the claim."""
    kept = list(as_texts(case))
    groups = [
        [c for c in kept if c.split(".")[0] == name]
        for name in dict.fromkeys(k[0] for k in case.given)
    ]
    for group in [*groups, *([column] for column in kept if "." in column)]:
        trial = [column for column in kept if column not in group]
        if trial != kept and breaks_it(one_of(case, 0, trial)):
            kept = trial
    return one_of(case, 0, kept)


def _with_numbers(claims: Claims, case: Cases, statement: Node, where: int) -> str:
    put = Substitution(claims, Runner(claims.program, case).block(0))
    with np.errstate(all="ignore"):
        at = put.first(where)
        members = ", ".join(put.member(dim, at) for dim in sorted(statement.type.dims))
        said = [f"{written(put.numbers(statement, at))} is false", *put.facts(statement, at)]
    return (f"at {members}: " if members else "") + "; ".join(said)
