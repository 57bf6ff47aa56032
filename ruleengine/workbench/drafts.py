"""The drafts that are open. Their unsaved edits are on the disk too, and outlast the workbench."""

import hashlib
import json
import os
import re
from collections import defaultdict
from itertools import count
from pathlib import Path

from ..api import inner
from .folder import OWN, inside, write

_UNSAVED = OWN / "unsaved"


def spec_of(folder: Path) -> str:
    return f"./{folder.as_posix()}"


def _file_of(folder: Path) -> Path:
    return _UNSAVED / f"{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}.json"


class Drafts:
    """All tabs share them.

    Attributes:
        faults: Which files of unsaved edits could not be opened. They are left as they are.
        reasons: As typed for each item. A draft has no place for one until the item is changed.
    """

    def __init__(self) -> None:
        # Each with the rules that it amends, until it is saved.
        self._open: dict[inner.Draft, str] = {}
        self.reasons = defaultdict[inner.Draft, dict[str, str]](dict)
        self.faults: list[inner.Diagnostic] = []
        for file in sorted(_UNSAVED.glob("*.json")):
            try:
                inside(file)
                kept = json.loads(file.read_bytes())
                inside(folder := Path(kept["folder"]))
                self._open[inner.Draft(folder, unsaved=kept, opened=inside)] = kept["amends"]
            except (inner.RuleEngineError, OSError, ValueError, KeyError, TypeError) as error:
                message = f"the unsaved edits in {file} cannot be opened: {error}"
                self.faults.append(inner.Diagnostic(message, severity="warning"))

    def unsaved(self) -> list[inner.Draft]:
        return [draft for draft in self._open if draft.unsaved]

    def get(self, spec: str) -> inner.Draft:
        for draft in self.unsaved():
            if draft.folder == Path(spec):
                return draft
        saved = (
            draft for draft in self._open if draft.folder == Path(spec) and draft.folder.exists()
        )
        return next(saved, None) or self._opened(Path(spec), "")

    def start(self, rules: str) -> inner.Draft:
        """Under a name that is free. One to which nothing was done yet is used again."""
        for draft, amends in self._open.items():
            if amends == rules and not (draft.unsaved or os.path.lexists(draft.folder)):
                return draft
        taken = {draft.folder for draft in self._open}
        names = (Path(f"draft-{n}" if n > 1 else "draft") for n in count(1))
        free = (name for name in names if not (os.path.lexists(name) or _file_of(name).exists()))
        return self._opened(next(path for path in free if path not in taken), rules)

    def _opened(self, folder: Path, amends: str) -> inner.Draft:
        inside(folder)
        self._open[draft := inner.Draft(folder, amends, opened=inside)] = amends
        return draft

    def spec(self, draft: inner.Draft) -> str:
        """Its own name, or while it is nothing yet, that of the rules which it amends."""
        is_something = draft.unsaved or draft.folder.exists()
        return ("" if is_something else self._open[draft]) or spec_of(draft.folder)

    def keep(self, draft: inner.Draft) -> None:
        if draft.unsaved:
            kept = {"folder": draft.folder.as_posix(), **draft.unsaved}
            write(_file_of(draft.folder), json.dumps(kept, indent=1).encode())
        else:
            _file_of(draft.folder).unlink(missing_ok=True)

    def save(self, draft: inner.Draft, name: str) -> str:
        """Says what became of its files."""
        inside(before := draft.folder)
        inside(before.resolve().parent if name != before.name else before)
        if name != before.name:
            self._refuse_name(before.parent, name)
        for item in draft.names:
            if (reason := self.reasons[draft].get(item)) and not draft.reason(item):
                draft.give_reason(item, reason)
        there = sorted(before.glob("*"))
        written = draft.save(name)
        _file_of(before).unlink(missing_ok=True)
        self._open[draft] = ""
        files = {"written": written, "removed": [path for path in there if not path.exists()]}
        parts = (f"{', '.join(p.name for p in own)} {verb}" for verb, own in files.items() if own)
        return "; ".join(parts) or "its files needed no change"

    def _refuse_name(self, parent: Path, name: str) -> None:
        if not name:
            raise inner.InputError("give the draft a name, which becomes that of its folder")
        if any(other.folder == parent / name for other in self.unsaved()):
            raise inner.InputError(f"another draft with unsaved edits is named {name}")
        listed = inner.list_rules(".", opened=inside).to_dict()
        for rules in (one["rules"] for one in (*listed["shipped"], *listed["own"])):
            if name.lower() in re.split("[@+/]", rules.lower()):
                message = f"the name {name} is taken by {rules}, which the commands would run"
                raise inner.InputError(inner.Diagnostic(message, hint="choose another name"))

    def discard(self, draft: inner.Draft) -> str:
        """Gives the rules that are left: the draft as it was saved, or those that it amends."""
        inner.forms.discard(draft)
        self.reasons.pop(draft, None)
        self.keep(draft)
        return self.spec(draft)
