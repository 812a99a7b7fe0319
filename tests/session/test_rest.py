import asyncio
import gzip
import re

import aiohttp
import pytest
from aiohttp import web

from binance_async import (
    ApiError,
    AuthError,
    Client,
    NotFound,
    OrderRejected,
    OutcomeUnknown,
    Unavailable,
)
from tests.support.orders import RESTING
from tests.support.servers import serve

ORIGIN = "http://127.0.0.1:9"  # aioresponses answers in its place.
MIB = 1024 * 1024


@pytest.mark.parametrize(
    ("status", "body", "kind", "words"),
    [
        (403, "<html>\n <h1>Blocked</h1></html>", ApiError, "<html> <h1>Blocked.*firewall"),
        (451, "", ApiError, "empty body.*region"),
        (502, "<html>Bad Gateway</html>", Unavailable, "Bad Gateway"),
        (200, "<html>Log in to the Wi-Fi</html>", Unavailable, "Wi-Fi"),
        (200, "", Unavailable, "empty body"),
        (400, b"\xff\xfe", ApiError, "400"),
        (401, '{"code": -2015, "msg": "Invalid API-key."}', AuthError, "testnet"),
        (400, '{"code": -1022, "msg": "Bad signature."}', AuthError, "binance-async sign"),
    ],
)
async def test_an_odd_reply_is_a_typed_error_that_explains(canned, status, body, kind, words):
    canned.get(re.compile(f"{ORIGIN}/api/v3/account"), status=status, body=body, repeat=True)
    async with Client("key", "secret", venue=ORIGIN) as client:
        with pytest.raises(kind, match=f"GET /api/v3/account.*{words}") as caught:
            await client.spot.account()
    assert (type(caught.value), caught.value.status) == (kind, status)


async def test_refusals_are_sorted_by_what_to_do_next(spot):
    with pytest.raises(OrderRejected, match=r"PRICE_FILTER.*rules") as caught:
        await spot.place_order(**RESTING | {"price": "40000.001"})
    assert (caught.value.code, caught.value.message) == (-1013, "Filter failure: PRICE_FILTER")
    with pytest.raises(NotFound):
        await spot.get_order(symbol="BTCUSDT", order_id=10**9)
    with pytest.raises(NotFound):
        await spot.cancel_order(symbol="BTCUSDT", order_id=10**9)


async def test_a_redirect_is_not_followed():
    async def moved(request):
        raise web.HTTPTemporaryRedirect("/elsewhere")

    async with serve({"/a": moved}) as server, Client("k", "s", venue=server.url) as client:
        with pytest.raises(ApiError, match="Redirects are never followed"):
            await client.request("GET", "/a", signed=True)
        with pytest.raises(OutcomeUnknown, match="status 307"):
            await client.request("POST", "/a", signed=True)
    assert not server.to("/elsewhere")


async def test_connections_are_kept_alive():
    ports = set()

    async def note(request):
        ports.add(request.transport.get_extra_info("peername"))
        return web.json_response({})

    async with serve({"/a": note}) as server, Client(venue=server.url) as client:
        for method in ("GET", "POST", "DELETE"):
            await client.request(method, "/a")
    assert len(ports) == 1


@pytest.mark.parametrize("method", ["PUT", "DELETE", "POST"])
async def test_a_write_on_a_reused_connection_is_never_repeated(method):
    async def cut(request):
        request.transport.abort()
        return web.Response()

    async with serve({"/a": cut, "/b": {}}) as server, Client(venue=server.url) as client:
        await client.request("GET", "/b")
        with pytest.raises(OutcomeUnknown):
            await client.request(method, "/a")
    assert len(server.to("/a")) == 1


async def test_a_write_that_could_not_connect_is_safe_to_repeat():
    async with serve() as server:
        pass
    async with Client("k", "s", venue=server.url) as client:
        with pytest.raises(Unavailable, match=r"could not connect.*no effect"):
            await client.spot.place_order(**RESTING)
        with pytest.raises(Unavailable):
            await client.spot.connect()


@pytest.mark.realtime
async def test_replies_work_up_to_64_mib_and_are_refused_beyond():
    async def large(request):
        body = b'"' + b"x" * (int(request.query["size"]) - 2) + b'"'
        if "zipped" in request.query:
            return web.Response(body=gzip.compress(body, 1), headers={"Content-Encoding": "gzip"})
        return web.Response(body=body)

    async with serve({"/a": large}) as server, Client(venue=server.url, timeout=60) as client:
        assert len(await client.request("GET", "/a", {"size": 64 * MIB})) == 64 * MIB - 2
        for extra in ({}, {"zipped": 1}):
            with pytest.raises(Unavailable, match="64 MiB"):
                await client.request("GET", "/a", {"size": 64 * MIB + 1, **extra})
    assert len(server.to("/a")) == 3


async def test_a_timeout_does_not_leave_the_callers_task_cancelling(sandbox, client):
    sandbox.faults.drop_next_reply()
    async with asyncio.timeout(60):
        assert (await client.with_options(timeout=1).spot.account()).can_trade
    assert (asyncio.current_task().cancelling(), client.stats().retries) == (0, 1)


async def test_a_cancel_at_the_very_moment_of_a_timeout_is_not_swallowed(sandbox, client):
    await client.spot.connect()
    sandbox.faults.drop_next_reply()
    with pytest.raises(TimeoutError):
        async with asyncio.timeout(1):
            await client.with_options(timeout=1).spot.account()


async def test_closing_during_a_name_lookup_does_not_cancel_the_caller(monkeypatch):
    async def never(*args, **kwargs):
        await asyncio.Event().wait()

    async with serve() as server:
        client = Client(venue=server.url.replace("127.0.0.1", "localhost"))
        monkeypatch.setattr(aiohttp.DefaultResolver, "resolve", never)
        with pytest.raises(Unavailable):
            await client.spot.connect()
        call = asyncio.create_task(client.spot.ping())
        await asyncio.sleep(0.1)
        await client.close()
        with pytest.raises(Unavailable):
            await call
