"""What the clients of one process know together, and what outlives each of them."""

import asyncio

import pytest
from aiohttp import web

from binance_async import Banned, Client, RateLimited
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import RESTING, sent
from tests.support.servers import serve


@pytest.mark.parametrize("limit", [{"weight": 100}, {"orders": 3}])
async def test_a_new_client_for_each_call_gets_no_429(limit):
    async with Sandbox(limits=Limits(**limit)) as sandbox:
        await asyncio.sleep(61 - sandbox.now() % 60_000 / 1000)
        for _ in range(8):
            async with sandbox.client(max_order_wait=None) as client:
                await client.spot.place_order(**RESTING)
                await client.spot.account()
    assert set(sandbox.status_counts) == {200}


async def test_once_the_connections_are_used_up_an_order_takes_rest_at_once(sandbox):
    await asyncio.sleep(301 - sandbox.now() % 300_000 / 1000)
    for _ in range(300):
        async with sandbox.client() as client:
            await client.spot.ws.ping()
    started = sandbox.now()
    async with sandbox.client() as client:
        await client.spot.place_order(**RESTING)
    assert (set(sandbox.status_counts), sandbox.now() - started < 1000) == ({200}, True)


async def test_the_next_client_does_not_pay_for_the_limits_again(sandbox):
    for _ in range(3):
        async with sandbox.client() as client:
            await client.spot.ping()
    assert len(sent(sandbox, "GET /api/v3/exchangeInfo")) == 1


def address(reply):
    """Stands for a proxy, and for the exchange as it answers that proxy's address."""

    class Routes:
        def get(self, _):
            return handle

    async def handle(request):
        return web.json_response({"serverTime": 1_800_000_001_000}, **reply)

    return serve(Routes())


async def test_a_report_on_one_proxys_address_frees_no_weight_on_another():
    async with (
        serve() as origin,
        address({"headers": {"X-MBX-USED-WEIGHT-1M": "5990"}}) as busy,
        address({"headers": {"X-MBX-USED-WEIGHT-1M": "10"}}) as quiet,
        Client(venue=origin.url, proxy=busy.url, max_wait=0) as first,
        Client(venue=origin.url, proxy=quiet.url, max_wait=0) as second,
    ):
        for _ in range(2):
            with pytest.raises(RateLimited):
                await first.spot.ping()
            await second.spot.ping()


async def test_a_ban_on_one_proxys_address_stops_no_other():
    async with (
        serve() as origin,
        address({"status": 418}) as banned,
        address({}) as free,
        Client(venue=origin.url, proxy=banned.url) as first,
        Client(venue=origin.url, proxy=free.url) as second,
    ):
        with pytest.raises(Banned):
            await first.spot.ping()
        await second.spot.ping()


async def test_limits_that_a_full_window_kept_unread_are_asked_for_again():
    async with Sandbox(limits=Limits(weight=100, orders=3)) as sandbox, sandbox.client() as first:
        await asyncio.sleep(61 - sandbox.now() % 60_000 / 1000)
        await asyncio.gather(*(first.spot.account() for _ in range(3)))
        async with sandbox.client(account=sandbox.add_account(), max_order_wait=None) as second:
            await second.spot.ping()
            await asyncio.sleep(60)
            await second.spot.ping()
            await asyncio.sleep(1)
            await asyncio.gather(*(second.spot.rest.place_order(**RESTING) for _ in range(5)))
    assert set(sandbox.status_counts) == {200}
