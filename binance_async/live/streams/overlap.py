"""Recognises the events that two connections both bring, around a handover."""

import asyncio
from collections import deque
from contextlib import suppress
from math import inf

from binance_async.transport.events import Event, Shape, time_of

# After a handover, the new connection is taken to have passed the old one within this time.
_LASTS_SECONDS = 60.0
_MOST_SEEN = 10_000


class Overlap:
    """What the old connection delivered of one stream: known by id, or else by time and content."""

    __slots__ = ("_expires", "_has_ids", "_is_timed", "_last", "_seen")

    def __init__(self, name: str, shape: Shape, last: Event | None) -> None:
        self._has_ids = shape.id is not None
        # A stream that mixes symbols message by message is not in order of time.
        self._is_timed = shape.many or not name.startswith("!")
        self._last = last
        self._seen: deque[Event] = deque(maxlen=_MOST_SEEN)
        self._expires = inf
        if last is not None and not self._has_ids and time_of(last) is not None:
            self._seen.append(last)

    def add(self, event: Event, earlier: "Overlap | None") -> None:
        """``earlier`` is that of the last handover: the old connection may not be past it yet."""
        if not self._has_ids:
            self._seen.append(event)
        if earlier is None or not earlier.covers(event):
            self._last = event

    def covers(self, event: Event) -> bool:
        if self._has_ids:
            return self._last is not None and event[0] <= self._last[0]
        time, last = time_of(event), time_of(self._last)
        if self._is_timed and time is not None and last is not None and time != last:
            return time < last
        return event in self._seen

    def finish(self) -> None:
        """The old connection has ended."""
        self._expires = asyncio.get_running_loop().time() + _LASTS_SECONDS

    def is_duplicate(self, event: Event) -> bool:
        if asyncio.get_running_loop().time() > self._expires or not self.covers(event):
            return False
        # Each event that was seen cancels one copy, since equal events can follow each other.
        with suppress(ValueError):
            self._seen.remove(event)
        return True
