"""The report, the live workbook and the seal of what is on the screen."""

import asyncio
import tempfile
import warnings
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from nicegui import ui

from ...api import inner
from ...document.model import FontWarning, Paragraph, Span
from .. import folder
from ..bench import Bench
from ..calculation import Calculation
from ..widgets import FIELD, View, box, button, heading, message_blocks, remark
from ..work import Latest

_DETAILS = {"project": "Project", "hull": "Hull", "prepared by": "Prepared by"}
_PASSPHRASE = "If the key has a passphrase, type it in the window that runs the workbench."
_ONE_AT_A_TIME = Lock()
"""Warnings are caught for all threads at once."""
_KINDS = {
    "Report as PDF": ("report.pdf", "The calculation sheet, or the impact of the change"),
    "Report as a page": ("report.html", "The same, with tables that sort and symbols that link"),
    "Live workbook": ("workbook.xlsx", "Every step as an Excel formula"),
    "Seal": ("seal.zip", "Rules, inputs, results and report, for a surveyor to replay"),
}


def _made(name: str, write: Callable[[Path], str | None]) -> tuple[bytes, str, list[str]]:
    """The file, what the writer gave, and its warnings."""
    with (
        _ONE_AT_A_TIME,
        tempfile.TemporaryDirectory() as home,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", FontWarning)
        said = write(path := Path(home, name))
        heard = [str(message.message) for message in caught if message.category is FontWarning]
        return path.read_bytes(), said or "", heard


async def download(
    bench: Bench, name: str, write: Callable[[Path], str | None], status: View, hint: str = ""
) -> None:
    """What `write` gives is a seal's fingerprint."""
    status.show(remark(f"Writing {name}… {hint}"))
    content, fingerprint, heard = await bench.slow(partial(_made, name, write))
    ui.download.content(content, name)
    blocks = message_blocks([inner.Diagnostic(text, severity="warning") for text in heard])
    if fingerprint:
        lead = "Send its fingerprint to the surveyor separately: "
        blocks.append(Paragraph([lead, Span(fingerprint, "code wb-fingerprint")]))
    status.show([Paragraph(f"{name} is among your downloads."), *blocks])


class Downloads:
    """`for_project` saves the lines of the project, and gives the calculation."""

    def __init__(
        self, bench: Bench, for_project: Callable[[Mapping[str, str]], Awaitable[Calculation]]
    ) -> None:
        self._bench, self._for_project, self._file = bench, for_project, Path()
        self._keys: dict[str, str] = {}
        """How the case file spells each line of the project."""
        with ui.dialog() as self._dialog, ui.card().classes("wb-dialog") as card:
            self._heading = heading("")
            with box("wb-row"):
                self._details = {
                    key: ui.input(label).props(FIELD).classes("wb-grow")
                    for key, label in _DETAILS.items()
                }
            with box("wb-kinds"):
                for kind, (name, text) in _KINDS.items():
                    button(kind, partial(self._start, name))
                    ui.label(text)
            with box("wb-row"):
                self._key = ui.select([], label="Sign the seal with the key")
                self._previous = ui.select([], label="It follows the seal")
            for select in (self._key, self._previous):
                select.props(f"{FIELD} clearable").classes("wb-grow")
            self._status = View(name="download")
            button("Close", self.close)
        self._work = Latest(card, self._status.tell)

    def open(self, calculation: Calculation, file: Path) -> None:
        stated = inner.project_of(calculation.result)
        self._file = file
        for key, field in self._details.items():
            words = (inner.fold(key), "name") if key == "project" else (inner.fold(key),)
            own = (one for word in words for one in stated if inner.fold(one) == word)
            self._keys[key] = next(own, key)
            field.value = stated.get(self._keys[key], "")
        pairs = (name.removesuffix(".pub") for name in folder.files([".pub"]))
        keys, seals = [name for name in pairs if Path(name).is_file()], folder.files([".zip"])
        for select, options in ((self._key, keys), (self._previous, seals)):
            select.set_options(options, value=None)
            select.set_visibility(bool(options))
        self._heading.text = f"Download for {file.as_posix()}"
        sealed = f"A seal holds one edition: {calculation.result.rules.name}."
        self._status.show(remark(sealed) if len(calculation.sides) > 1 else [])
        self._dialog.open()

    def close(self) -> None:
        self._dialog.close()

    def _start(self, name: str) -> None:
        typed = {self._keys[key]: (one.value or "").strip() for key, one in self._details.items()}
        whole_name = f"{self._file.stem}-{name}"
        named = {"sign": self._key.value, "previous": self._previous.value}
        sealing: dict[str, Any] = {key: Path(path) for key, path in named.items() if path}
        # It is of the calculation that is on the screen now, however long it waits for its turn.
        asked = asyncio.ensure_future(self._for_project(typed))

        async def work() -> None:
            calculation = await asked
            for path in sealing.values():
                folder.inside(path)
            seal = partial(calculation.result.seal, **sealing)
            write = seal if name.endswith(".zip") else calculation.whole.report
            hint = _PASSPHRASE if write is seal and "sign" in sealing else ""
            await download(self._bench, whole_name, write, self._status, hint)

        self._work.then(work, f"Writing {whole_name}")
