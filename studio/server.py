"""Listening: on this machine alone, unless the service has a token."""

import errno
import os
import socket
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

import uvicorn
from fastapi import FastAPI

from ..prosody import EntoaError

HOST = "127.0.0.1"
SECONDS_TO_FINISH = 5


def serve(app: FastAPI, port: int, announce: Callable[[str], None], host: str = HOST) -> None:
    """Serve until interrupted. `announce` gets the address when all is ready; port 0 is any."""
    host = host.removeprefix("[").removesuffix("]")
    if app.state.token is None and not _is_loopback(host):
        raise EntoaError(
            f"--host {host} lets other machines in; give --token too, or set ENTOA_TOKEN"
        )
    config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=SECONDS_TO_FINISH)
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        name = f"[{host}]" if listener.family == socket.AF_INET6 else host
        address = f"http://{name}:{listener.getsockname()[1]}/"
        _Server(config, lambda: announce(address)).run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, on_ready: Callable[[], None]) -> None:
        super().__init__(config)
        self._on_ready = on_ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            self._on_ready()


def _is_loopback(host: str) -> bool:
    """Any name but `localhost` may come to mean another address, so none is looked up."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:  # The second is for a name that cannot be encoded.
        number = getattr(error, "errno", None)
        if number not in (errno.EADDRINUSE, errno.EACCES):
            remedy = "give one, without a port, such as 127.0.0.1 or 0.0.0.0"
            raise EntoaError(f"--host {host} is no address of this machine; {remedy}") from None
        cause = os.strerror(number).lower()
        raise EntoaError(f"port {port}: {cause}; choose another with --port") from None
    # Otherwise a response's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
