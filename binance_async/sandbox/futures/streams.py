"""The futures market streams, in two groups, which USD-M serves on separate routes."""

import re
from collections.abc import Callable

from ..book import Level
from ..clock import Clock, Throttle
from ..engine.streams import Klines, all_tickers, book_tickers, depth_diffs, listen, throttled
from ..engine.tape import INTERVALS, Aggregate, Interval, Trade
from ..wire import Json, Publish, Stop
from .exchange import FuturesExchange
from .market import FuturesMarket, public_id
from .market_data import aggregate

_DEPTH = re.compile(r"depth(5|10|20)?(?:@(100|250|500)ms)?")
_TICKERS = {"miniTicker": "24hrMiniTicker", "ticker": "24hrTicker"}


def every(clock: Clock, seconds: float, callback: Callable[[], object]) -> Stop:
    def tick() -> None:
        throttle.trigger()
        callback()

    throttle = Throttle(clock, seconds, tick)
    throttle.trigger()
    return throttle.cancel


class FuturesStreams:
    def __init__(self, exchange: FuturesExchange) -> None:
        self._exchange = exchange
        self._clock = exchange.clock

    def public(self, name: str, publish: Publish) -> Stop | None:
        if name == "!bookTicker":
            return self._book_tickers(self._exchange.markets(), publish)
        market, kind = self._exchange.stream_market(name)
        if market and kind == "bookTicker":
            return self._book_tickers([market], publish)
        if market and kind == "trade":
            return listen(market.tape.on_trade, lambda trade: publish(self._trade(market, trade)))
        if market and (match := _DEPTH.fullmatch(kind)):
            return self._depth(market, int(match[1] or 0), int(match[2] or 250) / 1000, publish)
        return None

    def market(self, name: str, publish: Publish) -> Stop | None:
        if name in ("!markPrice@arr", "!markPrice@arr@1s"):
            return self._periodic(
                name, lambda: publish([*map(self._mark, self._exchange.markets())])
            )
        if name in ("!miniTicker@arr", "!ticker@arr"):
            return all_tickers(self._exchange, lambda m: self._ticker(m, name[1:-4]), publish)
        market, kind = self._exchange.stream_market(name)
        if market is None:
            return None

        def send_aggregate(row: Aggregate) -> None:
            publish(self._head("aggTrade", market) | aggregate(row))

        tape, interval = market.tape, kind.removeprefix("kline_")
        if kind == "aggTrade":
            return listen(tape.on_aggregate, send_aggregate)
        if kind in ("markPrice", "markPrice@1s"):
            return self._periodic(name, lambda: publish(self._mark(market)))
        if kind in _TICKERS:
            clock = self._clock
            return throttled(clock, 2, tape.on_trade, lambda: publish(self._ticker(market, kind)))
        if interval != kind and interval in INTERVALS and interval != "1s":
            return Klines(self._clock, 0.25, market, Interval(interval), publish).stop
        return None

    def _trade(self, market: FuturesMarket, trade: Trade) -> Json:
        return self._head("trade", market, **trade.event(), X="MARKET")

    def _head(self, event: str, market: FuturesMarket, **more: object) -> Json:
        name, kind = market.symbol.name, market.symbol.stream_type
        return {"e": event, "E": self._clock.now(), "s": name, **more, "st": kind}

    def _book_head(self, event: str, market: FuturesMarket) -> Json:
        return self._head(event, market, T=self._clock.now(), ps=market.symbol.pair)

    def _periodic(self, name: str, callback: Callable[[], object]) -> Stop:
        return every(self._clock, 1 if name.endswith("@1s") else 3, callback)

    def _mark(self, market: FuturesMarket) -> Json:
        head = self._head("markPriceUpdate", market, r=market.funding_rate, T=market.next_funding)
        return head | dict.fromkeys(("p", "ap", "i", "P"), market.symbol.mark)

    def _ticker(self, market: FuturesMarket, kind: str) -> Json:
        event = self._head(_TICKERS[kind], market, ps=market.symbol.pair)
        event |= market.tape.last_day(self._clock.now()).ticker(kind == "ticker")
        return {**event, "Q": market.tape.last_quantity} if kind == "ticker" else event

    def _book_tickers(self, markets: list[FuturesMarket], publish: Publish) -> Stop:
        def send(market: FuturesMarket, top: Json) -> None:
            head = self._book_head("bookTicker", market)
            publish({**head, "u": public_id(market.book.update_id), **top})

        return book_tickers(markets, send)

    def _depth(self, market: FuturesMarket, levels: int, seconds: float, publish: Publish) -> Stop:
        def send(first: int, last: int, bids: list[Level], asks: list[Level]) -> None:
            if levels:
                bids, asks, _ = market.depth(levels)
            ids = {"U": public_id(first), "u": public_id(last), "pu": public_id(first - 1)}
            publish({**self._book_head("depthUpdate", market), **ids, "b": bids, "a": asks})

        return depth_diffs(self._clock, seconds, market.book, send)
