"""No burst outruns a guard."""

import asyncio
from decimal import Decimal

import pytest

from binance_async import Guards, GuardViolation


async def burst(desk, client, count):
    outcomes = await asyncio.gather(
        *(desk.place(client) for _ in range(count)), return_exceptions=True
    )
    errors = [each for each in outcomes if isinstance(each, Exception)]
    assert all(type(each) is GuardViolation for each in errors), errors
    return [each for each in outcomes if each not in errors], {each.guard for each in errors}


async def position(desk):
    """What the account holds to begin with: on spot and margin, its balance."""
    client, name = desk.client(), desk.row.name
    if "spot" in name:
        return next(b.free for b in (await client.spot.account()).balances if b.asset == "BTC")
    if "margin" in name and not desk.row.scope:
        return next(
            a.net_asset for a in (await client.margin.account()).user_assets if a.asset == "BTC"
        )
    return 0


async def test_a_burst_stops_at_max_open_orders_and_a_cancel_makes_room(desk):
    await desk.place(desk.client())
    client = desk.client(guards=Guards(max_open_orders=4))
    placed, guards = await burst(desk, client, 8)
    assert (len(placed), guards) == (3, {"max_open_orders"})
    await desk.cancel(client, placed[0])
    assert len((await burst(desk, client, 3))[0]) == 1
    assert len(desk.orders) == 5


async def test_a_burst_stops_at_max_position(desk):
    order = desk.row.order
    held = await position(desk)
    limit = held + 3 * Decimal(order["quantity"])
    client = desk.client(guards=Guards(max_position={order["symbol"]: limit}))
    placed, guards = await burst(desk, client, 8)
    assert (len(placed), len(desk.orders), guards) == (3, 3, {"max_position"})


async def test_an_order_that_is_worth_too_much_never_leaves(desk):
    with pytest.raises(GuardViolation, match="it is worth"):
        await desk.place(desk.client(guards=Guards(max_order_value={"USDT": 1, "USD": 1})))
    assert not desk.orders
    await desk.place(desk.client(guards=Guards(max_order_value={"USDT": 1e6, "USD": 1e6})))
