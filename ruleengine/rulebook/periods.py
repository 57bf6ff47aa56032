"""The contract dates that each edition of a rule set governs."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..language.diagnostics import RuleError
from .catalog import Catalog, FolderHead, listings, shipped_sets, successor_of
from .edition import Edition
from .folders import Opened


@dataclass(frozen=True)
class Period:
    """From `start` to the day before `end`, as ISO texts. The latest edition has no end.

    It `is_chosen` if the date decides among several editions, the `first` of which began then.
    The rules of the `successor` govern contracts from `successor_from` on.
    """

    start: str = ""
    end: str = ""
    encoded_to: str = ""
    is_chosen: bool = False
    first: str = ""
    successor: str = ""
    successor_from: str = ""

    def has_none_for(self, days: Any) -> Any:
        """Of an array of days: those that choose no edition."""
        return (days < self.first) & self.is_chosen

    def takes(self, days: Any) -> Any:
        """Of an array of days. The latest edition takes those that choose none, to refuse them."""
        if self.end:
            return (days >= self.start) & (days < self.end)
        return (days >= self.start) | self.has_none_for(days)


def choices_of(spec: str, opened: Opened) -> list[Period]:
    """The periods among which a date chooses. There are none if `spec` names its edition."""
    editions, is_open = Catalog(opened=opened).editions(spec)
    starts = _starts(editions)
    if not is_open or len(starts) < 2:
        return []
    ends, last = [*starts[1:], ""], _encoded_to(editions)
    return [
        Period(start, end, last, True, starts[0], *successor_of(editions))
        for start, end in zip(starts, ends, strict=True)
    ]


def period_of(edition: Edition, spec: str = "", opened: Opened = None) -> Period:
    """Of an edition that was named. Its own set, or the shipped one of its name, tells its end."""
    rule_set = shipped_sets().get(edition.name.partition("@")[0])
    editions = [head for head in listings(rule_set) if head.is_edition] if rule_set else []
    with suppress(RuleError):
        editions += Catalog(opened=opened).editions(spec)[0] if spec else ()
    later = [start for start in _starts(editions) if start > edition.in_force]
    last = _encoded_to(editions) if edition.in_force in _starts(editions) else ""
    end = later[0] if later and edition.in_force else ""
    return Period(edition.in_force, end, last, False, "", *successor_of(editions))


def _starts(editions: Iterable[FolderHead]) -> list[str]:
    return sorted({head.head["in_force"].text for head in editions} - {""})


def _encoded_to(editions: Iterable[FolderHead]) -> str:
    days = (head.head["encoded_to"].text or head.head["in_force"].text for head in editions)
    return max(days, default="")
