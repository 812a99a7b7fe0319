"""A product's public streams as entries, in arrival order and with every gap marked."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from binance_async.core.errors import ConfigError
from binance_async.core.observer import Gap
from binance_async.live.books.state import BookState
from binance_async.live.books.sync import BookSpec, BookSync
from binance_async.live.recording.format import Entry
from binance_async.live.streams.kinds import kind_of, name_for
from binance_async.live.streams.pool import Pool, Subscription, refused
from binance_async.transport.events import Event
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE

Emit = Callable[[str, Any], None]  # An entry's type and data.


def check_symbols(symbols: Sequence[str]) -> list[str]:
    if isinstance(symbols, str) or not symbols:
        raise ConfigError("name one symbol or more, such as 'BTCUSDT'")
    return list(dict.fromkeys(name_for(symbol, "").upper() for symbol in symbols))


class _Book(BookSync):
    """Emits a snapshot whenever it has a new state, and then the diffs that follow on from it."""

    def __init__(self, api: Any, spec: BookSpec, emit: Emit) -> None:
        self.settled = asyncio.Event()
        self._emit = emit
        self._emitted: BookState | None = None
        super().__init__(api, spec, self._changed, lambda gap: self._gap(gap.reason))

    def receive(self, diff: Event) -> None:
        state, known = self.state, self.update_id
        super().receive(diff)
        if state is not None and self.state is state and self.update_id != known:
            self._emit("diff", diff[2].raw)

    def _changed(self) -> None:
        state = self.state
        if self.error is not None:
            self._gap(str(self.error))
            self.settled.set()
        elif state is not None and state is not self._emitted:
            self._emitted = state
            bids, asks = (
                [(f"{price:f}", f"{quantity:f}") for price, quantity in side.levels()]
                for side in (state.bids, state.asks)
            )
            self._emit("snapshot", {"lastUpdateId": state.update_id, "bids": bids, "asks": asks})
            self.settled.set()

    def _gap(self, reason: str) -> None:
        if self._emitted is not None:
            self._emitted = None
            self._emit("gap", {"of": "book", "reason": reason})


class _Tap:
    """The subscriber that emits the events of one other stream."""

    max_age = DEFAULT_MAX_AGE
    callback: Callable[[Any], object] | None = None

    def __init__(self, kind: str, emit: Emit) -> None:
        self._kind = kind
        self._emit = emit
        self._in_gap = False

    def receive(self, event: Event) -> None:
        self._emit(self._kind, event[2].raw)

    def report(self, gap: Gap) -> None:
        self._in_gap = True
        self._emit("gap", {"of": self._kind, "reason": gap.reason})

    def miss(self, event_id: float) -> None:
        if not self._in_gap:
            self.report(Gap((), "an event was malformed"))
            self.resume()

    def interrupt(self) -> None:
        """``report`` follows, with the reason."""

    def resume(self) -> None:
        if self._in_gap:
            self._in_gap = False
            self._emit("resume", {"of": self._kind})

    def refuse(self, reason: str) -> None:
        self.report(Gap((), str(refused(self._kind, reason))))


class Feed:
    """``suffixes`` names the streams beside the book, by the type of their entries."""

    def __init__(
        self,
        api: Any,
        symbols: list[str],
        suffixes: Mapping[str, str],
        on_entry: Callable[[Entry], None],
    ) -> None:
        self._api = api
        self._symbols = symbols
        self._suffixes = suffixes
        self._on_entry = on_entry
        self._books: list[_Book] = []
        self._subscriptions: list[Subscription] = []
        self._time = 0
        self._closed = False

    def now(self) -> int:
        """The venue's time, which here never goes back, and stops when the feed closes."""
        if not self._closed:
            self._time = max(self._time, int(self._api._session.clock.now()))
        return self._time

    async def open(self) -> None:
        """Return once every symbol has its rules, a snapshot and its streams."""
        api = self._api
        rules = {row["symbol"]: row for row in await api._listings(self._symbols)}
        for symbol in self._symbols:
            if symbol not in rules:
                raise ConfigError(f"the exchange lists no symbol {symbol!r:.60}")
            self._emit(symbol, "rules", rules[symbol])
        pool = Pool.of(api._session)
        for symbol in self._symbols:
            emit = partial(self._emit, symbol)
            self._books.append(_Book(api, api.order_book(symbol)._spec, emit))
            for kind, suffix in self._suffixes.items():
                name = name_for(symbol, suffix)
                tap = _Tap(kind, emit)
                self._subscriptions.append(pool.join(name, kind_of(name, api.streams._kinds), tap))
        for subscription in self._subscriptions:
            await subscription.confirmed(api._options.timeout)
        for book in self._books:
            await book.settled.wait()
            if book.error is not None:
                raise book.error

    async def close(self) -> None:
        self._closed = True
        while self._subscriptions:
            self._subscriptions.pop().leave()
        books, self._books = self._books, []
        await asyncio.gather(*(book.close() for book in books))

    def _emit(self, symbol: str, kind: str, data: Any) -> None:
        self._on_entry(Entry(self.now(), kind, symbol, data))
