"""Hears the reply to a REST write whose caller has stopped waiting.

The exchange says that its backend is slow after 10 s, which is just when a caller gives up.
That reply decides whether silence may be taken to mean that the order was not placed.
"""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import aiohttp

from binance_async.transport import replies

_LINGER_SECONDS = 12.0
_BODY_SECONDS = 3.0
_LONGEST_ERROR = 65_536

#: Takes a failure in the shape of a WebSocket API frame, and the reply's headers.
OnFailure = Callable[[dict[str, Any], Mapping[str, str]], None]


class LateReplies:
    """``on_failure`` gets each late failure, with as much of its body as came."""

    def __init__(self, on_failure: OnFailure) -> None:
        self._on_failure = on_failure
        self._tasks: set[asyncio.Task[None]] = set()
        self._closed = False
        adopt = self._adopt

        # A task for every write would be plainer, but costs each one two turns of the loop.
        class Response(aiohttp.ClientResponse):
            def close(self) -> None:
                if self.method != "GET" and not self.status and self.connection is not None:
                    adopt(self.connection.protocol)
                super().close()

        self.response_class = Response

    async def close(self) -> None:
        self._closed = True
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks)

    def _adopt(self, protocol: Any) -> None:
        if self._closed or protocol is None or not protocol.is_connected():
            return
        # aiohttp is about to close the connection, and leaves alone what it cannot see.
        transport, protocol.transport = protocol.transport, None
        task = asyncio.create_task(
            self._listen(protocol, transport), name="binance_async late reply"
        )
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: transport.abort())

    async def _listen(self, protocol: Any, transport: Any) -> None:
        protocol.transport = transport  # Without it, aiohttp will not wait for the rest of a body.
        with suppress(Exception):  # Whatever goes wrong, there was no reply.
            async with asyncio.timeout(_LINGER_SECONDS):
                head, payload = await protocol.read()
            if head.code >= 400:
                self._on_failure(
                    {"status": head.code, "error": await _error(payload)}, head.headers
                )


async def _error(payload: aiohttp.StreamReader) -> Any:
    content = b""
    with suppress(Exception):  # The status counts even if the body never comes.
        async with asyncio.timeout(_BODY_SECONDS):
            while chunk := await payload.read(_LONGEST_ERROR - len(content)):
                content += chunk
        return replies.decode(replies.inflate(content, bulk=False), bulk=False)
    return replies.Unreadable("")
