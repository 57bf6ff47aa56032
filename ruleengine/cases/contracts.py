"""The date of each case's contract, held against the dates that an edition governs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from ..evaluation.inputs import Cases, Problem
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic
from ..language.spelling import fold
from ..rulebook.catalog import followed
from ..rulebook.periods import Period
from .columns import CONTRACT_DATE

EDITION = "edition"
_YEAR_FIRST = r"^(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?(?:[T ]\d\d?:\d\d[:.\d]*)?$"
_DAY_FIRST = r"^(\d\d?)\.(\d\d?)\.(\d{4})$"
"""Only with points: 05/10/2007 is in May or in October."""


def days_of(texts: pl.Series) -> Array:
    """As ISO texts, which sort as dates do. What is no date is blank."""
    texts = texts.str.strip_chars().str.replace(_DAY_FIRST, "$3-$2-$1")
    dashed = texts.str.replace(_YEAR_FIRST, "$1-$2-$3").zip_with(
        texts.str.contains(_YEAR_FIRST).fill_null(False), pl.Series([None], dtype=pl.String)
    )
    days = dashed.str.to_date("%Y-%m-%d", strict=False).cast(pl.String)
    return days.fill_null("").to_numpy().astype("U10")


def contract_days(cases: Cases) -> Array | None:
    texts = cases.own(CONTRACT_DATE)
    return None if texts is None else days_of(texts)


def unused_dates(cases: Cases) -> Iterator[Diagnostic]:
    """A warning for what looks like a contract date, among cases that have none."""
    firsts = {name: cases.carried[name].drop_nulls().head(1) for name in cases.own_names.values()}
    firsts |= {f"project: {key}": pl.Series([text]) for key, text in cases.project.items()}
    for name, first in firsts.items():
        if "contr" not in fold(name):
            continue
        if "date" not in fold(name) and not any(days_of(first.cast(pl.String))):
            continue
        message = f"`{name}` does not choose the edition"
        hint = f"if it should, give it as `{CONTRACT_DATE}`, beside the inputs"
        yield Diagnostic(message, hint=hint, severity="warning")


def within(cases: Cases, period: Period, edition: str) -> Cases:
    """The cases for an edition that governs the `period`, with what their dates give rise to."""
    if (days := contract_days(cases)) is None:
        return cases
    cases = checked(cases, period, edition)
    theirs = {name: f"input.{name}" for name in cases.carried.columns if name == EDITION}
    names = pl.Series(EDITION, np.where(period.has_none_for(days), "", edition)).replace("", None)
    cases = replace(cases, carried=pl.DataFrame([names, *cases.carried.rename(theirs)]))
    return cases.only(np.flatnonzero(period.takes(days))) if period.is_chosen else cases


def checked(cases: Cases, period: Period, edition: str) -> Cases:
    """A date that chooses no edition refuses its case. One against a named edition is a warning."""
    if (days := contract_days(cases)) is None:
        return cases
    notices, warnings, problems = dict(cases.notices), list(cases.warnings), list(cases.problems)
    if period.is_chosen:
        problems += _problems(cases, days, period)
    else:
        for text, where in contradictions(cases, period, edition):
            notices[text] = where
            at = int(where.argmax())
            example = f"{cases.ids[at]} has {days[at]}" if days[at] else f"as in {cases.ids[at]}"
            warnings.append(Diagnostic(f"{text}: {example}", severity="warning"))
    if not period.end and period.encoded_to and (later := days > period.encoded_to).any():
        said = f"{edition} is encoded only up to {period.encoded_to}"
        notices[f"{said}: later amendments, or other rules, may govern this contract"] = later
    if period.successor and (later := days >= period.successor_from).any():
        said = followed(edition.partition("@")[0], period.successor, period.successor_from)
        notices[f"{said} this contract"] = later
    return replace(cases, notices=notices, warnings=tuple(warnings), problems=tuple(problems))


def contradictions(cases: Cases, period: Period, edition: str) -> Iterator[tuple[str, Array]]:
    """Each way in which contract dates speak against the edition, with the cases concerned."""
    if (days := contract_days(cases)) is None or (texts := cases.own(CONTRACT_DATE)) is None:
        return
    is_read, lead = days != "", f"the contract date contradicts {edition}, which governs contracts"
    found = {
        f"{lead} from {period.start}": is_read & (days < period.start),
        f"{lead} before {period.end}": is_read & (days >= (period.end or "~")),
        "the contract date cannot be read, and so was not checked": ~is_read
        & texts.is_not_null().to_numpy(),
    }
    yield from ((text, where) for text, where in found.items() if where.any())


def _problems(cases: Cases, days: Array, period: Period) -> Iterator[Problem]:
    texts, column = cases.own(CONTRACT_DATE), cases.own_names[fold(CONTRACT_DATE)]
    assert texts is not None
    is_blank, instead = texts.is_null().to_numpy(), "or name an edition"
    are_several = texts.str.contains("; ").fill_null(False).to_numpy()
    kinds = {
        "no date": (is_blank, f"the date chooses the edition, so give it, {instead}"),
        "two dates": (are_several, "the rows of this id have different dates"),
        "not a date": (
            ~is_blank & ~are_several & (days == ""),
            f"write `{{}}` as in 2007-05-10, {instead}",
        ),
        "too early": (
            (days != "") & (days < period.first),
            f"no edition was in force on {{}}: the first is of {period.first}",
        ),
    }
    for kind, (where, cause) in kinds.items():
        if len(at := np.flatnonzero(where)):
            causes = pl.Series([cause.format((text or "")[:60]) for text in texts.gather(at)])
            yield Problem(column, kind, at, cases.rows[at], causes)
