"""From the arguments of a public function, and the case file among them, to a job."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

import polars as pl

from ..cases.calculation_file import Keys, keys_of_file
from ..cases.contracts import days_of
from ..cases.job import Job, Run
from ..cases.names import Names
from ..evaluation.result import evaluate
from ..language.diagnostics import Diagnostic, InputError, RuleEngineError, RuleError
from ..reporting.accounts import assumptions
from ..rulebook.catalog import beside, on_day, shipped_sets
from ..rulebook.confirmations import confirmations_in
from ..rulebook.edition import Edition
from ..rulebook.folders import Opened
from ..rulebook.periods import choices_of
from ..sheets.files import Files
from ..sheets.grid import ReadOptions
from .arguments import Want, wanted
from .loading import load_edition, plan_for
from .running.editions import Sharing


class Computed(Protocol):
    """An earlier result, from which inputs can be taken."""

    @property
    def _run(self) -> Run: ...


def rules_of(given: str, opened: Opened) -> tuple[Keys, Path | None]:
    """The rules that are meant, and the case file that stands for them, if one does."""
    amended = re.fullmatch(r"(.+?\.(?:ya?ml|json))(\+.+)", given, re.IGNORECASE)
    for file, amendments in [(given, ""), *([amended.groups()] if amended else [])]:
        # Unlike Path.is_file, it does not raise for a text that can be no path.
        if file not in shipped_sets() and os.path.isfile(file):  # noqa: PTH113
            keys = rules_named_in(Path(file), opened)
            return replace(keys, rules=keys.rules + amendments), Path(file)
    return Keys(given), None


def rules_named_in(file: Path, opened: Opened) -> Keys:
    """The keys of a case file that stands in the place of rules. Its paths start from here."""
    keys = keys_of_file(file, Files(opened=opened), ReadOptions(), lambda _: False)
    if not keys.rules:
        hint = "name the rules before it, or write them in a case file as in `rules: csr-bc`"
        raise InputError(Diagnostic(f"{file} names no rules", hint=hint))
    return replace(keys, rules=beside(file.parent, keys.rules))


def edition_named_in(file: Path, keys: Keys, opened: Opened) -> Edition:
    """The one that the file's own contract date chooses, if it gives one."""
    try:
        choices = choices_of(keys.rules, opened) if keys.contract_date else []
        day = days_of(pl.Series([keys.contract_date]))
        dated = (on_day(keys.rules, period.start) for period in choices if period.takes(day)[0])
        return load_edition(
            next(dated, keys.rules), opened, None, confirmations_in(file.parent, opened)
        )
    except RuleError as error:
        placed = (
            fault if fault.place.file else replace(fault, message=f"{file}: {fault.message}")
            for fault in error.diagnostics
        )
        raise RuleError(*placed) from None


def plain_job(
    cases: object,
    want: Want,
    settings: Mapping[str, object] | None,
    take: Computed | None,
    reading: Mapping[str, Any],
) -> Job:
    options = dict(reading)
    files = Files(opened=options.pop("opened", None))
    source = Path(cases) if isinstance(cases, os.PathLike) else cases
    taken = take._run if take else None
    return Job(source, ReadOptions(**options), settings or {}, wanted(want), {}, taken, files)


def as_its_file_says(
    job: Job, edition: Edition, spec: str, following: tuple[Path, ...] = ()
) -> Job:
    """Makes the preceding calculation that it names. `following` take their values from it."""
    keys = keys_of_file(job.source, job.files, job.options, Names(edition.form).field)
    file, opened = Path(str(job.source)) if job.reads_a_file else Path(), job.files.opened
    named = replace(keys, rules=beside(file.parent, keys.rules))
    if keys.rules and named.rules != spec and not _is_what_it_names(edition, file, named, opened):
        job = replace(job, overruled=keys.rules)
    if not keys.preceding:
        return job
    if job.taken:
        raise InputError(f"{file} names a preceding calculation itself: leave out --from")
    if file.resolve() in following:
        raise InputError(f"{file} takes its values from itself, through `from`")
    spec, earlier = keys.preceding[0], file.parent / keys.preceding[1].replace("\\", "/")
    spec = beside(file.parent, spec) if spec else rules_named_in(earlier, opened).rules
    before = edition_named_in(file, Keys(spec), opened)
    own = Job(earlier, files=Files(opened=opened))
    own = as_its_file_says(own, before, spec, (*following, file.resolve()))
    share, *others = Sharing(before, spec, own).whole()
    if others:
        raise InputError(f"{file}: the cases of `from` fall under several editions: name one")
    told = [*job.told, *share.edition.notices, *(one.message for one in share.cases.warnings)]
    told += (f"assumed in {text}" for text in assumptions(share.cases.accounts))
    taken = Run(share.job, evaluate(plan_for(share.edition, None), share.cases))
    return replace(job, taken=taken, told=told)


def _is_what_it_names(edition: Edition, file: Path, keys: Keys, opened: Opened) -> bool:
    try:
        return edition_named_in(file, keys, opened).digest == edition.digest
    except RuleEngineError:
        return False
