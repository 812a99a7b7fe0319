"""Matches the orders that the exchange has acknowledged with their events.

A pong shows that a connection works, but not that it carries the account's events. An order of
our own does: it must draw one.
"""

import asyncio
from collections import OrderedDict
from collections.abc import Awaitable, Callable, Iterator
from math import inf
from typing import Any

from binance_async.live.account.state import OrderKey

#: How long after its acknowledgement an order's event may take.
REPORT_SECONDS = 3.0
_REPORTS_KEPT = 512
_PING_AFTER_SECONDS = 1.0


def _key(symbol: object, number: object) -> OrderKey | None:
    if type(number) is str and number.isdecimal() and len(number) < 30:
        number = int(number)
    return (symbol, number) if type(symbol) is str and type(number) is int else None


def order_in_event(event: dict[str, Any]) -> OrderKey | None:
    """Some events describe their order in an object ``o``, and others at the top."""
    body = event["o"] if type(event.get("o")) is dict else event
    return _key(body.get("s"), body.get("i"))


def orders_in_reply(reply: Any) -> Iterator[tuple[OrderKey, str | None]]:
    """Each order that a placement or a cancel names, with the client id that it traded under."""
    for row in reply if type(reply) is list else (reply,):
        if not isinstance(row, dict):
            continue
        # Of a list only the first order counts: the others may wait for it, unreported.
        first = row["orders"][:1] if type(row.get("orders")) is list else ()
        for order in (row, row.get("cancelResponse"), row.get("newOrderResponse"), *first):
            if isinstance(order, dict) and (key := _key(order.get("symbol"), order.get("orderId"))):
                yield key, order.get("origClientOrderId") or order.get("clientOrderId")


class Receipts:
    def __init__(self, now: float) -> None:
        # When each recent order was last reported, since an event often beats the reply.
        self._reported: OrderedDict[OrderKey, float] = OrderedDict()
        # Nothing is known of events before this moment.
        self._known_from = now
        self._awaited: dict[OrderKey, float] = {}
        self._has_awaited = asyncio.Event()

    @property
    def waiting_since(self) -> float:
        """When the oldest order that still lacks its event was acknowledged, or ``inf``."""
        return next(iter(self._awaited.values()), inf)

    def reported(self, order: OrderKey, now: float) -> None:
        self._awaited.pop(order, None)
        self._reported[order] = now
        self._reported.move_to_end(order)
        if len(self._reported) > _REPORTS_KEPT:
            self._known_from = self._reported.popitem(last=False)[1] + 1e-6

    def acknowledged(
        self, order: OrderKey, sent: float, now: float, *, is_recovered: bool = False
    ) -> None:
        """A reply that a lookup stood in for may describe what happened before ``sent``."""
        reported_at = self._reported.get(order)
        is_reported = reported_at is not None and (is_recovered or reported_at >= sent)
        if sent >= self._known_from and not is_reported:
            self._awaited.setdefault(order, now)
            self._has_awaited.set()

    async def until_overdue(self, ping: Callable[[float], Awaitable[bool]]) -> bool:
        """Return once an event is overdue, with whether a ping was answered meanwhile.

        That tells a connection that leaves events out from one that is slow or dead.
        """
        loop = asyncio.get_running_loop()
        while True:
            while (since := self.waiting_since) == inf:
                self._has_awaited.clear()
                await self._has_awaited.wait()
            await asyncio.sleep(since + _PING_AFTER_SECONDS - loop.time())
            if self.waiting_since != since:
                continue
            # Timed from now, so that a process that was held up gets to read its socket first.
            deadline = loop.time() + REPORT_SECONDS - _PING_AFTER_SECONDS
            answered = await ping(deadline - loop.time())
            if self.waiting_since == since:
                await asyncio.sleep(deadline - loop.time())
            if self.waiting_since == since:
                return answered
