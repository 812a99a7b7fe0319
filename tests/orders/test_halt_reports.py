"""A halt's report is clean only if nothing of ours is left, also where the exchange misbehaves."""

import asyncio

import pytest
from aiohttp import web

from binance_async import Client, Guards, GuardViolation, Halted, OrderRejected, Venue
from binance_async.sandbox import Limits, Sandbox
from binance_async.sandbox.futures.exchange import FuturesExchange
from tests.support.orders import MARKET, RESTING
from tests.support.servers import serve

FUTURE = RESTING | {"quantity": "0.01"}
LONG = MARKET | {"quantity": "0.01"}
RAW = {"symbol": "btcusdt", "side": "BUY", "type": "MARKET", "quantity": "0.01"}
RAW_RESTING = RAW | {"type": "LIMIT", "price": "40000", "timeInForce": "GTC"}
TWAP = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.6", "duration": 600}


async def held(api):
    return [position.position_amt for position in await api.positions() if position.position_amt]


@pytest.mark.parametrize("cancel", ["mine", "all"])
@pytest.mark.parametrize("refusal", [(503, -1001), (404, None), (401, -2015)])
async def test_a_list_that_fails_keeps_no_other_order_open(sandbox, client, cancel, refusal):
    await client.usdm.place_order(**FUTURE)
    sandbox.faults.fail_next(*refusal, count=999, on="GET /fapi/v1/openAlgoOrders")
    async with sandbox.client() as other:
        report = await (client if cancel == "mine" else other).halt(cancel)
    assert sandbox.usdm.orders[0].status == "CANCELED"
    assert list(report.errors) == ["usdm"]


async def test_a_list_that_lags_is_read_again(sandbox, client):
    await client.spot.place_order(**RESTING)
    await client.usdm.place_order(**LONG)
    for route in ("GET /api/v3/openOrders", "GET /fapi/v3/positionRisk"):
        sandbox.faults.edit_next_reply(lambda rows: [], on=route)
    assert (await client.halt(flatten=True)).is_clean
    assert (sandbox.orders[0].status, await held(client.usdm)) == ("CANCELED", [])


async def test_a_product_that_was_traded_is_never_skipped(sandbox, client):
    await client.usdm.place_order(**FUTURE)
    await client.algo.usdm.place_twap_order(**TWAP)
    for route in ("/fapi/v1/openOrders", "/sapi/v1/algo/futures/openOrders"):
        sandbox.faults.fail_next(401, -2015, count=99, on=f"GET {route}")
    assert (await client.halt("all")).errors.keys() == {"usdm", "algo.usdm"}


async def test_a_margin_bot_needs_no_futures_permission_to_stop_cleanly(sandbox, client):
    await client.margin.place_order(**RESTING)
    sandbox.faults.fail_next(401, -2015, count=99, on="GET /sapi/v1/algo/futures/openOrders")
    assert str(await client.halt()) == "clean: 1 cancelled, algo.usdm skipped"


async def test_a_symbol_in_lower_case_is_still_ours(sandbox, client, monkeypatch):
    find = FuturesExchange.market

    def in_any_case(exchange, params):
        params.values["symbol"] = params.values["symbol"].upper()
        return find(exchange, params)

    monkeypatch.setattr(FuturesExchange, "market", in_any_case)
    await client.request("POST", "/fapi/v1/order", RAW)
    await client.request("POST", "/fapi/v1/order", body=RAW_RESTING | {"newClientOrderId": "a"})
    assert (await client.halt(flatten=True)).is_clean
    assert (await client.usdm.open_orders(), await held(client.usdm)) == ([], [])


async def test_a_cancel_covers_a_queued_order_in_lower_case(sandbox, client):
    placing = asyncio.create_task(client.request("POST", "/fapi/v1/order", RAW_RESTING))
    await asyncio.sleep(0)  # It waits for the client to warm up.
    await client.usdm.cancel_all_orders(symbol="BTCUSDT")
    with pytest.raises(OrderRejected, match="Not sent"):
        await placing


@pytest.mark.parametrize("name", [None, "my-stop"])
async def test_a_stop_that_has_fired_is_still_ours(sandbox, client, name):
    stop = FUTURE | {"type": "STOP", "trigger_price": 51_000, "price": 49_000}
    sandbox.usdm.set_price("BTCUSDT", 50_000)
    await client.usdm.place_algo_order(**stop, client_order_id=name)
    sandbox.usdm.set_price("BTCUSDT", 52_000)
    await asyncio.sleep(1)
    assert len(await client.usdm.open_orders()) == 1
    assert (await client.halt()).is_clean
    assert await client.usdm.open_orders() == []


async def test_an_order_that_was_forgotten_makes_the_report_unclean(sandbox, tmp_path, monkeypatch):
    monkeypatch.setattr("binance_async.orders.memory.OPEN_KEPT", 3)
    async with sandbox.client() as other, sandbox.client(journal=tmp_path / "bot.db") as client:
        await other.spot.place_order(**RESTING)
        await client.spot.place_order(**RESTING, client_order_id="oldest")
        for at in range(5):  # The replies do not say that these have filled.
            await client.spot.place_order(
                **MARKET, client_order_id=f"n{at}", new_order_resp_type="ACK"
            )
        await other.spot.place_order(**RESTING)
        assert "1 open orders may be this client's" in str(await client.halt())
    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        assert not (await client.halt()).is_clean
        await client.spot.cancel_order(symbol="BTCUSDT", client_order_id="oldest")
        assert (await client.halt()).is_clean
        assert len(await client.spot.open_orders()) == 2


async def test_flatten_closes_what_a_twap_order_has_built(sandbox, client, tmp_path):
    async with sandbox.client(journal=tmp_path / "bot.db") as bot:
        await bot.algo.usdm.place_twap_order(**TWAP)
    await client.usdm.place_order(**LONG)  # Stands for its fills.
    async with sandbox.client(journal=tmp_path / "bot.db") as bot:
        sandbox.faults.delay_next_reply(3, on="GET /sapi/v1/algo/futures/openOrders")
        halting = asyncio.create_task(bot.halt(flatten=True))
        await asyncio.sleep(2)
        await client.usdm.place_order(**LONG)  # One more, before it is cancelled.
        assert (await halting).is_clean
    assert await held(client.usdm) == []


async def test_a_twap_order_on_spot_closes_no_futures_position(sandbox, client):
    await client.usdm.place_order(**LONG)
    async with sandbox.client() as bot:
        await bot.algo.spot.place_twap_order(**TWAP)
        assert (await bot.halt(flatten=True)).is_clean
    assert len(await held(client.usdm)) == 1


async def test_a_reducing_order_that_is_still_queued_is_reported():
    async with (
        Sandbox(limits=Limits(usdm_minute_orders=1)) as sandbox,
        sandbox.client(max_order_wait=None) as client,
    ):
        await asyncio.sleep(65 - sandbox.now() / 1000 % 60)
        await client.usdm.place_order(**LONG)
        closing = FUTURE | {"side": "SELL", "price": 70_000, "reduce_only": True}
        placing = asyncio.create_task(client.usdm.place_order(**closing))
        await asyncio.sleep(0.1)
        report = await client.halt(timeout=2)
        assert [each.reason for each in report.unresolved] == ["It is still waiting to leave."]
        placing.cancel()


@pytest.mark.realtime
@pytest.mark.parametrize(("cancel", "left"), [("mine", ["theirs"]), ("all", [])])
async def test_block_orders_are_cancelled(cancel, left):
    def offer(status="RECEIVED", expires=4 * 10**12):
        return {"status": status, "expireTime": expires, "liquidity": "MAKER", "legs": []}

    offers = {"theirs": offer(), "taken": offer("ACCEPTED"), "lapsed": offer(expires=1)}
    cancelled = []

    async def create(request):
        if request.method == "POST":
            offers["ours"] = offer()
            return web.json_response(offer() | {"blockTradeSettlementKey": "ours"})
        cancelled.append(key := request.query["blockOrderMatchingKey"])
        offers[key] = offer("CANCELLED")
        return web.json_response({})

    async def listed(_):
        return web.json_response([v | {"blockTradeSettlementKey": k} for k, v in offers.items()])

    routes = {"/eapi/v1/block/order/create": create, "/eapi/v1/block/order/orders": listed}
    leg = {"symbol": "BTC-351228-50000-C", "side": "BUY", "type": "LIMIT", "quantity": 1}
    async with serve(routes) as server, Client("k", "s", venue=Venue.at(server.url)) as client:
        await client.options.place_block_order(liquidity="MAKER", legs=[leg])
        report = await client.halt(cancel, timeout=2.5)
    assert "options.blocks" not in report.errors
    assert sorted([*cancelled, *left]) == ["ours", "theirs"]


@pytest.mark.parametrize(
    ("path", "symbol", "claim"),
    [
        ("/dapi/v1/order", "BTCUSD_PERP", {"reduceOnly": "true"}),
        ("/papi/v1/um/order", "BTCUSDT", {"reduceOnly": "true"}),
        ("/fapi/v1/order", "BTCUSDT", {"positionSide": "SHORT"}),
    ],
)
async def test_a_modification_cannot_just_say_that_it_reduces(sandbox, path, symbol, claim):
    change = {"symbol": symbol, "side": "BUY", "quantity": 900, "price": 40_000, "orderId": 1}
    async with sandbox.client(guards=Guards(max_order_value={"USDT": 500, "USD": 500})) as client:
        with pytest.raises(GuardViolation, match="it is worth"):
            await client.request("PUT", path, change | claim)
        await client.halt("none")
        with pytest.raises(Halted):
            await client.request("PUT", path, change | claim)


async def test_a_list_cannot_pass_for_an_amendment(client):
    await client.halt()
    with pytest.raises(Halted):
        await client.request("POST", "/api/v3/orderList/oto", {"symbol": "BTCUSDT", "newQty": 1})


@pytest.mark.usefixtures("both_ways")
async def test_refusals_reach_the_hook_once(sandbox):
    async with sandbox.client(guards=Guards(symbols=["ETHUSDT"])) as client:
        events = []
        client.hooks.on_call.append(events.append)
        for error in (GuardViolation, Halted):
            with pytest.raises(error):
                await client.spot.place_order(**RESTING)
            await client.halt()
    assert [(type(e.error), e.transport) for e in events] == [
        (GuardViolation, None),
        (Halted, None),
    ]
