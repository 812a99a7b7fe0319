"""The socket interface on websockets.

The library connects, and its protocol object does the framing. Frames are taken as they are
parsed rather than through ``recv()``, which would cost a task switch for each.
"""

import asyncio
from typing import Any

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import InvalidStatus
from websockets.frames import DATA_OPCODES, CloseCode, Frame, Opcode
from websockets.protocol import Event, State

from binance_async.transport.failures import MAX_REPLY, TOO_BIG, Refused
from binance_async.transport.network import Network
from binance_async.transport.socket import MUTE, Headers, Socket


class WebsocketsSocket(Socket):
    _connection: "_Connection | None" = None

    async def _connect(self, url: str, network: Network, headers: Headers) -> None:
        def create(*args: Any, **kwargs: Any) -> _Connection:
            self._connection = _Connection(*args, **kwargs)
            self._connection.socket = self
            if self._sent_at is not None:
                _leave_pings_unanswered(self._connection.protocol)
            return self._connection

        context = network.context_for(url)
        route: dict[str, Any] = {"ssl": context} if context else {}
        if network.proxy is not None:
            route["sock"] = await network.connect(url)
        try:
            await _ConnectOnce(
                url,
                create_connection=create,  # type: ignore[arg-type]
                proxy=None,
                compression=None,
                open_timeout=None,
                ping_interval=None,
                max_size=MAX_REPLY,
                additional_headers=headers,
                logger=MUTE,
                **route,
            )
        except InvalidStatus as error:
            response = error.response
            raise Refused(response.status_code, response.headers.get("Retry-After")) from None
        if self._reason is None:
            self._started()

    def _write(self, text: bytes) -> None:
        connection: Any = self._connection
        connection.protocol.send_text(text)
        connection.send_data()

    def _write_ping(self, payload: bytes) -> None:
        connection: Any = self._connection
        connection.protocol.send_ping(payload)
        connection.send_data()

    def _write_pong(self, payload: bytes) -> None:
        if self._sent_at is not None:  # Otherwise the library has answered.
            connection: Any = self._connection
            connection.protocol.send_pong(payload)
            connection.send_data()

    def _write_close(self) -> None:
        connection: Any = self._connection
        connection.protocol.send_close(CloseCode.NORMAL_CLOSURE)
        connection.send_data()

    def _carrier(self) -> asyncio.Transport:
        assert self._connection is not None
        return self._connection.transport

    def _cut(self) -> None:
        transport = getattr(self._connection, "transport", None)
        if transport is not None:
            transport.abort()


def _leave_pings_unanswered(protocol: Any) -> None:
    """The library would answer each ping at once, whatever the message limit."""
    receive = protocol.recv_frame

    def recv_frame(frame: Frame) -> None:
        if frame.opcode is Opcode.PING:
            protocol.events.append(frame)
        else:
            receive(frame)

    protocol.recv_frame = recv_frame


class _ConnectOnce(connect):
    def process_redirect(self, exc: Exception) -> Exception | str:
        return exc


class _Connection(ClientConnection):
    socket: WebsocketsSocket

    def process_event(self, event: Event) -> None:
        if not isinstance(event, Frame):
            super().process_event(event)
        elif event.opcode in DATA_OPCODES:
            self.socket._received(bytes(event.data), event.fin)
        elif event.opcode is Opcode.PING and self.protocol.state is State.OPEN:
            self.socket._pinged(bytes(event.data))
        elif event.opcode is Opcode.PONG:
            self.socket._ponged(bytes(event.data))

    def data_received(self, data: bytes) -> None:
        self.socket._heard = True
        super().data_received(data)
        if self.protocol.state in (State.CLOSING, State.CLOSED):
            sent, received = self.protocol.close_sent, self.protocol.close_rcvd
            if received is not None:
                self.socket.abort(f"the server closed it (code {received.code})")
            elif sent is not None and sent.code == CloseCode.MESSAGE_TOO_BIG:
                self.socket.abort(TOO_BIG)
            elif self.socket.is_open:
                self.socket.abort("the server broke the WebSocket protocol")

    def eof_received(self) -> None:
        self.socket._stop("the connection was cut")
        super().eof_received()

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.socket._ended("the connection was cut")
