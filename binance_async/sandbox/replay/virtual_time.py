"""An event loop with real sockets whose clock jumps ahead whenever nothing is left to do."""

import asyncio
import selectors
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")

_FIRST_STEP = 0.002
# Linux delivers on loopback as it sends, nearly always, so short steps need no costly pause first.
HARMLESS_STEP = 0.1 if sys.platform == "linux" else 0


class _SkippingSelector(selectors.DefaultSelector):
    def __init__(self, first_step: float) -> None:
        super().__init__()
        self.now = 1000.0
        self.jobs = 0
        self._step = self._first_step = first_step

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is None or (self.jobs and timeout):
            return super().select(timeout and 0.01)
        ready = super().select(0)
        if not ready and min(timeout, self._step) > HARMLESS_STEP:
            time.sleep(0)  # Lets the kernel deliver what is still on its way.
            ready = super().select(0)
        if ready or not timeout:
            self._step = self._first_step
            return ready
        # Small steps first, so that a late packet is never mistaken for a timeout.
        self.now += min(timeout, self._step)
        self._step = self._first_step if timeout <= self._step else self._step * 4
        return []


class VirtualTimeLoop(asyncio.SelectorEventLoop):
    """A packet that the kernel is slow to deliver seems late by about ``first_step`` seconds.

    The clock stands still while a job runs in an executor.
    """

    def __init__(self, first_step: float = _FIRST_STEP) -> None:
        self._skipper = _SkippingSelector(first_step)
        super().__init__(self._skipper)

    def time(self) -> float:
        return self._skipper.now

    def run_in_executor(  # type: ignore[override]
        self, executor: Any, func: Callable[..., T], *args: Any
    ) -> "asyncio.Future[T]":
        job = super().run_in_executor(executor, func, *args)
        self._skipper.jobs += 1
        job.add_done_callback(self._job_done)
        return job

    async def shutdown_default_executor(self, *timeout: Any) -> None:  # type: ignore[override]
        self._skipper.jobs += 1  # Its thread takes real time to join.
        await super().shutdown_default_executor(*timeout)

    def _job_done(self, _: object) -> None:
        self._skipper.jobs -= 1
