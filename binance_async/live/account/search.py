"""Passes on an account's fills in order, and searches over REST for those that a gap hid."""

import asyncio
import logging
from collections.abc import AsyncGenerator, AsyncIterator, Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import count
from typing import Any

from binance_async.core.account_events import AccountFill
from binance_async.core.errors import ApiError
from binance_async.core.numbers import EXACT, to_millis
from binance_async.live.account.checkpoint import Checkpoint
from binance_async.live.account.fills import Seen, in_order, journal_key, millis
from binance_async.live.account.reads import NO_SUCH_SYMBOL, NotServed, for_each
from binance_async.live.account.source import Batch, Source
from binance_async.live.account.state import ZERO, OrderKey, OrderLike, Orders
from binance_async.transport.keeper import backoff

logger = logging.getLogger("binance_async.account")

# Guesses beyond these are made one a second, once the account is in sync.
_QUICK_GUESSES = 25
_GUESS_SECONDS = 1.0
# More than these are dropped, and read over REST once that works again.
_HELD_FROM_STREAM = 10_000
# For more orders than these, a page of the order history is cheaper than a lookup of each.
_LOOKED_UP_SINGLY = 10
_ORDER_FILL_TRIES = 6


def adds_up(fills: Batch, order: OrderLike) -> bool:
    total = reduce(EXACT.add, (fill.quantity for fill in fills), ZERO)
    return total >= (order.executed_qty or ZERO)


class Search:
    def __init__(
        self, source: Source[Any], orders: Orders[Any], put: Callable[[Batch], None]
    ) -> None:
        #: These are read after every gap, with those that this client has traded.
        self.symbols: set[str] = set()
        #: In epoch milliseconds: where fills begin to count, and where missed ones may start.
        self.start = 0
        self.since: float | None = None
        self.checkpoint = Checkpoint()
        self.seen = Seen()
        self._source = source
        self._orders = orders
        self._put = put
        # Fills wait here while older ones may still be found, so that they come out in order.
        self._holding = True
        self._held: Batch = []
        self._held_from_stream = 0

    def follow(self, symbol: str) -> None:
        if symbol not in self.symbols:
            self.symbols.add(symbol)
            self.checkpoint.follow([symbol])

    def hold(self, since: float) -> None:
        """Fills from ``since`` on may have been missed."""
        self._holding = True
        self.since = since if self.since is None else min(since, self.since)

    def received(self, fill: AccountFill) -> None:
        self._held_from_stream += self._holding
        if self._held_from_stream <= _HELD_FROM_STREAM or self.since is None:
            self._admit([fill])

    def release(self) -> None:
        held, self._held = self._held, []
        self._holding, self._held_from_stream = False, 0
        if held:
            self._put(held if len(held) == 1 else in_order(held))
            if self.since is None:  # Or an older fill that is still to be found would look seen.
                self.seen.trim()

    async def catch_up(self) -> None:
        """Read the symbols in use, and the likeliest others."""
        if self.since is not None:
            await self._follow_guesses(await self._read_known(), _QUICK_GUESSES)
            while self._held_from_stream > _HELD_FROM_STREAM:
                await self._read_known()

    async def finish(self) -> None:
        """Read the symbols in use again, and then every other that is under suspicion."""
        await self._follow_guesses(await self._read_known(), None)
        self.since = None

    def history(self) -> AsyncGenerator[Batch]:
        """The fills that have been passed on so far, read again from the exchange."""
        seen, held, symbols = self.seen.copy(), set(self._held), sorted(self.symbols)

        async def read() -> AsyncGenerator[Batch]:
            for symbol in symbols:
                async for page in self._pages(symbol, self.start):
                    passed_on = [fill for fill in page if fill in seen and fill not in held]
                    yield await self._with_client_ids(self._unhandled(passed_on))

        return read()

    async def unreported(self, since: float) -> Batch:
        """The fills from ``since`` on, in the symbols in use, that have not come so far."""
        found: Batch = []
        for symbol in sorted(self.in_use()):
            async for page in self._pages(symbol, int(max(since, self.start))):
                found += self.unseen(page)
        return found

    def unseen(self, fills: Batch) -> Batch:
        return [fill for fill in self._unhandled(fills) if fill not in self.seen]

    def _unhandled(self, fills: Batch) -> Batch:
        """Without those that an earlier run has handled."""
        return [fill for fill in fills if journal_key(fill) not in self.checkpoint.handled]

    async def of_order(self, order: OrderLike) -> Batch:
        """Read an ended order's fills until they add up, and pass on those that are new.

        REST may lag, so it is given 8 to 16 seconds. Fills that it no longer keeps are left out.
        """
        name = order.symbol, order.order_id
        found = set(self.seen.of_order(name))
        for tries in range(_ORDER_FILL_TRIES):
            if adds_up(list(found), order):
                break
            await asyncio.sleep(backoff(tries, first=0.5) if tries else 0)
            read = await self._read_order_fills(order, by_time=tries > 0)
            own = [fill for fill in read if fill.order_id == order.order_id]
            own = await self._with_client_ids(own)
            self._admit([fill for fill in self.unseen(own) if millis(fill) >= self.start])
            found.update(self.seen.of_order(name), own)
        return in_order(list(found))

    def in_use(self) -> set[str]:
        if self._source.only_symbol is not None:
            return {self._source.only_symbol}
        # A blank symbol is refused as a missing parameter, which would be retried for ever.
        traded = filter(str.strip, self._source.session.traded_symbols)
        return self.symbols.union(traded, self._source.held_symbols())

    async def _read_order_fills(self, order: OrderLike, *, by_time: bool) -> Batch:
        """Asking by time is dearer, but also finds allocations and more than a page."""
        if not by_time:
            with suppress(NotServed, ApiError):
                return await self._source.read_order_fills((order.symbol, order.order_id))
        placed = getattr(order, "time", None)
        since = self.start if placed is None else to_millis(placed, "time")
        return [fill async for page in self._pages(order.symbol, since) for fill in page]

    async def _read_known(self) -> set[str]:
        self._held_from_stream = 0
        symbols = self.in_use()
        await for_each(self._read, sorted(symbols))
        return symbols

    async def _follow_guesses(self, done: set[str], limit: int | None) -> None:
        for tries in count():
            if tries == limit or not (suspects := await self._source.guess(self._from(), done)):
                return
            if limit is None:
                if tries == _QUICK_GUESSES:
                    logger.warning("still looking for missed fills, in %d symbols", len(suspects))
                await asyncio.sleep(_GUESS_SECONDS)
            await self._read(suspects[0])
            done.add(suspects[0])

    def _from(self) -> int:
        return int(max(self.since or 0, self.start))

    async def _read(self, symbol: str) -> None:
        async for page in self._pages(symbol, self._from()):
            if page:
                self.follow(symbol)
                self._admit(await self._with_client_ids(self.unseen(page)))

    async def _pages(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        try:
            async for page in self._source.read_fills(symbol, since):
                yield page
        except ApiError as error:
            if error.code not in NO_SUCH_SYMBOL:
                raise
            logger.debug("no fills can be read for %r, which is forgotten: %s", symbol, error)
            self.symbols.discard(symbol)
            self._source.session.traded_symbols.discard(symbol)

    async def _with_client_ids(self, fills: Batch) -> Batch:
        """A row of trades names its order only by the exchange's id. ``fills`` share a symbol."""
        names = {(fill.symbol, fill.order_id) for fill in fills}
        ids = {name: self._orders.client_id(name) for name in names}

        async def look_up(name: OrderKey) -> None:
            order = await self._source.read_order(name, tries=3)
            ids[name] = order and order.client_order_id
            self._orders.note_id(name, ids[name])

        unknown = sorted(name for name in names if not ids[name])
        while len(unknown) > _LOOKED_UP_SINGLY:
            listed = await self._list_client_ids(unknown[0])
            ids |= {name: listed[name] for name in unknown if name in listed}
            before, unknown = unknown, [name for name in unknown if name not in listed]
            if len(before) - len(unknown) <= _LOOKED_UP_SINGLY:
                break
        await for_each(look_up, unknown)
        return [replace(fill, client_order_id=ids[fill.symbol, fill.order_id]) for fill in fills]

    async def _list_client_ids(self, first: OrderKey) -> dict[OrderKey, str]:
        source = self._source
        keywords = {"symbol": first[0], "order_id": first[1], **source.scope}
        keywords["limit"] = source.orders_page
        try:
            orders: list[OrderLike] = await source.reads.ask(
                source.api.all_orders, optional=True, needs=["order_id"], **keywords
            )
        except NotServed:
            return {}
        return {(order.symbol, order.order_id): order.client_order_id for order in orders}

    def _admit(self, fills: Batch) -> None:
        for fill in fills:
            if fill not in self.seen:
                self._source.filled(fill)
                self.seen.add(fill)
                self._held.append(fill)
        if not self._holding:
            self.release()
