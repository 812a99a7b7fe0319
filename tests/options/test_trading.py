"""Option orders, against the sandbox. The promises that all products keep are in ../promises."""

import asyncio
import subprocess
import sys
from decimal import Decimal

import pytest

from binance_async import (
    ApiError,
    Client,
    ConfigError,
    Guards,
    GuardViolation,
    Halted,
    NotFound,
    OrderNotPlaced,
    OrderRejected,
    OutcomeUnknown,
    Unavailable,
    Venue,
)
from binance_async.sandbox import Limits, Sandbox
from tests.spec.conftest import server  # noqa: F401

CALL, PUT, ETHER = "BTC-351228-50000-C", "BTC-351228-50000-P", "ETH-351228-3000-C"
BID = {"symbol": CALL, "side": "BUY", "type": "LIMIT", "quantity": "0.1", "price": 100}


def statuses(sandbox):
    return [order.status for order in sandbox.options.orders]


async def test_neighbouring_ids_beyond_a_float_stay_apart(sandbox, client):
    first, second, third = await client.options.place_batch_orders(batch_orders=[BID] * 3)
    assert first.order_id + 1 == second.order_id
    assert float(first.order_id) == float(second.order_id)

    await client.options.cancel_batch_orders(symbol=CALL, order_id_list=[second.order_id])
    assert statuses(sandbox) == ["NEW", "CANCELED", "NEW"]
    sandbox.faults.drop_next_reply()
    cancelled = await client.options.cancel_order(symbol=CALL, order_id=third.order_id)

    assert (cancelled.recovered, cancelled.order_id) == (True, third.order_id)
    assert [each.order_id for each in await client.options.open_orders()] == [first.order_id]


async def test_a_round_trip_moves_premiums_fees_and_greeks(sandbox, client):
    options, price = client.options, sandbox.options.book(CALL).asks[0][0]
    sandbox.options.set_greeks(CALL, delta="0.6", theta=-20)

    order = await options.place_order(**BID | {"price": price}, new_order_resp_type="RESULT")

    assert (order.status, order.orig_qty, order.avg_price) == ("FILLED", Decimal("0.1"), price)
    (position,), account = await options.positions(), await options.account()
    assert (position.position_amt, position.entry_price) == (Decimal("0.1"), price)
    assert (account.greeks[0].delta, account.greeks[0].theta) == (Decimal("0.06"), -2)
    assert account.assets[0].margin_balance == 1_000_000 - price / 10 - Decimal("1.2")
    assert (await options.mark_price(symbol=CALL)).delta == Decimal("0.6")

    await options.place_order(**BID | {"side": "SELL", "price": 6000}, reduce_only=True)
    sandbox.options.set_price(CALL, 6000)
    await asyncio.sleep(1)
    _, sold = [trade async for trade in options.history.my_trades(symbol=CALL)]
    assert (sold.is_maker, sold.commission) == (True, Decimal("1.2"))
    assert sold.realized_pnl == (6000 - price) / 10
    assert await options.positions() == []
    income = [row.income async for row in options.history.income()]
    assert (
        sum(income) == sandbox.options.balance() - 1_000_000 == sold.realized_pnl - Decimal("2.4")
    )
    assert len([order async for order in options.history.orders(symbol=CALL)]) == 2


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"price": 101}, -4014),
        ({"price": 9000, "post_only": True}, -5022),
        ({"side": "SELL", "reduce_only": True}, -2022),
        ({"price": 1000, "quantity": 1001}, -2018),
        ({"side": "SELL", "price": 9000, "quantity": 201}, -2018),
    ],
)
async def test_refused_orders_leave_nothing(sandbox, client, changes, code):
    with pytest.raises(OrderRejected) as caught:
        await client.options.place_order(**BID | changes)
    assert (caught.value.code, statuses(sandbox)) == (code, [])


async def test_what_is_not_modelled_is_refused_by_name(client):
    with pytest.raises(ApiError, match=r"does not model.*GET /eapi/v1/mmp"):
        await client.options.mmp(underlying="BTCUSDT")
    with pytest.raises(ApiError, match=r"does not model.*isMmp"):
        await client.options.place_order(**BID, is_mmp=True)


async def test_rules_round_and_check(client):
    rules = await client.options.rules(CALL.lower())
    assert (rules.round_price("104.9"), rules.round_quantity("0.129")) == (100, Decimal("0.12"))
    rules.check(**BID, post_only=True, is_mmp=False)
    with pytest.raises(ConfigError, match="nearest price that passes is 100"):
        rules.check(**BID | {"price": 101})


async def test_a_lost_batch_is_settled_order_by_order(sandbox, client):
    batch = [BID, BID | {"price": 101}, BID | {"symbol": PUT, "client_order_id": "mine"}]
    sandbox.faults.drop_next_reply(on="POST /eapi/v1/batchOrders")
    call, refused, put = await client.options.place_batch_orders(batch_orders=batch)
    assert (call.recovered, put.client_order_id) == (True, "mine")
    assert isinstance(refused, OrderNotPlaced)

    sandbox.faults.drop_next_reply(on="DELETE /eapi/v1/batchOrders")
    cancelled, missing = await client.options.cancel_batch_orders(
        symbol=PUT, client_order_id_list=["mine", "nobody"]
    )
    assert (cancelled.recovered, type(missing)) == (True, NotFound)
    assert statuses(sandbox) == ["NEW", "CANCELED"]


async def test_a_batch_holds_ten_at_most(sandbox, client):
    with pytest.raises(ConfigError, match="1 to 10 orders, not 11"):
        await client.options.place_batch_orders(batch_orders=[BID] * 11)
    assert len(await client.options.place_batch_orders(batch_orders=[BID] * 10)) == 10


async def test_a_lost_cancel_of_an_underlying_is_judged_by_its_own_orders(sandbox, client):
    for symbol in (CALL, PUT, ETHER):
        await client.options.place_order(**BID | {"symbol": symbol})
    await asyncio.sleep(5)

    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable, match="safe to repeat"):
        await client.options.cancel_underlying_orders(underlying="BTCUSDT")
    sandbox.faults.drop_next_reply()
    await client.options.cancel_underlying_orders(underlying="BTCUSDT")

    assert statuses(sandbox) == ["CANCELED", "CANCELED", "NEW"]


async def test_a_cancel_of_an_underlying_withdraws_only_its_own_queued_orders():
    async with (
        Sandbox(limits=Limits(options_orders=1)) as sandbox,
        sandbox.client(max_order_wait=None) as client,
    ):
        sandbox.advance(11 - sandbox.now() / 1000 % 10)
        await client.options.place_order(**BID)
        put, ether = (
            asyncio.create_task(client.options.place_order(**BID | {"symbol": symbol}))
            for symbol in (PUT, ETHER)
        )
        await asyncio.sleep(0.1)

        await client.options.cancel_underlying_orders(underlying="BTCUSDT")

        with pytest.raises(OrderRejected, match="Not sent"):
            await put
        assert (await ether).status == "NEW"


async def test_a_block_order_is_never_guessed_at_and_stops_with_a_halt(server):  # noqa: F811
    server.replies["POST /eapi/v1/block/order/create"] = {"message": "maintenance"}
    async with Client("key", "secret", venue=Venue.at(server.origin)) as client:
        with pytest.raises(OutcomeUnknown, match="no way to look it up"):
            await client.options.place_block_order(liquidity="MAKER", legs=[BID])
        assert await client.options.countdowns() == []

        await client.halt(cancel="none", timeout=1)
        with pytest.raises(Halted):
            await client.options.accept_block_order(block_order_matching_key="offer")
    assert "POST /eapi/v1/block/order/execute" not in server.requests


@pytest.mark.parametrize("name", ["BTCUSDT", "BTC-351340-1-C", None, CALL])
async def test_the_sandbox_lists_only_new_and_well_formed_names(sandbox, client, name):
    with pytest.raises(ConfigError, match=r"named like|listed already"):
        sandbox.options.add_symbol(name, 10)
    sandbox.options.add_symbol("XRP-351228-0.5-P", "0.1", tick="0.001", step=1)
    assert (await client.options.mark_price(symbol="XRP-351228-0.5-P")).delta == Decimal("-0.5")


async def test_a_raw_order_is_counted_and_recovered_too(sandbox, client):
    sandbox.faults.drop_next_reply(on="POST /eapi/v1/order")
    with pytest.raises(OutcomeUnknown) as caught:
        await client.request("POST", "/eapi/v1/order", BID)
    reply = (await client.resolve(caught.value)).result
    assert reply["orderId"] == sandbox.options.orders[0].order_id
    assert {usage.name.split()[0] for usage in client.usage()} == {"options"}


@pytest.mark.parametrize(
    ("weight", "orders", "listed", "most"),
    [(400, 30, False, 30), (2400, 300, False, 30), (2400, 300, True, 40)],
    ids=["low", "high but unlisted", "high"],
)
async def test_either_set_of_limits_is_kept(weight, orders, listed, most):
    limits = Limits(options_weight=weight, options_orders=orders, options_minute_orders=orders * 4)
    async with Sandbox(limits=limits) as sandbox, sandbox.client(max_order_wait=None) as client:
        sandbox.advance(61 - sandbox.now() / 1000 % 60)
        if not listed:
            sandbox.faults.edit_next_reply(
                lambda info: info | {"rateLimits": info["rateLimits"][:1]},
                on="GET /eapi/v1/exchangeInfo",
            )
        calls = [client.options.place_order(**BID) for _ in range(40)]
        calls += [client.options.depth(symbol=CALL, limit=1000) for _ in range(25)]
        everything = asyncio.gather(*calls)

        await asyncio.sleep(5)
        assert len(sandbox.options.orders) == most
        assert everything.done() == (most == 40)
        await everything
        assert set(sandbox.status_counts) == {200}


def test_hosts_are_its_own():
    hosts = Venue.PRODUCTION._hosts("options")
    assert (hosts.rest, hosts.ws_api) == ("https://eapi.binance.com", None)
    assert Venue.DEMO._hosts("options").rest == "https://demo-fapi.binance.com"
    with pytest.raises(ConfigError, match="options"):
        Client(venue=Venue.US).options  # noqa: B018


def test_the_product_loads_on_first_use():
    code = (
        "import sys, binance_async; client = binance_async.Client(); client.spot, client.usdm\n"
        "assert 'binance_async.options' not in sys.modules\n"
        "client.options; assert 'binance_async.options' in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


async def test_guards_weigh_the_premium_and_refuse_block_orders(sandbox):
    guards = Guards(max_order_value={"USDT": 500}, max_position={CALL: "0.25"})
    async with sandbox.client(guards=guards) as client:
        options = client.options
        await options.place_order(**BID | {"price": 4900})
        with pytest.raises(GuardViolation, match="max_order_value"):
            await options.place_order(**BID | {"price": 5100})
        with pytest.raises(GuardViolation, match="max_position"):
            await options.place_batch_orders(batch_orders=[BID, BID])
        with pytest.raises(GuardViolation):
            await options.place_block_order(liquidity="MAKER", legs=[BID | {"quantity": 99}])
        with pytest.raises(GuardViolation):
            await options.accept_block_order(block_order_matching_key="offer")
    assert len(sandbox.options.orders) == 1
    assert not [each for each in sandbox.requests if "block" in each.name]


async def test_a_repeat_waits_for_a_cancelled_submit_with_the_same_prepared_id(sandbox, client):
    await client.options.cancel_order(
        symbol=CALL, order_id=(await client.options.place_order(**BID)).order_id
    )
    bid = client.options.prepare_order(**BID, client_order_id="mine")
    sandbox.faults.latency(0.2)
    first = bid.submit()
    await asyncio.sleep(0.05)
    first.cancel()
    assert (await bid.submit()).client_order_id == "mine"
    assert len(statuses(sandbox)) == 2
