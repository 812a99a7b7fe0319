"""Streams, books and the live account of options."""

import asyncio
from datetime import date
from decimal import Decimal

import pytest

from binance_async import ConfigError
from binance_async.options import GreekUpdate
from tests.options.test_trading import BID, CALL, PUT
from tests.support.waiting import drain


async def test_each_kind_comes_by_its_route(sandbox, client):
    streams = client.options.streams
    sandbox.options.set_greeks(PUT, vega=7)
    async with (
        streams.trades(CALL) as trades,
        streams.book_tickers(CALL) as tops,
        streams.tickers(CALL) as tickers,
        streams.partial_depth(CALL, levels=5) as levels,
        streams.klines(CALL, interval="1m") as candles,
        streams.mark_prices("BTCUSDT") as marks,
    ):
        sandbox.options.set_price(CALL, 5100)

        assert (await anext(trades)).price == (await anext(tickers)).last_price == 5100
        assert (await anext(tops)).ask_price == (await anext(levels)).asks[0][0] == 5105
        assert (await anext(candles)).close == 5100
        assert [(each.symbol, each.mark_price, each.vega) for each in await anext(marks)] == [
            (CALL, 5100, 0),
            (PUT, 4000, 7),
        ]


async def test_a_connection_carries_200_streams(sandbox, client):
    symbols = [f"BTC-351228-{strike}-C" for strike in range(1000, 1450)]
    async with client.options.streams.trades(*symbols):
        assert sorted(len(each.streams) for each in sandbox.connections) == [50, 200, 200]


async def test_stream_names(client):
    streams = client.options.streams
    async with streams.open_interest("ETHUSDT", expiration=date(2035, 12, 28)) as stream:
        assert stream.names == ("ethusdt@openInterest@351228",)
    with pytest.raises(ConfigError, match="YYMMDD"):
        streams.open_interest("ETHUSDT", expiration="2035-12-28")
    with pytest.raises(ConfigError, match="100, 500"):
        streams.depth(CALL, speed_ms=250)
    with pytest.raises(ConfigError, match="depth must be"):
        client.options.order_book(CALL, depth=5)


async def test_a_book_follows_the_market_across_a_lost_update(sandbox, client):
    async with client.options.order_book(CALL, depth=50) as book:
        for step in range(12):
            if step == 5:
                sandbox.faults.drop_events(1)
            sandbox.options.step(CALL)
            await asyncio.sleep(0.3)
        await asyncio.sleep(2)

        true = sandbox.options.book(CALL)
        assert (book.bids(), book.asks(), book.gaps) == (true.bids, true.asks, 1)


async def test_the_account_follows_fills_and_positions(sandbox, client):
    async with client.options.live_account() as account, client.options.user_events() as events:
        order = await client.options.place_order(**BID | {"side": "SELL", "price": 6000})
        sandbox.options.set_price(CALL, 6000)

        final, (fill,) = await account.wait_for(order), await account.fills_of(order)

        assert (final.status, final.orig_qty) == ("FILLED", Decimal("0.1"))
        assert (fill.order_id, fill.client_order_id) == (order.order_id, order.client_order_id)
        assert (fill.quote_quantity, fill.commission) == (600, Decimal("1.2"))
        assert account.position(CALL).position_amt == Decimal("-0.1")
        assert account.position(PUT) is None
        assert account.balances["USDT"].wallet_balance == sandbox.options.balance()
        (update,) = [each for each in await drain(events) if isinstance(each, GreekUpdate)]
        assert update.greeks[0].delta == Decimal("-0.05")

    async with client.options.live_account() as later:  # From REST, it is the same fill.
        assert await later.fills_of(order) == [fill]


async def test_a_position_that_another_program_closed_in_a_gap_is_found(sandbox, client):
    async with sandbox.client() as other:
        await other.options.place_order(**BID | {"price": 6000})
        await asyncio.sleep(10)
        async with client.options.live_account() as account:
            fills = account.fills()
            sandbox.faults.mute("user")
            closing = await other.options.place_order(**BID | {"side": "SELL"})
            sandbox.faults.cut_sockets()

            fill = await anext(fills)

            assert (fill.order_id, fill.recovered) == (closing.order_id, True)
            assert account.positions == []
            assert account.balances["USDT"].wallet_balance == sandbox.options.balance()


async def test_the_older_spellings_of_a_status_are_understood(sandbox, client):
    order = await client.options.place_order(**BID)
    sandbox.faults.edit_next_reply(
        lambda found: found | {"status": "ACCEPTED"}, on="GET /eapi/v1/order", count=9
    )
    async with client.options.live_account() as account:
        with pytest.raises(TimeoutError):
            await account.wait_for(order, timeout=20)
        ids = {"s": CALL, "i": order.order_id, "c": order.client_order_id}
        event = {"e": "ORDER_TRADE_UPDATE", "E": sandbox.now(), "o": ids | {"X": "CANCELLED"}}
        sandbox.options.publish("user", event)

        assert (await account.wait_for(order, timeout=1)).status == "CANCELLED"


async def test_a_futures_order_is_not_this_accounts(client):
    order = await client.usdm.place_order(**BID | {"symbol": "BTCUSDT"}, time_in_force="GTC")
    async with client.options.live_account() as account:
        with pytest.raises(ConfigError, match="another product"):
            await account.wait_for(order)


async def test_a_transfer_shows_in_the_balance(client):
    async with client.options.live_account() as account:
        await client.wallet.transfer(type="MAIN_OPTION", asset="USDT", amount=5)
        await asyncio.sleep(1)
        assert account.balances["USDT"].wallet_balance == 1_000_005
