"""COIN-M open interest over time, and positioning."""

from binance_async.coinm.models import LongShortRatio, OpenInterestStats, TakerVolume
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.futures.market_models import Basis
from binance_async.session.api import Api


class StatisticsMethods(Api):
    """Each gives up to 500 rows from the last 30 days, one a ``period``: ``5m`` to ``1d``."""

    @operation("GET /futures/data/openInterestHist")
    async def open_interest_history(
        self,
        *,
        pair: str,
        period: str,
        contract_type: str | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[OpenInterestStats]:
        """Return past open interest. Weight 1."""

    @operation("GET /futures/data/basis")
    async def basis(
        self,
        *,
        pair: str,
        contract_type: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[Basis]:
        """Return the past gap between a contract's price and its index. Weight 1."""

    @operation("GET /futures/data/globalLongShortAccountRatio")
    async def long_short_ratio(
        self,
        *,
        pair: str,
        period: str,
        contract_type: str | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the shares of all accounts that were long and short. Weight 1."""

    @operation("GET /futures/data/topLongShortAccountRatio")
    async def top_account_ratio(
        self,
        *,
        pair: str,
        period: str,
        contract_type: str | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the shares of the largest accounts that were long and short. Weight 1."""

    @operation("GET /futures/data/topLongShortPositionRatio")
    async def top_position_ratio(
        self,
        *,
        pair: str,
        period: str,
        contract_type: str | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the long and short shares of the largest accounts' positions. Weight 1."""

    @operation("GET /futures/data/takerBuySellVol")
    async def taker_volume(
        self,
        *,
        pair: str,
        contract_type: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[TakerVolume]:
        """Return the volumes that takers bought and sold. Weight 1."""
