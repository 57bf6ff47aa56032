"""The key `model` of a case file: its files, its units, and what makes each load case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..language.diagnostics import refusal, suggestion
from ..language.unit_spelling import users_factor
from ..language.units import UnitError, parse_unit
from ..sheets.files import Files
from ..sheets.grid import ReadOptions

# Most case files name no model, and start sooner without its readers.
if TYPE_CHECKING:
    from ..models.model import Model
    from ..models.stress_table import ModelFile

_KEYS = ("files", "length_unit", "stress_unit", "subcases", "load_cases")
_OPTIONS = ("file", "subcase", "surface", "sheet", "encoding", "decimal", "columns")
_UNITS = {"length_unit": "mm", "stress_unit": "MPa"}
"""Each with an example of its kind."""


@dataclass(frozen=True)
class NamedModel:
    """`sums` gives each load case as it is written, with the factor on each subcase in it."""

    place: str
    files: tuple["ModelFile", ...]
    length_unit: str
    stress_unit: str
    sums: tuple[tuple[str, Mapping[str, float]], ...]
    folder: Path = Path()

    def opened(self, files: Files) -> "Model":
        """A replay takes what its seal holds. Either is read once, for all editions."""
        from ..models.extract import EXTRACT, extract_of, from_extract
        from ..models.model import open_model

        if EXTRACT in files.kept:
            model: Model = files.kept[EXTRACT]
        elif files.holds(EXTRACT):
            files.add(EXTRACT, self.folder)
            model, digests = from_extract(files.content(EXTRACT))
            if lacking := [part.name for part in self.files if part.name not in digests]:
                raise refusal(EXTRACT, f"it is not of {lacking[0]}")
            for name, digest in digests.items():
                files.add_absent(name, digest)
        else:
            model = open_model(self.files, self.stress_unit, files, self.folder)
            files.extracts[EXTRACT] = lambda: extract_of(
                model, {name: files.sha256(name) for name in files.unsealed}
            )
        files.kept[EXTRACT] = model
        return model


def names_a_model(value: Any) -> bool:
    """Anything else under `model` is the user's own note."""
    return isinstance(value, Mapping) and bool(value.keys() & set(_KEYS))


def named_model(place: str, value: Mapping[str, Any]) -> NamedModel:
    _refuse_other_keys(place, value, _KEYS)
    for key, example in _UNITS.items():
        if not isinstance(value.get(key), str) or not value[key].strip():
            hint = f"a model states no units, so say them as in `{key}: {example}`"
            raise refusal(place, f"it needs `{key}`", hint)
        try:
            # The library of units is slow to start, and the usual ones need none.
            if value[key].strip() != example:
                users_factor(value[key], parse_unit(example))
        except UnitError as error:
            raise refusal(place, f"`{key}`: {error}") from None
    named = value.get("files") or []
    parts = tuple(_file(place, one) for one in (named if isinstance(named, list) else [named]))
    if not parts:
        raise refusal(place, "it needs `files`", "write them as in `files: [hull.bdf, hull.op2]`")
    for at, part in enumerate(parts):
        if part in parts[:at]:
            raise refusal(place, f"`files` names {part.name} twice")
    units = (value[key].strip() for key in _UNITS)
    return NamedModel(place, parts, next(units), next(units), _sums(place, value))


def _refuse_other_keys(place: str, entries: Mapping[str, Any], known: tuple[str, ...]) -> None:
    for key in (key for key in entries if key not in known):
        hint = suggestion(key, known) or f"it takes {', '.join(known)}"
        raise refusal(place, f"it has no key `{key}`", hint)


def _file(place: str, value: Any) -> "ModelFile":
    from ..models.stress_table import ModelFile

    entries = dict(value) if isinstance(value, Mapping) else {"file": value}
    _refuse_other_keys(f"{place}, `files`", entries, _OPTIONS)
    columns = entries.pop("columns", {})
    texts = [*entries.values(), *(columns.values() if isinstance(columns, Mapping) else [None])]
    if not entries.get("file") or not all(isinstance(text, str | int) for text in texts):
        hint = "write hull.op2, or a table as in {file: lc1.csv, subcase: 1, columns: {S1: xx}}"
        raise refusal(place, "each of `files` needs a name", hint)
    name, subcase, surface, *options = (str(entries.get(key, "")).strip() for key in _OPTIONS[:-1])
    sheet, encoding, decimal = options
    return ModelFile(name, subcase, surface, ReadOptions(sheet, encoding, decimal, dict(columns)))


def _sums(place: str, value: Mapping[str, Any]) -> tuple[tuple[str, Mapping[str, float]], ...]:
    subcases, load_cases = (value.get(key) or {} for key in ("subcases", "load_cases"))
    if not isinstance(subcases, Mapping) or not all(isinstance(v, str) for v in subcases.values()):
        hint = "a sum of subcases belongs under `load_cases`"
        raise refusal(place, "write `subcases` as in {1: homogeneous.H1}", hint)
    sums = [(load, {subcase: 1.0}) for subcase, load in subcases.items()]
    if not isinstance(load_cases, Mapping):
        raise refusal(place, "write `load_cases` as in {homogeneous.H1: {1: 1.0, 5: -0.4}}")
    for load, terms in load_cases.items():
        try:
            factors = {subcase: float(factor) for subcase, factor in terms.items()}
        except (AttributeError, TypeError, ValueError):
            factors = {}
        if not factors or not all(map(math.isfinite, factors.values())):
            hint = "give a factor for each of its subcases, as in {1: 1.0, 5: -0.4}"
            raise refusal(place, f"the load case `{load}` cannot be read", hint)
        sums.append((load, factors))
    return tuple(sums)
