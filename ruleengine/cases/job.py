"""Everything that decides a calculation besides its rules: the cases, and how they are read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from ..compiler.plan import Plan
from ..evaluation.inputs import Cases
from ..evaluation.result import Outcome, evaluate
from ..language.diagnostics import Diagnostic
from ..rulebook.form import Form
from ..rulebook.host import Host
from ..rulebook.periods import Period
from .contracts import within
from .handover import Handover
from .history import Revision
from .reading import CaseStream, Files, ReadOptions, stream_cases


@dataclass(frozen=True)
class FromSeal:
    """The seal that a calculation was replayed from, and the `faults` that `verify` found in it."""

    file: str
    fingerprint: str
    verdict: str
    faults: Sequence[str]


@dataclass(frozen=True)
class Job:
    """The results of `taken` stand in for the inputs of the same name.

    They are taken `as_they_are` only to replay a seal of 0.1.0, which fitted them to no case.
    `overruled` holds the rules that the case file names, if others were named in their place.
    `told` holds further warnings, which the cases then carry.
    Contract dates are held against the `period` of the rules, which may take only some cases.
    """

    source: object = None
    options: ReadOptions = field(default_factory=ReadOptions)
    settings: Mapping[str, object] = field(default_factory=dict)
    want: Sequence[str] | None = None
    project: Mapping[str, str] = field(default_factory=dict)
    taken: "Run | None" = None
    files: Files = field(default_factory=Files)
    as_they_are: bool = False
    overruled: str = ""
    told: Sequence[str] = ()
    period: Period | None = None
    history: Sequence[Revision] = ()
    seal: FromSeal | None = None
    is_screening: bool = False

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
            is_screening=self.is_screening,
        )
        batches: Iterator[Cases] = stream
        if taken := self.taken:
            batches = (self._handed(taken.outcome, form, cases) for cases in batches)
        if period := self.period:
            batches = (within(cases, period, form.title) for cases in batches)
        said = list(self.told)
        if self.overruled:
            file = self.files.names[0]
            said.append(f"{file} names the rules {self.overruled}, but others were chosen")
        if warnings := tuple(Diagnostic(text, severity="warning") for text in said):
            batches = (replace(cases, warnings=warnings + cases.warnings) for cases in batches)
        return CaseStream(stream.total, batches)

    def _handed(self, before: Outcome, form: Form, cases: Cases) -> Cases:
        handed = self.handover(before, form, cases).cases()
        if self.options.before_0_3:
            return handed
        said = {
            f"{name} is not as in the preceding calculation, {before.cases.source}": where
            for name, where in Handover.of(before, form, cases).differing()
        }
        return replace(handed, notices={**said, **handed.notices})

    def handover(self, before: Outcome, form: Form, cases: Cases) -> Handover:
        plain = Handover.of(before, form, cases)
        return plain if self.as_they_are else plain.fitted()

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
