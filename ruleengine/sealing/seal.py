"""A submission that anyone can replay: rules, inputs, options, results and report in one zip."""

import hashlib
import io
import json
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from importlib import metadata
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from ..cases.history import Revision
from ..cases.job import Job, Run
from ..cases.names import Names
from ..cases.pictures import record_pictures
from ..cases.reading import Files, ReadOptions
from ..cases.records import Flattener, value_text
from ..cases.sources import as_parquet
from ..compiler.plan import lowering_of, make_plan
from ..document.pages import page_bytes
from ..evaluation.inputs import column_name
from ..evaluation.merging import merged
from ..language.diagnostics import InputError, RuleError
from ..language.text import read_yaml
from ..reporting.calculation import report
from ..reporting.table_files import print_table
from ..rulebook.assembly import assemble
from ..rulebook.catalog import IMPOSTOR, Catalog, shipped_sets
from ..rulebook.confirmations import Confirmation
from ..rulebook.edition import Edition
from ..rulebook.folders import HEAD, Layer, is_rule_file, source_digest, text_of
from ..rulebook.host import Host
from ..rulebook.items import Reading
from ..rulebook.periods import Period
from ..version import __version__
from .archive import as_unpacked, pack
from .signatures import SIGNATURE, sign

FORMAT = 1
MANIFEST, RESULTS, REPORT = "manifest.json", "results.csv", "report.html"
STATED = "the sender states, and this was not recomputed: "
IN_MEMORY = "cases.parquet"
"""The name under which cases are sealed that came from no file."""


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def program() -> dict[str, str]:
    """What decides the exact bytes of a report."""
    try:
        plots = metadata.version("matplotlib")
    except metadata.PackageNotFoundError:
        plots = ""
    return {"version": __version__, "build": source_digest(), "matplotlib": plots}


def seal(
    runs: Sequence[Run], ids: Sequence[str] = (), depth: int | None = None, key: Path | None = None
) -> tuple[bytes, str]:
    """The zip, and its fingerprint: the digest of the manifest, which holds every other digest.

    The `key` signs the manifest, and leaves the fingerprint as it is.
    """
    entries: dict[str, bytes] = {}
    calculation, run = describe(runs, entries), runs[0]
    # Results and report come from the packed files alone, exactly as `verify` will make them.
    sealed = replay(calculation, entries, run.outcome.edition.host)
    if not run.job.reads_a_file or run.job.files.extracts:
        _refuse_other_results(runs, sealed)
    entries[RESULTS] = results_of(sealed)
    entries[REPORT] = page_bytes(report(sealed, ids, depth), ".html")
    manifest = {
        "format": FORMAT,
        "program": program(),
        "calculation": calculation,
        "report": {"ids": list(ids), "depth": depth},
        "files": {name: sha256(entries[name]) for name in sorted(entries)},
    }
    entries[MANIFEST] = json.dumps(manifest, indent=1).encode() + b"\n"
    if key:
        entries[SIGNATURE] = sign(entries[MANIFEST], key)
    return pack(entries), sha256(entries[MANIFEST])


def results_of(runs: Sequence[Run]) -> bytes:
    print_table([merged([run.outcome for run in runs])], "csv", buffer := io.BytesIO())
    return buffer.getvalue()


def _refuse_other_results(runs: Sequence[Run], sealed: Sequence[Run]) -> None:
    """A frame may have been changed since it was evaluated."""
    ours, theirs = (merged([run.outcome for run in side]) for side in (runs, sealed))
    results = ours.columns[: ours.columns.index("message")]
    if not set(results) <= set(theirs.columns) or not ours[results].equals(theirs[results]):
        raise InputError("the cases have changed since they were evaluated: evaluate them again")


def _store(entries: dict[str, bytes], folder: str, name: str, content: bytes) -> str:
    safe = re.sub(r"[^\w.+@ -]", "_", PureWindowsPath(name).name).strip(". ") or "file"
    path, taken = f"{folder}/{safe}", {as_unpacked(entry) for entry in entries}
    while as_unpacked(path) in taken:
        path = f"{folder}/{(safe := '_' + safe)}"
    entries[path] = content
    return path


def used_layers(edition: Edition) -> list[Layer]:
    """An edition's layers, without anything that neither it nor one of its readings reads."""
    named = {name for reading in edition.all(Reading).values() for name in reading.alternatives}
    return [_used(layer, named) for layer in edition.layers]


def _used(layer: Layer, alternatives: Collection[str] = ()) -> Layer:
    head = read_yaml(HEAD, text_of(HEAD, layer.files.get(HEAD, b""), []), [])
    borrowed = head["uses"].entries if head else {}
    return replace(
        layer,
        files={name: content for name, content in layer.files.items() if is_rule_file(name)},
        uses={spec: tuple(map(_used, own)) for spec, own in layer.uses.items() if spec in borrowed},
        alternatives={n: _used(one) for n, one in layer.alternatives.items() if n in alternatives},
    )


def _describe_layers(
    layers: Sequence[Layer], entries: dict[str, bytes], root: str
) -> list[dict[str, Any]]:
    described: list[dict[str, Any]] = []
    for index, layer in enumerate(layers, 1):
        name = layer.folder.rstrip("/").rpartition("/")[2]
        folder = f"{root}/{index}-{re.sub(r'[^A-Za-z0-9.+@-]', '_', name)}"
        files = {
            file: _store(entries, folder, file, content) for file, content in layer.files.items()
        }
        uses = {
            spec: _describe_layers(used, entries, f"{folder}/uses-{number}")
            for number, (spec, used) in enumerate(layer.uses.items(), 1)
        }
        described.append({"name": name, "files": files, "only": list(layer.only), "uses": uses})
        described[-1] |= {"apart": True} if layer.apart else {}
        if others := layer.alternatives:
            own = _describe_layers([*others.values()], entries, f"{folder}/alternatives")
            described[-1]["alternatives"] = dict(zip(others, ([one] for one in own), strict=True))
    return described


def _describe_rules(run: Run, entries: dict[str, bytes], root: str) -> dict[str, Any]:
    edition, period = run.outcome.edition, run.job.period
    notices = [t for t in edition.notices if not (edition.caution and t.endswith(edition.caution))]
    confirmed = [vars(one) for own in edition.confirmed.values() for one in own]
    return {
        "rules": edition.name.partition("#")[0],
        "digest": edition.digest,
        "notices": [text for text in notices if not text.endswith(IMPOSTOR)],
        "layers": _describe_layers(used_layers(edition), entries, root),
        **({"confirmed": confirmed} if confirmed else {}),
        **({"contracts": vars(period)} if period else {}),
    }


def describe(runs: Sequence[Run], entries: dict[str, bytes], root: str = "") -> dict[str, Any]:
    """The manifest's account of a job, under each of its editions. Its files go to `entries`."""
    run, *others = runs
    further = [
        _describe_rules(other, entries, f"{root}rules-{number}")
        for number, other in enumerate(others, 2)
    ]
    job, edition, files = run.job, run.outcome.edition, run.job.files
    for one in runs:
        record_pictures(one.outcome.cases, files)
    # The order tells files of one name apart, so it must not depend on what was read first.
    names = files.names if job.options.before_0_3 else sorted(files.names)
    inputs = {name: files.content(name) for name in names if name not in files.unsealed}
    if files.extracts:
        inputs = dict(
            sorted({**inputs, **{n: make() for n, make in files.extracts.items()}}.items())
        )
    cases = files.names[0] if job.reads_a_file else None
    if job.source is not None and not job.reads_a_file:
        cases = IN_MEMORY
        inputs = {
            cases: as_parquet(job.source, Names(edition.form, job.options.columns), job.options),
            **inputs,
        }
    project = job.project if job.reads_a_file else {**run.outcome.cases.project, **job.project}
    return {
        **_describe_rules(run, entries, f"{root}rules"),
        **({"further": further} if further else {}),
        "cases": cases,
        "inputs": {
            name: _store(entries, f"{root}inputs", name, content)
            for name, content in inputs.items()
        },
        "options": {
            **{name: getattr(job.options, name) for name in ("sheet", "encoding", "decimal")},
            "columns": dict(job.options.columns),
        },
        "set": _as_texts(job, Names(edition.form, job.options.columns)),
        "want": job.want and list(job.want),
        "project": dict(project),
        "from": describe([job.taken], entries, f"{root}from/") if job.taken else None,
        **({} if edition.keeps_rounding else {"cancels": True}),
        **({"history": [asdict(one) for one in job.history]} if job.history else {}),
        **({"overruled": job.overruled} if job.overruled else {}),
        **({"fitted": True} if job.taken and not job.as_they_are else {}),
    }


def _as_texts(job: Job, names: Names) -> dict[str, object]:
    """Settings from Python, as `--set` would be typed."""
    if all(isinstance(value, str) for value in job.settings.values()):
        return dict(job.settings)
    leaves = Flattener("--set", names).leaves(job.settings).values()
    return {column_name(c.name, (), c.unit): value_text(value) or "" for c, value, _ in leaves}


def _layers(
    described: Sequence[Mapping[str, Any]], entries: Mapping[str, bytes]
) -> tuple[Layer, ...]:
    return tuple(
        Layer(
            layer["name"],
            {name: entries[path] for name, path in layer["files"].items()},
            tuple(layer["only"]),
            {spec: _layers(used, entries) for spec, used in layer["uses"].items()},
            layer.get("apart", False),
            alternatives={
                name: _layers(one, entries)[0]
                for name, one in layer.get("alternatives", {}).items()
            },
        )
        for layer in described
    )


def _is_ours(notice: str) -> bool:
    """Whether the shipped rules give this very notice, for the date that it ends in."""
    name, day = notice.partition(" ")[0], notice.rpartition(" ")[2]
    if name in shipped_sets() and re.fullmatch(r"[\d-]{10}", day):
        with suppress(RuleError):
            (catalog := Catalog()).layers(f"{name}@{day}")
            return notice in catalog.notices
    return False


def replay(calculation: Mapping[str, Any], entries: Mapping[str, bytes], host: Host) -> list[Run]:
    """Computes from the sealed files alone: no shipped clause and no cache is used.

    A notice that cannot be made again is shown as the sender's.
    """
    earlier = replay(calculation["from"], entries, host) if calculation["from"] else []
    job = Job(
        calculation["cases"],
        ReadOptions(**calculation["options"], before_0_3=not calculation.get("cancels")),
        calculation["set"],
        calculation["want"],
        calculation["project"],
        earlier[0] if earlier else None,
        Files({name: entries[path] for name, path in calculation["inputs"].items()}),
        as_they_are=not calculation.get("fitted"),
        overruled=calculation.get("overruled", ""),
        history=[Revision(**one) for one in calculation.get("history", ())],
    )
    every = calculation, *calculation.get("further", ())
    runs = [_replay_under(rules, job, entries, host) for rules in every]
    if len(earlier) > 1 or not _cover_each_case_once(runs):
        raise InputError("its editions do not take each of its cases once")
    for run in runs:
        record_pictures(run.outcome.cases, job.files)
    return runs


def _replay_under(
    rules: Mapping[str, Any], job: Job, entries: Mapping[str, bytes], host: Host
) -> Run:
    edition = assemble(_layers(rules["layers"], entries), host)
    notices = (text if _is_ours(text) else f"{STATED}“{text}”" for text in rules["notices"])
    edition = replace(
        edition,
        notices=(*edition.notices, *notices),
        confirmations=tuple(Confirmation(**one) for one in rules.get("confirmed", ())),
        keeps_rounding=job.options.before_0_3,
    )
    job = replace(job, period=Period(**rules["contracts"]) if "contracts" in rules else None)
    return job.run(make_plan(lowering_of(edition), job.want))


def _cover_each_case_once(runs: Sequence[Run]) -> bool:
    every = [run.outcome.cases for run in runs]
    places = np.sort(np.concatenate([cases.places for cases in every]))
    return all(len(cases) and np.array_equal(places, np.arange(cases.read)) for cases in every)
