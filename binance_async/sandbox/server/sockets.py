"""One WebSocket connection: its pings, its lifetime, and the ways it can fail."""

import asyncio
import struct
from collections import deque
from enum import Enum, auto
from typing import ClassVar, Literal

from aiohttp import WSMsgType, web

from ..clock import Timer
from ..wire import dumps, exact, wants_microseconds
from .api import SocketRules
from .gateway import Gateway

SocketKind = Literal["api", "streams"]

_MAX_BACKLOG = 256 * 2**20
_CLOSE_SECONDS = 1.0


class _State(Enum):
    OPEN = auto()
    SILENT = auto()  # Half-open: it sends nothing, and ignores what it receives.
    CLOSED = auto()  # Frames that were already on their way still arrive.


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

    def __init__(self, gateway: Gateway, request: web.BaseRequest, rules: SocketRules) -> None:
        assert request.transport
        self.path = request.path
        self.rules = rules
        self._state = _State.OPEN
        self._gateway = gateway
        self._clock = gateway.clock
        self._transport: asyncio.Transport = request.transport
        self._micro = wants_microseconds(request.query.get("timeUnit"))
        self._arrivals: deque[float] = deque(maxlen=rules.messages_per_second or 0)
        self._pings: dict[bytes, float] = {}
        self._delayed: deque[tuple[float, bytes]] = deque()
        self._rate = gateway.fault_plan.throttles.get(self.kind)  # In bytes a second.
        self._busy_until = 0.0
        self._timers: dict[str, Timer] = {}

    def __repr__(self) -> str:
        return f"<Connection {self.kind}>"

    @property
    def is_open(self) -> bool:
        return self._state is not _State.CLOSED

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

    def silence(self) -> None:
        if self._state is _State.OPEN:
            self._state = _State.SILENT
        self._delayed.clear()

    def throttle(self, bytes_per_second: float | None) -> None:
        self._rate = bytes_per_second
        if timer := self._timers.get("delay"):
            timer.cancel()
        self._release()

    async def run(self, socket: web.WebSocketResponse) -> None:
        lifetime = self._gateway.limits.connection_lifetime
        self._timers["life"] = self._clock.later(lifetime, lambda: self.close("lifetime"))
        self._timers["ping"] = self._clock.later(self.rules.ping_every, self._ping)
        try:
            with exact():
                self.opened()
            async for message in socket:
                if self._state is _State.OPEN:
                    with exact():
                        self._dispatch(message.type, message.data)
            if self._state is not _State.OPEN:
                self._transport.abort()
        finally:
            self._end("client")
            for timer in self._timers.values():
                timer.cancel()
            self.ended()

    def send(self, payload: object) -> None:
        self._write(_frame(WSMsgType.TEXT, dumps(payload, self._micro)))

    def send_text(self, data: bytes) -> None:
        self._write(_frame(WSMsgType.TEXT, data))

    def send_binary(self, data: bytes) -> None:
        self._write(_frame(WSMsgType.BINARY, data))

    def cut(self, reason: str = "cut") -> None:
        """Drop the connection with no close frame."""
        self._end(reason)
        self._transport.abort()

    def close(self, reason: str, code: int = 1001) -> None:
        if self._state is not _State.OPEN:
            return
        self._write(_frame(WSMsgType.CLOSE, struct.pack("!H", code) + reason.encode()))
        self._end(reason)
        wait = _CLOSE_SECONDS + self._gateway.fault_plan.latency
        self._timers["close"] = self._clock.later(wait, self.cut)

    def _end(self, reason: str) -> None:
        if self.is_open:
            self._state = _State.CLOSED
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
        if self._state is not _State.OPEN:
            return
        if now - next(iter(self._pings.values()), now) >= self.rules.pong_within - 1e-6:
            self.close("pong timeout", 1008)
            return
        payload = b"%d" % self._clock.now()
        self._pings[payload] = now
        self._write(_frame(WSMsgType.PING, payload))
        self._timers["ping"] = self._clock.later(self.rules.ping_every, self._ping)

    def _write(self, frame: bytes) -> None:
        if self._state is not _State.OPEN:
            return
        latency = self._gateway.fault_plan.latency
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
        if self._transport.is_closing():
            return
        self._transport.write(frame)
        if self._transport.get_write_buffer_size() > _MAX_BACKLOG:
            self.cut("slow reader")
