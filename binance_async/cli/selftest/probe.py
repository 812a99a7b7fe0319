"""Plain connections beside the client's, to see what the client would hide or correct."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, Literal, TypeAlias

import aiohttp
import orjson

from binance_async.cli.selftest.findings import Differs
from binance_async.cli.selftest.products import Product
from binance_async.core.errors import RateLimited
from binance_async.core.venue import Hosts

Transport: TypeAlias = Literal["rest", "ws"]
TRANSPORTS: dict[Transport, str] = {"rest": "REST", "ws": "the WebSocket API"}

_STOP_STATUSES = (403, 418, 429)


class Probe:
    """It signs nothing. No limiter covers it, so the first sign of a limit is ``RateLimited``."""

    def __init__(self, product: Product, hosts: Hosts, timeout: float) -> None:
        #: Those that this venue has for the product.
        self.transports: dict[Transport, str] = (
            TRANSPORTS if hosts.ws_api else {"rest": TRANSPORTS["rest"]}
        )
        self._hosts = hosts
        self._timeout = timeout
        self._path = product.depth_path
        self._params: dict[str, str | int] = {"symbol": product.symbol, "limit": 10}
        depth = {"method": "depth", "params": self._params}
        self._ws_read = depth if product.ws_depth else {"method": "session.status"}
        self._http = aiohttp.ClientSession(cookie_jar=aiohttp.DummyCookieJar())
        self._api: aiohttp.ClientWebSocketResponse | None = None

    async def used_weight(self, transport: Transport) -> int:
        """The weight that a transport reports for this minute, this request's own included."""
        async with asyncio.timeout(self._timeout):
            count = await (self._rest_count() if transport == "rest" else self._ws_count())
        if count is None:
            raise Differs(f"{TRANSPORTS[transport]} reports no used weight")
        return int(count)

    @asynccontextmanager
    async def listen(self, path: str) -> AsyncIterator[list[str]]:
        """Yield the list to which each message from an address on the stream host is added."""
        socket = await self._dial(f"{self._hosts.streams}{path}")
        messages: list[str] = []

        async def read() -> None:
            async for message in socket:
                messages.append(str(message.data))

        reader = asyncio.create_task(read())
        try:
            yield messages
        finally:
            reader.cancel()
            await asyncio.wait([reader])

    async def aclose(self) -> None:
        await self._http.close()

    async def _rest_count(self) -> Any:
        url = self._hosts.rest + self._path
        async with self._http.get(url, params=self._params, allow_redirects=False) as reply:
            await reply.read()
        _stop_at_limit(reply.status)
        return reply.headers.get("X-MBX-USED-WEIGHT-1M")

    async def _ws_count(self) -> Any:
        # Taken out meanwhile, so that a late reply is never read as that of the next request.
        socket, self._api = self._api, None
        socket = socket or await self._dial(str(self._hosts.ws_api))
        await socket.send_json({"id": 1, **self._ws_read})
        reply = orjson.loads(await socket.receive_str())
        self._api = socket
        _stop_at_limit(reply.get("status"))
        for entry in reply.get("rateLimits", ()):
            if (entry["rateLimitType"], entry["interval"]) == ("REQUEST_WEIGHT", "MINUTE"):
                return entry["count"]
        return None

    async def _dial(self, url: str) -> aiohttp.ClientWebSocketResponse:
        try:
            async with asyncio.timeout(self._timeout):
                return await self._http.ws_connect(url)
        except aiohttp.WSServerHandshakeError as error:
            status = error.status
        # Raised out here, as aiohttp's error quotes the address, which may hold a listen key.
        _stop_at_limit(status)
        raise Differs(f"the handshake was refused with {status}")


def _stop_at_limit(status: int) -> None:
    if status in _STOP_STATUSES:
        raise RateLimited(f"the exchange answered {status}", status=status)
