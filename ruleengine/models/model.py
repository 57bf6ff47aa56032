"""A model's files, opened: a deck with its results, or tables of stresses."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, refusal
from ..language.unit_spelling import factor_if_any
from ..sheets.account import Account, Use
from ..sheets.file_formats.listings import HEAD_BYTES
from ..sheets.files import Files
from .batches import StressBatch
from .mesh import KINDS, Mesh
from .nastran.deck import Deck, read_deck
from .nastran.f06 import is_f06, read_f06
from .nastran.op2 import is_op2, read_op2
from .nastran.solved_mesh import compare
from .stress_table import ModelFile, read_table
from .stresses import Stresses

Results = Callable[[list[Account]], Iterator[tuple[str, StressBatch]]]
"""Gives each batch with its file's name, and adds an account of each file."""
_DECK = re.compile(rb"(?im)^\s*(CEND|BEGIN +BULK|GRID\*?[ ,\t]+\d|INCLUDE +['\"])")
_MODULI = 4e4, 4e5
"""In MPa."""


@dataclass
class Model:
    """`labels` holds those that the deck gives its subcases. Tables come without a mesh."""

    mesh: Mesh | None
    labels: Mapping[str, tuple[str, ...]]
    results: Results
    accounts: list[Account] = field(default_factory=list)
    used_nodes: set[int] = field(default_factory=set)
    used_elements: set[int] = field(default_factory=set)
    """The positions of those that the hot spots have asked for, and that a seal must hold."""
    last_read: Stresses | None = None

    def stresses(self, elements: Array) -> Stresses:
        """Those of these elements, in rising order, and of all that were asked for before."""
        last = self.last_read
        if not last or not np.isin(elements, last.elements).all():
            last = Stresses(np.union1d(elements, last.elements) if last else elements, self.mesh)
            accounts = list[Account]()
            for file, batch in _one_ahead(self.results(accounts)):
                last.add(batch, file)
            last.finish()
            self.accounts, self.last_read = accounts, last
        return last


def _one_ahead(results: Iterator[tuple[str, StressBatch]]) -> Iterator[tuple[str, StressBatch]]:
    """The next batch is read while this one is put away."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, results, None)
        while found := coming.result():
            coming = pool.submit(next, results, None)
            yield found


def open_model(parts: Sequence[ModelFile], stress_unit: str, files: Files, folder: Path) -> Model:
    kinds = {part.name: _kind(part, files, folder) for part in parts}
    decks = [name for name, kind in kinds.items() if kind == "deck"]
    others = [part for part in parts if kinds[part.name] != "deck"]
    _refuse_mixtures(kinds, decks)

    def content(name: str) -> bytes:
        with files.open(name) as stream:
            return stream.read()

    def include(names: list[str]) -> tuple[str, bytes]:
        name = next((name for name in names if files.has(name, folder)), names[0])
        files.add_unsealed(name, folder)
        return name, content(name)

    deck = read_deck(decks[0], content(decks[0]), include) if decks else None

    def results(accounts: list[Account]) -> Iterator[tuple[str, StressBatch]]:
        accounts += [_of_deck(deck, stress_unit)] if deck else []
        for part in others:
            if kinds[name := part.name] == "table":
                batches = read_table(part, content(name), stress_unit, accounts)
            else:
                assert deck
                batches = _of_solver(name, kinds[name], deck, files, accounts)
            yield from ((name, batch) for batch in batches)

    return Model(deck.mesh if deck else None, deck.labels if deck else {}, results)


def _kind(part: ModelFile, files: Files, folder: Path) -> str:
    files.add_unsealed(name := part.name, folder)
    with files.open(name) as stream:
        head = stream.read(HEAD_BYTES)
    if not head:
        raise InputError(f"{name} is empty")
    if is_op2(head):
        kind = "op2"
    elif name.lower().endswith((".op2", ".xdb", ".h5")):
        hint = "ask the solver for a binary .op2, with PARAM,POST,-1"
        raise refusal(name, "it does not begin as an .op2 file does", hint)
    elif name.lower().endswith((".bdf", ".nas")):
        kind = "deck"
    else:
        kind = "f06" if is_f06(name, head) else "deck" if _DECK.search(head) else "table"
    if kind != "table" and part != ModelFile(name):
        raise refusal(name, "only a table of stresses takes options")
    return kind


def _refuse_mixtures(kinds: Mapping[str, str], decks: Sequence[str]) -> None:
    tables = [name for name, kind in kinds.items() if kind == "table"]
    solved = [name for name, kind in kinds.items() if kind in ("op2", "f06")]
    if len(decks) > 1:
        cause = f"it is a second deck, beside {decks[0]}"
        raise refusal(decks[1], cause, "name one deck: the files that it includes are found by it")
    if decks and tables:
        raise refusal(tables[0], f"it is no .op2 or .f06 file, and only those go with {decks[0]}")
    if decks and not solved:
        raise refusal(decks[0], "it has no results", "add its .op2 or .f06 to `files`")
    if solved and not decks:
        raise refusal(solved[0], "it needs its deck", "add the .bdf to `files`")


def _of_deck(deck: Deck, stress_unit: str) -> Account:
    mesh = deck.mesh
    counts = {"GRID": len(mesh.nodes), **dict(zip(KINDS, np.bincount(mesh.kinds), strict=False))}
    uses = [Use(kind, f"{count:,} read") for kind, count in counts.items() if count]
    others = ", ".join(f"{count:,} {kind}" for kind, count in deck.passed_over.items())
    assumed, warnings = (f"passed over: {others}",) if others else (), []
    in_mpa = deck.modulus * (factor_if_any(stress_unit, "MPa") or 0)
    if in_mpa and not _MODULI[0] <= in_mpa <= _MODULI[1]:
        said = f"{mesh.name}: a modulus of {deck.modulus:.6g} {stress_unit} is that of no metal"
        warnings.append(Diagnostic(f"{said}: is `stress_unit` right?", severity="warning"))
    return Account(mesh.name, (), tuple(uses), assumed, tuple(warnings))


def _of_solver(
    name: str, kind: str, deck: Deck, files: Files, accounts: list[Account]
) -> Iterator[StressBatch]:
    passed_over, subcases = set[str](), dict[str, set[str]]()
    compared = set[str]()

    def check_mesh(words: Array) -> None:
        compared.add(compare(name, words, deck))

    with files.open(name) as stream:
        if kind == "op2":
            batches = read_op2(name, stream, passed_over, check_mesh)
        else:
            batches = read_f06(name, stream, passed_over)
        for batch in batches:
            subcases.setdefault(batch.kind, set()).add(batch.subcase.name)
            yield batch
    others = ", ".join(sorted(passed_over))
    if not subcases:
        cause = "it holds no static stresses of shells or rods"
        hint = "ask the solver for them with STRESS = ALL. MYSTRAN's .op2 needs STRESS(PLOT) = ALL"
        raise refusal(name, f"{cause}, only {others}" if others else cause, hint)
    uses = tuple(
        Use(own, f"stresses, in {len(found):,} subcases") for own, found in subcases.items()
    )
    uses += tuple(Use(what, "as in the deck") for what in sorted(compared - {""}))
    accounts.append(Account(name, (), uses, (f"passed over: {others}",) if others else ()))
