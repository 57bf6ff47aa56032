"""Lays amendments on a base edition, and reports every fault of the whole in one go."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from datetime import date

from ..language.diagnostics import Diagnostic, RuleError, suggestion
from ..language.parser import parse
from ..language.text import Yaml, read_yaml
from ..sheets.files import in_natural_order
from .amendments.amending import AmendedItems, Amendment
from .amendments.bases import read_lock
from .edition import Edition
from .facts import digest
from .folders import HEAD, LOCK, Layer, text_of
from .form import LookAlike
from .host import Host
from .items import Item, Output, Reading, Value, is_givable, readings_of
from .loading.clauses import Clause, entries, read_clause
from .loading.linking import link, variant
from .loading.origins import Origin
from .loading.schema import violations
from .loading.slips import slips_in_edition, slips_in_text
from .nodes import prose, texts

FORMAT = 1
_OF_AMENDMENTS = ("change", "reason", "edit", "renames", "replaces", "removes", "supersedes")


def assemble(
    layers: Sequence[Layer], host: Host, renames: Mapping[str, str] | None = None
) -> Edition:
    """The edition that these layers make. It reads nothing from disk.

    With `renames`, its items go by the names that they have in another edition.
    """
    return _Draft.of(layers, host).finished(renames or {})


def with_each_alternative(edition: Edition) -> Iterator[tuple[str, Reading, Edition | str]]:
    """Each alternative that a reading names, and the edition under it or why there is none."""
    readings, layers = edition.all(Reading).values(), edition.layers
    named = {name: reading for reading in readings for name in reading.alternatives}
    draft = _Draft.of(layers if named else (), edition.host)
    for name, reading in named.items():
        owners = [at for at, layer in enumerate(layers) if name in layer.alternatives]
        if not owners:
            yield name, reading, "its folder is not beside these rules"
            continue
        other = _Draft(**{key: copy(value) for key, value in vars(draft).items()})
        base = layers[: owners[-1] + 1] if owners[-1] + 1 < len(layers) else ()
        try:
            other.lay(replace(layers[owners[-1]].alternatives[name], base=base))
            # It reads the same cases, so whatever it renames keeps the name that it has here.
            taken_over = {old: new for new, old in edition.own_names.items()}
            names = {
                other.renames.get(own, own): taken_over.get(own, own)
                for own in draft.items
                if own in taken_over or (own in other.renames and own not in other.items)
            }
            yield name, reading, other.finished({a: b for a, b in names.items() if a != b})
        except RuleError as error:
            yield name, reading, error.diagnostics[0].message


def origins_in(layers: Sequence[Layer], host: Host) -> dict[str, Origin]:
    return _Draft.of(layers, host).origins


@dataclass(kw_only=True)
class _Draft(AmendedItems):
    edition: Edition

    @classmethod
    def of(cls, layers: Sequence[Layer], host: Host) -> "_Draft":
        draft = cls(edition=Edition("", host=host))
        for layer in layers:
            draft.lay(layer)
        return draft

    def finished(self, renames: Mapping[str, str]) -> Edition:
        own_digest = digest(self.items.values(), self.outputs.values())
        if renames:
            self.rename(renames)
        edition = replace(
            self.edition,
            written=self.items,
            outputs=tuple(self.outputs.values()),
            changes=tuple(self.changes),
            example=self.example,
            examples=tuple(self.examples),
            superseded=tuple(self.superseded),
            renames=self.renames,
            own_names={new: old for old, new in renames.items()},
            digest=own_digest,
        )
        edition = link(edition, self.faults, self.broken)
        found = dict.fromkeys([*self.faults, *slips_in_edition(edition)])
        ordered = sorted(found, key=lambda d: (d.place.file, d.place.line, d.place.column))
        if any(diagnostic.severity == "error" for diagnostic in ordered):
            raise RuleError(*ordered)
        return replace(edition, warnings=tuple(ordered))

    def lay(self, layer: Layer) -> None:
        head = self._head(layer)
        folder = layer.folder.rstrip("/").rpartition("/")[2]
        amendment = (head["edition"].text or folder) if self.edition.name else ""
        self._describe(head, folder, amendment, layer)
        for spec, node in head["uses"].entries.items():
            self._borrow(layer.uses.get(spec), node)
        clauses = [
            read_clause(f"{layer.folder}/{name}", layer.files[name], amendment, self.faults)
            for name in sorted(layer.files, key=in_natural_order)
            if name not in (HEAD, LOCK)
        ]
        known = {clause.change for clause in clauses}
        for name in sorted(set(layer.only) - known):
            hint = f"its changes: {', '.join(sorted(known))}"
            self.faults.append(Diagnostic(f"{amendment} has no change `{name}`", hint=hint))
        clauses = [clause for clause in clauses if clause.change in (layer.only or known)]
        if amendment:
            self._refuse_a_repeat(layer, amendment, clauses)
            self._amend(layer, amendment, clauses)
        else:
            self._found(clauses)
        self.edition = replace(self.edition, layers=(*self.edition.layers, layer))
        self.example |= {key: value.text for key, value in head["example"].entries.items()}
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

    def _describe(self, head: Yaml, folder: str, amendment: str, layer: Layer) -> None:
        old, dated, only = self.edition, head["in_force"].text, layer.only
        if not amendment:
            name = "@".join(filter(None, (head["name"].text or folder, head["edition"].text)))
            title = prose(head["title"])
        else:
            # A dated amendment makes the next edition only if it lies whole on its own base.
            taken = [old.name.partition("@")[2], *(change.layer for change in self.changes)]
            successor = dated and not (only or layer.apart or "+" in old.name or amendment in taken)
            name = f"{old.name.partition('@')[0]}@" if successor else f"{old.name}+"
            name += amendment + (f":{','.join(only)}" if only else "")
            title = ", ".join(filter(None, (old.title, prose(head["title"]) or amendment)))
        caution, other = prose(head["caution"]) or old.caution, head["mistaken_for"]
        alike = LookAlike(other["rules"].text, tuple(texts(other["columns"])), prose(other["why"]))
        self.edition = replace(
            old,
            caution=caution,
            notices=(f"{name}: {caution}",) if caution else (),
            look_alikes=(*old.look_alikes, *([alike] if alike.columns else [])),
            name=name,
            title=title,
            description=" ".join(filter(None, (old.description, prose(head["description"])))),
            in_force=dated or old.in_force,
        )

    def _borrow(self, layers: Sequence[Layer] | None, wanted: Yaml) -> None:
        try:
            if not layers:
                raise RuleError(
                    Diagnostic("the rules that are used here cannot be found", wanted.place)
                )
            lender = _Draft.of(layers, self.edition.host)
            other = lender.finished({})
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
        self.origins |= {name: origin for name, origin in lender.origins.items() if name in names}
        given = {name for name in names if isinstance(other.items[name], Value)}
        for example in other.examples:
            expect = tuple(entry for entry in example.expect if entry.name in given)
            if expect and all(entry.name in given for entry in example.given):
                self.examples.append(replace(example, expect=expect))

    def _found(self, clauses: Sequence[Clause]) -> None:
        fresh: set[str] = set()
        for clause in clauses:
            self.add(clause, fresh, amending=False)
            root, hint = clause.root, f"say in {HEAD} which rules it `amends`"
            for key in (key for key in _OF_AMENDMENTS if key in root):
                message = f"`{key}` belongs in an amendment, and this is a base edition"
                place = (root[key].key or root).place
                self.faults.append(Diagnostic(message, place, prose(root["clause"]), hint))

    def _refuse_a_repeat(self, layer: Layer, amendment: str, clauses: Sequence[Clause]) -> None:
        applied = {(change.layer, change.name) for change in self.changes}
        again = any(one.files == layer.files for one in self.edition.layers)
        for clause in (clause for clause in clauses if (amendment, clause.change) in applied):
            sources = (self.items.get(item.name, Item(name="")).source for item in clause.items)
            if again or any(
                item.source == text for item, text in zip(clause.items, sources, strict=True)
            ):
                raise RuleError(f"the change `{clause.change}` of {amendment} is applied twice")

    def _amend(self, layer: Layer, amendment: str, clauses: Sequence[Clause]) -> None:
        lock = read_lock(f"{layer.folder}/{LOCK}", layer.files[LOCK]) if LOCK in layer.files else {}
        base = origins_in(layer.base, self.edition.host) if layer.base else self.origins
        count = len(self.edition.layers) + 1
        Amendment(amendment, clauses, base | lock, set(lock), count, self).lay()

    def _outputs(self, head: Yaml, partial: bool) -> None:
        for node in head["outputs"].items:
            name = node["name"] if node.entries else node
            if name.text and (name.text in self.items or not partial):
                try:
                    when = parse(node["when"]) if "when" in node else None
                    self.outputs[name.text] = Output(name.text, when, name.place)
                except RuleError as error:
                    self.faults += error.diagnostics
