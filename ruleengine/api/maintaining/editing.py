"""A draft amendment that is edited in memory, tried, and then saved."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...document.saving import write_bytes
from ...language.diagnostics import Diagnostic, InputError, RuleEngineError
from ...rulebook.catalog import Catalog, listing, seen_from, shown
from ...rulebook.drafting.draft_files import DraftFiles
from ...rulebook.drafting.drafts import NO_REASON, head_lines
from ...rulebook.drafting.marks import TextMark, marks
from ...rulebook.edition import Edition
from ...rulebook.folders import HEAD, Opened, is_shipped, read_folder, text_of
from ...rulebook.nodes import data_of, node_of
from ..arguments import Spec
from ..loading import assembled_once, load_edition, origins_of
from ..rules import Rules

FORMAT = 1


def _digest(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha256(content).hexdigest()


class Draft:
    """An amendment with no date. Nothing is written until `save`.

    Args:
        folder: Its folder, which need not exist yet.
        amends: For a new draft, what `load` takes.
        unsaved: What `unsaved` gave earlier, to go on from there.
        opened: As for `load`.
    """

    def __init__(
        self,
        folder: Spec,
        amends: Spec = "",
        *,
        unsaved: Mapping[str, Any] | None = None,
        opened: Opened = None,
    ) -> None:
        self.folder, self._opened = Path(folder), opened
        if unsaved and unsaved.get("format") != FORMAT:
            raise InputError(f"the unsaved edits of {folder} are not in format {FORMAT}")
        self._amends: str = unsaved["amends"] if unsaved else os.fspath(amends)
        # For each file, the digest of what the disk had when it was first edited, and its text.
        self._edits: dict[str, list[Any]] = dict(unsaved["files"]) if unsaved else {}
        self._refuse_shipped(self.folder)
        if HEAD in self._on_disk():
            if listing(self.folder, opened).is_edition:
                raise InputError(
                    f"{folder} is an edition, not a draft: start a draft that amends it"
                )
            self._amends = self._amends * (HEAD in self._edits)
        elif not self._amends:
            raise InputError(f"{folder} holds no draft: say which rules a new one amends")

    @staticmethod
    def _refuse_shipped(folder: Path) -> None:
        if is_shipped(folder):
            raise InputError(f"{folder} is among the shipped rules, which are never written to")

    def _on_disk(self) -> dict[str, bytes]:
        return read_folder(self.folder, self._opened) if self.folder.is_dir() else {}

    def _base(self) -> Edition:
        if self._amends:
            return load_edition(self._amends, self._opened)
        amends = listing(self.folder, self._opened).head["amends"].text
        return load_edition(amends, self._opened, self.folder.resolve())

    def _files(self) -> DraftFiles:
        base = self._base()
        texts = {name: text_of(name, content, []) for name, content in self._on_disk().items()}
        if self._amends:
            lines = head_lines(seen_from(self.folder, self._amends, base.name))
            texts[HEAD] = "\n".join(lines) + "\n"
        texts |= {name: text for name, (_, text) in self._edits.items()}
        kept = {name: text for name, text in texts.items() if text is not None}
        return DraftFiles(shown(self.folder), kept, origins_of(base))

    def _take(self, files: DraftFiles) -> None:
        disk, edits = self._on_disk(), {}
        for name in {*disk, *files.texts}:
            text = files.texts.get(name)
            if text != (text_of(name, disk[name], []) if name in disk else None):
                was = self._edits[name][0] if name in self._edits else _digest(disk.get(name))
                edits[name] = [was, text]
        self._edits = {} if set(edits) == {HEAD} and self._amends else edits

    @property
    def base(self) -> Rules:
        """The rules that it amends."""
        return Rules(self._base())

    @property
    def names(self) -> list[str]:
        """The items and shared tables that it changes or adds, even in a file that is broken."""
        files = self._files()
        return list(dict.fromkeys([*files.names(), *files.in_broken_files()]))

    @property
    def unsaved(self) -> dict[str, Any]:
        """The edits since it was saved, as data for JSON. With none, it is empty."""
        return (
            {"format": FORMAT, "amends": self._amends, "files": self._edits} if self._edits else {}
        )

    def item(self, name: str) -> dict[str, Any]:
        """An item as the draft leaves it: the keys of its YAML, with text for every value.

        Args:
            name: An item, or a shared table, which has the one key `table`.
        """
        data = data_of(self._files().item(name))
        if not isinstance(data, dict):
            raise InputError(f"`{name}` needs lines of `key: value` under it")
        return data

    def edit(self, name: str, item: Mapping[str, Any]) -> None:
        """Changes an item, by the smallest edit that does so. It need not be sound yet.

        Args:
            name, item: As `item` takes and gives them.
        """
        self._take(self._files().with_item(name, node_of(item)))

    def reason(self, name: str) -> str:
        """Why an item is changed.

        Args:
            name: The item.
        """
        return self._files().reason(name)

    def give_reason(self, name: str, text: str) -> None:
        """Says why an item is changed.

        Args:
            name: The item. One that is not changed takes no reason.
            text: The reason.
        """
        files = self._files()
        if (file := files.place_of(name)[0]) in files.texts:
            self._take(files.with_entry(file, ["reason"], node_of(text.strip() or NO_REASON)))

    def supersede(self, name: str, other: str) -> None:
        """Says that the change to an item is meant to move the earlier examples of another.

        Args:
            name: An item that the draft changes.
            other: The name to list under `supersedes`.
        """
        if name not in (files := self._files()).names():
            raise InputError(f"the draft does not change `{name}`")
        self._take(files.superseding(files.place_of(name)[0], other))

    def yaml(self, name: str) -> tuple[str, str]:
        """The name and the text of the file that changes an item, or of one that is ready to.

        Args:
            name: The item.
        """
        files = self._files()
        return files.place_of(name)[0], files.text_for(name)

    def write(self, file: str, text: str) -> None:
        """Gives a clause file another text. With none, the file goes, and its changes with it.

        Args:
            file, text: As `yaml` gives them.
        """
        if Path(file).name != file or file == HEAD or not file.lower().endswith((".yaml", ".yml")):
            raise InputError(f"`{file}` cannot be the name of a clause file")
        self._take(self._files().with_text(file, text if text.strip() else None).locked())

    def marks(self, name: str, diagnostics: Iterable[Diagnostic]) -> list[TextMark]:
        """Where messages lie in an item's texts. `mark.within(text)` gives the letters, or None.

        Args:
            name: The item.
            diagnostics: Those of `load` or of `check`.
        """
        with suppress(RuleEngineError):
            return list(marks(self._files().item(name), diagnostics))
        return []

    def load(self) -> Rules:
        """The amended rules. Faults raise `RuleError`."""
        return Rules(self._edition(self._files()))

    def _edition(self, files: DraftFiles) -> Edition:
        base, contents = self._base(), {name: text.encode() for name, text in files.texts.items()}
        layer, _ = Catalog(opened=self._opened).layer_of(self.folder.resolve(), contents)
        edition = assembled_once([*base.layers, layer])
        return replace(edition, notices=base.notices, confirmations=base.confirmations)

    def _smallest(self, files: DraftFiles) -> DraftFiles:
        """Without the lines that were typed or left in, and change nothing."""
        digest = self._edition(files).digest
        for name in [name for file in self._edits for name in files.edited_in(file)]:
            with suppress(RuleEngineError):
                less = files.with_item(name, node_of(data_of(files.item(name))))
                files = less if self._edition(less).digest == digest else files
        return files

    def save(self, name: str = "") -> list[Path]:
        """Writes the files that were edited, and gives them.

        It is refused if the rules do not load, a reason is missing, or one of those files has
        changed on the disk. The edits are then still there.

        Args:
            name: Save it all in a new folder of this name, beside its own, and go on there.
        """
        files, disk = self._smallest(self._files()), self._on_disk()
        if lacking := [file for file in files.without_reason() if file in self._edits]:
            raise InputError(f"give a reason for the change in {', '.join(lacking)}")
        if set(files.texts) == {HEAD} and not disk:
            raise InputError("nothing is changed, so there is nothing to save")
        folder = self._new_folder(name) if name and name != self.folder.name else self.folder
        if folder == self.folder:
            self._refuse_changed(disk)
            self._take(files)
            texts = {file: text for file, (_, text) in self._edits.items()}
        else:
            texts = dict(files.texts)
        try:
            folder.mkdir(exist_ok=True)
            for file in (file for file, text in texts.items() if text is None):
                (folder / file).unlink()
        except OSError as error:
            raise InputError(f"{folder} cannot be written: {error.strerror}") from None
        written = {file: text for file, text in sorted(texts.items()) if text is not None}
        for file, text in written.items():
            line_end = "\r\n" if b"\r\n" in disk.get(file, b"") else "\n"
            write_bytes(folder / file, text.replace("\n", line_end).encode())
        self.folder, self._amends, self._edits = folder, "", {}
        return [folder / file for file in written]

    def _new_folder(self, name: str) -> Path:
        if not re.fullmatch(r"\w[\w.-]{0,79}", name):
            raise InputError(
                f"`{name}` cannot be the name of a draft: use letters, digits, - and _"
            )
        self._refuse_shipped(folder := self.folder.with_name(name))
        if os.path.lexists(folder):
            raise InputError(f"{folder} exists already, and is left as it is: choose another name")
        return folder

    def _refuse_changed(self, disk: Mapping[str, bytes]) -> None:
        for file, (was, _) in sorted(self._edits.items()):
            if _digest(disk.get(file)) != was:
                message = f"{self.folder / file} has changed on the disk, and is left as it is"
                hint = "save under another name, or discard these edits"
                raise InputError(Diagnostic(message, hint=hint))
