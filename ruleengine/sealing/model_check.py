"""Holds what a seal says that it read of a model or a record against their own files."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import numpy as np

from ..cases.counted_files import COUNTED, are_unlike
from ..cases.job import Run
from ..document.numbers import counted
from ..evaluation.inputs import Cases, column_name
from ..evaluation.result import Outcome
from ..language.diagnostics import InputError, Remedy, RuleEngineError
from ..models.extract import EXTRACT
from ..sheets.files import Files
from .corrections import RELATIVE
from .findings import Finding

_MOST_NAMED = 10
Opened = Callable[[Path], None] | None
"""It is told each path before that is looked at, and may refuse it."""


def with_originals(runs: Sequence[Run]) -> list[Run]:
    """Those that read files of which the seal holds only an extract, earlier ones too."""
    return [run for run in (*runs, *_preceding(runs[0])) if run.job.files.unsealed]


def model_findings(runs: Sequence[Run], given: Sequence[Path], opened: Opened) -> list[Finding]:
    extracted = with_originals(runs)
    for path in (path for path in given if not path.exists()):
        raise InputError(f"{path}: there is no such file or folder")
    if given and not extracted:
        raise InputError("this seal is of no finite element model or record: give no such files")
    if given:
        return [finding for run in extracted for finding in _read_again(run, given, opened)]
    return list(map(_not_read_again, extracted))


def _subject(run: Run) -> tuple[str, str, str]:
    """What it is of, what it holds of that, and the setting that names the files."""
    if run.job.files.holds(EXTRACT):
        return "model", "stresses", "model"
    return "record", "cycles", "records"


def _not_read_again(run: Run) -> Finding:
    subject, held, setting = _subject(run)
    names = sorted(run.job.files.unsealed)
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    text = f"it was NOT READ AGAIN, so its {held} are as the sender states"
    listed = ", ".join(names[:_MOST_NAMED]) + more
    remedy = Remedy(setting, ". Give these files with ")
    return Finding("caution", subject, f"{text}: {listed}", remedy)


def _preceding(run: Run) -> list[Run]:
    return [run.job.taken, *_preceding(run.job.taken)] if run.job.taken else []


def _read_again(run: Run, given: Sequence[Path], opened: Opened) -> Iterator[Finding]:
    files, found = run.job.files, dict[str, Path]()
    subject, held, _ = _subject(run)
    for name in sorted(files.unsealed):
        named, others = _candidates(name, given, opened)
        same = (path for path in (*named, *others) if _digest(path) == files.sha256(name))
        if path := next(same, None):
            found[name] = path
        elif named:
            yield Finding("FAILED", subject, f"{named[0]} is not the {name} that was sealed")
        else:
            yield Finding("FAILED", subject, f"{name} is not among the files that were given")
    if len(found) < len(files.unsealed):
        return
    try:
        extracts = [EXTRACT, *(name for name in files.names if name.startswith(COUNTED))]
        job = replace(run.job, files=files.with_originals(extracts, found))
        wrong = next(_differences(run.outcome, job.run(run.outcome.plan).outcome), "")
    except RuleEngineError as error:
        wrong = error.diagnostics[0].message
    if wrong:
        yield Finding("FAILED", subject, f"the seal is not what its files give: {wrong}")
    else:
        text = f"its {counted(len(found), 'file')} match their digests, and were read again"
        yield Finding("ok", subject, f"{text}: they give the sealed {held}")


def _candidates(name: str, given: Sequence[Path], opened: Opened) -> tuple[list[Path], list[Path]]:
    """The files that have this name, in or beside those given, and the others that were given."""
    own, folders = PureWindowsPath(name), [path if path.is_dir() else path.parent for path in given]
    # A name in a seal must not lead out of the folders that were given.
    parts = [part for part in own.parts if part not in ("..", own.anchor)]
    named = [path for path in given if path.name == own.name]
    named += (folder.joinpath(*parts[at:]) for folder in folders for at in range(len(parts)))
    if opened:
        for path in named:
            opened(path)
    named = [path for path in named if path.is_file()]
    return named, [path for path in given if path.is_file() and path not in named]


def _digest(path: Path) -> str:
    files = Files()
    return files.sha256(files.add_cases(path))


def _differences(sealed: Outcome, again: Outcome) -> Iterator[str]:
    ids = sealed.cases.ids
    for case in np.flatnonzero(sealed.refused != again.refused).tolist():
        yield f"{ids[case]} is refused by only one of them"
    yield from _unlike_records(sealed.cases, again.cases)
    if not sealed.cases.ways:
        return
    ways = [sealed.cases.each_way(), again.cases.each_way()]
    if len(ways[0]) != len(ways[1]):
        yield "its paths run otherwise"
    for ours, theirs in zip(*ways, strict=False):
        yield from _unlike(ours, theirs)


def _unlike_records(sealed: Cases, again: Cases) -> Iterator[str]:
    for key, given in sealed.given.items():
        pairs = (
            zip(given.values, again.given[key].values, strict=True) if given.field.reader else ()
        )
        for case, (ours, theirs) in enumerate(pairs):
            if ours and any(map(are_unlike, ours.parts, theirs.parts)):
                yield f"{column_name(*key)} of {sealed.ids[case]} differs"


def _unlike(sealed: Cases, again: Cases) -> Iterator[str]:
    assert sealed.ways and again.ways
    for key in {**sealed.ways.given, **again.ways.given}:
        a, b = (side.given[key].values if key in side.given else np.nan for side in (sealed, again))
        for case in np.flatnonzero(~np.isclose(a, b, RELATIVE, RELATIVE, equal_nan=True)).tolist():
            yield f"{column_name(*key)} of {sealed.ids[case]} differs"
    for case in range(len(sealed)):
        picks = sealed.ways.pick(case), again.ways.pick(case)
        read = [[sample[:2] for own in pick.samples for sample in own] for pick in picks]
        if read[0] != read[1] or picks[0].notices != picks[1].notices:
            yield f"other elements are read for {sealed.ids[case]}"
