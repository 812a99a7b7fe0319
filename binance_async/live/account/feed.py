"""One subscription to an account's events, kept alive and shared by all of its readers."""

import asyncio
import logging
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Protocol

import orjson

from binance_async.core.account_events import UserEvent
from binance_async.core.errors import (
    ApiError,
    AuthError,
    Banned,
    BinanceError,
    ConfigError,
    RateLimited,
    StreamError,
)
from binance_async.core.observer import Gap
from binance_async.live.account.links import Broken, Dialing, Json, Link, Route
from binance_async.live.subscription import Waiters
from binance_async.session.options import Options
from binance_async.session.session import Session
from binance_async.transport.failures import NotSent, scrub
from binance_async.transport.keeper import Keeper

logger = logging.getLogger("binance_async.account")

_UPKEEP_SECONDS = 60.0
# A listen key lasts an hour, so a link that cannot be vouched for is given up before then.
_UPKEEP_FAILURES = 45
# The old link is still read for this long after its round trip, for events that were slow to come.
_LINGER_SECONDS = 1.0
_REPEAT_SECONDS = 60.0
# A gap is reported once events flow again, so that a read over REST covers it, or else this late.
_GAP_NOTICE_SECONDS = 1.0
_ENDINGS = {
    "eventStreamTerminated": "the exchange ended the subscription",
    "listenKeyExpired": "the listen key expired",
}
_UNKNOWN_TYPES_LOGGED = 100


@dataclass(frozen=True, slots=True)
class Topic:
    """Whose events these are, how to get them, and the model for each type."""

    name: str
    route: Route
    models: Mapping[str, type[UserEvent]]


class Listener(Protocol):
    def on_event(self, event: UserEvent) -> None: ...

    def on_lost(self, reason: str, since: float) -> None:
        """Events have stopped. All up to ``since``, in epoch milliseconds, have come."""

    def on_gap(self, gap: Gap) -> None: ...

    def on_restored(self) -> None:
        """Events flow again. The first of them comes after this call."""

    def on_failed(self, error: BinanceError) -> None:
        """Events have stopped for good."""


@dataclass(slots=True, eq=False)
class _Inlet:
    """A link's events. They are held until it takes over, and ignored once it has retired."""

    link: Link = field(init=False)
    whole_until: float = 0.0
    held: list[Json] | None = field(default_factory=list)
    #: A successor has every event that this link has yet to bring.
    relieved: bool = False


class UserFeed:
    """Connects when the first listener joins, and closes when the last one leaves."""

    @classmethod
    def of(cls, session: Session, topic: Topic, options: Options) -> "UserFeed":
        feeds: dict[str, UserFeed] = session.resource(cls, dict)
        if topic.name not in feeds or feeds[topic.name]._closing is not None:
            feeds[topic.name] = cls(session, topic, options)
        return feeds[topic.name]

    def __init__(self, session: Session, topic: Topic, options: Options) -> None:
        self._session = session
        self._topic = topic
        self._options = options
        self._keeper: Keeper[Link] = Keeper(
            topic.name, self._open, session.observer, on_up=self._adopt, on_down=self._on_down
        )
        self._members: set[Listener] = set()
        self._joining: list[Listener] = []
        self._listeners: tuple[Listener, ...] = ()
        self._live: _Inlet | None = None
        self._next = _Inlet()
        self._loss: str | None = None
        self._notice: asyncio.TimerHandle | None = None
        self._error: BinanceError | None = None
        self._changed = Waiters()
        # What the old link delivered while its successor opened, and may come again on that.
        self._overlap: Counter[bytes] | None = None
        self._repeats: Counter[bytes] = Counter()
        self._repeats_until = -inf
        self._upkeep: asyncio.Task[None] | None = None
        self._closing: asyncio.Task[None] | None = None
        self._doubts = 0
        self._unknown_types: set[str] = set()

    @property
    def whole_until(self) -> float:
        """The server's time up to which the open link is proven to have been sound."""
        return -inf if self._live is None else self._live.whole_until

    @property
    def connected(self) -> bool:
        return self._loss is None and self._closing is None

    async def join(self, listener: Listener, timeout: float) -> None:
        """Return once subscribed, or raise the cause. :meth:`leave` must follow either way.

        Failed attempts are repeated for ``timeout`` seconds, unless the exchange has said no.
        """
        self._members.add(listener)
        if self._live is not None:
            self._listeners += (listener,)
            return
        self._joining.append(listener)
        self._keeper.start()
        loop = self._session.loop
        deadline = loop.time() + timeout
        while listener not in self._listeners:
            cause, left = self._keeper.error, deadline - loop.time()
            if self._error is not None:
                raise self._error
            if listener not in self._members:
                raise StreamError(f"{self._topic.name} was closed while it opened")
            if isinstance(cause, Banned) or (left <= 0 and isinstance(cause, ApiError)):
                raise cause
            if left <= 0 and cause is not None:
                raise StreamError(f"cannot subscribe to {self._topic.name}: {cause}")
            change = self._changed.add(loop)
            await asyncio.wait([change], timeout=left if left > 0 else None)

    async def leave(self, listener: Listener) -> None:
        self._members.discard(listener)
        self._joining = [other for other in self._joining if other is not listener]
        self._listeners = tuple(other for other in self._listeners if other is not listener)
        self._changed.wake()
        if not self._members:
            await asyncio.shield(self._shut())

    async def drain(self, timeout: float) -> None:
        """Wait, if it can be done, for the events that are already on their way."""
        if self._live is not None:
            await self._live.link.echo(timeout)

    async def _open(self) -> Link:
        old, new = self._live, _Inlet()
        self._next, self._overlap = new, None if old is None else Counter()
        try:
            dialing = Dialing(self._options, self._keeper, partial(self._receive, new))
            new.link = await self._topic.route(dialing)
            new.whole_until = self._session.clock.now() - _UPKEEP_SECONDS * 1000
            if old is not None:
                await self._relieve(old, new)
            return new.link
        except Exception as error:
            self._overlap = new.held = None
            if old is not None and old.relieved:
                old.relieved = False
                if self._live is None:
                    self._report_loss(str(error), old)
            if isinstance(error, BinanceError) and self._is_final(error):
                self._fail(error)
            self._changed.wake()
            raise

    def _is_final(self, error: BinanceError) -> bool:
        if isinstance(error, AuthError | ConfigError):
            return True
        never_worked = self._live is None and self._loss is None
        return never_worked and isinstance(error, ApiError) and not isinstance(error, RateLimited)

    async def _relieve(self, old: _Inlet, new: _Inlet) -> None:
        """Read the old link until it has brought all that came before the new one subscribed.

        That takes proof, for a link that looks open may have been dead for some seconds.
        """
        try:
            if old.link.key != new.link.key:
                self._drop(old, "the listen key has changed")
            elif await old.link.echo(self._options.timeout) or self._have_met(new):
                old.relieved = True
                ends = [old.link.socket.closed, new.link.socket.closed]
                await asyncio.wait(
                    ends, timeout=_LINGER_SECONDS, return_when=asyncio.FIRST_COMPLETED
                )
            else:
                self._drop(old, "the old connection fell silent as it was being replaced")
            if not new.link.socket.is_open:
                raise NotSent("the new connection was cut")
        except BaseException:
            new.link.socket.abort("it was not needed")
            raise

    def _have_met(self, new: _Inlet) -> bool:
        return any(orjson.dumps(event) in (self._overlap or ()) for event in new.held or ())

    def _adopt(self, link: Link, seamless: bool) -> None:
        inlet = self._live = self._next
        loop = self._session.loop
        if self._overlap:
            self._repeats, self._repeats_until = self._overlap, loop.time() + _REPEAT_SECONDS
        self._overlap = None
        if self._upkeep is not None:
            self._upkeep.cancel()
        self._upkeep = loop.create_task(self._keep_up(inlet), name="binance_async upkeep")
        self._restore()
        self._listeners += tuple(self._joining)
        self._joining.clear()
        held, inlet.held = inlet.held, None
        for event in held or ():
            self._receive(inlet, event)
        self._changed.wake()

    async def _keep_up(self, inlet: _Inlet) -> None:
        link, loop, clock = inlet.link, self._session.loop, self._session.clock
        renew_at = loop.time() + link.lifetime
        checked_at, failures = inlet.whole_until, 0
        while True:
            # A key that may subscribe but not read would otherwise reconnect every minute.
            pause = _UPKEEP_SECONDS * 2 ** min(self._doubts, 5)
            await asyncio.sleep(min(pause, renew_at - loop.time()))
            if inlet is not self._live:
                return
            if loop.time() >= renew_at - 0.001:
                renew_at = inf
                self._keeper.renew(link, "its listen token is about to expire")
                continue
            began = clock.now()
            try:
                await link.upkeep()
            except Broken as broken:
                self._drop(inlet, str(broken))
            except AuthError:
                self._doubts += 1
                self._keeper.renew(link, "the key was refused")  # Subscribing again settles it.
            except BinanceError as error:
                logger.info("could not check %s: %s", self._topic.name, error)
            else:
                # The socket has outlived the check before, so it was not half-open then.
                inlet.whole_until, checked_at = checked_at, began
                failures = self._doubts = 0
                continue
            failures += 1
            if link.key is not None and failures >= _UPKEEP_FAILURES:
                self._drop(inlet, "the listen key could not be kept alive")

    def _receive(self, inlet: _Inlet, event: Json) -> None:
        if inlet is not self._live:
            if inlet.held is not None:
                inlet.held.append(event)
            return
        kind = event.get("e")
        if type(kind) is not str:
            self._session.observer.stats.malformed_frames += 1
            self._report_loss("a malformed frame was ignored", inlet)  # It may have been a fill.
            self._restore()
            return
        if not self._is_repeat(event):
            model = self._topic.models.get(kind) or self._unknown(kind)
            typed = model(event)
            for listener in self._listeners:
                listener.on_event(typed)
        if kind in _ENDINGS:
            self._drop(inlet, _ENDINGS[kind])

    def _is_repeat(self, event: Json) -> bool:
        if self._overlap is None and not self._repeats:
            return False
        text = orjson.dumps(event)
        if self._overlap is not None:
            self._overlap[text] += 1
        if self._session.loop.time() > self._repeats_until:
            self._repeats.clear()
        if self._repeats.get(text):
            self._repeats[text] -= 1
            return True
        return False

    def _unknown(self, kind: str) -> type[UserEvent]:
        self._session.observer.stats.unknown_events += 1
        if kind not in self._unknown_types and len(self._unknown_types) < _UNKNOWN_TYPES_LOGGED:
            self._unknown_types.add(kind)
            logger.warning("unknown event type %.60r on %s", scrub(kind), self._topic.name)
        return UserEvent

    def _drop(self, inlet: _Inlet, reason: str) -> None:
        if inlet is self._live:
            self._on_down(reason)
        inlet.link.socket.abort(reason)

    def _on_down(self, reason: str) -> None:
        inlet, self._live = self._live, None
        if inlet is not None and not inlet.relieved:
            self._report_loss(reason, inlet)

    def _report_loss(self, reason: str, inlet: _Inlet) -> None:
        self._loss = reason
        self._notice = self._session.loop.call_later(_GAP_NOTICE_SECONDS, self._report_gap, reason)
        for listener in self._listeners:
            listener.on_lost(reason, inlet.whole_until)

    def _restore(self) -> None:
        if self._loss is not None:
            reason, self._loss = self._loss, None
            self._report_gap(reason)
            for listener in self._listeners:
                listener.on_restored()

    def _report_gap(self, reason: str) -> None:
        if self._notice is not None:
            self._notice.cancel()
            self._notice, gap = None, Gap((self._topic.name,), reason)
            self._session.observer.gap(gap)
            for listener in self._listeners:
                listener.on_gap(gap)

    def _fail(self, error: BinanceError) -> None:
        self._error = error
        logger.error("%s has stopped: %s", self._topic.name, error)
        self._shut()
        for listener in self._listeners:
            listener.on_failed(error)

    def _shut(self) -> asyncio.Task[None]:
        if self._closing is None:
            if self._notice is not None:
                self._notice.cancel()
            self._live = self._notice = None
            self._closing = asyncio.create_task(self._close(), name="binance_async closing")
        return self._closing

    async def _close(self) -> None:
        await self._keeper.close()
        if self._upkeep is not None:
            self._upkeep.cancel()
            await asyncio.wait([self._upkeep])
