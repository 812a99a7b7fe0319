"""``client.spot.streams``: the market streams."""

from dataclasses import replace
from typing import Unpack

from binance_async.core.enums import Interval
from binance_async.core.errors import ConfigError
from binance_async.core.stream_events import (
    BookTickerEvent,
    DepthEvent,
    KlineEvent,
    PartialDepthEvent,
    TickerEvent,
)
from binance_async.live.streams import kinds
from binance_async.live.streams.backfill_sources import AggTrades, Trades, klines
from binance_async.live.streams.kinds import Kind, choice, kind_of, speed_suffix
from binance_async.live.streams.market import MarketStream, MarketStreams
from binance_async.live.subscription import StreamOptions
from binance_async.spot.stream_events import AveragePriceEvent, ReferencePriceEvent, TradeEvent
from binance_async.transport.events import Shape

_WINDOWS = ("1h", "4h", "1d")

DIFFS = Kind(
    r".+@depth(@\d+ms)?", Shape(DepthEvent, "U u b a", "depthUpdate", id="u", previous=("U", 1))
)
TRADES = Kind(
    ".+@trade", Shape(TradeEvent, "t p q", "trade", id="t", previous=("t", 1)), archive=Trades
)
KINDS = (
    DIFFS,
    TRADES,
    Kind(".+@aggTrade", kinds.AGG_TRADE, archive=AggTrades),
    Kind(".+@blockTrade", Shape(TradeEvent, "t p q", "blockTrade", id="t")),
    Kind(r".+@kline_\w+(@\+08:00)?", kinds.KLINE, archive=klines),
    Kind(".+@bookTicker", kinds.BOOK_TICKER),
    Kind(r".+@depth\d+(@\d+ms)?", Shape(PartialDepthEvent, "bids asks", id="lastUpdateId")),
    Kind(".+@miniTicker", kinds.MINI_TICKER),
    Kind(".+@ticker", kinds.TICKER),
    Kind(r".+@ticker_\w+", Shape(TickerEvent, "s c")),
    Kind(".+@avgPrice", Shape(AveragePriceEvent, "s w", "avgPrice")),
    Kind(".+@referencePrice", Shape(ReferencePriceEvent, "s", "referencePrice")),
    Kind("!miniTicker@arr", kinds.MINI_TICKERS),
    Kind(r"!ticker(_\w+)?@arr", Shape(TickerEvent, "s c", many=True)),
    Kind(".+", kinds.UNKNOWN),
)
_SBE_KINDS = tuple(
    replace(kind_of(counterpart, KINDS), pattern=f".+@{name}", sbe=True)
    for name, counterpart in (
        ("trade", "a@trade"),
        ("bestBidAsk", "a@bookTicker"),
        ("depth", "a@depth"),
        ("depth20", "a@depth20"),
    )
)


def kinds_for(sbe: bool) -> tuple[Kind, ...]:
    if not isinstance(sbe, bool):
        raise ConfigError(f"sbe must be True or False, not {sbe!r:.60}")
    return _SBE_KINDS if sbe else KINDS


def depth_speed(speed_ms: int, sbe: bool) -> str:
    """The end of a depth stream's name."""
    if sbe and speed_ms != 100:
        raise ConfigError("with sbe=True the exchange sets the speed: leave out speed_ms")
    return "" if sbe else speed_suffix(speed_ms, 1000, 100)


class SpotStreams(MarketStreams):
    """Spot's market streams. Each method returns a stream to enter with ``async with``.

    ``sbe=True`` takes the binary feed, which gives the same models and needs an Ed25519 API key.
    """

    _kinds = KINDS

    def trades(
        self,
        *symbols: str,
        backfill: bool = False,
        sbe: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[TradeEvent]:
        """Every trade. A backfill costs 25 weight for each 1,000."""
        return self._each("@trade", symbols, options, backfill, kinds_for(sbe))

    def book_tickers(
        self, *symbols: str, sbe: bool = False, **options: Unpack[StreamOptions]
    ) -> MarketStream[BookTickerEvent]:
        """Every change of the best bid or ask. Under load, SBE skips to a symbol's newest."""
        suffix = "@bestBidAsk" if sbe else "@bookTicker"
        return self._each(suffix, symbols, options, kinds=kinds_for(sbe))

    def block_trades(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[TradeEvent]:
        """Trades agreed off the book."""
        return self._each("@blockTrade", symbols, options)

    def klines(
        self,
        *symbols: str,
        interval: Interval | str,
        time_zone: str | None = None,
        backfill: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[KlineEvent]:
        """The open candle every two seconds, and each candle once more when it closes.

        With ``time_zone="+08:00"``, intervals start in that zone and not in UTC.
        """
        suffix = f"@kline_{choice('interval', interval, list(Interval))}"
        if time_zone is not None:
            suffix += f"@{choice('time_zone', time_zone, ['+08:00'])}"
        return self._each(suffix, symbols, options, backfill)

    def rolling_tickers(
        self, *symbols: str, window: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[TickerEvent]:
        """Statistics over the last ``1h``, ``4h`` or ``1d``."""
        return self._each(f"@ticker_{choice('window', window, _WINDOWS)}", symbols, options)

    def all_rolling_tickers(
        self, *, window: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[TickerEvent]]:
        """Each second, a list with the symbols whose ``1h``, ``4h`` or ``1d`` ticker changed."""
        return self.subscribe(f"!ticker_{choice('window', window, _WINDOWS)}@arr", **options)

    def average_prices(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[AveragePriceEvent]:
        """The volume-weighted price of the last few minutes."""
        return self._each("@avgPrice", symbols, options)

    def reference_prices(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[ReferencePriceEvent]:
        """The price that the percent-price and notional filters are measured against."""
        return self._each("@referencePrice", symbols, options)

    def depth(
        self,
        *symbols: str,
        speed_ms: int = 100,
        sbe: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 100 or 1000 ms, or 20 with ``sbe``. See ``order_book``."""
        suffix = f"@depth{depth_speed(speed_ms, sbe)}"
        return self._each(suffix, symbols, options, kinds=kinds_for(sbe))

    def partial_depth(
        self,
        *symbols: str,
        levels: int = 20,
        speed_ms: int = 100,
        sbe: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[PartialDepthEvent]:
        """The best 5, 10 or 20 levels, every 100 or 1000 ms. With ``sbe``, 20 every 50 ms."""
        count = choice("levels", levels, (20,) if sbe else (5, 10, 20))
        suffix = f"@depth{count}{depth_speed(speed_ms, sbe)}"
        return self._each(suffix, symbols, options, kinds=kinds_for(sbe))
