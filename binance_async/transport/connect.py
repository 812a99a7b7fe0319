"""Opens a socket on whichever back end is installed."""

import asyncio
import errno
import os
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from socket import gaierror
from typing import Any

from binance_async.core.errors import ConfigError
from binance_async.transport.failures import (
    NotSent,
    Refused,
    Unreached,
    explain,
)
from binance_async.transport.network import Network
from binance_async.transport.socket import Headers, Socket

_CONNECT_SECONDS = 10.0
_NO_ROUTE = (errno.ENETDOWN, errno.ENETUNREACH, errno.EHOSTUNREACH)


@cache
def _backend(choice: str) -> Callable[..., Socket]:
    if choice not in ("", "picows", "websockets"):
        raise ConfigError("BINANCE_ASYNC_WEBSOCKET must be picows or websockets")
    if choice != "websockets" and find_spec("picows"):
        from binance_async.transport.picows_socket import PicowsSocket

        return PicowsSocket
    if choice == "picows":
        raise ConfigError("BINANCE_ASYNC_WEBSOCKET asks for picows: install the `fast` extra")
    from binance_async.transport.websockets_socket import WebsocketsSocket

    return WebsocketsSocket


async def open_socket(
    url: str,
    network: Network,
    on_message: Callable[[bytes], Any],
    pace: int | None = None,
    headers: Headers = None,
) -> Socket:
    """Connect on picows if it is installed, else on websockets. Raises ``NotSent``."""
    socket = _backend(os.environ.get("BINANCE_ASYNC_WEBSOCKET", ""))(on_message, pace)
    try:
        async with asyncio.timeout(_CONNECT_SECONDS):
            await socket._connect(url, network, headers)
        return socket
    except BaseException as error:
        socket.abort("the handshake failed")
        if not isinstance(error, Exception):
            raise
        # A new error, raised outside this handler: the library's own may quote the URL.
        kind = Unreached if _reached_nobody(error) else NotSent
        failure = kind(f"could not connect ({explain(error)})")
        if isinstance(error, Refused):
            failure = Refused(error.status, error.retry_after)
    raise failure


def _reached_nobody(error: Exception) -> bool:
    no_route = isinstance(error, OSError) and error.errno in _NO_ROUTE
    return no_route or isinstance(error, gaierror | ConnectionRefusedError)
