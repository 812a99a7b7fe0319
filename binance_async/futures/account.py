"""Income, fees, leverage and the position mode, in every futures account."""

from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.futures.account_models import (
    AdlQuantile,
    Commission,
    Income,
    Leverage,
    PositionMode,
)
from binance_async.session.api import Api


class AccountMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation("GET {prefix}/income", security=SIGNED, weight=30)
    async def income(
        self,
        *,
        symbol: str | None = None,
        income_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Income]:
        """Return up to 1,000 ledger entries of the last three months.

        ``income_type`` is ``REALIZED_PNL``, ``FUNDING_FEE``, ``COMMISSION``, ``TRANSFER`` or one of
        the rarer kinds. With no times, the last seven days are returned. Weight 30.
        """

    @operation("GET {prefix}/commissionRate", security=SIGNED, weight=20)
    async def commission(self, *, symbol: str) -> Commission:
        """Return this account's fee rates on a symbol. Weight 20."""

    @operation("GET {prefix}/adlQuantile", security=SIGNED, weight=5)
    async def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        """Return the positions' places in the auto-deleveraging queue. Weight 5."""

    @operation("POST {prefix}/leverage", security=SIGNED, effect=WRITE)
    async def set_leverage(self, *, symbol: str, leverage: int) -> Leverage:
        """Set a symbol's initial leverage. Weight 1."""

    @operation("GET {prefix}/positionSide/dual", security=SIGNED, weight=30)
    async def position_mode(self) -> PositionMode:
        """Return whether the account is in hedge mode. Weight 30."""

    @operation("POST {prefix}/positionSide/dual", security=SIGNED, effect=WRITE)
    async def set_position_mode(self, *, dual_side_position: bool) -> None:
        """Turn hedge mode on or off, for every symbol.

        Refused while there are positions or open orders, and with -4059 if nothing would change.
        Weight 1.
        """
