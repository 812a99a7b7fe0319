"""Cross and isolated margin accounts. Funds move in and out through ``wallet.transfer``."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE, Cap
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import BnbBurn
from binance_async.margin.models import (
    Account,
    CapitalFlow,
    Confirmation,
    IsolatedAccountLimit,
    IsolatedAccounts,
    MarginLevels,
    MaxTransferable,
    TransferPage,
)
from binance_async.session.api import Api


class AccountMethods(Api):
    """If the task that awaits a change is cancelled, the change may still happen."""

    @operation("GET /sapi/v1/margin/account", security=SIGNED, weight=10)
    async def account(self) -> Account:
        """Return the cross account's balances, debts and margin level. Weight 10."""

    @operation("GET /sapi/v1/margin/tradeCoeff", security=SIGNED, weight=10)
    async def margin_levels(self) -> MarginLevels:
        """Return the levels of a margin call and of liquidation. Weight 10."""

    @operation(
        "POST /sapi/v1/margin/max-leverage",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        caps=(Cap(1, 60),),
    )
    async def set_max_leverage(self, *, max_leverage: int) -> Confirmation:
        """Set the cross account's leverage to 3, 5 or 10.

        Once a minute. Weight 3,000, on the account.
        """

    @operation(
        "GET /sapi/v1/margin/isolated/account", security=SIGNED, weight=10, wire={"symbols": commas}
    )
    async def isolated_accounts(self, *, symbols: Iterable[str] | None = None) -> IsolatedAccounts:
        """Return the isolated accounts of up to five ``symbols``, or all of them. Weight 10."""

    @operation("GET /sapi/v1/margin/isolated/accountLimit", security=SIGNED)
    async def isolated_account_limit(self) -> IsolatedAccountLimit:
        """Return how many isolated accounts are enabled, and how many may be. Weight 1."""

    @operation(
        "POST /sapi/v1/margin/isolated/account",
        security=SIGNED,
        weight=300,
        scope="account",
        effect=WRITE,
    )
    async def enable_isolated_account(self, *, symbol: str) -> Confirmation:
        """Enable an isolated account that was disabled. Weight 300, on the account."""

    @operation(
        "DELETE /sapi/v1/margin/isolated/account",
        security=SIGNED,
        weight=300,
        scope="account",
        effect=WRITE,
        caps=(Cap(1, 86400, scope="account", per_param="symbol"),),
    )
    async def disable_isolated_account(self, *, symbol: str) -> Confirmation:
        """Disable an isolated account.

        Once a day for each symbol. Weight 300, on the account.
        """

    @operation("GET /sapi/v1/margin/maxTransferable", security=SIGNED, weight=50)
    async def max_transferable(
        self, *, asset: str, isolated_symbol: str | None = None
    ) -> MaxTransferable:
        """Return how much of an asset can be moved out now. Weight 50."""

    @operation("GET /sapi/v1/margin/transfer", security=SIGNED)
    async def transfer_history(
        self,
        *,
        asset: str | None = None,
        type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
        isolated_symbol: str | None = None,
    ) -> TransferPage:
        """Return page ``current`` of transfers in and out, newest first, within 30 days.

        ``type`` is ``ROLL_IN`` or ``ROLL_OUT``. Weight 1.
        """

    @operation("GET /sapi/v1/margin/capital-flow", security=SIGNED, weight=100)
    async def capital_flow(
        self,
        *,
        asset: str | None = None,
        symbol: str | None = None,
        type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[CapitalFlow]:
        """Return up to 1,000 ledger entries, within seven days of the last 90.

        ``from_id`` is exclusive, and ``symbol`` selects an isolated account. ``type`` is a kind of
        entry, such as ``TRANSFER``, ``BORROW``, ``REPAY`` or ``TRADING_COMMISSION``. Weight 100.
        """

    @operation("GET /sapi/v1/bnbBurn", security=SIGNED)
    async def bnb_burn(self) -> BnbBurn:
        """Return whether BNB pays fees and interest, as set by ``wallet.set_bnb_burn``.

        Weight 1.
        """
