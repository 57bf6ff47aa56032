"""What went wrong and where, in one shape for rule files and case files."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal

Severity = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Place:
    """A stretch of a file. Lines and columns count from 1; 0 means unknown."""

    file: str = ""
    line: int = 0
    column: int = 0
    width: int = 1
    source_line: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


NOWHERE = Place()


@dataclass(frozen=True)
class Remedy:
    """The setting that mends a fault, such as `map`. Each front end has its own name for it.

    The advice is `before`, that name, and `after`. `example` follows it on a command line. Where
    the setting itself is wrong there is no advice, and `cause` is the message without its name.
    """

    setting: str
    before: str = ""
    after: str = ""
    example: str = ""
    cause: str = ""

    def advice(self, name: str) -> str:
        return f"{self.before}{name}{self.after}" if self.before or self.after else ""


@dataclass(frozen=True)
class Diagnostic:
    """With a `remedy`, the `hint` is its advice as the command line gives it. An editor marks the
    `causes`, where there are any, and else the `place`."""

    message: str
    place: Place = NOWHERE
    clause: str = ""
    hint: str = ""
    severity: Severity = "error"
    remedy: Remedy | None = field(default=None, kw_only=True, repr=False)
    causes: tuple[Place, ...] = field(default=(), kw_only=True, repr=False)

    @classmethod
    def advising(
        cls, message: str, hint: str | Remedy, severity: Severity = "error"
    ) -> "Diagnostic":
        if isinstance(hint, str):
            return cls(message, hint=hint, severity=severity)
        advice = hint.advice(f"--{hint.setting} {hint.example}".strip())
        return cls(message, hint=advice, severity=severity, remedy=hint)

    def __str__(self) -> str:
        place = self.place
        lines = [f"{self.severity}: {self.message}"]
        if where := ", ".join(filter(None, (str(place), self.clause))):
            lines.append(f"  {where}")
        if place.source_line and place.column:
            start = max(0, place.column - 100)
            shown = place.source_line[start : start + 200]
            indent = place.column - 1 - start
            carets = "^" * max(1, min(place.width, len(shown) - indent))
            lines.append(f"  {place.line} | {shown}")
            lines.append(f"  {' ' * len(str(place.line))} | {' ' * indent}{carets}")
        if self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(lines)


class RuleEngineError(Exception):
    """Anything the user can mend. It prints as its diagnostics."""

    def __init__(self, *diagnostics: Diagnostic | str) -> None:
        self.diagnostics = tuple(Diagnostic(d) if isinstance(d, str) else d for d in diagnostics)
        super().__init__(*self.diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class RuleError(RuleEngineError):
    """A fault in rule files, or in the name of a rule set."""


class InputError(RuleEngineError):
    """A fault in the cases, a data file or an option."""


class RuleEngineWarning(UserWarning):
    """What a script should hear, although it has its result. The result holds the same."""


def refusal(where: str, cause: str, hint: str | Remedy = "") -> InputError:
    return InputError(Diagnostic.advising(f"{where}: {cause}", hint))


def wrong_setting(setting: str, cause: str, given: str = "", hint: str = "") -> InputError:
    """Of what was `given` for a setting such as `set` or `from`."""
    remedy = Remedy(setting, cause=f"{given}: {cause}" if given else cause)
    where = f"--{setting} {given}".strip()
    return InputError(Diagnostic(f"{where}: {cause}", hint=hint, remedy=remedy))


def suggestion(word: str, known: Iterable[str]) -> str:
    """A hint naming the known word nearest to `word`, or nothing."""
    spelled = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:100], spelled, n=1, cutoff=0.65)
    return f"did you mean `{spelled[close[0]]}`?" if close else ""


@contextmanager
def extra(name: str, purpose: str) -> Iterator[None]:
    """Wraps the import of a library that comes with an optional extra."""
    try:
        yield
    except ImportError as error:
        hint = f'in the project\'s folder, run: pip install ".[{name}]"'
        message = f"{purpose} needs {error.name}, which comes with the extra ruleengine[{name}]"
        raise RuleEngineError(Diagnostic(message, hint=hint)) from None
