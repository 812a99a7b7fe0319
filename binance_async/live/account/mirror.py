"""A copy of an account: its state from entry to close, and what each event does to it."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
from math import ceil, inf
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from binance_async.core.account_events import UserEvent
from binance_async.core.endpoint import SIGNED
from binance_async.core.errors import BinanceError, ConfigError, StreamError
from binance_async.core.numbers import EXACT, to_millis
from binance_async.core.observer import Gap, call_safely
from binance_async.live.account.checkpoint import Checkpoint
from binance_async.live.account.feed import UserFeed
from binance_async.live.account.fills import Fills, millis
from binance_async.live.account.lifecycle import ENDED, TRANSITIONS, State, Trigger
from binance_async.live.account.links import warm_clock
from binance_async.live.account.reconciler import Reconciler
from binance_async.live.account.search import Search
from binance_async.live.account.settings import Settings
from binance_async.live.account.source import Batch, Malformed, OrderChange, Source, require
from binance_async.live.account.state import FINAL, WORKING, ZERO, OrderKey, Orders, OrderT
from binance_async.live.subscription import Stream, Waiters
from binance_async.orders.tracker import tracker_of
from binance_async.session.session import Session

if TYPE_CHECKING:
    from binance_async.orders.journal import Journal

T = TypeVar("T")
logger = logging.getLogger("binance_async.account")


class Mirror(Generic[OrderT]):
    """It listens to the account's feed, and fills the stream that the fills go through."""

    def __init__(self, source: Source[OrderT], settings: Settings) -> None:
        self.source = source
        self.settings = settings
        self.max_age = settings.max_age
        self.state = State.NEW
        self.error: BinanceError | None = None
        self.gaps = 0
        self.orders: Orders[OrderT] = Orders()
        self.stream: Stream[Batch] = Stream(self, max_queue=settings.max_queue, overflow="raise")
        self.fills = Fills(self.stream, settings.max_queue, self.spawn)
        self.search = Search(source, self.orders, self.fills._put)
        self.reconciler = Reconciler(source, self.orders, self.search)
        #: Woken when the state, the age or a balance changes.
        self.changed = Waiters()
        #: The server's time at the entry.
        self.entry = 0
        self._reason = "it has not been entered with `async with`"
        self._feed: UserFeed | None = None
        self._worker: asyncio.Task[None] | None = None
        self._tasks: set[asyncio.Task[Any]] = set()
        # By the loop's clock: the last proof before it fell out of sync.
        self._proven_at = -inf
        # Until the entry is complete, fills older than this are late news from before it.
        self._entering_since = -inf

    @property
    def session(self) -> Session:
        return self.source.session

    @property
    def age(self) -> float:
        if self.state is State.LIVE and self._feed is not None:
            return self._feed.age
        return inf if self._feed is None else self.session.loop.time() - self._proven_at

    @property
    def stale(self) -> str | None:
        """Why the copy cannot be relied on at this moment, or ``None`` if it can."""
        if self.state is State.RECONCILING and self.source.reads.failure is not None:
            return f"it cannot be reconciled yet: {self.source.reads.failure}"
        if self.state is not State.LIVE:
            return self._reason
        if (age := self.age) > self.max_age:
            return f"it may be {age:.1f} s behind, and max_age is {self.max_age:g} s"
        return None

    async def open(self, stream: Stream[Any]) -> None:
        session, source, options = self.session, self.source, self.source.api._options
        session.identity.require(SIGNED, "live_account")
        self._move(Trigger.ENTER, "it is still being loaded")
        checkpoint = self.checkpoint("fills")
        listed = await source.listed_symbols() if self.settings.symbols else ()
        if listed and (unknown := self.settings.symbols.difference(listed)):
            raise ConfigError(f"the exchange lists no symbol {min(unknown)!r}")
        # The clock must be fresh, since it decides which fills are from before the entry.
        await session.sync.resync(options)
        await warm_clock(session, options)
        self._entering_since = session.clock.now()
        if self.state in ENDED:
            raise self.ending()
        self._feed = self.reconciler.feed = feed = UserFeed.of(session, source.topic, options)
        await feed.join(self, options.timeout)
        self.entry = entry = ceil(session.clock.now() + session.clock.uncertainty)
        self._start_fills(entry, checkpoint)
        if feed.connected:
            self._move(Trigger.CONNECTED)
        while self.stale is not None:
            try:
                await asyncio.wait_for(self.in_sync(), options.timeout)
            except TimeoutError:
                if not feed.connected or self.state is State.LIVE:
                    raise StreamError(f"lost {source.topic.name}: {self.stale}") from None
        # Fills are stamped by the millisecond, so every later one must be sure of a later stamp.
        await asyncio.sleep((entry - session.clock.now()) / 1000)
        checkpoint.advance(self.search.start, self.search.in_use())
        self._entering_since, source.reads.persistent = -inf, True

    def checkpoint(self, items: str) -> Checkpoint:
        if not self.settings.resume:
            return Checkpoint()
        return Checkpoint(self._journal(), f"{items} of {self.source.topic.name}")

    def _journal(self) -> "Journal":
        if (journal := tracker_of(self.source.api._wiring).journal) is None:
            raise ConfigError("resume=True needs a journal: Client(..., journal='bot.db')")
        return journal

    def _start_fills(self, entry: int, checkpoint: Checkpoint) -> None:
        search, settings = self.search, self.settings
        since = checkpoint.since or settings.since
        if since is not None and checkpoint.since is None and since > entry + 1000:
            raise ConfigError("since is in the future")
        search.start = entry if since is None else since
        search.symbols |= settings.symbols | checkpoint.symbols
        if settings.resume:
            self.fills._checkpoint = search.checkpoint = checkpoint
            traded = self._journal().traded_symbols(self.session.profile.name)
            search.symbols.update(filter(str.strip, traded))
        if since is not None:
            search.hold(since)
            self.source.gap_opened(from_nothing=not (settings.symbols or checkpoint.since))

    async def close(self) -> None:
        self._move(Trigger.CLOSE, "it has been closed")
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
            if self.state in ENDED:
                raise self.ending()
            await self.changed.add(asyncio.get_running_loop())

    def _move(self, trigger: Trigger, reason: str | None = None) -> None:
        if (state := TRANSITIONS[self.state].get(trigger)) is None:
            return
        if self.state is State.LIVE:
            self._proven_at = self.session.loop.time() - self.age
        self.state, self._reason = state, reason or self._reason
        if state is not State.LIVE and self._worker is not None:
            self._worker.cancel()
        if state is State.RECONCILING:
            self._worker = self.spawn(partial(self.reconciler.run, self._on_reconciled))
        elif state in ENDED:
            for task in self._tasks:
                task.cancel()
            for waiters in self.reconciler.waiting.values():
                waiters.wake()
        self.changed.wake()

    def _on_reconciled(self) -> None:
        self._move(Trigger.RECONCILED)

    # Tasks

    def spawn(self, work: Callable[[], Awaitable[None]]) -> asyncio.Task[None]:
        """Run ``work`` until the account ends. If it fails, so does the account."""

        async def guarded() -> None:
            try:
                await work()
            except BinanceError as error:
                self.on_failed(error)
            except Exception as error:
                logger.exception("the live account cannot go on")
                self.on_failed(StreamError(f"it could not be reconciled: {type(error).__name__}"))

        return self._start_task(guarded())

    async def run(self, work: Callable[[], Coroutine[Any, Any, T]]) -> T:
        """Do a caller's ``work``, and raise the account's ending if that comes first."""
        if self.state not in ENDED:
            task = self._start_task(work())
            try:
                await asyncio.wait([task])
            finally:
                task.cancel()
            if not task.cancelled():
                return task.result()
        raise self.ending()

    def _start_task(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work, name="binance_async live account")
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    # The feed's listener

    def on_event(self, event: UserEvent) -> None:
        if self.state in ENDED:
            return
        self.reconciler.serial = serial = self.reconciler.serial + 1
        try:
            for change in self.source.changes(event):
                if isinstance(change, OrderChange):
                    self._apply(change)
                elif change.table.update(change.name, change.value, change.time, serial):
                    self.changed.wake()
                else:
                    self._refresh_soon()
        except BinanceError:
            self.session.observer.stats.malformed_frames += 1
            self._missed(f"a malformed {event.event_type} event was ignored")
        except Exception:
            logger.exception("a bug in binance_async kept an event from being applied")
            self._missed(f"an event of type {event.event_type} could not be applied")

    def on_acknowledged(self, order: OrderKey, client_id: str | None) -> None:
        self.orders.note_id(order, client_id)

    def on_proof(self) -> None:
        self.changed.wake()

    def on_lost(self, reason: str, since: float) -> None:
        self._open_gap(Trigger.LOST, reason, since)

    def on_gap(self, gap: Gap) -> None:
        # Not through the stream of fills, which an overflow ends while the account goes on.
        if self.state not in ENDED:
            self.gaps += 1
            if self.settings.on_gap is not None:
                call_safely(self.settings.on_gap, gap)

    def on_restored(self) -> None:
        self._move(Trigger.CONNECTED)

    def on_failed(self, error: BinanceError) -> None:
        if self.state not in ENDED:
            self.error = error
            self.search.release()
            self.stream._fail(error)
            self._move(Trigger.FAIL, str(error))

    def _apply(self, change: OrderChange) -> None:
        order, fill = change.order, change.fill
        name, status, executed = (order.symbol, order.order_id), order.status, order.executed_qty
        require(*name, status, order.update_time)
        if fill is not None and (fill.side not in ("BUY", "SELL") or fill.time is None):
            raise Malformed
        self.search.follow(order.symbol)
        held = self.orders.get(name)
        known = ZERO if held is None else held.executed_qty or ZERO
        expected = known if fill is None else EXACT.add(known, fill.quantity)
        has_skipped = name not in self.orders.ended and (executed or ZERO) > expected
        if held is not None and "time" not in order.raw:
            order.raw["time"] = held.raw.get("time")
        is_applied = self.orders.update(name, order, self.reconciler.serial)
        if has_skipped and self.state is State.LIVE:
            last_seen = held.update_time if held else order.time
            since = to_millis(last_seen, "time") if last_seen else inf
            self._missed(f"a fill of order {order.order_id} on {order.symbol} never came", since)
        elif not (is_applied and change.is_certain and (status in WORKING or status in FINAL)):
            self._refresh_soon()
        if fill is not None and millis(fill) >= self._entering_since:
            self.search.received(fill)
        if name in self.reconciler.waiting and name in self.orders.ended:
            self.reconciler.waiting[name].wake()

    # Gaps

    def _refresh_soon(self) -> None:
        if self.state is State.LIVE:  # In any other state, a snapshot is still to come.
            self.reconciler.refresh_soon()

    def _open_gap(self, trigger: Trigger, reason: str, since: float) -> None:
        if self.state not in ENDED:
            self.reconciler.distrust_events()
            self.source.gap_opened()
            self.search.hold(since)
            self._move(trigger, reason)

    def _missed(self, reason: str, since: float = inf) -> None:
        """The stream delivers, but one event was lost or of no use."""
        if self._feed is not None:
            self._open_gap(Trigger.MISSED, reason, min(since, self._feed.complete_until))
            gap = Gap((self.source.topic.name,), reason)
            self.session.observer.gap(gap)
            self.on_gap(gap)
