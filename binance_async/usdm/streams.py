"""``client.usdm.streams``: the market streams, each on the route that serves it."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Unpack

from binance_async.core.enums import Interval
from binance_async.core.stream_events import (
    AggTradeEvent,
    BookTickerEvent,
    DepthEvent,
    KlineEvent,
    MiniTickerEvent,
    PartialDepthEvent,
    StreamEvent,
    TickerEvent,
    TradeEvent,
)
from binance_async.live.streams.backfill_sources import AggTrades, Klines, klines
from binance_async.live.streams.kinds import Kind, choice, exchange_name, speed_suffix
from binance_async.live.streams.market import MarketStream, MarketStreams
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import TwoTransports
from binance_async.usdm.stream_events import (
    AssetIndexEvent,
    CompositeIndexEvent,
    ContinuousKlineEvent,
    ContractInfoEvent,
    LiquidationEvent,
    MarkPriceEvent,
    TradingSessionEvent,
)

_CONTRACT_TYPES = ("PERPETUAL", "CURRENT_QUARTER", "NEXT_QUARTER", "TRADIFI_PERPETUAL")
_INTERVALS = [interval for interval in Interval if interval != "1s"]


def _continuous_klines(api: Any, name: str) -> Klines:
    contract, _, kind = name.partition("@")
    pair, _, contract_type = contract.upper().partition("_")
    params = {"pair": pair, "contract_type": contract_type, "interval": kind.partition("_")[2]}
    head = {"e": "continuous_kline", "ps": pair, "ct": contract_type}
    return Klines(api.continuous_klines, params, head)


# On any other route a stream is confirmed, and then stays silent.
_public = partial(Kind, route="/public")
_market = partial(Kind, route="/market")

DIFFS = _public(
    r".+@(depth|rpiDepth)(@\d+ms)?",
    DepthEvent,
    "U u pu b a",
    event="depthUpdate",
    sequence="u",
    link=("pu", 0),
    urgent=True,
)
KINDS: tuple[Kind, ...] = (
    DIFFS,
    # Nothing says that its ids are consecutive, so a skipped one is no gap.
    _public(".+@trade", TradeEvent, "t p q", event="trade", sequence="t"),
    _public(r".+@depth\d+(@\d+ms)?", PartialDepthEvent, "b a", event="depthUpdate", sequence="u"),
    _public(".+@bookTicker", BookTickerEvent, "u b a", event="bookTicker", sequence="u"),
    _public("!bookTicker", BookTickerEvent, "u b a", event="bookTicker"),
    _market(
        ".+@aggTrade",
        AggTradeEvent,
        "a p q",
        event="aggTrade",
        sequence="a",
        link=("a", 1),
        archive=AggTrades,
    ),
    _market(r".+@kline_\w+", KlineEvent, "k", event="kline", archive=klines),
    _market(
        r".+@continuousKline_\w+",
        ContinuousKlineEvent,
        "k",
        event="continuous_kline",
        archive=_continuous_klines,
    ),
    _market(".+@markPrice(@1s)?", MarkPriceEvent, "s p", event="markPriceUpdate"),
    _market("!markPrice@arr(@1s)?", MarkPriceEvent, "s p", event="markPriceUpdate", many=True),
    _market(".+@miniTicker", MiniTickerEvent, "s c", event="24hrMiniTicker"),
    _market("!miniTicker@arr", MiniTickerEvent, "s c", event="24hrMiniTicker", many=True),
    _market(".+@ticker", TickerEvent, "s c", event="24hrTicker"),
    _market("!ticker@arr", TickerEvent, "s c", event="24hrTicker", many=True),
    _market(".+@forceOrder|!forceOrder@arr", LiquidationEvent, "o", event="forceOrder"),
    _market(".+@compositeIndex", CompositeIndexEvent, "s p", event="compositeIndex"),
    _market("!assetIndex@arr", AssetIndexEvent, "s i", event="assetIndexUpdate", many=True),
    _market("!contractInfo", ContractInfoEvent, "s", event="contractInfo"),
    _market("tradingSession", TradingSessionEvent, "S"),
    _market(".+", StreamEvent),
)


def _mark_speed(speed_ms: int) -> str:
    return "@1s" if choice("speed_ms", speed_ms, (1000, 3000)) == "1000" else ""


class UsdmStreams(MarketStreams):
    """USD-M's market streams. Each method returns a stream to enter with ``async with``."""

    _kinds = KINDS

    def subscribe(
        self,
        *names: str,
        backfill: bool = False,
        route: str | None = None,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[Any]:
        """Any streams by the exchange's names, such as ``"btcusdt@aggTrade"``.

        Known kinds give their typed events. Others give a ``StreamEvent`` and go by ``/market``,
        unless ``route="/public"`` sends all of these names there. A wrong route stays silent.
        """
        kinds = KINDS
        if route is not None:
            route = choice("route", f"/{route}".replace("//", "/"), ("/public", "/market"))
            kinds = tuple(replace(kind, route=route) for kind in KINDS)
        return self._open(exchange_name, names, options, backfill, kinds)

    def trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> MarketStream[TradeEvent]:
        """Every trade. Binance serves this stream but does not document it."""
        return self._each("@trade", symbols, options)

    def klines(
        self,
        *symbols: str,
        interval: Interval | str,
        backfill: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[KlineEvent]:
        """The open candle as it changes, and each candle once more when it closes."""
        suffix = f"@kline_{choice('interval', interval, _INTERVALS)}"
        return self._each(suffix, symbols, options, backfill)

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
        return self._each(f"@markPrice{_mark_speed(speed_ms)}", symbols, options)

    def all_mark_prices(
        self, *, speed_ms: int = 1000, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[MarkPriceEvent]]:
        """A list with every symbol's mark price, every 1000 or 3000 ms."""
        return self.subscribe(f"!markPrice@arr{_mark_speed(speed_ms)}", **options)

    def all_tickers(self, **options: Unpack[StreamOptions]) -> MarketStream[list[TickerEvent]]:
        """Each second, a list with the symbols whose 24-hour ticker has changed."""
        return self.subscribe("!ticker@arr", **options)

    def all_book_tickers(self, **options: Unpack[StreamOptions]) -> MarketStream[BookTickerEvent]:
        """The best bid and ask of every symbol, one symbol at a time."""
        return self.subscribe("!bookTicker", **options)

    def liquidations(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[LiquidationEvent]:
        """Forced orders: at most one a second for each symbol."""
        return self._each("@forceOrder", symbols, options)

    def all_liquidations(self, **options: Unpack[StreamOptions]) -> MarketStream[LiquidationEvent]:
        """The forced orders of every symbol, one at a time."""
        return self.subscribe("!forceOrder@arr", **options)

    def composite_indexes(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[CompositeIndexEvent]:
        """The price and make-up of index symbols."""
        return self._each("@compositeIndex", symbols, options)

    def asset_indexes(
        self, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[AssetIndexEvent]]:
        """Lists of the rates at which assets count as margin in multi-assets mode."""
        return self.subscribe("!assetIndex@arr", **options)

    def contract_info(self, **options: Unpack[StreamOptions]) -> MarketStream[ContractInfoEvent]:
        """Listings, settlements and changes of leverage brackets."""
        return self.subscribe("!contractInfo", **options)

    def trading_sessions(
        self, **options: Unpack[StreamOptions]
    ) -> MarketStream[TradingSessionEvent]:
        """The sessions of the markets that equity and commodity contracts follow."""
        return self.subscribe("tradingSession", **options)

    def depth(
        self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 100, 250 or 500 ms, without RPI orders."""
        return self._each(f"@depth{speed_suffix(speed_ms, 250, 100, 500)}", symbols, options)

    def rpi_depth(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 500 ms, RPI orders included."""
        return self._each("@rpiDepth@500ms", symbols, options)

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


class WithStreams(TwoTransports):
    @cached_property
    def streams(self) -> UsdmStreams:
        """The market streams."""
        return UsdmStreams(self)
