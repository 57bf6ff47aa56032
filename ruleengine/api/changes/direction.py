"""Whether a change of the rules goes one way, in every case."""

from collections.abc import Iterator, Mapping

from ...document.model import Block, Details, Paragraph, Span
from ...language.diagnostics import RuleEngineError
from ...proof.answers import Attempt
from ...rulebook.edition import Edition
from ...rulebook.items import Requirement
from ..loading import attempt_at, newly_refused, study_for
from .proof import answer_of, refusal_blocks

_VERDICTS = {
    "no case that passed now fails": "not (old.verdict == pass and new.verdict == fail)",
    "no case that failed now passes": "not (old.verdict == fail and new.verdict == pass)",
}


def direction(old: Edition, new: Edition) -> Iterator[Block]:
    """Of the compared value, and of the verdict if a change gets there by another way."""
    study, refusals = study_for(old, new, None), newly_refused(old, new)
    yield from refusal_blocks(refusals)
    name = study.quantity.name if study.quantity else ""
    changes = [
        difference
        for difference in study.differences
        if difference.affects_results and difference.reaches
    ]
    beside = _in_criteria(old, name) | _in_criteria(new, name)
    through = any(name in change.reaches for change in changes)
    if through:
        ways = {"rises": "<=", "falls": ">="}
        claims = {f"{name} never {way}": f"new.{name} {op} old.{name}" for way, op in ways.items()}
        yield from _answers(old, new, claims)
    if any(name not in change.reaches or change.name in beside for change in changes):
        if through:
            yield Paragraph(
                Span(f"The change does not act through {name} alone. Of the verdict:", "notice")
            )
        yield from _answers(old, new, _VERDICTS)
    if not changes:
        yield Paragraph(f"No change reaches a result{' of the other cases' if refusals else ''}.")


def _in_criteria(edition: Edition, value: str) -> set[str]:
    """All that the criteria use by another way than through this value."""
    criteria = (
        name
        for name, requirement in edition.all(Requirement).items()
        if requirement.kind == "criterion"
    )
    return set(edition.upstream(criteria, stop=value)) - {value}


def _answers(old: Edition, new: Edition, claims: Mapping[str, str]) -> Iterator[Block]:
    found = {words: _attempt(old, new, claim) for words, claim in claims.items()}
    if all(one.verdict == "counterexample" for one in found.values()):
        yield Paragraph(Span("The change goes both ways.", "notice"))
    for words, attempt in sorted(found.items(), key=lambda pair: pair[1].verdict != "proved"):
        if attempt.verdict == "counterexample":
            yield Details(f"A case against the claim that {words}", answer_of(attempt))
        else:
            scope = ", among the cases that both compute." if attempt.refusals else "."
            tone = "pass" if attempt.verdict == "proved" and not attempt.refusals else "notice"
            lead = Span(f"{attempt.verdict.capitalize()}: ", tone)
            yield Paragraph([lead, Span(words, "strong"), scope])
            yield Details("How far that goes, and why", answer_of(attempt))


def _attempt(old: Edition, new: Edition, claim: str) -> Attempt:
    try:
        return attempt_at(old, new, claim)
    except RuleEngineError as error:
        return Attempt("undecided", error.diagnostics[0].message)
