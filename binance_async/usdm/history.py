"""``client.usdm.history``."""

from collections.abc import AsyncIterator
from dataclasses import replace
from functools import cached_property

from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.reply_models import AggTrade, Kline
from binance_async.live.history.pager import History, spaced
from binance_async.live.history.paging import DAY, HOUR, Cursor, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.usdm.account_models import Income
from binance_async.usdm.api import UsdmApi
from binance_async.usdm.market_models import (
    FundingRate,
    LongShortRatio,
    OpenInterestStats,
)
from binance_async.usdm.order_models import AlgoOrder, MyTrade, Order

_INTERVALS = [interval for interval in Interval if interval != "1s"]
_PERIODS = ("5m", "15m", "30m", "1h", "2h", "4h", "6h", "12h", "1d")

# A page of 1,500 candles would cost twice the weight of one of 1,000.
_KLINES = Paging(time=0)
_AGG_TRADES = Paging(
    time="T",
    id="a",
    cursor=Cursor.ID,
    cursor_keyword="from_id",
    span=HOUR,
    kept=2 * DAY,
    follow_ids=True,
)
# Without times these may cover only the last seven days, so their ids are not followed.
MY_TRADES_PAGING = Paging(
    time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", span=7 * DAY, kept=90 * DAY
)
_ORDERS = replace(MY_TRADES_PAGING, id="orderId", cursor_keyword="order_id", other_time=True)
_ALGO_ORDERS = replace(_ORDERS, time="createTime", id="algoId", cursor_keyword="algo_id")
_FORCE_ORDERS = Paging(time="time", size=100, kept=90 * DAY, other_time=True)
INCOME_PAGING = Paging(time="time", kept=90 * DAY)
_FUNDING_RATES = Paging(time="fundingTime", oldest=True)
_STATISTICS = Paging(time="timestamp", size=500, kept=30 * DAY)


class UsdmHistory(History[UsdmApi]):
    """USD-M market data, and the account's own trades, orders and income."""

    def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> AsyncIterator[Kline]:
        """Yield the candles that open in the range. Weight 5 for each 1,000.

        The last one may still be open.
        """
        return self._read(
            self._api.klines,
            spaced(_KLINES, interval, _INTERVALS),
            start,
            end,
            symbol=symbol_name(symbol),
            interval=interval,
        )

    def mark_price_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> AsyncIterator[Kline]:
        """Yield candles of the mark price. Weight 5 for each 1,000."""
        return self._read(
            self._api.mark_price_klines,
            spaced(_KLINES, interval, _INTERVALS),
            start,
            end,
            symbol=symbol_name(symbol),
            interval=interval,
        )

    def index_price_klines(
        self,
        *,
        pair: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> AsyncIterator[Kline]:
        """Yield candles of the index price. Weight 5 for each 1,000."""
        return self._read(
            self._api.index_price_klines,
            spaced(_KLINES, interval, _INTERVALS),
            start,
            end,
            pair=symbol_name(pair),
            interval=interval,
        )

    def premium_index_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> AsyncIterator[Kline]:
        """Yield candles of the premium index. Weight 5 for each 1,000."""
        return self._read(
            self._api.premium_index_klines,
            spaced(_KLINES, interval, _INTERVALS),
            start,
            end,
            symbol=symbol_name(symbol),
            interval=interval,
        )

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
        return self._read(self._api.all_orders, _ORDERS, start, end, symbol=symbol_name(symbol))

    def algo_orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> AsyncIterator[AlgoOrder]:
        """Yield conditional orders. They are kept, and cost, as ``orders`` do."""
        return self._read(
            self._api.all_algo_orders, _ALGO_ORDERS, start, end, symbol=symbol_name(symbol)
        )

    def force_orders(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        auto_close_type: str | None = None,
    ) -> AsyncIterator[Order]:
        """Yield liquidations and auto-deleveraging, kept for 90 days.

        Weight 20 a request, and 50 without ``symbol``.
        """
        return self._read(
            self._api.force_orders,
            _FORCE_ORDERS,
            start,
            end,
            symbol=symbol,
            auto_close_type=auto_close_type,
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
