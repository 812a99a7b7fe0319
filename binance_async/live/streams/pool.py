"""A session's market subscriptions, spread over as few connections as the limits allow."""

import asyncio
from contextlib import suppress

from binance_async.core.errors import ConfigError, StreamError
from binance_async.live.streams.kinds import Kind
from binance_async.live.streams.routes import Route
from binance_async.live.streams.shard import Shard
from binance_async.live.streams.topic import State, Subscriber, Topic
from binance_async.session.session import Session
from binance_async.transport.stream import BadFrames


class Subscription:
    """One subscriber's place on a topic, from ``Pool.join`` until ``leave``."""

    def __init__(
        self, session: Session, shard: Shard, topic: Topic, subscriber: Subscriber
    ) -> None:
        self.shard = shard
        self.topic = topic
        self._session = session
        self._subscriber = subscriber
        self._since = session.loop.time() - shard.paced
        topic.set_subscribers([*topic.subscribers, subscriber])
        shard.count_reader(subscriber.max_age, 1)
        if topic.state is State.LIVE:
            subscriber.resume()

    async def confirmed(self, timeout: float) -> None:
        """Wait for the exchange, until ``timeout`` after joining plus any pacing since."""
        session, shard, topic = self._session, self.shard, self.topic
        while True:
            if session.closed:
                raise ConfigError("the client is closed")
            if topic.state is State.REFUSED:
                raise refused(topic.name, topic.refusal)
            if topic.state is State.LIVE or self._subscriber not in topic.subscribers:
                return
            if isinstance(shard.error, ConfigError):
                raise ConfigError(str(shard.error))
            if not shard.is_up and (now := session.clock.now()) < session.limiter.banned_until:
                raise session.limiter.ban_error(now)
            left = self._since + shard.paced + timeout - session.loop.time()
            if left <= 0.001:
                cause = shard.error or (
                    "no reply came" if shard.is_up else "it is still connecting"
                )
                raise StreamError(f"{topic.name} was not confirmed within {timeout:g} s: {cause}")
            with suppress(TimeoutError):
                async with asyncio.timeout(left):
                    await shard.changed.wait()

    def leave(self) -> None:
        topic = self.topic
        if self._subscriber not in topic.subscribers:
            return
        self.shard.count_reader(self._subscriber.max_age, -1)
        topic.set_subscribers(each for each in topic.subscribers if each is not self._subscriber)
        if not topic.subscribers:
            self.shard.remove(topic)
        if topic.state is not State.LIVE:
            self.shard.announce()


def refused(name: str, reason: str) -> StreamError:
    return StreamError(f"the exchange refused the stream {name}: {reason}")


class Pool:
    def __init__(self, session: Session) -> None:
        self.bad_frames = BadFrames(session.observer.stats)
        self._session = session
        self._shards: list[Shard] = []
        self._closing: set[asyncio.Task[None]] = set()

    @classmethod
    def of(cls, session: Session) -> "Pool":
        return session.resource(cls, lambda: cls(session))

    def join(self, name: str, kind: Kind, subscriber: Subscriber) -> Subscription:
        route = Route(kind.route, kind.sbe)
        on_route = (shard for shard in self._shards if shard.route == route)
        shard = next((shard for shard in on_route if name in shard.topics), None)
        if shard is None:
            shard = self._shard_with_room(route)
            shard.add(Topic(name, kind, self._session.observer))
        return Subscription(self._session, shard, shard.topics[name], subscriber)

    async def close(self) -> None:
        for shard in tuple(self._shards):
            self._retire(shard)
        if self._closing:
            await asyncio.wait(self._closing)

    def _shard_with_room(self, route: Route) -> Shard:
        for shard in self._shards:
            if shard.route == route and len(shard.topics) < shard.capacity:
                return shard
        self._shards.append(Shard(self._session, route, self.bad_frames, self._retire))
        return self._shards[-1]

    def _retire(self, shard: Shard) -> None:
        if shard in self._shards:
            self._shards.remove(shard)
            task = asyncio.create_task(shard.close())
            self._closing.add(task)
            task.add_done_callback(self._closing.discard)
