"""One subscription, and the readers and books that share it."""

from collections.abc import Callable, Iterable
from math import inf
from typing import TYPE_CHECKING, Any, Protocol

from binance_async.core.observer import Gap, Observer
from binance_async.live.streams.kinds import Kind
from binance_async.transport.heartbeat import Heartbeat

if TYPE_CHECKING:
    from binance_async.live.streams.handover import Seam


class Sink(Protocol):
    """Takes the events of one stream. No method may wait or raise."""

    #: How far behind its connection may stay before that is replaced.
    max_age: float

    @property
    def report(self) -> Callable[[Gap], None]:
        """The sinks of one reader have equal ones, so that it hears of an outage once."""

    def receive(self, data: Any) -> None: ...

    def miss(self, data: Any) -> None:
        """This came in place of an event, and cannot be read."""

    def interrupt(self) -> None:
        """Events are being missed from here on."""

    def resume(self) -> None:
        """Events flow: for the first time, or again."""

    def refuse(self, reason: str) -> None:
        """The exchange will not send this stream."""


class Topic:
    def __init__(self, name: str, kind: Kind, observer: Observer) -> None:
        self.name = name
        self.kind = kind
        # A tuple, so that a callback may add or remove a sink during a delivery.
        self.sinks: tuple[Sink, ...] = ()
        self.is_live = False
        self.refusal: str | None = None
        #: The last event of the present unbroken run.
        self.last: Any = None
        self.seam: Seam | None = None
        #: Of the connection that serves it, or last did.
        self.heartbeat: Heartbeat | None = None
        self._observer = observer
        # Where ids link events, the run has delivered every one from the first to the last.
        self._first_id = self._last_id = 0
        self._stray: Any = None

    @property
    def age(self) -> float:
        return inf if self.heartbeat is None else self.heartbeat.age

    def deliver(self, data: Any) -> None:
        if self.seam is not None:
            if self.seam.swallows(data):
                return
            self.seam = None
        if not self.is_live:
            # An event can be ahead of the confirmation, and is as good as one.
            self.resume()
        kind = self.kind
        if (link := kind.link) is None:
            self.last = data
        elif self.last is None:
            self._begin_run(data)
        elif (number := int(data[kind.sequence])) > self._last_id:
            if int(data[link[0]]) <= self._last_id + link[1]:
                self.last, self._last_id = data, number
            else:
                self._break_run(data, "the exchange's ids show that events were skipped")
        elif number >= self._first_id:
            return
        elif kind.follows(self._stray, data) and number > int(self._stray[kind.sequence]):
            self._break_run(data, "the exchange's ids have gone back")
        else:
            # One event from before the run is merely late. A chain of them is a new run.
            self._stray = data
        for sink in self.sinks:
            sink.receive(data)

    def resume(self) -> None:
        if not self.is_live:
            self.is_live = True
            for sink in self.sinks:
                sink.resume()

    def _begin_run(self, data: Any) -> None:
        self.last, self._stray = data, None
        self._first_id = self._last_id = int(data[self.kind.sequence])

    def _break_run(self, data: Any, reason: str) -> None:
        interrupt([self], reason, self._observer)
        self.resume()
        self._begin_run(data)


def interrupt(topics: Iterable[Topic], reason: str, observer: Observer) -> None:
    """Report one gap for those of ``topics`` that were flowing."""
    names: list[str] = []
    readers: dict[Callable[[Gap], None], list[str]] = {}
    for topic in topics:
        if topic.is_live:
            topic.is_live = False
            topic.last = None
            names.append(topic.name)
            for sink in topic.sinks:
                sink.interrupt()
                readers.setdefault(sink.report, []).append(topic.name)
    # Callbacks come last, when every book already knows that it is stale.
    if names:
        observer.gap(Gap(tuple(names), reason))
    for report, own in readers.items():
        report(Gap(tuple(own), reason))
