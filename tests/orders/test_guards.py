"""Guards, on every route. What holds for each product alike is in ``tests/promises``."""

import asyncio
import json
import subprocess
import sys
from decimal import Decimal
from random import Random

import pytest

from binance_async import ApiError, Client, ConfigError, Guards, GuardViolation, OutcomeUnknown
from binance_async.core.endpoint import ORDER
from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES
from binance_async.orders.exposure import exposures_of
from binance_async.sandbox import Sandbox
from tests.support.orders import MARKET, RESTING, placements

FUTURE = RESTING | {"quantity": "0.01"}
LONG = MARKET | {"quantity": "0.01"}
SELL = {"side": "SELL"}
RAW = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "1"}
OCO = {"symbol": "BTCUSDT", "side": "BUY", "above_type": "STOP_LOSS", "above_stop_price": "70000"}
OCO |= {"below_type": "LIMIT_MAKER", "below_price": "40000"}
OTO = {"symbol": "BTCUSDT", "working_type": "LIMIT_MAKER", "working_side": "BUY"}
OTO |= {"working_price": "40000", "working_quantity": "0.001"}
OTO |= {"pending_type": "MARKET", "pending_side": "BUY"}
STOP = LONG | {"type": "STOP_MARKET", "trigger_price": "70000"}
REPLACE = {"cancel_replace_mode": "STOP_ON_FAILURE"}


@pytest.fixture
async def guarded(sandbox):
    clients = []

    def make(journal=None, **limits):
        clients.append(sandbox.client(guards=Guards(**limits), journal=journal))
        return clients[-1]

    yield make
    for client in clients:
        await client.close()


async def refused(call, guard):
    with pytest.raises(GuardViolation) as caught:
        await call
    assert caught.value.guard == guard, caught.value


def test_every_product_that_takes_orders_describes_itself():
    names = [
        name
        for namespace in NAMESPACES
        for name, operation in registry.operations(namespace).items()
        if operation.endpoint.effect is ORDER
    ]
    assert "spot.place_order" in names
    assert [name for name in names if not exposures_of(name)] == []


async def test_no_route_gets_past_max_order_value(sandbox, guarded):
    client = guarded(max_order_value={"USDT": 500, "USD": 500})
    spot, usdm, big = client.spot, client.usdm, {"quantity": "1"}
    order, future = await spot.place_order(**RESTING), await usdm.place_order(**FUTURE)
    change = {"symbol": "BTCUSDT", "side": "BUY", "price": 40000, "order_id": future.order_id}
    for call in (
        spot.place_order(**RESTING | big),
        spot.place_order(**RESTING | big | SELL | {"price": "1"}),
        spot.place_order(**MARKET | {"quantity": None, "quote_order_qty": 501}),
        spot.place_sor_order(**MARKET | big),
        spot.place_oco(**OCO, quantity="0.01"),
        spot.place_legacy_oco(
            symbol="BTCUSDT", side="BUY", quantity=0.01, price=4e4, stop_price=7e4
        ),
        spot.place_oto(**OTO, pending_quantity=1),
        spot.cancel_replace_order(**RESTING | big | REPLACE, cancel_order_id=order.order_id),
        usdm.place_batch_orders(batch_orders=[FUTURE, FUTURE | big]),
        usdm.place_algo_order(**STOP),
        usdm.modify_order(**change | big),
        usdm.modify_batch_orders(batch_orders=[change | big]),
        client.coinm.place_order(**MARKET | {"symbol": "BTCUSD_PERP", "quantity": 6}),
        client.request("POST", "/api/v3/order", RAW | {"reduceOnly": True}),
        client.request("POST", "/api/v3/order", body=RAW | {"symbol": "btcusdt"}),
        client.request("POST", "/fapi/v1/order", RAW | {"closePosition": True}),
        client.request("POST", "/fapi/v1/batchOrders", {"batchOrders": json.dumps([RAW])}),
        client.ws_request("order.place", RAW, product="usdm"),
    ):
        await refused(call, "max_order_value")
    assert (len(sandbox.orders), len(sandbox.usdm.orders)) == (1, 1)
    await spot.place_order(**RESTING | {"quantity": "0.0125"})  # Exactly the limit.
    await client.coinm.place_order(**MARKET | {"symbol": "BTCUSD_PERP", "quantity": 5})


async def test_what_cannot_be_checked_is_refused(sandbox, guarded):
    client = guarded(max_order_value={"EUR": 500})
    for call in (
        client.spot.place_order(**RESTING),
        client.request("POST", "/api/v3/order/", RAW, signed=True),
        client.request("POST", "/api/v3/order", RAW, {"quantity": "0.001"}),
        client.request("POST", "/api/v3/order", RAW | {"quantity": "nan"}),
        client.request("POST", "/fapi/v1/batchOrders", {"batchOrders": "[{"}),
        client.ws_request("order.placeTwice", RAW),
        client.convert.place_order(
            base_asset="BTC", quote_asset="EUR", limit_price=1, side="BUY", expired_type="1_D"
        ),
    ):
        with pytest.raises(GuardViolation):
            await call
    assert not [request for request in sandbox.requests if not request.name.startswith("GET")]


@pytest.mark.usefixtures("both_ways")
async def test_a_price_is_checked_against_a_fresh_one(sandbox, guarded):
    client = guarded(max_price_deviation=0.05)
    sandbox.set_price("BTCUSDT", 41_000)
    await client.spot.place_order(**RESTING)
    await refused(client.spot.place_order(**RESTING | {"price": 44_000}), "max_price_deviation")
    sandbox.set_price("BTCUSDT", 50_000)
    await asyncio.sleep(5.1)
    await refused(client.spot.place_order(**RESTING), "max_price_deviation")
    await asyncio.sleep(5.1)
    sandbox.faults.fail_next(503, -1001, count=99, on="GET /api/v3/ticker/price")
    with pytest.raises(GuardViolation, match="cannot be checked"):
        await client.spot.place_order(**RESTING | {"price": 49_000})
    assert len(placements(sandbox)) == 1


async def test_a_warm_check_adds_no_wait_and_no_request(sandbox, guarded):
    limits = {"max_order_value": {"USDT": 500}, "max_position": {"BTCUSDT": 1e6}}
    client = guarded(**limits, max_open_orders=2, max_price_deviation=0.5, symbols=["BTCUSDT"])
    order = await client.spot.place_order(**RESTING)
    before, sent = len(sandbox.requests), client.stats().requests
    placed = client.spot.prepare_order(**RESTING).submit()
    assert client.stats().requests == sent + 1
    await placed
    for _ in range(3):
        order = await client.spot.cancel_replace_order(
            **RESTING | REPLACE, cancel_order_id=order.order_id
        )
        await client.spot.cancel_order(symbol="BTCUSDT", order_id=order.new_order_response.order_id)
        order = await client.spot.place_order(**RESTING)
    assert len(sandbox.requests) == before + 10


@pytest.mark.parametrize("hedged", [False, True])
async def test_cancels_and_reducing_orders_always_pass(sandbox, client, guarded, hedged):
    if hedged:
        await client.usdm.set_position_mode(dual_side_position=True)
    side = {"position_side": "LONG"} if hedged else {}
    await client.usdm.place_order(**LONG | side | {"quantity": "0.05"})
    limits = {"max_order_value": {"USDT": 0}, "max_position": {"BTCUSDT": 0}}
    usdm = guarded(**limits, max_open_orders=0, max_price_deviation=0.001, symbols=[]).usdm
    reduce = SELL | (side or {"reduce_only": True})
    await usdm.place_order(**LONG | reduce)
    resting = await usdm.place_order(**FUTURE | reduce | {"price": 70_000})
    await usdm.modify_order(
        symbol="BTCUSDT", side="SELL", quantity="0.02", price=71_000, order_id=resting.order_id
    )
    closing = {"quantity": None, "close_position": True, "trigger_price": 30_000}
    await usdm.place_algo_order(**STOP | SELL | side | closing)
    await usdm.cancel_all_orders(symbol="BTCUSDT")
    await refused(usdm.place_order(**LONG | side), "symbols")


async def test_fills_batches_stops_and_modifications_share_one_position(sandbox, guarded):
    client = guarded(max_position={"BTCUSDT": "0.04"})
    usdm = client.usdm
    await usdm.place_order(**LONG)
    await usdm.place_algo_order(**STOP)
    await refused(usdm.place_batch_orders(batch_orders=[FUTURE] * 3), "max_position")
    order = await usdm.place_order(**FUTURE)
    change = {"symbol": "BTCUSDT", "side": "BUY", "price": 40000, "order_id": order.order_id}
    await refused(usdm.modify_order(**change, quantity="0.03"), "max_position")
    await usdm.modify_order(**change, quantity="0.02")
    await refused(usdm.place_order(**LONG), "max_position")
    twap = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.03", "duration": 600}
    await refused(client.algo.usdm.place_twap_order(**twap), "max_position")
    await usdm.place_order(**LONG | SELL | {"quantity": "0.05"})
    await refused(usdm.place_order(**LONG | SELL), "max_position")
    await usdm.place_order(**LONG | {"quantity": "0.05"})  # The sale has made room.


async def test_a_reduce_only_order_does_not_make_room_twice(guarded):
    usdm = guarded(max_position={"BTCUSDT": "0.01"}).usdm
    await usdm.place_order(**LONG | SELL)
    await usdm.place_order(**FUTURE, reduce_only=True)
    await refused(usdm.place_order(**FUTURE | {"quantity": "0.02"}), "max_position")


@pytest.mark.parametrize("mistake", ["wrong side", "id taken"])
async def test_a_write_that_the_exchange_refuses_makes_no_room(guarded, mistake):
    usdm = guarded(max_position={"BTCUSDT": "0.03"}).usdm
    await usdm.place_order(**LONG | SELL)
    await usdm.place_order(**FUTURE | {"quantity": "0.02"}, client_order_id="bid")
    change = {"symbol": "BTCUSDT", "price": 40_000, "client_order_id": "bid"}
    if mistake == "wrong side":
        await usdm.place_order(**LONG | {"quantity": "0.02"})
        failing, size = usdm.modify_order(**change, side="SELL", quantity="0.03"), "0.03"
    else:
        failing, size = usdm.place_order(**FUTURE | change, reduce_only=True), "0.05"
    with pytest.raises(ApiError):
        await failing
    await refused(usdm.modify_order(**change, side="BUY", quantity=size), "max_position")


async def test_a_pair_counts_as_two_orders_and_one_quantity(sandbox, guarded):
    held = sandbox.account.balances["BTC"].free
    spot = guarded(max_open_orders=4, max_position={"BTCUSDT": held + Decimal("0.002")}).spot
    await spot.place_oco(**OCO, quantity="0.001")
    await asyncio.sleep(61)
    await spot.place_order(**RESTING)
    await refused(spot.place_order(**MARKET), "max_position")
    sale = {"side": "SELL", "above_type": "LIMIT_MAKER", "above_price": 70_000}
    sale |= {"below_type": "STOP_LOSS", "below_stop_price": 40_000}
    await refused(spot.place_oco(symbol="BTCUSDT", quantity="0.001", **sale), "max_open_orders")


async def test_orders_are_counted_over_all_products(guarded):
    client = guarded(max_open_orders=2)
    await asyncio.gather(client.spot.place_order(**RESTING), client.usdm.place_order(**FUTURE))
    await refused(client.margin.place_order(**RESTING), "max_open_orders")
    await client.spot.place_order(**MARKET)  # It never rests.


async def test_an_order_in_doubt_counts_also_after_a_restart(sandbox, guarded, tmp_path):
    client = guarded(tmp_path / "bot.db", max_open_orders=1)
    sandbox.faults.execute_late(50, past_recv_window=True, on="order.place")
    with pytest.raises(OutcomeUnknown):
        await client.spot.place_order(**RESTING)
    await refused(client.spot.place_order(**RESTING), "max_open_orders")
    await client.close()
    client = guarded(tmp_path / "bot.db", max_open_orders=1)
    await refused(client.spot.place_order(**RESTING), "max_open_orders")
    assert not sandbox.orders


async def test_withdrawals_can_be_refused(sandbox, guarded):
    client, what = guarded(withdrawals=False), {"coin": "BTC", "address": "a", "amount": 1}
    await refused(client.wallet.withdraw(**what), "withdrawals")
    await refused(client.request("POST", "/sapi/v1/capital/withdraw/apply", what), "withdrawals")
    with pytest.raises(GuardViolation):
        await client.request("POST", "/sapi/v2/fiat/withdraw", what, signed=True)
    assert not sandbox.requests
    await client.spot.place_order(**MARKET)


async def test_closing_ends_a_check_that_waits(sandbox, guarded):
    client = guarded(max_open_orders=1)
    sandbox.faults.delay_next_reply(8, on="GET /api/v3/openOrders")
    placing = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(1)
    await client.close()
    with pytest.raises(ConfigError, match="closed"):
        await placing


@pytest.mark.parametrize(
    "bad",
    [
        {"max_order_value": 500},
        {"max_order_value": {"USDT": "much"}},
        {"max_order_value": {"USDT": float("nan")}},
        {"max_order_value": {}},
        {"max_position": {"BTC/USDT": 1}},
        {"max_position": {"BTCUSDT": -1}},
        {"max_position": {"BTCUSDT": 1, "btcusdt": 2}},
        {"max_open_orders": 1.5},
        {"max_open_orders": True},
        {"max_price_deviation": 5},
        {"symbols": "BTCUSDT"},
        {"withdrawals": "no"},
    ],
)
def test_bad_settings_fail_at_once(bad):
    with pytest.raises(ConfigError, match=next(iter(bad))):
        Guards(**bad)
    with pytest.raises(ConfigError, match="Guards"):
        Client(guards=bad)


def test_a_client_that_uses_neither_imports_neither():
    code = (
        "import sys, binance_async as b; b.Client().spot.place_order; "
        "print([m for m in sys.modules if m.startswith('binance_async') and "
        "any(w in m for w in ('guards', 'halt', 'on_exit', 'exposure', 'cancels'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("name", ["spot", "usdm"])
async def test_typed_orders_which_take_a_short_cut_fare_as_raw_ones_do(name):
    async def verdicts(place):
        random, found = Random(1), []
        async with Sandbox() as sandbox:
            sandbox.set_price("BTCUSDT", 50_000)
            sandbox.usdm.set_price("BTCUSDT", 50_000)
            held = sandbox.account.balances["BTC"].free if name == "spot" else 0
            guards = Guards(
                max_order_value={"USDT": 480},
                max_open_orders=11,
                max_position={"BTCUSDT": held + Decimal("0.03")},
                max_price_deviation=0.1,
            )
            async with sandbox.client(guards=guards) as client:
                for _ in range(45):
                    side, way = random.choice([("BUY", -1), ("SELL", 1)])
                    order = {"symbol": "BTCUSDT", "side": side, "type": "LIMIT"}
                    order["price"] = 50_000 + way * random.choice([1000, 3000, 4900, 6000])
                    order["quantity"] = random.choice(["0.003", "0.004", "0.01"])
                    try:
                        await place(client, order)
                        found.append("placed")
                    except GuardViolation as error:
                        found.append(error.guard)
        return found

    path = "/api/v3/order" if name == "spot" else "/fapi/v1/order"
    typed = await verdicts(lambda c, o: getattr(c, name).place_order(**o, time_in_force="GTC"))
    assert typed == await verdicts(lambda c, o: c.request("POST", path, o | {"timeInForce": "GTC"}))
    assert len(set(typed)) == 5
