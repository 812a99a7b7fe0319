"""Keeps a book in step with the exchange: buffers, fetches snapshots, and starts over."""

import asyncio
import logging
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import ApiError, BinanceError, RateLimited, StreamError
from binance_async.core.observer import Gap
from binance_async.live.books.packed_side import PackedSide
from binance_async.live.books.side import BookSide
from binance_async.live.books.silence import SilenceChecks
from binance_async.live.books.state import BookState, Broken
from binance_async.live.streams.kinds import Kind
from binance_async.live.streams.pool import Pool, refused
from binance_async.session.api import Api
from binance_async.session.session import Session
from binance_async.session.verdict import millis
from binance_async.transport.events import MALFORMED, Event, read_snapshot, time_of
from binance_async.transport.keeper import backoff

logger = logging.getLogger("binance_async.streams")

# The oldest diffs go first: a snapshot that has yet to be taken will include them.
_BUFFER_DIFFS = 50_000
_BUFFER_SECONDS = 30.0
_FIRST_ATTEMPTS = 6
# A book that lasts this long after a snapshot has a clean record again.
_STABLE_SECONDS = 60.0
# Books that keep failing share this part of the weight limit, and may run this far ahead of it.
_REPEAT_SHARE = 0.25
_REPEAT_BURST_SECONDS = 30.0
_UNKNOWN_SYMBOL = -1121
# Every product has snapshots of this size, at its lowest weight.
_CHECK_LEVELS = 20
# How long after a change its diff may leave, beyond the stream's own interval.
_DIFF_DELAY_SECONDS = 1.0


@dataclass(frozen=True, slots=True)
class BookSpec:
    """Where one book comes from."""

    symbol: str
    name: str
    kind: Kind
    snapshot: Endpoint[Any]
    depth: int
    speed_ms: int
    max_age: float

    @property
    def params(self) -> Params:
        return {"symbol": self.symbol, "limit": self.depth}


class _RepeatBudget:
    def __init__(self, session: Session) -> None:
        limit, seconds = session.profile.weight[0]
        self._per_second = _REPEAT_SHARE * limit / seconds
        self._loop = session.loop
        self._turn = asyncio.Lock()
        self._paid_until = self._loop.time()

    async def spend(self, weight: int) -> None:
        async with self._turn:
            await asyncio.sleep(self._paid_until - _REPEAT_BURST_SECONDS - self._loop.time())
            self._paid_until = max(self._paid_until, self._loop.time()) + weight / self._per_second


class BookSync:
    """A subscriber for one stream of diffs. ``state`` is ``None`` whenever it cannot be trusted."""

    def __init__(
        self,
        api: Api,
        spec: BookSpec,
        on_change: Callable[[], None],
        on_gap: Callable[[Gap], None],
    ) -> None:
        self.state: BookState | None = None
        #: Of the last state that could be trusted.
        self.update_id = 0
        self.error: Exception | None = None
        self.report = on_gap
        self.max_age = spec.max_age
        self.callback: Callable[[Any], object] | None = None
        self._api = api
        self._session = api._session
        self._spec = spec
        self._timeout = api._options.timeout
        self._on_change = on_change
        self._buffer: deque[tuple[float, Event]] = deque(maxlen=_BUFFER_DIFFS)
        self._interruptions = 0
        self._flowing = asyncio.Event()
        self._needs_snapshot = asyncio.Event()
        self._needs_snapshot.set()
        self._has_synced = False
        #: The connection's last proof while there was a state.
        self._proven_at = -inf
        self._check_params: Params = {**spec.params, "limit": _CHECK_LEVELS}
        self.check_weight = spec.snapshot.weigh(self._check_params)
        self._check_task: asyncio.Task[None] | None = None
        self._pool = Pool.of(self._session)
        self.subscription = self._pool.join(spec.name, spec.kind, self)
        self._task = asyncio.create_task(self._run(), name=f"binance_async book {spec.symbol}")
        self._checks = SilenceChecks.of(self._session)
        self._checks.add(self)

    @property
    def age(self) -> float:
        heartbeat = self.subscription.topic.heartbeat
        if heartbeat is None:
            return inf
        return heartbeat.now() - (self._proven_at if self.state is None else heartbeat.proven_at)

    @property
    def is_fresh(self) -> bool:
        if self.state is None or not self.subscription.shard.is_up:
            return False
        return self.subscription.topic.age <= self.max_age

    @property
    def looks_late(self) -> bool:
        """Whether the last diff's stamp is older than ``max_age``. That alone proves nothing."""
        stamp = time_of(self.subscription.topic.last)
        return stamp is not None and self._session.clock.now() - millis(stamp) > self.max_age * 1000

    async def close(self) -> None:
        self._stop(None)
        await asyncio.wait(filter(None, [self._task, self._check_task]))

    async def check(self) -> bool:
        state, shard = self.state, self.subscription.shard

        def is_behind() -> bool:
            if state is None or self.state is not state or self.update_id >= theirs.update_id:
                return False
            return not state.agrees_with(theirs)

        snapshot = await self._api._call(self._spec.snapshot, dict(self._check_params))
        try:
            theirs = BookState(*read_snapshot(snapshot.raw), _CHECK_LEVELS, chained=False)
        except MALFORMED:
            raise StreamError("the snapshot was malformed") from None
        if not is_behind():
            return True
        # The diff may be on its way.
        await asyncio.sleep(self._spec.speed_ms / 1000 + _DIFF_DELAY_SECONDS)
        if not await shard.echo() or not is_behind():
            return True
        shard.resubscribe(
            self.subscription.topic, "its diffs stopped or fell behind while the market went on"
        )
        return False

    def receive(self, diff: Event) -> None:
        state = self.state
        if state is not None:
            try:
                if state.apply(diff):
                    if state.check():
                        self._needs_snapshot.set()
                    self.update_id = state.update_id
                    self._on_change()
            except Broken as broken:
                self._discard(str(broken))
            except MALFORMED:
                self._pool.bad_frames.malformed(self._spec.name)
                self._discard("an update was malformed")
                return
        if self._needs_snapshot.is_set():
            buffer, now = self._buffer, self._session.loop.time()
            buffer.append((now, diff))
            while buffer[0][0] < now - _BUFFER_SECONDS:
                buffer.popleft()

    def miss(self, event_id: float) -> None:
        # On a quiet symbol, the next diff that would show the loss may be long in coming.
        if event_id <= self.update_id:
            return
        self._interruptions += 1
        self._buffer.clear()
        if self.state is not None:
            self._discard("an update was malformed")

    def interrupt(self) -> None:
        self._drop_state()
        self._interruptions += 1
        self._buffer.clear()
        self._flowing.clear()
        self._needs_snapshot.set()

    def resume(self) -> None:
        self._flowing.set()

    def refuse(self, reason: str) -> None:
        self._stop(refused(self._spec.name, reason))

    def _drop_state(self) -> None:
        if self.state is not None and (heartbeat := self.subscription.topic.heartbeat):
            self._proven_at = heartbeat.proven_at
        self.state = None

    def _discard(self, reason: str) -> None:
        self._drop_state()
        self._needs_snapshot.set()
        gap = Gap((self._spec.name,), reason)
        self._session.observer.gap(gap)
        self.report(gap)

    def _stop(self, error: Exception | None) -> None:
        self._drop_state()
        self._check_task = self._checks.remove(self) or self._check_task
        if error is not None and self._has_synced:  # There may be no loop to raise it in.
            logger.error("the book of %s has stopped: %s", self._spec.symbol, error)
        self.error = self.error or error
        self._buffer.clear()
        self.subscription.leave()
        self._task.cancel()
        self._on_change()

    async def _run(self) -> None:
        try:
            await self.subscription.confirmed(self._timeout)
            await self._keep_in_sync()
        except Exception as error:
            self._stop(error)

    async def _keep_in_sync(self) -> None:
        session, attempts = self._session, 0
        repeats = session.resource(_RepeatBudget, lambda: _RepeatBudget(session))
        while True:
            since = session.loop.time()
            await self._needs_snapshot.wait()
            if session.loop.time() - since >= _STABLE_SECONDS:
                attempts = 0
            if attempts:
                await asyncio.sleep(backoff(attempts, 0.1, 30))
            if attempts > 1:
                await repeats.spend(self._spec.snapshot.weigh(self._spec.params))
            await self._wait_for_stream()
            attempts += 1
            try:
                await self._sync()
            except Broken as broken:
                if not self._has_synced and attempts >= _FIRST_ATTEMPTS:
                    text = f"the book of {self._spec.symbol} could not be built: {broken}"
                    raise StreamError(text) from None
                logger.info("fetching the book of %s again: %s", self._spec.symbol, broken)
            except BinanceError as error:
                is_gone = isinstance(error, ApiError) and error.code == _UNKNOWN_SYMBOL
                if is_gone or not self._has_synced or session.closed:
                    raise
                logger.warning("cannot fetch the book of %s: %s", self._spec.symbol, error)
                if isinstance(error, RateLimited):
                    await asyncio.sleep(error.retry_after)

    async def _wait_for_stream(self) -> None:
        try:
            async with asyncio.timeout(None if self._has_synced else self._timeout):
                while not self._flowing.is_set():
                    await self._flowing.wait()
        except TimeoutError:
            raise StreamError(f"{self._spec.name} was lost and did not come back") from None

    async def _sync(self) -> None:
        spec, interruptions = self._spec, self._interruptions
        snapshot = await self._api._call(spec.snapshot, spec.params)
        # After a break, only a diff can show that the snapshot is not from before it.
        if interruptions != self._interruptions and not (self._buffer and self._flowing.is_set()):
            raise Broken("the stream broke while the snapshot was on its way")
        try:
            side, chained = PackedSide if spec.kind.sbe else BookSide, spec.kind.shape.is_chained
            state = BookState(*read_snapshot(snapshot.raw), spec.depth, chained, side)
            for _, diff in self._buffer:
                state.apply(diff)
        except MALFORMED:
            raise Broken("the snapshot or an update was malformed") from None
        if state.update_id < self._floor():
            raise Broken("the snapshot is older than the stream")
        if not state.check():
            self._needs_snapshot.clear()
            self._buffer.clear()
        self.state, self.update_id, self._has_synced = state, state.update_id, True
        self._on_change()

    def _floor(self) -> int:
        """The stream may have been running, for another reader, before the buffer began.

        Until a new connection brings a diff, the book's own last id is the best evidence.
        """
        last = self.subscription.topic.last
        return self.update_id if last is None else last[0]
