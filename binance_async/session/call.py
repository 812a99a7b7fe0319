"""The way of a call, for every operation and transport, raw requests included::

    open the write -> choose a transport -> reserve limits -> stamp -> journal -> send
    settle -> judge -> retry or recover -> close the write -> view

When nothing needs waiting for, the first line runs without a single ``await``.
"""

import logging
from asyncio import CancelledError, Future, _get_running_loop
from collections.abc import Awaitable, Mapping
from dataclasses import dataclass
from math import floor, inf
from typing import Any, Literal

from binance_async.core.endpoint import READ, SIGNED, Endpoint, Params
from binance_async.core.errors import BinanceError, OutcomeUnknown, RateLimited
from binance_async.core.observer import CallEvent, WaitEvent
from binance_async.limits.window import Charge
from binance_async.session import verdict
from binance_async.session.options import Options
from binance_async.session.plan import Plan
from binance_async.session.retry import Retry
from binance_async.session.settler import Reservation
from binance_async.session.verdict import Failure, Next
from binance_async.session.writes import Write
from binance_async.transport.base import Transport
from binance_async.transport.failures import Lost, NotSent

logger = logging.getLogger("binance_async.session")


async def _at_once(reply: Any) -> Any:
    """It never yields: a cancellation there would lose a write that has just been settled."""
    return reply


@dataclass(slots=True, eq=False, init=False, repr=False)
class Call:
    """One call on encoded ``params``. It has no effect until ``start``, and ``run`` must follow."""

    plan: Plan
    endpoint: Endpoint[Any]
    params: Params
    body: Params | None
    layout: bytes | None
    #: On the loop's clock, when the call was started.
    started: float
    #: These are of the last attempt: see ``Request``.
    transport: Literal["rest", "ws"] | None
    deadline: float
    timestamp: int
    needs_counts: bool
    reply: Future[Any]
    #: Held from the send until the attempt is settled.
    _reservation: Reservation | None
    _retry: Retry | None
    _withdrawn: Exception | None
    _write: Write | None

    def __init__(
        self, plan: Plan, params: Params, body: Params | None = None, layout: bytes | None = None
    ) -> None:
        self.plan = plan
        self.endpoint = plan.endpoint
        self.params = params
        self.body = body
        self.layout = layout
        self.transport = self._reservation = self._retry = self._withdrawn = None
        make_write = plan.make_write
        try:
            self._write = None if make_write is None else make_write(self)
        except BinanceError as error:
            self._refuse(error)
            raise

    @property
    def product(self) -> str:
        return self.plan.parts.profile.name

    @property
    def options(self) -> Options:
        return self.plan.options

    @property
    def timeout(self) -> float:
        return self.plan.options.timeout

    @property
    def expects_bulk(self) -> bool:
        if self.endpoint.effect != READ:
            return False
        return not self.plan.internal or self.endpoint is self.plan.parts.profile.limits

    def withdraw(self, error: Exception) -> None:
        """Make the call raise ``error`` instead of leaving. One in flight is not sent again."""
        self._withdrawn, parts = error, self.plan.parts
        if self in parts.queued:
            parts.limiter.dismiss(self, error)

    def copy(self, endpoint: Endpoint[Any]) -> "Call":
        """A new call with the same parameters, on the same way."""
        plan = Plan(self.plan.parts, endpoint, self.options, self.plan.via)
        return Call(plan, self.params.copy(), self.body and self.body.copy())

    def start(self, may_send: bool = True) -> Awaitable[Any] | None:
        """Open the write, and send the first attempt if nothing needs waiting for. Hand what this
        returns to ``run``. If it raises, the call has ended."""
        plan, write = self.plan, self._write
        parts = plan.parts
        lifetime = parts.lifetime
        if _get_running_loop() is not lifetime.owner:
            lifetime.check_owner()
        self.started = started = lifetime.loop.time()
        if write is not None:
            try:
                if parts.writes.open(write):
                    return None
            except BinanceError as error:  # By a guard or a halt.
                self._refuse(error)
                raise
        if not may_send or lifetime.closed or (started >= parts.sync.due and not plan.internal):
            return None
        try:
            current: Any = parts.keeper.current
            transport, charge, version = plan.usual
            if not (
                transport is current and current.socket.is_open and version == parts.host.version
            ):
                transport, charge = plan.choose(self.params)
                if transport is None:
                    return None
            now = parts.clock.zero + started * 1000.0  # Spares a second look at the clock.
            ticket = parts.limiter.reserve(charge, plan.priority, now)
            return self._send(transport, (charge, ticket, now), started) if ticket else None
        except BaseException as error:
            self.end(error)
            raise

    def _refuse(self, error: BinanceError) -> None:
        """End a call whose write was never opened."""
        self._write = None  # It points back here.
        event = CallEvent(self.product, self.endpoint.name, 0.0, error, None)
        self.plan.parts.observer.called(event)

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
        plan, endpoint, write = self.plan, self.endpoint, self._write
        parts = plan.parts
        if self.started >= parts.sync.due and not plan.internal:
            await parts.sync.warm_up(plan.options, places_orders=bool(endpoint.orders))
        while True:
            if write and write.is_blocked() and (done := await write.wait()) is not None:
                return _at_once(done)
            transport = await parts.router.choose(endpoint, plan.via, plan.options)
            parts.lifetime.check_open()
            charge = parts.meter.charge(endpoint, self.params, transport.name == "rest")
            now, stopped = parts.clock.now(), False
            if not (ticket := parts.limiter.reserve(charge, plan.priority, now)):
                ticket = await self._queue(charge)
                now = parts.clock.now()
                # Anything may have happened during that wait.
                stopped = (
                    parts.lifetime.closed
                    or parts.router.is_stale(transport, plan.via)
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
        parts, endpoint, priority = self.plan.parts, self.endpoint, self.plan.priority
        loop = parts.lifetime.loop
        since, limit = loop.time(), self.options.wait_limit(endpoint.effect)
        left = None if limit == inf else limit - (since - self.started)
        if self._write is not None:
            parts.queued.add(self)
        parts.sync.keep_fresh(self.options)
        try:
            owner = parts if self._write is None else self
            ticket = await parts.limiter.wait(charge, priority, parts.clock, left, owner)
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
        plan = self.plan
        parts = plan.parts
        _, ticket, now = reservation
        reports = parts.reports
        self.needs_counts = not (
            reports.quiet_from <= now < reports.quiet_until
            and ticket > parts.limiter.last_tight
            and plan.may_skip_counts
        )
        self.deadline = at + plan.timeout
        self.timestamp = floor(now * parts.stamp_unit)
        try:
            if self._withdrawn is not None:
                raise self._withdrawn
            if (write := self._write) is not None:
                write.sending(now)
            sent = transport.send(self)
        except BaseException:
            parts.settler.unsent(reservation)
            raise
        self._reservation = reservation
        self.transport = transport.name
        parts.observer.stats.requests += 1
        if plan.endpoint.orders and type(symbol := self.params.get("symbol")) is str:
            parts.traded_symbols.add(symbol)
        return sent

    def stamped(self) -> tuple[Params, Params | None]:
        params, body = self.params.copy(), self.body and self.body.copy()
        if self.endpoint.security is SIGNED:
            # Whatever the caller has not set goes into the part that is sent last.
            last = body or params
            window: Any = self.plan.options.recv_window
            if window is not None and "recvWindow" not in params:
                exact = self.plan.parts.profile.sub_millisecond
                last.setdefault("recvWindow", window if exact else max(1, int(window)))
            if "timestamp" not in params and "timestamp" not in last:
                last["timestamp"] = self.timestamp
        return params, body

    def replied(
        self, status: Any, body: Any, headers: Mapping[str, str] | None, rate_limits: Any
    ) -> Any:
        reservation: Any = self._reservation
        self._reservation = None
        settler = self.plan.parts.settler
        return settler.replied(self.endpoint, reservation, status, body, headers, rate_limits)

    def answered(self, status: Any, body: Any, rate_limits: Any) -> bool:
        reply = self.reply
        if reply.done():
            return False
        reservation: Any = self._reservation  # What ``replied`` does, without its call.
        self._reservation, settler = None, self.plan.parts.settler
        try:
            outcome = settler.replied(self.endpoint, reservation, status, body, None, rate_limits)
            reply.set_result(outcome)
        except Exception as error:
            reply.set_exception(error)
        return True

    def lost(self, error: Lost) -> None:
        if not self.reply.done():
            self.reply.set_exception(error)

    def _unanswered(self, error: NotSent | Lost) -> Failure:
        reservation, self._reservation = self._reservation, None
        settler = self.plan.parts.settler
        text = f"{self.endpoint.ws if self.transport == 'ws' else self.endpoint.name}: {error}"
        if reservation is not None:
            (settler.unanswered if isinstance(error, Lost) else settler.unsent)(reservation)
        if isinstance(error, Lost):
            return Failure(Next.IN_DOUBT, text, final=error.final)
        return Failure(Next.FAILED, text)

    async def _may_send_again(self, failure: Failure) -> bool:
        parts = self.plan.parts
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
                once=self.plan.internal,
            )
        again = await self._retry.again(failure)
        parts.observer.stats.retries += again
        return again

    async def _recover(self, failure: Failure) -> Any:
        if self._write is not None:
            return await self._write.recover(failure, None)
        self.plan.parts.observer.stats.lost_replies += 1
        raise OutcomeUnknown(f"{failure.text}. It may have taken effect.", status=failure.status)

    def _abandon(self, error: BaseException) -> None:
        self._withdrawn = None  # Breaks the cycle through the traceback.
        if self._reservation is None:
            return
        self.plan.parts.settler.unanswered(self._reservation)
        self._reservation = None
        if self._write is not None and isinstance(error, CancelledError):
            logger.warning(
                "%s (client id %s) was cancelled in flight, and may still take effect",
                self.endpoint.name,
                verdict.client_id(self.params),
            )

    def end(self, error: BaseException | None, result: Any = None) -> None:
        """The one place after the outcome, which is an ``error`` or else the reply's JSON."""
        parts = self.plan.parts
        if error is not None:
            self._abandon(error)
        if self._write is not None:
            self._write.close(error)
            self._write = None  # It may point back here.
        if self.plan.internal:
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
