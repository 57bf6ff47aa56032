"""Lays amendments on a base edition, and reports every fault of the whole in one go."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ..language.diagnostics import Diagnostic, Place, RuleError, suggestion
from ..language.parser import parse
from ..language.text import Yaml, read_yaml
from .clauses import Clause, entries, read_clause
from .edition import Edition
from .facts import digest
from .folders import HEAD, Layer, text_of
from .host import Host
from .items import Change, Example, Item, Output, Value, is_givable, readings_of
from .linking import link, variant
from .nodes import prose, texts
from .schema import violations
from .slips import slips_in_edition, slips_in_text

FORMAT = 1


def assemble(layers: Sequence[Layer], host: Host) -> Edition:
    """The edition that these layers make. It reads nothing from disk."""
    draft = _Draft(Edition("", layers=tuple(layers), host=host))
    for layer in layers:
        draft.lay(layer)
    edition = replace(
        draft.edition,
        written=draft.items,
        outputs=tuple(draft.outputs.values()),
        changes=tuple(draft.changes),
        examples=tuple(draft.examples),
        digest=digest(draft.items.values(), draft.outputs.values()),
    )
    edition = link(edition, draft.faults, draft.broken)
    found = dict.fromkeys([*draft.faults, *slips_in_edition(edition)])
    ordered = sorted(found, key=lambda d: (d.place.file, d.place.line, d.place.column))
    if any(one.severity == "error" for one in ordered):
        raise RuleError(*ordered)
    return replace(edition, warnings=tuple(ordered))


def _natural(name: str) -> list[tuple[int, str]]:
    return [(int(part), "") if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", name)]


@dataclass
class _Draft:
    edition: Edition
    items: dict[str, Item] = field(default_factory=dict)
    outputs: dict[str, Output] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)
    faults: list[Diagnostic] = field(default_factory=list)
    broken: set[str] = field(default_factory=set)

    def lay(self, layer: Layer) -> None:
        head = self._head(layer)
        folder = layer.folder.rstrip("/").rpartition("/")[2]
        amendment = (head["edition"].text or folder) if self.edition.name else ""
        self._describe(head, folder, amendment, layer.only)
        for spec, node in head["uses"].entries.items():
            self._borrow(layer.uses.get(spec), node)
        clauses = [
            read_clause(f"{layer.folder}/{name}", layer.files[name], amendment, self.faults)
            for name in sorted(layer.files, key=_natural)
            if name != HEAD
        ]
        known = {clause.change for clause in clauses}
        for name in sorted(set(layer.only) - known):
            hint = f"its changes: {', '.join(sorted(known))}"
            self.faults.append(Diagnostic(f"{amendment} has no change `{name}`", hint=hint))
        clauses = [clause for clause in clauses if clause.change in (layer.only or known)]
        applied = {(change.layer, change.name) for change in self.changes}
        for clause in (clause for clause in clauses if (amendment, clause.change) in applied):
            if any(
                item.source == self.items.get(item.name, Item(name="")).source
                for item in clause.items
            ):
                raise RuleError(f"the change `{clause.change}` of {amendment} is applied twice")
        if amendment:
            self._amend(clauses, amendment)
        fresh: dict[str, Item] = {}
        for clause in clauses:
            self._add(clause, fresh, bool(amendment))
        self._outputs(head, partial=bool(layer.only))
        for entry in () if layer.only else entries(head["example"]):
            if entry.name not in self.broken and not is_givable(self.items.get(entry.name)):
                message, hint = (
                    f"`{entry.name}` is not an input",
                    suggestion(entry.name, self.items),
                )
                self.faults.append(Diagnostic(message, entry.place, hint=hint))

    def _head(self, layer: Layer) -> Yaml:
        name = f"{layer.folder}/{HEAD}"
        head = read_yaml(name, text_of(name, layer.files.get(HEAD, b""), self.faults), self.faults)
        if head is None:
            raise RuleError(*self.faults)
        if re.fullmatch(r"\d{1,9}", head["format"].text) and int(head["format"].text) > FORMAT:
            message = (
                f"these rules are in format {head['format'].text}; this program reads {FORMAT}"
            )
            raise RuleError(Diagnostic(message, head["format"].place, hint="upgrade ruleengine"))
        found = dict(violations(head, "edition"))
        for key in ("in_force", "encoded_to"):
            try:
                date.fromisoformat(head[key].text or date.min.isoformat())
            except ValueError:
                found.setdefault((key,), Diagnostic("there is no such date", head[key].place))
        self.faults += [*found.values(), *slips_in_text(head)]
        return head

    def _describe(self, head: Yaml, folder: str, amendment: str, only: tuple[str, ...]) -> None:
        old, dated = self.edition, head["in_force"].text
        if not amendment:
            name = "@".join(filter(None, (head["name"].text or folder, head["edition"].text)))
            title = prose(head["title"])
        else:
            # A dated amendment makes the next edition, unless it lies on a draft or is cut short.
            successor = dated and not only and "+" not in old.name
            name = f"{old.name.partition('@')[0]}@" if successor else f"{old.name}+"
            name += amendment + (f":{','.join(only)}" if only else "")
            title = ", ".join(filter(None, (old.title, prose(head["title"]) or amendment)))
        self.edition = replace(
            old,
            name=name,
            title=title,
            description=" ".join(filter(None, (old.description, prose(head["description"])))),
            in_force=dated or old.in_force,
            example={**old.example, **{key: v.text for key, v in head["example"].entries.items()}},
        )

    def _borrow(self, layers: Sequence[Layer] | None, wanted: Yaml) -> None:
        try:
            if not layers:
                raise RuleError(Diagnostic("the rules used here are not at hand", wanted.place))
            other = assemble(layers, self.edition.host)
            self.faults += other.warnings
        except RuleError as error:
            self.faults += error.diagnostics
            self.broken.update(texts(wanted))
            return
        for node in wanted.items:
            if node.text not in other.items:
                message = f"`{node.text}` is not defined in {other.name}"
                self.faults.append(
                    Diagnostic(message, node.place, hint=suggestion(node.text, other.items))
                )
                self.broken.add(node.text)
        names = set(
            variant(other, other.written, [n for n in texts(wanted) if n in other.items]).items
        )
        names.update(*(readings_of(other.items[name]) for name in list(names)))
        self.items |= {name: item for name, item in other.written.items() if name in names}
        given = {name for name in names if isinstance(other.items[name], Value)}
        for example in other.examples:
            expect = tuple(entry for entry in example.expect if entry.name in given)
            if expect and all(entry.name in given for entry in example.given):
                self.examples.append(replace(example, expect=expect))

    def _amend(self, clauses: list[Clause], amendment: str) -> None:
        touched = set()
        for clause in clauses:
            root, own = clause.root, {item.name for item in clause.items} | clause.broken
            for key in ("replaces", "removes", "supersedes"):
                for node in root[key].items:
                    hint = ""
                    if node.text not in self.items and node.text not in self.broken:
                        message = f"`{node.text}` is not there to {key[:-1]}"
                        hint = suggestion(node.text, self.items)
                    elif key == "replaces" and node.text not in own:
                        message = (
                            f"`{node.text}` is to be replaced, but this file does not define it"
                        )
                    else:
                        touched.add(node.text)
                        continue
                    self.faults.append(Diagnostic(message, node.place, prose(root["clause"]), hint))
        for name in dict.fromkeys(clause.change for clause in clauses):
            roots = [clause.root for clause in clauses if clause.change == name]
            reason = " ".join(
                dict.fromkeys(filter(None, (prose(root["reason"]) for root in roots)))
            )
            if not reason and roots[0].entries:
                message = f"the change `{name}` gives no `reason`"
                self.faults.append(
                    Diagnostic(message, roots[0]["clause"].place, prose(roots[0]["clause"]))
                )
            removed = tuple(text for root in roots for text in texts(root["removes"]))
            defined = (i.name for clause in clauses if clause.change == name for i in clause.items)
            self.changes.append(Change(name, amendment, reason, (*removed, *defined)))
            for gone in removed:
                self.items.pop(gone, None)
                self.outputs.pop(gone, None)
        # An example of a definition goes with it; the amendment brings its own.
        stale = touched - set(self.items)
        self.examples = [
            replace(example, expect=kept)
            for example in self.examples
            if (kept := tuple(entry for entry in example.expect if entry.name not in touched))
            and not stale.intersection(entry.name for entry in example.given)
        ]

    def _add(self, clause: Clause, fresh: dict[str, Item], amending: bool) -> None:
        root = clause.root
        self.examples += clause.examples
        self.broken |= clause.broken
        for key in () if amending else ("change", "reason", "replaces", "removes", "supersedes"):
            if key in root:
                message = f"`{key}` belongs in an amendment, and this is a base edition"
                place: Place = (root[key].key or root).place
                hint = f"say in {HEAD} which rules it `amends`"
                self.faults.append(Diagnostic(message, place, prose(root["clause"]), hint))
        for item in clause.items:
            replacing = item.name in texts(root["replaces"]) and item.name not in fresh
            if (earlier := self.items.get(item.name)) and not replacing:
                hint = "to change it, list it under `replaces`" * (
                    amending and item.name not in fresh
                )
                message = f"`{item.name}` is already defined at {earlier.place}"
                self.faults.append(item.diagnostic(message, hint=hint))
            else:
                self.items[item.name] = fresh[item.name] = item

    def _outputs(self, head: Yaml, partial: bool) -> None:
        for node in head["outputs"].items:
            name = node["name"] if node.entries else node
            if name.text and (name.text in self.items or not partial):
                try:
                    when = parse(node["when"]) if "when" in node else None
                    self.outputs[name.text] = Output(name.text, when, name.place)
                except RuleError as error:
                    self.faults += error.diagnostics
