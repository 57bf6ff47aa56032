"""From `name@edition+amendment` to the layers it stands for."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from itertools import takewhile
from pathlib import Path

from ..language.diagnostics import Diagnostic, Place, RuleError, suggestion
from ..language.text import Yaml, read_yaml
from .folders import HEAD, Layer, Opened, read_folder, shipped, text_of

MAX_LAYERS = 100
IMPOSTOR = "but DIFFER from the shipped edition of that name"


@dataclass(frozen=True)
class FolderHead:
    """An edition or amendment as its edition.yaml announces it."""

    folder: Path
    head: Yaml

    @property
    def name(self) -> str:
        return self.head["edition"].text or self.folder.name

    @property
    def is_edition(self) -> bool:
        return "in_force" in self.head or "amends" not in self.head


def listings(rule_set: Path, opened: Opened = None) -> list[FolderHead]:
    """The editions by date in force, then the alternatives."""
    found = [listing(head.parent, opened) for head in sorted(rule_set.glob(f"*/{HEAD}"))]
    return sorted(found, key=lambda one: (not one.is_edition, one.head["in_force"].text))


def successor_of(editions: Sequence[FolderHead]) -> tuple[str, str]:
    """The rules that followed these, and from which day."""
    named = [one.head["followed_by"] for one in editions if "followed_by" in one.head]
    return (named[-1]["rules"].text, named[-1]["from"].text) if named else ("", "")


def followed(name: str, successor: str, start: str) -> str:
    return f"{name} was followed by {successor} on {start}: use those rules for"


def shipped_sets() -> dict[str, Path]:
    return {path.name: path for path in sorted(shipped("rules").iterdir()) if path.is_dir()}


def shipped_rules() -> list[tuple[str, FolderHead]]:
    """Every shipped edition and alternative, by the name that loads it."""
    every = ((name, head) for name, folder in shipped_sets().items() for head in listings(folder))
    return [(f"{name}{'@' if head.is_edition else '+'}{head.name}", head) for name, head in every]


def shipped_layers(name: str) -> tuple[Layer, ...]:
    """Of the longest start of a name that is shipped, such as `a@1+b` of `a@1+b+mine`."""
    known = {spec.replace("+", "@") for spec, _ in shipped_rules()}
    first, *amendments = name.split("+")
    rule_set, layers = first.partition("@")[0], tuple[Layer, ...]()
    parts = [
        first,
        *takewhile(lambda one: f"{rule_set}@{one.partition(':')[0]}" in known, amendments),
    ]
    while parts and first in known and not layers:
        with suppress(RuleError):
            layers = Catalog().layers("+".join(parts))
        parts.pop()
    return layers


def seen_from(folder: Path, spec: str, name: str) -> str:
    """`spec` as an edition.yaml in `folder` must write it. `name` is its edition's own name."""
    parts = _parts(spec, Path())
    for index, part in enumerate(parts):
        path = part if _is_folder(Path(part)) else re.sub(r"[@:][\w,.-]+$", "", part)
        if not index and path in shipped_sets():
            # A bare name would move on to a later edition.
            parts[0] = part if "@" in part else name.partition("+")[0]
        elif _is_folder(Path(path)):
            whole = Path(path).resolve()
            near = (
                os.path.relpath(whole, folder.resolve())
                if whole.drive == folder.resolve().drive
                else whole
            )
            parts[index] = Path(near).as_posix() + part[len(path) :]
    return "+".join(parts)


def beside(folder: Path, spec: str) -> str:
    """`spec`, which a file in `folder` gives, as it must be written from the working folder."""
    if folder == Path():
        return spec
    first, *amendments = _parts(spec, folder)
    name, sets = re.sub(r"@[\w.-]+$", "", first), shipped_sets()
    rule_set = sets.get(name, folder / name)
    if (rule_set / HEAD).is_file():
        rule_set = rule_set.resolve().parent
    parts = [first if name in sets else str(folder / first)]
    for part in amendments:
        is_of_the_set = (rule_set / part.partition(":")[0] / HEAD).is_file()
        parts.append(
            part if is_of_the_set and not re.search(r"[\\/]", part) else str(folder / part)
        )
    return "+".join(parts)


def listing(folder: Path, opened: Opened) -> FolderHead:
    return FolderHead(folder, _head(folder, read_folder(folder, opened)))


def _head(folder: Path, files: dict[str, bytes]) -> Yaml:
    return _parsed(f"{shown(folder)}/{HEAD}", files[HEAD])


@lru_cache(maxsize=64)
def _parsed(name: str, content: bytes) -> Yaml:
    faults: list[Diagnostic] = []
    if (head := read_yaml(name, text_of(name, content, []), faults)) is None:
        raise RuleError(*faults)
    return head


def shown(folder: Path) -> str:
    whole = folder.resolve()
    for base in (shipped("rules").parent, Path.cwd()):
        if whole.is_relative_to(base):
            return whole.relative_to(base).as_posix()
    return whole.as_posix()


def _is_folder(path: Path) -> bool:
    try:
        return (path / HEAD).is_file() or any(path.glob(f"*/{HEAD}"))
    except (OSError, ValueError):
        return False


@dataclass
class Catalog:
    """Finds rules, noting each folder it looks at and what the user should hear."""

    folders: list[Path] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    opened: Opened = None

    def layers(self, spec: str, beside: Path | None = None) -> tuple[Layer, ...]:
        """`beside` is the folder whose edition.yaml holds `spec`; else paths start from here."""
        root = beside or Path()
        first, *others = _parts(spec, root)
        name, wanted = _name_and_edition(first, root)
        folder = self._find(name, beside)
        if wanted or not (folder / HEAD).is_file():
            rule_set, layers = folder, self._edition(folder, name, wanted)
        else:
            rule_set, layers = folder.resolve().parent, self._stack(folder)
        for part in others:
            layers += (self._amendment(part, rule_set, root, layers),)
        return layers

    def editions(self, spec: str) -> tuple[list[FolderHead], bool]:
        """Those of the set that `spec` starts with and those beneath, and whether it names none."""
        name, wanted = _name_and_edition(_parts(spec, Path())[0], Path())
        if ((folder := self._find(name, None)) / HEAD).is_file():
            return [], False
        own = [head for head in listings(folder, self.opened) if head.is_edition]
        beneath = self._stack(own[0].folder)[:-1] if own else ()
        return [*(FolderHead(Path(one.folder), _head_of(one)) for one in beneath), *own], not wanted

    def _find(self, name: str, beside: Path | None) -> Path:
        sets = shipped_sets()
        if beside and _is_folder(sibling := beside.resolve().parent.parent / name) and name in sets:
            return sibling
        if name in sets:
            return sets[name]
        if name and _is_folder(path := (beside or Path()) / name):
            return path
        hint = suggestion(name, sets) or f"shipped: {', '.join(sets)}"
        message = f"`{name}` is neither a shipped rule set nor a folder that holds an {HEAD}"
        raise RuleError(Diagnostic(message, hint=hint))

    def _edition(self, rule_set: Path, name: str, wanted: str) -> tuple[Layer, ...]:
        alone = (rule_set / HEAD).is_file()
        every = [listing(rule_set, self.opened)] if alone else listings(rule_set, self.opened)
        self.folders += [rule_set, *(head.folder for head in every)]
        editions = [head for head in every if head.is_edition] or every
        layers = self._chosen(every, editions, name, wanted)
        self.notices += _skipped_editions(editions, layers)
        return layers

    def _chosen(
        self, every: Sequence[FolderHead], editions: Sequence[FolderHead], name: str, wanted: str
    ) -> tuple[Layer, ...]:
        if named := [head for head in every if head.name.lower() == wanted.lower()]:
            return self._stack(_only(named, f"have the name {wanted}"))
        _refuse_wrong_dates(editions)
        if not wanted:
            return self._stack(_latest(editions))
        try:
            day = date.fromisoformat(
                wanted if re.fullmatch(r"[\d-]{10}", wanted) else ""
            ).isoformat()
        except ValueError:
            known = ", ".join(edition.name for edition in editions)
            hint = f"choose {known} or a date such as 2008-03-01"
            raise RuleError(Diagnostic(f"{name} has no edition `{wanted}`", hint=hint)) from None
        if in_force := [edition for edition in editions if edition.head["in_force"].text <= day]:
            layers = self._stack(_latest(in_force))
        else:
            layers = self._stack(editions[0].folder)
        # The folder's own editions may lie on others, which govern the earlier contracts.
        while layers and _date_of(layers) > day:
            start, layers = _date_of(layers), layers[:-1]
        if not layers:
            raise RuleError(f"{name} was not in force on {day}: its first edition is of {start}")
        head = _head_of(layers[-1])
        last = head["encoded_to"].text or head["in_force"].text
        if len(in_force) == len(editions) and day > last:
            self.notices.append(
                f"{name} is encoded only up to {last or 'an unstated date'}: later amendments, or "
                f"other rules, may govern a contract of {day}"
            )
        successor, start = successor_of(editions)
        if successor and day >= start:
            self.notices.append(f"{followed(name, successor, start)} a contract of {day}")
        return layers

    def _layer(self, folder: Path) -> tuple[Layer, Yaml]:
        self.folders.append(folder)
        if self.folders.count(folder) > MAX_LAYERS or len(self.folders) > 20 * MAX_LAYERS:
            raise RuleError(Diagnostic("these rules amend or use themselves", Place(shown(folder))))
        return self.layer_of(folder, read_folder(folder, self.opened))

    def layer_of(self, folder: Path, files: dict[str, bytes]) -> tuple[Layer, Yaml]:
        """The files as they would be in the folder, and their edition.yaml."""
        head, others = _head(folder, files), _beside(folder, files, self.opened)
        uses = {spec: self._named(node.key, folder) for spec, node in head["uses"].entries.items()}
        return Layer(shown(folder), files, uses=uses, alternatives=others), head

    def _stack(self, folder: Path) -> tuple[Layer, ...]:
        layer, head = self._layer(folder.resolve())
        base = self._named(head["amends"], folder.resolve()) if head["amends"].text else ()
        _refuse_backdated(head, _date_of(base))
        return (*base, layer)

    def _named(self, spec: Yaml | None, beside: Path) -> tuple[Layer, ...]:
        assert spec
        try:
            return self.layers(spec.text, beside)
        except RuleError as error:
            placed = (
                d if d.place.file else replace(d, place=spec.place) for d in error.diagnostics
            )
            raise RuleError(*placed) from None

    def _amendment(
        self, part: str, rule_set: Path, root: Path, beneath: tuple[Layer, ...]
    ) -> Layer:
        name, colon, changes = part.rpartition(":")
        # The colon of a drive is followed by a path, and not by the names of changes.
        if not colon or re.search(r"[\\/]", changes) or (root / part / HEAD).is_file():
            name, changes = part, ""
        for folder in (rule_set / name, root / name):
            if (folder / HEAD).is_file():
                only = tuple(change.strip() for change in changes.split(",") if change.strip())
                return replace(self._laid_on(beneath, folder.resolve()), only=only)
        known = [head.name for head in listings(rule_set, self.opened) if "amends" in head.head]
        hint = suggestion(name, known) or (f"known: {', '.join(known)}" if known else "")
        message = (
            f"`{name}` is neither an amendment of these rules nor a folder that holds an {HEAD}"
        )
        raise RuleError(Diagnostic(message, hint=hint))

    def _laid_on(self, beneath: tuple[Layer, ...], folder: Path) -> Layer:
        """An amendment that a `+` lays on rules which may not be those that it amends."""
        layer, head = self._layer(folder)
        if not (amends := head["amends"].text):
            return replace(layer, apart=True)
        try:
            base = Catalog(self.folders, opened=self.opened).layers(amends, folder)
        except RuleError:
            self.notices.append(
                f"{layer.folder} amends {amends}, which does not load, so they were not compared"
            )
            return replace(layer, apart=True)
        _refuse_backdated(head, _date_of(base))
        there = [(layer.files, layer.only) for layer in beneath]
        if skipped := [layer for layer in base if (layer.files, layer.only) not in there]:
            self.notices.append(
                f"{layer.folder} amends {amends}, but is laid here on rules without "
                + " and ".join(layer.folder for layer in skipped)
            )
        if [(layer.files, layer.only) for layer in base] == there:
            return layer
        return replace(layer, apart=True, base=base)


def _beside(folder: Path, files: Mapping[str, bytes], opened: Opened) -> dict[str, Layer]:
    """The folders beside this one that its readings may name. No clause is parsed to find them."""
    lists = rb"alternatives[\"']?\s*:((?:\s*\[[^\]]*\]|[^\n]*(?:\s*- [^\n]*)*))"
    named = (
        found
        for content in files.values()
        for found in re.findall(lists, content.replace(b"\0", b""))
    )
    names = sorted({name.decode() for text in named for name in re.findall(rb"\w[\w.-]*", text)})
    there = (folder.parent / name for name in names if (folder.parent / name / HEAD).is_file())
    return {one.name: Layer(shown(one), read_folder(one, opened), apart=True) for one in there}


def _head_of(layer: Layer) -> Yaml:
    return _parsed(f"{layer.folder}/{HEAD}", layer.files[HEAD])


def _date_of(layers: Sequence[Layer]) -> str:
    return max((_head_of(layer)["in_force"].text for layer in layers), default="")


def _skipped_editions(editions: Sequence[FolderHead], layers: Sequence[Layer]) -> Iterator[str]:
    """An edition that amends an earlier one than its predecessor undoes the changes between."""
    for count, layer in enumerate(layers[1:], 1):
        start, end = _date_of(layers[:count]), _head_of(layer)["in_force"].text
        for other in editions:
            if start < (day := other.head["in_force"].text) < end:
                yield (
                    f"{layer.folder} skips the edition {other.name}, in force from {day}, and so "
                    f"undoes its changes. If they still hold, let `amends` name {other.name}"
                )


def settled_layers(layers: Sequence[Layer]) -> int:
    """How many of them make an edition. Those after it have no date: they are drafts."""
    dated = (
        at for at, layer in enumerate(layers, 1) if "in_force" in _head_of(layer) and not layer.only
    )
    return max(dated, default=1)


def _refuse_backdated(head: Yaml, base: str) -> None:
    if "" < (own := head["in_force"].text) < base:
        message = (
            f"this is in force from {own}, before the rules that it amends, which are of {base}"
        )
        hint = "correct the date, or let it amend the edition that was in force then"
        raise RuleError(Diagnostic(message, head["in_force"].place, hint=hint))


def _refuse_wrong_dates(editions: Sequence[FolderHead]) -> None:
    """The dates decide which edition is taken, so one that is wrong would hide another."""
    dates = {edition.folder.resolve(): edition.head["in_force"].text for edition in editions}
    for head in (edition for edition in editions if edition.head["amends"].text):
        with suppress(OSError, ValueError):
            _refuse_backdated(
                head.head, dates.get((head.folder / head.head["amends"].text).resolve(), "")
            )


def _latest(editions: Sequence[FolderHead]) -> Path:
    """Of several that came into force on one day, the one that amends the others."""
    day = editions[-1].head["in_force"].text
    tied = (
        [edition for edition in editions if edition.head["in_force"].text == day]
        if day
        else editions[-1:]
    )
    bases = [
        os.path.normpath(head.folder / head.head["amends"].text)
        for head in tied
        if "amends" in head.head
    ]
    tops = [head for head in tied if os.path.normpath(head.folder) not in bases]
    return _only(tops or tied[-1:], f"come into force on {day}")


def _only(found: Sequence[FolderHead], how: str) -> Path:
    if len(found) > 1:
        folders = " and ".join(shown(head.folder) for head in found)
        raise RuleError(Diagnostic(f"{folders} both {how}", hint="name the folder that you mean"))
    return found[0].folder


def on_day(spec: str, day: str) -> str:
    """`spec`, which names no edition, with the one that was in force on that day."""
    first, *others = _parts(spec, Path())
    return "+".join([f"{first}@{day}", *others])


def _name_and_edition(first: str, root: Path) -> tuple[str, str]:
    name, _, wanted = (first, "", "") if _is_folder(root / first) else first.rpartition("@")
    return (name, wanted) if name else (wanted, "")


def _parts(spec: str, root: Path) -> list[str]:
    """Splits at each `+` that is not part of a folder's name."""
    pieces, parts = spec.split("+"), []
    while pieces:
        whole = (
            count
            for count in range(len(pieces), 1, -1)
            if _is_folder(root / re.sub(r"[@:][\w,.-]+$", "", "+".join(pieces[:count])))
        )
        count = next(whole, 1)
        parts.append("+".join(pieces[:count]))
        del pieces[:count]
    return parts
