"""Fetching what a check needs. Orders that wait for the same thing share one read."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

from binance_async.core.endpoint import ORDER, Params
from binance_async.core.errors import ConfigError, Unavailable
from binance_async.core.operations import registry
from binance_async.orders.exposure import LAG_SECONDS, Exposure
from binance_async.orders.guards.tally import Line, Tally
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.tracker import Tracker
from binance_async.orders.write import IN_FLIGHT
from binance_async.transport.tasks import cancel_and_wait

# A read waits this long for orders in flight, which it would otherwise count twice.
_IN_FLIGHT_SECONDS = 1.0

Order = tuple[Exposure, Recovery, Params]


class Hold(partial[Awaitable[None]]):
    """Marks a write that has not been let through yet."""


class Reads:
    """``account_of`` gives the tally and the description for an operation and its parameters."""

    def __init__(
        self,
        tracker: Tracker,
        account_of: Callable[[str, Params], tuple[Tally, Exposure] | None],
        max_value: Mapping[str, float],
        counts_orders: bool,
    ) -> None:
        self._tracker = tracker
        self._account_of = account_of
        self._max_value = max_value
        self._counts_orders = counts_orders
        self._tasks: dict[object, asyncio.Task[None]] = {}
        #: While a tally is being read: the orders that the read may miss.
        self.unread: dict[Tally, list[Order]] = {}

    def pricing(self, tally: Tally, line: Line) -> asyncio.Task[None]:
        async def read() -> None:
            line.asset, line.size, line.by_price = await tally.owner.pricing(line.symbol)
            line.max_value = self._max_value.get(line.asset, -1 if self._max_value else inf)

        return self._share(("pricing", line), read)

    def price(self, tally: Tally, line: Line) -> asyncio.Task[None]:
        async def read() -> None:
            asked_at = asyncio.get_running_loop().time()
            if not 0 < (price := await tally.owner.price(line.symbol)) < inf:
                raise Unavailable(f"the exchange has no price for {line.symbol}")
            line.price, line.priced_at = price, asked_at

        return self._share(("price", line), read)

    def account(self, tally: Tally, every_symbol: bool) -> asyncio.Task[None]:
        return self._share(tally, lambda: self._read_account(tally, every_symbol))

    async def _read_account(self, tally: Tally, every_symbol: bool) -> None:
        loop = asyncio.get_running_loop()
        with suppress(TimeoutError):
            async with asyncio.timeout(_IN_FLIGHT_SECONDS):
                for write in [*self._tracker.active]:
                    if write.state is IN_FLIGHT and write.call.endpoint.effect <= ORDER:
                        await write.ended()
        self.unread[tally] = unread = self._unanswered(tally)
        try:
            await asyncio.sleep(max(tally.answered_at, tally.read_at) + LAG_SECONDS - loop.time())
            read_at, exposures = loop.time(), [*tally.exposures]
            lines = [*tally.lines.values()]
            symbols = [line.symbol for line in lines if self._counts_orders or line.asset]
            asked = None if every_symbol and self._counts_orders else symbols
            lists = await asyncio.gather(*(each.open_orders(asked) for each in exposures))
            # Positions come second: what fills in between is counted twice, and never missed.
            limited = [line.symbol for line in lines if line.asset and line.max_position < inf]
            held = await tally.owner.holdings(limited) if limited else {}
        finally:
            del self.unread[tally]
        listed = [
            (e, order) for e, orders in zip(exposures, lists, strict=True) for order in orders
        ]
        tally.all_read_at, all_read_at = -inf, tally.all_read_at  # Until the count is whole again.
        tally.reset(listed, {symbol: held.get(symbol, (0, 0)) for symbol in limited}, read_at)
        for exposure, kind, order in unread:
            with suppress(LookupError, TypeError, ValueError):  # The exchange refuses it too.
                tally.add_order(exposure, kind, order, loop.time())
        if exposures == tally.exposures:
            tally.all_read_at = read_at if every_symbol else all_read_at

    def _unanswered(self, tally: Tally) -> list[Order]:
        """Those that are queued, in flight or in doubt, the journal's last run included."""
        writes = [
            (write.call.endpoint.operation, write.kind, item)
            for write in self._tracker.active
            if Hold not in map(type, write.holds)
            for item in write.items
        ]
        waited_for = {id(item) for _, _, item in writes}
        writes += [
            (known.name, doubt.kind, doubt.write.params)
            for doubt in self._tracker.doubts
            if id(doubt.write.params) not in waited_for and not doubt.has_ended
            if (known := registry.find(doubt.write.product, doubt.write.operation))
        ]
        return [
            (account[1], kind, item)
            for operation, kind, item in writes
            if (account := self._account_of(operation, item)) and account[0] is tally
        ]

    def _share(
        self, key: object, read: Callable[[], Coroutine[Any, Any, None]]
    ) -> asyncio.Task[None]:
        task = self._tasks.get(key)
        if task is None or task.done():
            task = self._tasks[key] = asyncio.create_task(read(), name="binance_async guards")
            # A read that is made ahead of need has nobody to collect its failure.
            task.add_done_callback(lambda done: done.cancelled() or done.exception())
        return task

    async def close(self) -> None:
        await cancel_and_wait([task for task in self._tasks.values() if not task.done()])


async def finished(tasks: list[asyncio.Task[None]]) -> None:
    """Wait without cancelling them, since other orders may be waiting too."""
    await asyncio.wait(tasks)
    for task in tasks:
        if task.cancelled():
            raise ConfigError("the client is closed")
        task.result()
