"""What a call draws on: windows, each a counter behind a gate, and slots for calls in flight."""

from math import inf
from typing import TypeAlias

from binance_async.limits.counter import LAG_MS, Counter, Ending
from binance_async.limits.gate import CLOSED, COLD, OPEN, PROBING, Gate

#: The ``barrier`` of a limit that no call is queued for.
NO_QUEUE = 99
#: The size of a window that is there for its gate alone.
UNLIMITED = 1 << 61
#: The size of a window that the exchange turned out not to have.
RETIRED = 1 << 62

#: The first and last moment of the fast path, and how far it may raise the use.
FastPath: TypeAlias = tuple[float, float, int]
NO_FAST_PATH: FastPath = (0.0, 0.0, 0)


class Limit:
    """One thing that can hold a call back.

    Most of the time only the sums matter: nothing is queued, the gate is open and no window is
    about to end. The limiter then adds up the counter itself, which is its fast path. Whatever
    may change that must call ``refresh``.
    """

    __slots__ = (
        "barrier",
        "counter",
        "fast_from",
        "fast_half",
        "fast_size",
        "fast_until",
        "gate",
        "header",
        "is_reported",
        "name",
        "size",
        "twin",
    )

    def __init__(self, name: str, size: int, length: float, header: str | None = None) -> None:
        self.name = name
        self.size = size
        #: The reply header that gives its count: empty if only the WebSocket API gives it.
        self.header = header
        self.is_reported = header is not None
        self.counter = Counter(length)
        self.gate = Gate(COLD if self.is_reported else OPEN)
        #: The most urgent priority that is queued for this limit.
        self.barrier = NO_QUEUE
        self.fast_from, self.fast_until, self.fast_size = NO_FAST_PATH
        self.fast_half = 0
        #: Another limit on the same counter and gate.
        self.twin: Limit | None = None

    def refresh(self) -> None:
        for limit in (self,) if self.twin is None else (self, self.twin):
            fast_path = limit._fast_path() if limit.barrier == NO_QUEUE else NO_FAST_PATH
            limit.fast_from, limit.fast_until, limit.fast_size = fast_path
            limit.fast_half = limit._half()

    def _half(self) -> int:
        """Up to here on the fast path, a call leaves its budget under half used."""
        return self.fast_size // 2

    def _fast_path(self) -> FastPath:
        raise NotImplementedError

    def fits(self, cost: int, reading: bool, now: float) -> bool:
        raise NotImplementedError

    def take(self, cost: int, now: float) -> None:
        self.counter.in_flight += cost

    def release(self, cost: int) -> None:
        self.counter.in_flight -= cost

    def abandon(self, cost: int, sent_at: float) -> None:
        if self.is_reported and cost:
            self.counter.abandon(cost, sent_at)
        self.refresh()

    def settle(self, cost: int, spent: int, reported: int | None, call: Ending) -> None:
        self.counter.in_flight -= cost

    def roll(self, now: float) -> None:
        """Move to the window that holds ``now``, if it has windows."""

    def is_under_half(self) -> bool:
        return 2 * self.counter.used < self.size

    def opens_at(self, cost: int, ahead: int, reading: bool, refundable: bool, now: float) -> float:
        """The earliest time that ``cost`` can go, behind ``ahead`` of queued cost."""
        return now


#: For each limit: the cost, and whether a successful call gets it back.
Charge: TypeAlias = tuple[tuple[Limit, int, bool], ...]


class Window(Limit):
    """So much in each period of the server's clock."""

    __slots__ = ("account", "headroom", "seconds", "sibling")

    def __init__(
        self,
        name: str,
        size: int,
        seconds: int,
        header: str | None = None,
        headroom: float = 0,
        account: str = "",
    ) -> None:
        super().__init__(name, size, seconds * 1000, header)
        self.seconds = seconds
        #: The share that reads leave for trading.
        self.headroom = headroom
        #: Whose it is, or empty if it goes by IP.
        self.account = account
        #: A window that the server may count as this one. After a 429, the two probe in turn.
        self.sibling: Window | None = None

    def _fast_path(self) -> FastPath:
        counter = self.counter
        if self.gate.state is not OPEN or not counter.has_reply:
            return NO_FAST_PATH
        return counter.reliable_from(), counter.end - LAG_MS, self.size

    def roll(self, now: float) -> None:
        counter, end = self.counter, self.counter.end
        counter.roll(now)
        if counter.end < end:  # The clock was set back, which must not lengthen a pause.
            self.gate.closed_until = min(self.gate.closed_until, now + counter.length)
        if counter.end != end:
            self.refresh()

    def leap(self, now: float) -> None:
        self.counter.leap(now)
        self.refresh()

    def resize(self, size: int) -> None:
        self.size = size
        self.refresh()

    def close(self, until: float) -> None:
        self.gate.close(until)
        self.refresh()

    def ceiling(self, reading: bool) -> int:
        return self.size - int(self.size * self.headroom) if reading else self.size

    def fits(self, cost: int, reading: bool, now: float) -> bool:
        self.roll(now)
        counter = self.counter
        used, in_flight = counter.used, counter.in_flight
        if not self.gate.admits(now, busy=bool(in_flight and cost)):
            return False
        if self.sibling and self.gate.is_retrying(now) and not self.sibling.gate.admits(now, False):
            return False
        if not (reading and self.headroom and used):
            return used + cost <= self.size or not cost
        if used + cost > self.ceiling(True):
            return not cost
        # Another program may have used weight since the last reply, so a burst of reads goes in
        # waves that replies can correct.
        wave = (self.size - used + in_flight) // 3 if counter.has_reply else 0
        return not in_flight or in_flight + cost <= max(wave, self.size // 20)

    def opens_at(self, cost: int, ahead: int, reading: bool, refundable: bool, now: float) -> float:
        self.roll(now)
        room_at = self.counter.room_at(cost, ahead, self.ceiling(reading), refundable)
        return max(now, self.gate.closed_until, room_at)

    def take(self, cost: int, now: float) -> None:
        super().take(cost, now)
        self.gate.on_sent(now)

    def release(self, cost: int) -> None:
        super().release(cost)
        self.gate.on_unsent()

    def abandon(self, cost: int, sent_at: float) -> None:
        self.gate.on_abandoned(sent_at)
        super().abandon(cost, sent_at)

    def settle(self, cost: int, spent: int, reported: int | None, call: Ending) -> None:
        has_room = reported is not None and reported < self.size
        self.gate.on_ended(call.sent_at, passed=call.succeeded or has_room)
        self.counter.settle(cost, spent, reported, call)
        self.counter.has_reply |= call.sent_at >= self.counter.start
        self.refresh()


class Precaution(Limit):
    """A window as seen by a call that the server may or may not count in it.

    The call needs room there and waits out a pause, as if it were counted. But its reply is no
    evidence: it corrects no count and opens no gate.
    """

    __slots__ = ("window",)

    def __init__(self, window: Window) -> None:
        super().__init__(window.name, UNLIMITED, window.counter.length)
        self.window = self.twin = window
        self.counter, self.gate, self.is_reported = window.counter, window.gate, window.is_reported
        window.twin = self

    def _fast_path(self) -> FastPath:
        if self.gate.state in (CLOSED, PROBING):
            return NO_FAST_PATH
        return self.counter.start, self.counter.end - LAG_MS, self.window.size

    def roll(self, now: float) -> None:
        self.window.roll(now)

    def is_under_half(self) -> bool:
        return self.window.is_under_half()

    def fits(self, cost: int, reading: bool, now: float) -> bool:
        self.roll(now)
        has_room = not self.counter.room_at(cost, 0, self.window.ceiling(reading), False)
        return has_room and self.gate.admits(now, busy=False)

    def opens_at(self, cost: int, ahead: int, reading: bool, refundable: bool, now: float) -> float:
        return self.window.opens_at(cost, ahead, reading, refundable, now)

    def settle(self, cost: int, spent: int, reported: int | None, call: Ending) -> None:
        self.counter.settle(cost, spent, None, call)
        self.refresh()


class Slots(Limit):
    """A limit on calls in flight, of which reads leave a quarter."""

    __slots__ = ()

    def __init__(self, size: int) -> None:
        super().__init__("requests in flight", size, inf)
        self.refresh()

    def _fast_path(self) -> FastPath:
        return inf, inf, self.size  # A failed call must not take it: a slot is never spent.

    def fits(self, cost: int, reading: bool, now: float) -> bool:
        return self.counter.in_flight + cost <= self.size - reading * (self.size // 4)
