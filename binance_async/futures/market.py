"""Futures market data: the book, trades, candles and open interest."""

from binance_async.core.endpoint import API_KEY, Cap
from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.operations.weights import by_limit
from binance_async.core.reply_models import (
    AggTrade,
    Depth,
    Kline,
    ServerTime,
    Trade,
)
from binance_async.futures.market_models import (
    FundingInfo,
    IndexConstituents,
    OpenInterest,
)
from binance_async.session.api import Api

depth_weight = by_limit({50: 2, 100: 5, 500: 10}, above=20, default=500)

_klines_weight = by_limit({99: 1, 499: 2, 1000: 5}, above=10, default=500)


class MarketMethods(Api):
    @operation("GET {prefix}/ping")
    async def ping(self) -> None:
        """Check that the exchange answers. Weight 1."""

    @operation("GET {prefix}/time")
    async def server_time(self) -> ServerTime:
        """Return the clock of the futures exchange. Weight 1."""

    @operation("GET {prefix}/depth", ws="depth", weight=depth_weight)
    async def depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return a snapshot of the book, without RPI orders.

        ``limit`` is 5, 10, 20, 50, 100, 500 (the default) or 1000. Weight 2 up to 50 levels, 5 for
        100, 10 for 500 and 20 for 1,000.
        """

    @operation("GET {prefix}/trades", weight=5)
    async def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:
        """Return the latest trades, up to 1,000. Weight 5."""

    @operation("GET {prefix}/historicalTrades", security=API_KEY, weight=200)
    async def historical_trades(
        self, *, symbol: str, limit: int | None = None, from_id: int | None = None
    ) -> list[Trade]:
        """Return up to 500 trades of the last month, from ``from_id``.

        Needs an API key. Weight 200.
        """

    @operation("GET {prefix}/aggTrades", weight=20)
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

    @operation("GET {prefix}/klines", weight=_klines_weight)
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

    @operation("GET {prefix}/continuousKlines", weight=_klines_weight)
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

    @operation("GET {prefix}/indexPriceKlines", weight=_klines_weight)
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

    @operation("GET {prefix}/markPriceKlines", weight=_klines_weight)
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

    @operation("GET {prefix}/premiumIndexKlines", weight=_klines_weight)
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

    @operation("GET {prefix}/openInterest")
    async def open_interest(self, *, symbol: str) -> OpenInterest:
        """Return the open interest now. Weight 1."""

    @operation("GET {prefix}/fundingInfo", weight=0, caps=(Cap(500, 300, bucket="funding"),))
    async def funding_info(self) -> list[FundingInfo]:
        """Return the symbols whose funding cap, floor or interval is not the usual one.

        Shares 500 requests in five minutes with ``funding_rates``. It costs no weight.
        """

    @operation("GET {prefix}/constituents", weight=2)
    async def index_constituents(self, *, symbol: str) -> IndexConstituents:
        """Return the exchanges' prices that make up an index price. Weight 2."""
