"""Listen keys, which carry a feed's events to a stream connection."""

import secrets
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from ..accounts import Account, Feed
from ..clock import Timer
from ..wire import Json, Refusal
from .api import Api
from .operations import Call
from .streams import StreamHub

_LIFETIME = 3_600_000
#: Keys to add to each event, or a function that restates it, or gives ``None`` to leave it out.
Labels = Json | Callable[[Json], Json | None]


@dataclass(slots=True)
class _ActiveKey:
    key: str
    forwards: dict[Feed, Callable[[Json], object]] = field(default_factory=dict)
    timer: Timer | None = None


class ListenKeys:
    """At most one key for each feed. A connection whose key has ended stays open, and silent."""

    def __init__(self, hub: StreamHub) -> None:
        self._hub = hub
        self._clock = hub.gateway.clock
        self._active: dict[Feed, _ActiveKey] = {}
        self._carried: defaultdict[Feed, dict[Feed, Labels]] = defaultdict(dict)

    def serve(self, api: Api, path: str, feed_of: Callable[[Account], Feed], named: bool) -> None:
        """Add the calls that start, renew and stop a key. If ``named``, a renewal must send it."""

        def start(call: Call) -> Json:
            feed = feed_of(call.account)
            if feed not in self._active:
                active = self._active[feed] = _ActiveKey(secrets.token_hex(32))
                self._hub.listen_keys.add(active.key)
                for each, labels in {feed: {}, **self._carried[feed]}.items():
                    self._forward(active, each, labels)
            return self._renew(feed, None)

        def ping(call: Call) -> Json:
            key = call.params.need("listenKey") if named else None
            renewed = self._renew(feed_of(call.account), key)
            return {} if named else renewed

        def stop(call: Call) -> Json:
            call.params.text("listenKey")
            self._end(feed_of(call.account), announce=False)
            return {}

        for verb, handler in (("POST", start), ("PUT", ping), ("DELETE", stop)):
            method = f"userDataStream.{handler.__name__}"
            api.serve(f"{verb} {path}", method, handler, "API_KEY", housekeeping=True)

    def carry(self, owner: Feed, feed: Feed, labels: Labels) -> None:
        """Have the keys of ``owner`` carry a feed's events, with ``labels`` added to each."""
        self._carried[owner][feed] = labels
        if active := self._active.get(owner):
            self._forward(active, feed, labels)

    def send(self, feed: Feed, event: Json) -> None:
        """Send an event to a feed's key alone, and not to its other listeners."""
        for active in self._active.values():
            if feed in active.forwards:
                active.forwards[feed](event)

    def expire_all(self, announce: bool = True) -> None:
        for feed in list(self._active):
            self._end(feed, announce)

    def _forward(self, active: _ActiveKey, feed: Feed, labels: Labels) -> None:
        def forward(event: Json) -> None:
            if (stated := labels(event) if callable(labels) else labels | event) is not None:
                self._hub.publish(active.key, stated)

        active.forwards[feed] = forward
        feed.listeners.append(active.forwards[feed])

    def _renew(self, feed: Feed, key: str | None) -> Json:
        active = self._active.get(feed)
        if active is None or key not in (None, active.key):
            raise Refusal(-1125, "This listenKey does not exist.")
        if active.timer:
            active.timer.cancel()
        active.timer = self._clock.at(self._clock.now() + _LIFETIME, lambda: self._end(feed, True))
        return {"listenKey": active.key}

    def _end(self, feed: Feed, announce: bool) -> None:
        if active := self._active.pop(feed, None):
            if announce:  # The exchange's sample gives this one time as text.
                event = {"e": "listenKeyExpired", "E": str(int(self._clock.now()))}
                self._hub.publish(active.key, {**event, "listenKey": active.key})
            self._hub.listen_keys.remove(active.key)
            for each, forward in active.forwards.items():
                each.listeners.remove(forward)
            if active.timer:
                active.timer.cancel()
