"""An event loop with real sockets whose clock jumps ahead whenever nothing is left to do."""

import asyncio
import selectors
import sys
import time
from collections.abc import Callable
from math import inf
from typing import Any, TypeVar

T = TypeVar("T")
_Events = list[tuple[selectors.SelectorKey, int]]

_FIRST_STEP = 0.002
_ROUNDING = 1e-9
_MOST_HANDLES = 16
# Linux delivers on loopback as it sends, nearly always, so short steps need no costly pause first.
HARMLESS_STEP = 0.1 if sys.platform == "linux" else 0


class _SkippingSelector(selectors.DefaultSelector):
    def __init__(self, loop: Any, first_step: float) -> None:
        super().__init__()
        self.now = 1000.0
        self.jobs = 0
        self.alarm: tuple[float, Callable[[], object]] | None = None
        self._step = self._first_step = first_step
        self._loop = loop

    def select(self, timeout: float | None = None) -> _Events:
        alarm, poll = self.alarm, super().select
        if timeout is None and alarm is None:
            return poll(None)
        if self.jobs and timeout != 0:
            return poll(0.01)
        step, self._step = self._step, self._first_step
        if (ready := poll(0)) or timeout == 0:
            return ready
        wait = inf if timeout is None else timeout
        if alarm is not None and alarm[0] - self.now < wait:
            wait = max(alarm[0] - self.now, 0)
        if step > HARMLESS_STEP and wait > HARMLESS_STEP:
            time.sleep(0)  # Lets the kernel deliver what is still on its way.
            if ready := poll(0):
                return ready
        # Small steps first, so that a late packet is never mistaken for a timeout.
        if wait > step + _ROUNDING:
            self.now += step
            self._step = step * 4
            return []
        self.now += wait
        if alarm is None or alarm[0] > self.now + _ROUNDING:
            return []
        return self._ring(alarm[1])

    def _ring(self, callback: Callable[[], object]) -> _Events:
        """Ring alarms for as long as what each sets off is soon done, and no timer is due.

        A whole turn of the loop costs about as much as playing an entry. So the sockets are read
        here, and the tasks that wait for them are run, in the order in which the loop would.
        """
        loop, poll = self._loop, super().select
        queue = loop._ready
        while True:
            self.alarm = None
            callback()
            if (ready := poll(0)) or queue:
                loop._process_events(ready)
                for _ in range(_MOST_HANDLES):
                    if not queue:
                        break
                    if not (handle := queue.popleft())._cancelled:
                        handle._run()
                if (ready := poll(0)) or queue or loop._stopping or self.jobs:
                    return ready
            if self.alarm is None:
                return []
            (due, callback), timers = self.alarm, loop._scheduled
            is_near = 0 <= due - self.now <= self._first_step + _ROUNDING
            if not is_near or (timers and timers[0]._when <= due + _ROUNDING):
                return []
            self.now = due


class VirtualTimeLoop(asyncio.SelectorEventLoop):
    """A packet that the kernel is slow to deliver seems late by about ``first_step`` seconds.

    The clock stands still while a job runs in an executor.
    """

    def __init__(self, first_step: float = _FIRST_STEP) -> None:
        self._skipper = _SkippingSelector(self, first_step)
        super().__init__(self._skipper)

    def time(self) -> float:
        return self._skipper.now

    def set_alarm(self, alarm: tuple[float, Callable[[], object]] | None) -> None:
        """Call once at a time, in place of any earlier alarm. The callback must not raise.

        It runs just before the sockets are read, which saves a timer and a turn of the loop.
        """
        self._skipper.alarm = alarm

    def run_in_executor(  # type: ignore[override]
        self, executor: Any, func: Callable[..., T], *args: Any
    ) -> "asyncio.Future[T]":
        job = super().run_in_executor(executor, func, *args)
        self._skipper.jobs += 1
        job.add_done_callback(self._job_done)
        return job

    async def shutdown_default_executor(self, *timeout: Any) -> None:
        self._skipper.jobs += 1  # Its thread takes real time to join.
        await super().shutdown_default_executor(*timeout)

    def _job_done(self, _: object) -> None:
        self._skipper.jobs -= 1
