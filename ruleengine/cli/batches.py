"""Streams cases through the engine and results to their place, a batch at a time."""

import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np
import polars as pl

from .. import __version__
from ..api.loading import plan_for
from ..cases.job import Job
from ..document.model import Block, Paragraph
from ..document.numbers import counted
from ..evaluation.problems import Tally
from ..evaluation.result import VERDICTS, Outcome, evaluate
from ..language.diagnostics import InputError
from ..reporting import tables
from ..reporting.table_files import print_table, write_table
from ..rulebook.edition import Edition
from .streams import complain, load, print_blocks, say, with_progress

BATCH_ROWS = 200_000
SHOWN_ROWS = 1_000
T = TypeVar("T")


@dataclass
class Account:
    """What the user must hear of all the batches. Verdicts are those of the last edition given."""

    verdicts: Counter[str] = field(default_factory=Counter)
    notices: Counter[str] = field(default_factory=Counter)
    problems: Tally = field(default_factory=Tally)

    def add(self, *outcomes: Outcome) -> "Account":
        last = outcomes[-1]
        complain(last.cases.warnings)
        self.verdicts.update(dict(zip(VERDICTS, np.bincount(last.verdicts).tolist(), strict=False)))
        self.notices.update(last.notices())
        self.problems.add(last.cases, last.problems)
        for other in outcomes[:-1]:
            self.problems.add(
                other.cases, other.problems, ~last.refused, f"under {other.edition.name}, "
            )
        return self

    def remarks(self) -> list[str]:
        return [f"{text} [{counted(count, 'case')}]" for text, count in self.notices.items()]

    def close(self) -> "Account":
        sys.stdout.flush()
        for remark in self.remarks():
            say(f"notice: {remark}")
        complain(self.problems.diagnostics())
        if not self.verdicts.total():
            raise InputError("the file holds no cases")
        return self

    def status(self, strict: bool = False) -> int:
        return 2 if self.problems.counts else 1 if strict and self.verdicts["fail"] else 0


def deliver(
    frames: Iterable[pl.DataFrame],
    output: Path | None,
    format: str,
    job: Job,
    editions: Sequence[Edition],
    account: Account,
) -> None:
    def about() -> dict[str, str | Sequence[str]]:
        facts: dict[str, str | Sequence[str]] = {"Program": f"ruleengine {__version__}"}
        for side, edition in zip(
            ("Old rules", "New rules") if editions[1:] else ("Rules",), editions, strict=True
        ):
            facts |= {
                side: f"{edition.name}: {edition.title}",
                f"{side}, in force from": edition.in_force,
            }
            facts[f"{side}, digest"] = edition.digest
        facts |= {f"SHA-256 of {name}": job.files.sha256(name) for name in job.files.names}
        notices = [notice for edition in editions for notice in edition.notices]
        return facts | job.described() | {"Notices": [*notices, *account.remarks()]}

    if output:
        write_table(frames, output, inputs=job.paths, about=about)
        say(f"wrote {output}")
    else:
        print_table(frames, format, sys.stdout.buffer)


def first_of(batches: Iterator[T]) -> T:
    """The first batch, once the others have been computed and counted."""
    first = next(batches)
    deque(batches, maxlen=0)
    return first


def _more(total: int) -> list[Block]:
    note = (
        f"{total - SHOWN_ROWS:,} more cases are not shown: write them all with -o or --format csv"
    )
    return [Paragraph(note)] if total > SHOWN_ROWS else []


def run_cases(rules: str, job: Job, output: Path | None, format: str) -> Account:
    edition, account = load(rules), Account()
    plan, stream = plan_for(edition, job.want), job.stream(edition.form, edition.host, BATCH_ROWS)

    def outcomes() -> Iterator[Outcome]:
        for cases in with_progress(stream, BATCH_ROWS):
            account.add(outcome := evaluate(plan, cases))
            yield outcome

    if output or format != "table":
        deliver(
            (outcome.frame() for outcome in outcomes()), output, format, job, [edition], account
        )
        print_blocks([tables.verdict_line(account.verdicts, edition.name)], data=False)
        return account.close()
    first = first_of(outcomes())
    frame, digits = first.frame().head(SHOWN_ROWS), tables.precision(first.utilisation[:SHOWN_ROWS])
    if len(frame) == 1:
        table = tables.upright(tables.case_table(frame.drop("notices"), digits))
    else:
        table = tables.case_table(frame[tables.brief_columns(plan, frame, bool(job.want))], digits)
    print_blocks(
        [
            table,
            *_more(account.verdicts.total()),
            tables.verdict_line(account.verdicts, edition.name),
        ]
    )
    return account.close()
