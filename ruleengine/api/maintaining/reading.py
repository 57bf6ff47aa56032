"""What the workbench shows of rules beside their book, and does from there."""

import re
from pathlib import Path
from typing import NamedTuple

from ...rulebook.confirmations import digest_of, is_to_confirm
from ...rulebook.folders import Opened
from ...rulebook.items import Value
from ..changes.comparison import compare
from ..loading import newly_refused, origins_of
from ..rules import Rules, both_loaded


class Margin(NamedTuple):
    """`words` are an item's symbol, as it would be typed, and its aliases."""

    words: str
    can_be_confirmed: bool
    confirmed_by: str


def margins(rules: Rules, printed: Rules) -> dict[str, Margin]:
    """`printed` are the rules that a draft amends. What the draft changes is in no print."""
    edition, found = rules._edition, {}
    for name, item in edition.written.items():
        words = [item.symbol, *item.aliases] if isinstance(item, Value) else []
        theirs = printed._edition.written.get(name)
        is_open = theirs and is_to_confirm(theirs) and digest_of(theirs) == digest_of(item)
        by = "; ".join(map(str, edition.confirmed.get(name, ())))
        found[name] = Margin(re.sub(r"[\\{}]", "", " ".join(words)), bool(is_open and not by), by)
    return found


def confirm(rules: Rules, name: str, by: str, page: str, opened: Opened) -> Path:
    """As `Rules.confirm`. `opened` is called with the file before it is written."""
    from . import confirming

    return confirming.confirm(rules._edition, [name], by, page, "", Path(), opened)


def warm_up(rules: Rules) -> None:
    """Loads and compiles what the first edit of these rules would wait for."""
    origins_of(rules._edition)
    compare(rules, rules, set=rules._edition.example).flips()


def refusals(old: Rules, new: Rules) -> list[str]:
    """Why the new rules refuse cases that the old ones compute."""
    return newly_refused(*(rules._edition for rules in both_loaded(old, new)))
