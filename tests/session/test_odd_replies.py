"""Whatever a gateway answers, the caller gets the truth or an error of this package."""

import gzip
import pickle
import tracemalloc
from functools import cache

import pytest
from aiohttp import web

from binance_async import (
    ApiError,
    BinanceError,
    Client,
    NotFound,
    OrderRejected,
    OutcomeUnknown,
    Unavailable,
)
from tests.support.orders import MARKET, RESTING, placements
from tests.support.servers import serve

DEEP = "[" * 1000 + "]" * 1000
GZIP = {"Content-Encoding": "gzip"}
ROUTES = {
    "spot.ws": "order.place",
    "spot.rest": "POST /api/v3/order",
    "margin": "POST /sapi/v1/margin/order",
    "usdm.ws": "order.place",
    "usdm.rest": "POST /fapi/v1/order",
}


@cache
def bomb():
    return gzip.compress(b"[" + b"[]," * (20 * 1024 * 1024) + b"[]]", 6)


def api(client, name):
    for part in name.split("."):
        client = getattr(client, part)
    return client


@pytest.mark.parametrize("name", ROUTES)
@pytest.mark.parametrize(
    ("status", "body"),
    [
        (302, {}),
        (499, "Client Closed Request"),
        (499, {"code": 499, "message": "closed"}),
        (200, {"success": False}),
        (503, DEEP),
        (200, '{"orderId": ' + DEEP + "}"),
        (503, {"code": 1e300, "data": {"retryAfter": 1e300}}),
    ],
    ids=["302", "499", "499 as a code", "no success", "deep 503", "deep 200", "huge numbers"],
)
async def test_a_fill_behind_a_gateways_answer_is_found(sandbox, client, name, status, body):
    if name == "margin":
        await client.wallet.transfer(type="MAIN_MARGIN", asset="USDT", amount="1000")
    sandbox.faults.junk_next(status, body, executed=True, on=ROUTES[name])

    order = await api(client, name).place_order(**MARKET | {"quantity": "0.01"})

    assert (order.recovered, order.status) == (True, "FILLED")
    assert [request.name for request in sandbox.requests].count(ROUTES[name]) == 1


async def test_a_gateways_notice_is_no_result(sandbox, client, spot):
    sandbox.faults.junk_next(200, {"message": "maintenance"})
    assert (await spot.account()).balances
    sandbox.faults.junk_next(200, {"message": "maintenance"}, count=4)
    with pytest.raises(Unavailable, match="maintenance"):
        await spot.open_orders()
    sandbox.faults.junk_next(200, {"error": "maintenance"})
    with pytest.raises(OutcomeUnknown):
        await client.wallet.transfer(type="MAIN_MARGIN", asset="USDT", amount="1")


@pytest.mark.parametrize("status", [400, 404, 413, 451])
async def test_a_status_that_blames_the_request_is_a_refusal(sandbox, spot, status):
    sandbox.faults.junk_next(status, {"message": "no"})
    with pytest.raises(ApiError) as caught:
        await spot.place_order(**MARKET)
    assert caught.value.status == status


async def test_no_success_is_a_refusal_only_from_wapi_or_with_a_code():
    no = {"success": False, "msg": "no"}
    routes = {"/wapi/v3/withdraw.html": no, "/api/coded": no | {"code": "100001"}, "/api/bare": no}
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        for path in ("/wapi/v3/withdraw.html", "/api/coded"):
            with pytest.raises(ApiError):
                await client.request("POST", path, signed=True)
        with pytest.raises(OutcomeUnknown):
            await client.request("POST", "/api/bare", signed=True)
        with pytest.raises(ApiError):
            await client.request("GET", "/api/bare")


@pytest.mark.parametrize(
    "headers",
    [
        {"X-MBX-USED-WEIGHT-1M": "9" * 5000},
        {"Retry-After": "Fri, 25 Dec 100000000000000000000 00:00:00 GMT"},
        {"Content-Encoding": "gzip"},
    ],
    ids=["weight", "date", "not gzip"],
)
async def test_a_fill_behind_unreadable_headers_is_found(sandbox, client, headers):
    sandbox.faults.junk_next(503, "busy", headers, executed=True)
    assert (await client.spot.rest.place_order(**MARKET)).status == "FILLED"


@pytest.mark.parametrize("status", [200, 400])
async def test_a_deeply_nested_error_can_be_shown_and_stored(sandbox, spot, status):
    sandbox.faults.junk_next(status, '{"code": -1100, "data": ' + DEEP + "}", count=9)
    with pytest.raises(BinanceError) as caught:
        await spot.account()
    assert repr(pickle.loads(pickle.dumps(caught.value))) == repr(caught.value)


async def test_a_gzip_bomb_for_an_order_is_not_unpacked(sandbox, client):
    await client.spot.connect()
    sandbox.faults.junk_next(200, bomb(), GZIP, executed=True)
    tracemalloc.start()
    try:
        order = await client.spot.rest.place_order(**MARKET)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()

    assert order.recovered
    assert len(placements(sandbox)) == 1
    assert peak < 20 * 1024 * 1024


async def test_a_gzip_bomb_for_a_read_is_not_parsed(sandbox, client):
    sandbox.faults.junk_next(200, bomb(), GZIP)
    with pytest.raises(Unavailable, match="more values"):
        await client.spot.open_orders()


async def test_a_huge_frame_for_an_order_is_not_parsed(sandbox, client):
    sandbox.faults.junk_next(200, {"orderId": 7, "x": "x" * 5_000_000}, executed=True)
    order = await client.spot.ws.place_order(**MARKET)
    assert (order.recovered, order.status) == (True, "FILLED")


async def test_a_large_compressed_read_is_read():
    rows = [{"symbol": f"S{number}", "filler": "x" * 500} for number in range(10_000)]

    async def compressed(request):
        assert request.headers["Accept-Encoding"] == "gzip"
        response = web.json_response(rows)
        response.enable_compression()
        return response

    async with serve({"/api/rows": compressed}) as server, Client(venue=server.url) as client:
        assert await client.request("GET", "/api/rows") == rows


@pytest.mark.parametrize("status", [400, 404])
async def test_an_archived_order_is_not_found(sandbox, spot, status):
    sandbox.faults.fail_next(status, -2026)
    with pytest.raises(NotFound) as caught:
        await spot.get_order(symbol="BTCUSDT", order_id=1)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), OrderRejected)


async def test_the_same_code_for_a_futures_order_is_only_a_rejection(sandbox, client):
    error = {"code": -2026, "msg": "This OrderType is not supported when reduceOnly."}
    sandbox.faults.junk_next(400, error)
    with pytest.raises(OrderRejected) as caught:
        await client.usdm.place_order(**MARKET)
    assert not isinstance(caught.value, NotFound)


async def test_a_failed_cancel_replace_gives_each_halfs_reason(spot):
    filled = await spot.place_order(**MARKET)
    reasons = "cancel: FAILURE, -2011 Unknown order sent; new order: NOT_ATTEMPTED"
    with pytest.raises(OrderRejected, match=reasons):
        await spot.cancel_replace_order(
            **RESTING, cancel_replace_mode="STOP_ON_FAILURE", cancel_order_id=filled.order_id
        )


async def test_a_migrated_margin_account_is_told_what_to_use_instead(sandbox, client):
    sandbox.margin.migrate()
    with pytest.raises(OrderRejected, match=r"-3116.*use STOP_LOSS_LIMIT"):
        await client.margin.place_order(**MARKET | {"type": "STOP_LOSS", "stop_price": "90000"})
    with pytest.raises(ApiError, match=r"-3086.*user_events\(\)"):
        await client.request("POST", "/sapi/v1/userListenToken")
