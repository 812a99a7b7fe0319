"""Moves streams from one connection to the next without losing, repeating or reordering.

While both are open, the old one's events are delivered and the new one's held. The old one is
closed only after it has answered a request sent once the new one was subscribed, and has caught up
with the first held event of each stream. What it delivered is then cut from the new one's events.
A book must not go stale meanwhile, so its next diff is delivered whichever connection brings it.
"""

import asyncio
from collections import defaultdict, deque
from contextlib import suppress
from typing import Any

from binance_async.live.streams.topic import Topic
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.stream import StreamConnection

# Two servers may be this far apart on a quiet stream, with nothing to show for it.
_LINGER_SECONDS = 3.0
_CATCH_UP_SECONDS = 15.0
_POLL_SECONDS = 0.02
_SEAM_SECONDS = 60.0
_MOST_HELD = 200_000
_MOST_SEEN = 10_000


def _time_of(data: Any) -> int | None:
    event = data[0] if type(data) is list and data else data
    time = event.get("E", event.get("t")) if type(event) is dict else None
    return time if type(time) is int else None


class Seam:
    """Knows which of the new connection's events the old one has dealt with."""

    __slots__ = ("_expires", "_last", "_seen", "_sequence", "_timed", "topic")

    def __init__(self, topic: Topic) -> None:
        self.topic = topic
        self._sequence = topic.kind.sequence
        # A stream that mixes symbols message by message is not in order of time.
        self._timed = topic.kind.many or not topic.name.startswith("!")
        self._last = topic.last
        self._seen: deque[Any] = deque(maxlen=_MOST_SEEN)
        self._expires = 0.0
        if _time_of(topic.last) is not None:
            self._seen.append(topic.last)

    def note(self, data: Any) -> None:
        if not self._sequence:
            self._seen.append(data)
        # The old connection may itself be behind the one before it.
        if self.topic.seam is None or not self.topic.seam.covers(data):
            self._last = data

    def pass_on(self, data: Any) -> None:
        if not self.covers(data):
            self.note(data)
            self.topic.deliver(data)

    def covers(self, data: Any) -> bool:
        if self._sequence:
            key = self._sequence
            return self._last is not None and int(data[key]) <= int(self._last[key])
        time, last = _time_of(data), _time_of(self._last)
        if self._timed and time is not None and last is not None and time != last:
            return time < last
        return data in self._seen

    def close(self) -> None:
        self._expires = asyncio.get_running_loop().time() + _SEAM_SECONDS
        self.topic.seam = self

    def swallows(self, data: Any) -> bool:
        if asyncio.get_running_loop().time() > self._expires or not self.covers(data):
            return False
        # Each event that was seen cancels one copy, since equal events can follow each other.
        with suppress(ValueError):
            self._seen.remove(data)
        return True


class Handover:
    def __init__(
        self, old: StreamConnection, new: StreamConnection, topics: dict[str, Topic]
    ) -> None:
        self.old = old
        self.new = new
        self._seams = {name: Seam(topics[name]) for name in old.names}
        self._held: list[tuple[Topic, Any]] = []
        #: The same for urgent streams, whose events leave as soon as they are next.
        self._urgent: defaultdict[str, deque[Any]] = defaultdict(deque)
        self._count = 0
        self._first: dict[str, Any] = {}
        #: Streams that the old connection was still serving when the new one had them.
        self._overlapped: set[str] = set()
        self._has_caught_up = False

    def takes(self, connection: StreamConnection, topic: Topic, data: Any) -> bool:
        """Take note of an event, and return false if it is left to the caller to deliver."""
        seam = self._seams.get(topic.name)
        if seam is None:
            return False
        if connection is not self.old:
            self._first.setdefault(topic.name, data)
            if topic.kind.urgent:
                self._urgent[topic.name].append(data)
            else:
                self._held.append((topic, data))
            self._count += 1
            if self._count == _MOST_HELD:
                self.old.socket.abort("it fell too far behind its successor")
        elif topic.kind.urgent:
            seam.pass_on(data)
        else:
            seam.note(data)
            return False
        waiting = self._urgent.get(topic.name)
        while waiting and topic.kind.follows(topic.last, waiting[0]):
            self._count -= 1
            topic.heartbeat = self.new.socket.heartbeat
            seam.pass_on(waiting.popleft())
        return True

    def forget(self, name: str) -> None:
        self._seams.pop(name, None)
        self._first.pop(name, None)
        self._urgent.pop(name, None)

    async def run(self) -> None:
        """Close the old connection as soon as that is safe."""
        loop = asyncio.get_running_loop()
        with suppress(NotSent, Lost, TimeoutError):
            while self._seams.keys() - self._overlapped:
                ready = (self._seams.keys() & self.new.confirmed) - self._overlapped
                if ready:
                    async with asyncio.timeout(_CATCH_UP_SECONDS):
                        await self.old.request("LIST_SUBSCRIPTIONS")
                    self._overlapped |= ready
                else:
                    await asyncio.sleep(_POLL_SECONDS)
            await asyncio.sleep(_LINGER_SECONDS)
            deadline = loop.time() + _CATCH_UP_SECONDS
            while self.old.socket.is_open and loop.time() < deadline:
                if all(map(self._has_met, self._first)):
                    self._has_caught_up = True
                    break
                await asyncio.sleep(_POLL_SECONDS)
        self.old.socket.close("replaced")

    def doubtful(self) -> list[Topic]:
        """The streams that may have lost events, now that the old connection has ended."""
        return [seam.topic for name, seam in self._seams.items() if not self._is_whole(name)]

    def finish(self) -> None:
        for seam in self._seams.values():
            seam.close()
        for topic, data in self._held:
            topic.deliver(data)
        for name, waiting in self._urgent.items():
            for data in waiting:
                self._seams[name].topic.deliver(data)

    def _has_met(self, name: str) -> bool:
        seam, first = self._seams[name], self._first[name]
        return seam.covers(first) or seam.topic.kind.follows(seam.topic.last, first)

    def _is_whole(self, name: str) -> bool:
        if name not in self._first:
            return name in self._overlapped
        return self._has_met(name) or self._has_caught_up
