"""Serves the pages on this machine alone."""

import logging
import multiprocessing
import os
import secrets
import socket
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..api import inner
from . import folder

_ICON = (
    "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E"
    "%3Crect width='16' height='16' rx='3' fill='%231f4e79'/%3E"
    "%3Cpath d='M3 3l5 7h5' fill='none' stroke='white' stroke-width='2'/%3E%3C/svg%3E"
)


def serve(root: Path, port: int, announce: Callable[[str], None]) -> None:
    """Until the program is interrupted. `announce` is given the address, once it can be opened."""
    with _listening(port) as listener:
        folder.enter(root)
        _keep_libraries_inside()
        # NiceGUI reads its settings when it is imported.
        import uvicorn
        from fastapi import FastAPI
        from nicegui import ui

        from .guard import RequestGuard
        from .pages import add_pages
        from .wrong_address import add_wrong_address_page

        token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        add_pages()
        add_wrong_address_page()
        logging.getLogger("nicegui").addFilter(_is_worth_saying)
        ui.run_with(
            app := FastAPI(openapi_url=None),
            mount_path=f"/{token}",
            favicon=_ICON,
            language="en-US",
            binding_refresh_interval=None,
            reconnect_timeout=30,
            gzip_middleware_factory=None,
            tailwind=False,
            show_welcome_message=False,
        )
        guarded = RequestGuard(app, token, port)
        config = uvicorn.Config(guarded, log_level="warning", timeout_graceful_shutdown=2)
        announce(f"http://127.0.0.1:{port}/{token}/")
        try:
            uvicorn.Server(config).run([listener])
        finally:
            for child in multiprocessing.active_children():
                child.kill()


def _is_worth_saying(record: logging.LogRecord) -> bool:
    """On a busy computer, NiceGUI complains at the end of tasks that hang, and then names none."""
    return not record.getMessage().endswith("tasks within timeout: ")


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        message = f"port {port} cannot be used: {cause}"
        raise inner.InputError(inner.Diagnostic(message, hint="leave out --port")) from None


def _keep_libraries_inside() -> None:
    own = folder.OWN.resolve()
    tempfile.tempdir = os.environ["TMPDIR"] = str(own / "temporary")
    os.environ["RULEENGINE_CACHE"] = "memory"
    os.environ["MPLCONFIGDIR"] = str(own / "matplotlib")
    os.environ["NICEGUI_STORAGE_PATH"] = str(own / "nicegui")
    # The prover's process starts in the folder, and must import nothing from it.
    os.environ["PYTHONSAFEPATH"] = "1"
