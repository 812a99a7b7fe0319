"""A reader's market streams, and the methods that every product has for opening them."""

import asyncio
from collections.abc import Callable, Sequence
from math import inf
from typing import Any, ClassVar, TypeVar, Unpack

from binance_async.core.errors import ConfigError
from binance_async.core.stream_events import (
    AggTradeEvent,
    BookTickerEvent,
    MiniTickerEvent,
    TickerEvent,
)
from binance_async.live.streams.backfill import Backfill
from binance_async.live.streams.kinds import Kind, exchange_name, kind_of, name_for
from binance_async.live.streams.pool import Pool, Subscription, refused
from binance_async.live.streams.topic import State
from binance_async.live.subscription import Stream, StreamOptions
from binance_async.session.api import TwoTransports
from binance_async.session.session import Session
from binance_async.transport.events import Event
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE

T = TypeVar("T")


class _Reader:
    """The subscriber that puts one stream's events in one reader's queue."""

    max_age = DEFAULT_MAX_AGE

    def __init__(
        self, stream: Stream[Any], name: str, kind: Kind, backfill: Backfill | None
    ) -> None:
        self.report = stream._gap
        #: Until then a refusal is raised by the call that asked, and spares the other streams.
        self.is_established = False
        #: How many calls are waiting for this stream to be confirmed.
        self.waiting_calls = 0
        self.backfill = backfill
        # Any other event goes through the stream, which calls ``on_event`` too.
        self.callback = None if backfill or kind.shape.many else stream._on_event
        self._stream = stream
        self._name = name
        self._is_list = kind.shape.many

    def receive(self, event: Event) -> None:
        if self.backfill is not None:
            self.backfill.receive(event)
        elif self._is_list:  # Views are read-only and can be shared, but a list is not.
            self._stream._push(event[2].copy(), self._name)
        else:
            self._stream._push(event[2], self._name)

    def miss(self, event_id: float) -> None:
        """It has been counted, and the next event's id shows whether one was lost."""

    def interrupt(self) -> None:
        if self.backfill is not None:
            self.backfill.interrupt()

    def resume(self) -> None:
        if self.backfill is not None:
            self.backfill.resume()

    def refuse(self, reason: str) -> None:
        if self.is_established:
            self._stream._fail(refused(self._name, reason))


class _SelectiveReader(_Reader):
    """Passes on only the events, or the items of a list, that its kind keeps."""

    def __init__(
        self, stream: Stream[Any], name: str, kind: Kind, backfill: Backfill | None
    ) -> None:
        super().__init__(stream, name, kind, backfill)
        self.callback = None
        self._keep = kind.keep

    def receive(self, event: Event) -> None:
        if kept := list(filter(self._keep, event[2] if self._is_list else event[2:])):
            self._stream._push(kept if self._is_list else kept[0], self._name)


class _Source:
    """The source of a market stream: a subscriber for each of its names."""

    def __init__(
        self, api: TwoTransports, kinds: Sequence[Kind], names: list[str], backfill: bool
    ) -> None:
        if not isinstance(backfill, bool):
            raise ConfigError(f"backfill must be True or False, not {backfill!r:.60}")
        self.readers: dict[str, tuple[_Reader, Subscription]] = {}
        self._api = api
        self._kinds = kinds
        self._backfill = backfill
        self._initial = self._classify(names)
        self._stream: Stream[Any] | None = None

    @property
    def session(self) -> Session:
        return self._api._session

    @property
    def age(self) -> float:
        return max(
            (subscription.topic.age for _, subscription in self.readers.values()), default=inf
        )

    async def open(self, stream: Stream[Any]) -> None:
        self._stream = stream
        await self._join(stream, self._initial)

    async def close(self) -> None:
        self._stream = None
        await self.remove(list(self.readers))

    async def add(self, names: list[str]) -> None:
        if self._stream is None:
            raise ConfigError("streams can be added only inside the stream's `async with` block")
        await self._join(self._stream, self._classify(names))

    async def remove(self, names: list[str]) -> None:
        if tasks := self._leave(names):
            await asyncio.wait(tasks)

    def _classify(self, names: list[str]) -> dict[str, Kind]:
        kinds = {name: kind_of(name, self._kinds) for name in names}
        for name, kind in kinds.items():
            if self._backfill and kind.archive is None:
                raise ConfigError(
                    f"{name} cannot be backfilled: only trades, aggregate trades and klines can"
                )
        return kinds

    async def _join(self, stream: Stream[Any], kinds: dict[str, Kind]) -> None:
        pool = Pool.of(self.session)
        new = [name for name in kinds if name not in self.readers]
        for name in new:
            kind, backfill = kinds[name], None
            if self._backfill and kind.archive is not None:
                archive = kind.archive(self._api.rest, name)
                backfill = Backfill(self._api, archive, stream, name, kind.shape)
            reader = (_SelectiveReader if kind.keep else _Reader)(stream, name, kind, backfill)
            self.readers[name] = reader, pool.join(name, kind, reader)
        joined = {name: self.readers[name] for name in kinds}
        for reader, _ in joined.values():
            reader.waiting_calls += 1
        try:
            for _, subscription in joined.values():
                await subscription.confirmed(self._api._options.timeout)
        except BaseException:
            for name, (reader, subscription) in joined.items():
                is_unwanted = reader.waiting_calls == 1 and not reader.is_established
                if is_unwanted and self.readers.get(name) == (reader, subscription):
                    self._leave([name])
            raise
        finally:
            for reader, _ in joined.values():
                reader.waiting_calls -= 1
        for reader, subscription in joined.values():
            reader.is_established = True
            if subscription.topic.state is State.REFUSED:
                reader.refuse(subscription.topic.refusal)

    def _leave(self, names: list[str]) -> list[asyncio.Task[None]]:
        """Return the backfills that were cancelled."""
        tasks = []
        for name in names:
            if name in self.readers:
                reader, subscription = self.readers.pop(name)
                subscription.leave()
                if reader.backfill is not None and (task := reader.backfill.stop()):
                    tasks.append(task)
        return tasks


class MarketStream(Stream[T]):
    """A ``Stream`` of market data, whose symbols can change while it is open."""

    def __init__(
        self, source: _Source, namer: Callable[[str], str], **options: Unpack[StreamOptions]
    ) -> None:
        super().__init__(source, **options)
        self._market = source
        self._namer = namer

    @property
    def names(self) -> tuple[str, ...]:
        """The exchange's names of the streams that are being read."""
        return tuple(self._market.readers)

    async def add(self, *symbols: str) -> None:
        """Read these too, and return once the exchange has confirmed them.

        A stream that was not opened with symbols takes stream names. If the call fails or is
        cancelled, none of them is added and the stream goes on as it was.
        """
        await self._market.add([self._namer(symbol) for symbol in symbols])

    async def remove(self, *symbols: str) -> None:
        """Stop reading these. Their messages that are already queued stay there."""
        await self._market.remove([self._namer(symbol) for symbol in symbols])


class NamedStreams:
    """Each method returns a ``MarketStream``, and subscribes when that is entered.

    Symbols may be in any letter case. The exchange confirms a symbol that it does not list, and
    then sends nothing. With ``backfill``, what an outage missed is fetched and delivered in order.
    """

    _kinds: ClassVar[Sequence[Kind]]

    def __init__(self, api: TwoTransports) -> None:
        self._api = api

    def subscribe(
        self, *names: str, backfill: bool = False, **options: Unpack[StreamOptions]
    ) -> MarketStream[Any]:
        """Any streams by the exchange's names, such as ``"btcusdt@aggTrade"``.

        Known kinds give their typed events, and others a ``StreamEvent``.
        """
        return self._open(exchange_name, names, options, backfill)

    def _each(
        self,
        suffix: str,
        symbols: Sequence[str],
        options: StreamOptions,
        backfill: bool = False,
        kinds: Sequence[Kind] = (),
    ) -> MarketStream[Any]:
        return self._open(
            lambda symbol: name_for(symbol, suffix), symbols, options, backfill, kinds
        )

    def _open(
        self,
        namer: Callable[[str], str],
        given: Sequence[str],
        options: StreamOptions,
        backfill: bool,
        kinds: Sequence[Kind] = (),
    ) -> MarketStream[Any]:
        if not given:
            raise ConfigError("name at least one symbol or stream, as a positional argument")
        source = _Source(self._api, kinds or self._kinds, [namer(each) for each in given], backfill)
        return MarketStream(source, namer, **options)


class MarketStreams(NamedStreams):
    """The streams that spot and futures have in common."""

    def agg_trades(
        self, *symbols: str, backfill: bool = False, **options: Unpack[StreamOptions]
    ) -> MarketStream[AggTradeEvent]:
        """Trades, with the fills of one taker order at one price joined."""
        return self._each("@aggTrade", symbols, options, backfill)

    def book_tickers(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[BookTickerEvent]:
        """Every change of the best bid or ask."""
        return self._each("@bookTicker", symbols, options)

    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> MarketStream[TickerEvent]:
        """Statistics over the last 24 hours."""
        return self._each("@ticker", symbols, options)

    def mini_tickers(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[MiniTickerEvent]:
        """Prices and volumes over the last 24 hours."""
        return self._each("@miniTicker", symbols, options)

    def all_mini_tickers(
        self, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[MiniTickerEvent]]:
        """Each second, a list with the symbols whose ticker has changed."""
        return self._whole_market("!miniTicker@arr", options)

    def _whole_market(self, name: str, options: StreamOptions) -> MarketStream[Any]:
        return self.subscribe(name, **options)
