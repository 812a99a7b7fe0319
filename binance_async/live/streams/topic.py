"""One stream of the exchange, and the readers and books that share it."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from enum import Enum, auto
from math import inf
from typing import Any, Protocol

from binance_async.core.observer import Gap, Observer, call_safely
from binance_async.live.streams.kinds import Kind
from binance_async.live.streams.overlap import Overlap
from binance_async.transport.events import Event, follows
from binance_async.transport.heartbeat import Heartbeat

logger = logging.getLogger("binance_async.streams")


class Subscriber(Protocol):
    """Takes the events of one stream. No method may wait or raise."""

    #: How far behind its connection may stay before that is replaced.
    max_age: float
    #: A user's function that takes each event's view, in place of ``receive``.
    callback: Callable[[Any], object] | None

    @property
    def report(self) -> Callable[[Gap], None]:
        """The subscribers of one reader have equal ones, so that it hears of an outage once."""

    def receive(self, event: Event) -> None: ...

    def miss(self, event_id: float) -> None:
        """The event with this id could not be read. ``inf`` stands for an unknown id."""

    def interrupt(self) -> None:
        """Events are being missed from here on."""

    def resume(self) -> None:
        """Events flow: for the first time, or again."""

    def refuse(self, reason: str) -> None:
        """The exchange will not send this stream."""


class State(Enum):
    #: Waiting for the exchange to confirm it: at first, and again after a gap.
    PENDING = auto()
    LIVE = auto()
    REFUSED = auto()


class Topic:
    """Checks that one stream's ids run on, and gives each event to its subscribers."""

    def __init__(self, name: str, kind: Kind, observer: Observer) -> None:
        self.name = name
        self.kind = kind
        self.shape = kind.shape
        self.decode = kind.shape.decoder(name)
        self.state = State.PENDING
        #: The exchange's reason, once it is refused.
        self.refusal = ""
        # Tuples, so that one can be added or removed during a delivery.
        self.subscribers: tuple[Subscriber, ...] = ()
        self._callbacks: tuple[Callable[[Any], object], ...] = ()
        self._receivers: tuple[Subscriber, ...] = ()
        #: The last event of the present unbroken run.
        self.last: Event | None = None
        #: Set after a handover, until the new connection brings something new.
        self.overlap: Overlap | None = None
        #: Of the connection that serves it, or last did.
        self.heartbeat: Heartbeat | None = None
        self._observer = observer
        # Where ids link events, the run has delivered every one from this to the last.
        self._first_id = 0
        # The last event that came with an id from before the run.
        self._late: Event | None = None

    @property
    def age(self) -> float:
        return inf if self.heartbeat is None else self.heartbeat.age

    def deliver(self, event: Event) -> None:
        number, previous, view = event
        last = self.last
        # Nearly every event passes this one test. There is a last event only while it is live.
        if last and self.overlap is None and (previous is None or previous == last[0] < number):
            self.last = event
        elif not self._admit(event):
            return
        # Books first, so that a callback finds them up to date.
        if self._receivers:
            for subscriber in self._receivers:
                subscriber.receive(event)
        for callback in self._callbacks:
            try:
                if (result := callback(view)) is not None:
                    call_safely(_unchanged, result)  # Which runs an awaitable as a task.
            except (Exception, asyncio.CancelledError):
                logger.exception("the on_event of %s raised", self.name)

    def set_subscribers(self, subscribers: Iterable[Subscriber]) -> None:
        self.subscribers = everyone = tuple(subscribers)
        self._callbacks = tuple(each.callback for each in everyone if each.callback is not None)
        self._receivers = tuple(each for each in everyone if each.callback is None)

    def miss(self, event_id: float) -> None:
        for subscriber in self.subscribers:
            subscriber.miss(event_id)

    def resume(self) -> None:
        if self.state is State.PENDING:
            self.state = State.LIVE
            for subscriber in self.subscribers:
                subscriber.resume()

    def refuse(self, reason: str) -> None:
        self.state, self.refusal = State.REFUSED, reason
        for subscriber in self.subscribers:
            subscriber.refuse(reason)

    def _admit(self, event: Event) -> bool:
        """Return false for a duplicate, and report a gap where the ids show one."""
        if self.overlap is not None and self.overlap.is_duplicate(event):
            return False
        self.overlap = None
        self.resume()  # An event can be ahead of the confirmation, and is as good as one.
        number, last, late = event[0], self.last, self._late
        if last is None or event[1] is None:
            self._begin_run(event)
        elif number > last[0] and follows(last, event):
            self.last = event
        elif number > last[0]:
            self._break_run(event, "the exchange's ids show that events were skipped")
        elif number >= self._first_id:
            return False
        elif late is not None and number > late[0] and follows(late, event):
            self._break_run(event, "the exchange's ids have gone back")
        else:
            # One event from before the run is merely late. A chain of them is a new run.
            self._late = event
        return True

    def _begin_run(self, event: Event) -> None:
        self.last, self._late, self._first_id = event, None, event[0]

    def _break_run(self, event: Event, reason: str) -> None:
        interrupt([self], reason, self._observer)
        self.resume()
        self._begin_run(event)


def _unchanged(result: object) -> object:
    return result


def interrupt(topics: Iterable[Topic], reason: str, observer: Observer) -> None:
    """Report one gap for those of ``topics`` that were live."""
    names: list[str] = []
    readers: dict[Callable[[Gap], None], list[str]] = {}
    for topic in topics:
        if topic.state is State.LIVE:
            topic.state, topic.last = State.PENDING, None
            names.append(topic.name)
            for subscriber in topic.subscribers:
                subscriber.interrupt()
                readers.setdefault(subscriber.report, []).append(topic.name)
    # Callbacks come last, when every book already knows that it is stale.
    if names:
        observer.gap(Gap(tuple(names), reason))
    for report, own in readers.items():
        report(Gap(tuple(own), reason))
