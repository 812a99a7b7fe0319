"""With ``proxy=`` set, account streams go nowhere else."""

import asyncio
from contextlib import asynccontextmanager, suppress
from urllib.parse import urlsplit

import pytest

from binance_async import Client, StreamError, Venue
from tests.account.tools import calls


@asynccontextmanager
async def proxy(forward_to=None):
    """Records each request's head. It forwards to one loopback port, or else to nothing."""
    heads, tasks = [], set()

    async def pipe(reader, writer, seen=None):
        with suppress(ConnectionError):
            while data := await reader.read(65536):
                if seen is not None:
                    seen.append(data.decode("latin-1"))
                writer.write(data)
        writer.close()

    async def serve(reader, writer):
        tasks.add(asyncio.current_task())
        head = await reader.readuntil(b"\r\n\r\n")
        heads.append(head.decode())
        if forward_to is None:
            writer.write(b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 0\r\n\r\n")
            writer.close()
            return
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", forward_to)
        if head.startswith(b"CONNECT"):
            writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        else:
            far_writer.write(head)
        await asyncio.gather(pipe(reader, far_writer, heads), pipe(far_reader, writer))

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as server:
        yield f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}", heads
        await asyncio.gather(*tasks)


@pytest.mark.parametrize("product", ["spot", "margin", "usdm"])
async def test_every_call_and_socket_goes_through_the_proxy(backend, sandbox, product):
    async with (
        proxy(urlsplit(sandbox.url).port) as (url, heads),
        sandbox.client(proxy=url) as client,
        getattr(client, product).user_events(),
    ):
        await asyncio.sleep(61)
        (connection,) = sandbox.connections

    traffic = "".join(heads)
    assert f"GET {connection.path}" in traffic
    rest = [call.name.split()[1] for call in sandbox.requests if call.transport == "rest"]
    assert all(traffic.count(path) == rest.count(path) for path in rest)
    if product == "usdm":
        assert calls(sandbox, "PUT /fapi/v1/listenKey")


@pytest.mark.parametrize("has_key", [False, True])
async def test_a_futures_stream_on_the_testnet_asks_for_no_production_host(
    backend, monkeypatch, has_key
):
    async def send(self, request, *rest):
        asked.append(urlsplit(self._origin).hostname)
        return request.replied(200, {"listenKey": "abc"}, {}, None)

    asked = []
    if has_key:  # Nothing is forwarded, so REST must be answered here for the socket to be tried.
        monkeypatch.setattr("binance_async.transport.rest.Rest.send", send)
    async with (
        proxy() as (url, heads),
        Client("key", "secret", venue=Venue.TESTNET, proxy=url, timeout=2) as client,
    ):
        with pytest.raises(StreamError):
            async with client.usdm.user_events():
                pass

    host = "fstream.binancefuture.com" if has_key else "testnet.binancefuture.com"
    assert {head.split(" HTTP")[0] for head in heads} == {f"CONNECT {host}:443"}
    assert set(asked) <= {"testnet.binancefuture.com"}
