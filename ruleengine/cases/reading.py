"""Cases from files, frames, mappings and settings, whole or in batches."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

import polars as pl

from ..evaluation.inputs import SET_IN, SETTINGS, Attached, Cases, Given, Typed
from ..language.diagnostics import Diagnostic, InputError, Remedy, suggestion, wrong_setting
from ..language.spelling import fold
from ..rulebook.form import Form
from ..rulebook.host import Reader
from ..sheets.account import Account
from ..sheets.files import Files
from ..sheets.grid import ReadOptions
from ..sheets.names import BY_MAP, IGNORE
from ..sheets.reading import DEFAULTS
from ..sheets.table import InputTable
from .accounts import account_of
from .binding import Shared, bind, read_values
from .columns import CONTRACT_DATE, MEANINGS, Layout, lay_out, warnings_of
from .data_inputs import DataSource
from .ids import refuse_duplicates, repeated, row_ids
from .names import Names
from .records import Records, record_table
from .shared_values import read_shared
from .sources import Source, form_for, open_source

__all__ = ["CaseStream", "Files", "ReadOptions", "read_cases", "stream_cases"]

_DOCUMENTS = (".yaml", ".yml", ".json")
_NOTHING: Mapping[str, Any] = MappingProxyType({})


@dataclass(frozen=True)
class CaseStream:
    """At least one batch. `total` is the number of rows, estimated for a large text file."""

    total: int
    batches: Iterator[Cases]

    def __iter__(self) -> "CaseStream":
        return self

    def __next__(self) -> Cases:
        return next(self.batches)


def read_cases(source: object, form: Form, **how: Any) -> Cases:
    """What `stream_cases` gives, in one batch."""
    [cases] = stream_cases(source, form, **how, batch_rows=None)
    return cases


def stream_cases(
    source: object,
    form: Form,
    *,
    options: ReadOptions = DEFAULTS,
    settings: Mapping[str, object] = _NOTHING,
    readers: Mapping[str, Reader] = _NOTHING,
    files: Files | None = None,
    batch_rows: int | None = 250_000,
    is_screening: bool = False,
) -> CaseStream:
    """Reads a path, `-`, a frame, a mapping of columns, a list of mappings, or settings alone.

    A batch has at most `batch_rows`, but a long table comes as one. An id that stands in two
    batches is refused after the last one. If it `is_screening`, the hot spots of a model are not
    read from it, and the values of the case file win over those of its table.
    """
    names, files = Names(form, options.columns), files or Files()
    # A case file may name a model, whose hot spots have further columns.
    if not (isinstance(source, str | Path) and Path(source).suffix.lower() in _DOCUMENTS):
        _refuse_unknown_renames(names)
    opened = open_source(source, names, options, files, batch_rows)
    _refuse_unknown_renames(names := Names(form_for(form, opened.model), options.columns))
    data = DataSource(SETTINGS, Path(), files, readers, options)
    typed, shared = read_settings(settings, names, data), Shared()
    if opened.settings:
        typed = _with_those_of_the_file(typed, opened.settings, names, data, Path(str(source)))
    if opened.shared and opened.options:
        home = replace(data, origin=opened.shared.name, folder=Path(str(source)).parent)
        shared = read_shared(opened.shared, names, home)
        names = Names(names.form, opened.options.columns)
        shared = replace(shared, warnings=(*shared.warnings, *_strangers(names, home.origin)))
    data = replace(data, origin=opened.name, folder=opened.folder)
    if is_screening:
        of_the_file = read_shared(opened.unlisted, names, data) if opened.unlisted else shared
        # Like settings, they then stand in no row of the list. Each hot spot keeps its own place.
        inputs = {
            target: replace(given, rows=None)
            for target, given in of_the_file.given.items()
            if target.name in form.fields
        }
        typed = replace(typed, given={**inputs, **typed.given})
    batches = _batches(opened, names, data, typed, shared, batch_rows)
    batches = _with_accounts(batches, shared.accounts + typed.accounts, data)
    if (model := opened.model) and not is_screening:
        from .read_out import read_out

        batches = (read_out(cases, form, model, files) for cases in batches)
    return CaseStream(opened.total, batches)


def _unknown_renames(names: Names) -> Iterator[tuple[str, str]]:
    for house, ours in names.renamed.items():
        name = Names(names.form).vocabulary.column(ours).name
        if not names.known(name) and fold(name) not in (*MEANINGS, IGNORE):
            yield name, f"{house}={ours}"


def _refuse_unknown_renames(names: Names) -> None:
    for name, given in _unknown_renames(names):
        raise _no_input("map", name, names, given)


def _strangers(names: Names, file: str) -> Iterator[Diagnostic]:
    """One case file serves all editions, and some may lack an input. A slip is refused."""
    for name, _ in _unknown_renames(names):
        message = f"{file}: `columns` names `{name}`, which is not an input of {names.form.title}"
        if meant := names.nearest(name, names.form.fields)[0]:
            raise InputError(Diagnostic(message, hint=f"did you mean `{meant}`?"))
        yield Diagnostic(f"{message}, and so is only carried through", severity="warning")


def _with_those_of_the_file(
    typed: Shared, settings: Mapping[str, object], names: Names, data: DataSource, file: Path
) -> Shared:
    """Its key `set` wins over all but what is typed."""
    origin = f"{SET_IN} {file.name}"
    try:
        own = read_settings(settings, names, replace(data, origin=origin, folder=file.parent))
    except InputError as error:
        first = error.diagnostics[0]
        raise InputError(
            replace(first, message=first.message.replace(SETTINGS, origin, 1))
        ) from None
    kept = {
        target: given
        for target, given in own.given.items()
        if not any(other.covers(target) for other in typed.given)
    }
    return Shared(kept | {**typed.given}, {**own.own, **typed.own}, own.accounts + typed.accounts)


def _with_accounts(
    batches: Iterator[Cases], first: Sequence[Account], data: DataSource
) -> Iterator[Cases]:
    """Adds these accounts, and that of each data file, to the first batch that has them."""
    told = 0
    for cases in batches:
        every = [*first, *(account for value in data.loaded.values() for account in value.accounts)]
        accounts = [account for account in (*cases.accounts, *every[told:]) if account.columns]
        warnings = dict.fromkeys(one for account in every[told:] for one in account.warnings)
        told = len(every)
        yield replace(cases, accounts=tuple(accounts), warnings=(*cases.warnings, *warnings))


def _no_input(setting: str, name: str, names: Names, given: str = "") -> InputError:
    if names.is_reserved(name):
        return wrong_setting(
            setting, f"`{name}` is computed by the rules and cannot be given", given
        )
    meant = names.nearest(name)[0]
    hint = f"did you mean `{meant}`?" if meant else suggestion(name, names.form.fields)
    return wrong_setting(setting, f"`{name}` is not an input of {names.form.title}", given, hint)


def read_settings(settings: Mapping[str, object], names: Names, data: DataSource) -> Shared:
    table = record_table(data.origin, Records([settings], {}, {}, single=True), names, data.options)
    fixed, targets, own = {}, {}, {}
    for index, column in enumerate(table.columns):
        if not (target := names.target(column.name)):
            if fold(column.name) != fold(CONTRACT_DATE):
                raise _no_input("set", column.name, names)
            own[column] = table.cells[index][0]
            continue
        targets[index] = target
        of = names.form.fields[target.name]
        values, faults = read_values(of, table, index, data)
        if faults:
            raise wrong_setting("set", faults[0].causes[0], column.text)
        fixed[target] = Given(
            of,
            values,
            data.origin,
            column.text,
            None,
            Typed(table.cells[index], table.rows, column.unit),
        )
    carried = tuple(index for index, column in enumerate(table.columns) if column in own)
    read = {index: fixed[target].values for index, target in targets.items()}
    return Shared(fixed, own, (account_of(table, Layout(None, targets, {}, carried), names, read),))


def _batches(
    source: Source,
    names: Names,
    data: DataSource,
    typed: Shared,
    shared: Shared,
    batch_rows: int | None,
) -> Iterator[Cases]:
    def numbers() -> Iterator[pl.Series]:
        # Only the inputs tell the decimal mark: `1.1` among the ids is no number.
        for table in source.tables():
            for index, target in lay_out(table, names).targets.items():
                if names.form.fields[target.name].kind == "number":
                    yield table.cells[index]

    attached = Attached(source.folder)
    if source.comments:
        attached = Attached(source.folder, source.comments.file, source.comments.options)
    for_all = {target.name for target in (*typed.given, *shared.given)}
    notation, hashes, warned = None, [], set[Diagnostic]()
    for table, layout, ids in _parts(source, names, batch_rows):
        if layout.id is not None and not layout.dimensions:
            hashes.append(ids.hash())
            if len(suspects := repeated(hashes[-1:])):
                refuse_duplicates(source.name, suspects, [(ids, table.rows)])
        notation = notation or replace(table.notation, columns=numbers)
        cases = bind(replace(table, notation=notation), layout, ids, names, data, typed, shared)
        found = [*shared.warnings, *cases.warnings, *warnings_of(table, layout, names, for_all)]
        found += _unused_renames(table, names, data.options)
        warnings = tuple(warning for warning in found if warning not in warned)
        warned.update(warnings)
        yield replace(cases, project=source.project, warnings=warnings, attached=attached)
    if len(hashes) > 1 and len(suspects := repeated(hashes)):
        again = ((ids, table.rows) for table, _, ids in _parts(source, names, batch_rows))
        refuse_duplicates(source.name, suspects, again)


def _parts(
    source: Source, names: Names, batch_rows: int | None
) -> Iterator[tuple[InputTable, Layout, pl.Series]]:
    done = 0
    for table in source.tables():
        layout, count = lay_out(table, names), len(table.rows)
        size = count if layout.dimensions or not batch_rows else batch_rows
        for start in range(0, max(count, 1), max(size, 1)):
            part = table if size >= count else table.slice(start, start + size)
            yield part, layout, row_ids(part, layout, done + start, source.lone_id)
        done += count


def _unused_renames(table: InputTable, names: Names, typed: ReadOptions) -> Iterator[Diagnostic]:
    headers = [fold(column.text) for column in table.columns]
    meanings = (names.vocabulary.meaning(c.name) for c in table.columns if c.source == BY_MAP)
    mapped = {fold(meaning.quantity) for meaning in meanings if meaning}
    for house in names.renamed:
        if fold(house) in mapped or any(header.startswith(fold(house)) for header in headers):
            continue
        cause = f"{table.name} has no column `{house}`"
        if house in typed.columns:
            yield Diagnostic(
                f"--map: {cause}", severity="warning", remedy=Remedy("map", cause=cause)
            )
        else:
            yield Diagnostic(f"{cause}, which the case file names", severity="warning")
