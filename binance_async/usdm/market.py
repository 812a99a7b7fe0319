"""USD-M books, trades and candles."""

from binance_async.core.endpoint import API_KEY
from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.operations.registry import former_constants
from binance_async.core.operations.weights import by_limit
from binance_async.core.reply_models import AggTrade, Depth, Kline, ServerTime, Trade
from binance_async.session.api import Api
from binance_async.usdm.market_models import ExchangeInfo, TradingSchedule

_depth_weight = by_limit({50: 2, 100: 5, 500: 10}, above=20, default=500)
_klines_weight = by_limit({99: 1, 499: 2, 1000: 5}, above=10, default=500)


class MarketMethods(Api):
    @operation("GET /fapi/v1/ping")
    async def ping(self) -> None:
        """Check that the exchange answers. Weight 1."""

    @operation("GET /fapi/v1/time")
    async def server_time(self) -> ServerTime:
        """Return the clock of the futures exchange. Weight 1."""

    @operation("GET /fapi/v1/exchangeInfo")
    async def exchange_info(self) -> ExchangeInfo:
        """Return the rate limits, and every contract with its filters. Weight 1."""

    @operation("GET /fapi/v1/depth", ws="depth", weight=_depth_weight)
    async def depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return a snapshot of the book, without RPI orders.

        ``limit`` is 5, 10, 20, 50, 100, 500 (the default) or 1000. Weight 2 up to 50 levels, 5 for
        100, 10 for 500 and 20 for 1,000.
        """

    @operation("GET /fapi/v1/rpiDepth", weight=20)
    async def rpi_depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return 1,000 levels of the book, RPI orders included. Weight 20."""

    @operation("GET /fapi/v1/trades", weight=5)
    async def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:
        """Return the latest trades, up to 1,000. Weight 5."""

    @operation("GET /fapi/v1/historicalTrades", security=API_KEY, weight=200)
    async def historical_trades(
        self, *, symbol: str, limit: int | None = None, from_id: int | None = None
    ) -> list[Trade]:
        """Return up to 500 trades of the last month, from ``from_id``.

        Needs an API key. Weight 200.
        """

    @operation("GET /fapi/v1/aggTrades", weight=20)
    async def agg_trades(
        self,
        *,
        symbol: str,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[AggTrade]:
        """Return up to 1,000 aggregate trades of the last two days.

        Ask by id, or for a span of under an hour. Weight 20.
        """

    @operation("GET /fapi/v1/klines", weight=_klines_weight)
    async def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return up to 1,500 candles, oldest first.

        Weight 1 for a ``limit`` below 100, 2 below 500, 5 up to 1,000 (the default is 500), and 10
        above.
        """

    @operation("GET /fapi/v1/continuousKlines", weight=_klines_weight)
    async def continuous_klines(
        self,
        *,
        pair: str,
        contract_type: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return candles that run on across a pair's expiries.

        Weighs as ``klines`` does. ``contract_type`` is ``PERPETUAL``, ``CURRENT_QUARTER``,
        ``NEXT_QUARTER`` or ``TRADIFI_PERPETUAL``.
        """

    @operation("GET /fapi/v1/indexPriceKlines", weight=_klines_weight)
    async def index_price_klines(
        self,
        *,
        pair: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return candles of the index price, without volumes. Weighs as ``klines`` does."""

    @operation("GET /fapi/v1/markPriceKlines", weight=_klines_weight)
    async def mark_price_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return candles of the mark price, without volumes. Weighs as ``klines`` does."""

    @operation("GET /fapi/v1/premiumIndexKlines", weight=_klines_weight)
    async def premium_index_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return candles of the premium index, without volumes. Weighs as ``klines`` does."""

    @operation("GET /fapi/v1/tradingSchedule", weight=5)
    async def trading_schedule(self) -> TradingSchedule:
        """Return the sessions of the markets behind TradFi perpetuals. Weight 5."""


__getattr__ = former_constants(__name__)
