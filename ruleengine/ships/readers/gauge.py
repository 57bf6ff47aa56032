"""The files of a gauge as one history, in a form that is small enough to seal."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...language.diagnostics import Diagnostic, refusal
from ...rulebook.host import DataFile
from ...sheets.account import Account, account_from, plain_account
from ..mechanics.chain import Link, Spool
from ..mechanics.history import Counting, History, SampleRun, start_of
from .gauge_file import SAME_TIME, CountedFile, Span, counted_file
from .options import check_parts
from .sample_file import SAMPLE_OPTIONS

_CHOICES = {"dates": ("day_first", "month_first"), "order": ("names",)}
_MOST_NAMED, _MOST_MONTHS = 5, 1_200
_SHORT = 1_000
"""An array of fewer values stays in memory."""


def count_gauge(parts: Sequence[DataFile]) -> dict[str, Any]:
    files = list(zip(parts, _counted_in_turn(parts), strict=True))
    name = parts[0].name if len(parts) == 1 else f"{parts[0].name} to {parts[-1].name}"
    is_dated = files[0][1].is_dated
    for part, file in files:
        if file.is_dated != is_dated:
            raise refusal(part.name, f"only one of this file and {parts[0].name} has dates")
    counting, runs, overlaps = Counting(), list[SampleRun](), list[Span]()
    for file in _each_time_once(files, overlaps):
        runs += file.runs
        for month, (ranges, counts, is_merged) in file.closed.items():
            counting.cycles[month].is_merged |= is_merged
            counting.cycles[month].add((np.asarray(ranges[:]), np.asarray(counts[:])))
    counting.join(runs)
    if not sum(counting.seconds.values()):
        raise refusal(name, "a record needs at least two samples")
    months = np.arange(min(counting.seconds), max(counting.seconds) + 1)
    if len(months) > _MOST_MONTHS:
        raise refusal(name, "its times span more than a century", "look at their unit and dates")
    labels = 100 * (1970 + months // 12) + months % 12 + 1 if is_dated else months - months[0] + 1
    lengths = np.diff(start_of(np.arange(months[0], months[-1] + 2.0)))
    found = {
        kind: [[_in_words(start, is_dated), _in_words(end, is_dated)] for start, end in spans]
        for kind, spans in {"gaps": counting.gaps, "overlaps": overlaps}.items()
    }
    said = [
        *_summary(name, "gap", counting.gaps, is_dated, "which count as not recorded"),
        *_summary(name, "overlap", overlaps, is_dated, "which count once, from the earlier file"),
    ]
    account = _account(name, [file.account for _, file in files], said)
    by_month = [
        {"month": label, "seconds": length, "recorded": counting.seconds[month]}
        | dict(zip(("ranges", "counts"), map(list, counting.cycles[month].total()), strict=True))
        for month, label, length in zip(months.tolist(), labels.tolist(), lengths, strict=True)
    ]
    return {**found, "account": plain_account(account), "unit": "MPa", "months": by_month}


def _counted_in_turn(parts: Sequence[DataFile]) -> Iterator[CountedFile]:
    """Their long arrays wait on the disk."""
    check_parts(parts, "a measured record", *SAMPLE_OPTIONS, *_CHOICES)
    spool, start = Spool(), 0.0

    def kept(values: Link) -> Link:
        return spool.keep(np.asarray(values)) if len(values) > _SHORT else values

    for part in parts:
        for option, choices in _CHOICES.items():
            if part.options.get(option, choices[0]) not in choices:
                raise refusal(f"{part.name}, option `{option}`", f"write {' or '.join(choices)}")
        if ("order" in part.options) != ("order" in parts[0].options):
            raise refusal(part.name, "give the option `order` for all files, or for none")
        file = counted_file(part, start if "order" in part.options else None)
        start = file.runs[-1].end + file.step
        runs = [run._replace(left=kept(run.left)) for run in file.runs]
        closed = {
            month: (kept(a), kept(b), merged) for month, (a, b, merged) in file.closed.items()
        }
        yield replace(file, runs=runs, closed=closed)


def _each_time_once(
    files: Sequence[tuple[DataFile, CountedFile]], overlaps: list[Span]
) -> Iterator[CountedFile]:
    """A file that overlaps those before it is counted again, without the times that they hold."""
    covered, digests = list[Span](), set[str]()
    for part, file in sorted(files, key=lambda pair: pair[1].runs[0].start):
        first, last = file.runs[0].start, file.runs[-1].end
        covered = [(start, end) for start, end in covered if end > first + SAME_TIME]
        both = [
            (max(start, own_start), min(end, own_end))
            for own_start, own_end in _spans(file)
            for start, end in covered
            if start < own_end - SAME_TIME and own_start < end - SAME_TIME
        ]
        is_mostly_there = 2 * sum(end - start for start, end in both) > last - first
        if is_mostly_there and not file.is_dated and file.sha256 not in digests:
            hint = "if the files follow each other with no gap, give the option `order: names`"
            raise refusal(
                part.name, "it has no dates, and its times are those of another file", hint
            )
        digests.add(file.sha256)
        overlaps += both
        counted = counted_file(part, None, both) if both else file
        covered += _spans(counted)
        yield counted


def _spans(file: CountedFile) -> list[Span]:
    """Its runs, joined where only a new month parts them."""
    spans: list[Span] = []
    for run in file.runs:
        goes_on = spans and run.start - spans[-1][1] <= run.longest_step
        spans.append((spans.pop()[0] if goes_on else run.start, run.end))
    return spans


def _in_words(seconds: float, is_dated: bool) -> str:
    if not is_dated:
        return f"{seconds:.12g} s"
    stamp = str(np.datetime64(round(1000 * seconds), "ms"))
    return stamp.replace("T", " ").removesuffix(".000")


def _summary(
    name: str, kind: str, spans: list[Span], is_dated: bool, meaning: str
) -> Iterator[str]:
    if spans:
        total = sum(end - start for start, end in spans)
        amount = f"{total / 3600:,.1f} h" if total >= 3600 else f"{total:.4g} s"
        longest = sorted(sorted(spans, key=lambda span: span[0] - span[1])[:_MOST_NAMED])
        named = ", ".join(" to ".join(_in_words(t, is_dated) for t in span) for span in longest)
        count = f"{len(spans):,} {kind}{'s' * (len(spans) > 1)}"
        lead = f"The {_MOST_NAMED} longest: " if len(spans) > _MOST_NAMED else "From "
        yield f"{name}: {count}, of {amount} in all, {meaning}. {lead}{named}"


def _account(name: str, accounts: Sequence[Account], said: Sequence[str]) -> Account:
    """One for all files, with each column and each assumption once."""
    columns = dict.fromkeys(use for account in accounts for use in account.columns)
    assumed = dict.fromkeys(phrase for account in accounts for phrase in account.phrases)
    warnings = [warning for account in accounts for warning in account.warnings]
    warnings += (Diagnostic(text, severity="warning") for text in said)
    return Account(name, (), tuple(columns), tuple(assumed), tuple(dict.fromkeys(warnings)))


def read_gauge(parts: Sequence[DataFile]) -> History:
    """From what `count_gauge` gave, as JSON."""
    (part,) = parts
    try:
        found = json.loads(part.content)
        part.accounts.append(account_from(found["account"]))
        return _history(found)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
        raise refusal(part.name, "what was counted of it is damaged") from None


def _history(found: Mapping[str, Any]) -> History:
    months = found["months"]
    cycles = np.zeros((2, len(months), max(1, *(len(month["ranges"]) for month in months))))
    for at, month in enumerate(months):
        cycles[:, at, : len(month["ranges"])] = month["ranges"], month["counts"]
    keys = "month", "seconds", "recorded"
    labels, lengths, recorded = np.array([[month[key] for month in months] for key in keys], float)
    if not ((cycles >= 0).all() and (recorded >= 0).all()):
        raise ValueError("a number is negative")
    gaps, overlaps = (float(len(found[key])) for key in ("gaps", "overlaps"))
    return History(labels, lengths, recorded, cycles[0], cycles[1], gaps, overlaps)
