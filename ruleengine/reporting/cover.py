"""The first page of a report, and the digests at its end."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ..cases.columns import CONTRACT_DATE
from ..cases.departures import Departure
from ..cases.history import document_and_revision
from ..cases.job import Job, Run
from ..document.model import BREAK, Block, Bullets, Heading, Paragraph, Span, Table, Text, joined
from ..document.numbers import counted
from ..evaluation.inputs import Cases
from ..evaluation.result import ERROR, Outcome
from ..rulebook.edition import Edition
from ..rulebook.items import Definition
from ..version import __version__
from .accounts import assumptions
from .basis import reconstructed_under_verdicts
from .book import DISCLAIMER
from .confirmations import statement
from .departures import consequence, details, headline
from .headings import capital, title_of

MAX_POINTS = 10
_SIGNERS = "prepared", "checked", "approved"


def _details(job: Job, cases: Cases) -> dict[str, str]:
    return {
        capital(key.replace("_", " ")): text
        for key, text in {**cases.project, **job.project}.items()
    }


def _signer(key: str) -> str:
    return word if (word := re.sub(" by$", "", key.lower())) in _SIGNERS else ""


def _editions(job: Job, editions: Mapping[str, Edition]) -> dict[str, Edition]:
    return {**editions, **({"Preceding rules": job.taken.outcome.edition} if job.taken else {})}


def project(job: Job, cases: Cases) -> list[Table]:
    stated: list[list[Text]] = [
        [key, Span(text, "strong")]
        for key, text in _details(job, cases).items()
        if not _signer(key)
    ]
    return [Table(["The project", "As the author states it"], stated)] if stated else []


def contract_date(cases: Cases) -> str:
    """The one that all cases have, if there is one."""
    dates = cases.own(CONTRACT_DATE)
    if dates is None or dates.n_unique() > 1 or len(cases) < cases.read:
        return ""
    return dates[0] or ""


def particulars(job: Job, cases: Cases, editions: Mapping[str, Edition]) -> list[Table]:
    """The project as its author describes it, and then the rules and the cases."""
    rows: list[list[Text]] = []
    for part, edition in _editions(job, editions).items():
        lead = "dated" if edition.caution else "in force from"
        since = f", {lead} {edition.in_force}" if edition.in_force else ""
        title = f": {edition.title}" if edition.title else ""
        rows.append([part, f"{edition.name}{title}{since}"])
    if date := contract_date(cases):
        rows.append(["Contract date", date])
    rows.append(["Cases", [f"{cases.read:,}, from ", Span(cases.source, "code")]])
    if seal := job.seal:
        rows.append(["Recomputed from the seal", [Span(seal.file, "code"), f": {seal.verdict}"]])
        rows.append(["Its fingerprint", Span(seal.fingerprint, "code")])
    if job.history:
        last = job.history[-1]
        name = f"revision {last.revision}" if last.revision else "a seal"
        rows.append(["Follows", [Span(name, "", "history"), ", ", Span(last.fingerprint, "code")]])
    return [*project(job, cases), Table([], rows)]


def number_of(job: Job, cases: Cases) -> str:
    return document_and_revision({**cases.project, **job.project})


def history(job: Job) -> list[Block]:
    rows: list[list[Text]] = [
        [one.revision, one.date, one.result, Span(one.fingerprint, "code")] for one in job.history
    ]
    header = ["Revision", "Date", "Result", "Fingerprint of its seal"]
    note = "As the author states it. A sheet of changes between two seals checks it."
    heading = Heading("History of revisions", 1, "history")
    return [heading, Table(header, rows), Paragraph(note, "note")] if rows else []


def reconstruction(outcomes: Sequence[Outcome]) -> list[Paragraph]:
    """Says which clauses under the verdicts are not the printed text, beginning with the last."""
    each = [(outcome.edition, reconstructed_under_verdicts(outcome)) for outcome in outcomes]
    if not (items := [item for _, own in each for item in own]):
        return []
    what = next(
        (item for item in reversed(items) if isinstance(item, Definition) and item.heading),
        items[-1],
    )
    clauses = "; ".join(sorted({item.clause for item in items}))
    lead = Span(f"The formula for {title_of(what).lower()} is reconstructed. ", "strong")
    rest = f"Verdicts rest on clauses that were not read in the printed rule: {clauses}."
    stated = filter(None, (statement(edition, own) for edition, own in each))
    return [Paragraph([lead, " ".join([rest, *stated])], "caution")]


def stamp(job: Job) -> str:
    if not (job.seal and job.seal.faults):
        return ""
    return f"NOT VERIFIED: these numbers are from {job.seal.file}, a seal that failed its check"


def departures(run: Run, found: Sequence[Departure]) -> list[Text]:
    """How the rules differ from the shipped ones, and which verdicts that turns."""
    said: list[Text] = []
    for departure in found:
        if not departure.shipped:
            text = (
                f"{departure.edition.name} is not a shipped edition: its clauses are the author's"
            )
            said.append(Span(text, "notice"))
        elif departure.differs:
            lines: list[Text] = list(details(departure))
            said.append(joined([Span(f"{headline(departure)}.", "error"), *lines], BREAK))
    turned = consequence(run, found)
    return [*said, Span(capital(turned), "error")] if turned else said


def signatures(job: Job, cases: Cases) -> list[Block]:
    """The project's `prepared by`, `checked by` and `approved by` fill in the names."""
    names = {_signer(key): text for key, text in _details(job, cases).items()}
    rows = [[f"{capital(word)} by", names.get(word, ""), "", ""] for word in _SIGNERS]
    table = Table(["", "Name", "Date", "Signature"], rows, signed=True)
    return [table, Paragraph(Span(DISCLAIMER, "dim"))]


def warnings_of(job: Job, cases: Cases, editions: Mapping[str, Edition]) -> list[Text]:
    """What is doubtful in the rules or in the files."""
    said = [f"the seal FAILED, {text}" for text in job.seal.faults[:MAX_POINTS]] if job.seal else []
    for edition in _editions(job, editions).values():
        said += [f"{warning.place}: {warning.message}" for warning in edition.warnings]
        said += edition.notices
    for own in (cases, *([job.taken.outcome.cases] if job.taken else [])):
        said += [warning.message for warning in own.warnings]
        said += [f"assumed in {text}" for text in assumptions(own.accounts)]
    return [Span(capital(text), "notice") for text in dict.fromkeys(said)]


def attention(outcome: Outcome, others: Sequence[Text]) -> Iterator[Block]:
    """Refusals and failures, then the `others`, then notices as far as there is room."""

    def points(counts: Counter[str], style: str) -> list[Text]:
        return [[Span(counted(n, "case"), style), f": {text}"] for text, n in counts.most_common()]

    failures = Counter({text: int(at.sum()) for text, at in outcome.remarks(failures=True)})
    refused = +Counter({"refused, with no result": int((outcome.verdicts == ERROR).sum())})
    listed = [*points(refused, "error"), *points(failures, "fail"), *others]
    notices = points(outcome.notices(), "notice")
    room = max(MAX_POINTS - len(listed), 0)
    listed += notices[:room]
    if more := len(notices[room:]):
        listed.append(
            Span(f"{counted(more, 'more notice')}: see what the results rely on", "", "basis")
        )
    yield Heading("Needs attention", 3)
    yield Bullets(listed) if listed else Paragraph("Nothing.")


def digests(job: Job, editions: Mapping[str, Edition]) -> list[Block]:
    """All that it takes to tell this calculation from another."""
    rows: list[list[Text]] = [*identity(job, editions), ["Program", f"ruleengine {__version__}"]]
    return [Heading("Digests and options", 1, "digests"), Table([], rows)]


def identity(job: Job, editions: Mapping[str, Edition]) -> Iterator[list[Text]]:
    for edition in editions.values():
        yield [f"Digest of {edition.name}", Span(edition.digest, "code")]
    for name in job.files.names:
        yield [f"SHA-256 of {name}", Span(job.files.sha256(name), "code")]
    for option, text in job.described().items():
        yield [option, Span(text, "code")]
    if job.taken:
        yield from identity(job.taken.job, {"": job.taken.outcome.edition})
