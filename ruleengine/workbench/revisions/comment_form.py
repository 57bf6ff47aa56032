"""The form in which a comment is written or answered. What is typed stays until it is saved."""

import os
from collections.abc import Callable, Sequence
from functools import partial

from nicegui import ui

from ...api import inner
from ..bench import Bench
from ..widgets import FIELD, View, box, button, heading, remark
from ..work import Latest


class CommentForm:
    """`latest` gives what the page shows now, unless that is out of date."""

    def __init__(
        self, bench: Bench, latest: Callable[[], inner.Review | None], saved: Callable[[], None]
    ) -> None:
        self._bench, self._latest, self._saved, self._key = bench, latest, saved, ""
        self._review: inner.Review | None = None
        self._comment: inner.Comment | None = None
        with (
            ui.dialog().props("persistent") as self._dialog,
            ui.card().classes("wb-dialog") as card,
        ):
            self._title, self._about = heading(""), View(name="about")
            self._text = ui.textarea(on_change=self._typed).props(f"{FIELD} autofocus rows=4")
            self._author = ui.input("Your name").props(FIELD)
            self._state = ui.radio(list(inner.STATES)).props("inline dense aria-label=State")
            self._status = View(name="saving")
            with box("wb-row"):
                button("Save", self._start, main=True)
                button("Cancel", self.close)
        self._work = Latest(card, self._refused)

    def open(self, key: str, comment: inner.Comment | None = None) -> None:
        """To answer that comment. With none, to write one on that case or on the whole."""
        self._key, self._comment = key, comment
        subject = comment.number if comment else f"on {key or 'the whole calculation'}"
        self._title.set_text(f"{'Answer comment' if comment else 'Comment'} {subject}")
        self._text.set_label("Reply" if comment else "Your comment")
        self._text.value = comment.reply if comment else ""
        self._state.value = comment.state if comment else "open"
        self._author.set_visibility(not comment)
        self._state.set_visibility(bool(comment))
        self._status.show([])
        self._follow()
        self._dialog.open()

    def close(self) -> None:
        self._dialog.close()

    def _typed(self) -> None:
        if self._comment and not self._comment.reply and self._state.value == "open":
            self._state.value = "answered"

    def _follow(self) -> None:
        """Shows the files as they are now. Only what the user has seen here is ever replaced."""
        self._review = review = self._latest()
        if review:
            number = self._comment.number if self._comment else ""
            shown = review.entries(one for one in review.comments if one.number == number)
            self._about.show(
                [*shown, *remark(f"It will be saved in {os.path.relpath(review.table)}.")]
            )

    def _start(self) -> None:
        if self._dialog.value and not self._work.busy:
            self._work.start(self._save)

    async def _save(self) -> None:
        review, text = self._review, self._text.value or ""
        if not review or review is not self._latest():
            hint = "nothing was saved. Check that your text still fits, and save again"
            raise inner.InputError(
                inner.Diagnostic("the files have changed on the disk", hint=hint)
            )
        if self._comment:
            save = partial(review.answer, self._comment, text, self._state.value)
        else:
            save = partial(review.write, self._key, self._author.value or "", text)
        await self._bench.quick(save)
        self.close()
        self._saved()

    def _refused(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._status.tell(diagnostics)
        self._follow()
