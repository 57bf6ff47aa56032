"""The naval architect's page: a file of cases under one edition, or two."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph
from .. import folder
from ..bench import Bench
from ..calculation import (
    WATCH_SECONDS,
    Calculation,
    Choice,
    ReadingChoices,
    Sources,
    calculate,
    fit,
    with_suitable_rules,
)
from ..drafts import spec_of
from ..pickers import Known, RulesPicker, known_rules
from ..results.downloads import Downloads, download
from ..results.grid import rows_of
from ..results.results_view import ResultsView
from ..uploads import upload_button
from ..widgets import FIELD, View, box, button, message_blocks, top_bar
from ..work import Latest
from .reading_view import ReadingView, doubtful

_READING = "How it was read"
_EMPTY = (
    Heading("Drop a workbook here", 2),
    Paragraph("Excel, CSV, YAML, JSON or Parquet, with a row for each hot spot or detail."),
    Paragraph("Drop a case file together with the data files that it names."),
    Paragraph("Or choose the rules, and “Template” gives you a workbook to fill in."),
)


class CasesPage:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._choice, self._sources = bench, bench.choice, Sources()
        self._known = Known({}, [], [])
        self._calculation: Calculation | None = None
        self._view: ResultsView | None = None
        top_bar("Cases")
        with ui.element("main").classes("wb-page") as page:
            self._toolbar()
            self._notes = View(name="notes")
            with ui.tabs().props("dense no-caps align=left") as self._tabs:
                ui.tab("Results")
                self._reading_tab = ui.tab(_READING)
            with ui.tab_panels(self._tabs, value="Results", animated=False) as self._panels:
                self._results, self._reading = ui.tab_panel("Results"), ui.tab_panel(_READING)
        self._downloads, self._work = Downloads(bench), Latest(page, self._failed)
        self._writing = Latest(page, self._notes.tell)
        self._start(find_rules=not bench.choice.rules)
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _toolbar(self) -> None:
        with box("wb-toolbar"):
            self._file = ui.select([], label="Cases", on_change=self._file_chosen)
            self._file.props(FIELD).classes("wb-file")
            upload_button("Open", self._bench, self._arrived, self._not_taken)
            self._rules = RulesPicker("Rules", self._rules_chosen)
            self._old = RulesPicker("Compare with", self._rules_chosen, optional=True)
            with box("wb-row wb-last"):
                button("Template", lambda: self._writing.then(self._download_template))
                self._download = button("Download", self._offer_downloads, main=True)

    def _file_chosen(self) -> None:
        if self._file.value and self._file.value != self._choice.file:
            self._choice = replace(self._choice, file=self._file.value)
            self._start(find_rules=True)

    def _rules_chosen(self) -> None:
        self._choice = replace(self._choice, rules=self._rules.value, old=self._old.value)
        self._start()

    def _reading_changed(self, reading: ReadingChoices) -> None:
        # Taken out first, so that the latest choices come last.
        self._bench.readings.pop(self._choice.file, None)
        self._bench.readings[self._choice.file] = reading
        self._start()

    def _follow_the_disk(self) -> None:
        if not self._work.busy and self._sources.have_changed():
            self._start()

    def _offer_downloads(self) -> None:
        if self._calculation:
            self._downloads.open(self._calculation, self._choice.file)

    async def _download_template(self) -> None:
        if not self._choice.rules:
            raise inner.InputError("choose the rules that the template is for")
        rules = await self._bench.quick(partial(Sources().load, self._choice.rules))
        await download(self._bench, "template.xlsx", rules.template, self._notes)

    def _arrived(self, paths: list[str]) -> None:
        if not (
            own := [p for p in paths if Path(p).suffix.lower() in folder.CASE_SUFFIXES_AND_LISTINGS]
        ):
            text = f"{paths[0]} is kept, but holds no cases. A seal is opened on the page Seal"
            self._not_taken([inner.Diagnostic(text, severity="info")])
            return
        # A corrected sheet is kept beside the first, and is read as that was.
        by_name = {Path(file).name: reading for file, reading in self._bench.readings.items()}
        for path in (path for path in own if Path(path).name in by_name):
            self._bench.readings[path] = by_name[Path(path).name]
        self._tabs.set_value(_READING)
        self._start(find_rules=True, arrived=own)

    def _not_taken(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        """The results of the file before must not pass for those of this one."""
        self._withdraw()
        self._work.cancel()
        self._choice, self._sources = replace(self._choice, file=""), Sources()
        self._file.value = None
        self._notes.show([])
        self._reading.clear()
        self._tabs.set_value("Results")
        self._failed(diagnostics)

    def _withdraw(self) -> None:
        self._calculation = None
        self._download.disable()
        self._downloads.withdraw()
        self._panels.props("aria-busy=true")
        if self._view:
            self._view.cancel()

    def _start(self, find_rules: bool = False, arrived: Sequence[str] = ()) -> None:
        self._withdraw()
        self._work.start(partial(self._calculate, find_rules, arrived))

    def _settled(self, find_rules: bool, arrived: Sequence[str]) -> tuple[Choice, Known, list[str]]:
        """The choice, with a file and rules where the user has named none."""
        known, files = known_rules(), folder.files(folder.CASE_SUFFIXES_AND_LISTINGS)
        choice = replace(self._choice, file=self._choice.file or next(iter(files), ""))
        if arrived:
            # Data files have few columns that any rules know.
            def most_known(file: str) -> int:
                return max(fit(rules, file, ReadingChoices())[0] for rules in known.editions)

            choice = replace(
                choice, file=max(arrived, key=most_known) if len(arrived) > 1 else arrived[0]
            )
        if find_rules and choice.file:
            reading = self._bench.readings.get(choice.file, ReadingChoices())
            choice = with_suitable_rules(choice, reading, known.editions)
        return choice, known, list(dict.fromkeys(filter(None, [*files, choice.file])))

    async def _calculate(self, find_rules: bool, arrived: Sequence[str]) -> None:
        bench, before = self._bench, self._choice
        self._sources = sources = Sources()
        self._reading.clear()
        choice, self._known, files = await bench.quick(partial(self._settled, find_rules, arrived))
        self._choice = bench.choice = choice
        bench.file, bench.rules = choice.file, choice.rules
        self._file.set_options(files, value=choice.file or None)
        if choice.rules != self._rules.value or choice.old != self._old.value or not choice.rules:
            self._rules.offer(self._known, choice.rules)
            self._old.offer(self._known, choice.old)
        taken = (
            f"{choice.rules} was chosen, as the latest of the rules that know the most columns of "
            f"{choice.file}. Choose others if they apply to your ship"
        )
        notes = [taken] if choice.rules != before.rules else []
        unsaved = {spec_of(draft.folder) for draft in await bench.quick(bench.drafts.unsaved)}
        for spec in sorted(unsaved & {choice.rules, choice.old}):
            notes.append(f"{spec} is taken as it was saved, without the edits on the page Rules")
        if others := [path for path in arrived if path != choice.file]:
            notes.append(f"kept, but not opened as cases: {', '.join(others)}")
        reading = bench.readings.get(choice.file, ReadingChoices())
        if chosen := reading.in_words():
            notes.append(f"by your choices under “{_READING}”, {'; '.join(chosen)}")
        self._notes.tell([inner.Diagnostic(text, severity="info") for text in notes])
        if not choice.file:
            self._show_instead(_EMPTY, "empty")
            return
        rules = await bench.quick(partial(sources.load, choice.rules))
        old = await bench.quick(partial(sources.load, choice.old)) if choice.old else None
        self._rules.resolved(rules.name)
        self._old.resolved(old.name if old else "")
        errors: Sequence[inner.Diagnostic]
        try:
            await self._show_results(rules, old, reading, same_file=choice.file == before.file)
            errors = self._calculation.whole.totals.errors if self._calculation else []
        except inner.RuleEngineError as error:
            self._failed(errors := error.diagnostics)
        await self._show_reading(rules, reading, errors)

    async def _show_results(
        self, rules: inner.Rules, old: inner.Rules | None, reading: ReadingChoices, same_file: bool
    ) -> None:
        arguments = partial(self._sources.arguments, self._choice.file, reading)
        calculation = await self._bench.quick(lambda: calculate(rules, old, arguments()))
        rows = await self._bench.quick(partial(rows_of, calculation))
        chosen = self._view.chosen if self._view and same_file else ""
        with self._results.clear():
            self._view = ResultsView(self._bench, calculation, rows)
        if any(row[0] == chosen for row in rows.rows):
            self._view.open(chosen)
        self._calculation = calculation
        self._download.enable()
        self._panels.props(remove="aria-busy")

    async def _show_reading(
        self, rules: inner.Rules, reading: ReadingChoices, errors: Sequence[inner.Diagnostic]
    ) -> None:
        """`errors` are those of the calculation, which may show what is still to be chosen."""
        file, sources = self._choice.file, self._sources

        def account() -> Sequence[Block]:
            options = {"opened": sources.opened, "set": reading.settings, **reading.options()}
            try:
                found = rules.inspect(Path(file), **options)
            except inner.RuleEngineError as error:
                return message_blocks([d for d in error.diagnostics if d not in first])
            others = [
                diagnostic
                for diagnostic in (*found.errors, *found.warnings)
                if diagnostic not in first
            ]
            return [*message_blocks(others), *found.blocks()]

        preview = await self._bench.quick(partial(sources.preview, rules, file, reading))
        first = preview.errors or errors[:3]
        blocks = await self._bench.quick(account)
        with self._reading.clear():
            ReadingView(preview, first, blocks, reading, self._known, self._reading_changed)
        count = doubtful(preview)
        self._reading_tab.set_label(_READING + (f" ({count} to look at)" if count else ""))

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._show_instead(
            [Heading("Nothing was computed", 2), *message_blocks(diagnostics)], "failure"
        )

    def _show_instead(self, blocks: Sequence[Block], name: str) -> None:
        self._view = None
        with self._results.clear(), box("wb-scroll"):
            View(blocks, name)
        self._panels.props(remove="aria-busy")
