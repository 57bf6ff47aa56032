"""Two revisions as a reviewer goes through them: case by case, writing and answering comments."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from pathlib import Path

import polars as pl

from ...cases.calculation_file import keys_of_file
from ...cases.comments import NEW_TABLE, Comment, with_comment
from ...cases.history import stated
from ...cases.records import load_document
from ...cases.rewriting import with_keys
from ...document.model import Block
from ...document.saving import write_bytes
from ...language.diagnostics import Diagnostic, InputError
from ...language.spelling import fold
from ...reporting.comments import entry_of
from ...sheets.files import Files
from ...sheets.grid import ReadOptions
from ..rules import Rules
from .revisions import Revisions, side_of

_KEY, _REMOVED = "case.key", " (removed)"


def names_its_rules(file: Path, opened: Callable[[Path], None]) -> bool:
    """Whether it is a seal, or a case file that needs no rules beside it."""
    if file.suffix.lower() == ".zip":
        return True
    return bool(keys_of_file(file, Files(opened=opened), ReadOptions(), lambda _: False).rules)


class Review:
    """`rules` are only for a file that names none. `opened` is told of each path, to be read or
    written.

    Attributes:
        cases: The changes. A case goes by its key, in the last column: its id,
            with a mark if it is removed.
        column: The result whose change the effects split.
        comments, dropped: Those of the new revision, and those that only the old one has.
        table: Where comments are saved.
        why_only_shown: Why none can be saved, if that is so.
    """

    def __init__(
        self, old: Path, new: Path, rules: Rules | None, opened: Callable[[Path], None]
    ) -> None:
        own = {file: names_its_rules(file, opened) for file in (old, new)}
        self._old, self._new = (
            side_of(file, "", None if own[file] else rules, {"opened": opened})
            for file in (old, new)
        )
        self.revisions = Revisions(self._old, self._new)
        self._sheet = sheet = self.revisions._sheet
        self.comments, self.dropped = sheet.comments, sheet.dropped
        mark = pl.when(status="removed").then(pl.lit(_REMOVED)).otherwise(pl.lit(""))
        self.cases = sheet.changes.frame.with_columns((pl.col("id") + mark).alias(_KEY))
        self.column = sheet.changes.column

        self._file, self._opened = new, opened
        run = self._new.runs[0]
        self._files, self._attached = run.job.files, run.outcome.cases.attached
        self.table, self.why_only_shown = new.with_name(f"{new.stem}-comments.csv"), ""
        if self._new.fingerprint:
            self.why_only_shown = (
                f"{new.name} is a seal, and cannot be changed. To write or answer comments, "
                "choose a case file as the new revision."
            )
        elif self._attached.comments:
            paths = dict(zip(self._files.names, self._files.paths, strict=True))
            self.table = paths[self._attached.comments]
        elif not own[new]:
            self.why_only_shown = (
                f"{new.name} has no place for comments. To write some, choose as the new "
                "revision a case file that names its rules and these cases."
            )

    def seems_reversed(self) -> bool:
        """Whether the dates of the two projects say that the old revision is the later."""
        was, now = (stated(side.project, "date") for side in (self._old, self._new))
        return all(re.fullmatch(r"\d{4}-\d\d-\d\d", day) for day in (was, now)) and was > now

    def summary(self) -> list[Block]:
        return [*self._sheet.summary(), self._sheet.sides()]

    def key_of(self, name: str) -> str:
        """The mark is needed only where a present case has the id of a removed one."""
        for key in (name, name + _REMOVED, name.removesuffix(_REMOVED)):
            if key in self.cases[_KEY]:
                return key
        raise InputError(f"these revisions have no case `{name[:200]}`")

    def case(self, key: str) -> list[Block]:
        return list(self._sheet.case(self.cases.row(by_predicate=pl.col(_KEY) == key, named=True)))

    def comments_on(self, key: str) -> list[Comment]:
        return [one for one in self.comments if key == (one.case or one.named + _REMOVED)]

    def entries(self, comments: Iterable[Comment], with_outcome: bool = False) -> list[Block]:
        outcome_of = self._sheet.outcome_of
        return [entry_of(one, outcome_of(one) if with_outcome else "") for one in comments]

    def write(self, key: str, author: str, text: str) -> None:
        """Saves a new comment. With no `key`, it is on the whole calculation."""
        key = key and self.key_of(key)
        if key in self._new.former or key + _REMOVED in self.cases[_KEY]:
            key += " (present)"
        numbers = " ".join(one.number for one in (*self.comments, *self.dropped))
        number = 1 + max(map(int, re.findall(r"\d+", numbers)), default=0)
        cells = {"id": key, "author": author, "date": date.today().isoformat(), "text": text}
        self._save(str(number), {**cells, "state": "open"})

    def answer(self, comment: Comment, reply: str, state: str) -> None:
        self._save(comment.number, {"reply": reply, "state": state})

    def _save(self, number: str, cells: Mapping[str, str]) -> None:
        if self.why_only_shown:
            raise InputError(self.why_only_shown)
        name, options = self._attached.comments, self._attached.options
        case_file = self._unchanged(self._file, self._file.name)
        if name:
            table = with_comment(name, self._unchanged(self.table, name), options, number, cells)
            write_bytes(self.table, table)
            return
        named = with_keys(self._file.name, case_file, {"comments": self.table.name})
        self._refuse_to_replace(case_file)
        write_bytes(self.table, with_comment(self.table.name, NEW_TABLE, options, number, cells))
        try:
            write_bytes(self._file, named)
        except InputError:
            self.table.unlink()
            raise

    def _unchanged(self, path: Path, name: str) -> bytes:
        """What the file held when it was compared, and still holds."""
        now = Files(opened=self._opened)
        if now.content(now.add_cases(path)) != self._files.content(name):
            hint = "nothing was saved. Save again when the page shows the change"
            raise InputError(Diagnostic(f"{name} has changed on the disk", hint=hint))
        return self._files.content(name)

    def _refuse_to_replace(self, case_file: bytes) -> None:
        file, table = self._file.name, self.table.name
        self._opened(self.table)
        if self.table.exists():
            hint = f"write `comments: {table}` in {file}, or give that table another name"
            raise InputError(Diagnostic(f"{table} exists, but {file} does not name it", hint=hint))
        keys, _ = load_document(file, case_file, False, ReadOptions())
        if "comments" in map(fold, keys):
            message = f"{file} has a key `comments` that names no table"
            raise InputError(Diagnostic(message, hint="give it another name, such as `notes`"))
