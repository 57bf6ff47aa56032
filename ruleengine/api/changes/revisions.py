"""Two revisions of one design."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import IO, Any

import polars as pl

from ...cases.comments import Comment, comments_on, read_comments
from ...cases.departures import departures_of
from ...cases.matching import Side, removed_ids
from ...cases.revisions import changes_between
from ...document.model import Block, plain
from ...document.pages import PAGE_SUFFIXES, write_page
from ...document.saving import TABLE_SUFFIXES, checked_suffix
from ...language.arrays import Array
from ...language.diagnostics import Diagnostic, InputError, RuleEngineWarning, suggestion
from ...reporting import cover
from ...reporting.revisions import ChangesSheet, succession
from ...reporting.table_files import print_table, write_table
from ...rulebook.catalog import IMPOSTOR
from ...ships.functions import HOST
from ..arguments import Spec
from ..printable import Printable
from ..rules import Rules, load, loaded
from ..running.result import Result
from ..running.totals import Totals
from .pairing import paired


def revisions(
    old: object, new: object, rules: Rules | Spec | None = None, **options: Any
) -> "Revisions":
    """What has changed from one revision to the next, and what each change did to the result.

    A seal is verified first, and raises `InputError` if it fails.

    Args:
        old, new: Each a seal, a case file that names its rules, a `Result`, or cases for `rules`.
        rules: For cases that name none: loaded rules, or what `load` takes.
        options: For such cases and for case files, as for `Rules.evaluate`.
    """
    named = None if rules is None else loaded(rules)
    chosen = (value for name, value in options.items() if name != "opened")
    if (named or any(chosen)) and all(map(_is_computed, (old, new))):
        raise InputError("both revisions hold their own rules and inputs: leave out the options")
    found = Revisions(side_of(old, "old", named, options), side_of(new, "new", named, options))
    for text in found._own_warnings:
        warnings.warn(text, RuleEngineWarning, stacklevel=2)
    return found


def _is_computed(given: object) -> bool:
    is_a_zip = isinstance(given, str | os.PathLike) and Path(given).suffix.lower() == ".zip"
    return is_a_zip or isinstance(given, Result)


def side_of(given: Any, role: str, rules: Rules | None, options: Mapping[str, Any]) -> Side:
    if isinstance(given, Result):
        return Side(f"the {role} results", given._runs)
    name = os.fspath(given) if isinstance(given, str | os.PathLike) else f"the {role} cases"
    opened = options.get("opened")
    if _is_computed(given):
        from ...sealing.succession import verified

        if opened:
            opened(Path(name))
        seal = verified(Path(name), HOST)
        cautions = [finding.text for finding in seal.findings if finding.state == "caution"]
        return Side(name, seal.runs, seal.fingerprint, cautions)
    if not rules and Path(name).suffix.lower() not in (".yaml", ".yml", ".json"):
        raise InputError(Diagnostic(f"{name} names no rules", hint="give them with --rules"))
    return Side(name, (rules or load(name, opened=opened)).evaluate(given, **options)._runs)


def _cautions(side: Side) -> Iterator[str]:
    """What `verify` has said of a seal. Of other rules, what page one of their report would say."""
    yield from side.cautions
    for run in () if side.fingerprint else side.runs:
        yield from (text for text in run.outcome.edition.notices if not text.endswith(IMPOSTOR))
        yield from map(plain, cover.departures(run, list(departures_of(run))))


def _briefly_named(old: Side, new: Side) -> tuple[Side, Side]:
    """A sheet that leaves the office names no more folders than tell the two apart."""
    was, now = Path(old.name).parts, Path(new.name).parts
    kept = next((n for n in range(1, len(was) + len(now)) if was[-n:] != now[-n:]), 1)
    return replace(old, name="/".join(was[-kept:])), replace(new, name="/".join(now[-kept:]))


class Revisions(Printable):
    """What `revisions` gives. It prints a summary.

    Attributes:
        old, new: Each revision's own `Result`.
        follows: Whether the new seal has the old one in its history. None if either is no seal.
    """

    _title = "Changes"

    def __init__(self, old: Side, new: Side) -> None:
        self._inputs = [
            file for side in (old, new) for file in (side.name, *side.runs[0].job.paths())
        ]
        old, new = _briefly_named(old, new)
        self.old, self.new = (
            Result(Rules(side.runs[-1].outcome.edition), *side.runs) for side in (old, new)
        )
        self._changes = changes = changes_between(old, new, paired)
        self.follows, said = succession(old, new)
        self._own_warnings = [
            *changes.doubts,
            *(f"{side.name}: {text}" for side in (old, new) for text in _cautions(side)),
        ]
        earlier = read_comments(old.runs[0].outcome.cases, old.runs[0].job.files)
        comments = _comments(new, removed_ids(old, changes.source))
        texts = {comment.text for comment in comments}
        dropped = [changes.followed(one) for one in earlier if one.text not in texts]
        every = [warning.message for warning in self.totals.warnings]
        self._sheet = ChangesSheet(changes, said, every, comments, dropped)

    def __getitem__(self, name: str) -> Array:
        """A column such as `status`, `old.damage`, `new.verdict` or `effect.thickness`."""
        frame = self.frame()
        for column in frame:
            if name in (column.name, column.name.partition(" [")[0]):
                return column.to_numpy()
        hint = suggestion(name, frame.columns)
        raise InputError(Diagnostic(f"the changes have no column `{name}`", hint=hint))

    def frame(self) -> pl.DataFrame:
        """The table that `ruleengine revisions` writes."""
        return self._changes.frame.drop("at")

    @cached_property
    def totals(self) -> Totals:
        """The new verdicts counted, with the warnings of both revisions."""
        totals = Totals()
        for outcome in self.new._outcomes:
            totals._add(outcome)
        every = [*self.old.totals.warnings, *totals.warnings]
        every += (Diagnostic(text, severity="warning") for text in self._own_warnings)
        totals.warnings = list(dict.fromkeys(every))
        return totals

    def blocks(self) -> Sequence[Block]:
        return self._sheet.blocks()

    def report(self, path: Spec | IO[bytes], *, format: str = "csv") -> None:
        """Writes the sheet of changes.

        Args:
            path: Ends in .pdf, .html or .xlsx. Or in .csv, .tsv, .json or .parquet, for `frame`,
                which a binary stream gets too.
            format: For a stream: csv, tsv or json.
        """
        if not isinstance(path, str | os.PathLike):
            print_table([self.frame()], format, path)
            return
        target, inputs = os.fspath(path), self._inputs
        if checked_suffix(target, (*PAGE_SUFFIXES, *TABLE_SUFFIXES)) in PAGE_SUFFIXES:
            write_page(target, self._sheet.document(), inputs)
        else:
            write_table(
                [self.frame()],
                target,
                inputs=inputs,
                about=self._sheet.about,
                further=self._sheet.tables,
            )


def _comments(new: Side, gone: Sequence[str]) -> list[Comment]:
    """Those of the new revision. They may be on a case that only the old one has."""
    job, batches = new.runs[0].job, [run.outcome.cases for run in new.runs]
    removed = {*gone, *(case for revision in job.history for case in revision.removed)}
    return comments_on(batches, job.files, removed)
