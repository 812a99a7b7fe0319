"""The history that is paged alike in USD-M and COIN-M."""

from collections.abc import AsyncIterator
from dataclasses import replace
from typing import ClassVar, TypeVar

from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.reply_models import Kline
from binance_async.futures.api import FuturesApi
from binance_async.futures.order_models import AlgoOrder, Order
from binance_async.live.history.pager import History, spaced
from binance_async.live.history.paging import DAY, Cursor, Paging
from binance_async.live.rules_cache import symbol_name

ApiT = TypeVar("ApiT", bound=FuturesApi)

_INTERVALS = [interval for interval in Interval if interval != "1s"]
# Without times these may cover only the last seven days, so their ids are not followed.
MY_TRADES_PAGING = Paging(
    time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", span=7 * DAY, kept=90 * DAY
)
ORDERS_PAGING = replace(MY_TRADES_PAGING, id="orderId", cursor_keyword="order_id", other_time=True)
_ALGO_ORDERS = replace(ORDERS_PAGING, time="createTime", id="algoId", cursor_keyword="algo_id")
_FORCE_ORDERS = Paging(time="time", size=100, kept=90 * DAY, other_time=True)


class FuturesHistory(History[ApiT]):
    # A page of 1,500 candles would cost twice the weight of one of 1,000.
    _candles: ClassVar[Paging] = Paging(time=0)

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
            spaced(self._candles, interval, _INTERVALS),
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
            spaced(self._candles, interval, _INTERVALS),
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
            spaced(self._candles, interval, _INTERVALS),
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
            spaced(self._candles, interval, _INTERVALS),
            start,
            end,
            symbol=symbol_name(symbol),
            interval=interval,
        )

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
