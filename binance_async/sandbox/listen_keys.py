"""Listen keys, which carry a feed's events to a stream connection."""

import secrets
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from .accounts import Feed
from .clock import Timer
from .streams import StreamHub
from .wire import Json, Refusal

_LIFETIME = 3_600_000


@dataclass(slots=True)
class _Lease:
    key: str
    forwards: dict[Feed, Callable[[Json], object]] = field(default_factory=dict)
    timer: Timer | None = None


class ListenKeys:
    """At most one key for each feed. A connection whose key has ended stays open, and silent."""

    def __init__(self, hub: StreamHub) -> None:
        self._hub = hub
        self._clock = hub.gateway.clock
        self._leases: dict[Feed, _Lease] = {}
        self._carried: defaultdict[Feed, dict[Feed, Json]] = defaultdict(dict)

    def carry(self, owner: Feed, feed: Feed, labels: Json) -> None:
        """Have the keys of ``owner`` carry a feed's events, with ``labels`` added to each."""
        self._carried[owner][feed] = labels
        if lease := self._leases.get(owner):
            self._forward(lease, feed, labels)

    def start(self, feed: Feed) -> Json:
        if feed not in self._leases:
            lease = self._leases[feed] = _Lease(secrets.token_hex(32))
            self._hub.listen_keys.add(lease.key)
            for each, labels in ({feed: {}} | self._carried[feed]).items():
                self._forward(lease, each, labels)
        return self.renew(feed)

    def renew(self, feed: Feed, key: str | None = None) -> Json:
        lease = self._leases.get(feed)
        if lease is None or key not in (None, lease.key):
            raise Refusal(-1125, "This listenKey does not exist.")
        if lease.timer:
            lease.timer.cancel()
        lease.timer = self._clock.at(self._clock.now() + _LIFETIME, lambda: self._expire(feed))
        return {"listenKey": lease.key}

    def stop(self, feed: Feed) -> Json:
        if lease := self._leases.pop(feed, None):
            self._hub.listen_keys.remove(lease.key)
            for each, forward in lease.forwards.items():
                each.listeners.remove(forward)
            if lease.timer:
                lease.timer.cancel()
        return {}

    def send(self, feed: Feed, event: Json) -> None:
        """Send an event to a feed's key alone, and not to its other listeners."""
        for lease in self._leases.values():
            if feed in lease.forwards:
                lease.forwards[feed](event)

    def expire_all(self, announce: bool = True) -> None:
        for feed in list(self._leases):
            (self._expire if announce else self.stop)(feed)

    def _forward(self, lease: _Lease, feed: Feed, labels: Json) -> None:
        lease.forwards[feed] = lambda event: self._hub.publish(lease.key, labels | event)
        feed.listeners.append(lease.forwards[feed])

    def _expire(self, feed: Feed) -> None:
        lease = self._leases[feed]
        # The exchange's sample gives this one time as text.
        now = str(int(self._clock.now()))
        self._hub.publish(lease.key, {"e": "listenKeyExpired", "E": now, "listenKey": lease.key})
        self.stop(feed)
