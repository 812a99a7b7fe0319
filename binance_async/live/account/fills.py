"""Each fill once: what has been seen, and the way to the reader."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Awaitable, Callable
from typing import Self, TypeAlias

from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import to_millis
from binance_async.live.account.checkpoint import Checkpoint
from binance_async.live.account.source import Batch
from binance_async.live.account.state import OrderKey
from binance_async.live.subscription import Stream

SEEN_KEPT = 10_000

Spawn: TypeAlias = Callable[[Callable[[], Awaitable[None]]], asyncio.Task[None]]
#: The symbol and whether these are allocations, then the id within those, then the order.
_Name: TypeAlias = tuple[tuple[str, bool], int, int]


def _name(fill: AccountFill) -> _Name:
    if fill.allocation_id is None:
        return (fill.symbol, False), fill.trade_id, fill.order_id
    return (fill.symbol, True), fill.allocation_id, fill.order_id


def journal_key(fill: AccountFill) -> str:
    (symbol, is_allocation), number, order_id = _name(fill)
    return f"{'allocation' if is_allocation else 'trade'} {symbol} {number} {order_id}"


def millis(fill: AccountFill) -> int:
    return to_millis(fill.time, "time")


def in_order(fills: Batch) -> Batch:
    return sorted(fills, key=lambda fill: (fill.time, _name(fill)[:2]))


class Seen:
    """The latest fills one by one, and for all before them the highest id of each symbol."""

    def __init__(self) -> None:
        self._recent: set[_Name] = set()
        self._order: deque[_Name] = deque()
        self._by_order: dict[OrderKey, Batch] = {}
        self._floors: dict[tuple[str, bool], int] = {}

    def __contains__(self, fill: AccountFill) -> bool:
        name = _name(fill)
        return name in self._recent or name[1] <= self._floors.get(name[0], -2)

    def of_order(self, order: OrderKey) -> Batch:
        return self._by_order.get(order, [])

    def add(self, fill: AccountFill) -> None:
        name = _name(fill)
        self._recent.add(name)
        self._order.append(name)
        self._by_order.setdefault((fill.symbol, fill.order_id), []).append(fill)

    def trim(self) -> None:
        """Call only when no older fill is still to be read."""
        while len(self._order) > SEEN_KEPT:
            series, number, order_id = name = self._order.popleft()
            self._recent.remove(name)
            self._by_order.pop((series[0], order_id), None)
            self._floors[series] = max(number, self._floors.get(series, number))

    def copy(self) -> "Seen":
        twin = Seen()
        twin._recent, twin._floors = self._recent.copy(), self._floors.copy()
        return twin


class Fills:
    """The fills of a live account, for ``async for``. Cancelling a read loses nothing."""

    def __init__(self, stream: Stream[Batch], limit: int, spawn: Spawn) -> None:
        # A whole recovery takes one place in the stream, so that an outage cannot overflow it.
        self._stream = stream
        self._limit = limit
        self._spawn = spawn
        self._checkpoint: Checkpoint | None = None
        self._ready: deque[AccountFill] = deque()
        self._has_reader = False
        self._has_discarded = False
        self._history: AsyncGenerator[Batch] | None = None
        self._paging: asyncio.Task[None] | None = None

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> AccountFill:
        if self._checkpoint is not None:
            self._checkpoint.finish()
        while not self._ready:
            if self._history is None:
                self._ready.extend(await anext(self._stream))
                continue
            if self._paging is None or self._paging.done():
                self._paging = self._spawn(self._read_page)
            await asyncio.wait([self._paging])
        fill = self._ready.popleft()
        if self._checkpoint is not None:
            self._checkpoint.take(journal_key(fill), millis(fill))
        return fill

    def _put(self, batch: Batch) -> None:
        if self._checkpoint is not None:
            self._checkpoint.queued(len(batch))
        if self._has_reader:
            self._stream._push(batch)
        elif self._has_discarded or len(self._ready) + len(batch) > self._limit:
            # Nobody may ever ask. If someone does, the exchange still has them.
            self._has_discarded = True
            self._ready.clear()
        else:
            self._ready.extend(batch)

    def _start(self, history: Callable[[], AsyncGenerator[Batch]]) -> None:
        if not self._has_reader and self._has_discarded:
            self._history = history()
        self._has_reader = True

    async def _read_page(self) -> None:
        page = None if self._history is None else await anext(self._history, None)
        if page is None:
            self._history = None
        else:
            self._ready.extend(page)

    async def _close(self) -> None:
        history, self._history = self._history, None
        self._has_discarded = False
        self._ready.clear()
        if self._paging is not None:
            self._paging.cancel()
            await asyncio.wait([self._paging])
        if history is not None:
            await history.aclose()
