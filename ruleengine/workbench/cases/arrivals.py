"""Which of the files that were dropped is opened, and which choices it inherits."""

import os
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...api import inner
from .. import folder
from ..calculation import best_rules, fit, suits
from ..case_file import CaseFile, is_beside


@dataclass(frozen=True)
class Before:
    """What was open, the files that it read or missed, and the rules and date that were chosen."""

    case_file: CaseFile | None
    paths: Collection[Path]
    rules: str
    date: str


@dataclass(frozen=True)
class Arrival:
    """`other` is a second file of cases, which may be another revision."""

    file: str
    notes: Sequence[str] = ()
    other: str = ""


def arrival(paths: Sequence[str], before: Before, editions: Sequence[str]) -> Arrival:
    if before.case_file and (found := _for_what_is_open(paths, before.case_file, before.paths)):
        return found
    file, *others = _worth_opening(paths, editions)
    new, notes = CaseFile(file), []
    if not new.path.exists():
        notes += _inherit(new, before, editions)
    if new.file.suffix.lower() in folder.DECKS:
        results = [Path(one).name for one in paths if Path(one).suffix.lower() in folder.RESULTS]
        # Beside an .op2, a listing only repeats it.
        results = [name for name in results if name.lower().endswith(".op2")] or results
        if results and not set(results) <= set(new.model_files):
            CaseFile(file).save({("model", "files"): [new.file.name, *results]})
    elif new.path == new.file and before.case_file and before.case_file.file.name == new.file.name:
        notes.append(f"it is taken as it is, with nothing of {before.case_file.path}")
    return Arrival(file, notes, next(iter(others), ""))


def _for_what_is_open(
    paths: Sequence[str], case_file: CaseFile, read: Collection[Path]
) -> Arrival | None:
    """Data files that it lacked, or a corrected table of a calculation."""
    names, file = {Path(path).name for path in paths}, case_file.file.as_posix()
    if case_file.file.name in names or any(map(_is_a_calculation, paths)):
        return None
    if any(Path(path) in read for path in paths):
        return Arrival(file, [f"kept for {case_file.file.name}: {', '.join(paths)}"])
    if len(paths) == 1 and Path(case_file.table.get("file", "")).name in names:
        case_file.save({"cases": case_file.with_table(file=case_file.from_here(paths[0]))})
        return Arrival(file, [f"{case_file.path} now takes its cases from {paths[0]}"])
    for own in (path for path in read if path.name in names and path != case_file.path):
        message = f"the drop is kept as {', '.join(paths)}, but {file} still names {own.as_posix()}"
        hint = "drop the case file together with all its data files, or replace that file yourself"
        raise inner.InputError(inner.Diagnostic(message, hint=hint))
    return None


def _is_a_calculation(path: str) -> bool:
    with suppress(inner.RuleEngineError):
        return CaseFile(path).path == Path(path)
    return True


def _worth_opening(paths: Sequence[str], editions: Sequence[str]) -> list[str]:
    """Case files come first, and then a deck. Data files have few columns that rules know."""
    own = [path for path in paths if Path(path).suffix.lower() in folder.OPENED]
    if not own:
        hint = "results need their deck, and a seal is opened on the page Seal"
        raise inner.InputError(inner.Diagnostic(f"{paths[0]} holds no cases", hint=hint))
    if found := [path for path in own if _is_a_calculation(path)]:
        return found
    if decks := [path for path in own if Path(path).suffix.lower() in folder.DECKS]:
        whole = [path for path in decks if b"BEGIN BULK" in folder.read(Path(path)).upper()]
        if len(whole or decks) > 1:
            raise inner.InputError(f"drop one model at a time, not {' and '.join(whole or decks)}")
        return whole or decks
    if len(own) == 1:
        return own
    best = {path: best_rules(path, editions) for path in own}
    first, *others = sorted(own, key=lambda path: -fit(best[path], path)[0])
    return [first, *(path for path in others if suits(best[path], path))]


def _inherit(new: CaseFile, before: Before, editions: Sequence[str]) -> list[str]:
    file, name = new.file.as_posix(), new.path.name
    alike = [one for one in folder.files([".yaml"]) if Path(one).name == name and is_beside(one)]
    if alike:
        earlier = CaseFile(max(alike, key=os.path.getmtime).removesuffix(".yaml"))
        new.take_over(earlier)
        return [f"your choices are taken over from {earlier.file.as_posix()}"]
    if not before.rules:
        return []
    # A sheet with its own names for the columns suits no rules, and keeps those that were chosen.
    if not suits(before.rules, file) and suits(best_rules(file, editions), file):
        return [f"{before.rules} does not suit this file, and was not kept"]
    new.save({"rules": new.naming_rules(before.rules), "contract_date": before.date})
    return ["the rules and the contract date are those that you had chosen"]
