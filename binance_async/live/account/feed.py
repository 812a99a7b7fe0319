"""One subscription to an account's events, kept alive and shared by all of its readers."""

import asyncio
import logging
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any

from binance_async.core.account_events import UserEvent
from binance_async.core.endpoint import ORDER
from binance_async.core.errors import (
    ApiError,
    AuthError,
    Banned,
    BinanceError,
    ConfigError,
    RateLimited,
    StreamError,
)
from binance_async.core.model import Recovered
from binance_async.live.account.links import Addresses, Dialing, Json, Link
from binance_async.live.account.listeners import Listener, Listeners
from binance_async.live.account.receipts import (
    REPORT_SECONDS,
    Receipts,
    order_in_event,
    orders_in_reply,
)
from binance_async.live.account.repeats import Repeats
from binance_async.live.account.topic import Topic
from binance_async.live.account.upkeep import UPKEEP_SECONDS, Channel, Upkeep
from binance_async.live.subscription import Waiters
from binance_async.session.options import Options
from binance_async.session.session import Session
from binance_async.transport.failures import NotSent, scrub
from binance_async.transport.keeper import Keeper
from binance_async.transport.socket import Socket
from binance_async.transport.tasks import cancel_and_wait

if TYPE_CHECKING:
    from binance_async.session.call import Call

logger = logging.getLogger("binance_async.account")

# The old link is still read for this long after its round trip, for events that were slow to come.
_LINGER_SECONDS = 1.0
_ENDINGS = {
    "eventStreamTerminated": "the exchange ended the subscription",
    "listenKeyExpired": "the listen key expired",
}
_UNKNOWN_TYPES_LOGGED = 100
# A key that has worked is given up after this many refusals in a row.
_KEY_REFUSALS = 4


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
        self._listeners = Listeners(session, topic.name)
        self._upkeep = Upkeep(session, self._keeper, topic.name)
        self._live: Channel | None = None
        self._next = Channel()
        self._error: BinanceError | None = None
        self._changed = Waiters()
        self._repeats = Repeats(session.loop.time)
        self._tasks: list[asyncio.Task[None]] = []
        self._closing: asyncio.Task[None] | None = None
        self._refused_dials = 0
        self._unknown_types: set[str] = set()
        self._socket: Socket | None = None
        self._receipts = Receipts(inf)
        # The server's time, with a margin, up to which the link is known to have carried orders.
        self._delivered_at = -inf
        # It outlives this feed, so that the next reader need not find the right form again.
        self.addresses = session.resource(
            (Addresses, topic.name), partial(Addresses, topic.addresses, topic.models)
        )
        session.on_outcome.append(self._on_outcome)

    @property
    def age(self) -> float:
        """Seconds since the last proof that no event is missing."""
        if self._socket is None:
            return inf
        return max(self._socket.age, self._session.loop.time() - self._receipts.waiting_since)

    @property
    def may_be_silent(self) -> bool:
        """Whether the link is on one of several addresses, and has yet to show that it works."""
        has_key = self._live is not None and self._live.link.key is not None
        return has_key and not self.addresses.is_certain

    @property
    def complete_until(self) -> float:
        """The server's time up to which the open link is known to have brought every event."""
        return -inf if self._live is None else self._live.complete_until

    @property
    def connected(self) -> bool:
        return self._listeners.loss is None and self._closing is None

    async def join(self, listener: Listener, timeout: float) -> None:
        """Return once subscribed, or raise the cause. :meth:`leave` must follow either way.

        Failed attempts are repeated for ``timeout`` seconds, unless the exchange has said no.
        """
        self._members.add(listener)
        if self._live is not None:
            self._listeners.active += (listener,)
            self._watch_age()
            return
        self._joining.append(listener)
        self._keeper.start()
        loop = self._session.loop
        deadline = loop.time() + timeout
        while listener not in self._listeners.active:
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
        active = self._listeners.active
        self._listeners.active = tuple(other for other in active if other is not listener)
        self._watch_age()
        self._changed.wake()
        if not self._members:
            await asyncio.shield(self._shut())

    async def drain(self, timeout: float) -> None:
        """Wait, if it can be done, for the events that are already on their way."""
        if self._live is not None:
            await self._live.link.echo(timeout)

    def replace(self, reason: str, since: float = inf, *, answers_pings: bool = True) -> None:
        """Give up a link that has left out events, some of them as old as ``since``."""
        if (live := self._live) is not None:
            if answers_pings and live.link.key is not None:
                self.addresses.failed()
            live.complete_until = min(live.complete_until, self._delivered_at, since)
            self._drop(live, reason)

    def _watch_age(self) -> None:
        if self._live is not None and self._listeners.active:
            max_age = min(listener.max_age for listener in self._listeners.active)
            self._live.link.socket.watch(max_age, self._on_proof)

    def _on_proof(self) -> None:
        for listener in self._listeners.active:
            listener.on_proof()

    def _on_outcome(self, call: "Call", outcome: Any) -> None:
        if call.endpoint.effect > ORDER:
            return
        if call.product != self._session.profile.name and call.product not in self._topic.parts:
            return
        owns = self._topic.owns_order
        if owns is None or owns(call.endpoint, call.params | (call.body or {})):
            now, is_recovered = self._session.loop.time(), isinstance(outcome, Recovered)
            for order, client_id in orders_in_reply(outcome):
                self._receipts.acknowledged(order, call.started, now, is_recovered=is_recovered)
                for listener in self._listeners.active:
                    listener.on_acknowledged(order, client_id)

    async def _watch_receipts(self, link: Link) -> None:
        answered = await self._receipts.until_overdue(link.echo)
        reason = f"an order of ours drew no event within {REPORT_SECONDS:g} s"
        self.replace(reason, answers_pings=answered)

    async def _open(self) -> Link:
        old, new = self._live, Channel()
        self._next = new
        if old is not None:
            self._repeats.record()
        try:
            receive = partial(self._receive, new)
            new.link = await self._topic.route(
                Dialing(self._options, self._keeper, self.addresses, receive)
            )
            new.complete_until = self._session.clock.now() - UPKEEP_SECONDS * 1000
            if old is not None:
                await self._hand_over(old, new)
            return new.link
        except Exception as error:
            new.held = None
            self._repeats.discard()
            if old is not None and old.superseded:
                old.superseded = False
                if self._live is None:
                    self._listeners.lose(str(error), old.complete_until)
            self._refused_dials = self._refused_dials + 1 if isinstance(error, AuthError) else 0
            if isinstance(error, BinanceError) and self._is_final(error):
                self._fail(error)
            self._changed.wake()
            raise

    def _is_final(self, error: BinanceError) -> bool:
        if isinstance(error, ConfigError) or self._refused_dials >= _KEY_REFUSALS:
            return True
        never_worked = self._live is None and self._listeners.loss is None
        return never_worked and isinstance(error, ApiError) and not isinstance(error, RateLimited)

    async def _hand_over(self, old: Channel, new: Channel) -> None:
        """Read the old link until it has brought all that came before the new one subscribed.

        That takes proof, for a link that looks open may have been dead for some seconds.
        """
        try:
            if old.link.key != new.link.key:
                self._drop(old, "the listen key has changed")
            elif await old.link.echo(self._options.timeout) or self._repeats.has_any(
                new.held or ()
            ):
                old.superseded = True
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

    def _adopt(self, link: Link, seamless: bool) -> None:
        channel = self._live = self._next
        is_first = self._socket is None
        loop = self._session.loop
        self._repeats.expect()
        self._socket, self._refused_dials = link.socket, 0
        if is_first or self._listeners.loss is not None:
            self._receipts, self._delivered_at = Receipts(loop.time()), channel.complete_until
        for task in self._tasks:
            task.cancel()
        self._tasks = [
            loop.create_task(work, name="binance_async upkeep")
            for work in (self._keep_alive(channel), self._watch_receipts(link))
        ]
        self._listeners.restore()
        self._listeners.active += tuple(self._joining)
        self._joining.clear()
        self._watch_age()
        held, channel.held = channel.held, None
        for event in held or ():
            self._receive(channel, event)
        self._changed.wake()

    async def _keep_alive(self, channel: Channel) -> None:
        if reason := await self._upkeep.run(channel, lambda: channel is self._live):
            self._drop(channel, reason)

    def _receive(self, channel: Channel, event: Json) -> None:
        if channel is not self._live:
            if channel.held is not None:
                channel.held.append(event)
            return
        kind = event.get("e")
        if type(kind) is not str:
            self._session.observer.stats.malformed_frames += 1
            # It may have been a fill.
            self._listeners.lose("a malformed frame was ignored", channel.complete_until)
            self._listeners.restore()
            return
        owns = None if channel.link.key is None else self._topic.owns_event
        if (owns is None or kind in _ENDINGS or owns(event)) and not self._repeats.is_repeat(event):
            if (order := order_in_event(event)) is not None:
                self._receipts.reported(order, self._session.loop.time())
                self._delivered_at = self._session.clock.now() - UPKEEP_SECONDS * 1000
                self.addresses.has_delivered |= channel.link.key is not None
            typed = (self._topic.models.get(kind) or self._unknown(kind))(event)
            for listener in self._listeners.active:
                listener.on_event(typed)
        if kind in _ENDINGS:
            self._drop(channel, _ENDINGS[kind])

    def _unknown(self, kind: str) -> type[UserEvent]:
        self._session.observer.stats.unknown_events += 1
        if kind not in self._unknown_types and len(self._unknown_types) < _UNKNOWN_TYPES_LOGGED:
            self._unknown_types.add(kind)
            logger.warning("unknown event type %.60r on %s", scrub(kind), self._topic.name)
        return UserEvent

    def _drop(self, channel: Channel, reason: str) -> None:
        if channel is self._live:
            self._on_down(reason)
        channel.link.socket.abort(reason)

    def _on_down(self, reason: str) -> None:
        channel, self._live = self._live, None
        if channel is not None and not channel.superseded:
            self._receipts = Receipts(inf)  # The gap covers what is still unreported.
            self._listeners.lose(reason, channel.complete_until)

    def _fail(self, error: BinanceError) -> None:
        self._error = error
        logger.error("%s has stopped: %s", self._topic.name, error)
        self._shut()
        for listener in self._listeners.active:
            listener.on_failed(error)

    def _shut(self) -> asyncio.Task[None]:
        if self._closing is None:
            self._listeners.cancel_gap()
            self._live = None
            self._session.on_outcome.remove(self._on_outcome)
            self._closing = asyncio.create_task(self._close(), name="binance_async closing")
        return self._closing

    async def _close(self) -> None:
        await self._keeper.close()
        await cancel_and_wait(self._tasks)
