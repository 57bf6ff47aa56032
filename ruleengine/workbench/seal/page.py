"""The surveyor's page: what a seal was checked for, and its calculation as it is computed anew."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Inline, Paragraph, Span
from .. import folder
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Calculation, Sources
from ..results.downloads import download
from ..results.grid import rows_of
from ..results.results_view import ResultsView
from ..uploads import upload_button
from ..widgets import FIELD, View, box, button, message_blocks, remark, top_bar
from ..work import Latest

_VERIFIED, _RECOMPUTED = "What was verified", "Recomputed results"
_EMPTY = (
    Heading("Drop a seal here", 2),
    Paragraph("Its results are computed anew from the rules and inputs that it holds."),
    Paragraph("To check who signed it, drop the sender's public key too, a file ending in .pub."),
)


class SealPage:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._sources, self._others = bench, Sources(), list[str]()
        file, key, stated = bench.seal
        self._verification: inner.Verification | None = None
        self._view: ResultsView | None = None
        top_bar("Seal")
        with ui.element("main").classes("wb-page") as page:
            with box("wb-toolbar"):
                self._file = _select("Seal", ".zip", file)
                upload_button("Open", bench, self._arrived, self._not_taken)
                self._fingerprint = ui.input("The fingerprint that the sender stated", value=stated)
                self._fingerprint.classes("wb-grow").props("debounce=400")
                self._key = _select("The sender's public key", ".pub", key).props("clearable")
                self._report = button("Fresh report", self._download, main=True)
            self._notes = View(name="notes")
            with ui.tabs().props("dense no-caps align=left") as self._tabs:
                ui.tab(_VERIFIED)
                self._results_tab = ui.tab(_RECOMPUTED)
            with ui.tab_panels(self._tabs, value=_VERIFIED, animated=False):
                with ui.tab_panel(_VERIFIED), box("wb-scroll"):
                    self._empty, self._findings = View(_EMPTY, "empty"), View(name="findings")
                    self._further = View(name="further")
                self._results = ui.tab_panel(_RECOMPUTED)
        self._work, self._writing = Latest(page, self._failed), Latest(page, self._notes.tell)
        for field in (self._file, self._fingerprint, self._key):
            field.props(FIELD)
        self._file.on_value_change(self._chosen)
        self._fingerprint.on_value_change(self._start)
        self._key.on_value_change(self._start)
        self._start()
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _chosen(self) -> None:
        """What was stated of one seal says nothing of the next."""
        self._others = []
        if self._bench.seal[0]:
            self._fingerprint.value, self._key.value = "", None
        self._start()

    def _follow_the_disk(self) -> None:
        if not self._work.busy and self._sources.have_changed():
            self._start()

    def _arrived(self, paths: list[str]) -> None:
        seals, keys = ([p for p in paths if p.lower().endswith(end)] for end in (".zip", ".pub"))
        if not (seals or keys):
            hint = "a seal ends in .zip, and is dropped as it was sent"
            self._not_taken([inner.Diagnostic(f"{paths[0]} is kept, but is not a seal", hint=hint)])
            return
        if seals:
            self._file.set_options(folder.files([".zip"]), value=seals[0])
            self._others = seals[1:]
        if keys:
            self._key.set_options(folder.files([".pub"]), value=keys[0])
        self._start()
        unused = (path for path in paths if path not in (*seals, *keys[:1]))
        self._notes.tell([inner.Diagnostic(f"{p} is not checked", severity="info") for p in unused])

    def _not_taken(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._file.value = None
        self._empty.set_visibility(False)
        self._failed(diagnostics)

    def _forget(self) -> None:
        """Nothing of one seal may be on the screen beside the name of another."""
        if self._view:
            self._view.cancel()
        self._verification = self._view = None
        self._sources = Sources()
        self._work.cancel()
        self._results.clear()
        self._further.show([])
        self._report.disable()
        self._results_tab.disable()
        self._tabs.set_value(_VERIFIED)

    def _start(self) -> None:
        self._forget()
        self._bench.seal = self._file.value, self._key.value, self._fingerprint.value or ""
        if self._file.value:
            self._notes.show([])
            self._empty.set_visibility(False)
            self._findings.show(remark(f"Checking and recomputing {self._file.value}…"))
            self._work.start(self._verify)

    async def _checked(self, file: str, stated: str = "") -> inner.Verification:
        for path in filter(None, (file, key := self._key.value)):
            self._sources.opened(Path(path))
        return await self._bench.slow(partial(inner.verify, file, stated.strip(), signer=key))

    async def _verify(self) -> None:
        file, stated = self._file.value, self._fingerprint.value or ""
        is_traced = bool(self._key.value or stated.strip())
        further: list[Block] = []
        for other in self._others:
            try:
                further.append(_verdict(other, await self._checked(other), bool(self._key.value)))
            except inner.RuleEngineError as error:
                further += message_blocks(error.diagnostics)
        if further:
            further.insert(0, Heading("Dropped with it. Choose one to see its checks", 2))
        self._further.show(further)
        found = await self._checked(file, stated)
        self._findings.show([_verdict(file, found, is_traced), *_findings(found)])
        if found.result:
            calculation = Calculation(found.result)
            rows = await self._bench.quick(partial(rows_of, calculation))
            with self._results:
                View([_verdict(file, found, is_traced)], "notes")
                self._view = ResultsView(self._bench, calculation, rows)
            self._verification = found
            self._results_tab.enable()
            self._report.enable()

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._findings.show([Heading("Nothing was verified", 2), *message_blocks(diagnostics)])

    def _download(self) -> None:
        if found := self._verification:
            name = f"{Path(self._file.value).stem}-recomputed.pdf"
            self._writing.then(partial(download, self._bench, name, found.report, self._notes))


def _select(label: str, suffix: str, chosen: str | None) -> ui.select:
    files = folder.files([suffix])
    return ui.select(files, label=label, value=chosen if chosen in files else None).classes(
        "wb-file"
    )


def _verdict(file: str, found: inner.Verification, is_traced: bool) -> Paragraph:
    """It is green only if a key or a fingerprint tells who sent it."""
    is_good = found.verdict == "verified" and is_traced
    said: list[Inline] = [Span(f"{file}: {found.verdict}. ", "strong")]
    if found.result:
        stated = "".join(f"{key}: {text}. " for key, text in inner.project_of(found.result).items())
        counts = found.result.totals.verdicts
        verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
        said.append(f"{stated}Recomputed: {verdicts}. ")
    if not is_traced:
        said.append("Who sent it was NOT CHECKED: give their public key or the fingerprint.")
    tone = "error" if not found.ok else "good" if is_good else "warning"
    return Paragraph(said, f"wb-message is-{tone}")


def _findings(found: inner.Verification) -> list[Block]:
    table, _, *rest = found.blocks()
    signed = any(one["subject"] == "signature" for one in found.to_dict()["findings"])
    unsigned = Paragraph("It is not signed, so only its fingerprint can tell who sent it.")
    return [table, *([unsigned] if not signed else []), *rest]
