"""A bounded queue that a program reads with ``async for``, whatever fills it."""

import asyncio
import logging
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable
from enum import Enum
from math import inf
from typing import Any, Generic, Literal, Protocol, Self, TypeAlias, TypedDict, TypeVar, get_args

from binance_async.core.errors import ConfigError, Overflow
from binance_async.core.observer import Gap, call_safely
from binance_async.session.session import Session

T = TypeVar("T")
OverflowPolicy: TypeAlias = Literal["drop_oldest", "latest", "raise"]

logger = logging.getLogger("binance_async.streams")

_WARN_SECONDS = 60.0
# A reader with a backlog lets the loop run once in this many items.
_BATCH = 256
# One turn of the loop can bring in many batches. They are read first, for up to this long.
_CATCH_UP_SECONDS = 0.1


class StreamOptions(TypedDict, total=False):
    """The keywords that every stream takes: see ``Stream``."""

    max_queue: int
    overflow: OverflowPolicy
    on_gap: Callable[[Gap], object] | None
    on_event: Callable[[Any], object] | None


class Source(Protocol):
    """What fills a stream, through its ``_push``, ``_gap``, ``_fail`` and ``_end``."""

    @property
    def session(self) -> Session:
        """The session whose closing ends the stream. It is first read on entry."""

    @property
    def age(self) -> float:
        """Seconds since the last proof that nothing is missing."""

    async def open(self, stream: "Stream[Any]") -> None:
        """Start filling ``stream``, and return once the exchange has confirmed."""

    async def close(self) -> None:
        """Stop. Called once, also after an ``open`` that failed or was cancelled."""


class Closable(Protocol):
    async def close(self) -> None: ...


class Readers(set[Closable]):
    """The open streams and books of a session, which end when it closes."""

    @classmethod
    def of(cls, session: Session) -> "Readers":
        return session.resource(cls, cls)

    async def close(self) -> None:
        await asyncio.gather(*(reader.close() for reader in tuple(self)))


class Waiters(list[asyncio.Future[None]]):
    """Tasks that wait for the next change: an ``asyncio.Event`` at a fraction of the cost."""

    def add(self, loop: asyncio.AbstractEventLoop) -> asyncio.Future[None]:
        if self:
            # Reads that timed out must not pile up on a quiet stream.
            self[:] = [waiter for waiter in self if not waiter.done()]
        waiter = loop.create_future()
        self.append(waiter)
        return waiter

    def wake(self) -> None:
        for waiter in self:
            if not waiter.done():
                waiter.set_result(None)
        self.clear()


def check_callback(name: str, callback: T) -> T:
    if callback is not None and not callable(callback):
        raise ConfigError(f"{name} must be a function, not {callback!r:.60}")
    return callback


class _State(Enum):
    NEW = "new"
    OPEN = "open"
    #: Nothing more is queued. What is queued can still be read.
    ENDED = "ended"


# Looking a member up on its class would cost each message more than the comparison does.
_NEW, _OPEN, _ENDED = _State


class Stream(Generic[T]):
    """Live messages: enter with ``async with``, then read with ``async for``.

    At most ``max_queue`` messages wait for the reader. ``overflow`` says what happens to one more:
    ``"drop_oldest"`` makes room for it, and ``"raise"`` delivers what is queued and then raises
    ``Overflow``. With ``"latest"`` only the newest message of each stream name ever waits.

    With ``on_event``, nothing is queued: it is given each message in the turn of the loop that read
    it, perhaps before entering has returned. An async one runs as a task, and one that raises is
    logged. ``async for`` then only waits for the stream's end, and raises its error.

    ``on_gap``, plain or async, is given a ``Gap`` whenever messages may have been missed on the
    way. The loop ends when the stream or its client is closed. Cancelling a read loses nothing.
    """

    def __init__(
        self,
        source: Source,
        *,
        max_queue: int = 10_000,
        overflow: OverflowPolicy = "drop_oldest",
        on_gap: Callable[[Gap], object] | None = None,
        on_event: Callable[[T], object] | None = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise ConfigError(f"this stream has no option {next(iter(unknown))!r}")
        if type(max_queue) is not int or max_queue < 1:
            raise ConfigError(f"max_queue must be a whole number above 0, not {max_queue!r:.60}")
        if overflow not in get_args(OverflowPolicy):
            raise ConfigError(
                f"overflow must be 'drop_oldest', 'latest' or 'raise', not {overflow!r:.60}"
            )
        #: How many times messages may have been missed on the way from the exchange.
        self.gaps = 0
        #: How many messages were thrown away because the reader was behind.
        self.dropped = 0
        self._source = source
        self._max_queue = max_queue
        self._overflow = overflow
        self._on_gap = check_callback("on_gap", on_gap)
        self._on_event = check_callback("on_event", on_event)
        self._queue: deque[T] = deque()
        self._latest: OrderedDict[Hashable, T] | None = None
        if overflow == "latest":
            self._latest = OrderedDict()
        self._waiters = Waiters()
        self._readers = Readers()
        self._state = _NEW
        self._error: Exception | None = None
        self._warn_at = -inf
        self._backlog = 0
        self._yield_at = -inf

    @property
    def age(self) -> float:
        """Seconds since the last proof that nothing is missing, or ``inf`` without one.

        The proof is the answer to a ping, so a quiet market does not make it grow. Messages that
        wait in the queue count as having arrived.
        """
        return self._source.age if self._state is _OPEN else inf

    @property
    def _ended(self) -> bool:
        return self._state is _ENDED

    async def __aenter__(self) -> Self:
        if self._state is not _NEW:
            raise ConfigError("a stream can be entered only once: ask the client for a new one")
        self._readers = Readers.of(self._source.session)
        self._readers.add(self)
        self._state = _OPEN
        try:
            await self._source.open(self)
        except BaseException:
            await self.close()
            raise
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Unsubscribe, forget what is queued and end the reader's loop."""
        self._end()
        self._queue.clear()
        if self._latest is not None:
            self._latest.clear()
        if self in self._readers:
            self._readers.remove(self)
            await self._source.close()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> T:
        queue = self._queue
        if queue and not len(queue) % _BATCH:
            await self._take_turns()
        while not queue:
            if self._latest:
                return self._latest.popitem(last=False)[1]
            if self._state is _ENDED:
                raise self._error or StopAsyncIteration
            if self._state is _NEW:
                raise ConfigError("enter the stream with `async with` before reading it")
            await self._waiters.add(self._source.session.loop)
        return queue.popleft()

    def __repr__(self) -> str:
        queued = len(self._latest or self._queue)
        counts = f"queued={queued} gaps={self.gaps} dropped={self.dropped}"
        return f"<{type(self).__name__} {self._state.value} {counts}>"

    async def _take_turns(self) -> None:
        loop = self._source.session.loop
        if len(self._queue) < self._backlog or loop.time() >= self._yield_at:
            self._backlog = len(self._queue)
            await asyncio.sleep(0)
            self._yield_at = loop.time() + _CATCH_UP_SECONDS

    def _push(self, item: T, name: Hashable = None) -> None:
        """Queue ``item`` without ever waiting. ``"latest"`` keeps one for each ``name``."""
        if self._state is _ENDED:
            return
        latest = self._latest
        if self._on_event is not None:
            call_safely(self._on_event, item)
        elif latest is not None:
            if name in latest:
                self._count_drop()
            elif len(latest) >= self._max_queue:
                self._count_drop()
                latest.popitem(last=False)
            latest[name] = item
        elif len(self._queue) < self._max_queue:
            self._queue.append(item)
        else:
            self._count_drop()
            if self._overflow == "raise":
                text = f"the reader fell {self._max_queue} messages behind, and the rest are lost"
                self._fail(Overflow(f"{text}: read faster or raise max_queue, and open it again"))
                return
            self._queue.popleft()
            self._queue.append(item)
        if self._waiters:
            self._waiters.wake()

    def _is_full(self) -> bool:
        return len(self._queue) >= self._max_queue

    def _gap(self, gap: Gap) -> None:
        """Tell this reader. The source tells ``observer.gap`` once, however many readers it has."""
        if self._state is not _ENDED:
            self.gaps += 1
            if self._on_gap is not None:
                call_safely(self._on_gap, gap)

    def _fail(self, error: Exception) -> None:
        """Raise ``error`` in the reader once it has read what is queued."""
        if self._state is not _ENDED:
            self._error = error
            if self._on_event is not None:  # There may be no reader to raise it in.
                logger.error("%r has stopped: %s", self, error)
            self._end()

    def _end(self) -> None:
        """End the reader's loop once it has read what is queued."""
        self._state = _ENDED
        self._waiters.wake()

    def _count_drop(self) -> None:
        session = self._source.session
        self.dropped += 1
        session.observer.stats.dropped += 1
        if (now := session.loop.time()) >= self._warn_at:
            # Skipping is what "latest" is for, so once is enough.
            self._warn_at = inf if self._latest is not None else now + _WARN_SECONDS
            logger.warning("the reader of %r is behind: messages are being dropped", self)
