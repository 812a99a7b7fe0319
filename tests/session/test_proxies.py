"""SOCKS and HTTP proxies with passwords, for REST and every socket."""

import asyncio
import socket
import ssl
from base64 import b64decode
from contextlib import asynccontextmanager, closing, suppress
from urllib.parse import urlsplit

import pytest
import trustme

from binance_async import Client, ConfigError, Unavailable
from binance_async.sandbox import Sandbox
from tests.support.orders import RESTING, placements

CREDENTIALS, ENCODED = b"me:p@ss!%41", "me:p%40ss%21%2541"


async def socks5(reader, writer):
    async def field():
        return await reader.readexactly((await reader.readexactly(1))[0])

    await reader.readexactly(1)
    await field()
    writer.write(b"\5\2")
    await reader.readexactly(1)
    if await field() + b":" + await field() != CREDENTIALS:
        return writer.write(b"\1\1")
    writer.write(b"\1\0")
    is_name = (await reader.readexactly(4))[3] == 3
    host = (await field()).decode() if is_name else socket.inet_ntoa(await reader.readexactly(4))
    port = int.from_bytes(await reader.readexactly(2))
    writer.write(b"\5\0\0\1" + bytes(6))
    return f"{host}:{port}"


async def http(reader, writer):
    head = (await reader.readuntil(b"\r\n\r\n")).decode()
    if b64decode(head.partition("Basic ")[2].partition("\r")[0]) != CREDENTIALS:
        return writer.write(b"HTTP/1.1 407 Who\r\nContent-Length: 0\r\n\r\n")
    writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
    return head.split()[1]


@asynccontextmanager
async def proxy(scheme, only_port):
    """Yields its address and the targets asked for. It forwards to one loopback port alone."""
    targets, tasks = [], set()

    async def pipe(reader, writer):
        with suppress(OSError), closing(writer):
            while data := await reader.read(65536):
                writer.write(data)

    async def handle(reader, writer):
        tasks.add(asyncio.current_task())
        with closing(writer):
            if target := await (http if scheme == "http" else socks5)(reader, writer):
                targets.append(target)
                far_reader, far_writer = await asyncio.open_connection("127.0.0.1", only_port)
                await asyncio.gather(pipe(reader, far_writer), pipe(far_reader, writer))

    async with await asyncio.start_server(handle, "127.0.0.1", 0) as server:
        yield f"127.0.0.1:{server.sockets[0].getsockname()[1]}", targets
        await asyncio.gather(*tasks)


@pytest.fixture
async def secure():
    authority = trustme.CA()
    server_side, trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), ssl.create_default_context()
    authority.issue_cert("127.0.0.1", "localhost").configure_cert(server_side)
    authority.configure_trust(trusting)
    async with Sandbox(ssl=server_side) as sandbox:
        yield sandbox, trusting


@pytest.mark.parametrize("scheme", ["http", "socks5", "socks5h"])
async def test_rest_and_every_socket_take_the_proxy(backend, secure, scheme):
    sandbox, trusting = secure
    port, key = urlsplit(sandbox.url).port, sandbox.account.keys["hmac"]
    async with (
        proxy(scheme, port) as (address, targets),
        Client(
            key.api_key,
            key.api_secret,
            venue=f"https://localhost:{port}",
            proxy=f"{scheme}://{ENCODED}@{address}",
            ssl=trusting,
        ) as client,
    ):
        await client.spot.rest.place_order(**RESTING)
        await client.spot.ws.place_order(**RESTING)
        async with client.spot.streams.trades("BTCUSDT"), client.spot.user_events():
            assert len(sandbox.connections) == 3
            # The proxy is given the name, so that no lookup bypasses it.
            assert targets == [f"localhost:{port}"] * 4


@pytest.mark.parametrize("scheme", ["http", "socks5"])
async def test_a_refusing_proxy_leaves_no_doubt_and_shows_no_password(backend, secure, scheme):
    sandbox, trusting = secure
    async with (
        proxy(scheme, urlsplit(sandbox.url).port) as (address, _),
        sandbox.client(proxy=f"{scheme}://me:hunter2@{address}", ssl=trusting) as client,
    ):
        for api in (client.spot.rest, client.spot.ws):
            with pytest.raises(Unavailable, match="could not connect") as caught:
                await api.place_order(**RESTING)
            assert "hunter2" not in str(caught.value)
    assert not placements(sandbox)


def test_socks_without_its_extra_says_what_to_install(monkeypatch):
    monkeypatch.setattr("binance_async.transport.network.find_spec", lambda name: None)
    with pytest.raises(ConfigError, match=r"binance-async\[socks\]"):
        Client(proxy="socks5://127.0.0.1:1080")
