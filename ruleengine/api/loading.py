"""Hands the marine functions to the engine, and puts the cache in front of its slow steps."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..cases.reading import Files, read_cases
from ..compiler.plan import Plan, lowering_of, make_plan
from ..evaluation.inputs import Cases
from ..proof.answers import TIME_LIMIT, Attempt, Checked
from ..rulebook.cache import cached
from ..rulebook.catalog import IMPOSTOR, Catalog, shipped_rules
from ..rulebook.confirmations import Confirmation, confirmations_in
from ..rulebook.edition import Edition
from ..rulebook.folders import Layer, Opened, read_folder, shipped
from ..rulebook.form import Form
from ..ships.functions import HOST

if TYPE_CHECKING:
    from ..comparison.readings import Alternatives
    from ..comparison.study import Study
    from ..rulebook.loading.origins import Origin


def _content(layers: Sequence[Layer]) -> list[Any]:
    return [
        (
            layer.folder,
            layer.files,
            layer.only,
            {spec: _content(used) for spec, used in layer.uses.items()},
            layer.apart,
            _content(layer.base),
            _content([*layer.alternatives.values()]),
        )
        for layer in layers
    ]


def _key(edition: Edition) -> tuple[Any, ...]:
    return (
        _content(edition.layers),
        edition.notices,
        edition.name,
        edition.renames,
        edition.confirmed,
    )


def assembled(layers: Sequence[Layer]) -> Edition:
    # Lark, pint and jsonschema are slow to import, and a cached edition needs none of them.
    from ..rulebook.assembly import assemble

    return assemble(layers, HOST)


def assembled_once(layers: Sequence[Layer]) -> Edition:
    return cached(("edition", _content(layers)), lambda: assembled(layers))


def origins_of(edition: Edition) -> "dict[str, Origin]":
    from ..rulebook.assembly import origins_in

    return cached(("origins", _content(edition.layers)), lambda: origins_in(edition.layers, HOST))


def with_names(edition: Edition, names: Mapping[str, str]) -> Edition:
    from ..rulebook.assembly import assemble

    key = "renamed", _content(edition.layers), names
    renamed = cached(key, lambda: assemble(edition.layers, HOST, names))
    return replace(renamed, notices=edition.notices, confirmations=edition.confirmations)


def load_edition(
    spec: str,
    opened: Opened = None,
    beside: Path | None = None,
    confirmations: Iterable[Confirmation] = (),
) -> Edition:
    """To the `confirmations` it adds those of the working folder and of its own folders."""
    catalog = Catalog(opened=opened)
    layers = catalog.layers(spec, beside)
    edition = assembled_once(layers)
    own = (one for at in (Path(), *own_folders(edition)) for one in confirmations_in(at, opened))
    edition = replace(edition, confirmations=tuple(dict.fromkeys([*confirmations, *own])))
    notices = *edition.notices, *catalog.notices, *_lapsed(edition), *_impostor(edition)
    return replace(edition, notices=notices)


def own_folders(edition: Edition) -> list[Path]:
    return [Path(layer.folder) for layer in edition.layers if not _is_shipped(layer)]


def _lapsed(edition: Edition) -> list[str]:
    return [
        f"`{one.name}` has changed since {one.by} confirmed it on {one.date}, so that has lapsed"
        for one in edition.confirmations
        if one.rules == edition.printed and one.name not in edition.confirmed
    ]


def _impostor(edition: Edition) -> list[str]:
    """An edited copy of shipped rules keeps their name, and must not be taken for them."""
    if all(_is_shipped(layer) for layer in edition.layers):
        return []
    first, *others = edition.name.split("+")
    shipped_names = dict(shipped_rules())
    if first not in shipped_names:
        return []
    alternatives = takewhile(
        lambda one: f"{first.partition('@')[0]}+{one}" in shipped_names, others
    )
    name = "+".join([first, *alternatives])
    layers = Catalog().layers(name)
    own = edition.layers[: len(edition.layers) - edition.name.count("+") + name.count("+")]
    digests = {assembled_once(one).digest for one in (layers, own)}
    if len(digests) == 1:
        return []
    return [f"these rules are named {name}, {IMPOSTOR}"]


def _is_shipped(layer: Layer) -> bool:
    folder = shipped("rules").parent / layer.folder
    inside = folder.is_relative_to(shipped("rules")) and folder.is_dir()
    return (
        inside
        and read_folder(folder) == layer.files
        and all(_is_shipped(one) for used in layer.uses.values() for one in used)
    )


def plan_for(edition: Edition, want: Sequence[str] | None) -> Plan:
    return cached(("plan", _key(edition), want), lambda: make_plan(lowering_of(edition), want))


def study_for(old: Edition, new: Edition, want: Sequence[str] | None) -> "Study":
    from ..comparison.study import make_study

    key = _key(old)
    return cached(("study", key, _key(new), want), lambda: make_study(old, new, want, repr(key)))


def alternatives_for(edition: Edition, want: Sequence[str] | None) -> "Alternatives":
    from ..comparison.readings import make_alternatives

    return cached(("readings", _key(edition), want), lambda: make_alternatives(edition, want))


def check_of(edition: Edition) -> Checked:
    def checked() -> Checked:
        from ..proof.check import check

        return check(edition, read_example, lambda count: assembled_once(edition.layers[:count]))

    return cached(("check", _key(edition)), checked, lambda found: not found.out_of_time)


def attempt_at(
    old: Edition,
    new: Edition,
    claim: str,
    given: Sequence[str] = (),
    seconds: float = TIME_LIMIT,
    patient: bool = False,
) -> Attempt:
    """Unless `patient`, it is a proof that nobody asked for, and is given little work."""

    def attempt() -> Attempt:
        from ..proof.prove import prove

        return prove(old, new, claim, given, seconds, patient)

    key = "proof", _key(old), _key(new), claim, given, seconds, patient
    return cached(key, attempt, lambda found: not found.out_of_time)


def newly_refused(old: Edition, new: Edition) -> list[str]:
    def causes() -> list[str]:
        from ..proof.plain_runs import PlainRuns

        return PlainRuns(old, new).newly_refused()

    return cached(("refused", _key(old), _key(new)), causes)


def departing_names(edition: Edition) -> set[str]:
    """The items that differ from those of the shipped edition that these rules are named after."""

    def names() -> set[str]:
        from ..cases.departures import Departure

        return Departure.of(edition).names

    if all(map(_is_shipped, edition.layers)):
        return set()
    return cached(("departing", _key(edition)), names)


def read_example(form: Form, texts: Mapping[str, str]) -> Cases:
    """An example gives its data inline: a rule file is never the cause of reading another file."""
    return read_cases(None, form.whole, settings=texts, readers=HOST.readers, files=Files({}))
