"""The maintainer's page: the rules as a book, an editor in it, and what the edits do."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from nicegui import ui

from ...api import inner
from ...document.model import Entry, Paragraph
from ...document.numbers import counted
from .. import prover
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Sources, calculate
from ..drafts import spec_of
from ..folder import inside
from ..pickers import Known, RulesSelect, known_rules
from ..widgets import FIELD, View, asked, box, button, set_address, top_bar
from ..work import Latest, Work
from .book_view import BookView, OpenBook, book_of
from .dialogs import Dialogs
from .editor import Editor, Listeners
from .impact import Impact, Version

T = TypeVar("T")
_CHANGED = "the draft was changed in another tab, or on the disk"


class RulesPage:
    """It shows `_spec`, or the draft that was started from there."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._spec, self._shown = bench, "", OpenBook([])
        self._draft: inner.Draft | None = None
        self._editor: Editor | None = None
        self._known, self._folder = Known({}, [], []), ""
        top_bar("Rules")
        with ui.element("main").classes("wb-page") as page:
            self._toolbar()
            self._notes = View(name="notes")
            with box("wb-rules"):
                self._book = BookView(self._go_to, self._ask_to_confirm)
                with box("wb-scroll wb-side wb-impact") as self._side:
                    self._changed = box("wb-row")
                    self._impact = Impact(
                        bench, self._mark, lambda name: self._do(partial(self._supersede, name))
                    )
        self._ask = Dialogs()
        self._work, self._listing = Latest(page, self._notes.tell), Latest(page, self._notes.tell)
        self._warming = Latest(page, lambda _: None)
        self._show_draft(False)
        self._do(partial(self._begin, asked()), "Opening the rules")
        ui.timer(WATCH_SECONDS, self._follow_others, immediate=False)

    def _toolbar(self) -> None:
        with box("wb-toolbar"):
            self._select = RulesSelect("Rules").on_value_change(self._chosen)
            search = ui.element("input").classes("wb-search").props("type=search")
            search.props('aria-label="Search the rules" placeholder="Words, name, symbol, clause"')
            with ui.button("Add", icon="add").props("no-caps outline"), ui.menu():
                asks = {kind: partial(self._ask_for_item, kind) for kind in inner.forms.SKELETONS}
                asks["worked example"] = partial(self._do, self._ask_for_example, "Computing")
                for kind, ask in asks.items():
                    ui.menu_item(kind.capitalize(), ask).props("role=menuitem")
            ui.label().classes("wb-found wb-dim wb-grow").props("role=status")
            with box("wb-row") as self._saving:
                self._state = ui.label().classes("wb-state").props("role=status")
                self._name = ui.input("Name of the draft").props(FIELD)
                self._discarding = button("Discard", self._ask_to_discard)
                button("Save", partial(self._do, self._ask_to_save, "Checking, to save"), main=True)

    def _show_draft(self, visible: bool) -> None:
        self._side.set_visibility(visible)
        self._saving.set_visibility(visible)

    @property
    def _item(self) -> str:
        """The one that is open."""
        return self._editor.name if self._editor else ""

    def _do(self, work: Work, doing: str = "", is_a_step: bool = False) -> None:
        """Nothing that is typed is lost on the way to other work, which a refused edit stops.
        Back returns from a step."""

        async def in_turn() -> None:
            self._notes.show([])
            if self._editor:
                await self._editor.flush()
            await work()
            self._set_address(is_a_step)

        self._work.then(in_turn, doing)

    def _set_address(self, is_a_step: bool = False) -> None:
        ui.run_javascript(f"wb.hasAddress = {str(is_a_step).lower()}")
        set_address(rules=self._spec, item=self._item)
        ui.run_javascript("wb.noteAddress()")

    async def _begin(self, address: Mapping[str, str]) -> None:
        drafts = self._bench.drafts
        unsaved = [spec_of(draft.folder) for draft in await self._bench.quick(drafts.unsaved)]
        said = f"unsaved edits were kept, in {', '.join(unsaved)}"
        self._notes.tell(
            [*drafts.faults, *([inner.Diagnostic(said, severity="info")] if unsaved else [])]
        )
        known = await self._bench.quick(known_rules)
        self._select.offer(known.titles, "")
        liked = [address.get("rules"), *unsaved[::-1], self._bench.rules, known.editions[-1]]
        await self._open(next(filter(None, liked)), address.get("item", ""))

    def _chosen(self) -> None:
        if (spec := self._select.value) and spec != self._spec:
            self._select.set_value(self._spec)
            self._do(partial(self._open, spec), f"Opening {spec}", is_a_step=True)

    async def _open(self, spec: str, item: str = "") -> None:
        """If it is cancelled, the page goes on with the rules that it had."""
        drafts = self._bench.drafts
        self._close_editor()
        self._known = await self._bench.quick(known_rules)

        def read() -> tuple[inner.Draft | None, OpenBook]:
            draft, unsaved = None, (spec_of(draft.folder) for draft in drafts.unsaved())
            with suppress(inner.RuleEngineError):  # the book says why
                draft = drafts.get(spec) if spec in (*self._known.drafts, *unsaved) else None
            return draft, book_of(spec, draft)

        self._draft, self._shown = await self._bench.quick(read)
        self._spec = spec
        self._impact.fade()
        self._listing.cancel()
        self._select.offer(self._known.titles, spec)
        self._book.show(self._shown)
        await self._list()
        await self._follow_draft()
        if (rules := self._shown.printed) and not self._warming.busy:
            self._warming.start(partial(self._bench.slow, partial(inner.reading.warm_up, rules)))
        if item:
            await self._edit(item)

    async def _draw(self) -> None:
        self._shown = await self._bench.quick(partial(book_of, self._spec, self._draft))
        self._book.show(self._shown)

    async def _list(self) -> None:
        """Brings the toolbar and the list of changed items up to date."""
        draft, drafts = self._draft, self._bench.drafts

        def read() -> tuple[str, dict[str, str], list[str]]:
            titles = {spec_of(draft.folder): "with unsaved edits" for draft in drafts.unsaved()}
            names = []
            with suppress(Exception):  # the book says why the draft cannot be read
                names = draft.names if draft else []
            return drafts.spec(draft) if draft else self._spec, titles, names

        self._spec, titles, names = await self._bench.quick(read)
        unsaved, saved = bool(draft and draft.unsaved), bool(draft and draft.folder.exists())
        self._select.offer({**self._known.titles, **titles}, self._spec)
        self._state.set_text("Not saved yet" if unsaved else "Saved" if saved else "")
        self._discarding.set_enabled(unsaved)
        with self._changed.clear():
            ui.label("Changed:").classes("wb-dim").set_visibility(bool(names))
            for name in names:
                button(name, partial(self._go_to, name)).classes("wb-small")

    async def _follow_draft(self) -> None:
        self._show_draft(bool(self._draft))
        if self._draft:
            if self._folder != (folder := self._draft.folder.name):
                self._folder = self._name.value = folder
            if self._shown.rules:
                await self._impact.offer_cases(self._shown.rules)
            self._impact.show(self._draft)

    def _follow_others(self) -> None:
        async def catch_up() -> None:
            await self._reopen(self._item)
            said = f"{_CHANGED}, and is shown as it is now"
            self._notes.tell([inner.Diagnostic(said, severity="info")])

        if not (self._work.busy or self._ask.is_open) and self._impact.is_behind:
            self._impact.fade()
            self._do(catch_up)

    async def _reopen(self, item: str = "") -> None:
        """An item that the draft had added may be gone."""
        draft = self._draft
        spec = await self._bench.quick(partial(self._bench.drafts.spec, draft)) if draft else ""
        await self._open(spec or self._spec)
        with suppress(inner.RuleEngineError):
            await self._edit(item)

    async def _started(self) -> inner.Draft:
        if not self._shown.rules:
            raise inner.InputError("these rules do not load, so they cannot be amended")
        if not self._draft:
            self._draft = await self._bench.quick(partial(self._bench.drafts.start, self._spec))
            await self._follow_draft()
            self._warming.start(partial(self._bench.prover.ask, prover.warm_up, self._spec))
        return self._draft

    async def _change(self, change: Callable[..., T], *arguments: object) -> T:
        """Calls `change` with the draft and the arguments, and keeps what it did."""
        draft = await self._started()

        def changed() -> T:
            answer = change(draft, *arguments)
            self._bench.drafts.keep(draft)
            return answer

        return await self._bench.quick(changed)

    def _close_editor(self) -> None:
        if self._editor:
            self._editor.cancel()
            self._editor.element.delete()
        self._editor = None

    def _go_to(self, name: str) -> None:
        self._do(partial(self._edit, name), is_a_step=True)

    async def _edit(self, name: str, blanks: Mapping[str, Any] | None = None) -> None:
        """With no name, it only closes the editor."""
        if before := self._item:
            self._close_editor()
            await self._draw()
        if name and self._shown.rules:
            draft, rules = await self._started(), self._shown.rules
            await self._bench.quick(partial(draft.yaml, name))  # it refuses a name that it lacks
            listeners = Listeners(self._typed, self._taken, self._go_to, self._ask_to_undo)
            with self._book.place_of(name, near=before):
                self._editor = Editor(self._bench, draft, name, rules, listeners)
            await self._editor.draw(blanks)
        else:
            self._book.go_to(before)
        await self._list()
        if self._draft:
            self._impact.show(self._draft)

    def _typed(self) -> None:
        self._impact.fade()
        self._listing.cancel()
        self._state.set_text("Not saved yet")
        self._notes.show([])

    def _taken(self) -> None:
        async def list_it() -> None:
            await self._list()
            self._set_address()

        if self._draft:
            self._impact.show(self._draft)
            self._listing.start(list_it)

    async def _mark(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        if self._editor:
            await self._editor.mark(diagnostics)

    async def _supersede(self, other: str) -> None:
        """It is noted with the item that is open, or else with the first that is changed."""
        item = self._item

        def note(draft: inner.Draft) -> None:
            draft.supersede(item if item in draft.names else next(iter(draft.names), item), other)

        await self._change(note)
        await self._edit(item)

    def _ask_for_item(self, kind: str) -> None:
        async def add(skeleton: inner.forms.Skeleton, name: str, about: str, clause: str) -> None:
            await self._change(inner.forms.add_item, skeleton, name, about, clause)
            blanks = {"description": "", **skeleton.keys}
            self._do(partial(self._edit, name, blanks), is_a_step=True)

        self._ask.new_item(kind, add)

    async def _ask_for_example(self) -> None:
        draft = await self._started()
        if not (file := self._impact.file):
            raise inner.InputError("an example starts from a case: choose a file under Cases")

        def computed() -> tuple[inner.Result, list[str]]:
            return calculate(draft.load(), None, Sources().arguments(file)).result, draft.names

        async def add(id: str, names: Sequence[str]) -> None:
            self._go_to(await self._change(inner.forms.add_example, result, id, names))

        result, changed = await self._bench.quick(computed)
        self._ask.new_example(result, file, changed, add)

    def _ask_to_confirm(self, name: str, entry: Entry) -> None:
        async def show() -> None:
            item = self._item
            self._close_editor()
            await self._draw()
            await self._edit(item)
            self._book.go_to(name)

        async def confirm(by: str, page: str) -> None:
            assert printed
            await self._bench.quick(partial(inner.reading.confirm, printed, name, by, page, inside))
            self._do(show)

        printed = self._shown.printed
        self._ask.confirmation(entry, confirm)

    def _ask_to_undo(self, name: str) -> None:
        async def undo() -> None:
            await self._change(inner.forms.undo, name)
            self._close_editor()
            self._do(partial(self._reopen, name))

        self._ask.whether(f"Take {name} out of the draft?", "Take it out", "Keep it", undo)

    def _ask_to_discard(self) -> None:
        async def discard() -> None:
            self._close_editor()
            self._impact.fade()
            if self._draft:
                await self._bench.quick(partial(self._bench.drafts.discard, self._draft))
            self._do(self._reopen)

        title = "Discard all edits since this draft was saved?"
        self._ask.whether(title, "Discard them", "Keep them", discard)

    async def _ask_to_save(self) -> None:
        """Only what this tab has shown is saved."""
        draft, name = await self._started(), (self._name.value or "").strip()
        if self._impact.is_behind:
            raise inner.InputError(f"{_CHANGED}, so nothing was saved")
        version = Version.of(draft)
        errors = await self._impact.errors(version) if version.is_something else []

        def write() -> str:
            if version != Version.of(draft):
                raise inner.InputError(f"{_CHANGED}, so nothing was saved")
            return self._bench.drafts.save(draft, name)

        async def show(files: str) -> None:
            item = self._item
            await self._reopen()
            self._book.go_to(item)
            faults = f", with {counted(len(errors), 'error')}" if errors else ""
            said = f"Saved in {self._spec}{faults}: {files}. "
            said += "The commands and the page Cases take it by that name."
            self._notes.show([Paragraph(said, f"wb-message is-{'warning' if errors else 'good'}")])

        async def save() -> None:
            self._do(partial(show, await self._bench.quick(write)))

        if errors:
            title = f"The check finds {counted(len(errors), 'error')}. Save all the same?"
            self._ask.whether(title, "Save with errors", "Go back", save, errors)
        else:
            await save()
