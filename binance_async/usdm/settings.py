"""The account modes that only USD-M has."""

from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.operations import operation
from binance_async.session.api import Api
from binance_async.usdm.account_models import MultiAssetsMode


class SettingsMethods(Api):
    """If the task that awaits a change is cancelled, the change may still happen."""

    @operation("GET /fapi/v1/multiAssetsMargin", security=SIGNED, weight=30)
    async def multi_assets_mode(self) -> MultiAssetsMode:
        """Return whether other assets count as margin. Weight 30."""

    @operation("POST /fapi/v1/multiAssetsMargin", security=SIGNED, effect=WRITE)
    async def set_multi_assets_mode(self, *, multi_assets_margin: bool) -> None:
        """Turn multi-assets mode on or off, for every symbol. Weight 1."""

    @operation("POST /fapi/v1/stock/contract", security=SIGNED, weight=50, effect=WRITE)
    async def sign_tradfi_agreement(self) -> None:
        """Accept the terms for trading TradFi perpetuals. Weight 50."""
