"""What the user has chosen, and what it comes to."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..api import inner
from .folder import MAX_BYTES, MAX_MB, inside

MAX_CASES = 100_000
WATCH_SECONDS = 1.5
"""How often a page asks whether its files have changed."""
_ROWS_FOR_A_HEADER = 220
"""Under rules that do not suit it, every row of a file needs a slow look."""
_ADVICE = "use the command line, which takes files of any length"


@dataclass(frozen=True)
class ReadingChoices:
    """What a file does not say. `earlier` holds the rules and the file of `--from`."""

    sheet: str = ""
    decimal: str = ""
    encoding: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    earlier: tuple[str, str] = ("", "")

    def in_words(self) -> list[str]:
        said = [f"{name} = {text} for all cases" for name, text in self.settings.items()]
        said += (f"`{header}` is read as {name}" for header, name in self.columns.items())
        if all(self.earlier):
            said.append(f"inputs are taken from {self.earlier[1]} under {self.earlier[0]}")
        others = {"sheet": self.sheet, "decimal mark": self.decimal, "encoding": self.encoding}
        return said + [f"the {name} is `{text}`" for name, text in others.items() if text]

    def options(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in ("sheet", "decimal", "encoding", "columns")}


_AS_IT_IS = ReadingChoices()


@dataclass(frozen=True)
class Choice:
    """With `old` rules, it is a comparison."""

    file: str = ""
    rules: str = ""
    old: str = ""


class Sources:
    """Reads rules and cases from inside the folder, and can tell when one of them has changed."""

    def __init__(self) -> None:
        self._stamps: dict[Path, object] = {}

    def opened(self, path: Path) -> None:
        inside(path)
        stamp = self._stamps.setdefault(path, _stamp(path))
        if isinstance(stamp, tuple) and stamp[0] > MAX_BYTES:
            raise inner.InputError(inner.Diagnostic(f"{path} is over {MAX_MB} MB", hint=_ADVICE))

    def have_changed(self) -> bool:
        return any(_stamp(path) != was for path, was in list(self._stamps.items()))

    def load(self, rules: str) -> inner.Rules:
        return inner.load(rules, opened=self.opened)

    def preview(
        self, rules: inner.Rules, file: str, reading: ReadingChoices, rows: int | None = None
    ) -> inner.Preview:
        return rules.preview(file, rows=rows, opened=self.opened, **reading.options())

    def arguments(self, file: str, reading: ReadingChoices = _AS_IT_IS) -> dict[str, Any]:
        """For `evaluate` and `compare`."""
        take, (rules, earlier) = None, reading.earlier
        if rules and earlier:
            take = self.load(rules).evaluate(Path(earlier), opened=self.opened)
        given = {"cases": Path(file), "set": reading.settings, "take": take}
        return {**given, "opened": self.opened, **reading.options()}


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


def fit(rules: inner.Rules | str, file: str, reading: ReadingChoices) -> tuple[int, int]:
    """How many of a file's columns the rules know, and how many it has."""
    with suppress(inner.RuleEngineError):
        sources = Sources()
        loaded = sources.load(rules) if isinstance(rules, str) else rules
        columns = sources.preview(loaded, file, reading, _ROWS_FOR_A_HEADER).columns
        return sum(column["read_as"] not in ("", "id") for column in columns), len(columns)
    return 0, 0


def suits(rules: inner.Rules | str, file: str, reading: ReadingChoices = _AS_IT_IS) -> bool:
    known, columns = fit(rules, file, reading)
    return 2 * known > columns


def with_suitable_rules(choice: Choice, reading: ReadingChoices, editions: Sequence[str]) -> Choice:
    """Rules that know most of the file's columns stay. Of equals, the last edition is taken."""
    if choice.rules and suits(choice.rules, choice.file, reading):
        return choice
    others = [*filter(None, [choice.rules]), *reversed(editions)]
    best = max(others, key=lambda rules: fit(rules, choice.file, reading)[0])
    # Rules that know a column or two more do not overrule a contract date.
    if re.search(r"@\d{4}-", choice.rules) and not suits(best, choice.file, reading):
        return choice
    return choice if best == choice.rules else replace(choice, rules=best, old="")
