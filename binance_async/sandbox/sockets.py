"""One WebSocket connection: its pings, its lifetime, and the ways it can fail."""

import asyncio
import struct
from collections import deque
from typing import ClassVar, Literal

from aiohttp import WSMsgType, web

from .clock import Timer
from .gateway import Gateway
from .wire import dumps, exact, wants_microseconds

SocketKind = Literal["api", "streams"]

_MAX_BACKLOG = 256 * 2**20
_CLOSE_SECONDS = 1.0


def _frame(opcode: int, data: bytes) -> bytes:
    # Framed here because aiohttp can only send from a coroutine, and matching never awaits.
    size = len(data)
    if size < 126:
        return struct.pack("!BB", 0x80 | opcode, size) + data
    if size < 65536:
        return struct.pack("!BBH", 0x80 | opcode, 126, size) + data
    return struct.pack("!BBQ", 0x80 | opcode, 127, size) + data


class Connection:
    """An open WebSocket. ``kind`` is "api" or "streams", and ``path`` is where it connected."""

    kind: ClassVar[SocketKind]

    def __init__(
        self,
        gateway: Gateway,
        request: web.BaseRequest,
        ping: tuple[float, float],
        messages_per_second: int | None = None,
    ) -> None:
        assert request.transport
        self.path = request.path
        self.silent = False
        self._gateway = gateway
        self._clock = gateway.clock
        self._transport: asyncio.Transport = request.transport
        self._micro = wants_microseconds(request.query.get("timeUnit"))
        self._ping_every, self._pong_within = ping
        self._arrivals: deque[float] = deque(maxlen=messages_per_second or 0)
        self._pings: dict[bytes, float] = {}
        self._delayed: deque[tuple[float, bytes]] = deque()
        self._rate = gateway.mishaps.throttles.get(self.kind)  # In bytes a second.
        self._busy_until = 0.0
        self._timers: dict[str, Timer] = {}
        self._reason: str | None = None

    def __repr__(self) -> str:
        return f"<Connection {self.kind}>"

    @property
    def is_open(self) -> bool:
        return self._reason is None

    def opened(self) -> None:
        """Act on a finished handshake."""

    def received(self, text: str) -> None:
        raise NotImplementedError

    def ended(self) -> None:
        """Let go of subscriptions."""

    def announce_shutdown(self, event: object) -> None:
        raise NotImplementedError

    def mute(self, stream: str | None, muted: bool) -> None:
        """Stop or restart the events of one subscription, or of all."""
        raise NotImplementedError

    def throttle(self, bytes_per_second: float | None) -> None:
        self._rate = bytes_per_second
        if timer := self._timers.get("delay"):
            timer.cancel()
        self._release()

    async def run(self, socket: web.WebSocketResponse) -> None:
        lifetime = self._gateway.limits.connection_lifetime
        self._timers["life"] = self._clock.later(lifetime, lambda: self.close("lifetime"))
        self._timers["ping"] = self._clock.later(self._ping_every, self._ping)
        try:
            with exact():
                self.opened()
            async for message in socket:
                if not (self.silent or self._reason):
                    with exact():
                        self._dispatch(message.type, message.data)
            if self.silent or self._reason:
                self._transport.abort()
        finally:
            self._end("client")
            for timer in self._timers.values():
                timer.cancel()
            self.ended()

    def send(self, payload: object) -> None:
        self.send_text(dumps(payload, self._micro))

    def send_text(self, data: bytes) -> None:
        self._write(_frame(WSMsgType.TEXT, data))

    def cut(self, reason: str = "cut") -> None:
        """Drop the connection with no close frame."""
        self._end(reason)
        self._transport.abort()

    def close(self, reason: str, code: int = 1001) -> None:
        if self.silent or self._reason:
            return
        self._write(_frame(WSMsgType.CLOSE, struct.pack("!H", code) + reason.encode()))
        self._end(reason)
        wait = _CLOSE_SECONDS + self._gateway.mishaps.latency
        self._timers["close"] = self._clock.later(wait, self.cut)

    def _end(self, reason: str) -> None:
        if self.is_open:
            self._reason = reason
            self._gateway.disconnects[reason] += 1

    def _dispatch(self, kind: WSMsgType, data: str | bytes) -> None:
        if self._too_fast():
            self.close("too many messages", 1008)
        elif isinstance(data, str):
            self.received(data)
        elif kind is WSMsgType.PING:
            self._write(_frame(WSMsgType.PONG, bytes(data)))
        elif kind is WSMsgType.PONG:
            if (sent := self._pings.get(bytes(data))) is not None:
                self._pings = {ping: at for ping, at in self._pings.items() if at > sent}
        elif kind is WSMsgType.BINARY:
            self.close("binary frame", 1003)

    def _too_fast(self) -> bool:
        if not self._arrivals.maxlen:
            return False
        now, full = self._clock.elapsed(), len(self._arrivals) == self._arrivals.maxlen
        too_fast = full and now - self._arrivals[0] < 1 - 1e-6
        self._arrivals.append(now)
        return too_fast

    def _ping(self) -> None:
        now = self._clock.elapsed()
        if self.silent:
            return
        if now - next(iter(self._pings.values()), now) >= self._pong_within - 1e-6:
            self.close("pong timeout", 1008)
            return
        payload = b"%d" % self._clock.now()
        self._pings[payload] = now
        self._write(_frame(WSMsgType.PING, payload))
        self._timers["ping"] = self._clock.later(self._ping_every, self._ping)

    def _write(self, frame: bytes) -> None:
        if self._reason:
            return
        latency = self._gateway.mishaps.latency
        if not (latency or self._rate or self._delayed):
            self._deliver(frame)
            return
        self._delayed.append((self._clock.elapsed() + latency, frame))
        if len(self._delayed) == 1:
            self._release()

    def _release(self) -> None:
        now = self._clock.elapsed()
        while self._delayed:
            due, frame = self._delayed[0]
            if self._rate:  # A frame arrives with its last byte, behind all earlier ones.
                due = max(due, self._busy_until) + len(frame) / self._rate
            if due > now + 1e-6:
                self._timers["delay"] = self._clock.later(due - now, self._release)
                return
            self._busy_until = due
            self._deliver(self._delayed.popleft()[1])

    def _deliver(self, frame: bytes) -> None:
        if self.silent or self._transport.is_closing():
            return
        self._transport.write(frame)
        if self._transport.get_write_buffer_size() > _MAX_BACKLOG:
            self.cut("slow reader")
