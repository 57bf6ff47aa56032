"""The pages, at their addresses."""

from pathlib import Path

from nicegui import app, ui

from ..document.html import ASSETS
from .bench import Bench
from .cases.page import CasesPage
from .model.scene import arrays
from .revisions.page import RevisionsPage
from .rules.page import RulesPage
from .seal.page import SealPage

_HERE = Path(__file__).parent


def add_pages() -> None:
    bench = Bench()
    app.colors(primary="#1f4e79", positive="#1a7337", negative="#b3261e")
    shared = ASSETS / "page.css", _HERE / "assets/workbench.css"
    for sheet in (*shared, *_HERE.glob("*/page.css")):
        ui.add_head_html(f"<style>{sheet.read_text('utf-8')}</style>", shared=True)
    for script in (_HERE / "assets/workbench.js", *_HERE.glob("*/page.js")):
        ui.add_head_html(f"<script>{script.read_text('utf-8')}</script>", shared=True)

    app.get("/mesh/{scene}/{part}")(arrays)

    @ui.page("/", title="Cases · ruleengine")
    def cases() -> None:
        CasesPage(bench)

    @ui.page("/rules", title="Rules · ruleengine")
    def rules() -> None:
        RulesPage(bench)

    @ui.page("/revisions", title="Revisions · ruleengine")
    def revisions() -> None:
        RevisionsPage(bench)

    @ui.page("/seal", title="Seal · ruleengine")
    def seal() -> None:
        SealPage(bench)
