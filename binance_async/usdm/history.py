"""``client.usdm.history``."""

from binance_async.core.numbers import Time
from binance_async.futures.history import FuturesHistory, statistics
from binance_async.futures.market_models import FundingRate, LongShortRatio, OpenInterestStats
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.paging import DAY, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.usdm.api import UsdmApi

INCOME_PAGING = Paging(time="time", kept=90 * DAY)
_FUNDING_RATES = Paging(time="fundingTime", oldest=True)


class UsdmHistory(FuturesHistory[UsdmApi]):
    """USD-M market data, and the account's own trades, orders and income."""

    _income = INCOME_PAGING

    @paged("funding_rates", _FUNDING_RATES)
    def funding_rates(
        self, *, start: Time | None = None, end: Time | None = None, symbol: str | None = None
    ) -> HistoryIterator[FundingRate]:
        """Yield funding rates, of one symbol or of all: 500 requests in 5 minutes at most."""

    def open_interest(
        self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[OpenInterestStats]:
        """Yield the open interest once a ``period`` (``5m`` to ``1d``), kept for 30 days."""
        return self._read(
            self._api.open_interest_history,
            statistics(period),
            start,
            end,
            symbol=symbol_name(symbol),
            period=period,
        )

    def long_short_ratio(
        self, *, symbol: str, period: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LongShortRatio]:
        """Yield the ratio of long to short accounts once a ``period``, kept for 30 days."""
        return self._read(
            self._api.long_short_ratio,
            statistics(period),
            start,
            end,
            symbol=symbol_name(symbol),
            period=period,
        )
