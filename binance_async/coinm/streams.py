"""``client.coinm.streams``: the market streams, which have no routes."""

from collections.abc import Awaitable
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, Unpack

from binance_async.coinm.history import CANDLE_SPAN
from binance_async.core.enums import Interval
from binance_async.core.model import key
from binance_async.core.stream_events import KlineEvent, MarketEvent
from binance_async.futures.stream_events import MarkPriceEvent
from binance_async.futures.streams import MARK_PRICE, FuturesStreams, kline_interval, mark_speed
from binance_async.futures.symbols import is_inverse
from binance_async.live.history.pager import Fetch, interval_millis
from binance_async.live.streams.backfill_sources import Archive
from binance_async.live.streams.kinds import Kind, exchange_name
from binance_async.live.streams.market import MarketStream
from binance_async.live.subscription import StreamOptions
from binance_async.transport.events import Shape


class IndexPriceEvent(MarketEvent):
    """The index of a pair, which ``symbol`` names too."""

    symbol: str = key("s", "i")
    pair: str = key("s", "i")
    index_price: Decimal = key("p")


class MarkPriceKlineEvent(KlineEvent):
    """A candle of the mark price. Its volumes are 0, and its ids and count mean nothing."""

    symbol: str = key("k.s")
    pair: str = key("ps")


class IndexPriceKlineEvent(MarkPriceKlineEvent):
    """The same for the index price. ``symbol`` is the pair."""

    symbol: str = key("ps")


def _oldest_first(klines: Fetch) -> Fetch:
    """A span that holds more than a page gives its newest candles, so end it after one page."""

    def fetch(*, interval: str, limit: int, **params: Any) -> Awaitable[Any]:
        if "start_time" in params:
            span = min(limit * interval_millis(interval), CANDLE_SPAN)
            params["end_time"] = params["start_time"] + span - 1
        return klines(interval=interval, limit=limit, **params)

    return fetch


def _bounded(kind: Kind) -> Kind:
    """The same kind, backfilled through calls that give the oldest candles first."""
    usual = kind.archive
    if usual is None or not issubclass(kind.shape.model, KlineEvent):
        return kind

    def archive(api: Any, name: str) -> Archive:
        calls = {
            each: _oldest_first(getattr(api, each)) for each in ("klines", "continuous_klines")
        }
        return usual(SimpleNamespace(**calls), name)

    return replace(kind, archive=archive)


KINDS = (
    Kind(".+@indexPrice(@1s)?", Shape(IndexPriceEvent, "p", "indexPriceUpdate")),
    Kind(r".+@indexPriceKline_\w+", Shape(IndexPriceKlineEvent, "k", "indexPrice_kline")),
    Kind(r".+@markPriceKline_\w+", Shape(MarkPriceKlineEvent, "k", "markPrice_kline")),
    # A name without an underscore is a pair's, which lists all of its contracts.
    Kind("[^_]+@markPrice(@1s)?", replace(MARK_PRICE, many=True)),
    *map(_bounded, FuturesStreams._kinds),
)
_OWN_ROWS = tuple(replace(kind, keep=lambda event: is_inverse(event.symbol)) for kind in KINDS)


class CoinmStreams(FuturesStreams):
    """COIN-M's market streams. Each method returns a stream to enter with ``async with``.

    Quantities and ``volume`` count contracts, and ``quote_volume`` is in the coin. The exchange
    mixes USD-M into the streams of the whole market. The methods here leave those rows out, and
    ``subscribe`` gives them all.
    """

    _kinds = KINDS

    def index_prices(
        self, *pairs: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]
    ) -> MarketStream[IndexPriceEvent]:
        """The index of pairs such as ``BTCUSD``, every 1000 or 3000 ms."""
        return self._each(f"@indexPrice{mark_speed(speed_ms)}", pairs, options)

    def pair_mark_prices(
        self, *pairs: str, speed_ms: int = 1000, **options: Unpack[StreamOptions]
    ) -> MarketStream[list[MarkPriceEvent]]:
        """A list with the mark price of each of a pair's contracts, every 1000 or 3000 ms."""
        return self._each(f"@markPrice{mark_speed(speed_ms)}", pairs, options)

    def index_price_klines(
        self, *pairs: str, interval: Interval | str, **options: Unpack[StreamOptions]
    ) -> MarketStream[IndexPriceKlineEvent]:
        """Candles of the index price."""
        return self._each(f"@indexPriceKline_{kline_interval(interval)}", pairs, options)

    def mark_price_klines(
        self, *symbols: str, interval: Interval | str, **options: Unpack[StreamOptions]
    ) -> MarketStream[MarkPriceKlineEvent]:
        """Candles of the mark price."""
        return self._each(f"@markPriceKline_{kline_interval(interval)}", symbols, options)

    def _whole_market(self, name: str, options: StreamOptions) -> MarketStream[Any]:
        return self._open(exchange_name, [name], options, False, _OWN_ROWS)
