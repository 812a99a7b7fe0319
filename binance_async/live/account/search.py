"""Passes on an account's fills in order, and searches over REST for those that a gap hid."""

import asyncio
import logging
from collections.abc import AsyncGenerator, AsyncIterator, Awaitable, Callable, Iterable
from itertools import count
from typing import Protocol, TypeVar

from binance_async.core.account_events import AccountFill
from binance_async.core.errors import ApiError
from binance_async.live.account.fills import Batch, Seen, in_order
from binance_async.session.session import Session

T = TypeVar("T")
logger = logging.getLogger("binance_async.account")

#: What a call about a symbol that does not exist, or no longer does, is answered with.
NO_SUCH_SYMBOL = frozenset({-1100, -1121, -1122})

# Guesses beyond these are made one a second, once the account is in sync.
_QUICK_GUESSES = 25
_GUESS_SECONDS = 1.0
_AT_ONCE = 8
# More than these are dropped, and read over REST once that works again.
_HELD_FROM_STREAM = 10_000


async def for_each(work: Callable[[T], Awaitable[object]], items: Iterable[T]) -> None:
    """Do the work on a few items at a time. The first error stops the rest."""
    queue = iter(list(items))

    async def worker() -> None:
        for item in queue:
            await work(item)

    tasks = [asyncio.create_task(worker()) for _ in range(_AT_ONCE)]
    try:
        await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


class Product(Protocol):
    @property
    def session(self) -> Session: ...

    def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]: ...

    async def guess(self, since: int, done: set[str]) -> list[str]: ...

    def filled(self, fill: AccountFill) -> None: ...


class Search:
    def __init__(self, product: Product, symbols: set[str], put: Callable[[Batch], None]) -> None:
        #: These are read after every gap.
        self.symbols = symbols
        #: In epoch milliseconds: where fills begin to count, and where missed ones may start.
        self.entry = 0
        self.since: float | None = None
        self._product = product
        self._put = put
        self._seen = Seen()
        # Fills wait here while older ones may still be found, so that they come out in order.
        self._holding = True
        self._held: Batch = []
        self._held_from_stream = 0

    def hold(self, since: float) -> None:
        """Fills from ``since`` on may have been missed."""
        self._holding = True
        self.since = since if self.since is None else min(since, self.since)

    def heard(self, fill: AccountFill) -> None:
        self._held_from_stream += self._holding
        if self._held_from_stream <= _HELD_FROM_STREAM or self.since is None:
            self._admit([fill])

    def release(self) -> None:
        held, self._held = self._held, []
        self._holding, self._held_from_stream = False, 0
        if held:
            self._put(held if len(held) == 1 else in_order(held))
            self._seen.trim()

    async def catch_up(self) -> None:
        """Read the symbols in use, and the likeliest others."""
        if self.since is not None:
            await self._follow_guesses(await self._read_known(), _QUICK_GUESSES)
            while self._held_from_stream > _HELD_FROM_STREAM:
                await self._read_known()

    async def finish(self) -> None:
        """Read the symbols in use again, and then every other that is under suspicion."""
        await self._follow_guesses(await self._read_known(), None)
        self.since = None

    def history(self) -> AsyncGenerator[Batch]:
        """The fills that have been passed on so far, read again from the exchange."""
        seen, held, symbols = self._seen.copy(), set(self._held), sorted(self.symbols)

        async def read() -> AsyncGenerator[Batch]:
            for symbol in symbols:
                async for page in self._pages(symbol, self.entry):
                    yield [fill for fill in page if fill in seen and fill not in held]

        return read()

    async def unheard(self, since: float) -> Batch:
        """The fills from ``since`` on, in the symbols in use, that have not come so far."""
        found: Batch = []
        for symbol in sorted(self._in_use()):
            async for page in self._pages(symbol, int(max(since, self.entry))):
                found += self.unseen(page)
        return found

    def unseen(self, fills: Batch) -> Batch:
        return [fill for fill in fills if fill not in self._seen]

    def _in_use(self) -> set[str]:
        # A blank symbol is refused as a missing parameter, which would be retried for ever.
        return self.symbols.union(filter(str.strip, self._product.session.traded_symbols))

    async def _read_known(self) -> set[str]:
        self._held_from_stream = 0
        symbols = self._in_use()
        await for_each(self._read, sorted(symbols))
        return symbols

    async def _follow_guesses(self, done: set[str], limit: int | None) -> None:
        for tries in count():
            if tries == limit or not (suspects := await self._product.guess(self._start(), done)):
                return
            if limit is None:
                if tries == _QUICK_GUESSES:
                    logger.warning("still looking for missed fills, in %d symbols", len(suspects))
                await asyncio.sleep(_GUESS_SECONDS)
            await self._read(suspects[0])
            done.add(suspects[0])

    def _start(self) -> int:
        return int(max(self.since or 0, self.entry))

    async def _read(self, symbol: str) -> None:
        async for page in self._pages(symbol, self._start()):
            if page:
                self.symbols.add(symbol)
                self._admit(page)

    async def _pages(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        try:
            async for page in self._product.read_fills(symbol, since):
                yield page
        except ApiError as error:
            if error.code not in NO_SUCH_SYMBOL:
                raise
            logger.debug("no fills can be read for %r: %s", symbol, error)

    def _admit(self, fills: Batch) -> None:
        for fill in fills:
            if fill not in self._seen:
                self._product.filled(fill)
                self._seen.add(fill)
                self._held.append(fill)
        if not self._holding:
            self.release()
