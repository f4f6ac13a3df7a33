"""Decides who may ask, and how much at once, before a request reaches its route."""

import socket
from hmac import compare_digest
from ipaddress import ip_address
from urllib.parse import urlsplit

import anyio
from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..kb.model import tr
from .problems import Refusal, busy, problem_response, too_large
from .settings import MIB, Settings, is_loopback

PROTECTED = ("/v1", "/sparql", "/ontology")  # the rest is the page, the API's description and /healthz
TAKE_LOGS = ("/v1/check", "/v1/inspect", "/v1/audits", "/v1/page/reading")
OTHER_BODY_BYTES = 1 * MIB
MOST_REQUESTS = 128
UPLOADS_IN_FLIGHT = 3  # of the largest size
SILENT_SECONDS = 60

_FOREIGN_HOST = tr("The server does not answer to this Host.")
_ALLOW_HOST = tr("Start it with --allow-host NAME.")
_FOREIGN_PAGE = tr("Requests from other web pages are refused.")
_NO_TOKEN = tr("The token is missing or wrong.")
_SEND_TOKEN = tr("Send `Authorization: Bearer TOKEN`.")
_SILENT = tr("The rest of the request did not arrive.")


class Access:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._allowed = {name.lower() for name in settings.allowed_hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request, protected = Request(scope), scope["path"].startswith(PROTECTED)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.setdefault("X-Content-Type-Options", "nosniff")
                headers.setdefault("X-Frame-Options", "SAMEORIGIN")
                if protected:
                    headers.setdefault("Cache-Control", "no-store")
            await send(message)

        refusal = self._refusal(request, protected)
        respond = problem_response(request, refusal) if refusal else self._app
        return await respond(scope, receive, send_with_headers)

    def _refusal(self, request: Request, protected: bool) -> Refusal | None:
        headers = request.headers
        host = headers.get("host", "").lower()
        if not self._is_ours(_hostname(f"//{host}")):
            return Refusal(403, _FOREIGN_HOST, _ALLOW_HOST, field="Host")
        own = (f"http://{host}", f"https://{host}")
        if any(o.lower() not in own and _hostname(o) not in self._allowed for o in headers.getlist("origin")):
            return Refusal(403, _FOREIGN_PAGE, field="Origin")
        # An image or a script tag sends no Origin.
        if protected and headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return Refusal(403, _FOREIGN_PAGE, field="Sec-Fetch-Site")
        if protected and (token := self._settings.token):
            scheme, _, given = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer" or not compare_digest(given.strip().encode(), token.encode()):
                challenge = {"WWW-Authenticate": "Bearer"}
                return Refusal(401, _NO_TOKEN, _SEND_TOKEN, field="Authorization", headers=challenge)
        return None

    def _is_ours(self, name: str) -> bool:
        if is_loopback(name) or name in self._allowed:
            return True
        if is_loopback(self._settings.host):
            return False
        try:
            return bool(ip_address(name))  # a foreign page can point its name at us, but not its address
        except ValueError:
            return name in (self._settings.host.lower(), socket.gethostname().lower())


def _hostname(url: str) -> str:
    try:
        parts = urlsplit(url)
        _ = parts.port  # raises for anything but a number
    except ValueError:
        return ""
    return "" if "@" in url or parts.path or parts.query or parts.fragment else parts.hostname or ""


class Bounds:
    """Counts the bytes as they arrive, since a request need not announce its length."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._upload_bytes = app, settings.upload_bytes
        self._requests = self._bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not scope["path"].startswith(PROTECTED):
            return await self._app(scope, receive, send)
        request, received = Request(scope), 0
        limit = self._upload_bytes if scope["path"] in TAKE_LOGS else OTHER_BODY_BYTES
        if int(request.headers.get("content-length", 0)) > limit:
            return await problem_response(request, too_large(limit))(scope, receive, send)
        if self._requests >= MOST_REQUESTS:
            return await problem_response(request, busy())(scope, receive, send)
        complete = False

        async def receive_counted() -> Message:
            nonlocal received, complete
            with anyio.move_on_after(None if complete else SILENT_SECONDS) as waiting:
                message = await receive()
            if waiting.cancelled_caught:
                raise Refusal(408, _SILENT)
            size, complete = len(message.get("body", b"")), not message.get("more_body")
            received += size
            self._bytes += size
            if received > limit:
                raise too_large(limit)
            if received > OTHER_BODY_BYTES and self._bytes > UPLOADS_IN_FLIGHT * self._upload_bytes:
                raise busy()
            return message

        self._requests += 1
        try:
            return await self._app(scope, receive_counted, send)
        finally:
            self._requests -= 1
            self._bytes -= received
