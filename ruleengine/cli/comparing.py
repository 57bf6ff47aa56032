"""Streams cases through two editions."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..api.loading import study_for
from ..cases.job import Job
from ..comparison.contrast import Contrast, Summary, contrast
from ..comparison.study import joint_form
from ..comparison.sweep import Range, swept
from ..document.model import Block
from ..document.pages import PAGE_SUFFIXES
from ..evaluation.inputs import Cases
from ..language.diagnostics import InputError
from ..reporting.comparison_summary import comparison_summary, moved_cases
from ..reporting.table_files import TABLE_SUFFIXES, table_suffix
from .batches import BATCH_ROWS, SHOWN_ROWS, Account, deliver, first_of
from .streams import load, print_blocks, with_progress, write_page


def compare_cases(
    specs: tuple[str, str],
    job: Job,
    output: Path | None,
    format: str,
    by: str,
    ids: Sequence[str],
    sweep: Sequence[str],
) -> Account:
    page = output and table_suffix(output, (*PAGE_SUFFIXES, *TABLE_SUFFIXES)) in PAGE_SUFFIXES
    old, new = editions = [load(spec) for spec in specs]
    study, form = study_for(old, new, job.want), joint_form(old, new)
    account, summary, ranges = Account(), Summary(by), []
    batches: Iterable[Cases]
    if sweep:
        ranges, cases = [Range.parse(text, form) for text in sweep], job.cases(form, new.host)
        if ids[1:]:
            raise InputError("--sweep varies one case: give one --id")
        batches = [swept(cases, cases.position(ids[0] if ids else None), ranges)]
    elif ids and not page:
        raise InputError(
            "--id chooses the case of a sweep, or the derivations of a report (-o impact.html)"
        )
    else:
        batches = with_progress(
            job.stream(form, new.host, None if page else BATCH_ROWS), BATCH_ROWS
        )

    def contrasts() -> Iterator[Contrast]:
        for cases in batches:
            both = contrast(study, cases)
            account.add(both.old, both.new)
            summary.add(both)
            yield both

    listing: list[Block] = []
    if output and page:
        from ..reporting.impact import impact

        [both] = contrasts()
        write_page(output, impact(both, summary, job, ids, ranges), job.paths())
    elif output or format != "table":
        deliver((both.frame() for both in contrasts()), output, format, job, editions, account)
    else:
        first = first_of(contrasts())
        listing = moved_cases(first, [one.header for one in ranges], summary, SHOWN_ROWS)
    print_blocks(
        [*comparison_summary(study, summary), *listing],
        data=not output and format == "table",
    )
    return account.close()
