"""Which transport a call takes."""

from typing import Any, Literal, TypeAlias

from binance_async.core.endpoint import Endpoint
from binance_async.core.errors import ConfigError, Unavailable
from binance_async.core.observer import Stats
from binance_async.session.options import Options
from binance_async.session.sockets import Sockets
from binance_async.transport.base import Transport
from binance_async.transport.rest import Rest
from binance_async.transport.ws_api import ApiConnection

#: A transport, one particular connection, or ``None`` for the usual choice.
Via: TypeAlias = Literal["rest", "ws"] | ApiConnection | None


class Router:
    def __init__(self, rest: Rest, sockets: Sockets, stats: Stats) -> None:
        self._rest = rest
        self._sockets = sockets
        self._keeper = sockets.keeper
        self._stats = stats

    def ready(self, endpoint: Endpoint[Any], via: Via) -> Transport | None:
        """The transport for a call, if it is plain which and there is nothing to wait for."""
        if via == "ws" or (via is None and endpoint.prefers_ws):
            connection = self._keeper.current
        elif isinstance(via, ApiConnection):
            connection = via
        else:
            return self._rest if endpoint.path else None
        return connection if connection and connection.socket.is_open and endpoint.ws else None

    async def choose(self, endpoint: Endpoint[Any], via: Via, options: Options) -> Transport:
        if (transport := self.ready(endpoint, via)) is not None:
            return transport
        if isinstance(via, ApiConnection):
            raise Unavailable(f"{endpoint.ws} was not sent: the connection is closed")
        if not endpoint.ws:
            raise ConfigError(f"the WebSocket API has no {endpoint.name}: call it without .ws")
        if via == "rest":
            raise ConfigError(f"only the WebSocket API has {endpoint.ws}: call it without .rest")
        required = via == "ws" or not endpoint.path
        if connection := await self._sockets.connection(options, required=required):
            return connection
        self._stats.fallbacks += 1
        return self._rest

    def is_stale(self, transport: Transport, via: Via) -> bool:
        """Whether a connection has ended, or been replaced, since it was chosen."""
        if not isinstance(transport, ApiConnection):
            return False
        return transport not in (via, self._keeper.current) or not transport.socket.is_open
