"""The exchange's clock, and every timer that runs on it."""

import asyncio
from collections.abc import Callable

from binance_async.limits.simulation import wall_time

from .wire import Time, exact


class Timer:
    """A callback that the clock cancels when the sandbox closes."""

    __slots__ = ("_callback", "_clock", "_handle", "due")

    def __init__(self, clock: "Clock", callback: Callable[[], object], due: int | None) -> None:
        self._clock = clock
        self._callback = callback
        self._handle: asyncio.TimerHandle | None = None
        self.due = due

    def arm(self, seconds: float) -> None:
        self.cancel()
        if self._clock.loop:
            self._handle = self._clock.loop.call_later(seconds, self._fire)
            self._clock.timers[self] = None

    def cancel(self) -> None:
        if self._handle:
            self._handle.cancel()
        self._clock.timers.pop(self, None)

    def _fire(self) -> None:
        if self.due is not None and (early := self.due - self._clock.now()) > 0:
            self.arm(early / 1000)
            return
        self.cancel()
        with exact():
            self._callback()


class Clock:
    """Wall time read once, advanced by the event loop, plus whatever the test adds."""

    def __init__(self) -> None:
        self.loop: asyncio.AbstractEventLoop | None = None
        self.timers: dict[Timer, None] = {}
        self.went_back = False
        self._anchor = wall_time()
        self._offset = 0.0

    def start(self) -> None:
        self.loop = asyncio.get_running_loop()
        self._anchor = wall_time() - self.loop.time()

    def stop(self) -> None:
        self._anchor += self.elapsed()
        self.loop = None
        for timer in list(self.timers):
            timer.cancel()

    def elapsed(self) -> float:
        """Return loop seconds, which no jump affects."""
        return self.loop.time() if self.loop else 0.0

    def now(self) -> Time:
        return Time((self._anchor + self.elapsed() + self._offset) * 1000)

    def jump(self, seconds: float) -> None:
        self._offset += seconds
        self.went_back |= seconds < 0
        for timer in list(self.timers):
            if timer.due is not None:
                timer.arm(max(timer.due - self.now(), 0) / 1000)

    def later(self, seconds: float, callback: Callable[[], object]) -> Timer:
        """Call after so much loop time."""
        timer = Timer(self, callback, None)
        timer.arm(seconds)
        return timer

    def at(self, due: int, callback: Callable[[], object]) -> Timer:
        """Call once the clock reads ``due``, whether it runs or jumps there."""
        timer = Timer(self, callback, due)
        timer.arm(max(due - self.now(), 0) / 1000)
        return timer


class Throttle:
    """Turns any number of triggers into one call per period, with no timer while idle."""

    def __init__(self, clock: Clock, seconds: float, callback: Callable[[], object]) -> None:
        self._clock = clock
        self._seconds = seconds
        self._callback = callback
        self._timer: Timer | None = None

    def trigger(self, *_: object) -> None:
        if self._timer is None:
            self._timer = self._clock.later(self._seconds, self._fire)

    def cancel(self) -> None:
        if self._timer:
            self._timer.cancel()

    def _fire(self) -> None:
        self._timer = None
        self._callback()
