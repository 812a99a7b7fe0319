"""How far behind a socket may be, measured with pings.

A pong travels behind everything that the server had sent by then. So once it has been read,
nothing is missing up to the moment at which its ping left. The pong's own arrival would prove
less: it may have waited in a buffer, or for a process that was stopped.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from math import inf

from binance_async.core.errors import ConfigError

DEFAULT_MAX_AGE = 5.0
_LEAST_MAX_AGE = 0.5
_PINGS_PER_MAX_AGE = 4
# Seconds between pings. The strictest limit of the exchange is five messages a second.
_FASTEST, _SLOWEST = 1 / 3, 5.0
# A socket that stays over its ``max_age`` for this long is given up.
_PATIENCE_SECONDS = 5.0
_MOST_UNANSWERED = 256


def check_max_age(max_age: float | None) -> float:
    """A user's ``max_age`` as a number: ``None`` is ``inf``."""
    if max_age is None:
        return inf
    is_number = isinstance(max_age, int | float) and not isinstance(max_age, bool)
    if not is_number or not max_age >= _LEAST_MAX_AGE:
        raise ConfigError(
            f"max_age must be at least {_LEAST_MAX_AGE} seconds, or None, not {max_age!r:.60}"
        )
    return max_age


def _running_clock(loop: asyncio.AbstractEventLoop) -> Callable[[], float]:
    """uvloop's clock stands still while the loop is blocked, and asyncio's while Linux sleeps."""
    time_of = getattr(loop.time, "__func__", None)
    if isinstance(loop, asyncio.BaseEventLoop) and time_of is not asyncio.BaseEventLoop.time:
        return loop.time  # A loop with a time of its own.
    boot_time = getattr(time, "CLOCK_BOOTTIME", None)
    return time.monotonic if boot_time is None else partial(time.clock_gettime, boot_time)


class Heartbeat:
    """Numbers a socket's pings, and knows what their answers prove."""

    def __init__(self, ping: Callable[[], None], abort: Callable[[str], None]) -> None:
        self._loop = asyncio.get_running_loop()
        self.now = _running_clock(self._loop)
        #: By ``now``: whatever the server had sent before this moment has been handed over.
        self.proven_at = -inf
        #: The numbers of the last ping that was sent, and of the last that was answered.
        self.sent = self.answered = 0
        self._ping = ping
        self._abort = abort
        self._unanswered: deque[tuple[int, float]] = deque(maxlen=_MOST_UNANSWERED)
        self._max_age: float | None = None
        self._on_proof: Callable[[], None] | None = None
        self._seconds_behind = 0.0
        self._timer: asyncio.TimerHandle | None = None

    @property
    def age(self) -> float:
        return self.now() - self.proven_at

    def watch(self, max_age: float, on_proof: Callable[[], None] | None) -> None:
        self._on_proof = on_proof
        earlier, self._max_age = self._max_age, max_age
        if earlier is None:
            self._schedule(max_age)
            self._ping()  # Ahead of any backlog, to learn whether this server answers pings.
        elif max_age < earlier:
            self.stop()
            self._schedule(max_age, self.age)

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()

    def next_payload(self) -> bytes:
        """Call this as a ping leaves."""
        self.sent += 1
        self._unanswered.append((self.sent, self.now()))
        return b"%d" % self.sent

    def ponged(self, payload: bytes) -> None:
        number = int(payload) if payload.isdigit() else 0
        if not self.answered < number <= self.sent:
            return
        self.answered = number
        while self._unanswered and self._unanswered[0][0] <= number:
            self.proven_at = self._unanswered.popleft()[1]
        if self._on_proof is not None:
            self._on_proof()

    def _schedule(self, max_age: float, elapsed: float = 0.0) -> None:
        period = min(max(max_age / _PINGS_PER_MAX_AGE, _FASTEST), _SLOWEST)
        delay = max(0.0, period - elapsed)
        self._timer = self._loop.call_later(delay, self._beat, period, self.now() + delay)

    def _beat(self, period: float, due: float) -> None:
        now, max_age = self.now(), self._max_age or inf
        # A late beat means that this process was held up, which is no fault of the connection.
        # And with a server that answers no pings, a new connection would be no better.
        if now - self.proven_at <= max_age or now - due > period or not self.answered:
            self._seconds_behind = 0.0
        else:
            self._seconds_behind += period
        if self._seconds_behind >= _PATIENCE_SECONDS + period:
            self._abort(f"it was {now - self.proven_at:.0f} s behind the exchange")
        else:
            self._schedule(max_age)
            self._ping()
