"""One reader's view of an account's feed."""

from collections.abc import Callable
from typing import Any

from binance_async.core.account_events import UserEvent
from binance_async.core.errors import BinanceError, StreamError
from binance_async.core.observer import Gap
from binance_async.live.account.feed import Topic, UserFeed
from binance_async.live.subscription import Stream, StreamOptions, Waiters
from binance_async.session.options import Options
from binance_async.session.session import Session


class _Tap:
    """Listens to the feed, and fills one stream."""

    _stream: Stream[UserEvent]

    def __init__(self, session: Callable[[], Session], options: Options, topic: Topic) -> None:
        self.feed: UserFeed | None = None
        self.changed = Waiters()
        self._session = session
        self._options = options
        self._topic = topic

    @property
    def session(self) -> Session:
        return self._session()

    async def open(self, stream: Stream[Any]) -> None:
        self._stream = stream
        self.feed = UserFeed.of(self.session, self._topic, self._options)
        await self.feed.join(self, self._options.timeout)

    async def close(self) -> None:
        self.changed.wake()
        if self.feed is not None:
            await self.feed.leave(self)

    def on_event(self, event: UserEvent) -> None:
        self._stream._push(event, type(event))

    def on_lost(self, reason: str, since: float) -> None:
        pass

    def on_gap(self, gap: Gap) -> None:
        self._stream._gap(gap)

    def on_restored(self) -> None:
        self.changed.wake()

    def on_failed(self, error: BinanceError) -> None:
        self._stream._fail(error)
        self.changed.wake()


class UserStream(Stream[UserEvent]):
    """An account's events. A reader that falls ``max_queue`` behind gets ``Overflow``.

    If the key stops being valid, the reader gets ``AuthError`` after the events that are queued.
    """

    def __init__(
        self, session: Callable[[], Session], options: Options, topic: Topic, queue: StreamOptions
    ) -> None:
        self._tap = _Tap(session, options, topic)
        settings: StreamOptions = {"overflow": "raise"}
        super().__init__(self._tap, **settings | queue)

    @property
    def connected(self) -> bool:
        """False from the moment that the connection is known lost until it has been replaced."""
        return not self._ended and self._tap.feed is not None and self._tap.feed.connected

    async def wait_connected(self) -> None:
        """Return once events flow. After a gap, what is read over REST from then on covers it."""
        while not self.connected:
            if self._ended or self._tap.feed is None:
                raise self._error or StreamError("the stream is not open")
            await self._tap.changed.add(self._tap.session.loop)
