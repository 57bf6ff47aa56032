"""The files of a draft as texts: each item as they leave it, and the texts with an item changed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...language.diagnostics import Diagnostic, InputError, RuleError, suggestion
from ...language.text import Yaml, read_yaml
from ..amendments.bases import lock_text, read_lock
from ..amendments.edits import BODIES, OF_TABLES, Edit
from ..folders import HEAD, LOCK
from ..loading.clauses import SECTIONS
from ..loading.origins import Origin, users_of_table
from ..nodes import data_of, node_of, prose, texts, with_entries
from .drafts import NO_REASON, NOTE, clause_lines, file_for
from .rewriting import comments, with_entry
from .smallest_edit import smallest_edit

_NEEDED = (*BODIES, "applicability", "criterion", "notice", "message")
"""Any other property that is left blank is taken away."""
EXAMPLE = "example-"
"""A file whose name starts so, and which has one worked example, is edited as an item is."""


@dataclass(frozen=True)
class DraftFiles:
    """`folder` is how messages name the draft's, and `base` holds the items that it amends."""

    folder: str
    texts: Mapping[str, str]
    base: Mapping[str, Origin]

    @cached_property
    def _roots(self) -> dict[str, Yaml | None]:
        files = (file for file in self.texts if file not in (HEAD, LOCK))
        return {file: read_yaml(f"{self.folder}/{file}", self.texts[file], []) for file in files}

    def _root(self, file: str) -> Yaml:
        faults: list[Diagnostic] = []
        text = self.texts.get(file, f"reason: {NO_REASON}\n")
        root = read_yaml(f"{self.folder}/{file}", text, faults)
        if faults or not root:
            raise RuleError(*faults)
        if not isinstance(root.value, dict):
            raise RuleError(Diagnostic("this file has no keys", root.place))
        return root

    @cached_property
    def _lock(self) -> dict[str, Origin]:
        text = self.texts.get(LOCK)
        return read_lock(f"{self.folder}/{LOCK}", text.encode()) if text else {}

    def _entries(self) -> Iterator[tuple[str, str, str]]:
        """The file, the section and the name of all that the draft edits or defines."""
        for file, root in self._roots.items():
            for section, content in root.entries.items() if root else ():
                if section in ("edit", "tables", *SECTIONS):
                    yield from ((file, section, name) for name in content.entries)
                elif section == "examples" and file.startswith(EXAMPLE) and len(content.items) == 1:
                    yield file, section, file.rpartition(".")[0]

    def names(self) -> list[str]:
        return list(dict.fromkeys(name for _, _, name in self._entries()))

    @cached_property
    def _broken(self) -> list[str]:
        return [file for file, root in self._roots.items() if not root or not root.entries]

    def in_broken_files(self) -> list[str]:
        """The items after which files are named that do not parse."""
        return [name for name in self.base if file_for(name) in self._broken]

    def edited_in(self, file: str) -> list[str]:
        return [name for own, section, name in self._entries() if (own, section) == (file, "edit")]

    def place_of(self, name: str) -> tuple[str, str]:
        """The file and the section in which an item is changed, or would be."""
        if found := [(file, section) for file, section, text in self._entries() if text == name]:
            return found[0]
        # Of a file that does not parse, only the text can tell.
        naming = (file for file in self._broken if name in self.texts[file])
        return next(naming, file_for(name)), "edit"

    def section_of(self, name: str) -> str:
        """That in which it is defined, here or in the base."""
        if (section := self.place_of(name)[1]) != "edit":
            return section
        return self.base[name].section if name in self.base else "tables"

    def _origin(self, name: str) -> Origin:
        """The item, or else the first that takes a column from the table of this name."""
        if origin := self.base.get(name) or next(iter(users_of_table(name, self.base)), None):
            return origin
        hint = suggestion(name, [*self.base, *self.names()])
        raise InputError(Diagnostic(f"`{name}` is not in these rules", hint=hint))

    def _before(self, name: str) -> Yaml:
        origin = self._origin(name)
        return origin.node if name == origin.name else _as_table(origin.table)

    def item(self, name: str) -> Yaml:
        """Its formulas need not be sound. A shared table is an item with a `table` alone. A new
        input has under `example` its value in the template's example."""
        file, section = self.place_of(name)
        if section == "examples":
            return self._root(file)[section].items[0]
        entry = self._root(file)[section].entries.get(name)
        if entry and entry.entries and section == "inputs":
            return with_entries(entry, example=self._root(HEAD)["example"].entries.get(name))
        if entry and section != "edit":
            return _as_table(entry) if section == "tables" else entry
        now = self._origin(name)
        for mate in users_of_table(name, self.base):
            said = self._root(self.place_of(mate.name)[0])["edit"][mate.name]
            if any(verb in said for verb in OF_TABLES):
                raise InputError(f"the table of `{mate.name}` is edited by its column, as YAML")
        if not entry:
            return self._before(name)
        was = self._lock.get(now.name, now)
        after = Edit(name, entry, was.whole, now.whole, now.name in self._lock).result()
        if name != now.name:
            return _as_table(after["table"])
        is_shared = now.table and "table" in after and "table" not in entry
        return with_entries(after, table=now.node["table"]) if is_shared else after

    def text_for(self, name: str) -> str:
        """The item's file, or one to start from."""
        if (file := self.place_of(name)[0]) in self.texts:
            return self.texts[file]
        return "\n".join(clause_lines(name, self._origin(name))) + "\n"

    def with_item(self, name: str, new: Yaml) -> "DraftFiles":
        blank = {
            key: None for key, node in new.entries.items() if not (node.value or key in _NEEDED)
        }
        new = with_entries(new, **blank)
        file, section = self.place_of(name)
        if section == "examples":
            return self.with_entry(file, [section], node_of([new.plain()]))
        if section == "inputs":
            files = self._with_example(name, new.entries.get("example"))
            return files.with_entry(file, [section, name], with_entries(new, example=None))
        if section != "edit":
            return self.with_entry(
                file, [section, name], new["table"] if section == "tables" else new
            )
        origin, old = self._origin(name), self._before(name)
        if "cases" in new and "cases" not in old:
            return self._replacing(file, origin, new)
        changes = smallest_edit(old, new, is_shared=name != origin.name)
        if name != origin.name and "table" in changes:
            raise InputError(f"each row of `{name}` needs its own heading, and its columns stay")
        entry, changed = node_of(changes) if changes else None, self
        if not entry or entry.plain() != data_of(self._root(file)["edit"][name]):
            changed = self.with_entry(file, ["edit", name], entry)
        return changed._without_if_idle(file).locked(anew=[name])

    def _with_example(self, name: str, value: Yaml | None) -> "DraftFiles":
        is_same = prose(self._root(HEAD)["example"][name]) == (prose(value) if value else "")
        return self if is_same else self.with_entry(HEAD, ["example", name], value)

    def without(self, name: str) -> "DraftFiles":
        """With an item as the base has it, if at all."""
        file, section = self.place_of(name)
        others = {other for own, _, other in self._entries() if own == file} - {name}
        keys = set(root.entries) if (root := self._roots.get(file)) else set()
        if others := others | (keys & {"renames", "removes", "examples"} - {section}):
            message = f"{file} holds more than this change: {', '.join(sorted(others))}"
            raise InputError(Diagnostic(message, hint="delete its lines under YAML"))
        files = self._with_example(name, None) if name not in self.base else self
        return files.with_text(file, None).locked()

    def _replacing(self, file: str, origin: Origin, new: Yaml) -> "DraftFiles":
        root, files = self._root(file), self.with_entry(file, ["edit", origin.name], None)
        for key in ("clause", "title", "status"):
            if key in origin.root and "clause" not in root:
                files = files.with_entry(file, [key], origin.root[key])
            elif key != "title" and key not in new and prose(root[key]) != prose(origin.root[key]):
                new = with_entries(new, **{key: node_of(prose(origin.root[key]) or "confirmed")})
        names = node_of([*texts(root["replaces"]), origin.name])
        files = files.with_entry(file, ["replaces"], names)
        return files.with_entry(file, [origin.section, origin.name], new).locked([origin.name])

    def superseding(self, file: str, name: str) -> "DraftFiles":
        names = dict.fromkeys([*texts(self._root(file)["supersedes"]), name])
        return self.with_entry(file, ["supersedes"], node_of(list(names)))

    def with_entry(self, file: str, path: Sequence[str], new: Yaml | None) -> "DraftFiles":
        return self.with_text(file, with_entry(self._root(file), path, new))

    def with_text(self, file: str, text: str | None) -> "DraftFiles":
        merged = {**self.texts, file: text}
        return replace(self, texts={name: one for name, one in merged.items() if one is not None})

    def _without_if_idle(self, file: str) -> "DraftFiles":
        """A file that changes nothing goes, unless someone has left a comment in it."""
        root = self._root(file)
        own = (said for said in comments(root) if said != NOTE and "$schema=" not in said)
        return self if set(root.entries) - {"reason"} or any(own) else self.with_text(file, None)

    def reason(self, name: str) -> str:
        root = self._roots.get(self.place_of(name)[0])
        return prose(root["reason"]).replace(NO_REASON, "") if root else ""

    def without_reason(self) -> list[str]:
        roots = self._roots.items()
        return [file for file, root in roots if root and prose(root["reason"]) == NO_REASON]

    def locked(self, anew: Sequence[str] = ()) -> "DraftFiles":
        """With a lock that holds all that is changed. The names `anew` are held as they are now."""
        if not all(self._roots.values()):
            return self
        roots = [root for root in self._roots.values() if root]
        gone = (name for root in roots for name in texts(root["removes"]))
        lock: dict[str, Origin] = {}
        for name in (*self.names(), *gone):
            for origin in users_of_table(name, self.base) or filter(None, [self.base.get(name)]):
                if name in anew:
                    lock[origin.name] = origin
                lock.setdefault(origin.name, self._lock.get(origin.name, origin))
        if any("renames" in root for root in roots):
            lock = self._lock | lock  # it holds them by their earlier names
        before, after = ({n: o.text for n, o in one.items()} for one in (self._lock, lock))
        if before == after:
            return self
        return self.with_text(LOCK, lock_text(lock.values()).decode() if lock else None)


def _as_table(table: Yaml | None) -> Yaml:
    return with_entries(node_of({}), table=table)
