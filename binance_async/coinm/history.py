"""``client.coinm.history``."""

from dataclasses import replace

from binance_async.coinm.api import CoinmApi
from binance_async.coinm.models import LongShortRatio, OpenInterestStats
from binance_async.core.numbers import Time
from binance_async.futures.history import FuturesHistory, statistics
from binance_async.futures.market_models import FundingRate
from binance_async.futures.symbols import is_inverse
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.paging import DAY, Paging
from binance_async.live.rules_cache import symbol_name

CANDLE_SPAN = 200 * DAY
INCOME_PAGING = Paging(time="time", span=365 * DAY)
_FUNDING_RATES = Paging(time="fundingTime")


class CoinmHistory(FuturesHistory[CoinmApi]):
    """COIN-M market data, and the account's own trades, orders and income.

    ``force_orders`` leaves out the USD-M rows that the exchange mixes in.
    """

    _candles = Paging(time=0, span=CANDLE_SPAN)
    _orders = replace(FuturesHistory._orders, size=100)
    _income = INCOME_PAGING
    _is_inverse = True
    _force_orders = replace(FuturesHistory._force_orders, keep=lambda row: is_inverse(row.symbol))

    @paged("funding_rates", _FUNDING_RATES)
    def funding_rates(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[FundingRate]:
        """Yield a perpetual's funding rates. Weight 1 a request."""

    def open_interest(
        self,
        *,
        pair: str,
        period: str,
        contract_type: str = "ALL",
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[OpenInterestStats]:
        """Yield the open interest once a ``period`` (``5m`` to ``1d``), kept for 30 days."""
        return self._read(
            self._api.open_interest_history,
            statistics(period),
            start,
            end,
            pair=symbol_name(pair),
            period=period,
            contract_type=contract_type,
        )

    def long_short_ratio(
        self, *, pair: str, period: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LongShortRatio]:
        """Yield the ratio of long to short accounts once a ``period``, kept for 30 days."""
        return self._read(
            self._api.long_short_ratio,
            statistics(period),
            start,
            end,
            pair=symbol_name(pair),
            period=period,
        )
