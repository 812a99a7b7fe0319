"""USD-M leverage, margin and account modes."""

from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.enums import MarginType, PositionSide
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.session.api import Api
from binance_async.usdm.account_models import (
    AccountConfig,
    FeeBurn,
    Leverage,
    MarginAdjustment,
    MarginChange,
    MultiAssetsMode,
    PositionMode,
    SymbolConfig,
)


class SettingsMethods(Api):
    """If the task that awaits a change is cancelled, the change may still happen."""

    @operation("GET /fapi/v1/accountConfig", security=SIGNED, weight=5)
    async def account_config(self) -> AccountConfig:
        """Return the account's modes and permissions. Weight 5."""

    @operation("GET /fapi/v1/symbolConfig", security=SIGNED, weight=5)
    async def symbol_config(self, *, symbol: str | None = None) -> list[SymbolConfig]:
        """Return the leverage and margin type of each symbol. Weight 5."""

    @operation("POST /fapi/v1/leverage", security=SIGNED, effect=WRITE)
    async def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        """Set a symbol's initial leverage. Weight 1."""

    @operation("POST /fapi/v1/marginType", security=SIGNED, effect=WRITE)
    async def set_margin_type(self, *, symbol: str, margin_type: MarginType | str) -> None:
        """Make a symbol isolated or crossed. Refused with -4046 if it already is. Weight 1."""

    @operation("GET /fapi/v1/positionSide/dual", security=SIGNED, weight=30)
    async def position_mode(self) -> PositionMode:
        """Return whether the account is in hedge mode. Weight 30."""

    @operation("POST /fapi/v1/positionSide/dual", security=SIGNED, effect=WRITE)
    async def set_position_mode(self, *, dual_side_position: bool) -> None:
        """Turn hedge mode on or off, for every symbol.

        Refused while there are positions or open orders, and with -4059 if nothing would change.
        Weight 1.
        """

    @operation("GET /fapi/v1/multiAssetsMargin", security=SIGNED, weight=30)
    async def multi_assets_mode(self) -> MultiAssetsMode:
        """Return whether other assets count as margin. Weight 30."""

    @operation("POST /fapi/v1/multiAssetsMargin", security=SIGNED, effect=WRITE)
    async def set_multi_assets_mode(self, *, multi_assets_margin: bool) -> None:
        """Turn multi-assets mode on or off, for every symbol. Weight 1."""

    @operation("GET /fapi/v1/feeBurn", security=SIGNED, weight=30)
    async def fee_burn(self) -> FeeBurn:
        """Return whether fees are paid in BNB. Weight 30."""

    @operation("POST /fapi/v1/feeBurn", security=SIGNED, effect=WRITE)
    async def set_fee_burn(self, *, fee_burn: bool) -> None:
        """Choose whether fees are paid in BNB. Weight 1."""

    @operation("POST /fapi/v1/positionMargin", security=SIGNED, effect=WRITE)
    async def adjust_position_margin(
        self,
        *,
        symbol: str,
        amount: Amount,
        type: int,
        position_side: PositionSide | str | None = None,
    ) -> MarginAdjustment:
        """Add to (``type=1``) or take from (``type=2``) an isolated position's margin. Weight 1."""

    @operation("GET /fapi/v1/positionMargin/history", security=SIGNED)
    async def position_margin_history(
        self,
        *,
        symbol: str,
        type: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[MarginChange]:
        """Return the last 30 days' changes to isolated margin: ``type`` 1 added, 2 took away.

        Weight 1.
        """

    @operation("POST /fapi/v1/stock/contract", security=SIGNED, weight=50, effect=WRITE)
    async def sign_tradfi_agreement(self) -> None:
        """Accept the terms for trading TradFi perpetuals. Weight 50."""
