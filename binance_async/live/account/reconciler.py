"""The one loop that holds an account's copy against REST.

It starts over whenever events may have been missed: it brings the copy back in sync, and then goes
on checking it for as long as nothing else happens.
"""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from math import inf
from typing import Generic

from binance_async.live.account import state as account_state
from binance_async.live.account.feed import UserFeed
from binance_async.live.account.fills import millis
from binance_async.live.account.reads import for_each
from binance_async.live.account.search import Search
from binance_async.live.account.source import Source
from binance_async.live.account.state import WORKING, OrderKey, Orders, OrderT
from binance_async.live.subscription import Waiters
from binance_async.transport.keeper import backoff

logger = logging.getLogger("binance_async.account")

# REST may lag the matching engine, so it is given this long before it is held against the events.
_LAG_SECONDS = 5.0
_DRAIN_SECONDS = 2.0
# After this many snapshots that seem old, it is the exchange's clock that has stepped back.
_SNAPSHOT_TRIES = 7
LOOKUP_TRIES = 6
# From one check of the trades to the next: as a rule, and when there is cause to doubt the stream.
_CHECK_SECONDS, _EARLY_CHECK_SECONDS = 290.0, 20.0
# Each check reads this far back into the last one's span, which REST may not have caught up with.
_CHECK_OVERLAP_MS = 30_000


class Reconciler(Generic[OrderT]):
    #: Set before the loop first runs.
    feed: UserFeed

    def __init__(self, source: Source[OrderT], orders: Orders[OrderT], search: Search) -> None:
        self.source = source
        self.orders = orders
        self.search = search
        #: The orders that someone waits for. Each is looked up after a gap.
        self.waiting: dict[OrderKey, Waiters] = {}
        #: The number of the last event. Those after ``_trusted`` win a tie with a snapshot.
        self.serial = self._trusted = 0
        #: By the server's clock: when the last snapshot was asked for.
        self.snapshot_at = -inf
        self._checked_until = -inf
        # By the loop's clock.
        self._checked_at = -inf
        self._refresh_at = self._check_at = inf
        self._due = asyncio.Event()

    def distrust_events(self) -> None:
        """What the events so far have set may since have changed unreported."""
        self._trusted = self.serial

    def refresh_soon(self) -> None:
        """Check balances and orders soon, staying in sync: most likely they are right."""
        self.distrust_events()
        self._refresh_at = min(self._refresh_at, self.source.session.loop.time() + _LAG_SECONDS)
        self._due.set()

    def check_soon(self) -> None:
        """Check the trades early: the stream may have left out events that no later one shows."""
        self._check_at = min(self._check_at, self.source.session.loop.time() + _EARLY_CHECK_SECONDS)
        self._due.set()

    async def run(self, on_reconciled: Callable[[], None]) -> None:
        search, loop = self.search, self.source.session.loop
        self.source.reads.failure = None
        await self._refresh()
        await search.catch_up()
        on_reconciled()
        search.release()
        self._checked_at, self._refresh_at = loop.time(), loop.time() + _LAG_SECONDS
        while True:
            now, check_at = loop.time(), self._next_check()
            if now >= self._refresh_at - 1e-3:
                self._refresh_at = inf
                await self._refresh()
                if search.since is not None:
                    await search.finish()
                    self.source.gap_closed()
                    self.check_soon()
            elif now >= check_at - 1e-3:
                await self._check()
            else:
                self._due.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(min(self._refresh_at, check_at)):
                        await self._due.wait()

    def _next_check(self) -> float:
        if self.search.since is not None:  # The search comes first, and a check follows it.
            return inf
        may_be_silent = self.feed.may_be_silent
        period = _EARLY_CHECK_SECONDS if may_be_silent else _CHECK_SECONDS
        return min(self._check_at, self._checked_at + period)

    async def _check(self) -> None:
        """An open stream can leave out an order's last event, and then no later one shows it."""
        self._check_at = inf
        self.distrust_events()
        await asyncio.sleep(_LAG_SECONDS)
        await self._refresh()
        began = self.source.session.clock.now()
        if unreported := await self.search.unreported(self._checked_until):
            await asyncio.sleep(_LAG_SECONDS)  # Their events may be on the way.
        self._checked_at = self.source.session.loop.time()
        if unreported := self.search.unseen(unreported):
            first = min(map(millis, unreported))
            self.feed.replace(f"{len(unreported)} of its fills never came", first)
            return
        self._checked_until = began - _CHECK_OVERLAP_MS
        self.search.checkpoint.advance(int(self._checked_until), self.search.in_use())

    async def _refresh(self) -> None:
        trusted, orders, source = self._trusted, self.orders, self.source
        for tries in count(1):
            asked_at = self.source.session.clock.now()
            snapshot = await source.read_tables()
            ended_before = orders.ended_count
            listed = await source.read_open_orders()
            # With the events up to the snapshot applied first, none can later win a tie with it.
            await self.feed.drain(_DRAIN_SECONDS)
            has_forgotten = orders.ended_count - ended_before >= account_state.ENDED_KEPT
            is_behind = orders.is_behind(listed, trusted) or source.is_behind(snapshot, trusted)
            if not has_forgotten and (not is_behind or tries >= _SNAPSHOT_TRIES):
                break
            await asyncio.sleep(backoff(tries))
        if is_behind:
            logger.warning("REST stays behind the events of %s, and is believed", source.topic.name)
        for symbol in (*source.held_symbols(), *(order.symbol for order in listed)):
            self.search.follow(symbol)
        for table, rows in snapshot:
            table.merge(rows, trusted)
        self.snapshot_at = asked_at
        is_ahead = orders.is_ahead(listed)
        missing = orders.merge(listed, trusted)
        if is_ahead or missing:  # No later event can now show that a fill of theirs never came.
            self.check_soon()
        missing.update(name for name in self.waiting if orders.get(name) is None)
        await for_each(self._look_up, missing)

    async def _look_up(self, name: OrderKey) -> None:
        if name not in self.orders.ended:
            held = self.orders.get(name)
            order = await self.source.read_order(name, LOOKUP_TRIES)
            if order is not None or self.orders.get(name) is held:  # Else an event knows better.
                self.looked_up(name, order)

    def looked_up(self, name: OrderKey, order: OrderT | None) -> None:
        """Take in what REST says of an order that the stream has not reported as ended."""
        if name in self.orders.ended:
            return
        if order is not None:
            self.search.follow(name[0])
            self.check_soon()
        if order is None or order.status not in WORKING:
            self.orders.end(name, order)
            self.waiting.get(name, Waiters()).wake()
