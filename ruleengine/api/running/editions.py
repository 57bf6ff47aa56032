"""Shares cases out among the editions that their contract dates choose."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from ...cases.contracts import checked, contract_days, unused_dates, within
from ...cases.job import Job
from ...evaluation.inputs import Cases
from ...rulebook.catalog import on_day
from ...rulebook.edition import Edition
from ...rulebook.periods import Period, choices_of, period_of
from ..loading import load_edition


@dataclass(frozen=True)
class Share:
    """The cases of one batch that fall to one edition."""

    edition: Edition
    job: Job
    cases: Cases


@dataclass
class Sharing:
    """`edition` is what `spec` loaded as. Each edition reads the cases by its own form."""

    edition: Edition
    spec: str
    job: Job
    total: int = field(default=0, init=False)
    """About how many rows there are, once `batches` has been called."""

    @cached_property
    def _choices(self) -> list[Period]:
        return choices_of(self.spec, self.job.files.opened) if self.spec else []

    @cached_property
    def _named(self) -> Period:
        return period_of(self.edition, self.spec, self.job.files.opened)

    def whole(self) -> list[Share]:
        [shares] = self.batches(None)
        return shares

    def as_read(self) -> Cases:
        """All cases under the loaded edition, with the faults of their dates."""
        cases = self.job.cases(self.edition.form, self.edition.host)
        if contract_days(cases) is None:
            return self._undated(cases)
        return checked(cases, (self._choices or [self._named])[-1], self.edition.name)

    def batches(self, rows: int | None) -> Iterator[list[Share]]:
        stream = self.job.stream(self.edition.form, self.edition.host, rows)
        self.total = stream.total

        @cache
        def read_for(period: Period) -> tuple[Edition, Iterator[tuple[int, Cases]]]:
            spec, stated = on_day(self.spec, period.start), self.edition.confirmations
            edition = load_edition(spec, self.job.files.opened, None, stated)
            is_loaded = edition.name == self.edition.name
            own = () if is_loaded else self.job.stream(edition.form, edition.host, rows)
            return self.edition if is_loaded else edition, enumerate(own)

        return (list(self._shares(*batch, read_for)) for batch in enumerate(stream))

    def _shares(
        self,
        number: int,
        cases: Cases,
        read_for: Callable[[Period], tuple[Edition, Iterator[tuple[int, Cases]]]],
    ) -> Iterator[Share]:
        if (days := contract_days(cases)) is None or not len(cases):
            yield Share(self.edition, self.job, self._undated(cases))
            return
        chosen = [period for period in self._choices if period.takes(days).any()]
        for period in chosen or [self._named]:
            edition, own = self.edition, cases
            if period.is_chosen:
                edition, batches = read_for(period)
                own = next((batch for at, batch in batches if at == number), cases)
            yield Share(
                edition, replace(self.job, period=period), within(own, period, edition.name)
            )

    def _undated(self, cases: Cases) -> Cases:
        warnings = tuple(unused_dates(cases))
        return replace(cases, warnings=cases.warnings + warnings * bool(warnings and self._choices))
