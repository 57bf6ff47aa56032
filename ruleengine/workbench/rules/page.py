"""The maintainer's page: the rules as a book, an editor in it, and what the edits do."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from nicegui import ui

from ...api import inner
from ...document.model import Block, Heading, Paragraph
from .. import prover
from ..bench import Bench
from ..calculation import Sources
from ..drafts import spec_of
from ..pickers import Known, RulesSelect, known_rules
from ..widgets import FIELD, View, box, button, heading, message_blocks, top_bar
from ..work import Latest
from .book_view import BookView, pages_of
from .editor import Editor, Listeners
from .impact import Impact


class RulesPage:
    """It shows `_spec`, or the draft that was started from there."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._spec = bench, ""
        self._rules: inner.Rules | None = None
        self._draft: inner.Draft | None = None
        self._editor: Editor | None = None
        self._known = Known({}, [], [])
        top_bar("Rules")
        with ui.element("main").classes("wb-page") as page:
            self._toolbar()
            self._notes = View(name="notes")
            with box("wb-rules"):
                self._book = BookView(self._go_to)
                with box("wb-scroll wb-side wb-impact") as self._side:
                    self._changed = box("wb-row")
                    self._impact = Impact(
                        bench,
                        self._mark,
                        lambda name: self._after_the_edit(partial(self._supersede, name)),
                    )
        with ui.dialog() as self._question, ui.card().classes("wb-dialog"):
            heading("Discard all edits since this draft was saved?")
            with box("wb-row"):
                button("Keep them", self._question.close, main=True)
                button("Discard them", lambda: self._work.then(self._discard))
        self._work, self._listing = Latest(page, self._notes.tell), Latest(page, self._notes.tell)
        self._warming = Latest(page, self._notes.tell)
        self._show_draft(False)
        self._work.then(self._begin)

    def _toolbar(self) -> None:
        with box("wb-toolbar"):
            self._select = RulesSelect("Rules").on_value_change(self._chosen)
            search = ui.element("input").classes("wb-search").props("type=search")
            search.props(
                'aria-label="Search the rules" placeholder="Search: words, name or clause"'
            )
            ui.label().classes("wb-found wb-dim wb-grow").props("role=status")
            with box("wb-row") as self._saving:
                self._state = ui.label().classes("wb-state").props("role=status")
                self._name = ui.input("Name of the draft").props(FIELD)
                self._discarding = button("Discard", lambda: self._question.open())
                button("Save", partial(self._after_the_edit, self._save), main=True)

    def _show_draft(self, visible: bool) -> None:
        self._side.set_visibility(visible)
        self._saving.set_visibility(visible)

    def _after_the_edit(self, work: Callable[[], Awaitable[None]]) -> None:
        """Nothing that is typed is lost on the way to other work, which a refused edit stops."""

        async def both() -> None:
            self._notes.show([])
            if self._editor:
                await self._editor.flush()
            await work()

        self._work.then(both)

    async def _begin(self) -> None:
        drafts = self._bench.drafts
        unsaved = [spec_of(draft.folder) for draft in await self._bench.quick(drafts.unsaved)]
        said = f"unsaved edits were kept, in {', '.join(unsaved)}"
        self._notes.tell(
            [*drafts.faults, *([inner.Diagnostic(said, severity="info")] if unsaved else [])]
        )
        editions = (await self._bench.quick(known_rules)).editions
        await self._open(next(filter(None, [*unsaved[::-1], self._bench.rules, editions[-1]])))

    def _chosen(self) -> None:
        if (spec := self._select.value) and spec != self._spec:
            self._select.set_value(self._spec)
            self._after_the_edit(partial(self._open, spec))

    async def _open(self, spec: str) -> None:
        drafts, before = self._bench.drafts, self._draft
        self._close_editor()
        self._impact.fade()
        self._listing.cancel()

        self._known = await self._bench.quick(known_rules)

        def draft_of() -> inner.Draft | None:
            if before:
                drafts.release(before)
            is_draft = spec in self._known.drafts or any(
                spec == spec_of(draft.folder) for draft in drafts.unsaved()
            )
            return drafts.get(spec) if is_draft else None

        self._spec, self._draft = spec, await self._bench.quick(draft_of)
        await self._draw()
        await self._follow_draft()

    async def _draw(self) -> None:
        """While a draft does not load, the book is that of the rules which it amends."""
        draft, spec = self._draft, self._spec

        def read() -> tuple[inner.Rules | None, Sequence[Block], str]:
            loaders: list[Callable[[], inner.Rules]]
            loaders = [draft.load, lambda: draft.base] if draft else [partial(Sources().load, spec)]
            lead: list[Block] = []
            for load in loaders:
                try:
                    blocks, words = pages_of(rules := load())
                    return rules, [*lead, *blocks], words
                except inner.RuleEngineError as error:
                    said = "The draft does not load, so these are the rules that it amends."
                    lead, faults = [Paragraph(said, "wb-message is-warning")], error.diagnostics
            return None, [Heading("These rules do not load", 2), *message_blocks(faults)], "[]"

        self._rules, blocks, words = await self._bench.quick(read)
        self._book.show(blocks, words)
        await self._list()

    async def _list(self) -> None:
        """Brings the toolbar and the list of changed items up to date."""
        draft, drafts = self._draft, self._bench.drafts

        def read() -> tuple[dict[str, str], list[str], bool]:
            titles = {spec_of(draft.folder): "with unsaved edits" for draft in drafts.unsaved()}
            names = draft.names if draft else []
            return {**self._known.titles, **titles}, names, bool(draft and draft.unsaved)

        titles, names, unsaved = await self._bench.quick(read)
        saved = bool(draft and draft.folder.exists())
        if draft and (unsaved or saved):
            self._spec = spec_of(draft.folder)
        self._select.offer(titles, self._spec)
        self._state.set_text("Not saved yet" if unsaved else "Saved" if saved else "")
        self._discarding.set_enabled(unsaved)
        with self._changed.clear():
            ui.label("Changed:").classes("wb-dim").set_visibility(bool(names))
            for name in names:
                button(name, partial(self._go_to, name)).classes("wb-small")

    async def _follow_draft(self) -> None:
        self._show_draft(bool(self._draft))
        if self._draft:
            self._name.set_value(self._draft.folder.name)
            if self._rules:
                await self._impact.offer_cases(self._rules)
            self._impact.show(self._draft)

    def _close_editor(self) -> None:
        if self._editor:
            self._editor.cancel()
            self._editor.element.delete()
        self._editor = None

    def _go_to(self, name: str) -> None:
        self._after_the_edit(partial(self._edit, name))

    async def _edit(self, name: str) -> None:
        """With no name, it only closes the editor."""
        if before := self._editor.name if self._editor else "":
            self._close_editor()
            await self._draw()
        if not (name and self._rules):
            self._book.go_to(before)
        else:
            if not self._draft:
                self._draft = await self._bench.quick(partial(self._bench.drafts.start, self._spec))
                await self._follow_draft()
                self._warming.start(partial(self._bench.prover.ask, prover.warm_up, self._spec))
            listeners = Listeners(self._typed, self._taken, self._go_to)
            with self._book.place_of(name, near=before):
                self._editor = Editor(self._bench, self._draft, name, self._rules, listeners)
            await self._editor.draw()
        self._taken()

    def _typed(self) -> None:
        self._impact.fade()
        self._listing.cancel()
        self._state.set_text("Not saved yet")
        self._notes.show([])

    def _taken(self) -> None:
        if self._draft:
            self._impact.show(self._draft)
            self._listing.start(self._list)

    async def _mark(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        if self._editor:
            await self._editor.mark(diagnostics)

    async def _supersede(self, other: str) -> None:
        """It is noted with the item that is open, or else with the first that is changed."""
        draft, edited = self._draft, self._editor.name if self._editor else ""
        assert draft

        def note() -> None:
            names = draft.names
            draft.supersede(edited if edited in names else next(iter(names), edited), other)
            self._bench.drafts.keep(draft)

        await self._bench.quick(note)
        await self._edit(edited)

    async def _save(self) -> None:
        draft = self._draft
        assert draft
        name, edited = (self._name.value or "").strip(), self._editor.name if self._editor else ""
        if not name:
            raise inner.InputError("give the draft a name, which becomes that of its folder")
        written = await self._bench.quick(partial(self._bench.drafts.save, draft, name))
        await self._open(spec := spec_of(draft.folder))
        self._book.go_to(edited)
        files = ", ".join(path.name for path in written) or "no file needed writing"
        said = f"Saved in {spec}: {files}. The commands and the page Cases take it by that name."
        self._notes.show([Paragraph(said, "wb-message is-good")])

    async def _discard(self) -> None:
        draft = self._draft
        assert draft
        self._question.close()
        self._close_editor()
        self._notes.show([])
        self._impact.fade()
        spec = await self._bench.quick(partial(self._bench.drafts.discard, draft))
        await (self._open(spec) if spec else self._begin())
