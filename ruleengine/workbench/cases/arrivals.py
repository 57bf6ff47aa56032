"""Which of the files that were dropped is opened, and which choices it inherits."""

import os
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...api import inner
from .. import folder
from ..calculation import best_rules, column_names, fit, suits
from ..case_file import CaseFile, is_beside

_OF_A_LIST = {"toenode", "toex", "rod", "rodx"}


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
    was = before.case_file
    if was and (found := _for_what_is_open(paths, was, before.paths, editions[-1])):
        return found
    file, *others = _worth_opening(paths, editions)
    new = CaseFile(file)
    is_corrected = was and was.file.name == new.file.name and was.file != new.file
    if new.path == new.file:
        notes = (
            [f"it is taken as it is, with nothing of {was.path}"] if was and is_corrected else []
        )
    elif was and is_corrected and was.path != was.file:
        notes = _take_over(new, was) if was.path.exists() else []
    else:
        notes = [] if new.path.exists() else _inherit(new, before, editions)
    if folder.is_a_deck(new.file) and (results := _results(paths)):
        CaseFile(file).save({("model", "files"): [new.file.name, *(one.name for one in results)]})
    return Arrival(file, notes, next(iter(others), ""))


def _results(paths: Sequence[str]) -> list[Path]:
    """Beside an .op2, a listing only repeats it."""
    of_kind = ([Path(p) for p in paths if p.lower().endswith(end)] for end in folder.RESULTS)
    return next(filter(None, of_kind), [])


def _for_what_is_open(
    paths: Sequence[str], case_file: CaseFile, read: Collection[Path], rules: str
) -> Arrival | None:
    """Data files that it lacked, a corrected table, or a model's results or hot spots."""
    names, file = {Path(path).name for path in paths}, case_file.file.as_posix()
    if case_file.file.name in names or any(map(_is_a_calculation, paths)):
        return None
    if any(Path(path) in read for path in paths):
        return Arrival(file, [f"kept for {case_file.file.name}: {', '.join(paths)}"])
    if case_file.model_files and all(path.lower().endswith(folder.RESULTS) for path in paths):
        pairs = zip(case_file.model_files, case_file.model_entries, strict=True)
        kept = [entry for name, entry in pairs if Path(name).name not in names]
        added = [case_file.from_here(str(path)) for path in _results(paths)]
        case_file.save({("model", "files"): [*kept, *added]})
        return Arrival(file, [f"{case_file.path} now takes results from {', '.join(added)}"])
    lacks_a_list = case_file.model_files and not case_file.has_cases
    if len(paths) == 1 and (
        Path(case_file.table.get("file", "")).name in names
        or (lacks_a_list and {*column_names(rules, paths[0])} & _OF_A_LIST)
    ):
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
    if decks := [path for path in own if folder.is_a_deck(Path(path))]:
        whole = [path for path in decks if b"BEGIN BULK" in folder.read(Path(path)).upper()]
        if len(whole or decks) > 1:
            raise inner.InputError(f"drop one model at a time, not {' and '.join(whole or decks)}")
        return whole or decks
    if len(own) == 1:
        return own
    best = {path: best_rules(path, editions) for path in own}
    first, *others = sorted(own, key=lambda path: -fit(best[path], path)[0])
    return [first, *(path for path in others if suits(best[path], path))]


def _take_over(new: CaseFile, earlier: CaseFile) -> list[str]:
    new.take_over(earlier)
    return [f"your choices are taken over from {earlier.file.as_posix()}"]


def _inherit(new: CaseFile, before: Before, editions: Sequence[str]) -> list[str]:
    file, name = new.file.as_posix(), new.path.name
    alike = [one for one in folder.files([".yaml"]) if Path(one).name == name and is_beside(one)]
    # Earlier drops are versions of one file. In the user's own folders, each may be another ship.
    if len(alike) > 1 and not all(Path(one).is_relative_to(folder.UPLOADS) for one in alike):
        return [f"several files are called {new.file.name}: open one first, to keep its choices"]
    if alike:
        return _take_over(new, CaseFile(max(alike, key=os.path.getmtime).removesuffix(".yaml")))
    if not before.rules:
        return []
    # A sheet with its own names for the columns suits no rules, and keeps those that were chosen.
    if not suits(before.rules, file) and suits(best_rules(file, editions), file):
        return [f"{before.rules} does not suit this file, and was not kept"]
    new.save({"rules": new.naming_rules(before.rules), "contract_date": before.date})
    return ["the rules and the contract date are those that you had chosen"]
