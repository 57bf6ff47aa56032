"""What the page asks in a dialog."""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager

from nicegui import ui

from ...api import inner
from ...document.model import Entry
from ..widgets import FIELD, View, box, button, heading, remark
from ..work import Latest, Work

_MAX_LISTED = 2000


class Dialogs:
    """A question stays open until its answer is taken, and else shows why it was not."""

    def __init__(self) -> None:
        with ui.dialog() as self._dialog:
            self._card = ui.card().classes("wb-dialog")
        self._work, self._by = Latest(self._card, self._refused), ""

    @property
    def is_open(self) -> bool:
        return bool(self._dialog.value) or self._work.busy

    def _refused(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._refusal.tell(diagnostics)

    @contextmanager
    def _asking(self, title: str, yes: str, work: Work, no: str = "Cancel") -> Iterator[None]:
        async def answer() -> None:
            await work()
            self._dialog.close()

        def agreed() -> None:
            if self._dialog.value and not self._work.busy:
                self._work.start(answer)

        with self._card.clear():
            heading(title)
            yield
            self._refusal = View(name="refusal")
            with box("wb-row"):
                # The answer that loses nothing stands out.
                button(yes, agreed, main=no == "Cancel")
                button(no, self._dialog.close, main=no != "Cancel")
        self._dialog.open()

    def whether(
        self, title: str, yes: str, no: str, work: Work, causes: Sequence[inner.Diagnostic] = ()
    ) -> None:
        with self._asking(title, yes, work, no):
            View(name="causes").tell(causes)

    def new_item(
        self, kind: str, add: Callable[[inner.forms.Skeleton, str, str, str], Awaitable[None]]
    ) -> None:
        """`add` is given the skeleton, the name, the description and the clause."""
        skeletons = inner.forms.SKELETONS[kind]

        def work() -> Awaitable[None]:
            return add(skeletons[form.value], name.value.strip(), about.value, clause.value)

        with self._asking(f"A new {kind}", "Add", work):
            form = ui.radio(list(skeletons), value=next(iter(skeletons))).props("dense")
            name = _field("Name in formulas", "corrosion_margin").props("autofocus")
            about, clause = _field("Description", "What it is"), _field("Clause", "Sec 2 [3.1.2]")

    def new_example(
        self,
        result: inner.Result,
        file: str,
        changed: Sequence[str],
        add: Callable[[str, Sequence[str]], Awaitable[None]],
    ) -> None:
        """`add` is given the case and the values. Those that are `changed` are proposed."""
        ids = [str(id) for id in result["id"][:_MAX_LISTED]]
        names = inner.forms.can_be_expected(result.rules)
        with self._asking("A new worked example", "Add", lambda: add(case.value, values.value)):
            case = ui.select(ids, label=f"Case of {file}", value=ids[0], with_input=True)
            proposed = [name for name in changed if name in names]
            values = ui.select(
                names, label="Values to check", value=proposed, multiple=True, with_input=True
            )
            case.props(FIELD)
            values.props(f"{FIELD} use-chips")
            said = "It starts with what the draft computes. Put in your own figures afterwards."
            View(remark(said))

    def confirmation(self, entry: Entry, confirm: Callable[[str, str], Awaitable[None]]) -> None:
        """`confirm` is given the reader's name and the page."""

        def work() -> Awaitable[None]:
            self._by = by.value
            return confirm(by.value, page.value)

        with self._asking("Does this agree with your printed copy?", "It agrees", work):
            View([Entry(entry.head, entry.aside, entry.body)], "quoted")
            by, page = _field("Your name", ""), _field("Page of your copy", "")
            by.set_value(self._by)
            View(remark("Reports will give this as your statement."))


def _field(label: str, example: str) -> ui.input:
    return ui.input(label, placeholder=example).props(FIELD)
