"""Timeouts for many calls on one timer: a timer each would cost more than signing does."""

import asyncio
from collections.abc import Callable, Hashable
from math import inf
from typing import Generic, TypeVar

V = TypeVar("V")


class Deadlines(Generic[V]):
    """Calls ``on_expiry`` with each value whose time is up, and the seconds that it was given.

    Take a key out of ``due`` to spare it.
    """

    def __init__(self, on_expiry: Callable[[V, float], object]) -> None:
        self.due: dict[Hashable, tuple[V, float, float]] = {}
        self._on_expiry = on_expiry
        self._loop = asyncio.get_running_loop()
        self._timer: asyncio.TimerHandle | None = None
        self._timer_at = inf

    def add(self, key: Hashable, value: V, seconds: float, deadline: float) -> None:
        self.due[key] = value, seconds, deadline
        if deadline < self._timer_at:
            self._arm(deadline)

    def stop(self) -> None:
        self._arm(inf)

    def _arm(self, deadline: float) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._timer_at = deadline
        self._timer = None
        if deadline < inf:
            self._timer = self._loop.call_at(deadline, self.expire, deadline)

    def expire(self, until: float) -> None:
        """End what is due by ``until``, or by now if that is later."""
        now = max(self._loop.time(), until)
        for key, (value, seconds, deadline) in tuple(self.due.items()):
            if deadline <= now:
                del self.due[key]
                self._on_expiry(value, seconds)
        self._arm(min((deadline for _, _, deadline in self.due.values()), default=inf))
