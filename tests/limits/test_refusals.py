"""Firewalls, and waits and counts that cannot be true."""

import asyncio
from contextlib import suppress

import pytest
from aiohttp import web

from binance_async import ApiError, Banned, Client, RateLimited, Unavailable
from tests.support.orders import RESTING
from tests.support.servers import serve

NOW = 1_800_000_001_000
TIME = {"/api/v3/time": {"serverTime": NOW}}
DAY = 86_400


async def poll(call, seconds):
    """Return whether the last call worked."""
    end = asyncio.get_running_loop().time() + seconds
    while asyncio.get_running_loop().time() < end:
        worked = False
        with suppress(ApiError, Unavailable):
            worked = await call() is None
        await asyncio.sleep(0.25)
    return worked


@pytest.mark.parametrize("transport", ["rest", "ws"])
async def test_repeated_403s_pause_the_host_until_one_call_gets_through(start, transport):
    sandbox, client = await start()
    await client.spot.rest.connect()
    sandbox.faults.firewall(10)
    ping = getattr(client.spot, transport).ping
    assert all(await asyncio.gather(*(poll(ping, 18) for _ in range(20))))
    assert 3 <= sandbox.status_counts[403] <= (22 if transport == "rest" else 6)


async def test_403s_on_an_open_socket_pause_it_too(start):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.fail_next(403, count=1000)
    await asyncio.gather(*(poll(client.with_options(max_wait=0).spot.ws.ping, 10) for _ in "ab"))
    assert 3 <= sandbox.status_counts[403] <= 6


async def test_a_pause_for_403s_holds_back_handshakes_but_no_open_socket(start):
    sandbox, client = await start({"max_wait": 0})
    await client.spot.connect()
    sandbox.faults.firewall(60)
    await poll(client.spot.ping, 7)
    refused = sandbox.status_counts[403]
    for call in (client.wallet.system_status, lambda: client.spot.rest.place_order(**RESTING)):
        with pytest.raises(RateLimited, match="firewall"):
            await call()
    await client.spot.place_order(**RESTING)
    sandbox.faults.cut_sockets()
    await asyncio.sleep(3)
    assert sandbox.status_counts[403] == refused


async def test_a_403_now_and_then_pauses_nothing(start):
    sandbox, client = await start({"max_wait": 0})
    for _ in range(5):
        sandbox.faults.fail_next(403)
        with pytest.raises(ApiError) as caught:
            await client.spot.ping()
        assert caught.value.status == 403
        await client.spot.ping()
        await asyncio.sleep(6)


async def test_handshakes_that_alone_get_403s_leave_rest_open():
    async def refuse(request):
        return web.Response(status=403)

    routes = {**TIME, "/ws-api/v3": refuse, "/api/v3/order": {"orderId": 1}}
    async with serve(routes) as server, Client("k", "s", venue=server.url, max_wait=5) as client:
        for _ in range(30):
            await client.spot.place_order(**RESTING)
            await asyncio.sleep(1)
    assert 3 <= len(server.to("/ws-api/v3")) <= 7


async def wait_after(status, transport, wait, message=""):
    async def on_rest(request):
        headers = {"Retry-After": str(wait)} if wait else {}
        return web.json_response({"code": -1003, "msg": message}, status=status, headers=headers)

    async def on_frame(socket, frame):
        error = {"code": -1003, "msg": message, "data": {"serverTime": NOW, "retryAfter": wait}}
        await socket.send_json({"id": frame["id"], "status": status, "error": error})

    async with serve({**TIME, "/api/v3/ping": on_rest}, on_frame) as server:
        async with Client(venue=server.url, max_wait=0) as client:
            with pytest.raises(Banned if status == 418 else RateLimited) as caught:
                await getattr(client.spot, transport).ping()
    return caught.value.retry_after


@pytest.mark.parametrize(("status", "usual"), [(429, 59), (418, 120)])
@pytest.mark.parametrize(
    ("transport", "wait", "message"),
    [
        ("rest", NOW // 1000 + 30, ""),
        ("rest", NOW + 30_000, ""),
        ("rest", 4 * DAY, ""),
        ("rest", -DAY, ""),
        ("rest", "nan", ""),
        ("rest", "9" * 5000, ""),
        ("rest", "Fri, 31 Dec 9999 23:59:59 GMT", ""),
        ("rest", f"Fri, 31 Dec {10**20} 23:59:59 GMT", ""),
        ("rest", None, "IP banned until 9999999999999."),
        ("rest", None, f"current limit is 1 per {'9' * 200} DAY"),
        ("ws", 30, ""),
        ("ws", NOW + 4000 * DAY, ""),
        ("ws", 1e300, ""),
        ("ws", "9" * 5000, ""),
        ("ws", [], ""),
    ],
    ids=lambda value: str(value)[:20],
)
async def test_a_wait_that_binance_never_imposes_is_not_believed(
    status, usual, transport, wait, message
):
    assert await wait_after(status, transport, wait, message) == pytest.approx(usual, abs=1)


@pytest.mark.parametrize(
    ("status", "transport", "wait", "message", "seconds"),
    [
        (418, "rest", 3 * DAY, "", 3 * DAY),
        (418, "ws", NOW + 3000 * DAY, "", 3 * DAY),
        (418, "rest", NOW, f"IP banned until {NOW + 600_000}.", 600),
        (429, "rest", DAY, "", DAY),
    ],
)
async def test_a_long_wait_that_it_may_impose_is(status, transport, wait, message, seconds):
    assert await wait_after(status, transport, wait, message) == pytest.approx(seconds, abs=1)


@pytest.mark.parametrize("transport", ["rest", "ws"])
@pytest.mark.parametrize("field", ["count", "limit", "intervalNum"])
@pytest.mark.parametrize("junk", ["9" * 5000, 10**18, -5, 1e300, None], ids=lambda j: str(j)[:5])
async def test_a_junk_count_costs_no_order_and_stops_nothing(transport, field, junk):
    entry = {"rateLimitType": "ORDERS", "interval": "DAY", "intervalNum": 1, "limit": 160_000}
    replies = iter([entry | {"count": 1}, *[entry | {"count": 2, field: junk}] * 2])

    async def on_rest(request):
        count = str(next(replies)["count"])
        headers = {"X-MBX-USED-WEIGHT-1M": count, "X-MBX-ORDER-COUNT-1D": count}
        return web.json_response({"orderId": 1}, headers=headers)

    async def on_frame(socket, frame):
        reply = {"id": frame["id"], "status": 200, "result": {"orderId": 1}}
        await socket.send_json(reply | {"rateLimits": [next(replies)]})

    async with serve({**TIME, "/api/v3/order": on_rest}, on_frame) as server:
        async with Client("k", "s", venue=server.url, max_wait=0) as client:
            for _ in range(3):
                assert not (await getattr(client.spot, transport).place_order(**RESTING)).recovered
            orders = [usage for usage in client.usage() if usage.name == "spot orders"]
    assert [(usage.limit, 2 <= usage.used <= 3) for usage in orders] == [
        (50, True),
        (160_000, True),
    ]


@pytest.mark.parametrize("junk", [1e23, -1, "nan", "9" * 5000, []], ids=lambda j: str(j)[:5])
async def test_a_junk_server_time_leaves_the_machines_clock_in_use(junk):
    routes = {"/api/v3/time": {"serverTime": junk}, "/api/v3/account": {}}
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        await client.spot.account()
    stamp = server.to("/api/v3/account")[0].query.partition("timestamp=")[2].partition("&")[0]
    assert len(stamp) == 13
