"""The order book that a program reads."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from decimal import Decimal
from itertools import islice
from math import inf
from typing import Any, Self

from binance_async.core.errors import ConfigError, OutOfSync, StreamError
from binance_async.core.numbers import EXACT, Amount, to_decimal
from binance_async.core.observer import Gap, call_safely
from binance_async.core.operations import endpoint_of
from binance_async.live.books.side import BookSide, Level
from binance_async.live.books.state import BookState
from binance_async.live.books.sync import BookSpec, BookSync
from binance_async.live.streams.kinds import Kind, kind_of, name_for
from binance_async.live.subscription import Readers, Waiters, check_callback
from binance_async.session.api import Api
from binance_async.transport.heartbeat import check_max_age


class OrderBook:
    """A local copy of one symbol's book. ``async with`` enters once it is in sync.

    From the moment that an update may have been missed until a new snapshot is in place, reading
    a price raises ``OutOfSync``. So it does while ``age`` is over ``max_age``.

    Between two ``await``s both sides are at ``last_update_id``.
    Only the range of prices that the snapshot covered is served.

    ``async for _ in book`` runs once for the first snapshot and then after each change, and only
    while the book is in sync. Changes made while the reader was busy count as one.
    ``on_update`` is given the book at the same points, in the turn of the loop that read the diff.
    """

    def __init__(
        self,
        api: Api,
        spec: BookSpec,
        on_gap: Callable[[Gap], object] | None,
        on_update: Callable[["OrderBook"], object] | None,
    ) -> None:
        self.symbol = spec.symbol
        #: How many times the book has lost sync.
        self.gaps = 0
        self._api = api
        self._spec = spec
        self._on_gap = check_callback("on_gap", on_gap)
        self._on_update = check_callback("on_update", on_update)
        self._sync: BookSync | None = None
        self._readers = Readers()
        self._waiters = Waiters()
        self._version = 0
        # The last versions that a loop and ``on_update`` were given.
        self._version_shown = self._version_called = 0
        self._is_closed = False

    async def __aenter__(self) -> Self:
        if self._sync is not None or self._is_closed:
            raise ConfigError("a book can be entered only once: ask the client for a new one")
        self._readers = Readers.of(self._api._session)
        self._readers.add(self)
        try:
            self._sync = BookSync(self._api, self._spec, self._changed, self._gap)
            await self._first_sync(self._sync)
        except BaseException:
            await self.close()
            raise
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Stop following the exchange, and end every loop over this book."""
        self._is_closed = True
        self._readers.discard(self)
        if self._sync is not None:
            await self._sync.close()

    def __aiter__(self) -> AsyncIterator["OrderBook"]:
        return _Changes(self)

    def __repr__(self) -> str:
        state = "closed" if self._is_closed else "in sync" if self.in_sync else "out of sync"
        return f"<OrderBook {self.symbol} {state} at {self.last_update_id}>"

    @property
    def in_sync(self) -> bool:
        """Whether a read would succeed now."""
        return self._sync is not None and self._sync.is_fresh

    @property
    def age(self) -> float:
        """Seconds since the last proof that no update is missing, or ``inf`` without one."""
        return inf if self._sync is None else self._sync.age

    @property
    def last_update_id(self) -> int:
        """The exchange's id of the last change applied. It stands still while out of sync."""
        return 0 if self._sync is None else self._sync.update_id

    @property
    def is_truncated(self) -> bool:
        """Whether the exchange may have more levels, beyond the last that this book serves."""
        state = self._state()
        return state.bids.is_truncated or state.asks.is_truncated

    def bids(self, n: int | None = None) -> list[Level]:
        """Up to ``n`` known levels as ``(price, quantity)``, highest price first."""
        return _top(self._state().bids, n)

    def asks(self, n: int | None = None) -> list[Level]:
        """Up to ``n`` known levels as ``(price, quantity)``, lowest price first."""
        return _top(self._state().asks, n)

    @property
    def best_bid(self) -> Level | None:
        """``(price, quantity)``, or ``None`` if nobody bids."""
        return self._state().bids.best()

    @property
    def best_ask(self) -> Level | None:
        """``(price, quantity)``, or ``None`` if nobody offers."""
        return self._state().asks.best()

    @property
    def mid(self) -> Decimal | None:
        """Halfway between the best prices, or ``None`` if a side is empty."""
        bid, ask = self.best_bid, self.best_ask
        return EXACT.divide(EXACT.add(bid[0], ask[0]), 2) if bid and ask else None

    @property
    def spread(self) -> Decimal | None:
        """The best ask less the best bid, or ``None`` if a side is empty."""
        bid, ask = self.best_bid, self.best_ask
        return EXACT.subtract(ask[0], bid[0]) if bid and ask else None

    def average_price(self, side: str, quantity: Amount) -> Decimal | None:
        """What a market order would pay for each unit, before fees: a ``BUY`` takes the asks.

        ``None`` if the known levels hold less than ``quantity``.
        """
        if side not in ("BUY", "SELL"):
            raise ConfigError(f"side must be 'BUY' or 'SELL', not {side!r:.60}")
        wanted = left = to_decimal(quantity, "quantity")
        if wanted <= 0:
            raise ConfigError(f"quantity must be above 0, not {quantity!r:.60}")
        state, cost = self._state(), Decimal(0)
        for price, available in (state.asks if side == "BUY" else state.bids).levels():
            taken = min(left, available)
            cost, left = EXACT.fma(price, taken, cost), EXACT.subtract(left, taken)
            if not left:
                return EXACT.divide(cost, wanted)
        return None

    def _state(self) -> BookState:
        sync = self._sync
        if sync is not None and sync.state is not None and sync.is_fresh:
            return sync.state
        if self._is_closed:
            why = "is closed"
        elif sync is None:
            why = "has not been entered: use `async with`"
        elif sync.error is not None:
            why = f"has stopped: {sync.error}"
        elif sync.state is not None and sync.age > sync.max_age:
            why = f"may be {sync.age:.1f} s behind, and its max_age is {sync.max_age:g} s"
        else:
            why = "is resyncing: check in_sync, or read it inside `async for`"
        raise OutOfSync(f"the book of {self.symbol} {why}")

    async def _first_sync(self, sync: BookSync) -> None:
        while not self._version:
            await self._waiters.add(self._api._session.loop)
        try:
            async with asyncio.timeout(self._api._options.timeout):
                if not await self._wait_past(0):
                    raise ConfigError("the book or its client was closed")
        except TimeoutError:
            text = f"the book of {self.symbol} never came within max_age={sync.max_age:g} s"
            raise StreamError(f"{text}: the connection is too slow for it") from None

    async def _wait_past(self, version: int) -> bool:
        """Wait to be in sync at a later version. False if the book is closed first."""
        while not self._is_closed:
            if self._sync is None:
                raise ConfigError("enter the book with `async with` before reading it")
            if self._sync.error is not None:
                raise self._sync.error
            if self._version > version:
                if self._sync.is_fresh:
                    return True
                self._sync.subscription.shard.after_proof.add(self._waiters.wake)
            await self._waiters.add(self._api._session.loop)
        return False

    def _changed(self) -> None:
        self._version += 1
        if self._waiters:
            self._waiters.wake()
        if self._on_update is not None:
            self._call_back()

    def _call_back(self) -> None:
        sync = self._sync
        if sync is None or self._on_update is None or self._version == self._version_called:
            return
        if sync.is_fresh:
            self._version_called = self._version
            call_safely(self._on_update, self)
        elif sync.state is not None:
            sync.subscription.shard.after_proof.add(self._call_back)

    def _gap(self, gap: Gap) -> None:
        self.gaps += 1
        if self._on_gap is not None:
            call_safely(self._on_gap, gap)


class _Changes:
    def __init__(self, book: OrderBook) -> None:
        self._book = book
        self._version = book._version_shown

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> OrderBook:
        book = self._book
        if not await book._wait_past(self._version):
            raise StopAsyncIteration
        self._version = book._version_shown = book._version
        return book


def _top(side: BookSide, n: int | None) -> list[Level]:
    if n is not None and (type(n) is not int or n < 0):
        raise ConfigError(f"n must be a whole number that is not negative, not {n!r:.60}")
    return list(islice(side.levels(), n and min(n, len(side.quantities))))


def book_of(
    api: Any,
    symbol: str,
    suffix: str,
    depth: int,
    speed_ms: int,
    max_age: float | None,
    on_gap: Callable[[Gap], object] | None,
    on_update: Callable[[OrderBook], object] | None,
    kinds: Sequence[Kind] = (),
) -> OrderBook:
    """A book from a product's ``depth`` operation and its stream of diffs, ``symbol + suffix``."""
    name = name_for(symbol, suffix)
    kind, snapshot = kind_of(name, kinds or api.streams._kinds), endpoint_of(api.depth)
    spec = BookSpec(symbol.upper(), name, kind, snapshot, depth, speed_ms, check_max_age(max_age))
    return OrderBook(api, spec, on_gap, on_update)
