"""Fills by order, their client ids, fills from a past time, and funding payments."""

import asyncio
import pickle
from dataclasses import fields

import pytest

from binance_async import ConfigError, Unavailable
from binance_async.spot import AccountFill
from tests.account.tools import calls, facts
from tests.support.waiting import drain


def client_ids(desk):
    return {order.order_id: order.client_order_id for order in desk.exchange.orders}


async def test_a_fill_that_beats_its_orders_reply_has_the_client_id(desk):
    async with desk.api.live_account() as account:
        desk.sandbox.faults.delay_next_reply(2, on="order.place")
        placing = asyncio.create_task(desk.market(by=desk.api))
        fill = await anext(account.fills())
        assert not placing.done()
        assert fill.client_order_id == (await placing).client_order_id


@pytest.mark.parametrize(("foreign", "lookups"), [(0, 0), (2, 2), (15, 0)])
async def test_fills_found_over_rest_have_client_ids(desk, foreign, lookups):
    async with desk.api.live_account() as account:
        await desk.cut()
        await desk.market()
        for _ in range(foreign):
            await desk.market(by=desk.other)
        await account.wait_synced()
        fills = await drain(account.fills())
    assert {fill.order_id: fill.client_order_id for fill in fills} == client_ids(desk)
    assert len(calls(desk.sandbox, f"GET {desk.root}/order")) == lookups


async def test_fills_of_gives_all_of_an_orders_and_takes_none_from_the_loop(desk):
    desk.exchange.add_symbol("OWNUSDT", levels=0)
    order = await desk.limit("BUY", 100, "3", symbol="OWNUSDT")
    desk.exchange.trade("OWNUSDT", "SELL", "1")
    await asyncio.sleep(1)
    async with desk.api.live_account() as account:
        waiting = asyncio.create_task(account.fills_of(order))
        desk.exchange.trade("OWNUSDT", "SELL", "1")
        await desk.cut()
        desk.exchange.trade("OWNUSDT", "SELL", "1")
        fills = await waiting
        assert [fill.trade_id for fill in fills] == [f.trade_id for f in desk.exchange.fills]
        assert {fill.client_order_id for fill in fills} == {order.client_order_id}
        assert await drain(account.fills()) == fills[1:]


async def test_fills_of_asks_nothing_when_the_stream_has_told_all(desk):
    async with desk.api.live_account() as account:
        assert facts(await account.fills_of(await desk.market())) == facts(desk.exchange.fills)
        order = await desk.limit()
        await desk.api.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
        assert await account.fills_of(order) == []
    assert not calls(desk.sandbox, desk.trades_path)


async def test_fills_of_never_passes_some_off_as_all(desk):
    order = await desk.market()
    await asyncio.sleep(1)
    async with desk.api.live_account() as account:
        path = desk.root + desk.trades_path
        desk.sandbox.faults.edit_next_reply(lambda rows: [], count=99, on=path)
        with pytest.raises(Unavailable, match="only some fills"):
            await account.fills_of(order)


async def test_since_starts_the_fills_in_the_past_on_symbols_never_named(desk):
    await desk.market()
    await asyncio.sleep(2)
    since = desk.sandbox.now()
    await desk.market(by=desk.other)
    await desk.market(symbol="ETHUSDT", by=desk.other)
    await asyncio.sleep(2)
    async with desk.api.live_account(since=since) as account:
        await desk.market("SELL")
        fills = await drain(account.fills(), 30)
        assert account.gaps == 0
    assert facts(fills) == facts(desk.exchange.fills[1:])
    assert [fill.time for fill in fills] == sorted(fill.time for fill in fills)


async def test_a_start_that_cannot_be_had_is_named(desk):
    for bad in ({"since": desk.sandbox.now() + 60_000}, {"resume": True}):
        with pytest.raises(ConfigError, match=next(iter(bad))):
            await desk.api.live_account(**bad).__aenter__()


async def test_a_fill_pickled_before_it_had_a_client_id_loads(spot):
    async with spot.api.live_account() as account:
        await spot.market()
        fill = await anext(account.fills())
    assert pickle.loads(pickle.dumps(fill)).client_order_id == fill.client_order_id
    old = AccountFill.__new__(AccountFill)
    old.__setstate__([getattr(fill, each.name) for each in fields(fill)][:-1])
    assert (old, old.client_order_id) == (fill, None)


async def test_each_funding_payment_comes_once_across_gaps(usdm):
    await usdm.market()
    await usdm.market("SELL", "ETHUSDT")
    usdm.exchange.pay_funding("BTCUSDT", "0.0009")
    async with usdm.api.live_account() as account:
        usdm.exchange.pay_funding("BTCUSDT")
        paid = [await asyncio.wait_for(anext(account.income()), 1)]
        await usdm.cut()
        for symbol in ("BTCUSDT", "ETHUSDT"):
            usdm.exchange.pay_funding(symbol)
        paid += await drain(account.income(), 40)
        usdm.sandbox.faults.mute("user", sticky=True)
        usdm.exchange.pay_funding("ETHUSDT")
        paid += await drain(account.income(), 310)
        waiting = asyncio.create_task(drain(account.income(), 10_000))
        await asyncio.sleep(1)
    assert await waiting == []
    assert paid == (await usdm.api.income(income_type="FUNDING_FEE"))[1:]
    assert len(paid) == 4
