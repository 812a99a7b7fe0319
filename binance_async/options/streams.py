"""``client.options.streams``: the market streams, on the routes ``/public`` and ``/market``."""

import re
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Unpack

from binance_async.core import stream_events
from binance_async.core.enums import Interval
from binance_async.core.errors import ConfigError
from binance_async.core.model import key
from binance_async.core.stream_events import (
    BookTickerEvent,
    DepthEvent,
    KlineEvent,
    MarketEvent,
    PartialDepthEvent,
    TickerEvent,
)
from binance_async.futures.streams import BOOK_KINDS, kline_interval, on_route
from binance_async.live.streams import kinds
from binance_async.live.streams.backfill_sources import klines
from binance_async.live.streams.kinds import Kind, choice
from binance_async.live.streams.market import MarketStream, NamedStreams
from binance_async.live.subscription import StreamOptions
from binance_async.transport.events import Shape


class TradeEvent(stream_events.TradeEvent):
    """A trade of anyone's. ``side`` is the taker's, and ``trade_type`` may be ``BLOCK``."""

    side: str = key("S")


class MarkPriceEvent(MarketEvent):
    """A contract's mark, greeks and best quotes. The volatility of an empty side is -1."""

    mark_price: Decimal = key("mp")
    index_price: Decimal = key("i")
    estimated_settle_price: Decimal = key("P")
    delta: Decimal = key("d")
    gamma: Decimal = key("g")
    theta: Decimal = key("t")
    vega: Decimal = key("v")
    mark_iv: Decimal = key("vo")
    bid_iv: Decimal = key("b")
    ask_iv: Decimal = key("a")
    bid_price: Decimal = key("bo")
    bid_qty: Decimal = key("bq")
    ask_price: Decimal = key("ao")
    ask_qty: Decimal = key("aq")
    high_price_limit: Decimal = key("hl")
    low_price_limit: Decimal = key("ll")
    risk_free_interest: Decimal = key("rf")


class IndexPriceEvent(MarketEvent):
    """The spot index of the underlying that ``symbol`` names."""

    index_price: Decimal = key("p")


class OpenInterestEvent(MarketEvent):
    """In contracts, and in dollars."""

    open_interest: Decimal = key("o")
    open_interest_usd: Decimal = key("h")


class ContractInfoEvent(MarketEvent):
    """A contract that has been listed."""

    underlying: str = key("ps")
    quote_asset: str = key("qa")
    option_side: str = key("d")
    strike_price: Decimal = key("sp")
    unit: Decimal = key("u")
    expiry_date: datetime = key("dt")
    onboard_date: datetime = key("ot")
    status: str = key("cs")


def depth_speed(speed_ms: int) -> str:
    return f"@{choice('speed_ms', speed_ms, (100, 500))}ms"


def _expiry(expiration: date | str) -> str:
    text = f"{expiration:%y%m%d}" if isinstance(expiration, date) else expiration
    if not isinstance(text, str) or not re.fullmatch("[0-9]{6}", text):
        raise ConfigError(f"expiration must be a date or 'YYMMDD', not {expiration!r:.60}")
    return text


class OptionsStreams(NamedStreams):
    """The market streams of options. Each method returns a stream to enter with ``async with``.

    ``symbols`` are contracts, and ``underlyings`` are pairs such as ``BTCUSDT``. A connection
    carries 200 streams, and more are opened as needed.
    """

    _kinds = (
        *on_route(
            "/public",
            *BOOK_KINDS,
            # Nothing says that the ids are consecutive, or that block trades share them.
            Kind(".+@optionTrade", Shape(TradeEvent, "t p q", "trade")),
            Kind(".+@optionTicker", kinds.TICKER),
            Kind(r".+@optionTicker@\d+", replace(kinds.TICKER, many=True)),
        ),
        *on_route(
            "/market",
            Kind(r".+@kline_\w+", kinds.KLINE, archive=klines),
            Kind(".+@optionMarkPrice", Shape(MarkPriceEvent, "s mp", "markPrice", many=True)),
            Kind(r".+@openInterest@\d+", Shape(OpenInterestEvent, "o", "openInterest", many=True)),
            Kind("!index@arr", Shape(IndexPriceEvent, "s p", "indexPrice", many=True)),
            Kind("!optionSymbol", Shape(ContractInfoEvent, "s", "optionSymbol")),
            Kind(".+", kinds.UNKNOWN),
        ),
    )

    def trades(self, *symbols: str, **options: Unpack[StreamOptions]) -> MarketStream[TradeEvent]:
        """Every trade. What an outage missed cannot be backfilled."""
        return self._each("@optionTrade", symbols, options)

    def book_tickers(
        self, *symbols: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[BookTickerEvent]:
        """Every change of the best bid or ask."""
        return self._each("@bookTicker", symbols, options)

    def tickers(self, *symbols: str, **options: Unpack[StreamOptions]) -> MarketStream[TickerEvent]:
        """Statistics over the last 24 hours."""
        return self._each("@optionTicker", symbols, options)

    def expiry_tickers(
        self, *underlyings: str, expiration: date | str, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[TickerEvent]]:
        """Lists of those statistics for one expiry. Unconfirmed: it is known from other clients."""
        return self._each(f"@optionTicker@{_expiry(expiration)}", underlyings, options)

    def depth(
        self, *symbols: str, speed_ms: int = 100, **options: Unpack[StreamOptions]
    ) -> MarketStream[DepthEvent]:
        """The levels that changed, every 100 or 500 ms."""
        return self._each(f"@depth{depth_speed(speed_ms)}", symbols, options)

    def partial_depth(
        self,
        *symbols: str,
        levels: int = 20,
        speed_ms: int = 100,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[PartialDepthEvent]:
        """The best 5, 10 or 20 levels, every 100 or 500 ms."""
        suffix = f"@depth{choice('levels', levels, (5, 10, 20))}{depth_speed(speed_ms)}"
        return self._each(suffix, symbols, options)

    def klines(
        self,
        *symbols: str,
        interval: Interval | str,
        backfill: bool = False,
        **options: Unpack[StreamOptions],
    ) -> MarketStream[KlineEvent]:
        """The open candle as it changes, and each candle once more when it closes."""
        return self._each(f"@kline_{kline_interval(interval)}", symbols, options, backfill)

    def mark_prices(
        self, *underlyings: str, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[MarkPriceEvent]]:
        """Each second, a list with the mark price and greeks of an underlying's contracts."""
        return self._each("@optionMarkPrice", underlyings, options)

    def open_interest(
        self, *underlyings: str, expiration: date | str, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[OpenInterestEvent]]:
        """Lists with the open interest in the contracts of one expiry, a date or ``YYMMDD``."""
        return self._each(f"@openInterest@{_expiry(expiration)}", underlyings, options)

    def all_index_prices(
        self, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[IndexPriceEvent]]:
        """Lists with the index of every underlying."""
        return self.subscribe("!index@arr", **options)

    def contract_info(self, **options: Unpack[StreamOptions]) -> MarketStream[ContractInfoEvent]:
        """New listings."""
        return self.subscribe("!optionSymbol", **options)
