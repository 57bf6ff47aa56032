"""The naval architect's page: a file of cases under one edition, or two."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph
from .. import folder
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Calculation, Sources, best_rules, calculate, column_names
from ..case_file import CaseFile, is_beside
from ..drafts import spec_of
from ..model.tab import ModelTab
from ..pickers import Known, RulesSelect, known_rules, undated
from ..results.downloads import Downloads, download
from ..results.grid import rows_of
from ..results.results_view import ResultsView
from ..uploads import upload_button
from ..widgets import FIELD, View, asked, box, button, message_blocks, remark, set_address, top_bar
from ..work import Latest
from .arrivals import Arrival, Before, arrival
from .reading_view import HowRead, ReadingView

_RESULTS, _READING, _MODEL = "Results", "How it was read", "Model"
_EMPTY = (
    Heading("Drop a workbook here", 2),
    Paragraph("Excel, CSV, YAML, JSON or Parquet, with a row for each hot spot or detail."),
    Paragraph("Drop a case file together with its data files, or a deck with its results."),
    Paragraph("Or choose the rules, and “Template” gives you a workbook to fill in."),
)
_NO_HOT_SPOT = (Heading("No hot spot yet", 2), Paragraph(f"Add one under “{_MODEL}”."))


class CasesPage:
    """It holds no choice that changes a number: those are in the case file.

    Only with no file, the rules and the date wait in `_chosen` for one.
    """

    def __init__(self, bench: Bench) -> None:
        self._bench, self._sources, self._known = bench, Sources(), Known({}, [], [])
        self._name, self._old_rules = asked().get("file", bench.file), asked().get("compare", "")
        self._case, self._chosen = asked().get("case", ""), ("", "")
        self._case_file: CaseFile | None = None
        self._calculation: Calculation | None = None
        self._view: ResultsView | None = None
        top_bar("Cases")
        with ui.element("main").classes("wb-page") as page:
            self._toolbar()
            self._notes, self._links = View(name="notes"), box("wb-links")
            with ui.tabs().props("dense no-caps align=left") as self._tabs:
                ui.tab(_RESULTS)
                self._model_tab, self._reading_tab = ui.tab(_MODEL), ui.tab(_READING)
            # All three stay in the page, so that the model is not drawn anew at each visit.
            self._results, model, self._reading = box("wb-panel"), box("wb-panel"), box("wb-panel")
            with model:
                self._model = ModelTab(bench, self._save, self._go_to_case)
        panels = {_RESULTS: self._results, _MODEL: model, _READING: self._reading}

        def show_the_tab() -> None:
            for name, panel in panels.items():
                panel.set_visibility(name == self._tabs.value)

        self._tabs.on_value_change(show_the_tab).set_value(_RESULTS)
        with self._results, box("wb-scroll"):
            View(remark("Reading the rules and the cases…"))
        self._model_tab.set_visibility(False)
        self._downloads = Downloads(bench, self._for_project)
        self._work, self._writing = Latest(page, self._failed), Latest(page, self._notes.tell)
        self._take(None)
        self._start()
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _toolbar(self) -> None:
        with box("wb-toolbar"):
            self._file = ui.select([], label="Cases", on_change=self._file_chosen)
            self._file.props(FIELD).classes("wb-file")
            upload_button("Open", self._bench, self._arrived, self._not_taken, self._missing)
            self._rules = RulesSelect("Rules").when_chosen(self._rules_chosen)
            self._date = ui.input("Contract date", placeholder="yyyy-mm-dd")
            self._date.props(FIELD).classes("wb-date")
            self._date.on("blur", self._date_typed).on("keydown.enter", self._date_typed)
            self._old = RulesSelect("Compare with", optional=True).when_chosen(self._old_chosen)
            with box("wb-row wb-last"):
                button("Template", lambda: self._writing.then(self._download_template))
                self._download = button("Download", self._offer_downloads, main=True)

    def _take(self, case_file: CaseFile | None) -> None:
        """No choice is taken while there is a file but no case file to save it in."""
        self._case_file = case_file
        for field in (self._rules, self._date):
            field.set_enabled(bool(case_file or not self._name))

    def _file_chosen(self) -> None:
        if self._file.value and self._file.value != self._name:
            self._name, self._case, self._old_rules = self._file.value, "", ""
            self._take(None)
            self._start()

    def _rules_chosen(self, rules: str) -> None:
        self._choose(rules, self._date.value or "")

    def _date_typed(self) -> None:
        was = self._case_file.date if self._case_file else self._chosen[1]
        if (date := (self._date.value or "").strip()) != was:
            rules = self._rules.value or ""
            # Without its date, the calculation stays under the edition that the date had chosen.
            now = self._calculation.result.rules.name if self._calculation else rules
            stays = (
                now if now in self._known.titles and undated(now, self._known) == rules else rules
            )
            self._choose(undated(rules, self._known) if date else stays, date)

    def _choose(self, rules: str, date: str) -> None:
        self._chosen = rules, date
        if self._case_file:
            self._save({"rules": self._case_file.naming_rules(rules), "contract_date": date})
        else:
            self._start()

    def _old_chosen(self, rules: str) -> None:
        self._old_rules = rules
        self._start()

    def _save(self, changes: inner.Changes | Callable[[CaseFile], inner.Changes]) -> None:
        """A function may write further files, and gives the changes."""
        if not (case_file := self._case_file):
            return
        try:
            self._write(case_file, changes(case_file) if callable(changes) else changes)
        except inner.RuleEngineError as error:
            lost = inner.Diagnostic("your choice was not saved, and is not used")
            self._start(said=[lost, *error.diagnostics])
        else:
            self._start()

    def _write(self, case_file: CaseFile, changes: inner.Changes) -> None:
        rules = {} if case_file.rules else {"rules": case_file.naming_rules(self._rules.value)}
        case_file.save({**rules, **changes})

    def _go_to_case(self, id: str) -> None:
        self._case = id
        self._tabs.set_value(_RESULTS)

    def _follow_the_disk(self) -> None:
        if not self._work.busy and self._sources.have_changed():
            self._downloads.close()
            self._start()

    def _offer_downloads(self) -> None:
        if self._calculation and self._case_file:
            self._downloads.open(self._calculation, self._case_file.file)

    async def _for_project(self, typed: Mapping[str, str]) -> Calculation:
        """The calculation, once these lines of the project are in its file."""
        await self._work.finished()
        if self._calculation and self._case_file:
            stated = inner.project_of(self._calculation.result)
            if changed := {key: text for key, text in typed.items() if text != stated.get(key, "")}:
                self._write(self._case_file, self._case_file.with_project(changed))
                self._start()
                await self._work.finished()
        if not self._calculation:
            raise inner.InputError("the calculation has changed: close this, and look at it first")
        return self._calculation

    async def _download_template(self) -> None:
        if not self._rules.value:
            raise inner.InputError("choose the rules that the template is for")
        rules = await self._bench.slow(partial(Sources().load, self._rules.value))
        await download(self._bench, "template.xlsx", rules.template, self._notes)

    def _missing(self) -> list[Path]:
        return [path for path in self._sources.paths if not path.exists()]

    def _arrived(self, paths: list[str]) -> None:
        before = Before(self._case_file, self._sources.paths, *self._chosen)
        self._name, self._case, self._old_rules = "", "", ""
        self._take(None)
        self._start(arrived=partial(arrival, paths, before))

    def _not_taken(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        """The results of the file before must not pass for those of this one."""
        self._withdraw()
        self._work.cancel()
        self._name, self._file.value = "", None
        self._take(None)
        self._notes.show([])
        self._failed(diagnostics)

    def _withdraw(self) -> None:
        if not self._calculation:
            self._sources.abandon()
        self._calculation, self._sources = None, Sources()
        self._download.disable()
        self._links.clear()
        self._results.props("aria-busy=true")
        self._reading.props("aria-busy=true")
        self._model.fade()
        if self._view:
            self._view.cancel()

    def _start(
        self,
        arrived: Callable[[Sequence[str]], Arrival] | None = None,
        said: Sequence[inner.Diagnostic] = (),
    ) -> None:
        self._withdraw()
        self._work.start(partial(self._calculate, arrived, said), self._sources.doing)

    async def _calculate(
        self, arrived: Callable[[Sequence[str]], Arrival] | None, said: Sequence[inner.Diagnostic]
    ) -> None:
        bench, sources, notes = self._bench, self._sources, list[str]()
        self._known = await bench.slow(known_rules)
        self._notes.show([])
        if arrived:
            self._file.value = None
            found = await bench.slow(partial(arrived, self._known.editions))
            self._name, notes = found.file, [*found.notes]
            self._offer_revisions(found)
        files = await bench.slow(partial(folder.files, folder.OPENED))
        worked_on = sorted(filter(is_beside, files), key=os.path.getmtime, reverse=True)
        files = [one for one in files if one not in worked_on]
        first = next(iter([one.removesuffix(".yaml") for one in worked_on] or files), "")
        self._name = bench.file = self._name or first
        self._file.set_options(
            list(dict.fromkeys(filter(None, [*files, self._name]))), value=self._name or None
        )
        self._set_address()
        self._take(self._case_file)
        self._old.offer(self._known.titles, self._old_rules)
        if not self._name:
            self._rules.offer(self._known.titles, self._chosen[0])
            self._show_instead(_EMPTY, "empty")
            return
        case_file = await bench.slow(partial(CaseFile, self._name, sources.opened))
        notes += await self._settle_rules(case_file)
        self._notes.tell([*said, *(inner.Diagnostic(text, severity="info") for text in notes)])
        has_a_model = bool(case_file.model_files)
        self._model_tab.set_visibility(has_a_model)
        if arrived or (self._tabs.value == _MODEL and not has_a_model):
            self._tabs.set_value(_MODEL if has_a_model else _READING if arrived else _RESULTS)
        await self._show(case_file, sources)

    async def _settle_rules(self, case_file: CaseFile) -> list[str]:
        """Shows the rules and the date. Gives all that must be said of the choices."""
        rules, notes = case_file.rules, []
        is_the_users = case_file.path != case_file.file
        self._chosen = (rules, case_file.date) if is_the_users else ("", "")
        slow, has_dates = self._bench.slow, False
        rules = rules or await slow(partial(best_rules, self._name, self._known.editions))
        if case_file.table and (case_file.date or not case_file.rules):
            has_dates = "contractdate" in await slow(partial(column_names, rules, self._name))
        if not case_file.rules:
            rules = undated(rules, self._known) if case_file.date or has_dates else rules
            notes.append(f"{rules} is taken, as it suits this file best. Is it that of your ship?")
        if case_file.date and has_dates:
            notes.append(
                "the table has its own contract dates: the one above only fills its blanks"
            )
        self._bench.rules, self._date.value = rules, case_file.date
        self._take(case_file)
        self._rules.offer(self._known.titles, rules)
        unsaved = await self._bench.quick(self._bench.drafts.unsaved)
        for spec in sorted({spec_of(one.folder) for one in unsaved} & {rules, self._old_rules}):
            notes.append(f"{spec} is taken as it was saved, without the edits on the page Rules")
        if case_file.path.exists() and (is_the_users or case_file.in_words()):
            choices = "; ".join(["the rules and the date above", *case_file.in_words()])
            notes.append(f"saved in {case_file.path.as_posix()}: {choices}")
        return notes

    async def _show(self, case_file: CaseFile, sources: Sources) -> None:
        slow, errors = self._bench.slow, list[inner.Diagnostic]()
        rules = await slow(partial(sources.load, self._rules.value))
        try:
            if case_file.rules and case_file.has_its_units:
                rules = await slow(partial(sources.load, str(case_file.path)))
            await self._show_results(case_file, rules, sources)
            errors += self._calculation.whole.totals.errors if self._calculation else []
        except inner.RuleEngineError as error:
            self._show_instead(_failure(errors := list(error.diagnostics)), "failure", only=True)
        if case_file.model_files:
            self._model.show(case_file, rules, sources)
        reading = await slow(partial(HowRead.of, case_file, rules, sources, errors))
        with self._reading.clear():
            ReadingView(reading, case_file, self._known, self._save)
        count = reading.doubtful
        self._reading_tab.set_label(_READING + (f" ({count} to look at)" if count else ""))
        self._reading.props(remove="aria-busy")

    async def _show_results(
        self, case_file: CaseFile, rules: inner.Rules, sources: Sources
    ) -> None:
        if case_file.model_files and not case_file.has_cases:
            self._show_instead(_NO_HOT_SPOT, "empty", only=True)
            return

        def work() -> Calculation:
            old = sources.load(self._old_rules) if self._old_rules else None
            return calculate(rules, old, sources.arguments(self._name))

        calculation = await self._bench.slow(work)
        rows = await self._bench.slow(partial(rows_of, calculation))
        with self._results.clear().props(remove="aria-busy"):
            self._view = ResultsView(self._bench, calculation, rows, self._case_opened)
        if any(row[0] == self._case for row in rows.rows):
            self._view.open(self._case)
        self._calculation = calculation
        self._download.enable()

    def _case_opened(self, id: str) -> None:
        self._case = id
        self._set_address()

    def _set_address(self) -> None:
        set_address(file=self._name, compare=self._old_rules, case=self._case)

    def _offer_revisions(self, found: Arrival) -> None:
        if found.other:
            with self._links:
                ui.label(f"Also dropped, and not opened: {found.other}.")
                query = urlencode({"old": found.file, "new": found.other})
                ui.link("Compare the two as revisions", f"/revisions?{query}")

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._sources.abandon()
        self._calculation = None
        self._download.disable()
        self._show_instead(_failure(diagnostics), "failure")
        with self._results, box("wb-again"):
            button("Compute again", self._start).set_visibility(bool(self._name))

    def _show_instead(self, blocks: Sequence[Block], name: str, only: bool = False) -> None:
        """In place of the results, and unless `only` there, of the other tabs too."""
        self._view = None
        with self._results.clear().props(remove="aria-busy"), box("wb-scroll"):
            View(blocks, name)
        if not only:
            with self._reading.clear(), box("wb-scroll"):
                View(blocks, "no-reading")
            self._reading_tab.set_label(_READING)
            self._model_tab.set_visibility(False)
            self._model.fade()
            self._tabs.set_value(_RESULTS)
            self._reading.props(remove="aria-busy")


def _failure(diagnostics: Sequence[inner.Diagnostic]) -> list[Block]:
    return [Heading("Nothing was computed", 2), *message_blocks(diagnostics)]
