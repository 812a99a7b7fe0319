"""The socket interface on picows."""

import asyncio
import socket
from contextlib import suppress
from typing import Any

from picows import (
    WSCloseCode,
    WSFrame,
    WSHandshakeError,
    WSListener,
    WSMsgType,
    WSTransport,
    ws_connect,
)

from binance_async.transport.failures import MAX_REPLY, TOO_BIG, Refused
from binance_async.transport.network import Network
from binance_async.transport.socket import MUTE, Headers, Socket, logger

_TEXT = WSMsgType.TEXT
_DATA = (_TEXT, WSMsgType.BINARY, WSMsgType.CONTINUATION)
_LONGEST_CONTROL = 125


class PicowsSocket(Socket):
    _transport: WSTransport
    _tcp: socket.socket

    async def _connect(self, url: str, network: Network, headers: Headers) -> None:
        async def dial(_: object) -> socket.socket:
            # Kept, as picows gives no way to end a handshake that has stalled.
            self._tcp = await network.connect(url)
            return self._tcp

        try:
            await ws_connect(
                lambda: _Listener(self),
                url,
                ssl_context=network.context_for(url),
                socket_factory=dial,
                extra_headers=headers,
                logger_name=MUTE,
                enable_auto_pong=False,  # It would hide pings, which are signs of life.
                max_frame_size=MAX_REPLY,
                max_redirects=0,
            )
        except WSHandshakeError as error:
            response: Any = getattr(error, "response", None)
            if response is None:
                raise
            raise Refused(int(response.status), response.headers.get("Retry-After")) from None

    def _write(self, text: bytes) -> None:
        self._transport.send(_TEXT, text)

    def _write_ping(self, payload: bytes) -> None:
        self._transport.send_ping(payload)

    def _write_pong(self, payload: bytes) -> None:
        self._transport.send_pong(payload)

    def _write_close(self) -> None:
        self._transport.send_close(WSCloseCode.OK)

    def _carrier(self) -> asyncio.Transport:
        return self._transport.underlying_transport

    def _cut(self) -> None:
        if hasattr(self, "_transport"):
            self._transport.disconnect(graceful=False)
        elif hasattr(self, "_tcp"):
            with suppress(OSError):
                self._tcp.shutdown(socket.SHUT_RDWR)


class _Listener(WSListener):
    def __init__(self, socket: PicowsSocket) -> None:
        self._socket = socket

    def on_ws_connected(self, transport: WSTransport) -> None:
        self._socket._transport = transport
        if self._socket._reason is None:
            self._socket._started()
        else:  # The attempt was cancelled while the handshake was under way.
            transport.disconnect(graceful=False)

    def on_ws_frame(self, transport: WSTransport, frame: WSFrame) -> None:
        own = self._socket
        if (
            # Reading the type is slow, and no control frame is this long (RFC 6455, section 5.5).
            (frame.payload_size > _LONGEST_CONTROL or frame.msg_type in _DATA)
            and frame.fin
            and own._later is None
            and not own._fragments
        ):
            # What ``_received`` would do, without its two calls.
            own._heard, on_message = True, own._on_message
            try:
                on_message(frame.get_payload_as_bytes())
            except Exception:
                logger.exception("a message could not be handled")
            own._until_pause = left = own._until_pause - 1
            if not left:
                own._pause()
        elif (kind := frame.msg_type) in _DATA:
            self._socket._received(frame.get_payload_as_bytes(), frame.fin)
        elif kind == WSMsgType.PING:
            self._socket._pinged(frame.get_payload_as_bytes())
        elif kind == WSMsgType.PONG:
            self._socket._ponged(frame.get_payload_as_bytes())
        elif kind == WSMsgType.CLOSE:
            self._socket.close(f"the server closed it (code {frame.get_close_code().value})")
            self._socket._cut()
        else:
            self._socket._heard = True

    def on_ws_disconnected(self, transport: WSTransport) -> None:
        sent = getattr(transport.close_handshake, "sent", None)
        too_big = sent is not None and sent.code == WSCloseCode.MESSAGE_TOO_BIG
        self._socket._ended(TOO_BIG if too_big else "the connection was cut")
