"""Everything that decides a calculation besides its rules: the cases, and how they are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np
import polars as pl

from ..compiler.plan import Plan
from ..evaluation.inputs import Cases, Given
from ..evaluation.problems import sentences
from ..evaluation.result import Outcome, evaluate
from ..language.diagnostics import InputError
from ..rulebook.form import Form
from ..rulebook.host import Host
from ..rulebook.items import Value
from .reading import CaseStream, Files, ReadOptions, stream_cases


@dataclass(frozen=True)
class Job:
    """The results of `taken` stand in for the inputs of the same name."""

    source: object = None
    options: ReadOptions = field(default_factory=ReadOptions)
    settings: Mapping[str, object] = field(default_factory=dict)
    want: Sequence[str] | None = None
    project: Mapping[str, str] = field(default_factory=dict)
    taken: "Run | None" = None
    files: Files = field(default_factory=Files)

    @property
    def reads_a_file(self) -> bool:
        return isinstance(self.source, str | PurePath)

    def stream(self, form: Form, host: Host, batch_rows: int | None) -> CaseStream:
        stream = stream_cases(
            self.source,
            form,
            options=self.options,
            settings=self.settings,
            readers=host.readers,
            files=self.files,
            batch_rows=batch_rows,
        )
        if not (taken := self.taken):
            return stream
        return CaseStream(
            stream.total, (_handed_on(taken.outcome, form, cases) for cases in stream)
        )

    def cases(self, form: Form, host: Host) -> Cases:
        [cases] = self.stream(form, host, None)
        return cases

    def run(self, plan: Plan) -> "Run":
        return Run(self, evaluate(plan, self.cases(plan.edition.form, plan.edition.host)))

    def paths(self) -> list[str]:
        """The files read so far, which no output may replace."""
        return [*map(str, self.files.paths), *(self.taken.job.paths() if self.taken else [])]

    def described(self) -> dict[str, str]:
        """The options, as they are typed."""
        pairs = {"--set": self.settings, "--map": self.options.columns}
        texts = {
            option: "; ".join(f"{k}={v}" for k, v in items.items())
            for option, items in pairs.items()
        }
        texts |= {
            f"--{name}": getattr(self.options, name) for name in ("sheet", "encoding", "decimal")
        }
        texts["--want"] = ",".join(self.want or ())
        return {option: text for option, text in texts.items() if text}


@dataclass(frozen=True)
class Run:
    job: Job
    outcome: Outcome


def _handed_on(before: Outcome, form: Form, cases: Cases) -> Cases:
    """One preceding case serves all; several are matched by id. Nothing falls back to a default."""
    source = f"{before.edition.name} on {before.cases.source}"
    items = (before.edition.get(name, Value) for name in before.plan.values if name in form.fields)
    shared = [
        item
        for item in items
        if item.type.kind == "number" and not item.dims and not form.fields[item.name].axes
    ]
    if not shared:
        raise InputError(f"--from: no result of {before.edition.name} is an input of {form.title}")
    rows = np.zeros(1, int)
    if len(before.cases) != 1:
        matched = cases.ids.replace_strict(
            before.cases.ids, pl.int_range(len(before.cases), eager=True), default=None
        )
        if len(lacking := cases.ids.filter(matched.is_null())):
            raise InputError(f"--from: {before.cases.source} has no case `{lacking[0]}`")
        rows = matched.to_numpy()
    for problem in (p for p in before.problems if np.isin(p.cases, rows).any()):
        raise InputError(f"--from: {source} refused a case: {sentences(problem)[0]}")
    given = dict(cases.given)
    for item in shared:
        of, values = form.fields[item.name], before.values(item.name)[0, rows]
        unit = item.type.unit
        alike = of.unit.powers == unit.powers and bool(of.unit.zero) == bool(unit.zero)
        if of.kind != "number" or not alike or np.isnan(values).any():
            raise InputError(f"--from: {source} gives no `{item.name}` that {form.title} can take")
        if item.name in {key[0] for key, one in given.items() if one.origin == "--set"}:
            raise InputError(f"`{item.name}` is given both by --set and by --from")
        case = (
            f"case {before.cases.ids[0]}" if len(before.cases) == 1 else "the case of the same id"
        )
        origin = f"computed by {source}, {case}, {item.clause}"
        given[item.name, ()] = Given(
            of, (values - unit.origin_of(of.unit)) * unit.factor_to(of.unit), origin
        )
    said = [*before.remarks(failures=True), *before.remarks(failures=False)]
    notices = {
        f"in {before.edition.name}: {text}": where[rows]
        for text, where in said
        if where[rows].any()
    }
    return replace(cases, given=given, notices=notices)
