"""A client that is used from the wrong place says so before anything is sent."""

import asyncio
import os
import subprocess
import sys

import pytest

from binance_async import ConfigError
from tests.support.orders import MARKET, placements

FORK = f"""
import asyncio, os, signal, sys, traceback
from binance_async import Client, ConfigError

def in_child(work):
    if (pid := os.fork()) == 0:
        signal.alarm(20)
        try:
            work()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    assert os.waitpid(pid, 0)[1] == 0

async def refused():
    for api in (client.spot.ws, client.spot.rest, client.margin):
        try:
            await api.place_order(**{MARKET | {"side": "SELL"}})
        except ConfigError as error:
            assert "forked" in str(error)
        else:
            raise AssertionError("it was sent")
    await client.close()

async def read_with(own):
    async with own:
        await asyncio.wait_for(own.spot.depth(symbol="BTCUSDT", limit=5000), 10)

def make():
    return Client(sys.argv[2], sys.argv[3], venue=sys.argv[1])

loop, client, unused = asyncio.new_event_loop(), make(), make()
loop.run_until_complete(client.spot.connect())
in_child(lambda: asyncio.run(refused()))
in_child(lambda: loop.run_until_complete(refused()))
reads = [loop.create_task(client.spot.depth(symbol="BTCUSDT", limit=5000)) for _ in range(10)]
loop.run_until_complete(asyncio.sleep(0))
in_child(lambda: asyncio.run(read_with(make())))
in_child(lambda: asyncio.run(read_with(unused)))
loop.run_until_complete(asyncio.gather(*reads))
order = loop.run_until_complete(client.spot.ws.place_order(**{MARKET}))
assert order.side == "BUY" and not order.recovered and not client.stats().reconnects
loop.run_until_complete(client.close())
"""


@pytest.mark.realtime
@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
async def test_a_forked_child_needs_a_client_of_its_own(sandbox):
    key = sandbox.account.keys["hmac"]
    command = [sys.executable, "-c", FORK, sandbox.url, key.api_key, key.api_secret]
    done = await asyncio.to_thread(subprocess.run, command, capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert [request.params["side"] for request in placements(sandbox)] == ["BUY"]


@pytest.mark.realtime
async def test_another_thread_is_refused_and_the_client_works_on(sandbox, client):
    async def listen():
        async with client.spot.streams.trades("BTCUSDT"):
            pass

    await client.spot.connect()
    for work in (
        lambda: client.spot.ws.place_order(**MARKET),
        lambda: client.spot.rest.place_order(**MARKET),
        lambda: client.margin.place_order(**MARKET),
        lambda: client.request("POST", "/api/v3/order", MARKET),
        client.spot.connect,
        listen,
        client.close,
    ):
        with pytest.raises(ConfigError, match="one event loop"):
            await asyncio.to_thread(asyncio.run, work())
    assert not placements(sandbox)

    loop, order = asyncio.get_running_loop(), client.spot.place_order(**MARKET)
    handed_over = await asyncio.to_thread(asyncio.run_coroutine_threadsafe, order, loop)
    assert (await asyncio.wrap_future(handed_over)).status == "FILLED"


async def test_a_hook_can_be_assigned(client):
    seen = []
    client.hooks.on_call = seen.append
    await client.spot.place_order(**MARKET)
    client.hooks.on_call += [seen.append]
    await client.spot.ping()
    client.hooks.on_call = None
    await client.spot.ping()
    assert [event.operation for event in seen] == ["POST /api/v3/order", *["GET /api/v3/ping"] * 2]


@pytest.mark.parametrize("value", [7, "print", [print, 7]])
async def test_what_is_no_hook_is_refused_at_the_assignment(client, value):
    with pytest.raises(ConfigError, match=r"hooks\.on_gap takes a callback"):
        client.hooks.on_gap = value
