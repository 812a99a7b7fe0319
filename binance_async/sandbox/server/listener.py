"""The one loopback origin: its listener, its connections, and which code serves each path."""

import asyncio
import logging
import os
import socket
from ssl import SSLContext
from urllib.parse import unquote

from aiohttp import web

from ..arguments import misuse
from ..clock import Timer
from ..wire import Refusal, not_modelled
from . import rest, sbe
from .gateway import Gateway, Reply
from .sockets import Connection
from .streams import StreamConnection, StreamHub
from .ws_api import Session

HOST = "127.0.0.1"

_MAX_URL = 2**17  # Room for 1,024 stream names.


class Server:
    def __init__(self, gateway: Gateway, port: int, ssl: SSLContext | None) -> None:
        self.port = port
        self.hubs: dict[str, StreamHub] = {}
        self.connections: dict[Connection, None] = {}
        self._gateway = gateway
        self._ssl = ssl
        self._http: web.Server | None = None
        self._listener: asyncio.Server | None = None
        self._bound: socket.socket | None = None
        self._outage: Timer | None = None
        self._reopening: asyncio.Task[None] | None = None
        self._busy: set[object] = set()

    async def start(self) -> None:
        try:
            self._bind()
        except (OSError, OverflowError) as error:
            misuse(f"the sandbox cannot listen on {HOST}:{self.port}: {error}")
        self._http = web.Server(
            self._handle,
            handler_cancellation=True,
            access_log=None,
            logger=logging.getLogger("binance_async.sandbox"),
            max_line_size=_MAX_URL,
        )
        await self._listen()

    async def close(self) -> None:
        if self._reopening:
            await self._reopening
        http, self._http = self._http, None
        if http is None:
            return
        # asyncio takes three turns of the loop to hand over a connection that it has accepted.
        for _ in range(3):
            await asyncio.sleep(0)
        self._stop_listening()
        for connection in self.connections:
            connection.cut("sandbox closed")
        for _ in range(4):
            for handler in http.connections:
                if handler.transport:
                    handler.transport.abort()
            await asyncio.sleep(0)
        await http.shutdown(1)

    def refuse(self, seconds: float) -> None:
        """Close the port and the idle HTTP connections for a while."""
        if self._http is None:
            return
        if self._outage:
            self._outage.cancel()
        self._outage = self._gateway.clock.later(seconds, self.accept)
        self._close_port()

    def accept(self) -> None:
        if self._outage and self._http:
            self._outage.cancel()
            self._outage = None
            if self._bound:
                self._bound.listen(1024)  # At once, so that the very next connect succeeds.
                if self._reopening is None or self._reopening.done():
                    self._reopening = asyncio.create_task(self._listen())

    def _close_port(self) -> None:
        if self._reopening is None or self._reopening.done() or self._listener:
            self._stop_listening()
            self._bind()  # Bound but not listening: connects are refused, and the port stays ours.
        for handler in self._http.connections if self._http else ():
            if handler.transport and handler not in self._busy:
                handler.transport.abort()

    def _bind(self) -> None:
        bound = socket.socket()
        try:
            if os.name == "posix":
                bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            bound.bind((HOST, self.port))
        except BaseException:
            bound.close()
            raise
        self._bound, self.port = bound, bound.getsockname()[1]

    async def _listen(self) -> None:
        assert self._http
        assert self._bound
        bound, self._bound = self._bound, None
        self._listener = await asyncio.get_running_loop().create_server(
            self._http, sock=bound, ssl=self._ssl, backlog=1024
        )
        if self._outage:  # Another outage began meanwhile.
            self._close_port()

    def _stop_listening(self) -> None:
        for opened in (self._listener, self._bound):
            if opened:
                opened.close()
        self._listener = self._bound = None

    async def _handle(self, request: web.BaseRequest) -> web.StreamResponse:
        self._busy.add(request.protocol)
        try:
            if request.headers.get("Upgrade", "").lower() == "websocket":
                return await self._upgrade(request)
            return await rest.serve(self._gateway, request)
        finally:
            self._busy.discard(request.protocol)

    async def _upgrade(self, request: web.BaseRequest) -> web.StreamResponse:
        if blocked := self._gateway.firewall():
            self._gateway.status_counts[blocked.status] += 1
            return rest.render(self._gateway, blocked)
        try:
            connection = self._route(request)
        except Refusal as refusal:
            self._gateway.status_counts[refusal.status] += 1
            return rest.render(self._gateway, Reply(refusal=refusal))
        response = web.WebSocketResponse(autoping=False, autoclose=False, compress=False)
        try:
            await response.prepare(request)
        except ConnectionError:  # The client has hung up.
            return web.Response()
        self.connections[connection] = None
        try:
            await connection.run(response)
        finally:
            del self.connections[connection]
        return response

    def _route(self, request: web.BaseRequest) -> Connection:
        path = request.path.rstrip("/")
        for api in self._gateway.apis:
            if path == api.ws_path:
                self._gateway.admit_socket("api", api)
                return Session(self._gateway, request, api)
        for route, hub in self.hubs.items():
            if path == f"{route}/stream":
                # Not request.query, which would read the + of "kline_1d@+08:00" as a space.
                pairs = request.raw_path.partition("?")[2].split("&")
                names = next((unquote(p[8:]) for p in pairs if p.startswith("streams=")), "")
            elif f"{path}/".startswith(f"{route}/ws/"):
                names = path.removeprefix(f"{route}/ws")
            else:
                continue
            self._gateway.admit_socket("streams", None)
            wanted = [name for name in names.split("/") if name]
            if not route and sbe.KEY_HEADER in request.headers:
                return sbe.SbeConnection(request, self.hubs[sbe.HUB], wanted)
            return StreamConnection(request, hub, wanted, path == f"{route}/stream")
        raise not_modelled(f"a WebSocket at '{path}'", 404)
