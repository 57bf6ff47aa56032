"""Files that are dropped anywhere on a page, or chosen with its button."""

from collections.abc import Callable, Sequence
from pathlib import Path

from nicegui import events, ui

from ..api import inner
from . import folder
from .bench import Bench
from .widgets import button

# The form around the files counts towards the length of the request.
_ROOM = 1000 * folder.MAX_FILES


def upload_button(
    text: str,
    bench: Bench,
    arrived: Callable[[list[str]], None],
    failed: Callable[[Sequence[inner.Diagnostic]], None],
    missing: Callable[[], Sequence[Path]] = tuple,
) -> None:
    """`arrived` is given the paths under which the files are kept."""

    async def receive(event: events.MultiUploadEventArguments) -> None:
        uploaded = [(file.name, await file.read()) for file in event.files]
        try:
            arrived(await bench.quick(lambda: folder.keep(uploaded, missing())))
        except inner.RuleEngineError as error:
            failed(error.diagnostics)

    def refuse() -> None:
        limits = f"at most {folder.MAX_FILES} files and {folder.MAX_MB} MB at once"
        message = f"not every file was taken: the workbench takes {limits}"
        failed([inner.Diagnostic(message, hint="copy them into the workbench's folder")])

    hint = "copy it into the workbench's folder, or drop the files in it"
    ui.on(
        "folder_dropped",
        lambda event: failed([inner.Diagnostic(f"{event.args} is a folder", hint=hint)]),
    )
    upload = ui.upload(
        multiple=True,
        auto_upload=True,
        max_files=folder.MAX_FILES,
        max_total_size=folder.MAX_BYTES - _ROOM,
        on_multi_upload=receive,
        on_rejected=refuse,
    )
    upload.classes("wb-upload").on("failed", refuse, args=[])
    # In the browser: the server's word would come late, and cut off the next upload.
    upload.on("finish", js_handler="() => wb.uploader().reset()")
    # A browser opens its file dialog only for the click itself, not for the server's answer.
    chooser = button(text, lambda: None).props("icon=upload_file")
    chooser.on("click", js_handler="() => wb.uploader().pickFiles()")
