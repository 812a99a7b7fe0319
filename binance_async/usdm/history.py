"""``client.usdm.history``."""

from collections.abc import AsyncIterator
from functools import cached_property

from binance_async.core.numbers import Time
from binance_async.core.reply_models import AggTrade
from binance_async.futures.account_models import Income
from binance_async.futures.history import MY_TRADES_PAGING as MY_TRADES_PAGING
from binance_async.futures.history import ORDERS_PAGING, FuturesHistory
from binance_async.futures.market_models import FundingRate, LongShortRatio, OpenInterestStats
from binance_async.futures.order_models import MyTrade, Order
from binance_async.live.history.pager import spaced
from binance_async.live.history.paging import DAY, HOUR, Cursor, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.usdm.api import UsdmApi

_PERIODS = ("5m", "15m", "30m", "1h", "2h", "4h", "6h", "12h", "1d")

_AGG_TRADES = Paging(
    time="T",
    id="a",
    cursor=Cursor.ID,
    cursor_keyword="from_id",
    span=HOUR,
    kept=2 * DAY,
    follow_ids=True,
)
INCOME_PAGING = Paging(time="time", kept=90 * DAY)
_FUNDING_RATES = Paging(time="fundingTime", oldest=True)
_STATISTICS = Paging(time="timestamp", size=500, kept=30 * DAY)


class UsdmHistory(FuturesHistory[UsdmApi]):
    """USD-M market data, and the account's own trades, orders and income."""

    def agg_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[AggTrade]:
        """Yield the market's aggregate trades, kept for 2 days. Weight 20 for each 1,000."""
        return self._read(self._api.agg_trades, _AGG_TRADES, start, end, symbol=symbol_name(symbol))

    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[MyTrade]:
        """Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page."""
        return self._read(
            self._api.my_trades, MY_TRADES_PAGING, start, end, symbol=symbol_name(symbol)
        )

    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[Order]:
        """Yield orders, kept for 90 days. Weight 5 for each 7 days or page.

        The exchange forgets an order that ended with no fill after 3 days.
        """
        return self._read(
            self._api.all_orders, ORDERS_PAGING, start, end, symbol=symbol_name(symbol)
        )

    def income(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        income_type: str | None = None,
    ) -> AsyncIterator[Income]:
        """Yield profits, fees, funding and transfers, kept for 90 days. Weight 30 a request."""
        return self._read(
            self._api.income, INCOME_PAGING, start, end, symbol=symbol, income_type=income_type
        )

    def funding_rates(
        self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None
    ) -> AsyncIterator[FundingRate]:
        """Yield funding rates, of one symbol or of all: 500 requests in 5 minutes at most."""
        return self._read(self._api.funding_rates, _FUNDING_RATES, start, end, symbol=symbol)

    def open_interest(
        self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[OpenInterestStats]:
        """Yield the open interest once a ``period`` (``5m`` to ``1d``), kept for 30 days."""
        return self._read(
            self._api.open_interest_history,
            spaced(_STATISTICS, period, _PERIODS, "period"),
            start,
            end,
            symbol=symbol_name(symbol),
            period=period,
        )

    def long_short_ratio(
        self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[LongShortRatio]:
        """Yield the ratio of long to short accounts once a ``period``, kept for 30 days."""
        return self._read(
            self._api.long_short_ratio,
            spaced(_STATISTICS, period, _PERIODS, "period"),
            start,
            end,
            symbol=symbol_name(symbol),
            period=period,
        )


class WithHistory(UsdmApi):
    @cached_property
    def history(self) -> UsdmHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return UsdmHistory(self)
