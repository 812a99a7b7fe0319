"""Verdicts that can be acted on: a slow backend, ``resolve``, late orders and shared lookups."""

import asyncio
import pickle

import pytest

from binance_async import ConfigError, OrderNotPlaced, OrderRejected, OutcomeUnknown, Unavailable
from binance_async.orders.tracker import tracker_of
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import MARKET, RESTING, placements

FUTURE = RESTING | {"quantity": "0.01"}


async def place_once(client, **order):
    """The retry loop of the manual."""
    for _ in range(3):
        try:
            return await client.spot.place_order(**order)
        except (OrderNotPlaced, Unavailable):
            continue
        except OutcomeUnknown as error:
            resolution = await client.resolve(error)
            if resolution.outcome == "done":
                return resolution.result
            if resolution.outcome == "unknown":
                raise


async def unknown(call):
    with pytest.raises(OutcomeUnknown) as caught:
        await call
    return caught.value


@pytest.mark.parametrize("delay", [20, 55])
async def test_an_engine_that_executes_late_gives_one_fill(sandbox, client, delay):
    sandbox.faults.execute_late(delay, past_recv_window=True)
    order = await place_once(client, **MARKET)
    await asyncio.sleep(60)
    assert [(o.order_id, o.status) for o in sandbox.orders] == [(order.order_id, "FILLED")]


@pytest.mark.parametrize("said", ["to the order", "to another call", "to margin", "just before"])
@pytest.mark.usefixtures("both_ways")
async def test_silence_is_not_believed_while_the_backend_is_slow(sandbox, client, said):
    async def hear_that_it_is_slow(api):
        sandbox.faults.fail_next(408, -1007)
        await api.account()

    if said == "just before":
        await hear_that_it_is_slow(client.spot)
    if said == "to the order":
        sandbox.faults.fail_next(504, -1007)
    else:
        sandbox.faults.drop_next_reply(executed=False)
    placing = asyncio.create_task(client.spot.place_order(**MARKET))
    await asyncio.sleep(3)
    if said in ("to another call", "to margin"):
        await hear_that_it_is_slow(client.margin if said == "to margin" else client.spot)
    error = await unknown(placing)
    assert (await client.resolve(error)).outcome == "not_done"
    assert sandbox.now() - placements(sandbox)[0].time > 60_000
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OrderNotPlaced):  # It has worked normally for long enough.
        await client.spot.place_order(**MARKET)


@pytest.mark.parametrize("transport", ["ws", "rest"])
@pytest.mark.usefixtures("both_ways")
async def test_a_slow_backend_counts_when_it_says_so_after_the_timeout(sandbox, client, transport):
    await client.spot.connect()
    sandbox.faults.fail_next(408, -1007)
    sandbox.faults.latency(3)
    spot = getattr(client.with_options(timeout=1).spot, transport)
    assert "slow" in str(await unknown(spot.place_order(**MARKET)))


@pytest.mark.usefixtures("both_ways")
async def test_a_backend_that_stays_slow_leaves_it_unknown(sandbox, client):
    sandbox.faults.fail_next(504, -1007)
    resolving = asyncio.create_task(
        client.resolve(await unknown(client.spot.place_order(**MARKET)))
    )
    while not resolving.done():
        sandbox.faults.fail_next(504, -1007, on="order.status")
        await asyncio.sleep(40)
    assert (resolving.result().outcome, "slow" in resolving.result().reason) == ("unknown", True)


@pytest.mark.parametrize("executed", [True, False])
@pytest.mark.usefixtures("both_ways")
async def test_the_advice_after_a_close_is_safe_to_follow(sandbox, client, executed):
    sandbox.faults.execute_late(4) if executed else sandbox.faults.drop_next_reply(executed=False)
    placing = asyncio.create_task(client.spot.place_order(**MARKET))
    await asyncio.sleep(1)
    await client.close()
    stored = pickle.dumps(await unknown(placing))
    assert b"binance_async.orders" not in stored
    error = pickle.loads(stored)
    assert 'until `await client.resolve(error)` says "not_done"' in str(error)
    async with sandbox.client() as later:
        first, again = await later.resolve(error), await later.resolve(error)
    assert first == again
    assert (first.operation, first.symbol) == ("POST /api/v3/order", "BTCUSDT")
    assert (first.outcome, first.client_order_id) == (
        "done" if executed else "not_done",
        error.client_order_id,
    )
    assert len(sandbox.orders) == executed


async def test_an_error_is_resolved_only_with_its_own_key(sandbox, client):
    sandbox.faults.cut_next()
    error = await unknown(client.request("POST", "/api/v3/order", MARKET))
    async with sandbox.client(api_key="another", api_secret="secret") as other:
        with pytest.raises(ConfigError, match="another key"):
            await other.resolve(error)
    with pytest.raises(ConfigError, match="takes an OutcomeUnknown"):
        await client.resolve(ValueError())
    assert (await client.resolve(OutcomeUnknown("from an older version"))).outcome == "unknown"


@pytest.mark.parametrize("part", ["query", "body", "ws"])
async def test_a_raw_order_gets_an_id_and_can_be_resolved(sandbox, client, part):
    sandbox.faults.cut_next()
    given = {"body" if part == "body" else "params": MARKET}
    error = await unknown(
        client.ws_request("order.place", MARKET)
        if part == "ws"
        else client.request("POST", "/api/v3/order", **given)
    )
    found = (await client.resolve(error)).result
    assert found["clientOrderId"] == error.client_order_id == sandbox.orders[0].client_order_id


async def test_a_raw_batch_in_json_text_is_resolved_too(sandbox, client):
    order = '{"symbol":"BTCUSDT","side":"BUY","type":"MARKET","quantity":"0.01"}'
    sandbox.faults.cut_next()
    batch = {"batchOrders": f"[{order},{order}]"}
    error = await unknown(client.request("POST", "/fapi/v1/batchOrders", batch))
    found = (await client.resolve(error)).result
    assert [row["orderId"] for row in found] == [order.order_id for order in sandbox.usdm.orders]


@pytest.mark.parametrize("executed", [True, False])
async def test_a_withdrawal_can_be_found_but_never_ruled_out(sandbox, client, executed):
    sandbox.faults.cut_next(executed=executed)
    withdrawal = {"coin": "USDT", "network": "TRX", "address": "T1", "amount": 200}
    error = await unknown(client.wallet.withdraw(**withdrawal, withdraw_order_id="rent"))
    await asyncio.sleep(1)
    assert (await client.resolve(error)).outcome == ("done" if executed else "unknown")


@pytest.mark.parametrize("product", ["spot", "usdm"])
async def test_an_order_that_appears_after_a_verdict_of_absence_is_reported(
    sandbox, client, product
):
    late = []
    client.hooks.on_late_order.append(late.append)
    sandbox.faults.execute_late(500, past_recv_window=True)
    error = await unknown(getattr(client, product).place_order(**FUTURE))
    assert (await client.resolve(error)).outcome == "not_done"
    before = client.stats().requests
    await asyncio.sleep(700)
    assert [(o.client_order_id, o.result.status) for o in late] == [(error.client_order_id, "NEW")]
    assert client.stats().requests - before < 40


async def test_the_watch_ends_and_never_takes_a_repeat_for_the_late_order(sandbox, client):
    late = []
    client.hooks.on_late_order = late.append
    sandbox.faults.cut_next(executed=False)
    await place_once(client, **MARKET, client_order_id="again")
    await asyncio.sleep(640)
    before = len(sandbox.requests)
    await asyncio.sleep(100)
    assert (late, len(sandbox.orders)) == ([], 1)
    assert not [r for r in sandbox.requests[before:] if "origClientOrderId" in r.params]


@pytest.mark.parametrize("executed", [True, False])
@pytest.mark.parametrize(("product", "limit"), [("spot", 6000), ("usdm", 2400)])
async def test_99_lost_orders_take_under_a_quarter_of_the_weight(product, limit, executed):
    async with Sandbox(limits=Limits(orders=200)) as sandbox, sandbox.client() as client:
        api = getattr(client, product)
        await api.connect()
        await asyncio.sleep(60.5 - sandbox.now() % 60_000 / 1000)
        sandbox.faults.drop_next_reply(99, executed=executed, on="order.place")
        order = RESTING | {"quantity": "0.001" if product == "spot" else "0.003"}
        orders = [api.place_order(**order) for _ in range(99)]
        placing = asyncio.gather(*orders, return_exceptions=True)
        await asyncio.sleep(1)
        sandbox.faults.cut_sockets()
        verdicts = {type(each).__name__ for each in await placing}
        used = max(u.used for u in client.usage() if u.limit == limit)
    assert verdicts == {"Order" if executed else "OrderNotPlaced"}
    assert 99 <= used < limit / 4


@pytest.mark.parametrize("executed", [True, False])
@pytest.mark.parametrize("ended_by", ["a slow backend", "cancelling"])
@pytest.mark.usefixtures("both_ways")
async def test_an_id_in_doubt_is_not_sent_again_until_settled(sandbox, client, ended_by, executed):
    await client.spot.connect()
    if executed:
        sandbox.faults.execute_late(20, past_recv_window=True)
    else:
        sandbox.faults.fail_next(504, -1007)
    with pytest.raises((OutcomeUnknown, TimeoutError)):
        async with asyncio.timeout(2 if ended_by == "cancelling" else None):
            await client.spot.place_order(**MARKET, client_order_id="once")
    order = await client.spot.place_order(**MARKET, client_order_id="once")
    await asyncio.sleep(30)
    assert (order.recovered, len(sandbox.orders)) == (executed, 1)
    assert len(placements(sandbox)) == 2 - executed


@pytest.mark.usefixtures("both_ways")
async def test_an_id_that_cannot_be_settled_is_not_sent_by_any_route(sandbox, client):
    order = FUTURE | {"client_order_id": "once"}
    sandbox.faults.cut_next()
    sandbox.faults.fail_next(503, count=1000, on="GET /fapi/v1/order")
    await unknown(client.usdm.place_order(**order))
    raw = {"symbol": "BTCUSDT", "newClientOrderId": "once"}
    assert "Not sent" in str(await unknown(client.request("POST", "/fapi/v1/order", raw)))
    sandbox.faults.clear()
    with pytest.raises(OrderRejected, match="placed already"):
        await client.usdm.place_batch_orders(batch_orders=[FUTURE, order])
    assert len(sandbox.usdm.orders) == 1


@pytest.mark.parametrize("reply", ["late", "lost", "never sent on"])
@pytest.mark.usefixtures("both_ways")
async def test_a_repeat_after_wait_for_does_not_double_an_order_in_flight(sandbox, client, reply):
    await client.spot.connect()
    if reply == "late":
        sandbox.faults.delay_next_reply(3)
    else:
        sandbox.faults.drop_next_reply(executed=reply == "lost")
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(client.spot.place_order(**MARKET, client_order_id="once"), 1)
    order = await client.spot.place_order(**MARKET, client_order_id="once")
    assert [each.order_id for each in sandbox.orders] == [order.order_id]
    assert await client.recover() == []
    assert not tracker_of(client._wiring).doubts.followed


async def test_an_order_that_can_never_be_settled_does_not_spoil_every_halt(sandbox, client):
    await client.spot.connect()
    sandbox.faults.skew_clock(-0.5)  # The order is then dated before its request.
    sandbox.faults.cut_next()
    error = await unknown(client.spot.place_order(**MARKET, client_order_id="early"))
    assert "too early" in str(error)
    assert not (await client.halt()).is_clean
    await asyncio.sleep(601)
    assert (await client.halt()).is_clean
    assert (await client.resolve(error)).outcome == "unknown"


async def test_a_batch_that_was_held_back_is_not_resolved_as_done(sandbox, client):
    order = FUTURE | {"client_order_id": "once"}
    sandbox.faults.cut_next()
    sandbox.faults.fail_next(503, count=1000, on="GET /fapi/v1/order")
    await unknown(client.usdm.place_order(**order))
    error = await unknown(client.usdm.place_batch_orders(batch_orders=[FUTURE, order]))
    assert (await client.resolve(error)).outcome == "unknown"
    sandbox.faults.clear()
    found = await client.resolve(error)
    assert (found.outcome, found.operation) == ("not_done", "POST /fapi/v1/batchOrders")
    with pytest.raises(OrderRejected, match="placed already"):
        await client.usdm.place_batch_orders(batch_orders=[FUTURE, order])
    assert len(sandbox.usdm.orders) == 1


async def test_a_cancel_that_was_held_back_is_not_resolved_as_done(sandbox, client):
    named = {"symbol": "BTCUSDT", "client_order_id": "x"}
    await client.spot.connect()
    sandbox.faults.execute_late(100, past_recv_window=True)
    sandbox.faults.fail_next(503, -1001, count=999, on="order.status")
    await unknown(client.spot.place_order(**RESTING | named))
    error = pickle.loads(pickle.dumps(await unknown(client.spot.cancel_order(**named))))
    await asyncio.sleep(100)
    sandbox.faults.clear()
    found = await client.resolve(error)
    assert (found.outcome, found.operation) == ("not_done", "DELETE /api/v3/order")
    assert (await client.spot.cancel_order(**named)).status == "CANCELED"
    assert await client.recover() == []


@pytest.mark.parametrize("then", ["repeat", "recover"])
@pytest.mark.usefixtures("both_ways")
async def test_a_cancel_does_not_bury_an_order_that_had_filled(sandbox, client, then):
    await client.spot.place_order(**RESTING)
    sandbox.faults.drop_next_reply()
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(client.spot.place_order(**MARKET, client_order_id="once"), 1)
    await client.spot.cancel_all_orders(symbol="BTCUSDT")
    if then == "repeat":
        order = await client.spot.place_order(**MARKET, client_order_id="once")
    else:
        (order,) = (past.result for past in await client.recover())
    assert (order.status, len(sandbox.orders)) == ("FILLED", 2)
    assert await client.recover() == []


async def test_a_repeat_cannot_be_cancelled_between_settling_and_hearing(sandbox, client):
    await client.spot.connect()
    sandbox.faults.drop_next_reply()
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(client.spot.place_order(**MARKET, client_order_id="once"), 1)
    repeat = asyncio.create_task(client.spot.place_order(**MARKET, client_order_id="once"))
    doubts = tracker_of(client._wiring).doubts
    doubts.told = lambda _: asyncio.get_running_loop().call_soon(repeat.cancel)
    assert (await repeat).recovered
