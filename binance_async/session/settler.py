"""Ends each attempt, on any transport: corrects the limiter from the reply, and judges it."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any

from binance_async.core import refusals
from binance_async.core.endpoint import Endpoint
from binance_async.core.products.record import Product
from binance_async.limits.clock import Clock
from binance_async.limits.limiter import Limiter
from binance_async.limits.reports import Reports
from binance_async.limits.window import Charge, Window
from binance_async.session import verdict
from binance_async.session.backoff import Backoff
from binance_async.session.meter import Meter
from binance_async.session.verdict import Failure, Next
from binance_async.transport.ws_api import Frame

logger = logging.getLogger("binance_async.session")

#: What an attempt has reserved, its ticket, and the server's time when it left.
Reservation = tuple[Charge, int, float]

_NO_COUNTS: Mapping[Window, int] = {}


class Settler:
    def __init__(
        self, profile: Product, limiter: Limiter, clock: Clock, meter: Meter, backoff: Backoff
    ) -> None:
        #: The server's time when a reply to any call last said that the backend is slow.
        self.slow_at = -inf
        self.reports = Reports()
        self._profile = profile
        self._limiter = limiter
        self._clock = clock
        self._meter = meter
        self._backoff = backoff

    def replied(
        self,
        endpoint: Endpoint[Any],
        reservation: Reservation,
        status: Any,
        body: Any,
        headers: Mapping[str, str] | None,
        rate_limits: Any,
    ) -> Any:
        """Return the result's JSON, or a ``Failure``."""
        charge, ticket, sent_at = reservation
        counts, succeeded = _NO_COUNTS, False
        try:
            if endpoint.trust_used_weight:
                if rate_limits is not None:
                    counts = self._meter.read_entries(rate_limits)
                elif headers is not None:
                    counts = self._meter.read_headers(charge, headers)
            if succeeded := verdict.is_success(status, body, endpoint.raw):
                if type(body) is dict and "rateLimits" in body:
                    self._learn_limits(endpoint, body, headers, counts, reservation)
                if rate_limits and endpoint.orders and counts:
                    self._limiter.catch_up()
                    self.reports.note(counts, sent_at)
                return body
            name = endpoint.name if headers is not None else str(endpoint.ws)
            failure = self._judge(name, status, body, headers, charge, counts)
            doubtful = verdict.is_anonymous(endpoint, failure)
            return replace(failure, next=Next.IN_DOUBT) if doubtful else failure
        except (ValueError, ArithmeticError) as error:  # A number or a date beyond all reason.
            logger.debug("could not read the reply to %s", endpoint.name, exc_info=error)
            return Failure(Next.IN_DOUBT, f"{endpoint.name} got a reply that cannot be read")
        finally:
            again = succeeded and endpoint.orders != 0
            self._limiter.settle(charge, ticket, counts, succeeded, sent_at, self._clock, again)

    def unanswered(self, reservation: Reservation) -> None:
        """The request left, and nobody will see its reply."""
        charge, ticket, sent_at = reservation
        self._limiter.abandon(charge, sent_at)
        self._limiter.settle(charge, ticket, _NO_COUNTS, False, sent_at, self._clock)

    def unsent(self, reservation: Reservation) -> None:
        self._limiter.release(reservation[0], self._clock.now())

    def unclaimed(self, frame: Frame, headers: Mapping[str, str] | None = None) -> None:
        """A 429, a ban or a slow backend counts even if its caller has stopped waiting."""
        self._judge("a call", frame.get("status"), frame.get("error"), headers, (), _NO_COUNTS)

    def _judge(
        self,
        name: str,
        status: Any,
        body: Any,
        headers: Mapping[str, str] | None,
        charge: Charge,
        counts: Mapping[Window, int],
    ) -> Failure:
        self.reports.restart()
        self._limiter.catch_up()
        failure, backoff = verdict.judge(name, status, body, self._profile), self._backoff
        if failure.code in refusals.SLOW_BACKEND or failure.status in (408, 504):
            self.slow_at = self._clock.now()
        if headers is None:
            seconds = backoff.seconds_until(failure.data)
        else:
            seconds = backoff.seconds_in(headers.get("Retry-After"))
        return backoff.apply(failure, charge, counts, seconds)

    def _learn_limits(
        self,
        endpoint: Endpoint[Any],
        info: Any,
        headers: Mapping[str, str] | None,
        counted: Mapping[Window, int],
        reservation: Reservation,
    ) -> None:
        if not endpoint.name.endswith("exchangeInfo"):
            return
        meter, (_, ticket, sent_at) = self._meter, reservation
        meter.learn(info["rateLimits"], complete=True)
        if headers is not None:
            # A window that has just been learned was not part of this call's charge.
            new = tuple((w, 0, False) for w in meter.weight_windows() if w not in counted)
            self._limiter.observe(meter.read_headers(new, headers), ticket, sent_at, self._clock)
