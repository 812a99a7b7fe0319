"""``client.usdm.streams``: the market streams, each on the route that serves it."""

from dataclasses import replace
from typing import Any, Unpack

from binance_async.core.stream_events import DepthEvent, TradeEvent
from binance_async.futures import streams as futures
from binance_async.futures.stream_events import MarkPriceEvent
from binance_async.futures.streams import FuturesStreams, mark_speed, on_route
from binance_async.live.streams.kinds import Kind, choice, exchange_name
from binance_async.live.streams.market import MarketStream
from binance_async.live.subscription import StreamOptions
from binance_async.transport.events import Shape
from binance_async.usdm.stream_events import (
    AssetIndexEvent,
    CompositeIndexEvent,
    TradingSessionEvent,
)

# On any other route a stream is confirmed, and then stays silent.
KINDS = on_route(
    "/public",
    *futures.BOOK_KINDS,
    # Nothing says that its ids are consecutive, so a skipped one is no gap.
    Kind(".+@trade", Shape(TradeEvent, "t p q", "trade", id="t")),
) + on_route(
    "/market",
    Kind("!markPrice@arr(@1s)?", replace(futures.MARK_PRICE, many=True)),
    Kind(".+@compositeIndex", Shape(CompositeIndexEvent, "s p", "compositeIndex")),
    Kind("!assetIndex@arr", Shape(AssetIndexEvent, "s i", "assetIndexUpdate", many=True)),
    Kind("tradingSession", Shape(TradingSessionEvent, "S")),
    *futures.MARKET_KINDS,
)


class UsdmStreams(FuturesStreams):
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
            kinds = on_route(route, *KINDS)
        return self._open(exchange_name, names, options, backfill, kinds)

    def trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> MarketStream[TradeEvent]:
        """Every trade. Binance serves this stream but does not document it."""
        return self._each("@trade", symbols, options)

    def all_mark_prices(
        self, *, speed_ms: int = 1000, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[MarkPriceEvent]]:
        """A list with every symbol's mark price, every 1000 or 3000 ms."""
        return self.subscribe(f"!markPrice@arr{mark_speed(speed_ms)}", **options)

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

    def trading_sessions(
        self, **options: Unpack[StreamOptions]
    ) -> MarketStream[TradingSessionEvent]:
        """The sessions of the markets that equity and commodity contracts follow."""
        return self.subscribe("tradingSession", **options)

    def rpi_depth(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 500 ms, RPI orders included."""
        return self._each("@rpiDepth@500ms", symbols, options)
