"""Seeded trading through cuts, silences, slow links and rollovers, held against the ledger."""

import asyncio
import random

import pytest

from binance_async import NotFound
from tests.account.tools import PRICES, facts


async def act(desk, account, rng, troubles, waits):
    """One random step: an order, a cancel, a move of the market, or a fault."""
    symbol, side = rng.choice(list(PRICES)), rng.choice(["BUY", "SELL"])
    by, luck = rng.choice([desk.api.rest, desk.other]), rng.random()
    working = [order for order in desk.exchange.orders if order.is_open]
    if luck < 0.15:
        await desk.market(side, symbol, "0.05", by=by)
    elif luck < 0.5:
        price = desk.exchange.book(symbol).bids[0][0] + rng.randint(-3, 3)
        order = await desk.limit(side, price, "0.2", symbol=symbol, by=by)
        waits.append(asyncio.create_task(account.wait_for(order)))
    elif luck < 0.6 and working:
        order = rng.choice(working)
        try:
            await by.cancel_order(symbol=order.symbol, order_id=order.order_id)
        except NotFound:
            assert not order.is_open
    elif luck < 0.7:
        desk.exchange.trade(symbol, side, "0.07")
    elif luck < 0.8:
        desk.exchange.set_price(symbol, PRICES[symbol] + rng.randint(-4, 4))
    elif luck < 0.9:
        rng.choice(troubles)()


async def storm(desk, seed, steps):
    rng, faults = random.Random(seed), desk.sandbox.faults
    troubles = [
        faults.cut_sockets,
        faults.silence_sockets,
        faults.terminate_user_streams,
        faults.server_shutdown,
        desk.roll_over,
        lambda: faults.mute("user"),
        lambda: faults.throttle_sockets(400),
        desk.roll_over,
        lambda: faults.refuse_connections(rng.uniform(0, 20), desk.socket_kind),
        lambda: faults.latency(rng.choice([0, 0, 0.05, 0.3])),
        lambda: faults.fail_next(count=5, on=desk.root + desk.trades_path),
        lambda: faults.delay_next_reply(2, on=desk.balances_path),
        lambda: faults.delay_next_reply(2, on=f"GET {desk.root}/openOrders"),
    ]
    await desk.market()
    before, fills, waits = len(desk.exchange.fills), [], []

    async def read(account):
        async for fill in account.fills():
            fills.append(fill)

    shown, gone = {}, set()

    def check_that_nothing_goes_back(account):
        now = {(o.symbol, o.order_id): o.executed_qty for o in account.open_orders}
        assert not gone & now.keys()
        assert all(executed >= shown.get(name, 0) for name, executed in now.items())
        gone.update(shown.keys() - now.keys())
        shown.update(now)

    async with desk.api.live_account() as account:
        reader = asyncio.create_task(read(account))
        for _ in range(steps):
            await act(desk, account, rng, troubles, waits)
            await asyncio.sleep(rng.choice([0, 0, 0, 0.001, 0.1, 3]))
            if account.in_sync:
                check_that_nothing_goes_back(account)
        await desk.market()  # Shows up a stream that is still mute.
        await asyncio.sleep(15)
        faults.clear()
        await asyncio.sleep(90)
        desk.assert_matches(account)
        assert facts(fills) == facts(desk.exchange.fills[before:])

        ids = {(o.symbol, o.order_id): o.client_order_id for o in desk.exchange.orders}
        if desk.product == "usdm":  # Spot's cancels can replace an id before it is looked up.
            assert all(fill.client_order_id == ids[fill.symbol, fill.order_id] for fill in fills)

        ledger = {(o.symbol, o.order_id): o for o in desk.exchange.orders}
        finals = [wait.result() for wait in waits if wait.done()]
        assert len(waits) - len(finals) == len(account.open_orders)
        for final in finals:
            true = ledger[final.symbol, final.order_id]
            assert (final.status, final.executed_qty) == (true.status, true.executed_quantity)
        gaps = account.gaps
    await asyncio.gather(reader, *waits, return_exceptions=True)
    assert not {418, 429} & desk.sandbox.status_counts.keys()
    return len(fills), sum(fill.recovered for fill in fills), gaps


@pytest.mark.parametrize("seed", range(2))
async def test_the_account_ends_equal_to_the_ledger(desk, seed):
    fills, recovered, gaps = await storm(desk, seed, 250)
    assert fills > recovered > 0
    assert gaps > 1
