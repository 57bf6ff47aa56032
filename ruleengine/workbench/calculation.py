"""The files that a calculation reads, and what it comes to."""

import asyncio
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..api import inner
from .case_file import CaseFile
from .folder import DECKS, MAX_BYTES, MAX_MB, RESULTS, inside, is_a_deck

MAX_CASES = 100_000
WATCH_SECONDS = 1.5
"""How often a page asks whether its files have changed."""
_ROWS_FOR_A_HEADER = 220
"""Under rules that do not suit it, every row of a file needs a slow look."""
_ADVICE = "use the command line, which takes files of any length"


class Sources:
    """Reads rules and cases from inside the folder, and can tell when one of them has changed."""

    def __init__(self) -> None:
        self._stamps: dict[Path, object] = {}
        self._latest, self._is_abandoned = "", False

    @property
    def paths(self) -> list[Path]:
        """All that were asked for, whether or not they are there."""
        return [Path(os.path.normpath(path)) for path in list(self._stamps)]

    def opened(self, path: Path) -> None:
        if self._is_abandoned:
            raise asyncio.CancelledError
        inside(path)
        stamp = self._stamps.setdefault(path, _stamp(path))
        self._latest = path.name if stamp else self._latest
        is_streamed = path.suffix.lower() in (*DECKS, *RESULTS)
        if isinstance(stamp, tuple) and stamp[0] > MAX_BYTES and not is_streamed:
            raise inner.InputError(inner.Diagnostic(f"{path} is over {MAX_MB} MB", hint=_ADVICE))

    def doing(self) -> str:
        return f"Computing with {self._latest}" if self._latest else "Computing"

    def abandon(self) -> None:
        """Work that is under way ends at its next file."""
        self._is_abandoned = True

    def have_changed(self) -> bool:
        return any(_stamp(path) != was for path, was in list(self._stamps.items()))

    def load(self, rules: str) -> inner.Rules:
        return inner.load(rules, opened=self.opened)

    def arguments(self, file: str) -> dict[str, Any]:
        """For `evaluate` and `compare`: the file with all that the user has said of it."""
        return {"cases": CaseFile(file, self.opened).source, "opened": self.opened}


def _stamp(path: Path) -> object:
    with suppress(OSError):
        status = path.stat()
        return status.st_size, status.st_mtime_ns
    return None


@dataclass(frozen=True)
class Calculation:
    """`whole` is the result of one edition, or the comparison of two."""

    whole: inner.Result | inner.Comparison

    @property
    def sides(self) -> dict[str, inner.Result]:
        """By the prefix of their columns."""
        if isinstance(self.whole, inner.Comparison):
            return {"old": self.whole.old, "new": self.whole.new}
        return {"": self.whole}

    @property
    def result(self) -> inner.Result:
        """That of the new edition, if there are two."""
        return [*self.sides.values()][-1]

    def items(self) -> dict[str, dict[str, Any]]:
        books = (side.rules.show().to_dict() for side in self.sides.values())
        return {item["name"]: item for book in books for item in book["items"]}

    def messages(self) -> list[inner.Diagnostic]:
        """All that the command line would say beside the results, the gravest first."""
        totals, rules = self.whole.totals, [side.rules for side in self.sides.values()]
        notes = [*(text for rule in rules for text in rule.notices), *totals.notices]
        notes += (f"assumed in {text}" for text in totals.assumed)
        warnings = [*(warning for rule in rules for warning in rule.warnings), *totals.warnings]
        notices = (inner.Diagnostic(text, severity="info") for text in notes)
        return list(dict.fromkeys([*totals.errors, *warnings, *notices]))


def calculate(
    rules: inner.Rules, old: inner.Rules | None, arguments: Mapping[str, Any]
) -> Calculation:
    whole = inner.compare(old, rules, **arguments) if old else rules.evaluate(**arguments)
    if (cases := whole.totals.verdicts.total()) > MAX_CASES:
        message = f"these are {cases:,} cases, and the workbench shows at most {MAX_CASES:,}"
        raise inner.InputError(inner.Diagnostic(message, hint=_ADVICE))
    return Calculation(whole)


def _columns(rules: inner.Rules | str, file: str) -> list[dict[str, Any]]:
    with suppress(inner.RuleEngineError):
        sources = Sources()
        loaded = sources.load(rules) if isinstance(rules, str) else rules
        source = CaseFile(file, sources.opened).source
        return inner.preview_of(loaded, source, sources.opened, _ROWS_FOR_A_HEADER).columns
    return []


def column_names(rules: str, file: str) -> list[str]:
    """In small letters, and without underscores."""
    return [inner.fold(column["name"]) for column in _columns(rules, file)]


def fit(rules: inner.Rules | str, file: str) -> tuple[int, int]:
    """How many of a file's columns the rules know, and how many it has."""
    columns = _columns(rules, file)
    return sum(column["read_as"] not in ("", "id") for column in columns), len(columns)


def suits(rules: inner.Rules | str, file: str) -> bool:
    known, columns = fit(rules, file)
    return 2 * known > columns


def best_rules(file: str, editions: Sequence[str]) -> str:
    """Those that know the most columns. Of equals, the last edition is taken."""
    if is_a_deck(Path(file)):
        return editions[-1]
    return max(reversed(editions), key=lambda rules: fit(rules, file)[0])
