"""The workbench, started as a user starts it, and a browser to drive it."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from playwright.sync_api import BrowserContext, Page, sync_playwright

from .interrupting import interruptible

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
FIREFOX = os.environ.get("RULEENGINE_FIREFOX")
"""The path of an ordinary Firefox, to use in place of Chromium. Firefox 157 works with Playwright
1.62, and lacks a command that 1.66 sends."""
_REDRAWN = """([selector, was]) => {
  const part = document.querySelector(selector);
  return part && !part.ariaBusy && part.textContent !== was;
}"""
_STOPWATCH = f"""selector => {{
  const was = document.querySelector(selector).textContent;
  window.seconds = new Promise((stop) => addEventListener("input", async ({{ timeStamp }}) => {{
    const frame = () => new Promise(requestAnimationFrame);
    while (!({_REDRAWN})([selector, was])) await frame();
    await frame();
    stop((performance.now() - timeStamp) / 1000);
  }}, {{ once: true, capture: true }}));
}}"""


@contextmanager
def started(folder: Path, log: IO[str] | int = subprocess.DEVNULL) -> Iterator[str]:
    """Gives the address. It ends as with Ctrl-C."""
    arguments = ["workbench", folder, "--no-browser"]
    with interruptible(arguments, stdout=subprocess.PIPE, stderr=log) as (server, press_ctrl_c):
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            press_ctrl_c()
            server.wait(30)


@contextmanager
def browser() -> Iterator[BrowserContext]:
    """With the window of a small laptop."""
    with sync_playwright() as playwright:
        if FIREFOX:
            launched = playwright.firefox.launch(
                channel="moz-firefox",
                executable_path=FIREFOX,
                headless=False,
                firefox_user_prefs={"webgl.force-enabled": True},
            )
        else:
            launched = playwright.chromium.launch(executable_path=CHROMIUM)
        context = launched.new_context(viewport={"width": 1280, "height": 650})
        context.set_default_timeout(90_000)
        yield context


@contextmanager
def redrawn(page: Page, selector: str) -> Iterator[None]:
    """Waits until what is done within has given a part of the page another text."""
    was = page.locator(selector).text_content()
    yield
    page.wait_for_function(_REDRAWN, arg=[selector, was])


def seconds_to_redraw(page: Page, selector: str, field: str, text: str) -> float:
    """From the key to the drawn frame, by the browser's clock and so without the driver."""
    page.evaluate(_STOPWATCH, selector)
    page.get_by_label(field).fill(text)
    return float(page.evaluate("window.seconds"))
