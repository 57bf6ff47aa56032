"""The page of two revisions: which files they are, and the sheet of their changes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph
from .. import folder
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Sources
from ..case_file import CaseFile
from ..pickers import RulesSelect, known_rules
from ..results.downloads import download
from ..uploads import upload_button
from ..widgets import FIELD, View, asked, box, button, message_blocks, remark, set_address, top_bar
from ..work import Latest
from .changes_view import ChangesView

_SUFFIXES = (".zip", *folder.OPENED)
_SHEETS = {"PDF": ".pdf", "HTML": ".html", "Workbook": ".xlsx"}
_EMPTY = (
    Heading("Drop two revisions here, or choose them above", 2),
    Paragraph("Each is a seal, a case file that names its rules, or a table of cases."),
    Paragraph("Drop a case file together with the files that it names."),
)


class RevisionsPage:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._sources = bench, Sources()
        self._choice = {name: asked().get(name, "") for name in ("old", "new", "rules")}
        top_bar("Revisions")
        with ui.element("main").classes("wb-page wb-revisions") as page:
            self._toolbar()
            self._notes = View(name="notes")
            with box("wb-scroll") as self._instead:
                self._message = View(name="failure")
                self._again = button("Compare again", self._start)
            self._view = ChangesView(bench, asked().get("case", ""), self._name, self._start)
        self._work, self._writing = Latest(page, self._failed), Latest(page, self._notes.tell)
        self._choose()
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _toolbar(self) -> None:
        with box("wb-toolbar"):
            old = ui.select([], label="Old revision").props(FIELD).classes("wb-file")
            button("Swap", lambda: self._choose(old=self._choice["new"], new=self._choice["old"]))
            new = ui.select([], label="New revision").props(FIELD).classes("wb-file")
            self._rules = RulesSelect("Rules")
            self._rules.set_visibility(False)
            upload_button("Open", self._bench, self._arrived, self._not_taken)
            with box("wb-row wb-last"):
                ui.label("Sheet of changes:")
                self._sheets = [
                    button(kind, partial(self._download, suffix), main=True)
                    for kind, suffix in _SHEETS.items()
                ]
        self._fields = {"old": old, "new": new, "rules": self._rules}
        for name, field in self._fields.items():
            field.on_value_change(partial(self._chosen, name))

    def _chosen(self, name: str) -> None:
        if (value := self._fields[name].value) and value != self._choice[name]:
            self._choose(**{name: value})

    def _choose(self, **changes: str) -> None:
        self._choice |= changes
        for side in ("old", "new"):
            field, file = self._fields[side], self._choice[side]
            field.set_options(
                [*dict.fromkeys(filter(None, [*field.options, file]))], value=file or None
            )
        self._view.close()
        self._name()
        self._start()

    def _name(self) -> None:
        set_address(**self._choice, case=self._view.case)

    def _follow_the_disk(self) -> None:
        if not self._work.busy and self._sources.have_changed():
            self._start()

    def _arrived(self, paths: list[str]) -> None:
        self._withdraw()
        self._work.start(partial(self._take, paths))

    async def _take(self, paths: list[str]) -> None:
        try:
            found = await self._bench.quick(partial(_revisions_among, paths))
        except inner.RuleEngineError as error:
            self._not_taken(error.diagnostics)
            return
        sides = ["old", "new"] if len(found) == 2 else ["new" if self._choice["old"] else "old"]
        self._choose(**dict(zip(sides, found, strict=True)))
        how = "by the order of their names, " if len(found) == 2 else ""
        taken = ", and ".join(f"{self._choice[side]} as the {side} revision" for side in sides)
        self._notes.tell([inner.Diagnostic(f"{how}the page took {taken}", severity="info")])

    def _not_taken(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        """The changes of the files before must not pass for those of these."""
        self._choose(old="", new="")
        self._notes.tell(diagnostics)

    def _withdraw(self) -> None:
        self._sources = Sources()
        self._view.fade()
        self._notes.show([])
        for sheet in self._sheets:
            sheet.disable()

    def _start(self) -> None:
        self._withdraw()
        old, new = self._choice["old"], self._choice["new"]
        doing = f"Comparing {old} with {new}" if old and new else ""
        if not self._view.visible:
            self._show_instead(remark(f"{doing}…") if doing else _EMPTY, is_empty=not doing)
        self._work.start(self._compare, doing)

    async def _compare(self) -> None:
        bench, sources = self._bench, self._sources
        old, new, rules = self._choice.values()
        files = await bench.quick(partial(folder.files, _SUFFIXES))
        for side in ("old", "new"):
            self._fields[side].set_options([*dict.fromkeys(filter(None, [*files, old, new]))])
        self._rules.set_visibility(False)
        if not (old and new):
            return
        # A table is read with all that the user has said of it on the page Cases.
        paths = [await bench.slow(partial(_as_said, file, sources)) for file in (old, new)]
        old, new = (path.as_posix() for path in paths)
        tables = await bench.slow(
            lambda: [path for path in paths if not inner.names_its_rules(path, sources.opened)]
        )
        if tables:
            self._rules.offer((await bench.quick(known_rules)).titles, rules)
            self._rules.set_visibility(True)
            if not rules:
                advice = Paragraph(f"{tables[0]} names none. Choose them above, under “Rules”.")
                self._show_instead([Heading("Which rules apply?", 2), advice], is_empty=True)
                return
        loaded = await bench.quick(partial(sources.load, rules)) if tables else None
        review = await bench.slow(
            partial(inner.Review, Path(old), Path(new), loaded, sources.opened)
        )
        await self._view.show(review, old, new)
        self._instead.set_visibility(False)
        for sheet in self._sheets:
            sheet.enable()

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._show_instead([Heading("Nothing was compared", 2), *message_blocks(diagnostics)])
        self._again.set_visibility(True)

    def _show_instead(self, blocks: Sequence[Block], is_empty: bool = False) -> None:
        self._view.set_visibility(False)
        self._again.set_visibility(False)
        self._instead.set_visibility(True)
        self._message.classes(replace=f"ruleengine wb-{'empty' if is_empty else 'failure'}")
        self._message.show(blocks)

    def _download(self, suffix: str) -> None:
        if review := self._view.review:
            old, new = (Path(self._choice[side]).stem for side in ("old", "new"))
            name = f"changes-{old}-to-{new}{suffix}"
            write = partial(download, self._bench, name, review.revisions.report, self._notes)
            self._writing.then(write, f"Writing {name}")


def _as_said(file: str, sources: Sources) -> Path:
    return Path(file) if file.lower().endswith(".zip") else CaseFile(file, sources.opened).source


def _revisions_among(paths: Sequence[str]) -> list[str]:
    """One or two, in the order of their names. Tables that come with a case file are its own."""
    usable = [path for path in paths if path.lower().endswith(_SUFFIXES)]
    whole = [path for path in usable if inner.names_its_rules(Path(path), Sources().opened)]
    has_a_case_file = any(not path.lower().endswith(".zip") for path in whole)
    found = whole if has_a_case_file or len(whole) > 1 else usable
    if len(found) not in (1, 2):
        message = f"of the files that were dropped, {len(found) or 'none'} could be a revision"
        raise inner.InputError(inner.Diagnostic(message, hint="they are kept: choose two above"))
    return sorted(found, key=lambda path: inner.in_natural_order(Path(path).stem.lower()))
