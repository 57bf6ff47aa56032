"""Whether a claim holds for every case that both editions compute."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ..comparison.study import joint_form
from ..derivation.substitution import Substitution
from ..evaluation.inputs import Cases
from ..evaluation.runner import Runner
from ..language.diagnostics import InputError
from ..language.syntax import Node, Unary, written
from ..rulebook.edition import Edition
from .claims import Claims, in_scope, supplied_freely, wherever
from .random_search import as_texts, holds_in, one_of, random_cases
from .solver import Encoding

SEARCH_BATCH = 5_000


@dataclass(frozen=True)
class Proof:
    """`verdict` is `proved`, `counterexample` or `undecided`.

    A counterexample has been replayed through the evaluator: `case` holds its inputs by column
    name, and `values` the claim with its numbers put in.
    """

    verdict: str
    reason: str
    case: Mapping[str, str] = field(default_factory=dict)
    values: str = ""


def prove(
    old: Edition, new: Edition, claim: str, given: Sequence[str] = (), seconds: float = 20
) -> Proof:
    deadline, claims = time.monotonic() + seconds, Claims(old, new)
    program, editions = claims.program, (old, new)
    statement, premises = (
        claims.read(claim, "the claim"),
        [claims.read(text, "--given") for text in given],
    )
    denial = Unary((statement,), "not", type=statement.type)
    scope = program.both(*map(in_scope, claims.sides.values()))
    where = program.both(scope, wherever(claims, [*premises, denial], frozenset()))
    broken = claims.anywhere(where)
    always = supplied_freely([*claims.sides.values()], [statement, *premises])
    fields = {n: f for n, f in joint_form(old, new).fields.items() if n in program[broken].inputs}

    def counterexample(cases: Cases | None) -> Proof | None:
        if cases is None or not len(
            found := np.flatnonzero(holds_in(program, broken, cases, editions))
        ):
            return None
        case = _pared(claims, broken, one_of(cases, int(found[0])))
        values = _with_numbers(claims, case, statement, where)
        return Proof("counterexample", "replayed through the evaluator", as_texts(case), values)

    def search(batch: int) -> Proof | None:
        return counterexample(random_cases(fields, editions, always, batch, SEARCH_BATCH))

    # A case near the rules' own examples tells an engineer more than the solver's corner case.
    if proof := search(0):
        return proof
    encoding = Encoding(program, editions, always)
    answer, model = Encoding(program, editions, always, linear=True).solve(where, 0.2 * seconds)
    if answer != "unsat":
        answer, model = encoding.solve(where, 0.6 * (deadline - time.monotonic()))
    if answer == "unsat":
        possible = program.both(scope, wherever(claims, premises, statement.type.dims, [statement]))
        seen = holds_in(
            program,
            claims.anywhere(possible),
            random_cases(fields, editions, always, 0, SEARCH_BATCH),
            editions,
        )
        if not seen.any() and encoding.solve(possible, deadline - time.monotonic())[0] == "unsat":
            raise InputError(
                "there is nothing to prove: no case meets the conditions and has these values"
            )
        return Proof(
            "proved", "for every case within the declared ranges that both editions compute"
        )
    if proof := counterexample(model):
        return proof
    for batch in count(1):
        if proof := search(batch):
            return proof
        if time.monotonic() > deadline or batch >= 200:
            break
    cause = f"the solver cannot reason exactly about {', '.join(sorted(encoding.inexact))}"
    if not encoding.inexact:
        cause = (
            "the solver ran out of time"
            if answer == "unknown"
            else "the solver's case is lost in rounding"
        )
    tried = f"{(batch + 1) * SEARCH_BATCH:,} random cases"
    return Proof("undecided", f"{cause}, and no counterexample is among {tried}")


def _pared(claims: Claims, broken: int, case: Cases) -> Cases:
    """The case without the inputs that make no difference to the claim."""
    editions = [lowering.edition for lowering in claims.sides.values()]
    kept = list(as_texts(case))
    groups = [
        [c for c in kept if c.split(".")[0] == name]
        for name in dict.fromkeys(k[0] for k in case.given)
    ]
    for group in [*groups, *([column] for column in kept if "." in column)]:
        trial = [column for column in kept if column not in group]
        if trial != kept and holds_in(claims.program, broken, one_of(case, 0, trial), editions)[0]:
            kept = trial
    return one_of(case, 0, kept)


def _with_numbers(claims: Claims, case: Cases, statement: Node, where: int) -> str:
    put = Substitution(claims, Runner(claims.program, case).block(0))
    with np.errstate(all="ignore"):
        at = put.first(where)
        members = ", ".join(put.member(dim, at) for dim in sorted(statement.type.dims))
        said = [f"{written(put.numbers(statement, at))} is false", *put.facts(statement, at)]
    return (f"at {members}: " if members else "") + "; ".join(said)
