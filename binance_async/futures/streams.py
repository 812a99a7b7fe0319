"""The market streams that USD-M and COIN-M futures have in common."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Unpack

from binance_async.core.enums import Interval
from binance_async.core.stream_events import (
    BookTickerEvent,
    DepthEvent,
    KlineEvent,
    PartialDepthEvent,
    TickerEvent,
)
from binance_async.futures.stream_events import (
    ContinuousKlineEvent,
    ContractInfoEvent,
    LiquidationEvent,
    MarkPriceEvent,
)
from binance_async.live.streams import kinds
from binance_async.live.streams.backfill_sources import AggTrades, Klines, klines
from binance_async.live.streams.kinds import Kind, choice, speed_suffix
from binance_async.live.streams.market import MarketStream, MarketStreams
from binance_async.live.subscription import StreamOptions
from binance_async.transport.events import Shape

_CONTRACT_TYPES = ("PERPETUAL", "CURRENT_QUARTER", "NEXT_QUARTER", "TRADIFI_PERPETUAL")
_INTERVALS = [interval for interval in Interval if interval != "1s"]


def _continuous_klines(api: Any, name: str) -> Klines:
    contract, _, kind = name.partition("@")
    pair, _, contract_type = contract.upper().partition("_")
    params = {"pair": pair, "contract_type": contract_type, "interval": kind.partition("_")[2]}
    head = {"e": "continuous_kline", "ps": pair, "ct": contract_type}
    return Klines(api.continuous_klines, params, head)


def on_route(route: str, *served: Kind) -> tuple[Kind, ...]:
    return tuple(replace(kind, route=route) for kind in served)


MARK_PRICE = Shape(MarkPriceEvent, "s p", "markPriceUpdate")
DIFFS = Kind(
    r".+@(depth|rpiDepth)(@\d+ms)?",
    Shape(DepthEvent, "U u pu b a", "depthUpdate", id="u", previous=("pu", 0)),
)
BOOK_KINDS = (
    DIFFS,
    Kind(r".+@depth\d+(@\d+ms)?", Shape(PartialDepthEvent, "b a", "depthUpdate", id="u")),
    Kind(".+@bookTicker", kinds.BOOK_TICKER),
    Kind("!bookTicker", replace(kinds.BOOK_TICKER, id=None)),
)
#: The last matches every name.
MARKET_KINDS = (
    Kind(".+@aggTrade", kinds.AGG_TRADE, archive=AggTrades),
    Kind(r".+@kline_\w+", kinds.KLINE, archive=klines),
    Kind(
        r".+@continuousKline_\w+",
        Shape(ContinuousKlineEvent, "k", "continuous_kline"),
        archive=_continuous_klines,
    ),
    Kind(".+@markPrice(@1s)?", MARK_PRICE),
    Kind(".+@miniTicker", kinds.MINI_TICKER),
    Kind("!miniTicker@arr", kinds.MINI_TICKERS),
    Kind(".+@ticker", kinds.TICKER),
    Kind("!ticker@arr", replace(kinds.TICKER, many=True)),
    Kind(".+@forceOrder|!forceOrder@arr", Shape(LiquidationEvent, "o", "forceOrder")),
    Kind("!contractInfo", Shape(ContractInfoEvent, "s", "contractInfo")),
    Kind(".+", kinds.UNKNOWN),
)


def kline_interval(interval: Interval | str) -> str:
    return choice("interval", interval, _INTERVALS)


def mark_speed(speed_ms: int) -> str:
    return "@1s" if choice("speed_ms", speed_ms, (1000, 3000)) == "1000" else ""


class FuturesStreams(MarketStreams):
    """A product with routes, or with more kinds of stream, sets its own ``_kinds``."""

    _kinds: ClassVar[Sequence[Kind]] = (*BOOK_KINDS, *MARKET_KINDS)

    def klines(
        self,
        *symbols: str,
        interval: Interval | str,
        backfill: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[KlineEvent]:
        """The open candle as it changes, and each candle once more when it closes."""
        return self._each(f"@kline_{kline_interval(interval)}", symbols, options, backfill)

    def continuous_klines(
        self,
        *pairs: str,
        interval: Interval | str,
        contract_type: str = "PERPETUAL",
        backfill: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[ContinuousKlineEvent]:
        """Candles that run on across a pair's expiries."""
        contract = choice("contract_type", contract_type, _CONTRACT_TYPES).lower()
        suffix = f"_{contract}@continuousKline_{choice('interval', interval, list(Interval))}"
        return self._each(suffix, pairs, options, backfill)

    def mark_prices(
        self, *symbols: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]
    ) -> MarketStream[MarkPriceEvent]:
        """The mark price and funding rate, every 1000 or 3000 ms."""
        return self._each(f"@markPrice{mark_speed(speed_ms)}", symbols, options)

    def all_tickers(self, **options: Unpack[StreamOptions]) -> MarketStream[list[TickerEvent]]:
        """Each second, a list with the symbols whose 24-hour ticker has changed."""
        return self._whole_market("!ticker@arr", options)

    def all_book_tickers(self, **options: Unpack[StreamOptions]) -> MarketStream[BookTickerEvent]:
        """The best bid and ask of every symbol, one symbol at a time."""
        return self._whole_market("!bookTicker", options)

    def liquidations(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[LiquidationEvent]:
        """Forced orders: at most one a second for each symbol."""
        return self._each("@forceOrder", symbols, options)

    def all_liquidations(self, **options: Unpack[StreamOptions]) -> MarketStream[LiquidationEvent]:
        """The forced orders of every symbol, one at a time."""
        return self._whole_market("!forceOrder@arr", options)

    def contract_info(self, **options: Unpack[StreamOptions]) -> MarketStream[ContractInfoEvent]:
        """Listings, settlements and changes of leverage brackets."""
        return self._whole_market("!contractInfo", options)

    def depth(
        self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 100, 250 or 500 ms, without RPI orders."""
        return self._each(f"@depth{speed_suffix(speed_ms, 250, 100, 500)}", symbols, options)

    def partial_depth(
        self,
        *symbols: str,
        levels: int = 20,
        speed_ms: int = 100,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[PartialDepthEvent]:
        """The best 5, 10 or 20 levels, every 100, 250 or 500 ms."""
        speed = speed_suffix(speed_ms, 250, 100, 500)
        return self._each(f"@depth{choice('levels', levels, (5, 10, 20))}{speed}", symbols, options)
