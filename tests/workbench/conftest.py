import re
import shutil

import pytest
from places import CAPESIZE
from playwright.sync_api import expect

from benchmarks.workbench import CHROMIUM, browser, started

expect.set_options(timeout=90_000)


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "bench").mkdir()
    shutil.copy(CAPESIZE, made)
    return made


@pytest.fixture
def address(folder, tmp_path):
    """Afterwards it asserts that the server has said nothing but its greeting."""
    with (tmp_path / "log").open("w") as log, started(folder, log) as printed:
        yield printed
    assert (tmp_path / "log").read_text().splitlines()[1:] == []


@pytest.fixture
def tab(address):
    """Opens a page. Afterwards it asserts that none logged an error or asked another place."""
    if not CHROMIUM:
        pytest.skip("there is no Chromium on the PATH")
    faults, requests = [], []
    with browser() as context:
        context.on("console", lambda said: said.type == "error" and faults.append(said.text))
        context.on("weberror", lambda fault: faults.append(fault.error))
        context.on("dialog", lambda dialog: faults.append(dialog))
        context.on("request", lambda request: requests.append(request.url))

        def visit(path=""):
            page = context.new_page()
            page.on("websocket", lambda socket: requests.append(socket.url))
            page.goto(address + path)
            return page

        yield visit
    assert faults == []
    assert requests and {re.sub("^ws", "http", one)[: len(address)] for one in requests} == {
        address
    }
