"""Moves streams from one connection to the next without losing, repeating or reordering.

While both are open, the old one's events are delivered and the new one's held. The old one is
closed only after it has answered a request sent once the new one was subscribed, and has caught up
with the first held event of each stream. What it delivered is then cut from the new one's events.
A book must not go stale meanwhile, so its next diff is delivered whichever connection brings it.
"""

import asyncio
from collections import defaultdict, deque
from contextlib import suppress

from binance_async.live.streams.overlap import Overlap
from binance_async.live.streams.topic import Topic
from binance_async.transport.events import Event, follows
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.stream import StreamConnection

# Two servers may be this far apart on a quiet stream, with nothing to show for it.
_LINGER_SECONDS = 3.0
_CATCH_UP_SECONDS = 15.0
_POLL_SECONDS = 0.02
_MOST_HELD = 200_000


class Handover:
    """Takes the events of both connections, until one of them ends."""

    def __init__(
        self, old: StreamConnection, new: StreamConnection, topics: dict[str, Topic]
    ) -> None:
        self.old = old
        self.new = new
        self._topics = topics
        self._overlaps = {
            name: Overlap(name, topics[name].shape, topics[name].last) for name in old.names
        }
        self._held: list[tuple[Topic, Event]] = []
        #: Diffs are held apart, as each leaves as soon as it is next.
        self._held_diffs: defaultdict[str, deque[Event]] = defaultdict(deque)
        self._count = 0
        #: The new connection's first event of each stream.
        self._first: dict[str, Event] = {}
        #: Streams that the old connection was still serving when the new one had them.
        self._on_both: set[str] = set()
        self._has_caught_up = False
        old.divert, new.divert = self._from_old, self._from_new

    def forget(self, name: str) -> None:
        self._overlaps.pop(name, None)
        self._first.pop(name, None)
        self._held_diffs.pop(name, None)

    async def run(self) -> None:
        """Close the old connection as soon as that is safe."""
        loop = asyncio.get_running_loop()
        with suppress(NotSent, Lost, TimeoutError):
            while self._overlaps.keys() - self._on_both:
                ready = (self._overlaps.keys() & self.new.confirmed) - self._on_both
                if ready:
                    async with asyncio.timeout(_CATCH_UP_SECONDS):
                        await self.old.request("LIST_SUBSCRIPTIONS")
                    self._on_both |= ready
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

    def incomplete(self) -> list[Topic]:
        """The streams that may have lost events, now that the old connection has ended."""
        return [self._topics[name] for name in self._overlaps if not self._is_whole(name)]

    def finish(self) -> None:
        """Deliver what the new connection has brought and the old one had not."""
        for name, overlap in self._overlaps.items():
            overlap.finish()
            self._topics[name].overlap = overlap
        for name, diffs in self._held_diffs.items():
            self._held += ((self._topics[name], diff) for diff in diffs)
        for topic, event in self._held:
            topic.deliver(event)

    def _from_old(self, name: str, event: Event) -> None:
        topic, overlap = self._topics[name], self._overlaps.get(name)
        if overlap is None:
            topic.deliver(event)
        elif topic.kind.feeds_books:
            self._deliver_diff(topic, overlap, event)
            self._release_diffs(topic, overlap)
        else:
            overlap.add(event, topic.overlap)
            topic.deliver(event)

    def _from_new(self, name: str, event: Event) -> None:
        topic, overlap = self._topics[name], self._overlaps.get(name)
        if overlap is None:
            topic.deliver(event)
            return
        self._first.setdefault(name, event)
        self._count += 1
        if self._count == _MOST_HELD:
            self.old.socket.abort("it fell too far behind its successor")
        if topic.kind.feeds_books:
            self._held_diffs[name].append(event)
            self._release_diffs(topic, overlap)
        else:
            self._held.append((topic, event))

    def _release_diffs(self, topic: Topic, overlap: Overlap) -> None:
        diffs = self._held_diffs.get(topic.name)
        while diffs and follows(topic.last, diffs[0]):
            self._count -= 1
            topic.heartbeat = self.new.socket.heartbeat
            self._deliver_diff(topic, overlap, diffs.popleft())

    def _deliver_diff(self, topic: Topic, overlap: Overlap, diff: Event) -> None:
        if not overlap.covers(diff):
            overlap.add(diff, topic.overlap)
            topic.deliver(diff)

    def _has_met(self, name: str) -> bool:
        first = self._first[name]
        return self._overlaps[name].covers(first) or follows(self._topics[name].last, first)

    def _is_whole(self, name: str) -> bool:
        if name not in self._first:
            return name in self._on_both
        return self._has_met(name) or self._has_caught_up
