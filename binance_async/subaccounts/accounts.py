"""Opening sub-accounts, and reading what they hold."""

from binance_async.core.endpoint import SIGNED, WRITE, Inside
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.session.api import Api
from binance_async.subaccounts.account_models import (
    Enabled,
    FuturesAccount,
    FuturesAccounts,
    FuturesPosition,
    FuturesPositions,
    FuturesSummaries,
    FuturesSummary,
    MarginAccount,
    MarginSummary,
    NewSubAccount,
    SpotBalance,
    SpotSummary,
    SubAccount,
    SubAccountStatus,
    TradingVolume,
)
from binance_async.wallet import Deposit, DepositAddress


class AccountMethods(Api):
    @operation("POST /sapi/v1/sub-account/virtualSubAccount", security=SIGNED, effect=WRITE)
    async def create(self, *, sub_account_string: str) -> NewSubAccount:
        """Open a sub-account with no mailbox, whose email is made from ``sub_account_string``.

        Weight 1.
        """

    @operation(
        "GET /sapi/v1/sub-account/list",
        security=SIGNED,
        returns=Inside("subAccounts", list[SubAccount]),
    )
    async def accounts(
        self,
        *,
        email: str | None = None,
        is_freeze: bool | None = None,
        page: int | None = None,
        limit: int | None = None,
    ) -> list[SubAccount]:
        """Return a page of up to 200 sub-accounts.

        Give ``limit``: by default a page is small. Weight 1.
        """

    @operation("GET /sapi/v1/sub-account/status", security=SIGNED, weight=10)
    async def status(self, *, email: str | None = None) -> list[SubAccountStatus]:
        """Return whether each sub-account is active, and may use margin and futures. Weight 10."""

    @operation("POST /sapi/v1/sub-account/futures/enable", security=SIGNED, effect=WRITE)
    async def enable_futures(self, *, email: str) -> Enabled:
        """Let a sub-account trade futures. Weight 1."""

    @operation("POST /sapi/v1/sub-account/eoptions/enable", security=SIGNED, effect=WRITE)
    async def enable_options(self, *, email: str) -> Enabled:
        """Let a sub-account trade options. Weight 1."""

    @operation("GET /sapi/v1/sub-account/transaction-statistics", security=SIGNED, weight=60)
    async def trading_volume(self, *, email: str | None = None) -> TradingVolume:
        """Return a sub-account's volume for each of the last 30 days. Weight 60."""

    @operation(
        "GET /sapi/v4/sub-account/assets",
        security=SIGNED,
        weight=60,
        scope="account",
        returns=Inside("balances", list[SpotBalance]),
    )
    async def balances(self, *, email: str) -> list[SpotBalance]:
        """Return a sub-account's spot balances. Weight 60, on the account."""

    @operation(
        "GET /sapi/v3/sub-account/assets",
        security=SIGNED,
        weight=60,
        scope="account",
        returns=Inside("balances", list[SpotBalance]),
    )
    async def balances_v3(self, *, email: str) -> list[SpotBalance]:
        """Like ``balances``, but the exchange sends amounts as floats, which may lose digits.

        Weight 60, on the account.
        """

    @operation("GET /sapi/v1/sub-account/spotSummary", security=SIGNED)
    async def spot_summary(
        self, *, email: str | None = None, page: int | None = None, size: int | None = None
    ) -> SpotSummary:
        """Return the value in BTC of each spot wallet, up to 20 a page. Weight 1."""

    @operation("GET /sapi/v1/sub-account/margin/account", security=SIGNED, weight=10)
    async def margin_account(self, *, email: str) -> MarginAccount:
        """Return a sub-account's cross margin account. Weight 10."""

    @operation("GET /sapi/v1/sub-account/margin/accountSummary", security=SIGNED, weight=10)
    async def margin_summary(self) -> MarginSummary:
        """Return the assets and debts in BTC of every margin account. Weight 10."""

    @operation("GET /sapi/v2/sub-account/futures/account", security=SIGNED)
    async def futures_account(self, *, email: str, futures_type: int) -> FuturesAccounts:
        """Return a sub-account's futures balances.

        ``futures_type`` is 1 for USD-M and 2 for COIN-M. Weight 1.
        """

    @operation("GET /sapi/v2/sub-account/futures/accountSummary", security=SIGNED, weight=10)
    async def futures_summary(
        self, *, futures_type: int, page: int | None = None, limit: int | None = None
    ) -> FuturesSummaries:
        """Return the totals of every futures account, up to 20 a page.

        ``futures_type`` is 1 for USD-M and 2 for COIN-M. Weight 10.
        """

    @operation("GET /sapi/v2/sub-account/futures/positionRisk", security=SIGNED)
    async def futures_positions(self, *, email: str, futures_type: int) -> FuturesPositions:
        """Return a sub-account's positions.

        ``futures_type`` is 1 for USD-M and 2 for COIN-M. Weight 1.
        """

    @operation("GET /sapi/v1/sub-account/futures/account", security=SIGNED, weight=10)
    async def usdm_account(self, *, email: str) -> FuturesAccount:
        """The older form of ``futures_account``, for USD-M alone. Weight 10."""

    @operation("GET /sapi/v1/sub-account/futures/accountSummary", security=SIGNED)
    async def usdm_summary(self, *, page: int, limit: int) -> FuturesSummary:
        """The older form of ``futures_summary``, for USD-M alone, up to 500 a page. Weight 1."""

    @operation("GET /sapi/v1/sub-account/futures/positionRisk", security=SIGNED, weight=10)
    async def usdm_positions(self, *, email: str) -> list[FuturesPosition]:
        """The older form of ``futures_positions``, for USD-M alone. Weight 10."""

    @operation("GET /sapi/v1/capital/deposit/subAddress", security=SIGNED)
    async def deposit_address(
        self, *, email: str, coin: str, network: str | None = None, amount: Amount | None = None
    ) -> DepositAddress:
        """Return a sub-account's address for a coin.

        The Lightning network needs ``amount``. Weight 1.
        """

    @operation("GET /sapi/v1/capital/deposit/subHisrec", security=SIGNED)
    async def deposit_history(
        self,
        *,
        email: str,
        include_source: bool | None = None,
        coin: str | None = None,
        status: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
        offset: int | None = None,
        tx_id: str | None = None,
    ) -> list[Deposit]:
        """Return up to 200 of a sub-account's deposits.

        ``status`` takes the values of ``Deposit.status``. Weight 1.
        """
