"""Waiting until an order has ended, and the account has caught up with that."""

import asyncio
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

from binance_async.core.errors import NotFound
from binance_async.core.numbers import to_millis
from binance_async.live.account.lifecycle import ENDED
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.receipts import REPORT_SECONDS
from binance_async.live.account.reconciler import LOOKUP_TRIES
from binance_async.live.account.search import adds_up
from binance_async.live.account.state import WORKING, OrderKey, OrderLike, OrderT
from binance_async.live.subscription import Waiters

# An event is seldom later than this, and waiting for it saves a read.
_EVENT_GRACE_SECONDS = 0.25


def _ended_at(order: OrderLike) -> float:
    return inf if order.update_time is None else to_millis(order.update_time, "time")


async def final_state(mirror: Mirror[OrderT], name: OrderKey, claim: OrderT | None) -> OrderT:
    """The order once the account has it as ended. ``claim`` is a reply that says that it has."""
    orders, waiting = mirror.orders, mirror.reconciler.waiting
    if name not in orders.ended and mirror.state not in ENDED:
        waiters = waiting.setdefault(name, Waiters())
        ended = waiters.add(asyncio.get_running_loop())
        is_followed = claim is None and orders.get(name) is not None
        asking = None if is_followed else mirror.spawn(partial(_ask, mirror, name, claim))
        try:
            await ended
        finally:
            if asking is not None:
                asking.cancel()
            if all(waiter.done() for waiter in waiters) and waiting.get(name) is waiters:
                del waiting[name]
    if (final := orders.ended.get(name) or claim) is not None:
        return final
    if mirror.state in ENDED:
        raise mirror.ending()
    raise NotFound(f"the exchange knows no order {name[1]} on {name[0]}", code=-2013)


async def _ask(mirror: Mirror[OrderT], name: OrderKey, claim: OrderT | None) -> None:
    """Find out why the stream has not told of an order: it is old, unknown, or was left out."""
    await asyncio.sleep(_EVENT_GRACE_SECONDS)
    if claim is None and mirror.orders.get(name) is not None:
        return
    found = await mirror.source.read_order(name, LOOKUP_TRIES if claim is None else 1)
    has_ended = found is not None and found.status not in WORKING
    since = inf if found is None else _ended_at(found)
    # An order that ended after the entry has had an event, which is either late or lost.
    lacks_event = since >= mirror.entry if has_ended else claim is not None and found is not None
    if mirror.orders.get(name) is None and not lacks_event:
        mirror.reconciler.looked_up(name, found)
    elif has_ended or claim is not None:
        await asyncio.sleep(REPORT_SECONDS)
        await mirror.in_sync()
        if name not in mirror.orders.ended:
            reason = f"order {name[1]} on {name[0]} ended with no event"
            mirror.reconciler.feed.replace(reason, since)


async def fills_queued(mirror: Mirror[Any], final: OrderLike) -> None:
    """Return once the account is in sync, and has passed on the order's fills."""
    search = mirror.search
    await mirror.in_sync()
    known = search.seen.of_order((final.symbol, final.order_id))
    if _ended_at(final) >= search.start and not adds_up(known, final):
        await mirror.run(partial(search.of_order, final))
        await mirror.in_sync()


async def balances_updated(mirror: Mirror[OrderT], final: OrderT) -> None:
    """Balances come in an event of their own, right after the order's. Wait briefly for it."""
    if not mirror.source.moves_balances(final):
        return
    balances, reconciler, ended_at = mirror.source.balances, mirror.reconciler, _ended_at(final)
    with suppress(TimeoutError):
        async with asyncio.timeout(_EVENT_GRACE_SECONDS):
            while max(reconciler.snapshot_at, to_millis(balances.updated_at, "time")) < ended_at:
                await mirror.changed.add(asyncio.get_running_loop())
