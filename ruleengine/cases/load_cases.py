"""Which subcases of a model make each load case of the rules."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product

from ..language.diagnostics import Diagnostic, refusal, suggestion
from ..models.batches import Subcase
from ..rulebook.form import COMPONENTS, Axis, Field, Form
from ..sheets.account import Account, Use
from .model_key import NamedModel
from .names import Names

Load = tuple[tuple[str, str], ...]
"""A load case: its member on each of its dimensions."""
_MOST_NAMED = 10
_ACCOUNT = "the model"


def load_axes(of: Field, form: Form) -> tuple[Axis, ...]:
    """Those of a stress from a model, but for its components and its elements."""
    along = [axis for own in form.read_as("distance") for axis in own.axes]
    return tuple(a for a in of.axes if a.members != COMPONENTS and a not in along)


@dataclass(frozen=True)
class LoadCases:
    """`names` holds the shortest name of each subcase."""

    sums: Mapping[Load, Mapping[Subcase, float]]
    names: Mapping[Subcase, str]
    account: Account

    def of(self, axes: Sequence[Axis]) -> list[Load]:
        wanted = [axis.name for axis in axes]
        return [load for load in self.sums if [dim for dim, _ in load] == wanted]

    def members(self, axes: Iterable[Axis]) -> dict[str, tuple[str, ...]]:
        """Those that the load cases name, on each of these axes that they have."""
        pairs = list(dict.fromkeys(pair for load in self.sums for pair in load))
        found = {a.name: tuple(member for dim, member in pairs if dim == a.name) for a in axes}
        return {dim: members for dim, members in found.items() if members}

    def in_words(self, load: Load) -> str:
        return _in_words(self.sums[load], self.names)


def name_of(load: Load) -> str:
    return ".".join(member for _, member in load)


def known_names(form: Form) -> list[str]:
    return list(map(name_of, _Loads(form).fixed))


def named_subcases(
    labels: Mapping[Subcase, tuple[str, ...]], in_the_deck: Mapping[str, tuple[str, ...]]
) -> tuple[dict[Subcase, str], dict[Subcase, tuple[str, ...]]]:
    """The shortest name of each, and all its labels."""
    numbers = [subcase.name for subcase in labels]
    names = {s: s.name if numbers.count(s.name) == 1 else f"{s.file}/{s.name}" for s in labels}
    # The deck cannot speak for two subcases of one number.
    return names, {s: (*in_the_deck.get(names[s], ()), *texts) for s, texts in labels.items()}


def load_cases(
    named: NamedModel,
    labels: Mapping[Subcase, tuple[str, ...]],
    in_the_deck: Mapping[str, tuple[str, ...]],
    form: Form,
) -> LoadCases:
    """By the case file. A subcase that it does not name goes by its label, if that is plain."""
    names, labels = named_subcases(labels, in_the_deck)
    rules, sums, warnings = _Loads(form), dict[Load, Mapping[Subcase, float]](), list[str]()
    for text, factors in named.sums:
        if (load := rules.named(text, named.place)) in sums:
            raise refusal(named.place, f"the load case {name_of(load)} is given twice")
        sums[load] = dict.fromkeys((_subcase(one, labels, named.place) for one in factors), 0.0)
        if len(sums[load]) < len(factors):
            raise refusal(named.place, f"the load case {name_of(load)} names one subcase twice")
        sums[load] = dict(zip(sums[load], factors.values(), strict=True))
        first = next(iter(sums[load]))
        if sums[load] == {first: 1} and (own := rules.labelled(labels[first])) not in (None, load):
            said = f"subcase {names[first]} is taken for {name_of(load)}"
            warnings.append(f"{named.place}: {said}, but its label says {name_of(own or ())}")
    used, by_label = {subcase for terms in sums.values() for subcase in terms}, list[Load]()
    kinds = set(map(_kind, sums))
    for subcase in (subcase for subcase in labels if subcase not in used):
        own = rules.labelled(labels[subcase])
        # The label LC12 must not bring in a pair beside the load cases that the user has mapped.
        if own is not None and kinds and _kind(own) not in kinds:
            continue
        if own in by_label:
            both = f"{names[next(iter(sums[own or ()]))]} and {names[subcase]}"
            cause = f"the subcases {both} are both labelled {name_of(own or ())}"
            raise refusal(named.place, cause, "say under `subcases` which is meant")
        if own is not None and own not in sums:
            sums[own] = {subcase: 1.0}
            by_label.append(own)
            used.add(subcase)
    if not sums:
        known = _some(
            f"{names[s]} ({texts[0]})" if texts else names[s] for s, texts in labels.items()
        )
        hint = f"map them as in `subcases: {{{next(iter(names.values()))}: {rules.example}}}`"
        raise refusal(
            named.place, f"no subcase is labelled as a load case: there are {known}", hint
        )
    count = f"{len(by_label)} subcases go by their labels"
    assumed = [count if len(by_label) > 1 else "1 subcase goes by its label"] if by_label else []
    if left := [name for subcase, name in names.items() if subcase not in used]:
        assumed.append(f"subcases passed over, since no load case takes them: {_some(left)}")
    uses = (Use(_in_words(terms, names), name_of(load)) for load, terms in sums.items())
    cautions = tuple(Diagnostic(text, severity="warning") for text in warnings)
    return LoadCases(sums, names, Account(_ACCOUNT, (), tuple(uses), tuple(assumed), cautions))


def changed_sums(old: Sequence[Account], new: Sequence[Account]) -> list[str]:
    """In words, each load case that two readings of a model make of other subcases or factors."""
    was, now = (
        {use.meaning: use.header for one in side if one.file == _ACCOUNT for use in one.columns}
        for side in (old, new)
    )
    texts = [
        f"the load case {name} was {was[name]}, and is {terms}"
        for name, terms in now.items()
        if was.get(name, terms) != terms
    ]
    if len(texts) > _MOST_NAMED + 1:
        return [*texts[:_MOST_NAMED], f"{len(texts) - _MOST_NAMED} more load cases have changed"]
    return texts


def _kind(load: Load) -> tuple[str, ...]:
    return tuple(dim for dim, _ in load)


def _in_words(terms: Mapping[Subcase, float], names: Mapping[Subcase, str]) -> str:
    parts = (
        f"{'' if factor == 1 else f'{factor:.10g} × '}subcase {names[subcase]}"
        for subcase, factor in terms.items()
    )
    return " + ".join(parts).replace("+ -", "− ")


def _some(texts: Iterable[str]) -> str:
    every = list(texts)
    more = f" and {len(every) - _MOST_NAMED} more" if len(every) > _MOST_NAMED else ""
    return ", ".join(every[:_MOST_NAMED]) + more


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text).casefold()


def _subcase(text: str, labels: Mapping[Subcase, tuple[str, ...]], place: str) -> Subcase:
    """By its number, by its file and number, or else by its label."""
    text = text.strip()
    found = [s for s in labels if text in (s.name, f"{s.file}/{s.name}")]
    if not found and not text.isdecimal():
        found = [s for s, texts in labels.items() if _letters(text) in map(_letters, texts)]
    if not found:
        known = _some(dict.fromkeys(subcase.name for subcase in labels))
        raise refusal(place, f"the results have no subcase {text}, only {known}")
    if len(found) > 1:
        both = " and ".join(f"{s.file}/{s.name}" for s in found[:2])
        raise refusal(place, f"`{text}` may be either of the subcases {both}", "write one of those")
    return found[0]


class _Loads:
    """The load cases that the rules know."""

    def __init__(self, form: Form) -> None:
        stresses = form.read_as("stress", "rod_stress", "centre_stress")
        self.title, self.kinds = (
            form.title,
            list(dict.fromkeys(load_axes(f, form) for f in stresses)),
        )
        self.fixed = [load for axes in self.kinds for load in _every(axes)]
        first = self.kinds[0] if self.kinds else ()
        self.example = ".".join(a.members[0] if a.members else f"<{a.name}>" for a in first)
        self._by_letters = {
            _letters(name_of(order)): load for load in self.fixed for order in permutations(load)
        }

    def labelled(self, texts: Sequence[str]) -> Load | None:
        found = {self._by_letters.get(_letters(text)) for text in texts} - {None}
        return found.pop() if len(found) == 1 else None

    def named(self, text: str, place: str) -> Load:
        if (load := self.labelled([text])) is not None:
            return load
        for axes in self.kinds:
            names = Names(Form(self.title, {"load": replace(Field("load"), axes=axes)}))
            if (target := names.target(f"load.{text}")) and None not in target.members:
                return tuple(zip((a.name for a in axes), map(str, target.members), strict=True))
        hint = suggestion(text, map(name_of, self.fixed)) or f"one is {self.example}"
        raise refusal(place, f"`{text}` is no load case of {self.title}", hint)


def _every(axes: Sequence[Axis]) -> Iterator[Load]:
    return product(*([(axis.name, member) for member in axis.members] for axis in axes))
