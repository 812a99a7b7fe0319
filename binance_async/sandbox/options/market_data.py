"""Public options data, over REST and on streams."""

import re
from decimal import Decimal

from ..book import Level
from ..engine.streams import Klines, book_tickers, depth_diffs, listen, throttled
from ..engine.symbols import MAX_PRICE
from ..engine.tape import INTERVALS, Interval, Trade
from ..futures.market_data import restate_best_bid
from ..futures.streams import every
from ..wire import ZERO, Json, Params, Publish, Refusal, Stop
from .contracts import ASSET
from .exchange import OptionsExchange
from .market import FIRST_ID, OptionMarket

_DEPTHS = (10, 20, 50, 100, 500, 1000)
_DEPTH = re.compile(r"depth(5|10|20)?@(100|500)ms")
_VOLATILITY = Decimal("0.5")


def exchange_info(exchange: OptionsExchange, params: Params) -> Json:
    listed = [market.symbol for market in exchange.listed.values()]
    return {
        "timezone": "UTC",
        "serverTime": exchange.clock.now(),
        "rateLimits": exchange.api.meter.describe(),
        "optionContracts": [
            {"underlying": name, "baseAsset": base, "quoteAsset": ASSET, "settleAsset": ASSET}
            for name, base in {each.underlying: each.base for each in listed}.items()
        ],
        "optionAssets": [{"name": ASSET}],
        "optionSymbols": [each.describe() for each in listed],
    }


def depth(exchange: OptionsExchange, params: Params) -> Json:
    market, limit = exchange.market(params), params.integer("limit")
    if limit is not None and limit not in _DEPTHS:
        raise Refusal(-4021, f"'{limit}' is not valid depth limit.")
    restate_best_bid(market)
    bids, asks, update_id = market.depth(limit or 100)
    return {"lastUpdateId": update_id, "T": exchange.clock.now(), "bids": bids, "asks": asks}


def trades(exchange: OptionsExchange, params: Params) -> list[Json]:
    market = exchange.market(params)
    return [
        {
            "id": FIRST_ID + trade.id,
            "tradeId": trade.id,
            "symbol": market.symbol.name,
            "price": trade.price,
            "qty": trade.quantity,
            "quoteQty": trade.quote_quantity,
            "side": -1 if trade.buyer_is_maker else 1,
            "time": trade.time,
        }
        for trade in market.tape.since(None, params.limit(100, 500))
    ]


def klines(exchange: OptionsExchange, params: Params) -> list[object]:
    return exchange.market(params).tape.klines(params, exchange.clock.now(), most=1500)


def index(exchange: OptionsExchange, params: Params) -> Json:
    price = exchange.index(exchange.chain(params)[0].symbol)
    return {"time": exchange.clock.now(), "indexPrice": price}


def marks(exchange: OptionsExchange, params: Params) -> list[Json]:
    return [
        {
            "symbol": market.symbol.name,
            "markPrice": market.tape.price,
            **market.symbol.greeks,
            **dict.fromkeys(("markIV", "bidIV", "askIV"), _VOLATILITY),
            "highPriceLimit": MAX_PRICE,
            "lowPriceLimit": market.symbol.tick,
            "riskFreeInterest": ZERO,
        }
        for market in exchange.markets(params)
    ]


class OptionsStreams:
    def __init__(self, exchange: OptionsExchange) -> None:
        self._exchange = exchange
        self._clock = exchange.clock

    def public(self, name: str, publish: Publish) -> Stop | None:
        market, kind = self._exchange.stream_market(name)
        if market is None:
            return None

        def send(event: str, fields: Json) -> None:
            publish(self._head(event, market.symbol.name) | fields)

        def send_trade(trade: Trade) -> None:
            taker = "SELL" if trade.buyer_is_maker else "BUY"
            send("trade", trade.event() | {"X": "MARKET", "S": taker})

        def send_top(_: OptionMarket, top: Json) -> None:
            send("bookTicker", {"u": market.book.update_id, "T": self._clock.now(), **top})

        def send_ticker() -> None:
            day = market.tape.last_day(self._clock.now())
            send("24hrTicker", day.ticker(True) | {"Q": market.tape.last_quantity})

        if kind == "optionTrade":
            return listen(market.tape.on_trade, send_trade)
        if kind == "bookTicker":
            return book_tickers([market], send_top)
        if kind == "optionTicker":
            return throttled(self._clock, 1, market.tape.on_trade, send_ticker)
        if match := _DEPTH.fullmatch(kind):
            return self._depth(market, int(match[1] or 0), int(match[2]) / 1000, publish)
        return None

    def market(self, name: str, publish: Publish) -> Stop | None:
        exchange = self._exchange
        underlying = name.removesuffix("@optionMarkPrice")
        if underlying != name and underlying.islower() and exchange.on(underlying.upper()):
            chain = underlying.upper()
            return every(self._clock, 1, lambda: publish([*map(self._mark, exchange.on(chain))]))
        market, kind = exchange.stream_market(name)
        interval = kind.removeprefix("kline_")
        if market and interval != kind and interval in INTERVALS and interval != "1s":
            return Klines(self._clock, 1, market, Interval(interval), publish).stop
        return None

    def _head(self, event: str, symbol: str) -> Json:
        return {"e": event, "E": self._clock.now(), "s": symbol}

    def _mark(self, market: OptionMarket) -> Json:
        option = market.symbol
        return {
            **self._head("markPrice", option.name),
            **{name[0]: each for name, each in option.greeks.items()},
            **market.book.top(("bo", "bq", "ao", "aq")),
            **dict.fromkeys(("vo", "b", "a"), _VOLATILITY),
            "mp": market.tape.price,
            "i": self._exchange.index(option),
            "P": ZERO,
            "hl": MAX_PRICE,
            "ll": option.tick,
            "rf": ZERO,
        }

    def _depth(self, market: OptionMarket, levels: int, seconds: float, publish: Publish) -> Stop:
        def send(first: int, last: int, bids: list[Level], asks: list[Level]) -> None:
            if levels:
                bids, asks, _ = market.depth(levels)
            ids = {"T": self._clock.now(), "U": first, "u": last, "pu": first - 1}
            publish({**self._head("depthUpdate", market.symbol.name), **ids, "b": bids, "a": asks})

        return depth_diffs(self._clock, seconds, market.book, send)
