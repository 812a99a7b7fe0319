"""The history that is paged alike in USD-M and COIN-M."""

from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.reply_models import AggTrade, Kline
from binance_async.futures.account_models import Income
from binance_async.futures.api import FuturesApi
from binance_async.futures.fills import FuturesFills
from binance_async.futures.order_models import AlgoOrder, MyTrade, Order
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import Fetch, spaced
from binance_async.live.history.paging import DAY, HOUR, Cursor, Paging
from binance_async.live.rules_cache import symbol_name

ApiT = TypeVar("ApiT", bound=FuturesApi)

_INTERVALS = [interval for interval in Interval if interval != "1s"]
# Without times these may cover only the last seven days, so their ids are not followed.
MY_TRADES_PAGING = Paging(
    time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", span=7 * DAY, kept=90 * DAY
)
ORDERS_PAGING = replace(MY_TRADES_PAGING, id="orderId", cursor_keyword="order_id", other_time=True)
_ALGO_ORDERS = replace(ORDERS_PAGING, time="createTime", id="algoId", cursor_keyword="algo_id")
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
_STATISTICS = Paging(time="timestamp", size=500, kept=30 * DAY)


def statistics(period: str) -> Paging:
    return spaced(_STATISTICS, period, _PERIODS, "period")


class AccountHistory(FuturesFills[Any]):
    """An account's own futures history. Portfolio margin's parts have it too."""

    _orders: ClassVar[Paging] = ORDERS_PAGING
    _force_orders: ClassVar[Paging] = Paging(time="time", size=100, kept=90 * DAY, other_time=True)
    _trades = MY_TRADES_PAGING

    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[MyTrade]:
        """Yield the account's trades, kept for 90 days. Weight 5 for each 7 days or page.

        On portfolio margin's CM it is 20 for each day or page.
        """
        return self._read(self._api.my_trades, self._trades, start, end, symbol=symbol_name(symbol))

    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Order]:
        """Yield orders, kept for 90 days. Weight 5 for each 7 days or page; 20 on portfolio CM.

        The exchange forgets an order that ended with no fill after 3 days.
        """
        return self._read(
            self._api.all_orders, self._orders, start, end, symbol=symbol_name(symbol)
        )

    def income(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        income_type: str | None = None,
    ) -> HistoryIterator[Income]:
        """Yield profits, fees, funding and transfers.

        USD-M keeps them for 90 days. A request weighs 30, and on ``client.coinm`` 20.
        """
        return self._read(
            self._api.income, self._income, start, end, symbol=symbol, income_type=income_type
        )

    @paged("all_algo_orders", _ALGO_ORDERS)
    def algo_orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AlgoOrder]:
        """Yield conditional orders. They are kept, and cost, as ``orders`` do.

        For COIN-M contracts this call is unconfirmed.
        """

    def force_orders(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        auto_close_type: str | None = None,
    ) -> HistoryIterator[Order]:
        """Yield liquidations and auto-deleveraging, kept for 90 days.

        Weight 20 a request, and 50 without ``symbol``.
        """
        return self._read(
            self._api.force_orders,
            self._force_orders,
            start,
            end,
            symbol=symbol,
            auto_close_type=auto_close_type,
        )


class FuturesHistory(AccountHistory, Generic[ApiT]):
    """The market's history, beside the account's."""

    _api: ApiT
    # A page of 1,500 candles would cost twice the weight of one of 1,000.
    _candles: ClassVar[Paging] = Paging(time=0)

    def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield the candles that open in the range. Weight 5 for each 1,000.

        The last one may still be open.
        """
        return self._klines(self._api.klines, interval, start, end, symbol=symbol)

    def mark_price_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield candles of the mark price. Weight 5 for each 1,000."""
        return self._klines(self._api.mark_price_klines, interval, start, end, symbol=symbol)

    def index_price_klines(
        self,
        *,
        pair: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield candles of the index price. Weight 5 for each 1,000."""
        return self._klines(self._api.index_price_klines, interval, start, end, pair=pair)

    def premium_index_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield candles of the premium index. Weight 5 for each 1,000."""
        return self._klines(self._api.premium_index_klines, interval, start, end, symbol=symbol)

    @paged("agg_trades", _AGG_TRADES)
    def agg_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AggTrade]:
        """Yield the market's aggregate trades, kept for 2 days. Weight 20 for each 1,000."""

    def _klines(
        self, fetch: Fetch, interval: str, start: Time | None, end: Time | None, **name: str
    ) -> HistoryIterator[Kline]:
        paging = spaced(self._candles, interval, _INTERVALS)
        name = {keyword: symbol_name(value) for keyword, value in name.items()}
        return self._read(fetch, paging, start, end, **name, interval=interval)
