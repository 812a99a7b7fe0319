"""The one socket interface, with what both back ends share: liveness, pacing and closing."""

import asyncio
import logging
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from typing import TypeAlias

from binance_async.transport.failures import (
    MAX_REPLY,
    TOO_BIG,
    NotSent,
)
from binance_async.transport.frames import text_frames
from binance_async.transport.heartbeat import Heartbeat
from binance_async.transport.network import Network

logger = logging.getLogger("binance_async.transport")

Headers: TypeAlias = dict[str, str] | None

#: Both libraries would log URLs and frames, which hold listen keys and signatures.
MUTE = logging.Logger("binance_async.mute", logging.CRITICAL + 1)

# A socket is pinged after one silent check and given up after three: 15 to 20 s of silence.
_CHECK_SECONDS = 5.0
_SILENT_CHECKS = 3
_CLOSE_SECONDS = 1.0
# Longer than the exchange's second, because the network can bunch messages up.
_PACE_SECONDS = 1.15
_BURST_FRAMES = 32
# One read can bring megabytes, which would overflow even the quickest reader's queue. Far fewer
# than this, and a slow reader would make the socket lag unseen instead of dropping messages.
_MESSAGES_PER_TURN = 2500
# In the outbox, where ``None`` stands for a ping.
_PONG = b""


class Socket(ABC):
    """One WebSocket connection that hands each whole message to ``on_message``.

    ``closed`` resolves, with the reason, once it has ended for whatever cause. With ``pace``, no
    more than that many frames, pings and pongs included, leave in any rolling second.
    """

    def __init__(self, on_message: Callable[[bytes], None], pace: int | None) -> None:
        self._loop = asyncio.get_running_loop()
        self.closed: asyncio.Future[str] = self._loop.create_future()
        self.is_open = False
        self._on_message = on_message
        self._reason: str | None = None
        self._heard = False
        self._silent_checks = 0
        self._timer: asyncio.TimerHandle | None = None
        self._fragments = bytearray()
        # One slot stays free for the closing frame.
        self._sent_at: deque[float] | None = deque(maxlen=pace - 1) if pace else None
        self._outbox: deque[bytes | None] = deque()
        self._pacer: asyncio.TimerHandle | None = None
        self._burst: list[bytes] | None = None
        self.heartbeat = Heartbeat(self._ping, self.abort)
        self._last_ping = b""
        # Counts down to 0. Only streams pause.
        self._until_pause = _MESSAGES_PER_TURN if pace else -1
        self._later: deque[bytes] | None = None
        #: Each waits for the answer to a ping with a higher number than this.
        self._echoes: dict[asyncio.Future[None], int] = {}

    @property
    def age(self) -> float:
        """Seconds since the last proof that every message has been handed over."""
        return self.heartbeat.age

    def watch(self, max_age: float, on_proof: Callable[[], None] | None = None) -> None:
        """Ping often enough to keep ``age`` under ``max_age``, and abort if it stays over.

        With ``inf`` it only measures. ``on_proof`` is called whenever ``age`` falls. Each call
        replaces the one before.
        """
        if self.is_open:
            self.heartbeat.watch(max_age, on_proof)

    def send(self, text: bytes, busy: object = False) -> None:
        """Send a text frame without waiting; raise ``NotSent`` if the socket has ended.

        On a ``busy`` socket, the frames that follow this one in the same turn of the event loop
        share a write: a system call costs more than all the rest of an order.
        """
        if not self.is_open:
            raise NotSent(self._reason or "the connection is closed")
        if self._sent_at is not None:
            self._outbox.append(text)
            self._flush()
        elif self._burst is not None:
            self._burst.append(text)
            if len(self._burst) == _BURST_FRAMES:
                self._end_burst([])
        else:
            self._write(text)
            if busy:
                self._burst = []
                self._loop.call_soon(self._end_burst, None)

    async def echo(self) -> bool:
        """Ping, and return true on the pong, or false if the socket ends first."""
        pong = self._loop.create_future()
        self._echoes[pong] = self.heartbeat.sent
        try:
            self._ping()
            await asyncio.wait([pong, self.closed], return_when=asyncio.FIRST_COMPLETED)
            return pong.done()
        finally:
            del self._echoes[pong]

    def delay(self) -> float:
        """Seconds until a paced socket may send its next frame."""
        sent = self._sent_at
        if sent is None or len(sent) != sent.maxlen:
            return 0.0
        return max(0.0, sent[0] + _PACE_SECONDS - self._loop.time())

    def close(self, reason: str = "closed by the client") -> None:
        """Say goodbye, and cut the connection if the peer does not answer soon."""
        if self.is_open:
            self._stop(reason)
            self._timer = self._loop.call_later(_CLOSE_SECONDS, self._cut)
            self._write_close()

    def abort(self, reason: str) -> None:
        if not self.closed.done():
            self._stop(reason)
            self._cut()

    @abstractmethod
    async def _connect(self, url: str, network: Network, headers: Headers) -> None: ...

    @abstractmethod
    def _write(self, text: bytes) -> None: ...

    @abstractmethod
    def _write_ping(self, payload: bytes) -> None: ...

    @abstractmethod
    def _write_pong(self, payload: bytes) -> None: ...

    @abstractmethod
    def _write_close(self) -> None: ...

    @abstractmethod
    def _carrier(self) -> asyncio.Transport: ...

    @abstractmethod
    def _cut(self) -> None: ...

    def _end_burst(self, following: list[bytes] | None) -> None:
        texts, self._burst = self._burst, following
        if texts and self.is_open:
            self._carrier().write(text_frames(texts))

    def _started(self) -> None:
        self.is_open = True
        self.heartbeat.proven_at = self.heartbeat.now()
        self._timer = self._loop.call_later(_CHECK_SECONDS, self._check)
        self._flush()

    def _received(self, data: bytes, last: bool) -> None:
        self._heard = True
        if self._fragments or not last:
            self._fragments += data
            if len(self._fragments) > MAX_REPLY:
                self._fragments.clear()
                self.abort(TOO_BIG)
                return
            if not last:
                return
            data = bytes(self._fragments)
            self._fragments.clear()
        if self._later is not None:
            self._later.append(data)
            return
        self._hand_over(data)
        self._until_pause -= 1
        if not self._until_pause:
            self._pause()

    def _pause(self) -> None:
        """Leave what else has been read, and all reading, to later turns of the loop."""
        self._until_pause = _MESSAGES_PER_TURN
        if self.is_open and not self._carrier().is_closing():
            self._later = deque()
            self._carrier().pause_reading()
            self._loop.call_soon(self._catch_up, _MESSAGES_PER_TURN)

    def _catch_up(self, most: int | None = None) -> None:
        later = self._later
        if later is None:
            return
        for _ in range(len(later) if most is None else min(most, len(later))):
            self._hand_over(later.popleft())
        if later:
            self._loop.call_soon(self._catch_up, most)
            return
        self._later = None
        if not self._carrier().is_closing():
            self._carrier().resume_reading()

    def _hand_over(self, data: bytes) -> None:
        try:
            self._on_message(data)
        except Exception:
            logger.exception("a message could not be handled")

    def _ping(self) -> None:
        if None not in self._outbox:
            self._outbox.append(None)
            self._flush()

    def _pinged(self, payload: bytes) -> None:
        """A pong takes its turn, and answers only the latest of the pings that came meanwhile."""
        self._heard = True
        self._last_ping = payload
        if _PONG not in self._outbox:
            self._outbox.append(_PONG)
            self._flush()

    def _ponged(self, payload: bytes) -> None:
        self._heard = True
        self._catch_up()
        self.heartbeat.ponged(payload)
        for pong, earlier in self._echoes.items():
            if self.heartbeat.answered > earlier and not pong.done():
                pong.set_result(None)

    def _ended(self, reason: str) -> None:
        self._stop(reason)
        self._catch_up()
        if not self.closed.done():
            self.closed.set_result(self._reason or reason)

    def _stop(self, reason: str) -> None:
        self.is_open = False
        self._reason = self._reason or reason
        self.heartbeat.stop()
        for timer in (self._timer, self._pacer):
            if timer is not None:
                timer.cancel()

    def _check(self) -> None:
        # Counting checks, not seconds, means that a blocked loop is not taken for a dead peer.
        self._silent_checks = 0 if self._heard else self._silent_checks + 1
        self._heard = False
        if self._silent_checks >= _SILENT_CHECKS:
            self.abort("it went silent and did not answer a ping")
            return
        self._timer = self._loop.call_later(_CHECK_SECONDS, self._check)
        if self._silent_checks == 1:
            self._ping()

    def _flush(self) -> None:
        if self._pacer is not None:
            self._pacer.cancel()
        while self._outbox and self.is_open:
            if (delay := self.delay()) > 0.001:
                self._pacer = self._loop.call_later(delay, self._flush)
                return
            if self._sent_at is not None:
                self._sent_at.append(self._loop.time())
            text = self._outbox.popleft()
            if text is None:
                self._write_ping(self.heartbeat.next_payload())
            elif text == _PONG:
                self._write_pong(self._last_ping)
            else:
                self._write(text)
