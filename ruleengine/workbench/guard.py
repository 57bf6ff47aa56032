"""Lets through only the requests and sockets of the page that was opened at the printed address."""

import secrets
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .folder import MAX_BYTES, MAX_MB

# Vue compiles its templates in the page, and so needs `eval`.
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
}


@dataclass(frozen=True)
class RequestGuard:
    """The token starts every path. A cookie would also be sent to the machine's other ports."""

    app: ASGIApp
    token: str
    port: int

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "lifespan" or not (refusal := self._refusal(scope)):
            await self.app(scope, receive, with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, with_headers)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers, first = Headers(scope=scope), scope["path"].removeprefix("/").partition("/")[0]
        host = headers.get("host", "")
        port = f":{self.port}" if self.port != 80 else ""
        if host not in (f"127.0.0.1{port}", f"localhost{port}"):
            return PlainTextResponse("Refused: this is not the workbench's host.", 403)
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("Refused: the request comes from another site.", 403)
        if not secrets.compare_digest(first.encode(errors="replace"), self.token.encode()):
            advice = "open the address that the workbench printed. It is new at each start."
            return PlainTextResponse(f"Refused: {advice}", 403)
        if "transfer-encoding" in headers or int(headers.get("content-length", 0)) > MAX_BYTES:
            return PlainTextResponse(
                f"Refused: an upload has a length of at most {MAX_MB} MB.", 413
            )
        return None
