"""The calls that are waiting for room, most urgent and oldest first. It is used under a lock."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import count

from binance_async.core.endpoint import READ
from binance_async.limits.window import NO_QUEUE, Charge, Limit


def blockers(charge: Charge, priority: int, now: float) -> list[Limit]:
    """The limits that have no room for this call, or a call as urgent already waiting."""
    return [
        limit
        for limit, cost, _ in charge
        if (priority >= limit.barrier and cost) or not limit.fits(cost, priority == READ, now)
    ]


class Waiter:
    __slots__ = ("charge", "error", "number", "owner", "priority", "ticket", "wake")

    def __init__(self, charge: Charge, priority: int, number: int, owner: object) -> None:
        self.charge = charge
        self.priority = priority
        self.number = number
        self.owner = owner
        #: Its wait ends with one of these two.
        self.ticket = 0
        self.error: BaseException | None = None
        self.wake: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    def rouse(self) -> None:
        """From any thread."""
        loop = self.wake.get_loop()
        if loop is asyncio._get_running_loop():
            _resolve(self.wake)
        else:
            with suppress(RuntimeError):  # Its loop has been closed.
                loop.call_soon_threadsafe(_resolve, self.wake)


def _resolve(future: asyncio.Future[None]) -> None:
    if not future.done():
        future.set_result(None)


class Queue:
    def __init__(self) -> None:
        #: Waiters for the same limits at the same priority share a lane, so that each reply looks
        #: at a few heads and not at every waiter. One that has left is dropped at the head.
        self.lanes: dict[tuple[int, tuple[Limit, ...]], deque[Waiter]] = {}
        #: Those that are still waiting, by owner, in the order of arrival.
        self.waiting: dict[object, dict[Waiter, None]] = {}
        self._numbers = count()
        self._costs: dict[tuple[Limit, int], int] = {}
        self._barred: set[Limit] = set()

    def add(self, charge: Charge, priority: int, owner: object) -> Waiter:
        waiter = Waiter(charge, priority, next(self._numbers), owner)
        lane = priority, tuple(limit for limit, _, _ in charge)
        self.lanes.setdefault(lane, deque()).append(waiter)
        self.waiting.setdefault(owner, {})[waiter] = None
        self._add_costs(waiter, 1)
        return waiter

    def remove(self, waiter: Waiter) -> None:
        if waiter in (siblings := self.waiting.get(waiter.owner, {})):
            del siblings[waiter]
            if not siblings:
                del self.waiting[waiter.owner]
            self._add_costs(waiter, -1)

    def cost_ahead(self, limit: Limit, priority: int) -> int:
        return sum(self._costs.get((limit, rank), 0) for rank in range(priority + 1))

    def grant(self, take: Callable[[Charge, float], int], now: float) -> None:
        """Give a ticket to each waiter that fits. One that does not fit holds back only the calls
        that need a limit which it is waiting for."""
        while self._barred:
            _set_barrier(self._barred.pop(), NO_QUEUE)
        moving = dict(self.lanes)
        while moving:
            key = min(moving, key=lambda key: (key[0], moving[key][0].number))
            waiter = moving[key][0]
            if waiter in self.waiting.get(waiter.owner, ()):
                if self._is_blocked(waiter, now):
                    del moving[key]
                    continue
                self.remove(waiter)
                waiter.ticket = take(waiter.charge, now)
                waiter.rouse()
            moving[key].popleft()
            if not moving[key]:
                del moving[key], self.lanes[key]

    def _is_blocked(self, waiter: Waiter, now: float) -> bool:
        full = blockers(waiter.charge, waiter.priority, now)
        for limit in full:
            _set_barrier(limit, min(limit.barrier, waiter.priority))
        self._barred.update(full)
        return bool(full)

    def _add_costs(self, waiter: Waiter, sign: int) -> None:
        for limit, cost, refundable in waiter.charge:
            key = limit, waiter.priority
            if not refundable and (total := self._costs.pop(key, 0) + sign * cost):
                self._costs[key] = total


def _set_barrier(limit: Limit, priority: int) -> None:
    limit.barrier = priority
    limit.refresh()
