"""Exchanges that copy Binance's signing, and Binance's own retired ``/wapi``."""

import asyncio
import time
from dataclasses import replace
from urllib.parse import parse_qs

import pytest
from aiohttp import web

from binance_async import ApiError, Client, ConfigError, OutcomeUnknown, RateLimited, Venue
from examples.other_venue import HEADER, KEY, SECRET, small_exchange
from tests.support.servers import serve

ORDER = {"symbol": "币安人生USDT", "price": "1.5"}


@pytest.mark.parametrize("path", ["/api/v1/spot/order", "/api/v1/futures/order"])
@pytest.mark.parametrize(
    ("query", "body"), [(ORDER, None), (None, ORDER), ({"symbol": "币安人生USDT"}, {"price": 1.5})]
)
async def test_any_path_is_signed_in_the_query_the_body_or_both(path, query, body):
    async with small_exchange() as origin:
        venue = Venue.at(origin, api_key_header=HEADER)
        async with Client(KEY, SECRET, venue=venue, recv_window=10_000_000) as client:
            reply = await client.request("POST", path, params=query, body=body, signed=True)
    assert reply == {"code": 200, "msg": "success", "data": ORDER | {"recvWindow": "10000000"}}


async def test_without_a_time_endpoint_the_local_clock_serves_and_it_is_asked_once():
    async with serve({"/a": {}}) as server, Client("k", "s", venue=server.url) as client:
        for _ in range(3):
            await client.request("GET", "/a", signed=True)
    stamp = int(parse_qs(server.to("/a")[0].query)["timestamp"][0])
    assert abs(stamp / 1000 - time.time()) < 30
    assert len(server.to("/api/v3/time")) == 1


async def test_without_a_limits_endpoint_the_reply_headers_serve():
    async def nearly_full(request):
        return web.json_response({}, headers={"X-MBX-USED-WEIGHT-1M": "5999"})

    async with serve({"/a": nearly_full}) as server:
        async with Client(venue=server.url, max_wait=0) as client:
            await client.request("GET", "/a")
            with pytest.raises(RateLimited):
                await client.request("GET", "/a", weight=5)


async def test_the_sapi_paths_of_binance_us_are_reached_on_the_spot_budget():
    path = "/sapi/v1/asset/query/trading-fee"
    async with serve({path: []}) as server:
        venue = replace(Venue.US, _origin=Venue.at(server.url)._origin)
        async with Client("k", "s", venue=venue, max_wait=0) as client:
            assert await client.request("GET", path, signed=True, weight=700) == []
            assert max(usage.used for usage in client.usage()) >= 700
    assert "signature" in parse_qs(server.to(path)[0].query)


async def test_wapi_says_no_with_status_200():
    routes = {
        "/wapi/v3/withdraw.html": {"success": False, "msg": "Insufficient balance"},
        "/wapi/v3/tradeFee.html": {"success": True, "tradeFee": []},
    }
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        assert (await client.request("GET", "/wapi/v3/tradeFee.html", signed=True))["success"]
        with pytest.raises(ApiError) as caught:
            await client.request("POST", "/wapi/v3/withdraw.html", {"asset": "ETH"}, signed=True)
    assert (caught.value.status, caught.value.message) == (200, "Insufficient balance")


async def test_a_504_on_a_wapi_withdrawal_is_outcome_unknown():
    async def gateway_timeout(request):
        return web.Response(status=504)

    path = "/wapi/v3/withdraw.html"
    async with serve({path: gateway_timeout}) as server:
        async with Client("k", "s", venue=server.url) as client:
            with pytest.raises(OutcomeUnknown):
                await client.request("POST", path, {"asset": "ETH"}, signed=True)
            await asyncio.sleep(60)
    assert len(server.to(path)) == 1


@pytest.mark.parametrize(
    "arguments",
    [
        ("GET", "api/v3/ping"),
        ("GET", "/a?b=1"),
        ("GET", "https://example.invalid/a"),
        ("FETCH", "/a"),
        ("GET", "/a", None, {"b": 1}),
        ("GET", "/a", {"b&c": 1}),
        ("GET", "/a", {"b": object()}),
        ("GET", "/a", {"signature": "x"}),
    ],
)
async def test_a_malformed_request_is_refused_unsent(arguments):
    async with serve() as server, Client(venue=server.url) as client:
        with pytest.raises(ConfigError):
            await client.request(*arguments)
    assert not server.seen
