"""The surveyor's page: what a seal was checked for, and its calculation as it is computed anew."""

from collections.abc import Awaitable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading
from .. import folder
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Calculation, Sources
from ..results.downloads import download
from ..results.grid import rows_of
from ..results.results_view import ResultsView
from ..uploads import upload_button
from ..widgets import FIELD, View, asked, box, button, message_blocks, remark, set_address, top_bar
from ..work import Latest
from . import originals, words
from .question import Question

_VERIFIED, _RECOMPUTED = "What was verified", "Recomputed results"


class SealPage:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._sources, self._others = bench, Sources(), list[str]()
        self._question = Question("")
        self._verification: inner.Verification | None = None
        self._view: ResultsView | None = None
        top_bar("Seal")
        with ui.element("main").classes("wb-page wb-seal") as page:
            self._draw_toolbar()
            self._notes = View(name="notes")
            with ui.tabs().props("dense no-caps align=left") as self._tabs:
                ui.tab(_VERIFIED)
                self._results_tab = ui.tab(_RECOMPUTED)
            with ui.tab_panels(self._tabs, value=_VERIFIED, animated=False):
                with ui.tab_panel(_VERIFIED), box("wb-scroll"):
                    self._empty, self._findings = View(words.EMPTY, "empty"), View(name="findings")
                    self._again = button("Check again", lambda: self._ask(self._question))
                    self._further = View(name="further")
                self._results = ui.tab_panel(_RECOMPUTED)
        self._work, self._writing = Latest(page, self._failed), Latest(page, self._notes.tell)
        self._ask(Question.from_address(asked()), case=asked().get("case", ""))
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _draw_toolbar(self) -> None:
        with box("wb-toolbar"):
            self._file = _file_select("Seal", ".zip")
            upload_button("Open", self._bench, self._arrived, self._not_taken)
            self._fingerprint = ui.input("The fingerprint that the sender stated")
            self._fingerprint.classes("wb-grow").props("debounce=400")
            self._key = _file_select("The sender's public key", ".pub").props("clearable")
            self._originals = ui.select([], label=words.ORIGINALS, multiple=True, clearable=True)
            self._originals.classes("wb-file")
            self._report = button(words.REPORT, self._download, main=True)
        self._is_filling = False
        for field in (self._file, self._fingerprint, self._key, self._originals):
            field.props(FIELD).on_value_change(self._edited)

    def _fill_in(self, question: Question) -> None:
        self._is_filling = True
        _offer(self._file, ".zip", question.seal)
        _offer(self._key, ".pub", question.key)
        if (self._fingerprint.value or "").strip() != question.fingerprint:
            self._fingerprint.value = question.fingerprint
        if question.seal != self._question.seal or not question.seal:
            self._originals.options = []
        self._offer_originals(list(self._originals.options), question.originals)
        self._is_filling = False

    def _offer_originals(self, offered: Sequence[str], chosen: Sequence[str]) -> None:
        self._originals.set_options(list(dict.fromkeys([*chosen, *offered])), value=list(chosen))
        self._originals.set_visibility(bool(self._originals.options))

    def _edited(self) -> None:
        if self._is_filling:
            return
        if (seal := self._file.value or "") != self._question.seal:
            self._ask(self._about(seal))
        else:
            key, stated = self._key.value or "", (self._fingerprint.value or "").strip()
            self._ask(Question(seal, key, stated, self._originals.value or []))

    def _about(self, seal: str) -> Question:
        """What was stated of one seal says nothing of the next."""
        self._others = []
        if self._question.seal in ("", seal):
            return replace(self._question, seal=seal)
        return Question(seal)

    def _follow_the_disk(self) -> None:
        if not self._work.busy and self._sources.have_changed():
            self._ask(self._question)

    def _arrived(self, paths: list[str]) -> None:
        seals, keys = ([p for p in paths if p.lower().endswith(end)] for end in (".zip", ".pub"))
        rest = [path for path in paths if path not in (*seals, *keys[:1])]
        question = self._about(seals[0]) if seals else self._question
        if seals:
            self._others = seals[1:]
        elif not keys and not (question.seal and self._may_be_originals(rest)):
            self._not_taken([inner.Diagnostic(f"{paths[0]} is kept, but is not a seal")])
            return
        self._ask(replace(question, key=keys[0]) if keys else question, dropped=rest)

    def _may_be_originals(self, paths: Sequence[str]) -> bool:
        found = self._verification
        return bool(originals.named(inner.originals_of(found), paths)) if found else self._work.busy

    def _not_taken(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._ask(self._about(""))
        self._failed([replace(one, hint=inner.UNPACKED) for one in diagnostics])

    def _forget(self) -> None:
        """Nothing of one seal may be on the screen beside the name of another."""
        if self._view:
            self._view.cancel()
        self._verification = self._view = None
        self._sources = Sources()
        self._work.cancel()
        self._results.clear()
        for view in (self._notes, self._findings, self._further):
            view.show([])
        self._again.set_visibility(False)
        self._report.disable()
        self._results_tab.disable()
        self._tabs.set_value(_VERIFIED)

    def _ask(self, question: Question, case: str = "", dropped: Sequence[str] = ()) -> None:
        """`case` is to be opened. The `dropped` files may be its originals."""
        self._forget()
        self._fill_in(question)
        self._question = question
        self._empty.set_visibility(not question.seal)
        self._set_address(case)
        if question.seal:
            self._findings.show(remark(f"Checking and recomputing {question.seal}…"))
            self._work.start(partial(self._verify, case, dropped), f"Checking {question.seal}")

    def _set_address(self, case: str = "") -> None:
        set_address(**self._question.address(), case=case)

    def _checked(self, question: Question) -> Awaitable[inner.Verification]:
        for name in question.originals:
            folder.inside(Path(name))
        given = question.seal, question.fingerprint, question.key, question.originals
        return self._bench.slow(partial(inner.verify_inside, self._sources.opened, *given))

    async def _verify_others(self) -> None:
        blocks: list[Block] = [Heading("Dropped with it. Choose one to see its checks", 2)]
        for other in (Question(seal, self._question.key) for seal in self._others):
            try:
                blocks.append(words.verdict(other, await self._checked(other)))
            except inner.RuleEngineError as error:
                blocks += message_blocks(error.diagnostics)
            self._further.show(blocks)

    async def _verify(self, case: str, dropped: Sequence[str]) -> None:
        question = self._question
        await self._verify_others()
        found = await self._checked(question)
        names = inner.originals_of(found)
        used = originals.named(names, dropped)
        if used and question.originals != (place := [Path(used[0]).parent.as_posix()]):
            self._ask(replace(question, originals=place), dropped=dropped)
            return
        unused = (path for path in dropped if path not in used)
        self._notes.tell([inner.Diagnostic(f"{p} is not checked", severity="info") for p in unused])
        offered = await self._bench.slow(partial(originals.folders_with, names))
        self._offer_originals(offered, question.originals)
        self._originals.set_visibility(bool(names or question.originals))
        verdict = words.verdict(question, found)
        if found.result:
            calculation = Calculation(found.result)
            rows = await self._bench.quick(partial(rows_of, calculation))
            with self._results:
                View([verdict], "notes")
                self._view = ResultsView(self._bench, calculation, rows, self._set_address)
            self._verification = found
            self._results_tab.enable()
            self._report.enable()
            if case:
                self._tabs.set_value(_RECOMPUTED)
                self._view.open(case)
        self._findings.show([verdict, *words.findings(found)])

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._empty.set_visibility(False)
        self._again.set_visibility(bool(self._question.seal))
        self._findings.show([Heading("Nothing was verified", 2), *message_blocks(diagnostics)])

    def _download(self) -> None:
        if found := self._verification:
            name = f"{Path(self._question.seal).stem}-recomputed.pdf"
            write = partial(download, self._bench, name, found.report, self._notes)
            self._writing.then(write, f"Writing {name}")


def _file_select(label: str, suffix: str) -> ui.select:
    """It also lists a file that was put into the folder after the page was opened."""
    select = ui.select([], label=label).classes("wb-file")
    return select.on("focus", lambda: _offer(select, suffix, select.value or ""), args=[])


def _offer(select: ui.select, suffix: str, chosen: str) -> None:
    files = list(dict.fromkeys([*folder.files([suffix]), *filter(None, [chosen])]))
    if files != select.options or (select.value or "") != chosen:
        select.set_options(files, value=chosen or None)
