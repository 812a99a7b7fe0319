"""A session's market subscriptions, spread over as few connections as the limits allow."""

import asyncio
from contextlib import suppress

from binance_async.core.errors import ConfigError, StreamError
from binance_async.live.streams.kinds import Kind
from binance_async.live.streams.lane import MOST_STREAMS, Lane
from binance_async.live.streams.topic import Sink, Topic
from binance_async.session.session import Session
from binance_async.transport.stream import Noise


class Membership:
    """One sink's share in a subscription."""

    def __init__(self, session: Session, lane: Lane, topic: Topic, sink: Sink) -> None:
        self.lane = lane
        self.topic = topic
        self._session = session
        self._sink = sink
        self._since = session.loop.time() - lane.paced
        topic.sinks += (sink,)
        lane.count_reader(sink.max_age, 1)
        if topic.is_live:
            sink.resume()

    async def confirmed(self, timeout: float) -> None:
        """Wait for the exchange, until ``timeout`` after joining plus any pacing since."""
        session, lane, topic = self._session, self.lane, self.topic
        while True:
            if session.closed:
                raise ConfigError("the client is closed")
            if topic.refusal is not None:
                raise refused(topic.name, topic.refusal)
            if topic.is_live or self._sink not in topic.sinks:
                return
            if isinstance(lane.error, ConfigError):
                raise ConfigError(str(lane.error))
            if not lane.is_up and (now := session.clock.now()) < session.limiter.banned_until:
                raise session.limiter.ban_error(now)
            left = self._since + lane.paced + timeout - session.loop.time()
            if left <= 0.001:
                cause = lane.error or ("no reply came" if lane.is_up else "it is still connecting")
                raise StreamError(f"{topic.name} was not confirmed within {timeout:g} s: {cause}")
            with suppress(TimeoutError):
                async with asyncio.timeout(left):
                    await lane.changed.wait()

    def leave(self) -> None:
        topic = self.topic
        if self._sink not in topic.sinks:
            return
        self.lane.count_reader(self._sink.max_age, -1)
        topic.sinks = tuple(sink for sink in topic.sinks if sink is not self._sink)
        if not topic.sinks:
            self.lane.remove(topic)
        if not topic.is_live:
            self.lane.announce()


def refused(name: str, reason: str) -> StreamError:
    return StreamError(f"the exchange refused the stream {name}: {reason}")


class Pool:
    def __init__(self, session: Session) -> None:
        self.noise = Noise(session.observer.stats)
        self._session = session
        self._lanes: list[Lane] = []
        self._closing: set[asyncio.Task[None]] = set()

    @classmethod
    def of(cls, session: Session) -> "Pool":
        return session.resource(cls, lambda: cls(session))

    def join(self, name: str, kind: Kind, sink: Sink) -> Membership:
        on_route = (lane for lane in self._lanes if lane.route == kind.route)
        lane = next((lane for lane in on_route if name in lane.topics), None)
        if lane is None:
            lane = self._lane_with_room(kind.route)
            lane.add(Topic(name, kind, self._session.observer))
        return Membership(self._session, lane, lane.topics[name], sink)

    async def close(self) -> None:
        for lane in tuple(self._lanes):
            self._retire(lane)
        if self._closing:
            await asyncio.wait(self._closing)

    def _lane_with_room(self, route: str) -> Lane:
        for lane in self._lanes:
            if lane.route == route and len(lane.topics) < MOST_STREAMS:
                return lane
        self._lanes.append(Lane(self._session, route, self.noise, self._retire))
        return self._lanes[-1]

    def _retire(self, lane: Lane) -> None:
        if lane in self._lanes:
            self._lanes.remove(lane)
            task = asyncio.create_task(lane.close())
            self._closing.add(task)
            task.add_done_callback(self._closing.discard)
