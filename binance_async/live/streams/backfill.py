"""Fills the holes in one reader's stream over REST, and keeps its events in order."""

import asyncio
from collections import deque
from enum import Enum, auto
from functools import partial
from typing import Any

from binance_async.core.errors import BinanceError, StreamError
from binance_async.core.observer import Gap
from binance_async.live.streams.backfill_sources import PAGE, Archive
from binance_async.live.streams.pool import Pool
from binance_async.live.subscription import Stream
from binance_async.session.api import Api
from binance_async.transport.events import MALFORMED, Event, Shape

_MOST_PAGES = 100
# Live events pushed out of here are fetched like the rest.
_MOST_HELD = 10_000
# REST may be a little behind the stream.
_LAG_PAUSES = (0.25, 1.0, 2.0)
_READER_SECONDS = 5.0
_LACKING = "the exchange does not have the missing events"


class _State(Enum):
    NEW = auto()
    FOLLOWING = auto()
    INTERRUPTED = auto()
    STOPPED = auto()


def _is_later_trade(event: Event, last: Event | None) -> bool:
    try:
        return last is not None and bool(event[2].time > last[2].time)
    except MALFORMED:  # Candles have no such time.
        return False


class Backfill:
    def __init__(
        self, api: Api, archive: Archive, stream: Stream[Any], name: str, shape: Shape
    ) -> None:
        self._api = api
        self._session = api._session
        self._archive = archive
        self._stream = stream
        self._name = name
        self._decode = shape.decoder(name)
        #: The position that the reader needs next; until one is known, ``_since`` stands for it.
        self._next: int | None = None
        self._since = 0.0
        self._state = _State.NEW
        self._last: Event | None = None
        #: REST may have events that no live one has shown to be missing.
        self._must_look = False
        self._held: deque[Event] = deque(maxlen=_MOST_HELD)
        self._task: asyncio.Task[None] | None = None
        self._reader_patience = _READER_SECONDS

    def receive(self, event: Event) -> None:
        try:
            position, _ = self._archive.span(event)
        except MALFORMED:
            Pool.of(self._session).bad_frames.malformed(self._name)
            return
        is_next = (
            self._state is not _State.INTERRUPTED if self._next is None else position <= self._next
        )
        if self._task is None and is_next:
            self._emit(event)
        else:
            self._held.append(event)
            self._start()

    def interrupt(self) -> None:
        if self._state is _State.FOLLOWING:
            self._state = _State.INTERRUPTED

    def resume(self) -> None:
        if self._state is _State.NEW:
            self._state, self._since = _State.FOLLOWING, self._session.loop.time()
        elif self._state is _State.INTERRUPTED:
            self._state, self._must_look = _State.FOLLOWING, True
            self._start()

    def stop(self) -> asyncio.Task[None] | None:
        self._state = _State.STOPPED
        if self._task is not None:
            self._task.cancel()
        return self._task

    def _emit(self, event: Event) -> None:
        position, following = self._archive.span(event)
        if self._next is not None and position < self._next:
            if not _is_later_trade(event, self._last):
                return
            # A later trade with an earlier id: a testnet has been reset.
            self._report("the exchange's ids have gone back")
        self._next, self._last = following, event
        self._stream._push(event[2], self._name)

    def _report(self, reason: str) -> None:
        gap = Gap((self._name,), reason)
        self._session.observer.gap(gap)
        self._stream._gap(gap)

    def _start(self) -> None:
        if self._task is None and self._state is not _State.STOPPED:
            self._task = asyncio.create_task(self._run(), name="binance_async backfill")

    async def _run(self) -> None:
        self._reader_patience = _READER_SECONDS
        while self._must_look or self._held:
            try:
                await self._catch_up()
            except (BinanceError, *MALFORMED) as error:
                await self._give_up(error)
        self._task = None

    async def _catch_up(self) -> None:
        pauses = iter(_LAG_PAUSES)
        for _ in range(_MOST_PAGES):
            await self._release()
            if not self._must_look and not self._held:
                return
            self._must_look = False
            before = self._next
            events = await self._fetch()
            for event in events:
                await self._wait_for_room()
                if self._archive.is_unbroken and not self._is_due(event):
                    self._report(f"the backfill failed: {_LACKING}")
                self._emit(event)
            # The last candle of a full page may have been left out.
            self._must_look |= len(events) >= PAGE - 1
            if self._next == before and self._held and not self._is_due(self._held[0]):
                if (pause := next(pauses, None)) is None:
                    raise StreamError(_LACKING)
                await asyncio.sleep(pause)
        raise StreamError(f"more than {_MOST_PAGES * PAGE:,} events were missed")

    async def _fetch(self) -> list[Event]:
        if self._next is None:
            await self._session.sync.resync(self._api._options)
            self._next = await self._archive.position_at(int(self._time_at(self._since)))
        if self._next is None:
            if self._held:
                self._next = self._archive.span(self._held[0])[0]
            return []
        was_past = partial(self._was_past, self._session.loop.time())
        return [self._decode(row) for row in await self._archive.page(self._next, was_past)]

    def _time_at(self, moment: float) -> float:
        """What the exchange's clock read at that moment of the loop's."""
        return self._session.clock.zero + moment * 1000

    async def _was_past(self, moment: float, time: int) -> bool:
        # No public call is refused for a clock that runs ahead, so only a probe would show it.
        if self._time_at(moment) >= time:
            await self._session.sync.resync(self._api._options)
        return self._time_at(moment) >= time

    def _is_due(self, event: Event) -> bool:
        return self._next is not None and self._archive.span(event)[0] <= self._next

    async def _release(self) -> None:
        while self._held and self._is_due(self._held[0]):
            event = self._held.popleft()
            await self._wait_for_room()
            self._emit(event)

    async def _give_up(self, error: Exception) -> None:
        self._must_look = False
        if self._held:
            self._next, self._last = self._archive.span(self._held[0])[0], None
        self._report(f"the backfill failed: {error}")
        await self._release()

    async def _wait_for_room(self) -> None:
        """A page must not overflow the queue of a reader that would keep up with the stream."""
        deadline, pause = self._session.loop.time() + self._reader_patience, 0.0
        while self._stream._is_full():
            if self._session.loop.time() >= deadline:
                self._reader_patience = 0.0  # It is stuck: do not wait for it again.
                return
            await asyncio.sleep(pause)
            pause = 0.01
