"""USD-M open interest over time, positioning and risk funds."""

from typing import overload

from binance_async.core.endpoint import API_KEY, Cap
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.futures.market_models import (
    Basis,
    LongShortRatio,
    OpenInterestStats,
)
from binance_async.session.api import Api
from binance_async.usdm.market_models import AdlRisk, InsuranceFund, TakerVolume


class StatisticsMethods(Api):
    """Each history gives up to 500 rows, from the last 30 days."""

    @operation("GET /futures/data/openInterestHist", weight=0, caps=(Cap(1000, 300),))
    async def open_interest_history(
        self,
        *,
        symbol: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[OpenInterestStats]:
        """Return past open interest.

        1,000 requests in five minutes. ``period`` is ``5m``, ``15m``, ``30m``, ``1h``, ``2h``,
        ``4h``, ``6h``, ``12h`` or ``1d``. It costs no weight.
        """

    @operation("GET /futures/data/basis", weight=0)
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
        """Return the past gap between a contract's price and its index.

        ``contract_type`` is ``PERPETUAL``, ``CURRENT_QUARTER`` or ``NEXT_QUARTER``. ``period`` is
        ``5m``, ``15m``, ``30m``, ``1h``, ``2h``, ``4h``, ``6h``, ``12h`` or ``1d``. It costs no
        weight.
        """

    @operation("GET /futures/data/globalLongShortAccountRatio", weight=0, caps=(Cap(1000, 300),))
    async def long_short_ratio(
        self,
        *,
        symbol: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the shares of all accounts that were long and short.

        1,000 requests in five minutes. ``period`` is ``5m``, ``15m``, ``30m``, ``1h``, ``2h``,
        ``4h``, ``6h``, ``12h`` or ``1d``. It costs no weight.
        """

    @operation(
        "GET /futures/data/topLongShortAccountRatio",
        security=API_KEY,
        weight=0,
        caps=(Cap(1000, 300),),
    )
    async def top_account_ratio(
        self,
        *,
        symbol: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the shares of the largest accounts that were long and short.

        Needs an API key. 1,000 requests in five minutes. ``period`` is ``5m``, ``15m``, ``30m``,
        ``1h``, ``2h``, ``4h``, ``6h``, ``12h`` or ``1d``. It costs no weight.
        """

    @operation(
        "GET /futures/data/topLongShortPositionRatio",
        security=API_KEY,
        weight=0,
        caps=(Cap(1000, 300),),
    )
    async def top_position_ratio(
        self,
        *,
        symbol: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[LongShortRatio]:
        """Return the shares of the largest accounts' positions that were long and short.

        Needs an API key. 1,000 requests in five minutes. ``period`` is ``5m``, ``15m``, ``30m``,
        ``1h``, ``2h``, ``4h``, ``6h``, ``12h`` or ``1d``. It costs no weight.
        """

    @operation("GET /futures/data/takerlongshortRatio", weight=0, caps=(Cap(1000, 300),))
    async def taker_volume(
        self,
        *,
        symbol: str,
        period: str,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[TakerVolume]:
        """Return the volumes that takers bought and sold.

        1,000 requests in five minutes. ``period`` is ``5m``, ``15m``, ``30m``, ``1h``, ``2h``,
        ``4h``, ``6h``, ``12h`` or ``1d``. It costs no weight.
        """

    @overload
    async def insurance_funds(self, *, symbol: str) -> InsuranceFund: ...

    @overload
    async def insurance_funds(self, *, symbol: None = None) -> list[InsuranceFund]: ...

    @operation("GET /fapi/v1/insuranceBalance")
    async def insurance_funds(
        self, *, symbol: str | None = None
    ) -> InsuranceFund | list[InsuranceFund]:
        """Return insurance funds: the one that covers ``symbol``, otherwise a list. Weight 1."""

    @overload
    async def adl_risk(self, *, symbol: str) -> AdlRisk: ...

    @overload
    async def adl_risk(self, *, symbol: None = None) -> list[AdlRisk]: ...

    @operation("GET /fapi/v1/symbolAdlRisk")
    async def adl_risk(self, *, symbol: str | None = None) -> AdlRisk | list[AdlRisk]:
        """Return the risk of auto-deleveraging: one rating for ``symbol``, otherwise a list.

        Weight 1.
        """
