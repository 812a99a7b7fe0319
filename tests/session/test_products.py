"""Margin, wallet and USD-M keep the promises that spot keeps, under the same faults."""

import asyncio
from decimal import Decimal

import pytest

from binance_async import (
    ConfigError,
    NotFound,
    OrderNotPlaced,
    OutcomeUnknown,
    RateLimited,
    Unavailable,
)
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import MARKET, RESTING, sent

FUTURE = RESTING | {"quantity": "0.01"}
STOP = {
    "symbol": "BTCUSDT",
    "side": "SELL",
    "type": "STOP_MARKET",
    "quantity": "0.01",
    "trigger_price": "40000",
}
WITHDRAWAL = {"coin": "USDT", "network": "TRX", "address": "T123", "amount": 200}
LOSSES = ["drop_next_reply", "cut_next", "fail_next"]


@pytest.fixture(params=["usdm.ws", "usdm.rest", "margin", "isolated"])
async def desk(request, sandbox, client):
    """A product's methods, the arguments that choose its account, and its ledger."""
    if request.param.startswith("usdm"):
        return getattr(client.usdm, request.param[5:]), {}, lambda: sandbox.usdm.orders
    if request.param == "isolated":
        sandbox.margin.set_balance("USDT", 10_000, symbol="BTCUSDT")
    return (
        client.margin,
        {"is_isolated": request.param == "isolated"},
        lambda: sandbox.margin.orders,
    )


async def test_late_execution_a_wrong_clock_and_a_lost_cancel_of_everything(sandbox, client, desk):
    api, account, ledger = desk
    await api.place_order(**FUTURE, **account)
    sandbox.faults.skew_clock(30)
    await api.place_order(**FUTURE, **account)
    sandbox.faults.execute_late(2)
    assert (await api.place_order(**FUTURE, **account)).recovered
    sandbox.faults.cut_next()
    await (api if account else client.usdm).cancel_all_orders(symbol="BTCUSDT", **account)
    assert [order.status for order in ledger()] == ["CANCELED"] * 3


async def test_a_lost_margin_list_and_its_cancel(sandbox, client):
    oco = {"symbol": "BTCUSDT", "side": "SELL", "quantity": "0.01"}
    sandbox.faults.cut_next()
    placed = await client.margin.place_oco(**oco, price="60000", stop_price="40000")
    sandbox.faults.cut_next()
    ended = await client.margin.cancel_order_list(
        symbol="BTCUSDT", order_list_id=placed.order_list_id
    )
    assert [order.status for order in ended.order_reports] == ["CANCELED"] * 2
    assert len(sandbox.margin.orders) == 2


@pytest.mark.parametrize("is_isolated", [False, True])
async def test_a_lost_margin_list_with_an_id_of_the_callers(sandbox, client, is_isolated):
    sandbox.margin.set_balance("BTC", 1, symbol="BTCUSDT")
    name = {"symbol": "BTCUSDT", "client_order_id": "exit", "is_isolated": is_isolated}
    oco = name | {"side": "SELL", "quantity": "0.01", "price": "60000", "stop_price": "40000"}
    sandbox.faults.cut_next(executed=False)
    with pytest.raises(OrderNotPlaced):
        await client.margin.place_oco(**oco)
    sandbox.faults.cut_next()
    placed = await client.margin.place_oco(**oco)
    sandbox.faults.cut_next()
    ended = await client.margin.cancel_order_list(**name)
    assert (placed.recovered, ended.order_list_id) == (True, placed.order_list_id)


async def test_a_lost_modification(sandbox, client):
    order = await client.usdm.place_order(**FUTURE)
    change = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.02", "price": "41000"}
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable):
        await client.usdm.modify_order(order_id=order.order_id, **change)
    sandbox.faults.drop_next_reply()
    changed = await client.usdm.modify_order(order_id=order.order_id, **change)
    assert (changed.recovered, changed.orig_qty) == (True, Decimal("0.02"))


async def test_a_modification_that_another_overtook_is_not_safe_to_repeat(sandbox, client):
    order = await client.usdm.place_order(**FUTURE)
    change = {"symbol": "BTCUSDT", "order_id": order.order_id, "side": "BUY", "quantity": "0.02"}
    sandbox.faults.drop_next_reply()
    modifying = asyncio.create_task(client.usdm.modify_order(**change, price="41000"))
    await asyncio.sleep(1)
    await client.usdm.modify_order(**change, price="39000")
    with pytest.raises(OutcomeUnknown):
        await modifying


async def test_items_of_a_lost_batch_that_share_an_id_are_never_called_not_placed(sandbox, client):
    order = MARKET | {"quantity": "0.01", "client_order_id": "same"}
    sandbox.faults.drop_next_reply()
    first, second = await client.usdm.place_batch_orders(
        batch_orders=[order, order | {"side": "SELL"}]
    )
    assert isinstance(first, OutcomeUnknown)
    assert (second.recovered, len(sandbox.usdm.orders)) == (True, 2)


async def test_a_lost_modification_whose_price_the_exchange_chooses(sandbox, client):
    order = await client.usdm.place_order(**FUTURE)
    change = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.01", "price_match": "QUEUE"}
    await asyncio.sleep(0.1)
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable, match="unchanged"):
        await client.usdm.modify_order(order_id=order.order_id, **change)
    sandbox.faults.skew_clock(-0.6)
    sandbox.faults.drop_next_reply()
    with pytest.raises(OutcomeUnknown):
        await client.usdm.modify_order(order_id=order.order_id, **change)
    assert sandbox.usdm.orders[0].price != order.price


async def test_a_lost_algo_order_and_its_cancel(sandbox, client):
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OrderNotPlaced):
        await client.usdm.place_algo_order(**STOP)
    sandbox.faults.drop_next_reply()
    algo = await client.usdm.place_algo_order(**STOP)
    sandbox.faults.cut_next()
    ended = await client.usdm.cancel_algo_order(client_order_id=algo.client_order_id)
    assert (algo.recovered, ended.recovered, len(sandbox.usdm.algo_orders)) == (True, True, 1)


async def test_a_lost_batch_resolves_item_by_item(sandbox, client):
    sandbox.faults.drop_next_reply()
    good, bad = await client.usdm.place_batch_orders(
        batch_orders=[FUTURE, FUTURE | {"price": "40000.001"}]
    )
    assert (good.recovered, type(bad), len(sandbox.usdm.orders)) == (True, OrderNotPlaced, 1)

    sandbox.faults.cut_next()
    change = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.02", "price": "41000"}
    (changed,) = await client.usdm.modify_batch_orders(
        batch_orders=[change | {"order_id": good.order_id}]
    )
    assert (changed.recovered, changed.price) == (True, 41000)

    sandbox.faults.cut_next()
    ids = [good.client_order_id, "none"]
    ended, missing = await client.usdm.cancel_batch_orders(
        symbol="BTCUSDT", client_order_id_list=ids
    )
    assert (ended.status, type(missing)) == ("CANCELED", NotFound)


@pytest.mark.parametrize(
    ("code", "message", "error"),
    [
        (-1001, "Service Unavailable.", Unavailable),
        (-1008, "Request throttled by system-level protection.", Unavailable),
        (-1000, "Unknown error, please check your request or try again later.", OrderNotPlaced),
    ],
)
async def test_only_some_futures_503s_promise_that_nothing_happened(
    sandbox, client, code, message, error
):
    sandbox.faults.fail_next(503, code, message)
    with pytest.raises(error):
        await client.usdm.place_order(**FUTURE)
    assert bool(sent(sandbox, "GET /fapi/v1/order")) == (error is OrderNotPlaced)


async def test_a_conditional_type_names_the_right_method(client):
    with pytest.raises(ConfigError, match="place_algo_order"):
        await client.usdm.place_order(**MARKET | {"type": "STOP_MARKET"})


@pytest.mark.parametrize("loss", LOSSES)
async def test_a_withdrawal_carries_an_id_and_is_never_sent_twice(sandbox, client, loss):
    getattr(sandbox.faults, loss)(executed=True)
    with pytest.raises(OutcomeUnknown, match="withdraw_history") as caught:
        await client.wallet.withdraw(**WITHDRAWAL)
    await asyncio.sleep(1)
    found = await client.wallet.withdraw_history(withdraw_order_id=caught.value.client_order_id)
    assert len(found) == len(sandbox.wallet.withdrawals) == 1


async def test_lost_transfers_and_loans_are_outcome_unknown(sandbox, client):
    sandbox.faults.cut_next(2)
    with pytest.raises(OutcomeUnknown):
        await client.wallet.transfer(type="MAIN_UMFUTURE", asset="USDT", amount=300)
    with pytest.raises(OutcomeUnknown):
        await client.margin.borrow(asset="BTC", amount=1)
    assert (len(sandbox.wallet.transfers), sandbox.margin.debt("BTC").principal) == (1, 1)


async def test_each_sapi_endpoint_has_its_own_budget(sandbox, client):
    await asyncio.sleep(61 - sandbox.now() % 60_000 / 1000)
    hurried = client.with_options(max_wait=0).wallet
    for _ in range(5):
        await hurried.account_snapshot(type="SPOT")
        await hurried.account_status()
    assert client.stats().limiter_waits == 0
    with pytest.raises(RateLimited):
        await hurried.account_snapshot(type="SPOT")
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize(
    ("route", "weight", "call"),
    [
        ("GET /sapi/v1/accountSnapshot", 7200, lambda w: w.account_snapshot(type="SPOT")),
        ("GET /sapi/v1/capital/withdraw/history", 90_000, lambda w: w.withdraw_history()),
    ],
)
async def test_sapi_headers_correct_the_count(sandbox, client, route, weight, call):
    await client.wallet.system_status()
    await asyncio.sleep(61.1 - sandbox.now() % 60_000 / 1000)
    sandbox.faults.use_weight(weight, on=route)
    await asyncio.gather(*(call(client.wallet) for _ in range(25)))
    assert set(sandbox.status_counts) == {200}


async def test_a_429_on_one_sapi_endpoint_stalls_nothing_else(sandbox, client):
    sandbox.faults.fail_next(429, -1003, on="GET /sapi/v1/account/status", retry_after=50)
    refused = asyncio.create_task(client.wallet.account_status())
    await asyncio.sleep(1)
    hurried = client.with_options(max_wait=0)
    await hurried.spot.place_order(**RESTING)
    await hurried.wallet.system_status()
    await hurried.margin.place_order(**RESTING)
    assert not refused.done()
    await refused


async def test_futures_have_budgets_of_their_own():
    limits = Limits(usdm_weight=100, usdm_orders=5)
    async with Sandbox(limits=limits) as sandbox, sandbox.client(max_order_wait=None) as client:
        orders = (client.usdm.place_order(**FUTURE) for _ in range(12))
        burst = asyncio.gather(*orders, *(client.usdm.account() for _ in range(50)))
        await asyncio.sleep(1)
        await client.with_options(max_wait=0).spot.account()
        await burst
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize(
    ("product", "status", "code"),
    [("spot", 400, -1001), ("usdm", 400, -1001), ("margin", 400, -3000), ("usdm", 503, -1008)],
)
async def test_an_error_that_promises_nothing_is_looked_up(sandbox, client, product, status, code):
    sandbox.faults.fail_next(status, code, executed=True)
    assert (await getattr(client, product).place_order(**FUTURE)).recovered


@pytest.mark.parametrize("other", [{}, {"price": "41000"}])
async def test_one_order_is_never_given_to_two_items_of_a_lost_batch(sandbox, client, other):
    order = FUTURE | {"client_order_id": "same"}
    sandbox.faults.drop_next_reply()
    results = await client.usdm.place_batch_orders(batch_orders=[order, order | other])
    assert sorted(isinstance(result, OutcomeUnknown) for result in results) == [False, True]
    assert len(sandbox.usdm.orders) == 1


async def test_an_algo_order_on_another_symbol_is_not_taken_for_a_lost_one(sandbox, client):
    other = {"symbol": "ETHUSDT", "quantity": 1, "trigger_price": 1000}
    sandbox.faults.drop_next_reply(executed=False)
    placing = asyncio.create_task(client.usdm.place_algo_order(**STOP, client_order_id="stop"))
    await asyncio.sleep(1)
    await client.usdm.place_algo_order(**STOP | other, client_order_id="stop")
    with pytest.raises(OutcomeUnknown, match="same id"):
        await placing


async def test_a_lost_cancel_of_a_stop_that_has_triggered_says_so(sandbox, client):
    stop = STOP | {"type": "STOP", "price": "40500", "time_in_force": "GTC"}
    algo = await client.usdm.place_algo_order(**stop)
    sandbox.usdm.set_price("BTCUSDT", 39_900)
    sandbox.faults.drop_next_reply()
    with pytest.raises(NotFound, match="TRIGGERED"):
        await client.usdm.cancel_algo_order(algo_id=algo.algo_id)


async def test_placing_an_order_is_not_taken_for_a_lost_change_of_its_price(sandbox, client):
    await client.usdm.connect()
    sandbox.faults.skew_clock(0.5)
    order = await client.usdm.place_order(**FUTURE)
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable, match="unchanged"):
        await client.usdm.modify_order(
            symbol="BTCUSDT",
            order_id=order.order_id,
            side="BUY",
            quantity="0.01",
            price_match="QUEUE",
        )
