import asyncio
import logging
import pickle
import ssl
import subprocess
import sys
import traceback
from urllib.parse import urlsplit

import pytest
import trustme
from aiohttp import web

from binance_async import BinanceError, Client, ConfigError, RateLimited, Unavailable, Venue
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import MARKET, RESTING, placements
from tests.support.servers import proxy, serve


def test_errors_cross_a_process_boundary():
    error = pickle.loads(pickle.dumps(RateLimited("slow", retry_after=3, code=-1003)))
    assert (str(error), error.retry_after, error.code) == ("slow", 3, -1003)


@pytest.mark.parametrize(
    ("venue", "product"),
    [(Venue.TESTNET, "margin"), (Venue.DEMO, "wallet"), (Venue.US, "usdm"), (Venue.US, "margin")],
)
def test_a_product_that_a_venue_lacks_is_an_error(venue, product):
    with pytest.raises(ConfigError, match="has no"):
        getattr(Client(venue=venue), product)


@pytest.mark.parametrize("product", ["spot", "usdm"])
def test_demo_streams_come_from_the_market_that_demo_orders_trade_on(product):
    hosts = Venue.DEMO._hosts(product)
    assert hosts.rest.startswith("https://demo-")
    assert hosts.streams.startswith("wss://demo-")


@pytest.mark.parametrize(
    "arguments",
    [
        {"timeout": 0},
        {"timeout": None},
        {"max_wait": -1},
        {"max_order_wait": float("nan")},
        {"recv_window": 0},
        {"recv_window": "1.0001"},
        {"proxy": "ftp://user:hunter2@127.0.0.1:1"},
        {"ssl": False},
        {"venue": "ftp://user:hunter2@127.0.0.1"},
        {"venue": None},
    ],
)
def test_a_bad_argument_is_named(arguments):
    with pytest.raises(ConfigError, match="|".join([*arguments, "origin"])) as caught:
        Client(**arguments)
    assert "hunter2" not in str(caught.value)


async def test_public_data_needs_no_key_and_the_rest_says_what_is_missing(sandbox):
    async with Client(venue=sandbox.venue) as client:
        assert not sandbox.requests
        assert (await client.spot.depth(symbol="BTCUSDT")).bids
        with pytest.raises(ConfigError, match="needs api_key"):
            await client.spot.account()


async def test_a_view_has_its_own_options_on_the_same_connection(sandbox, client):
    await client.with_options(recv_window=900).spot.place_order(**RESTING)
    await client.spot.place_order(**RESTING)
    assert [call.params.get("recvWindow") for call in placements(sandbox)] == ["900", None]
    assert len(sandbox.connections) == 1


async def test_after_connect_an_order_is_one_request(sandbox, client):
    await client.spot.connect()
    before = len(sandbox.requests)
    await client.spot.place_order(**RESTING)
    assert len(sandbox.requests) == before + 1


async def test_close_leaves_no_task_or_socket_and_fails_waiting_calls(backend):
    async with Sandbox(limits=Limits(weight=100)) as sandbox:
        before = asyncio.all_tasks()
        client = sandbox.client()
        await client.spot.connect()
        calls = asyncio.gather(*(client.spot.account() for _ in range(20)), return_exceptions=True)
        await asyncio.sleep(0.5)
        await client.close()
        assert isinstance((await calls)[-1], Unavailable)
        await asyncio.sleep(0.1)
        assert (asyncio.all_tasks(), sandbox.connections) == (before, [])
        with pytest.raises(ConfigError, match="closed"):
            await client.spot.ping()


def test_no_warning_at_exit_in_development_mode(backend):
    program = f"""
import asyncio
from binance_async.sandbox import Sandbox

async def main():
    async with Sandbox() as sandbox, sandbox.client() as client:
        await client.spot.place_order(**{RESTING})

asyncio.run(main())
"""
    command = [sys.executable, "-X", "dev", "-c", program]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    # Development mode also reports slow callbacks, and a first import is one.
    assert [line for line in done.stderr.splitlines() if " took " not in line] == []


async def test_the_proxy_and_tls_settings_serve_every_connection(backend):
    authority = trustme.CA()
    server_side, trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), ssl.create_default_context()
    authority.issue_cert("127.0.0.1").configure_cert(server_side)
    authority.configure_trust(trusting)
    async with Sandbox(ssl=server_side) as sandbox, proxy(urlsplit(sandbox.url).port) as hop:
        async with sandbox.client(proxy=hop.url, ssl=trusting) as client:
            await client.spot.rest.place_order(**RESTING)
            await client.spot.ws.place_order(**RESTING)
        assert len(hop.seen) == 2
        async with sandbox.client() as untrusting:
            with pytest.raises(Unavailable, match="CERTIFICATE_VERIFY_FAILED"):
                await untrusting.spot.place_order(**RESTING)


@pytest.mark.parametrize("key", ["hmac", "ed25519"])
async def test_no_secret_reaches_a_log_a_repr_or_an_exception(backend, sandbox, caplog, key):
    caplog.set_level(1)
    logging.getLogger("aiohttp.access").disabled = True
    held, texts = sandbox.account.keys[key], []
    async with sandbox.client(key=key, timeout=1) as client:
        for spot in (client.spot.ws, client.spot.rest):
            for fault in (sandbox.faults.cut_next, sandbox.faults.drop_next_reply):
                fault(4)
                with pytest.raises(BinanceError) as caught:
                    await spot.account()
                texts += [*traceback.format_exception(caught.value), repr(caught.value.__context__)]
        texts += [repr(client), repr(vars(client)), repr(vars(client._wiring)), caplog.text]
    for secret in (held.api_key, getattr(held, "api_secret", None) or "BEGIN", "signature="):
        assert secret not in "".join(texts)


async def test_a_page_that_echoes_the_request_is_scrubbed():
    async def echo(request):
        return web.Response(status=403, text=f"Denied: {request.raw_path}")

    async with serve({"/a": echo}) as server, Client("k", "s", venue=server.url) as client:
        with pytest.raises(BinanceError, match="signature=<hidden>"):
            await client.request("GET", "/a", signed=True)


async def test_hooks_see_calls_and_waits_and_cannot_harm_an_order(caplog):
    async def failing_later(event):
        raise RuntimeError("late")

    async with Sandbox(limits=Limits(orders=1)) as sandbox, sandbox.client() as client:
        calls, waits = [], []
        client.hooks.on_call += [lambda event: 1 / 0, failing_later, calls.append]
        client.hooks.on_wait.append(waits.append)
        spot = client.with_options(max_order_wait=20).spot
        await spot.place_order(**RESTING)
        await spot.place_order(**MARKET)
        await asyncio.sleep(0.1)
    assert [(call.operation, call.error) for call in calls] == [("POST /api/v3/order", None)] * 2
    assert client.stats().limiter_wait_seconds == waits[0].seconds > 0
    assert caplog.text.count("a hook raised") == 4


async def test_a_connection_is_replaced_before_24_hours(sandbox, client, monkeypatch):
    monkeypatch.setattr("binance_async.transport.socket._CHECK_SECONDS", 3600)
    await client.spot.connect()
    await asyncio.sleep(24.5 * 3600)
    assert sandbox.disconnects == {"client": 1}
    assert not (await client.spot.ws.place_order(**RESTING)).recovered


def test_a_second_event_loop_is_refused_before_anything_is_sent():
    client = Client(venue="http://127.0.0.1:9")

    async def touch():
        return client.spot._session

    asyncio.run(touch())
    with pytest.raises(ConfigError, match="one event loop"):
        asyncio.run(client.spot.ping())
    asyncio.run(client.close())
