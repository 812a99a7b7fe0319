"""What COIN-M shares with USD-M, and what it keeps apart."""

import asyncio
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from binance_async import Client, ConfigError, OutcomeUnknown, Venue
from binance_async.coinm import Order
from binance_async.core.products import product_at
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import sent
from tests.support.waiting import drain, until

PERP = "BTCUSD_PERP"
BUY = {"symbol": PERP, "side": "BUY", "type": "MARKET", "quantity": 3}
LINEAR = BUY | {"symbol": "BTCUSDT", "quantity": "0.01"}


async def test_both_products_draw_on_one_budget_which_usage_lists_once():
    limits = Limits(usdm_orders=6, usdm_weight=100)
    async with Sandbox(limits=limits) as sandbox, sandbox.client(max_order_wait=None) as client:
        calls = [client.coinm.place_order(**BUY) for _ in range(8)]
        calls += [client.usdm.place_order(**LINEAR) for _ in range(8)]
        calls += [client.coinm.depth(symbol=PERP) for _ in range(8)]
        calls += [client.usdm.depth(symbol="BTCUSDT") for _ in range(8)]
        await asyncio.gather(*calls)

        windows = [(usage.name, usage.seconds) for usage in client.usage()]
    assert not sandbox.status_counts[429]
    assert len(windows) == len(set(windows))
    assert {name.split()[0] for name, _ in windows} == {"usdm"}


async def test_a_429_on_one_product_pauses_the_other(sandbox, client):
    await asyncio.gather(client.coinm.rest.connect(), client.usdm.rest.connect())
    sandbox.faults.use_weight(2400, on="/fapi/v1/depth")

    first = asyncio.create_task(client.coinm.depth(symbol=PERP))
    await until(lambda: sandbox.status_counts[429])
    await asyncio.gather(first, client.usdm.depth(symbol="BTCUSDT"))

    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (1, 0)


async def test_raw_requests_reach_its_own_host_and_are_signed(client):
    assert (
        Venue.PRODUCTION._hosts(product_at("/dapi/v9/new").name).rest == "https://dapi.binance.com"
    )
    assert (await client.request("GET", "/dapi/v1/balance"))[0]["asset"] == "BTC"
    assert (await client.ws_request("account.balance", product="coinm"))[0]["asset"] == "BTC"
    with pytest.raises(ConfigError, match="no COIN-M"):
        _ = Client(venue=Venue.US).coinm


async def test_a_venue_without_its_websocket_api_trades_over_rest(sandbox, monkeypatch):
    assert Venue.DEMO._hosts("coinm").ws_api is None
    usual = Venue._hosts
    monkeypatch.setattr(Venue, "_hosts", lambda *given: replace(usual(*given), ws_api=None))
    async with sandbox.client() as client:
        await client.coinm.connect()
        await client.coinm.place_order(**BUY)
    assert (len(sandbox.coinm.orders), sandbox.connections) == (1, [])


async def test_fills_are_worth_dollars_whether_streamed_or_recovered(sandbox, client):
    async with client.coinm.live_account() as account:
        await account.wait_for(await client.coinm.place_order(**BUY))
        sandbox.faults.mute("user")
        await client.coinm.place_order(**BUY | {"symbol": "ETHUSD_PERP"})
        fills = [await anext(account.fills()) for _ in range(2)]
        assert account.position(PERP).position_amt == 3
        with pytest.raises(ConfigError):
            await account.wait_for(await client.usdm.place_order(**LINEAR))

    assert [(f.quote_quantity, f.commission_asset, f.recovered) for f in fills] == [
        (300, "BTC", False),
        (30, "ETH", True),
    ]


async def test_a_contract_listed_later_is_sized_too(sandbox, client):
    async with client.coinm.live_account() as account:
        sandbox.coinm.add_symbol("BNBUSD_PERP", contract_size=25)
        sandbox.coinm.set_balance("BNB", 10)
        await client.coinm.place_order(**BUY | {"symbol": "BNBUSD_PERP"})
        assert (await anext(account.fills())).quote_quantity == 75


async def test_whole_market_streams_leave_usdm_out_unless_asked_by_name(sandbox, client):
    streams, called = client.coinm.streams, []
    rows = [{"e": "24hrTicker", "s": name, "c": "1"} for name in ("BTCUSDT_261225", PERP)]
    async with (
        streams.all_tickers() as own,
        streams.subscribe("!ticker@arr") as mixed,
        streams.all_liquidations(on_event=called.append),
    ):
        sandbox.coinm.publish("!ticker@arr", rows[:1])
        sandbox.coinm.publish("!ticker@arr", rows)
        for row in rows:
            sandbox.coinm.publish("!forceOrder@arr", {"e": "forceOrder", "o": row})

        assert [[each.symbol for each in item] for item in await drain(own)] == [[PERP]]
        assert [len(item) for item in await drain(mixed)] == [1, 2]
        assert [event.symbol for event in called] == [PERP]


async def test_the_sandbox_feeds_its_streams_and_its_book(sandbox, client):
    streams = client.coinm.streams
    opened = [getattr(streams, name)(PERP) for name in ("agg_trades", "book_tickers", "tickers")]
    opened += [
        streams.klines(PERP, interval="1m"),
        streams.mark_prices(PERP),
        streams.all_tickers(),
    ]
    opened += [streams.pair_mark_prices("BTCUSD"), streams.index_prices("BTCUSD")]
    await asyncio.gather(*(stream.__aenter__() for stream in opened))
    async with client.coinm.order_book(PERP) as book:
        sandbox.coinm.set_price(PERP, 51_000)
        await asyncio.sleep(3)
        assert book.bids(20) == sandbox.coinm.book(PERP).bids[:20]
    items = [await anext(stream) for stream in opened]
    symbols = [(item[0] if isinstance(item, list) else item).symbol for item in items]
    assert symbols == [PERP] * 7 + ["BTCUSD"]
    assert items[-1].index_price == Decimal(51_000)


async def test_history_pages_by_a_hundred_orders(sandbox, client):
    for _ in range(130):
        await client.coinm.place_order(**BUY | {"quantity": 1})
        await asyncio.sleep(0.05)

    history = client.coinm.history
    assert [o.order_id async for o in history.orders(symbol=PERP)] == list(range(1, 131))
    assert len([trade async for trade in history.my_trades(symbol=PERP)]) == 130
    assert len([row async for row in history.income(income_type="COMMISSION")]) == 130


async def test_forced_orders_of_usdm_are_left_out_of_history(sandbox, client):
    rows = [{"symbol": name, "time": sandbox.now() - 5} for name in ("BTCUSDT", PERP)]

    async def force_orders(**query):
        return [Order(row) for row in rows]

    client.coinm.force_orders = force_orders
    assert [order.symbol async for order in client.coinm.history.force_orders()] == [PERP]


async def test_candles_are_asked_for_in_spans_that_lose_none(sandbox, client):
    """A span is at most 200 days, and one that holds more than a page would give its newest."""
    sandbox.advance(timedelta(days=500).total_seconds())
    start = sandbox.now() - 450 * 86_400_000
    days = [
        each async for each in client.coinm.history.klines(symbol=PERP, interval="1d", start=start)
    ]
    async with client.coinm.streams.klines(PERP, interval="1m", backfill=True) as stream:
        await client.coinm.place_order(**BUY)
        await anext(stream)
        sandbox.faults.refuse_connections(150)
        sandbox.faults.cut_sockets()
        while not (await anext(stream)).backfilled:
            pass

    assert len(days) == 450
    asked = [each.params for each in sandbox.requests if each.name.endswith("/klines")]
    spans = [
        (p["interval"], int(p["endTime"]) - int(p["startTime"])) for p in asked if "startTime" in p
    ]
    assert max(span for interval, span in spans if interval == "1d") < 200 * 86_400_000
    assert max(span for interval, span in spans if interval == "1m") < 1000 * 60_000


@pytest.mark.parametrize("in_batches", [False, True])
async def test_lost_orders_are_found_behind_a_full_page_of_a_hundred(sandbox, client, in_batches):
    await asyncio.gather(*(client.coinm.place_order(**BUY) for _ in range(110)))
    for _ in range(2 if in_batches else 8):
        sandbox.faults.execute_late(3)

    if in_batches:
        batches = (client.coinm.place_batch_orders(batch_orders=[BUY] * 4) for _ in range(2))
        found = [order for batch in await asyncio.gather(*batches) for order in batch]
    else:
        found = await asyncio.gather(*(client.coinm.place_order(**BUY) for _ in range(8)))

    assert [order.recovered for order in found] == [True] * 8
    assert {each.params["limit"] for each in sent(sandbox, "GET /dapi/v1/allOrders")} == {"100"}


async def test_a_slow_backend_seen_on_usdm_leaves_a_lost_order_unknown(sandbox, client):
    sandbox.faults.fail_next(408, -1007, on="GET /fapi/v1/openOrders")
    await client.usdm.open_orders(symbol="BTCUSDT")
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OutcomeUnknown):
        await client.coinm.place_order(**BUY)


async def test_a_lost_stop_is_found_and_then_fires(sandbox, client):
    await client.coinm.place_order(**BUY)
    sandbox.faults.cut_next(on="POST /dapi/v1/algoOrder")

    stop = await client.coinm.place_algo_order(
        **BUY | {"side": "SELL", "type": "STOP_MARKET", "trigger_price": 49_000}
    )
    sandbox.coinm.set_price(PERP, 48_000)

    assert (stop.recovered, len(sandbox.coinm.algo_orders)) == (True, 1)
    assert sandbox.coinm.position(PERP).amount == 0


@pytest.mark.parametrize(
    ("fault", "arguments"),
    [
        ("cut_sockets", ()),
        ("silence_sockets", ()),
        ("server_shutdown", (0,)),
        ("terminate_user_streams", ()),
        ("drop_events", (3, "user")),
        ("drop_events", (1, "btcusd_perp@depth@100ms")),
    ],
)
async def test_the_account_and_the_book_come_through_each_fault(sandbox, client, fault, arguments):
    async with client.coinm.live_account() as account, client.coinm.order_book(PERP) as book:
        getattr(sandbox.faults, fault)(*arguments)
        await client.coinm.rest.place_order(**BUY)
        for _ in range(30):
            sandbox.coinm.step(PERP)
            await asyncio.sleep(1)

        assert account.gaps + book.gaps
        assert [fill.quantity for fill in await drain(account.fills())] == [3]
        assert account.position(PERP).position_amt == 3
        assert book.asks(20) == sandbox.coinm.book(PERP).asks[:20]
