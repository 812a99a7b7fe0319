"""The way of a call, for every operation and transport, raw requests included::

    open the write -> choose a transport -> reserve limits -> stamp -> journal -> send
    settle -> judge -> retry or recover -> close the write -> view

When nothing needs waiting for, the first line runs without a single ``await``.
"""

import logging
from asyncio import CancelledError, Future, Task, _get_running_loop
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from math import floor, inf
from typing import Any, Literal, Protocol

from binance_async.core.endpoint import PUBLIC, READ, SIGNED, Endpoint, Params
from binance_async.core.errors import BinanceError, OutcomeUnknown, RateLimited
from binance_async.core.observer import CallEvent, Observer, WaitEvent
from binance_async.core.products.record import Product
from binance_async.limits.clock import Clock
from binance_async.limits.limiter import Limiter
from binance_async.limits.window import Charge
from binance_async.session import verdict
from binance_async.session.identity import Identity
from binance_async.session.lifetime import Lifetime
from binance_async.session.meter import Meter
from binance_async.session.options import Options
from binance_async.session.retry import Retry
from binance_async.session.router import Router, Via
from binance_async.session.settler import Reservation, Settler
from binance_async.session.sync import Sync
from binance_async.session.verdict import Failure, Next
from binance_async.session.writes import Write
from binance_async.transport.base import Transport
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.template import Templates

logger = logging.getLogger("binance_async.session")

#: Hears how each call ended: with its reply's JSON, or with an exception.
OnOutcome = Callable[["Call", Any], None]


async def _at_once(reply: Any) -> Any:
    """It never yields: a cancellation there would lose a write that has just been settled."""
    return reply


class Writes(Protocol):
    """The order layer: client ids, guards, the journal and recovery."""

    def open(self, call: "Call") -> Write | None:
        """Take charge of a write before anything else happens to it. May add ids, or raise.

        ``None`` leaves it alone.
        """

    async def close(self) -> None:
        """Called once every session has closed."""


@dataclass(slots=True, eq=False)
class Parts:
    """What the calls of one session work with."""

    profile: Product
    identity: Identity
    lifetime: Lifetime
    sync: Sync
    router: Router
    meter: Meter
    limiter: Limiter
    clock: Clock
    settler: Settler
    observer: Observer
    writes: Writes | None
    on_outcome: list[OnOutcome]
    #: Timestamps per millisecond.
    stamp_unit: float
    traded_symbols: set[str]
    #: The writes that wait for the limiter. Reads wait in the name of these parts.
    queued: set["Call"] = field(default_factory=set)
    #: Those of submitted orders. The event loop would not keep them alive.
    tasks: set[Task[Any]] = field(default_factory=set)


@dataclass(slots=True, eq=False, init=False, repr=False)
class Call:
    """One operation on encoded ``params``. Making one opens its write, so ``run`` must follow.

    An ``internal`` call is sent at most once, skips the warm-up, and is hidden from hooks and
    from the order layer.
    """

    product: str
    endpoint: Endpoint[Any]
    params: Params
    body: Params | None
    options: Options
    clock: Clock
    timeout: float
    #: On the loop's clock: when the call was made, and when its attempt in flight times out.
    started: float
    deadline: float
    #: Whether the reply to the attempt in flight must give the server's counts.
    needs_counts: bool
    templates: Templates | None
    #: That of the last attempt.
    transport: Literal["rest", "ws"] | None
    _parts: Parts
    _via: Via
    _priority: int
    _internal: bool
    #: Held from the send until the attempt is settled.
    _reservation: Reservation | None
    _retry: Retry | None
    _withdrawn: Exception | None
    _write: Write | None

    def __init__(
        self,
        parts: Parts,
        endpoint: Endpoint[Any],
        params: Params,
        options: Options,
        via: Via,
        body: Params | None,
        priority: int | None,
        internal: bool,
    ) -> None:
        lifetime = parts.lifetime
        if _get_running_loop() is not lifetime.owner:
            lifetime.check_owner()
        if parts.identity.signer is None and endpoint.security is not PUBLIC:
            parts.identity.require(endpoint.security, endpoint.name)
        if priority is None:
            priority = endpoint.effect if options.priority is None else options.priority
        self.endpoint = endpoint
        self.params = params
        self.body = body
        self.options = options
        self.clock = parts.clock
        self.timeout = options.timeout
        self.started = lifetime.loop.time()
        self.product = parts.profile.name
        self._parts = parts
        self._via = via
        self._priority = priority
        self._internal = internal
        self.templates = None
        self.transport = self._reservation = self._retry = self._withdrawn = self._write = None
        if endpoint.effect is not READ and not internal and parts.writes is not None:
            try:
                self._write = parts.writes.open(self)
            except BinanceError as error:  # A guard or a halt has refused it.
                parts.observer.called(CallEvent(self.product, endpoint.name, 0.0, error, None))
                raise

    @property
    def expects_bulk(self) -> bool:
        endpoint = self.endpoint
        if endpoint.effect != READ:
            return False
        return not self._internal or endpoint is self._parts.profile.limits

    def withdraw(self, error: Exception) -> None:
        """Make the call raise ``error`` instead of leaving. One in flight is not sent again."""
        self._withdrawn = error
        if self in self._parts.queued:
            self._parts.limiter.dismiss(self, error)

    def copy(self, endpoint: Endpoint[Any]) -> "Call":
        """A new call with the same parameters, on the same way. ``run`` must follow."""
        params, body = self.params.copy(), self.body and self.body.copy()
        return Call(self._parts, endpoint, params, self.options, self._via, body, None, False)

    def send_now(self) -> Awaitable[Any] | None:
        """Send the first attempt if nothing needs waiting for. Call it straight after making the
        call, and hand what it returns to ``run``. If it raises, the call has ended."""
        parts, write, started = self._parts, self._write, self.started
        if started >= parts.sync.due and not self._internal:
            return None
        transport = parts.router.ready(self.endpoint, self._via)
        if transport is None or parts.lifetime.closed or (write and write.is_blocked()):
            return None
        try:
            charge = parts.meter.charge(self.endpoint, self.params, transport.name == "rest")
            now = parts.clock.zero + started * 1000.0  # Spares a second look at the clock.
            ticket = parts.limiter.reserve(charge, self._priority, now)
            return self._send(transport, (charge, ticket, now), started) if ticket else None
        except BaseException as error:
            self.end(error)
            raise

    async def run(self, sent: Awaitable[Any] | None) -> Any:
        """Carry the call out, or the rest of it if it has been ``sent``, and return its view."""
        write = self._write
        try:
            while True:
                try:
                    outcome = await (sent or await self._send_when_allowed())
                except (NotSent, Lost) as error:
                    outcome = self._unanswered(error)
                if type(outcome) is not Failure:
                    if write is not None and not write.replied(outcome):
                        outcome = await write.recover(None, outcome)
                    break
                if not await self._may_send_again(outcome):
                    outcome = await self._recover(outcome)
                    break
                sent = None
            try:
                view = self.endpoint.parse(outcome)
            except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError) as cause:
                raise verdict.misshapen(self.endpoint, self.params) from cause
        except BaseException as error:
            self.end(error)
            raise
        self.end(None, outcome)
        return view

    async def _send_when_allowed(self) -> Awaitable[Any]:
        parts, endpoint, write = self._parts, self.endpoint, self._write
        if self.started >= parts.sync.due and not self._internal:
            await parts.sync.warm_up(self.options, places_orders=bool(endpoint.orders))
        while True:
            if write and write.is_blocked() and (done := await write.wait()) is not None:
                return _at_once(done)
            transport = await parts.router.choose(endpoint, self._via, self.options)
            parts.lifetime.check_open()
            charge = parts.meter.charge(endpoint, self.params, transport.name == "rest")
            now, stopped = parts.clock.now(), False
            if not (ticket := parts.limiter.reserve(charge, self._priority, now)):
                ticket = await self._queue(charge)
                now = parts.clock.now()
                # Anything may have happened during that wait.
                stopped = (
                    parts.lifetime.closed
                    or parts.router.is_stale(transport, self._via)
                    or parts.limiter.is_stopped(charge, now)
                )
            if not (stopped or self._is_cancelled() or (write and write.is_blocked())):
                return self._send(transport, (charge, ticket, now), parts.lifetime.loop.time())
            parts.limiter.release(charge, now)
            if self._is_cancelled():
                raise CancelledError

    def _is_cancelled(self) -> bool:
        """Whether the caller has given up, in a way that does not cancel the running task."""
        return False

    async def _queue(self, charge: Charge) -> int:
        if self._withdrawn is not None:
            raise self._withdrawn
        parts, endpoint, loop = self._parts, self.endpoint, self._parts.lifetime.loop
        since, limit = loop.time(), self.options.wait_limit(endpoint.effect)
        left = None if limit == inf else limit - (since - self.started)
        if self._write is not None:
            parts.queued.add(self)
        parts.sync.keep_fresh(self.options)
        try:
            owner = parts if self._write is None else self
            ticket = await parts.limiter.wait(charge, self._priority, parts.clock, left, owner)
        except RateLimited:
            if endpoint.orders:
                parts.sync.recount_orders_soon()
            raise
        finally:
            parts.queued.discard(self)
        parts.sync.keep_fresh(self.options)
        parts.observer.waited(WaitEvent(self.product, endpoint.name, loop.time() - since))
        return ticket

    def _send(self, transport: Transport, reservation: Reservation, at: float) -> Awaitable[Any]:
        """The one place before the send. ``at`` is the time on the loop's clock."""
        self.deadline = at + self.timeout
        parts, endpoint = self._parts, self.endpoint
        _, ticket, now = reservation
        reports = parts.settler.reports
        self.needs_counts = (
            not reports.quiet_from <= now < reports.quiet_until
            or ticket <= parts.limiter.last_tight
            or not endpoint.orders
            or endpoint.raw
        )
        try:
            if self._withdrawn is not None:
                raise self._withdrawn
            params, body = self.params.copy(), self.body and self.body.copy()
            if endpoint.security is SIGNED:
                # Whatever the caller has not set goes into the part that is sent last.
                last = body or params
                window: Any = self.options.recv_window
                if window is not None and "recvWindow" not in params:
                    exact = parts.profile.sub_millisecond
                    last.setdefault("recvWindow", window if exact else max(1, int(window)))
                if "timestamp" not in params and "timestamp" not in last:
                    last["timestamp"] = floor(now * parts.stamp_unit)
            if self._write is not None:
                self._write.sending(now)
            sent = transport.send(self, params, body)
        except BaseException:
            parts.settler.unsent(reservation)
            raise
        self._reservation = reservation
        self.transport = transport.name
        parts.observer.stats.requests += 1
        if endpoint.orders and type(symbol := self.params.get("symbol")) is str:
            parts.traded_symbols.add(symbol)
        return sent

    def replied(
        self, status: Any, body: Any, headers: Mapping[str, str] | None, rate_limits: Any
    ) -> Any:
        reservation: Any = self._reservation
        self._reservation = None
        settler = self._parts.settler
        return settler.replied(self.endpoint, reservation, status, body, headers, rate_limits)

    def answered(self, reply: Future[Any], status: Any, body: Any, rate_limits: Any) -> bool:
        if reply.done():
            return False
        reservation: Any = self._reservation  # What ``replied`` does, without its call.
        self._reservation, settler = None, self._parts.settler
        try:
            outcome = settler.replied(self.endpoint, reservation, status, body, None, rate_limits)
            reply.set_result(outcome)
        except Exception as error:
            reply.set_exception(error)
        return True

    def lost(self, reply: Future[Any], error: Lost) -> None:
        if not reply.done():
            reply.set_exception(error)

    def _unanswered(self, error: NotSent | Lost) -> Failure:
        reservation, self._reservation = self._reservation, None
        settler = self._parts.settler
        text = f"{self.endpoint.ws if self.transport == 'ws' else self.endpoint.name}: {error}"
        if reservation is not None:
            (settler.unanswered if isinstance(error, Lost) else settler.unsent)(reservation)
        if isinstance(error, Lost):
            return Failure(Next.IN_DOUBT, text, final=error.final)
        return Failure(Next.FAILED, text)

    async def _may_send_again(self, failure: Failure) -> bool:
        parts = self._parts
        if self._write is not None and verdict.had_no_effect(failure):
            self._write.refused()
        if self._retry is None:
            self._retry = Retry(
                self.endpoint,
                self.options,
                parts.lifetime,
                parts.sync.resync,
                started=self.started,
                stamped="timestamp" not in self.params and "timestamp" not in (self.body or ()),
                once=self._internal,
            )
        again = await self._retry.again(failure)
        parts.observer.stats.retries += again
        return again

    async def _recover(self, failure: Failure) -> Any:
        if self._write is not None:
            return await self._write.recover(failure, None)
        self._parts.observer.stats.lost_replies += 1
        raise OutcomeUnknown(f"{failure.text}. It may have taken effect.", status=failure.status)

    def _abandon(self, error: BaseException) -> None:
        self._withdrawn = None  # Breaks the cycle through the traceback.
        if self._reservation is None:
            return
        self._parts.settler.unanswered(self._reservation)
        self._reservation = None
        if self._write is not None and isinstance(error, CancelledError):
            logger.warning(
                "%s (client id %s) was cancelled in flight, and may still take effect",
                self.endpoint.name,
                verdict.client_id(self.params),
            )

    def end(self, error: BaseException | None, result: Any = None) -> None:
        """The one place after the outcome, which is an ``error`` or else the reply's JSON."""
        parts = self._parts
        if error is not None:
            self._abandon(error)
        if self._write is not None:
            self._write.close(error)
            self._write = None  # It may point back here.
        if self._internal:
            return
        for listener in parts.on_outcome:
            try:
                listener(self, error or result)
            except Exception:  # The caller must still learn of its order.
                logger.exception("the outcome of %s could not be handled", self.endpoint.name)
        if parts.observer.hooks.on_call:
            seconds = parts.lifetime.loop.time() - self.started
            event = CallEvent(self.product, self.endpoint.name, seconds, error, self.transport)
            parts.observer.called(event)
