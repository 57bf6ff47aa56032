"""Checks a sealed submission, from its own contents."""

import io
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import polars as pl
from jsonschema.exceptions import best_match

from ..cases.contracts import contradictions
from ..cases.departures import Departure, departures_of
from ..cases.job import Run
from ..document.numbers import counted
from ..language.diagnostics import Diagnostic, InputError, RuleEngineError
from ..language.spelling import fold
from ..reporting.departures import consequence, details, headline
from ..rulebook.edition import Edition
from ..rulebook.host import Host
from ..rulebook.loading.schema import validator
from ..rulebook.periods import period_of
from ..version import __version__
from .archive import unpack
from .corrections import (
    ABSOLUTE,
    RELATIVE,
    as_of_today,
    moves,
)
from .findings import Finding
from .model_check import Opened, model_findings
from .report_check import report_findings
from .seal import (
    FORMAT,
    MANIFEST,
    REPORT,
    RESULTS,
    STATED,
    describe,
    program,
    replay,
    results_of,
    sha256,
    used_layers,
)
from .signatures import SIGNATURE, checked

UNPACKED = "use the seal's .zip file as it was sent: a seal cannot be checked once it is unpacked"
_SHOWN = 5
_LEFT_OUT = "0.1.0 left some criteria out of the utilisation"


@dataclass(frozen=True)
class SealCheck:
    """`runs` is the calculation, if it could be replayed. `report` holds the report's options."""

    fingerprint: str
    findings: list[Finding]
    runs: Sequence[Run] = ()
    report: Mapping[str, Any] = field(default_factory=dict)


def verify(
    path: Path,
    host: Host,
    stated: str = "",
    signer: Path | None = None,
    model: Sequence[Path] = (),
    opened: Opened = None,
) -> SealCheck:
    """`stated` is the fingerprint that the sender gave, and `signer` their public key.

    `model` holds the files of its finite element model, or their folder.
    """
    if path.is_dir():
        raise InputError(Diagnostic(f"{path} is a folder, and not a seal", hint=UNPACKED))
    entries, tricks = unpack(path)
    manifest = _manifest(path, entries)
    signature = entries.pop(SIGNATURE, None)
    fingerprint, findings = sha256(entries[MANIFEST]), list(_digests(manifest["files"], entries))
    findings += (Finding("FAILED", "files", text) for text in dict.fromkeys(tricks))
    findings += checked(entries[MANIFEST], signature, signer)
    if stated:
        findings.append(_fingerprint(stated, fingerprint))
    try:
        runs = replay(manifest["calculation"], entries, host)
    except (KeyError, RuleEngineError) as error:
        cause = f"{error} is not in the zip" if isinstance(error, KeyError) else _cause(error)
        return SealCheck(fingerprint, [*findings, Finding("FAILED", "replay", cause)])
    findings += _unused(runs, entries)
    calculation, since = manifest["calculation"], list[Finding]()
    for run, claimed in zip(runs, (calculation, *calculation.get("further", ())), strict=True):
        departures, claimed = list(departures_of(run)), calculation | claimed
        for departure in departures:
            findings += _rules(departure, claimed)
            claimed = claimed["from"]
        if turned := consequence(run, departures):
            findings.append(Finding("caution", "rules", turned))
        findings += _dates(run)
        since += _corrections(run, departures)
    own = manifest["program"]
    same_build = own["build"] == program()["build"]
    findings += _results(entries.get(RESULTS, b""), results_of(runs), own["version"], same_build)
    findings += [*model_findings(runs, model, opened), *since]
    is_disputed = any(finding.text.endswith(_LEFT_OUT) for finding in findings)
    disputed = ["utilisation"] if is_disputed else []
    findings += report_findings(entries.get(REPORT, b""), runs, manifest, disputed)
    return SealCheck(fingerprint, list(dict.fromkeys(findings)), runs, manifest["report"])


def _fingerprint(stated: str, own: str) -> Finding:
    """The words around it may have been copied with it."""
    if not (found := set(re.findall(rf"[0-9a-f]{{{len(own)},}}", stated.lower()))):
        text = f"what was stated is not a whole fingerprint, which has {len(own)} characters"
        return Finding("FAILED", "fingerprint", text)
    if found != {own}:
        return Finding("FAILED", "fingerprint", "it is not the one stated: this is ANOTHER SEAL")
    return Finding("ok", "fingerprint", "it is the one stated")


def _cause(error: RuleEngineError) -> str:
    """Without advice on settings, which only the sender could follow."""
    plain = (
        replace(one, message=one.remedy.cause or one.message, hint="") if one.remedy else one
        for one in error.diagnostics
    )
    return "\n\n".join(map(str, plain))


def _where_the_seal_is(names: Collection[str]) -> str:
    """Advice on a zip that was packed around a seal."""
    if inner := [name for name in names if name.lower().endswith(".zip")]:
        return f"unpack it, and check the zip that is inside: {', '.join(inner[:_SHOWN])}"
    return UNPACKED if any(name.endswith(f"/{MANIFEST}") for name in names) else ""


def _manifest(path: Path, entries: Mapping[str, bytes]) -> dict[str, Any]:
    if MANIFEST not in entries:
        message = f"{path} is not a sealed submission: it holds no {MANIFEST}"
        raise InputError(Diagnostic(message, hint=_where_the_seal_is(entries)))
    try:
        manifest: dict[str, Any] = json.loads(entries[MANIFEST])
        version = manifest.get("format") if isinstance(manifest, dict) else None
        if isinstance(version, int) and version > FORMAT:
            message = f"{path} is a seal of format {version}; this program reads {FORMAT}"
            raise InputError(Diagnostic(message, hint="upgrade ruleengine"))
        fault = best_match(validator("seal").iter_errors(manifest))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {MANIFEST} cannot be read: {error}") from None
    if fault:
        raise InputError(
            f"{path}: {MANIFEST} is malformed at {fault.json_path}: {fault.message[:200]}"
        )
    return manifest


def _digests(listed: Mapping[str, str], entries: Mapping[str, bytes]) -> Iterator[Finding]:
    wrong = [f"{name} is missing" for name in {*listed, RESULTS, REPORT} if name not in entries]
    wrong += [
        f"{name} is not in the manifest" for name in entries if name not in (*listed, MANIFEST)
    ]
    wrong += [
        f"{n} was changed after sealing"
        for n, d in listed.items()
        if n in entries and sha256(entries[n]) != d
    ]
    yield from (Finding("FAILED", "files", text) for text in sorted(wrong))
    if not wrong:
        yield Finding("ok", "files", f"all {len(listed)} match their digests")


def _unused(runs: Sequence[Run], entries: Mapping[str, bytes]) -> Iterator[Finding]:
    """Sealing the replayed run once more must give these very files."""
    used: dict[str, bytes] = {}
    describe(runs, used)
    for name in sorted(entries.keys() - {MANIFEST, RESULTS, REPORT}):
        if used.get(name) != entries[name]:
            yield Finding("FAILED", "files", f"{name} is not used by the calculation")


def _rules(departure: Departure, claimed: Mapping[str, Any]) -> Iterator[Finding]:
    edition, shipped = departure.edition, departure.shipped
    if (edition.name, edition.digest) != (claimed["rules"], claimed["digest"]):
        text = f"the rules in the zip are not the {claimed['rules']} that the manifest describes"
        yield Finding("FAILED", "rules", text)
    stated = (text for text in edition.notices if text.startswith(STATED))
    yield from (Finding("caution", "rules", text) for text in stated)
    if people := {one.by: None for own in edition.confirmed.values() for one in own}:
        what = f"{counted(len(edition.confirmed), 'reconstructed step')} against the print"
        yield Finding(
            "caution", "rules", f"the sender states that {' and '.join(people)} held {what}"
        )
    if not shipped:
        text = f"{edition.name} is not a shipped edition: read its files in the zip"
        yield Finding("caution", "rules", text)
    elif departure.differs:
        first, *others = details(departure)
        for text in (f"{headline(departure)}: {first}", *others):
            yield Finding("caution", "rules", text)
    elif shipped.release:
        yield Finding("ok", "rules", f"they are {shipped.title}")
    else:
        yield Finding("ok", "rules", f"they are the shipped edition {shipped.today.name}")
        if _alternatives(edition) != _alternatives(shipped.today):
            text = "the alternatives to their readings DIFFER from those"
            yield Finding("caution", "rules", text)


def _dates(run: Run) -> Iterator[Finding]:
    """By the shipped editions, whatever the manifest says of the dates that each governs."""
    outcome, edition = run.outcome, run.outcome.edition
    # In an earlier seal, no column has a meaning of itself.
    names = {fold(header): header for header in outcome.cases.carried.columns}
    cases = replace(outcome.cases, own_names={**names, **outcome.cases.own_names})
    for text, where in contradictions(cases, period_of(edition), edition.name):
        if count := int((where & ~outcome.refused).sum()):
            yield Finding("caution", "rules", f"{text}: {counted(count, 'case')}")


def _alternatives(edition: Edition) -> dict[tuple[str, str], list[bytes]]:
    """No digest of the rules holds them, yet the report says what they give."""
    every = (pair for layer in used_layers(edition) for pair in layer.alternatives.items())
    return {
        (name, file): text.splitlines()
        for name, layer in every
        for file, text in layer.files.items()
    }


def _corrections(run: Run, departures: Sequence[Departure]) -> Iterator[Finding]:
    try:
        today = as_of_today(run, departures)
    except RuleEngineError as error:
        cause = error.diagnostics[0].message
        yield Finding("caution", "since", f"today's rules do not compute these inputs: {cause}")
        return
    if today:
        corrected = (
            f"corrected since: {'; '.join(today[1])}"
            if today[1]
            else "no formula has been corrected since"
        )
        if moved := moves(run.outcome, today[0].outcome):
            yield Finding("caution", "since", f"{corrected}. With today's rules, {moved}")
        else:
            yield Finding("ok", "since", f"{corrected}. Today's rules give the same results")


def _results(sealed: bytes, recomputed: bytes, version: str, same_build: bool) -> Iterator[Finding]:
    try:
        theirs, ours = (
            pl.read_csv(io.BytesIO(text), infer_schema=False) for text in (sealed, recomputed)
        )
    except pl.exceptions.PolarsError:
        yield Finding("FAILED", "results", f"{RESULTS} cannot be read")
        return
    # Another version may word its messages differently, or have more columns of its own.
    free = (
        ()
        if same_build
        else ("message", "notices", *({"utilisation"} & {*ours.columns} - {*theirs.columns}))
    )
    wrong = [
        f"the column {n} is in only one of them"
        for n in sorted({*theirs.columns} ^ {*ours.columns})
        if n not in free
    ]
    if len(theirs) != len(ours):
        wrong.append(
            f"{RESULTS} has {counted(len(theirs), 'row')}, and the inputs give {len(ours):,}"
        )
    computed = ours.columns[1 : ours.columns.index("verdict")]
    for name in () if wrong else (name for name in theirs.columns if name not in free):
        a, b = theirs[name], ours[name]
        differs = a.ne_missing(b)
        if name in computed:
            x, y = (series.cast(pl.Float64, strict=False) for series in (a, b))
            is_close = y.is_finite() & ((x - y).abs() <= RELATIVE * y.abs() + ABSOLUTE)
            differs &= ~is_close.fill_null(False)
        found = [
            f"{ours['id'][i]}, {name}: sealed {a[i]}, recomputed {b[i]}"
            for i in differs.arg_true()[:_SHOWN]
        ]
        if found and name == "utilisation" and version == "0.1.0" and not same_build:
            yield Finding("caution", "results", f"{found[0]}; {_LEFT_OUT}")
        else:
            wrong += found
    yield from (Finding("FAILED", "results", text) for text in wrong[: 2 * _SHOWN])
    if wrong and version != __version__:
        text = (
            f"sealed by ruleengine {version}: the manual's page Upgrading lists later corrections"
        )
        yield Finding("caution", "results", text)
    if not wrong:
        text = f"{counted(len(ours), 'case')} recomputed, equal within {RELATIVE:g}"
        yield Finding("ok", "results", text)
        if others := [n for n in free if n not in theirs.columns or not theirs[n].equals(ours[n])]:
            text = "another build wrote them, and these columns are missing or worded otherwise"
            yield Finding("caution", "results", f"{text}: {', '.join(others)}")
