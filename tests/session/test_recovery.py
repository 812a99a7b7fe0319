"""A write whose reply is lost is never sent again, and what is said about it is true."""

import asyncio
import time
from decimal import Decimal

import pytest
from aiohttp import web

from binance_async import (
    Client,
    NotFound,
    OrderNotPlaced,
    OutcomeUnknown,
    PartialFailure,
    Unavailable,
)
from tests.support.orders import MARKET, RESTING, placements, sent
from tests.support.servers import serve

LOSSES = {
    "silence": lambda faults, done: faults.drop_next_reply(executed=done),
    "a cut": lambda faults, done: faults.cut_next(executed=done),
    "an HTML 502": lambda faults, done: faults.fail_next(502, executed=done),
    "-1006": lambda faults, done: faults.fail_next(400, -1006, executed=done),
    "503 with -1003": lambda faults, done: faults.fail_next(503, -1003, executed=done),
    "503 with -1021": lambda faults, done: faults.fail_next(503, -1021, executed=done),
    "-1007": lambda faults, done: faults.fail_next(408, -1007, executed=done),
}
REPLACE = RESTING | {"price": "41000", "cancel_replace_mode": "STOP_ON_FAILURE"}
OCO = {
    "symbol": "BTCUSDT",
    "side": "SELL",
    "quantity": "0.001",
    "above_type": "LIMIT_MAKER",
    "above_price": "60000",
    "below_type": "STOP_LOSS",
    "below_stop_price": "40000",
}


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.usefixtures("both_ways")
async def test_an_order_that_was_placed_is_found(sandbox, client, spot, loss):
    LOSSES[loss](sandbox.faults, True)
    order = await spot.place_order(**MARKET)
    assert (order.recovered, order.status) == (True, "FILLED")
    assert [placed.client_order_id for placed in sandbox.orders] == [order.client_order_id]
    assert len(placements(sandbox)) == client.stats().recovered == 1


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.usefixtures("both_ways")
async def test_absence_is_believed_only_after_the_request_has_expired(sandbox, client, spot, loss):
    LOSSES[loss](sandbox.faults, False)
    slow = loss in ("-1006", "-1007")
    with pytest.raises(OutcomeUnknown if slow else OrderNotPlaced) as caught:
        await spot.place_order(**MARKET)
    assert not slow or (await client.resolve(caught.value)).outcome == "not_done"
    (placement,) = placements(sandbox)
    assert sent(sandbox, "GET /api/v3/order")[-1].time > int(placement.params["timestamp"]) + 6000
    assert not sandbox.orders


@pytest.mark.parametrize(("delay", "window"), [(2, None), (4.99, None), (50, 60_000)])
@pytest.mark.usefixtures("both_ways")
async def test_an_order_that_appears_late_is_returned(sandbox, client, delay, window):
    sandbox.faults.execute_late(delay)
    order = await client.with_options(recv_window=window).spot.place_order(**MARKET)
    assert order.recovered
    assert len(placements(sandbox)) == len(sandbox.orders) == 1


@pytest.mark.usefixtures("both_ways")
async def test_a_reply_that_arrives_is_not_marked_recovered(spot):
    assert not (await spot.place_order(**MARKET)).recovered


@pytest.mark.parametrize("placed_by_us", [True, False])
@pytest.mark.parametrize("executed", [True, False])
@pytest.mark.usefixtures("both_ways")
async def test_an_earlier_order_with_the_same_id_is_not_mistaken(
    sandbox, client, executed, placed_by_us
):
    async with sandbox.client() as other:
        first = await (client if placed_by_us else other).spot.place_order(
            **MARKET, client_order_id="same"
        )
        await asyncio.sleep(0 if placed_by_us else 1.05)
    sandbox.faults.drop_next_reply(executed=executed)
    if executed:
        second = await client.spot.place_order(**MARKET, client_order_id="same")
        assert second.order_id != first.order_id
    else:
        with pytest.raises(OrderNotPlaced):
            await client.spot.place_order(**MARKET, client_order_id="same")


@pytest.mark.parametrize("skew", [0, -0.6])
@pytest.mark.parametrize("side", ["BUY", "SELL"])
@pytest.mark.usefixtures("both_ways")
async def test_a_later_order_with_the_same_id_does_not_disown_a_lost_one(
    sandbox, client, side, skew
):
    await client.spot.connect()
    sandbox.faults.skew_clock(skew)
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(client.spot.place_order(**MARKET, client_order_id="same"))
    await asyncio.sleep(0.3)
    await client.spot.place_order(**MARKET | {"side": side}, client_order_id="same")
    with pytest.raises(OutcomeUnknown, match="same id"):
        await placing
    assert [order.status for order in sandbox.orders] == ["FILLED"] * 2


@pytest.mark.usefixtures("both_ways")
async def test_a_clock_that_ran_ahead_never_yields_a_false_not_placed(sandbox, client):
    await client.spot.connect()
    sandbox.faults.skew_clock(-0.8)
    sandbox.faults.drop_next_reply()
    with pytest.raises(OutcomeUnknown):
        await client.spot.place_order(**MARKET, client_order_id="mine")
    sandbox.faults.drop_next_reply()
    assert (await client.spot.place_order(**MARKET)).recovered  # A made-up id is proof enough.


@pytest.mark.parametrize("transport", ["ws", "rest"])
async def test_a_resync_while_the_reply_is_awaited_does_not_hide_that_the_clock_ran_ahead(
    sandbox, client, transport
):
    await client.spot.connect()
    sandbox.faults.skew_clock(-0.8)
    sandbox.faults.drop_next_reply()
    place = getattr(client.spot, transport).place_order(**MARKET, client_order_id="mine")
    placing = asyncio.create_task(place)
    await asyncio.sleep(1)
    sandbox.faults.fail_next(400, -1021)
    await client.spot.account()
    with pytest.raises(OutcomeUnknown):
        await placing
    assert len(sandbox.orders) == 1


@pytest.mark.parametrize("then", ["the clock steps forward", "probes are too slow to tell"])
@pytest.mark.usefixtures("both_ways")
async def test_no_later_reading_of_the_clock_disowns_an_order(sandbox, client, spot, then):
    await spot.connect()
    sandbox.faults.skew_clock(-0.6)
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(spot.place_order(**MARKET, client_order_id="mine"))
    await asyncio.sleep(1)
    if then == "the clock steps forward":
        sandbox.faults.skew_clock(3)
    else:
        sandbox.faults.latency(1.5, inbound=1)
    with pytest.raises(OutcomeUnknown, match="client_order_id='mine'"):
        await placing
    assert len(sandbox.orders) == 1


@pytest.mark.usefixtures("both_ways")
async def test_a_step_of_the_clock_does_not_hasten_the_verdict(sandbox, client):
    await client.spot.connect()
    sandbox.faults.execute_late(4)
    placing = asyncio.create_task(client.spot.place_order(**MARKET))
    await asyncio.sleep(0.1)
    sandbox.faults.skew_clock(8)
    await asyncio.sleep(3)
    sandbox.faults.skew_clock(0)
    assert (await placing).recovered


@pytest.mark.usefixtures("both_ways")
async def test_an_exchange_that_cannot_be_asked_leaves_the_outcome_unknown(sandbox, client):
    await client.spot.connect()
    sandbox.faults.cut_next()
    sandbox.faults.fail_next(503, count=1000, on="order.status")
    started = sandbox.now()
    with pytest.raises(OutcomeUnknown, match="get_order") as caught:
        await client.spot.place_order(**MARKET)
    assert 25_000 < sandbox.now() - started <= 30_100
    assert [order.client_order_id for order in sandbox.orders] == [caught.value.client_order_id]


@pytest.mark.usefixtures("both_ways")
async def test_closing_the_client_under_an_order_is_outcome_unknown(sandbox, client, spot):
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(spot.place_order(**MARKET))
    await asyncio.sleep(1)
    await client.close()
    with pytest.raises(OutcomeUnknown):
        await placing


async def test_cancelling_the_callers_task_leaves_the_connection_usable(
    sandbox, client, spot, caplog
):
    sandbox.faults.delay_next_reply(2)
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(spot.place_order(**RESTING, client_order_id="left"), 1)
    await asyncio.sleep(2)
    assert (await spot.get_order(symbol="BTCUSDT", client_order_id="left")).status == "NEW"
    assert client.stats().reconnects == 0
    assert "left" in caplog.text


@pytest.mark.parametrize("loss", ["silence", "a cut"])
@pytest.mark.parametrize("by", ["order_id", "client_order_id"])
@pytest.mark.usefixtures("both_ways")
async def test_a_lost_cancel_is_found_and_never_repeated(sandbox, spot, by, loss):
    order = await spot.place_order(**RESTING)
    LOSSES[loss](sandbox.faults, True)
    cancelled = await spot.cancel_order(symbol="BTCUSDT", **{by: getattr(order, by)})
    assert (cancelled.recovered, cancelled.status) == (True, "CANCELED")
    assert getattr(cancelled, by) == getattr(order, by)
    assert len(sent(sandbox, "order.cancel", "DELETE /api/v3/order")) == 1


@pytest.mark.usefixtures("both_ways")
async def test_a_cancel_that_never_happened_is_safe_to_repeat(sandbox, spot):
    order = await spot.place_order(**RESTING)
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable, match="unchanged"):
        await spot.cancel_order(symbol="BTCUSDT", client_order_id=order.client_order_id)


@pytest.mark.usefixtures("both_ways")
async def test_a_lost_cancel_of_an_order_that_filled_says_so(sandbox, spot):
    order = await spot.place_order(**MARKET)
    sandbox.faults.drop_next_reply()
    with pytest.raises(NotFound, match="FILLED"):
        await spot.cancel_order(symbol="BTCUSDT", order_id=order.order_id)


@pytest.mark.usefixtures("both_ways")
async def test_a_lost_cancel_of_everything(sandbox, spot):
    ids = [(await spot.place_order(**RESTING)).order_id for _ in range(2)]
    await asyncio.sleep(0.1)
    sandbox.faults.cut_next(executed=False)
    with pytest.raises(Unavailable, match="still open"):
        await spot.cancel_all_orders(symbol="BTCUSDT")
    sandbox.faults.drop_next_reply()
    assert [order.order_id for order in await spot.cancel_all_orders(symbol="BTCUSDT")] == ids


@pytest.mark.usefixtures("both_ways")
async def test_an_order_placed_after_a_lost_cancel_of_everything_is_not_left_over(sandbox, client):
    await client.spot.place_order(**RESTING)
    sandbox.faults.skew_clock(-0.6)
    sandbox.faults.drop_next_reply()
    cancelling = asyncio.create_task(client.spot.cancel_all_orders(symbol="BTCUSDT"))
    await asyncio.sleep(0.15)
    await client.spot.place_order(**RESTING)
    with pytest.raises(OutcomeUnknown):
        await cancelling
    assert [order.status for order in sandbox.orders] == ["CANCELED", "NEW"]


@pytest.mark.usefixtures("both_ways")
async def test_an_amendment_that_another_overtook_is_not_called_unchanged(sandbox, spot):
    name = {"symbol": "BTCUSDT", "order_id": (await spot.place_order(**RESTING)).order_id}
    sandbox.faults.drop_next_reply()
    amending = asyncio.create_task(spot.amend_order(**name, new_qty="0.0007"))
    await asyncio.sleep(1)
    await spot.amend_order(**name, new_qty="0.0005")
    with pytest.raises(OutcomeUnknown):
        await amending


@pytest.mark.parametrize("by", ["order_id", "client_order_id"])
@pytest.mark.usefixtures("both_ways")
async def test_a_lost_amendment(sandbox, spot, by):
    order = await spot.place_order(**RESTING)
    amend = {"symbol": "BTCUSDT", by: getattr(order, by), "new_qty": "0.0005"}
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable):
        await spot.amend_order(**amend)
    sandbox.faults.cut_next()
    result = await spot.amend_order(**amend)
    assert (result.recovered, result.amended_order.qty) == (True, Decimal("0.0005"))
    assert (
        len(sent(sandbox, "order.amend.keepPriority", "PUT /api/v3/order/amend/keepPriority")) == 2
    )


@pytest.mark.usefixtures("both_ways")
async def test_a_lost_cancel_replace(sandbox, spot):
    old = await spot.place_order(**RESTING)
    replace = REPLACE | {"cancel_client_order_id": old.client_order_id}
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OrderNotPlaced):
        await spot.cancel_replace_order(**replace)
    sandbox.faults.drop_next_reply()
    result = await spot.cancel_replace_order(**replace)
    assert result.recovered
    assert result.cancel_response.client_order_id == old.client_order_id
    assert result.new_order_response.price == 41000


@pytest.mark.parametrize("lost", [True, False])
@pytest.mark.usefixtures("both_ways")
async def test_half_a_cancel_replace_is_a_partial_failure(sandbox, spot, lost):
    old = await spot.place_order(**RESTING)
    sandbox.faults.drop_next_reply(int(lost))
    would_take = {"type": "LIMIT_MAKER", "time_in_force": None, "price": "60000"}
    with pytest.raises(PartialFailure) as caught:
        await spot.cancel_replace_order(**REPLACE | would_take, cancel_order_id=old.order_id)
    error = caught.value
    assert (error.cancel_result, error.new_order_result) == ("SUCCESS", "FAILURE")
    assert error.cancel_response.order_id == old.order_id
    assert lost or (error.status, error.new_order_response.code) == (409, -2010)


async def test_a_lost_order_list_and_its_cancel(sandbox, spot):
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OrderNotPlaced):
        await spot.place_oco(**OCO)
    sandbox.faults.drop_next_reply()
    placed = await spot.place_oco(**OCO)
    sandbox.faults.drop_next_reply()
    ended = await spot.cancel_order_list(symbol="BTCUSDT", client_order_id=placed.client_order_id)
    assert (placed.recovered, ended.recovered, ended.list_order_status) == (True, True, "ALL_DONE")
    assert [order.status for order in sandbox.orders] == ["CANCELED"] * 2


async def test_a_raw_write_is_outcome_unknown_and_sent_once(sandbox, client):
    sandbox.faults.cut_next()
    with pytest.raises(OutcomeUnknown) as caught:
        await client.ws_request("order.place", MARKET | {"newClientOrderId": "raw"}, signed=True)
    assert caught.value.client_order_id == "raw"
    assert len(placements(sandbox)) == 1


async def test_reads_are_retried_and_then_unavailable(sandbox, spot):
    sandbox.faults.fail_next(503)
    sandbox.faults.cut_next()
    sandbox.faults.drop_next_reply()
    assert (await spot.account()).can_trade
    sandbox.faults.fail_next(503, count=4)
    with pytest.raises(Unavailable, match="after 4 tries") as caught:
        await spot.account()
    assert caught.value.status == 503


@pytest.mark.parametrize("product", ["spot", "margin"])
@pytest.mark.parametrize("seconds", [1, 8])  # Before the request has expired, and after.
async def test_an_order_that_a_cancel_renamed_is_never_said_not_to_exist(
    sandbox, client, product, seconds
):
    api = getattr(client, product)
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(api.place_order(**RESTING))
    await asyncio.sleep(seconds)
    (cancelled,) = await api.cancel_all_orders(symbol="BTCUSDT")
    with pytest.raises(OutcomeUnknown, match=f"order_id={cancelled.order_id}"):
        await placing


@pytest.mark.usefixtures("both_ways")
async def test_a_twin_placed_earlier_casts_no_doubt(sandbox, client):
    async with sandbox.client() as other:
        await other.spot.place_order(**RESTING)
        await asyncio.sleep(5)
        sandbox.faults.drop_next_reply(executed=False)
        placing = asyncio.create_task(client.spot.place_order(**RESTING))
        await asyncio.sleep(8)
        await other.spot.cancel_all_orders(symbol="BTCUSDT")
    with pytest.raises(OrderNotPlaced):
        await placing


@pytest.mark.usefixtures("both_ways")
async def test_the_clients_own_cancelled_twins_cast_no_doubt(sandbox, client):
    await client.spot.place_order(**RESTING)
    await client.spot.cancel_all_orders(symbol="BTCUSDT")
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(OrderNotPlaced):
        await client.spot.place_order(**RESTING)


async def test_a_lost_cancel_of_a_list_that_filled_says_so(sandbox, spot):
    placed = await spot.place_oco(**OCO)
    sandbox.set_price("BTCUSDT", 60_001)
    sandbox.faults.drop_next_reply()
    with pytest.raises(NotFound):
        await spot.cancel_order_list(symbol="BTCUSDT", order_list_id=placed.order_list_id)


@pytest.mark.parametrize("body", ["null", "{}", '{"code": 500, "msg": "upstream timeout"}'])
@pytest.mark.usefixtures("both_ways")
async def test_a_200_that_is_no_order_is_looked_up(body):
    async def order(request):
        return web.Response(text=body if request.method == "POST" else '{"orderId": 7}')

    async with serve({"/api/v3/order": order}) as server:
        async with Client("k", "s", venue=server.url) as client:
            found = await client.spot.rest.place_order(**MARKET)
    assert (found.order_id, found.recovered) == (7, True)


@pytest.mark.usefixtures("both_ways")
async def test_without_the_servers_time_a_slightly_older_order_is_not_dismissed():
    async def order(request):
        if request.method == "POST":
            return web.Response(status=504)
        return web.json_response({"orderId": 7, "time": created})

    async with serve({"/api/v3/order": order}) as server:
        async with Client("k", "s", venue=server.url) as client:
            created = int(time.time() * 1000) - 200
            with pytest.raises(OutcomeUnknown):
                await client.spot.rest.place_order(**MARKET, client_order_id="mine")


@pytest.mark.parametrize("write", ["an order", "a cancel-replace"])
@pytest.mark.parametrize(("answered_at", "placed_at"), [(0, 14), (10, 12), (10, 19)])
@pytest.mark.usefixtures("both_ways")
async def test_an_order_that_a_slow_engine_holds_past_its_expiry_is_found(
    write, answered_at, placed_at
):
    loop = asyncio.get_running_loop()

    async def order(request):
        if request.method == "POST":
            await asyncio.sleep(answered_at)
            return web.json_response({"code": -1007, "msg": "Timeout."}, status=504)
        if request.query.get("orderId"):
            return web.json_response({"orderId": 6, "status": "CANCELED"})
        if loop.time() - started < placed_at:
            return web.json_response({"code": -2013, "msg": "Order does not exist."}, status=400)
        return web.json_response({"orderId": 7})

    routes = {"/api/v3/order": order, "/api/v3/order/cancelReplace": order, "/api/v3/allOrders": []}
    async with serve(routes) as server, Client("k", "s", venue=server.url, timeout=15) as client:
        started = loop.time()
        if write == "an order":
            found = await client.spot.rest.place_order(**MARKET)
        else:
            both = await client.spot.rest.cancel_replace_order(**REPLACE, cancel_order_id=6)
            found = both.new_order_response
    assert found.order_id == 7


@pytest.mark.usefixtures("both_ways")
async def test_an_order_hidden_behind_an_older_one_with_its_id_is_not_denied(sandbox, client):
    old = await client.spot.place_order(**RESTING)
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(client.spot.place_order(**MARKET, client_order_id="same"))
    await asyncio.sleep(1)
    await client.spot.cancel_order(
        symbol="BTCUSDT", order_id=old.order_id, new_client_order_id="same"
    )
    with pytest.raises(OutcomeUnknown, match=f"order_id={sandbox.orders[1].order_id}"):
        await placing


@pytest.mark.usefixtures("both_ways")
async def test_a_cancel_is_not_credited_with_another_that_gave_the_same_new_id(sandbox, spot):
    first, second = [await spot.place_order(**RESTING) for _ in range(2)]
    cancel = {"symbol": "BTCUSDT", "new_client_order_id": "gone"}
    await spot.cancel_order(**cancel, client_order_id=first.client_order_id)
    sandbox.faults.drop_next_reply(executed=False)
    with pytest.raises(Unavailable, match="unchanged"):
        await spot.cancel_order(**cancel, client_order_id=second.client_order_id)


@pytest.mark.usefixtures("both_ways")
async def test_a_lost_cancel_replace_may_keep_the_old_id(sandbox, spot):
    old = await spot.place_order(**RESTING, client_order_id="bid")
    sandbox.faults.drop_next_reply()
    both = await spot.cancel_replace_order(
        **REPLACE, cancel_client_order_id="bid", client_order_id="bid"
    )
    assert (both.cancel_response.order_id, both.new_order_response.price) == (old.order_id, 41000)


async def test_an_old_list_that_ends_just_then_is_not_taken_for_a_lost_one():
    old = {"orderListId": 3, "symbol": "BTCUSDT", "orders": [{"orderId": 7}]}
    old |= {"listOrderStatus": "ALL_DONE", "listClientOrderId": "exit"}

    async def place(request):
        old["transactionTime"] = int((request.query or await request.post())["timestamp"]) + 5
        return web.Response(status=502)

    routes = {
        "/api/v3/orderList/oco": place,
        "/api/v3/orderList": old,
        "/api/v3/allOrderList": [old],
        "/api/v3/order": {"orderId": 7, "time": 1_600_000_000_000},
    }
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        with pytest.raises(OrderNotPlaced):
            await client.spot.rest.place_oco(**OCO, client_order_id="exit")


@pytest.mark.parametrize("product", ["spot", "margin"])
async def test_a_list_that_its_cancel_renames_is_still_found(product):
    listed = {"orderListId": 3, "symbol": "BTCUSDT", "orders": [{"orderId": 7}]}
    listed |= {"listOrderStatus": "ALL_DONE", "listClientOrderId": "chosen-by-a-cancel"}

    async def lists(request):
        asked = request.query or await request.post()
        if request.method != "GET":
            listed["transactionTime"] = int(asked["timestamp"]) + 5
            listed["listClientOrderId"] = asked.get("newClientOrderId", "chosen-by-a-cancel")
            return web.Response(status=504)
        if request.path.endswith("allOrderList"):
            return web.json_response([listed])
        if asked["origClientOrderId"] == listed["listClientOrderId"]:
            return web.json_response(listed)
        return web.json_response({"code": -2018, "msg": "Order list does not exist."}, status=400)

    async def leg(request):
        moment = listed["transactionTime"]
        times = {"time": moment, "updateTime": moment}
        return web.json_response({"orderId": 7, "status": "CANCELED"} | times)

    root = "/api/v3" if product == "spot" else "/sapi/v1/margin"
    paths = ("/orderList/oco", "/order/oco", "/orderList", "/allOrderList")
    routes = {root + path: lists for path in paths} | {root + "/order": leg}
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        api, oco = client.spot.rest, OCO
        if product == "margin":
            api = client.margin
            oco = {"symbol": "BTCUSDT", "side": "SELL", "quantity": 1, "price": 6, "stop_price": 4}
        with pytest.raises(OutcomeUnknown, match="order_list_id=3"):
            await api.place_oco(**oco)
        ended = await api.cancel_order_list(symbol="BTCUSDT", client_order_id="mine")
    assert (ended.order_list_id, ended.recovered) == (3, True)


@pytest.mark.usefixtures("both_ways")
async def test_closing_ends_a_search_that_is_waiting_out_a_429(sandbox, client):
    sandbox.faults.cut_next(on="order.place", executed=False)
    sandbox.faults.fail_next(429, -1003, retry_after=20, on="order.status")
    placing = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(4)
    await client.close()
    with pytest.raises(OutcomeUnknown, match="client is closed"):
        await asyncio.wait_for(placing, 0.1)
