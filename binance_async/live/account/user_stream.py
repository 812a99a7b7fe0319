"""One reader's view of an account's feed."""

from math import inf
from typing import Any

from binance_async.core.account_events import UserEvent
from binance_async.core.errors import BinanceError, StreamError
from binance_async.core.observer import Gap
from binance_async.live.account.feed import UserFeed
from binance_async.live.account.state import OrderKey
from binance_async.live.account.topic import Topic
from binance_async.live.subscription import Stream, StreamOptions, Waiters
from binance_async.session.api import Api
from binance_async.session.session import Session
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE


class _Reader:
    """Listens to the feed, and fills one stream."""

    _stream: Stream[UserEvent]

    def __init__(self, api: Api, topic: Topic) -> None:
        self.feed: UserFeed | None = None
        self.changed = Waiters()
        self.max_age = DEFAULT_MAX_AGE
        self._api = api
        self._topic = topic

    @property
    def session(self) -> Session:
        return self._api._session

    @property
    def age(self) -> float:
        return inf if self.feed is None else self.feed.age

    async def open(self, stream: Stream[Any]) -> None:
        self._stream = stream
        self.feed = UserFeed.of(self.session, self._topic, self._api._options)
        await self.feed.join(self, self._api._options.timeout)

    async def close(self) -> None:
        self.changed.wake()
        if self.feed is not None:
            await self.feed.leave(self)

    def on_event(self, event: UserEvent) -> None:
        self._stream._push(event, type(event))

    def on_acknowledged(self, order: OrderKey, client_id: str | None) -> None:
        pass

    def on_proof(self) -> None:
        pass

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

    def __init__(self, api: Api, topic: Topic, queue: StreamOptions) -> None:
        self._reader = _Reader(api, topic)
        settings: StreamOptions = {"overflow": "raise"}
        super().__init__(self._reader, **settings | queue)

    @property
    def connected(self) -> bool:
        """False from the moment that the connection is known lost until it has been replaced."""
        return not self._ended and self._reader.feed is not None and self._reader.feed.connected

    async def wait_connected(self) -> None:
        """Return once events flow. After a gap, what is read over REST from then on covers it."""
        while not self.connected:
            if self._ended or self._reader.feed is None:
                raise self._error or StreamError("the stream is not open")
            await self._reader.changed.add(self._reader.session.loop)
