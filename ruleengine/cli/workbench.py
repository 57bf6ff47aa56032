"""`ruleengine workbench`."""

import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import click

from .. import api
from .streams import say


@click.command("workbench")
@click.argument("folder", required=False, type=click.Path(path_type=Path, readable=False))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="Listen on this port of 127.0.0.1, instead of any free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path | None, port: int, no_browser: bool) -> None:
    """Work in a browser, on a folder's rules and cases or on the examples."""
    with api.extra("workbench", "the workbench"):
        # It is only looked for, since it may not be imported before the server has set it up.
        if not find_spec("nicegui"):
            raise ModuleNotFoundError(name="nicegui")
    from ..workbench.folder import examples
    from ..workbench.server import serve

    def announce(address: str) -> None:
        print(address, flush=True)
        say(f"The workbench is open on {Path.cwd()}. Ctrl-C ends it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with suppress(KeyboardInterrupt):
        serve(folder or examples(), port, announce)
