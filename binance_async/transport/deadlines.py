"""Timeouts for many calls on one timer: a timer each would cost more than signing does."""

import asyncio
from collections.abc import Callable, Hashable
from math import inf
from typing import Generic, Protocol, TypeVar


class Timed(Protocol):
    deadline: float


K = TypeVar("K", bound=Hashable)
V = TypeVar("V", bound=Timed)


class Deadlines(Generic[K, V]):
    """Calls ``on_expiry`` with each key and value whose time is up.

    Take a key out of ``due`` to spare it.
    """

    def __init__(self, on_expiry: Callable[[K, V], object]) -> None:
        self.due: dict[K, V] = {}
        self._on_expiry = on_expiry
        self._loop = asyncio.get_running_loop()
        self._timer: asyncio.TimerHandle | None = None
        self._timer_at = inf

    def add(self, key: K, value: V) -> None:
        self.due[key] = value
        if value.deadline < self._timer_at:
            self._arm(value.deadline)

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
        for key, value in tuple(self.due.items()):
            if value.deadline <= now:
                del self.due[key]
                self._on_expiry(key, value)
        self._arm(min((value.deadline for value in self.due.values()), default=inf))
