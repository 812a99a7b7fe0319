"""Keeps a copy of an account: applies its events, and reconciles over REST after each gap."""

import asyncio
import logging
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import suppress
from datetime import datetime
from itertools import count
from math import ceil, inf
from typing import Any, ClassVar, Generic

from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.core.endpoint import SIGNED, Endpoint
from binance_async.core.errors import (
    ApiError,
    BinanceError,
    ConfigError,
    NotFound,
    StreamError,
)
from binance_async.core.numbers import EXACT, to_millis
from binance_async.core.observer import Gap, call_safely
from binance_async.live.account import state as account_state
from binance_async.live.account.feed import Topic, UserFeed
from binance_async.live.account.fills import Batch, Fills
from binance_async.live.account.links import warm_clock
from binance_async.live.account.reads import Reads
from binance_async.live.account.search import NO_SUCH_SYMBOL, Search, for_each
from binance_async.live.account.state import (
    FINAL,
    WORKING,
    ZERO,
    OrderKey,
    Orders,
    OrderT,
    Rows,
    Table,
)
from binance_async.live.subscription import Stream, Waiters
from binance_async.session.options import Options
from binance_async.session.session import Session
from binance_async.transport.keeper import backoff

logger = logging.getLogger("binance_async.account")

#: What reading an event or a reply of the wrong shape raises.
_UNREADABLE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
# Spot answers -2026 for an order that ended unfilled over 90 days ago.
_GONE = NO_SUCH_SYMBOL | {-2026}

# REST may lag the matching engine, so it is asked again this long after a gap, and then again.
_SECOND_LOOK_SECONDS = 5.0
_THIRD_LOOK_SECONDS = 25.0
_DRAIN_SECONDS = 2.0
# After this many snapshots that seem old, it is the exchange's clock that has stepped back.
_SNAPSHOT_TRIES = 7
_LOOKUP_TRIES = 6
_PATROL_SECONDS = 300.0
# Each patrol reads this far back into the last one's span, which REST may not have caught up with.
_PATROL_OVERLAP_MS = 30_000


class Mirror(ABC, Generic[OrderT]):
    """The part that every product shares. It is the source of the stream that fills go through."""

    get_order: ClassVar[Endpoint[Any]]
    open_orders: ClassVar[Endpoint[Any]]
    order_model: type[OrderT]
    fills: Fills
    gap_hook: Callable[[Gap], object] | None
    _stream: Stream[Batch]

    def __init__(
        self, session: Callable[[], Session], options: Options, topic: Topic, symbols: set[str]
    ) -> None:
        self.orders: Orders[OrderT] = Orders()
        #: Why the copy cannot be relied on, or ``None`` while it can.
        self.stale: str | None = "it has not been entered with `async with`"
        self.error: BinanceError | None = None
        self.gaps = 0
        self.entered = False
        self.closed = False
        self.waiting: dict[OrderKey, list[asyncio.Future[OrderT | None]]] = {}
        self._get_session = session
        self._options = options
        self._topic = topic
        self._named = symbols
        self.reads = Reads(session, options, self._on_retry)
        self.search = Search(self, symbols.copy(), lambda batch: self.fills._put(batch))
        self._feed: UserFeed | None = None
        self._worker: asyncio.Task[None] | None = None
        self._tasks: set[asyncio.Task[Any]] = set()
        self._changed = Waiters()
        self._serial = 0
        self._trusted = 0
        self._doubted = False
        self._patrol_soon = asyncio.Event()
        # Until the entry is complete, fills older than this are late news from before it.
        self._began = -inf

    @abstractmethod
    def apply(self, event: UserEvent) -> None:
        """Pass an event on to :meth:`set_value` and :meth:`set_order`."""

    @abstractmethod
    async def read_tables(self) -> list[tuple[Table[Any, Any], Rows]]: ...

    @abstractmethod
    def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]: ...

    @abstractmethod
    async def listed_symbols(self) -> Collection[str]:
        """Empty if the exchange does not say."""

    @abstractmethod
    async def guess(self, since: int, done: set[str]) -> list[str]:
        """Symbols other than ``done`` that may have traded unseen, the likeliest first."""

    def is_behind(self, tables: list[tuple[Table[Any, Any], Rows]], trusted: int) -> bool:
        """Whether what :meth:`read_tables` gave is older than what was known before."""
        return any(table.is_behind(rows, trusted) for table, rows in tables)

    def gap_opened(self) -> None:
        """Called before anything that happened in a gap is applied."""

    def gap_closed(self) -> None:
        """Called once the search for missed fills is over."""

    def filled(self, fill: AccountFill) -> None:
        """Called once for each fill."""

    @property
    def session(self) -> Session:
        return self._get_session()

    async def open(self, stream: Stream[Any]) -> None:
        self._stream, session = stream, self.session
        session.identity.require(SIGNED, "live_account")
        self.stale = "it is still being loaded"
        # The clock must be fresh, since it decides which fills are from before the entry.
        await session.sync.resync(self._options)
        await warm_clock(session, self._options)
        self._began = session.clock.now()
        if self.closed:
            raise self.ending()
        self._feed = UserFeed.of(session, self._topic, self._options)
        await self._feed.join(self, self._options.timeout)
        self.search.entry = ceil(session.clock.now() + session.clock.doubt)
        listed = await self.listed_symbols() if self._named else ()
        if listed and (unknown := self._named.difference(listed)):
            raise ConfigError(f"the exchange lists no symbol {min(unknown)!r}")
        self._doubted = True  # The first snapshot may lag too.
        if self._worker is None and self._feed.connected:
            self._restart()
        while self.stale is not None:
            try:
                await asyncio.wait_for(self.in_sync(), self._options.timeout)
            except TimeoutError:
                if not self._feed.connected:
                    raise StreamError(f"lost {self._topic.name}: {self.stale}") from None
        # Fills are stamped by the millisecond, so every later one must be sure of a later stamp.
        await asyncio.sleep((self.search.entry - session.clock.now()) / 1000)
        self.entered = self.reads.persistent = True
        if not (self.error or self.closed):
            self.spawn(self._patrol)

    async def close(self) -> None:
        self.closed, self.stale = True, "it has been closed"
        self._stop()
        try:
            if self._feed is not None:
                await self._feed.leave(self)
        finally:
            await self.fills._close()
            if self._tasks:
                await asyncio.wait(self._tasks)

    def ending(self) -> BinanceError:
        if self.error is None:
            return StreamError("the live account is closed")
        return self.error.with_traceback(None)

    async def in_sync(self) -> None:
        while self.stale is not None:
            if self.error or self.closed:
                raise self.ending()
            await self._changed.add(asyncio.get_running_loop())

    def on_event(self, event: UserEvent) -> None:
        if self.error or self.closed:
            return
        self._serial += 1
        try:
            self.apply(event)
        except _UNREADABLE:
            self.session.observer.stats.malformed_frames += 1
            self._missed(f"a malformed {event.event_type} event was ignored", inf)

    def on_lost(self, reason: str, since: float) -> None:
        if self.error or self.closed:
            return
        self.stale, self._trusted = reason, self._serial
        if self.search.since is None:
            self.gap_opened()
        self.search.hold(since)
        if self._worker is not None:
            self._worker.cancel()

    def on_gap(self, gap: Gap) -> None:
        # Not through the stream of fills, which an overflow ends while the account goes on.
        if not (self.error or self.closed):
            self.gaps += 1
            if self.gap_hook is not None:
                call_safely(self.gap_hook, gap)

    def on_restored(self) -> None:
        self._restart()

    def on_failed(self, error: BinanceError) -> None:
        if not (self.error or self.closed):
            self.error, self.stale = error, str(error)
            self.search.release()
            self._stream._fail(error)
            self._stop()

    def set_value(self, table: Table[Any, Any], name: object, value: Any, time: datetime) -> None:
        if name is None or time is None:
            raise ValueError("the event does not say what changed, or when")
        if not table.update(name, value, time, self._serial):
            self._doubt()

    def set_order(self, order: OrderT, fill: AccountFill | None) -> None:
        name, status = (order.symbol, order.order_id), order.status
        if None in (*name, status):
            raise ValueError("the event does not name its order")
        if fill is not None and (fill.side not in ("BUY", "SELL") or not fill.time):
            raise ValueError("the event does not say which side traded, or when")
        self.search.symbols.add(order.symbol)
        held = self.orders.get(name)
        known = ZERO if held is None else held.executed_qty or ZERO
        expected = EXACT.add(known, fill.quantity) if fill else known
        skipped = name not in self.orders.ended and (order.executed_qty or ZERO) > expected
        applied = self.orders.update(name, order, self._serial)
        if skipped and self.stale is None:
            last_seen = held.update_time if held else getattr(order, "time", None)
            since = to_millis(last_seen, "time") if last_seen else inf
            self._missed(f"a fill of order {order.order_id} on {order.symbol} never came", since)
        elif not applied or (status not in WORKING and status not in FINAL):
            self._doubt()
        if fill is not None and (self.entered or to_millis(fill.time, "time") >= self._began):
            self.search.heard(fill)
        if name in self.waiting:
            self._settle(name)

    async def look_up(self, name: OrderKey) -> None:
        """Find out whether an order has ended."""
        params = {"symbol": name[0], "orderId": name[1]}
        held = self.orders.get(name)
        for tries in count(1):
            if name in self.orders.ended or self.orders.get(name) is not held:
                break  # An event has told.
            try:
                order = await self.reads.ask(self.get_order, params, unless=_GONE)
            except ApiError as error:
                if not isinstance(error, NotFound) and error.code not in _GONE:
                    raise
                if tries < _LOOKUP_TRIES and isinstance(error, NotFound):
                    await asyncio.sleep(backoff(tries, first=0.5))  # REST may be behind.
                    continue
                order = None
            if order is not None and name not in self.orders.ended:
                self._patrol_soon.set()  # The stream may have left out its events.
            if order is None or order.status not in WORKING:
                self.search.symbols.add(name[0])
                self.orders.end(name, order)
            break
        self._settle(name)

    def spawn(self, work: Callable[[], Awaitable[None]]) -> asyncio.Task[None]:
        """Run ``work`` until the account closes. If it fails, so does the account."""

        async def guarded() -> None:
            try:
                await work()
            except BinanceError as error:
                self.on_failed(error)
            except Exception as error:
                logger.exception("the live account cannot go on")
                self.on_failed(StreamError(f"a reply could not be read: {type(error).__name__}"))

        task = asyncio.create_task(guarded(), name="binance_async live account")
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _on_retry(self, error: BinanceError) -> None:
        if self.stale is not None:
            self.stale = f"it cannot be reconciled yet: {error}"

    def _restart(self) -> None:
        if self._worker is not None:
            self._worker.cancel()
        if not (self.error or self.closed):
            self._worker = self.spawn(self._work)

    def _stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        for name in self.waiting:
            self._settle(name)
        self._changed.wake()

    def _missed(self, reason: str, since: float) -> None:
        """The stream is open, but has plainly left something out."""
        if self._feed is not None:
            gap = Gap((self._topic.name,), reason)
            self.on_lost(reason, min(since, self._feed.whole_until))
            self.session.observer.gap(gap)
            self.on_gap(gap)
            self._restart()

    def _doubt(self) -> None:
        """Check balances and orders soon, staying in sync: most likely they are right."""
        if self.stale is None:
            self._doubted, self._trusted = True, self._serial
            if self._worker is None or self._worker.done():
                self._restart()

    async def _patrol(self) -> None:
        """An open stream can leave out an order's last event, and then no later one shows it."""
        since = -inf
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATROL_SECONDS):
                    await self._patrol_soon.wait()
                await asyncio.sleep(_THIRD_LOOK_SECONDS)
            self._patrol_soon.clear()
            await self.in_sync()
            began = self.session.clock.now()
            if unheard := await self.search.unheard(since):
                await asyncio.sleep(_SECOND_LOOK_SECONDS)  # Their events may be on the way.
            await self.in_sync()
            if unheard := self.search.unseen(unheard):
                first = min(to_millis(fill.time, "time") for fill in unheard)
                self._missed(f"{len(unheard)} of its fills never came", first)
            else:
                self._doubt()
            since = began - _PATROL_OVERLAP_MS

    async def _work(self) -> None:
        if self.stale is not None:
            await self._refresh()
            await self.search.catch_up()
            self.stale = None
            self.search.release()
            self._changed.wake()
        while self.search.since is not None or self._doubted:
            await asyncio.sleep(_SECOND_LOOK_SECONDS)
            self._doubted = False
            await self._refresh()
            if self.search.since is not None:
                await self.search.finish()
                self.gap_closed()
                self._patrol_soon.set()

    async def _refresh(self) -> None:
        trusted, orders = self._trusted, self.orders
        for tries in count(1):
            tables = await self.read_tables()
            ended_before = orders.ended_count
            listed = await self.reads.ask(self.open_orders, {})
            # With the events up to the snapshot applied first, none can later win a tie with it.
            if self._feed is not None:
                await self._feed.drain(_DRAIN_SECONDS)
            forgetful = orders.ended_count - ended_before >= account_state.ENDED_KEPT
            behind = orders.is_behind(listed, trusted) or self.is_behind(tables, trusted)
            if not forgetful and (not behind or tries >= _SNAPSHOT_TRIES):
                break
            await asyncio.sleep(backoff(tries))
        if behind:
            logger.warning("REST stays behind the events of %s, and is believed", self._topic.name)
        for table, rows in tables:
            table.merge(rows, trusted)
        self.search.symbols.update(order.symbol for order in listed)
        unheard = orders.is_ahead(listed)
        missing = orders.merge(listed, trusted)
        if unheard or missing:  # No later event can now show that a fill of theirs never came.
            self._patrol_soon.set()
        missing.update(name for name in self.waiting if orders.get(name) is None)
        await for_each(self.look_up, missing)

    def _settle(self, name: OrderKey) -> None:
        if name in self.orders.ended or self.error or self.closed:
            for future in self.waiting.get(name, ()):
                if not future.done():
                    future.set_result(self.orders.ended.get(name))
