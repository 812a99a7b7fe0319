"""Keeps one connection alive: reconnects with backoff, and rolls over before the old one ends."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from typing import Any, Generic, Protocol, TypeVar

from binance_async.core.errors import BinanceError, ConfigError, RateLimited
from binance_async.core.observer import Observer, ReconnectEvent
from binance_async.limits.simulation import uniform
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.socket import Socket

logger = logging.getLogger("binance_async.transport")

# The exchange cuts every connection after 24 hours. The spread keeps a fleet from moving as one.
_LIFETIME_SECONDS = (22.5 * 3600, 23.5 * 3600)
# A connection that dies younger than this does not reset the backoff.
_HEALTHY_SECONDS = 10.0


def backoff(failures: int, first: float = 0.25, longest: float = 15.0) -> float:
    """Seconds to wait after that many failures in a row."""
    return min(longest, first * 2.0 ** min(failures - 1, 16)) * uniform(0.5, 1.0)


class Kept(Protocol):
    @property
    def socket(self) -> Socket: ...

    def retire(self) -> None:
        """A successor is up: finish what is under way, then close."""


C = TypeVar("C", bound=Kept)


class Keeper(Generic[C]):
    """Calls ``open`` whenever a connection is needed, from ``start`` until ``close``.

    ``open`` returns a connection that is ready for use, and closes its own socket if it fails or
    is cancelled. During a planned renewal ``current`` stays the old one until then. ``on_up`` hears
    of each new connection and whether the one before it was still open; ``on_down`` hears why one
    was lost with no successor ready.
    """

    def __init__(
        self,
        name: str,
        open: Callable[[], Awaitable[C]],
        observer: Observer,
        *,
        on_up: Callable[[C, bool], None] = lambda connection, seamless: None,
        on_down: Callable[[str], None] = lambda reason: None,
    ) -> None:
        self.name = name
        self.current: C | None = None
        #: Why the last attempt failed, until one succeeds.
        self.error: Exception | None = None
        self._open = open
        self._observer = observer
        self._on_up = on_up
        self._on_down = on_down
        self._task: asyncio.Task[None] | None = None
        self._sockets: set[Socket] = set()
        self._reason: str | None = None
        self._needed = asyncio.Event()
        self._attempted = asyncio.Event()
        self._closed = False

    def start(self) -> None:
        # A program that cancels every task as it stops may still have orders to cancel.
        if (self._task is None or self._task.done()) and not self._closed:
            self._task = asyncio.create_task(self._run(), name=f"binance_async {self.name}")

    async def connection(self, timeout: float, *, persist: bool = False) -> C | None:
        """The open connection, or ``None`` after a failed attempt or ``timeout`` seconds.

        With ``persist``, failed attempts are waited out too.
        """
        self.start()
        try:
            async with asyncio.timeout(timeout):
                while not (self.current and self.current.socket.is_open):
                    if isinstance(self.error, ConfigError):
                        raise ConfigError(str(self.error))
                    if self._closed or (self.error is not None and not persist):
                        return None
                    await self._attempted.wait()
        except TimeoutError:
            return None
        return self.current

    def renew(self, connection: C, reason: str) -> None:
        """Replace ``connection`` without a break, unless it already has been."""
        if connection is self.current:
            self._reason = reason
            self._needed.set()

    async def close(self) -> None:
        self._closed = True
        self.current = None
        self._announce()
        sockets = tuple(self._sockets)
        for socket in sockets:
            socket.close()
        if self._task is not None:
            self._task.cancel()
            ends: list[asyncio.Future[Any]] = [self._task, *(socket.closed for socket in sockets)]
            await asyncio.wait(ends)

    async def _run(self) -> None:
        loop = asyncio.get_running_loop()
        failures = 0
        while True:
            if failures:
                pause = self.error.retry_after if isinstance(self.error, RateLimited) else 0.0
                await asyncio.sleep(pause + backoff(failures))
            try:
                connection = await self._open()
            except Exception as error:
                failures += 1
                self._failed(error)
                continue
            self._adopt(connection)
            born = loop.time()
            lifetime = uniform(*_LIFETIME_SECONDS)
            timer = loop.call_later(lifetime, self.renew, connection, "it is nearly 24 hours old")
            try:
                await self._needed.wait()
            finally:
                timer.cancel()
            young = loop.time() - born < _HEALTHY_SECONDS
            failures = failures + 1 if young else 0

    def _failed(self, error: Exception) -> None:
        expected = isinstance(error, NotSent | Lost | BinanceError)
        level = logging.WARNING if self.error is None else logging.DEBUG
        logger.log(level, "cannot connect to %s: %s", self.name, error, exc_info=not expected)
        self.error = error
        self._announce()

    def _adopt(self, connection: C) -> None:
        old, self.current, self.error = self.current, connection, None
        seamless = old is not None and old.socket.is_open
        if old is not None and not seamless:
            self._on_down(self._reason or "the connection was cut")
        self._needed.clear()
        self._sockets.add(connection.socket)
        connection.socket.closed.add_done_callback(lambda done: self._lost(connection))
        if self._reason is not None:
            self._observer.reconnected(ReconnectEvent(self.name, self._reason, seamless))
        self._on_up(connection, seamless)
        if old is not None:
            old.retire()
        self._announce()

    def _lost(self, connection: C) -> None:
        self._sockets.discard(connection.socket)
        if connection is self.current:
            self.current = None
            self._reason = connection.socket.closed.result()
            self._needed.set()
            self._on_down(self._reason)

    def _announce(self) -> None:
        self._attempted.set()
        self._attempted = asyncio.Event()
