"""The report, the live workbook and the seal of what is on the screen."""

import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Lock

from nicegui import ui

from ...api import inner
from ...document.model import FontWarning, Paragraph, Span
from ..bench import Bench
from ..calculation import Calculation
from ..widgets import FIELD, View, box, button, heading, message_blocks, remark
from ..work import Latest

_DETAILS = ("Project", "Hull", "Prepared by")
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
        tempfile.TemporaryDirectory() as folder,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", FontWarning)
        said = write(path := Path(folder, name))
        heard = [str(message.message) for message in caught if message.category is FontWarning]
        return path.read_bytes(), said or "", heard


async def download(
    bench: Bench, name: str, write: Callable[[Path], str | None], status: View
) -> None:
    """What `write` gives is a seal's fingerprint."""
    status.show(remark(f"Writing {name}…"))
    content, fingerprint, heard = await bench.slow(partial(_made, name, write))
    ui.download.content(content, name)
    blocks = message_blocks([inner.Diagnostic(text, severity="warning") for text in heard])
    if fingerprint:
        lead = "Send its fingerprint to the surveyor separately: "
        blocks.append(Paragraph([lead, Span(fingerprint, "code wb-fingerprint")]))
    status.show([Paragraph(f"{name} is among your downloads."), *blocks])


class Downloads:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._file = bench, ""
        self._calculation: Calculation | None = None
        with ui.dialog() as self._dialog, ui.card().classes("wb-dialog") as card:
            heading("Download")
            with box("wb-row"):
                self._details = {
                    key: ui.input(key).props(FIELD).classes("wb-grow") for key in _DETAILS
                }
            with box("wb-kinds"):
                for kind, (name, text) in _KINDS.items():
                    button(kind, partial(self._start, name))
                    ui.label(text)
            self._status = View(name="download")
            button("Close", self._dialog.close)
        self._work = Latest(card, self._status.tell)

    def open(self, calculation: Calculation, file: str) -> None:
        if file != self._file:
            for field in self._details.values():
                field.value = ""
        self._calculation, self._file = calculation, file
        sealed = f"A seal holds one edition: {calculation.result.rules.name}."
        self._status.show(remark(sealed) if len(calculation.sides) > 1 else [])
        self._dialog.open()

    def withdraw(self) -> None:
        """The calculation is out of date, and nothing more of it may be asked for."""
        self._calculation = None
        self._dialog.close()

    def _start(self, name: str) -> None:
        if not self._calculation:
            return
        project = {key.lower(): item.value for key, item in self._details.items() if item.value}
        is_seal = name.endswith(".zip")
        write = self._calculation.result.seal if is_seal else self._calculation.whole.report
        made = partial(write, project=project)
        name = f"{Path(self._file).stem}-{name}"
        self._work.then(partial(download, self._bench, name, made, self._status))
