"""Checking a sealed submission."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..cases.job import FromSeal
from ..document.model import Block, Paragraph, Span, Table, Text
from ..document.pages import write_page
from ..language.diagnostics import InputError
from ..reporting.calculation import report
from ..sealing import verify as sealing
from ..ships.functions import HOST
from .arguments import Spec
from .printable import Printable
from .rules import Rules
from .running.result import Result

_TONES = {"ok": "pass", "caution": "notice", "FAILED": "fail"}
_OPTIONS = {
    "signer": "--signer",
    "model": "--model",
    "records": "--records",
    "output": "`verify -o report.html`",
}


def verify(
    file: Spec,
    fingerprint: str = "",
    strict: bool = False,
    signer: Spec | None = None,
    model: Spec | Sequence[Spec] = (),
) -> "Verification":
    """Checks a sealed submission and recomputes it. What is no seal raises `InputError`.

    Args:
        file: The zip.
        fingerprint: The one that the sender stated.
        strict: Whether a caution, too, makes the verification not `ok`.
        signer: The file of the OpenSSH public key with which it must be signed.
        model: The files of its finite element model, or their folder, to read them again.
    """
    key = None if signer is None else Path(signer)
    paths = [model] if isinstance(model, str | os.PathLike) else model
    found = sealing.verify(Path(file), HOST, fingerprint, key, list(map(Path, paths)))
    return Verification(Path(file), found, bool(fingerprint), strict)


class Verification(Printable):
    """What `verify` gives.

    Attributes:
        verdict: In words.
        fingerprint: The seal's own.
        replayed: Whether the calculation could be run again, so that `report` can be written.
        result: The results as they were computed anew, if they were.
        ok: Whether nothing failed and, under `strict`, there is no caution.
    """

    _title = "Verification"

    def __init__(self, file: Path, found: sealing.SealCheck, stated: bool, strict: bool) -> None:
        self._file, self._found, self._stated = file, found, stated
        states = {finding.state for finding in found.findings}
        self.fingerprint, self.replayed = found.fingerprint, bool(found.runs)
        self.ok = not ("FAILED" in states or (strict and "caution" in states))
        self.verdict = "verified"
        if "FAILED" in states:
            self.verdict = "NOT VERIFIED"
        elif "caution" in states:
            self.verdict = "results verified, but read the cautions"
        self.result: Result | None = None
        if found.runs:
            amiss = [
                f"{one.subject}: {one.text}" for one in found.findings if one.state == "FAILED"
            ]
            seal = FromSeal(file.name, found.fingerprint, self.verdict, amiss)
            runs = [replace(run, job=replace(run.job, seal=seal)) for run in found.runs]
            self.result = Result(Rules(runs[-1].outcome.edition), *runs)

    def _table(self, names: Mapping[str, str]) -> Table:
        rows: list[list[Text]] = [
            [Span(finding.state, _TONES[finding.state]), finding.subject, finding.advised(names)]
            for finding in self._found.findings
        ]
        return Table([], rows)

    def blocks(self) -> Sequence[Block]:
        lines: list[Text] = [
            Span(f"{self._file.name}: {self.verdict}", "strong"),
            f"fingerprint {self.fingerprint}",
        ]
        if not self._stated:
            lines.append("If the sender stated another fingerprint, this is another seal.")
        return [self._table(_OPTIONS), *map(Paragraph, lines)]

    def to_dict(self) -> dict[str, Any]:
        """What `ruleengine verify --format json` prints."""
        findings = [
            {"state": one.state, "subject": one.subject, "text": one.advised(_OPTIONS)}
            for one in self._found.findings
        ]
        return {"verdict": self.verdict, "fingerprint": self.fingerprint, "findings": findings}

    def report(self, path: Spec) -> None:
        """Writes a fresh report from the sealed rules and inputs.

        It names the seal. If that did not verify, every page says so.

        Args:
            path: Ends in .html or .pdf.
        """
        if not self.result:
            raise InputError(f"{self._file} cannot be replayed, so there is no report to write")
        write_page(os.fspath(path), report(self.result._runs, **self._found.report), [self._file])
