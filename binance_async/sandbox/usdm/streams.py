"""The futures market streams. Each route serves only its own names."""

import re
from collections.abc import Callable
from typing import Any

from ..book import Level
from ..clock import Throttle
from ..sources import Klines, all_tickers, depth_diffs, listen, throttled
from ..streams import Publish, Stop
from ..tape import INTERVALS, Aggregate, Interval, Trade
from ..wire import Json
from .exchange import Exchange
from .market import Market, public_id
from .market_data import aggregate, day_statistics

_DEPTH = re.compile(r"depth(5|10|20)?(?:@(100|250|500)ms)?")
_MINI = {"c": "lastPrice", "o": "openPrice", "h": "highPrice", "l": "lowPrice"}
_MINI |= {"v": "volume", "q": "quoteVolume"}
_FULL = _MINI | {"p": "priceChange", "P": "priceChangePercent", "w": "weightedAvgPrice"}
_FULL |= {"Q": "lastQty", "O": "openTime", "C": "closeTime"}
_FULL |= {"F": "firstId", "L": "lastId", "n": "count"}
_TICKERS = {"miniTicker": ("24hrMiniTicker", _MINI), "ticker": ("24hrTicker", _FULL)}


def route_of(name: str) -> str:
    kind = name.partition("@")[2] or name[1:]
    return "/public" if kind.startswith(("depth", "rpiDepth", "bookTicker", "trade")) else "/market"


class MarketStreams:
    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._clock = exchange.clock

    def public(self, name: str, publish: Publish) -> Stop | None:
        if name == "!bookTicker":
            return self._book_tickers(self._exchange.markets(), self._with_coinm(publish))
        market, kind = self._split(name)
        if market and kind == "bookTicker":
            return self._book_tickers([market], publish)
        if market and kind == "trade":
            return listen(market.tape.on_trade, lambda trade: publish(self._trade(market, trade)))
        if market and (match := _DEPTH.fullmatch(kind)):
            return self._depth(market, int(match[1] or 0), int(match[2] or 250) / 1000, publish)
        return None

    def market(self, name: str, publish: Publish) -> Stop | None:
        if name.startswith("!"):
            publish = self._with_coinm(publish)
        if name in ("!markPrice@arr", "!markPrice@arr@1s"):
            return self._beat(name, lambda: publish([*map(self._mark, self._exchange.markets())]))
        if name in ("!miniTicker@arr", "!ticker@arr"):
            return self._all_tickers(name[1:-4], publish)
        market, kind = self._split(name)
        if market is None:
            return None

        def send_aggregate(row: Aggregate) -> None:
            publish(self._head("aggTrade", market) | aggregate(row))

        tape, interval = market.tape, kind.removeprefix("kline_")
        if kind == "aggTrade":
            return listen(tape.on_aggregate, send_aggregate)
        if kind in ("markPrice", "markPrice@1s"):
            return self._beat(name, lambda: publish(self._mark(market)))
        if kind in _TICKERS:
            clock = self._clock
            return throttled(clock, 2, tape.on_trade, lambda: publish(self._ticker(market, kind)))
        if interval != kind and interval in INTERVALS and interval != "1s":
            symbol = market.symbol.name
            return Klines(self._clock, 0.25, symbol, tape, Interval(interval), publish).stop
        return None

    def _with_coinm(self, publish: Publish) -> Publish:
        def send(payload: Any) -> None:
            rows = payload if isinstance(payload, list) else [payload]
            extra = [_inverse(r) for r in rows if self._exchange.coinm_rows and r["s"] == "BTCUSDT"]
            for each in [rows + extra] if rows is payload else rows + extra:
                publish(each)

        return send

    def _trade(self, market: Market, trade: Trade) -> Json:
        head = self._head("trade", market, T=trade.time, t=trade.id, X="MARKET")
        return head | {"p": trade.price, "q": trade.quantity, "m": trade.buyer_is_maker}

    def _split(self, name: str) -> tuple[Market | None, str]:
        symbol, _, kind = name.partition("@")
        listed = symbol == symbol.lower() and symbol.upper() in self._exchange.listings
        return self._exchange.contract(symbol.upper()) if listed else None, kind

    def _head(self, event: str, market: Market, **more: object) -> Json:
        return {"e": event, "E": self._clock.now(), "s": market.symbol.name, **more, "st": 1}

    def _book_head(self, event: str, market: Market) -> Json:
        return self._head(event, market, T=self._clock.now(), ps=market.symbol.name)

    def _beat(self, name: str, callback: Callable[[], object]) -> Stop:
        def beat() -> None:
            throttle.poke()
            callback()

        throttle = Throttle(self._clock, 1 if name.endswith("@1s") else 3, beat)
        throttle.poke()
        return throttle.cancel

    def _mark(self, market: Market) -> Json:
        head = self._head("markPriceUpdate", market, r=market.funding_rate, T=market.next_funding)
        return head | dict.fromkeys(("p", "ap", "i", "P"), market.mark)

    def _ticker(self, market: Market, kind: str) -> Json:
        (event, keys), day = _TICKERS[kind], day_statistics(market, self._clock.now())
        head = self._head(event, market, ps=market.symbol.name)
        return head | {short: day[name] for short, name in keys.items()}

    def _all_tickers(self, kind: str, publish: Publish) -> Stop:
        def ticker(name: str) -> Json:
            return self._ticker(self._exchange.contract(name), kind)

        return all_tickers(self._clock, self._exchange.on_trade, ticker, publish)

    def _book_tickers(self, markets: list[Market], publish: Publish) -> Stop:
        tops = {market: _top(market) for market in markets}

        def check(market: Market) -> None:
            if market in tops and tops[market] != (top := _top(market)):
                tops[market] = top
                head = self._book_head("bookTicker", market)
                publish({**head, "u": public_id(market.book.update_id), **top})

        return listen(self._exchange.on_settled, check)

    def _depth(self, market: Market, levels: int, seconds: float, publish: Publish) -> Stop:
        def send(first: int, last: int, bids: list[Level], asks: list[Level]) -> None:
            if levels:
                bids, asks, _ = market.depth(levels)
            ids = {"U": public_id(first), "u": public_id(last), "pu": public_id(first - 1)}
            publish({**self._book_head("depthUpdate", market), **ids, "b": bids, "a": asks})

        return depth_diffs(self._clock, seconds, market.book, send)


def _inverse(row: Json) -> Json:
    """Restate a BTCUSDT row as COIN-M's, whose volume counts contracts of 100 USD."""
    twin = {**row, "s": "BTCUSD_PERP", "st": 2}
    if "ps" in row:
        twin["ps"] = "BTCUSD"
    if "v" in row:
        twin.update(v=row["q"] // 100, q=row["v"])
    return twin


def _top(market: Market) -> Json:
    return dict(zip("bBaA", (*market.book.best("BUY"), *market.book.best("SELL")), strict=True))
