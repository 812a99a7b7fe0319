"""The spot market streams, drawn from the sandbox's own matching at Binance's speeds."""

import re
from collections.abc import Callable

from ..book import Level
from ..engine.streams import Klines, all_tickers, book_tickers, depth_diffs, listen, throttled
from ..engine.tape import INTERVALS, Aggregate, Interval, Trade
from ..wire import DAY, Json, Publish, Stop, Time
from .exchange import SpotExchange
from .market import SpotMarket
from .market_data import depth_snapshot, window_start

_DEPTH = re.compile(r"depth(5|10|20)?(@100ms|@1000ms)?")
_KLINE = re.compile(r"kline_(\w+)(@\+08:00)?")
_SBE_DEPTHS = {"depth": (0, 0.02), "depth20": (20, 0.05)}  # Levels, and seconds between events.
_TICKERS = ("miniTicker", "ticker", "ticker_1h", "ticker_4h", "ticker_1d")


class SpotStreams:
    def __init__(self, exchange: SpotExchange) -> None:
        self._exchange = exchange
        self._clock = exchange.clock

    def open(self, name: str, publish: Publish) -> Stop | None:
        symbol, _, kind = name.partition("@")
        if kind == "arr" and symbol[1:] in _TICKERS and symbol[0] == "!" and symbol != "!ticker":
            return all_tickers(self._exchange, lambda m: self._ticker(m, symbol[1:]), publish)
        market, kind = self._exchange.stream_market(name)
        return self._open(market, kind, publish) if market else None

    def open_sbe(self, name: str, publish: Publish) -> Stop | None:
        """The same events under the binary feed's names and speeds. Its connections encode them."""
        market, kind = self._exchange.stream_market(name)
        if market and kind in ("trade", "bestBidAsk"):
            return self._open(market, kind.replace("bestBidAsk", "bookTicker"), publish)
        if market and kind in _SBE_DEPTHS:
            return self._depth(market, *_SBE_DEPTHS[kind], publish)
        return None

    def _open(self, market: SpotMarket, kind: str, publish: Publish) -> Stop | None:
        tape = market.tape

        def each_second(event: Callable[[], Json]) -> Stop:
            return throttled(self._clock, 1, tape.on_trade, lambda: publish(event()))

        if kind == "trade":
            return listen(tape.on_trade, lambda trade: publish(self._trade(market, trade)))
        if kind == "aggTrade":
            return listen(tape.on_aggregate, lambda row: publish(self._aggregate(market, row)))
        if kind == "bookTicker":
            return book_tickers([market], lambda m, top: publish(self._book_ticker(m, top)))
        if kind == "avgPrice":
            return each_second(lambda: self._average(market))
        if kind == "referencePrice":
            return each_second(lambda: self._reference(market))
        if kind in _TICKERS:
            return each_second(lambda: self._ticker(market, kind))
        if match := _DEPTH.fullmatch(kind):
            seconds = 0.1 if match[2] == "@100ms" else 1
            return self._depth(market, int(match[1] or 0), seconds, publish)
        if (match := _KLINE.fullmatch(kind)) and match[1] in INTERVALS:
            interval = Interval(match[1], 8 * 3_600_000 if match[2] else 0)
            seconds = 1 if match[1] == "1s" else 2
            return Klines(self._clock, seconds, market, interval, publish).stop
        return None

    def _head(self, event: str, market: SpotMarket) -> Json:
        return {"e": event, "E": self._clock.now(), "s": market.symbol.name}

    def _trade(self, market: SpotMarket, trade: Trade) -> Json:
        return {**self._head("trade", market), **trade.event(), "M": True}

    def _aggregate(self, market: SpotMarket, aggregate: Aggregate) -> Json:
        return {**self._head("aggTrade", market), **aggregate.describe(), "M": True}

    def _average(self, market: SpotMarket) -> Json:
        average, last = market.reference_price(), market.tape.trades[-1].time
        return {**self._head("avgPrice", market), "i": "5m", "w": average, "T": last}

    def _reference(self, market: SpotMarket) -> Json:
        price, now = market.reference_price(), self._clock.now()
        return {"e": "referencePrice", "s": market.symbol.name, "r": price, "t": now}

    def _book_ticker(self, market: SpotMarket, top: Json) -> Json:
        return {"u": market.book.update_id, "s": market.symbol.name, **top}

    def _depth(self, market: SpotMarket, levels: int, seconds: float, publish: Publish) -> Stop:
        def snapshot(*_: object) -> None:
            publish(depth_snapshot(market, levels))

        def diff(first: int, last: int, bids: list[Level], asks: list[Level]) -> None:
            head = self._head("depthUpdate", market)
            publish({**head, "U": first, "u": last, "b": bids, "a": asks})

        return depth_diffs(self._clock, seconds, market.book, snapshot if levels else diff)

    def _ticker(self, market: SpotMarket, kind: str) -> Json:
        now, window = self._clock.now(), kind.partition("_")[2]
        span = market.tape.summary(window_start(now, window) if window else Time(now - DAY), now)
        name = "24hrMiniTicker" if kind == "miniTicker" else f"{window or '24hr'}Ticker"
        event = self._head(name, market) | span.ticker(kind != "miniTicker")
        if kind == "ticker":
            event.update(
                market.book.top(), x=span.previous_close, Q=market.tape.trades[-1].quantity
            )
        return event
