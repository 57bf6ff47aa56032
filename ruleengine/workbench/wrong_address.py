"""The page for an address that has the token, but names no page."""

from nicegui import Client, app, ui
from starlette.requests import Request
from starlette.responses import Response

from ..document.model import Heading, Paragraph
from .widgets import View, top_bar


def add_wrong_address_page() -> None:
    @app.exception_handler(404)
    async def wrong_address(request: Request, _: Exception) -> Response:
        with Client(ui.page("", title="No such page · ruleengine"), request=request) as client:
            top_bar("")
            advice = Paragraph("Choose a page in the bar above.")
            View([Heading("There is no page at this address", 2), advice], "empty")
        return client.build_response(request, 404)
