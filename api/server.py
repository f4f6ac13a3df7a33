"""Runs the application on uvicorn."""

import socket
from collections.abc import Callable

import uvicorn
from fastapi.routing import iter_route_contexts

from ..kb import InputError
from ..kb.model import tr
from .app import create_app
from .settings import Settings

SHUTDOWN_SECONDS = 5


def run(settings: Settings, port: int, announce: Callable[[str], None]) -> None:
    """Port 0 takes a free one. `announce` is told the address once the server answers."""

    class Announcing(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            host = f"[{settings.host}]" if ":" in settings.host else settings.host
            announce(f"http://{host}:{listener.getsockname()[1]}")

    app = create_app(settings)
    list(iter_route_contexts(app.routes))  # FastAPI would build them during the first requests
    with _listen(settings.host, port) as listener:
        config = uvicorn.Config(
            app,
            log_level="warning",
            access_log=False,  # filters and queries name call signs
            server_header=False,
            ws="none",
            timeout_graceful_shutdown=SHUTDOWN_SECONDS,
        )
        Announcing(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        why = getattr(error, "strerror", None) or error
        cause = tr("Cannot listen on {host}, port {port}: {why}.", host=host, port=port, why=why)
        raise InputError(cause, tr("Choose another --port or --host.")) from None
    # Connections inherit this; without it every answer on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
