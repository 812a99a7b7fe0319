"""As many subscriptions as one connection takes, kept alive on one connection after another."""

import asyncio
from collections import Counter
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from math import inf
from typing import Any

from binance_async.live.streams.handover import Handover
from binance_async.live.streams.routes import Route
from binance_async.live.streams.topic import Topic, interrupt
from binance_async.session.session import Session
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.keeper import Keeper
from binance_async.transport.sbe import SbeConnection
from binance_async.transport.stream import BadFrames, StreamConnection

# The exchange names no limit to the size of a request, so stay with small ones.
_REQUEST_BYTES = 4000
_IDLE_SECONDS = 5.0
# Two silent subscriptions within this time put the blame on their connection.
_SILENCE_SECONDS = 300.0


class Shard:
    """``topics`` is what is wanted; a task sends the difference from what the connection has."""

    def __init__(
        self,
        session: Session,
        route: Route,
        bad_frames: BadFrames,
        on_idle: Callable[["Shard"], None],
    ) -> None:
        route.check(session)
        self.route = route
        self.capacity = session.profile.streams_per_connection
        self.topics: dict[str, Topic] = {}
        #: Seconds spent waiting for the message limit, which no timeout should count.
        self.paced = 0.0
        #: Set, and replaced, whenever a subscription or an attempt to connect is settled.
        self.changed = asyncio.Event()
        self.error: Exception | None = None
        #: Each is called once, when a connection next proves that it is not behind.
        self.after_proof: set[Callable[[], None]] = set()
        self._max_ages: Counter[float] = Counter()
        self._silent_at = self._replaced_at = -inf
        self._resubscribing: set[str] = set()
        self._session = session
        self._bad_frames = bad_frames
        self._on_idle = on_idle
        self._name = route.describe(session)
        self._keeper = Keeper(self._name, self._open, session.observer, on_up=self._up)
        # The connection whose events are delivered, and the last that was opened. They differ
        # only during a handover.
        self._serving: StreamConnection | None = None
        self._newest: StreamConnection | None = None
        self._handover: Handover | None = None
        self._dirty = asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()
        self._idle: asyncio.TimerHandle | None = None
        self._keeper.start()

    @property
    def is_up(self) -> bool:
        """False a moment sooner than the topics hear of a lost connection."""
        if self._serving is not None and self._serving.socket.is_open:
            return True
        return self._newest is not None and self._newest.socket.is_open

    def add(self, topic: Topic) -> None:
        if self._idle is not None:
            self._idle.cancel()
        self.topics[topic.name] = topic
        self._dirty.set()
        if self._newest is not None and topic.name in self._newest.confirmed:
            self._resume([topic.name])

    def remove(self, topic: Topic) -> None:
        if self.topics.get(topic.name) is not topic:
            return
        del self.topics[topic.name]
        if self._serving is not None and self._serving is not self._newest:
            self._serving.names.discard(topic.name)
        if self._handover is not None:
            self._handover.forget(topic.name)
        self._dirty.set()
        if not self.topics:
            self._idle = self._session.loop.call_later(_IDLE_SECONDS, self._on_idle, self)

    def count_reader(self, max_age: float, change: int) -> None:
        """A reader with this ``max_age`` has come (1) or gone (-1)."""
        self._max_ages += Counter({max_age: change})
        self._watch()

    def resubscribe(self, topic: Topic, reason: str) -> None:
        """Report a gap and ask for ``topic`` again: on a new connection, if it is not the first."""
        connection, now = self._serving, self._session.loop.time()
        if connection is None or connection is not self._newest:
            return  # Its successor subscribes anyway.
        if self._replaced_at < now - _SILENCE_SECONDS < self._silent_at:
            self._replaced_at = now
            connection.socket.abort(reason)
        else:
            connection.confirmed.discard(topic.name)
            self._resubscribing.add(topic.name)
            self._dirty.set()
            interrupt([topic], reason, self._session.observer)
        self._silent_at = now

    async def echo(self) -> bool:
        """Whether all that the exchange has sent so far has been delivered."""
        serving = self._serving
        return serving is not None and await serving.socket.echo() and serving is self._newest

    def announce(self) -> None:
        self.changed.set()
        self.changed = asyncio.Event()

    async def close(self) -> None:
        if self._idle is not None:
            self._idle.cancel()
        self._serving = self._newest = None
        self.topics.clear()
        self._stop_tasks()
        self.announce()
        await self._keeper.close()
        if self._tasks:
            await asyncio.wait(self._tasks)

    def _watch(self) -> None:
        for connection in (self._serving, self._newest):
            if connection is not None:
                connection.socket.watch(min(self._max_ages, default=inf), self._proved)

    def _proved(self) -> None:
        waiting, self.after_proof = self.after_proof, set()
        for callback in waiting:
            callback()

    async def _open(self) -> StreamConnection:
        kind = SbeConnection if self.route.sbe else StreamConnection
        connection = kind(self._bad_frames, self.topics, self._renew)
        try:
            connection.socket = await self.route.dial(self._session, connection.on_message)
        except Exception as error:
            self.error = error
            self.announce()
            raise
        self.error = None
        return connection

    def _renew(self, connection: StreamConnection) -> None:
        self._keeper.renew(connection, "the server is shutting down")

    def _up(self, connection: StreamConnection, seamless: bool) -> None:
        for earlier in (self._newest, self._serving):
            if earlier is not None and not earlier.socket.is_open:
                self._ended(earlier, "the connection was cut")
        if self._newest is not None and self._newest is not self._serving:
            # Replaced before it ever led.
            self._newest.socket.close()
            self._ended(self._newest, "the server is shutting down")
        self._stop_tasks()
        self._newest = connection
        if self._serving is None:
            self._serving = connection
        else:
            self._serving.names.intersection_update(self.topics)
            self._handover = Handover(self._serving, connection, self.topics)
            self._start(self._handover.run())
        self._resubscribing.clear()
        self._watch()
        self._start(self._send_changes(connection))
        connection.socket.closed.add_done_callback(
            lambda closed: self._ended(connection, closed.result())
        )
        if connection.is_shutting_down:
            self._renew(connection)

    def _ended(self, connection: StreamConnection, reason: str) -> None:
        connection.names.clear()
        connection.confirmed.clear()
        handover, lost = self._handover, []
        if connection is self._newest:
            self._stop_tasks()
            self._newest = handover = None
            if connection is self._serving:
                self._serving = None
            kept = self._serving.names if self._serving else ()
            lost = [topic for name, topic in self.topics.items() if name not in kept]
        elif connection is self._serving:
            self._serving = self._newest
            lost = handover.incomplete() if handover else list(self.topics.values())
        else:
            return
        self._handover = None
        if self._serving is not None:
            self._serving.divert = None
        interrupt(lost, f"lost the connection: {reason}", self._session.observer)
        if handover is not None:
            self._resume(handover.new.confirmed)
            handover.finish()

    async def _send_changes(self, connection: StreamConnection) -> None:
        """Send one request at a time, each with all the changes that have piled up."""
        most, has_waited = self.capacity, False
        with suppress(NotSent, Lost):
            while True:
                self._dirty.clear()
                self._resubscribing &= connection.names
                extra = sorted(connection.names - self.topics.keys() | self._resubscribing)
                missing = [name for name in self.topics if name not in connection.names]
                if not extra and not missing:
                    await self._dirty.wait()
                elif not has_waited and (delay := connection.socket.delay()) > 0.001:
                    # Only once, or pongs could take every free turn.
                    has_waited = True
                    self.paced += delay
                    await asyncio.sleep(delay)
                    continue
                elif extra:
                    await connection.unsubscribe(_batch(extra))
                else:
                    most = await self._subscribe(connection, _batch(missing[:most]), most)
                has_waited = False

    async def _subscribe(self, connection: StreamConnection, names: list[str], most: int) -> int:
        """Return how many names the next request may hold."""
        refusal = await connection.subscribe(names)
        if refusal is None:
            if connection.socket.is_open:
                self._resume(names)
            return min(most * 2, self.capacity)
        if len(names) > 1:
            # One bad name must not fail the others, so narrow it down.
            self.error = NotSent(refusal)
            return len(names) // 2
        self.error = None
        if topic := self.topics.get(names[0]):
            self.remove(topic)
            topic.refuse(refusal)
            self.announce()
        return most

    def _resume(self, names: Iterable[str]) -> None:
        for name in names:
            serving = (
                self._serving if self._serving and name in self._serving.names else self._newest
            )
            if serving is not None and (topic := self.topics.get(name)):
                topic.heartbeat = serving.socket.heartbeat
                topic.resume()
        self._proved()
        self.announce()

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work, name=f"binance_async {self._name}")
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def _stop_tasks(self) -> None:
        for task in self._tasks:
            task.cancel()


def _batch(names: list[str]) -> list[str]:
    size = 0
    for count, name in enumerate(names):
        size += len(name.encode()) + len('"",')
        if size > _REQUEST_BYTES:
            return names[:count]
    return names
