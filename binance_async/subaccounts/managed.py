"""Managed sub-accounts: an investor funds them, and a trading team trades them."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.endpoint import SIGNED, WRITE, Inside
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import Transaction
from binance_async.core.reply_models.account import Page
from binance_async.session.api import Api
from binance_async.subaccounts.account_models import MarginAccount
from binance_async.wallet import AccountSnapshots, DepositAddress, Snapshot


class ManagedAccount(Model):
    root_user_id: int
    managersub_user_id: int
    bind_parent_user_id: int
    email: str
    insert_time: datetime = key("insertTimeStamp")
    bind_parent_email: str
    is_sub_user_enabled: bool
    is_user_active: bool
    is_margin_enabled: bool
    is_future_enabled: bool
    is_signed_lvt_risk_agreement: bool = key("isSignedLVTRiskAgreement")


class ManagedAccountPage(Page):
    rows: list[ManagedAccount] = key("managerSubUserInfoVoList")


class ManagedBalance(Model):
    coin: str
    name: str
    total_balance: Decimal
    available_balance: Decimal
    in_order: Decimal
    btc_value: Decimal


class ManagedTransfer(Model):
    from_email: str
    from_account_type: str
    to_email: str
    to_account_type: str
    asset: str
    amount: Decimal
    scheduled_time: datetime | None = key("scheduledData")
    create_time: datetime
    status: str
    tran_id: int


class ManagedTransferPage(Page):
    rows: list[ManagedTransfer] = key("managerSubTransferHistoryVos")
    total: int = key("count")


class Managed(Api, product="subaccounts.managed"):
    """Sub-accounts that an investor has entrusted to a trading team.

    A write here carries no id. It is sent once, and a lost reply is ``OutcomeUnknown``: look in the
    transfer history before repeating it.
    """

    @operation("GET /sapi/v1/managed-subaccount/info", security=SIGNED, weight=60, scope="account")
    async def accounts(
        self, *, email: str | None = None, page: int | None = None, limit: int | None = None
    ) -> ManagedAccountPage:
        """Return a page of up to 20 of the investor's managed accounts.

        Weight 60, on the account.
        """

    @operation("GET /sapi/v1/managed-subaccount/asset", security=SIGNED)
    async def balances(self, *, email: str) -> list[ManagedBalance]:
        """Return a managed account's spot balances. Weight 1."""

    @operation("GET /sapi/v1/managed-subaccount/marginAsset", security=SIGNED)
    async def margin_account(self, *, email: str, account_type: str | None = None) -> MarginAccount:
        """Return its margin account.

        ``account_type`` is ``MARGIN`` or ``ISOLATED_MARGIN``. Weight 1.
        """

    @operation(
        "GET /sapi/v1/managed-subaccount/fetch-future-asset",
        security=SIGNED,
        weight=60,
        scope="account",
        returns=Inside("snapshotVos", list[Snapshot]),
    )
    async def futures_account(
        self, *, email: str, account_type: str | None = None
    ) -> list[Snapshot]:
        """Return its futures balances and positions.

        ``account_type`` is ``USDT_FUTURE`` or ``COIN_FUTURE``. Weight 60, on the account.
        """

    @operation("GET /sapi/v1/managed-subaccount/accountSnapshot", security=SIGNED, weight=2400)
    async def account_snapshots(
        self,
        *,
        email: str,
        type: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> AccountSnapshots:
        """Return daily snapshots from the last 30 days.

        ``type`` is ``SPOT``, ``MARGIN`` or ``FUTURES``. Weight 2,400.
        """

    @operation("GET /sapi/v1/managed-subaccount/deposit/address", security=SIGNED, scope="account")
    async def deposit_address(
        self, *, email: str, coin: str, network: str | None = None, amount: Amount | None = None
    ) -> DepositAddress:
        """Return its address for a coin. Weight 1, on the account."""

    @operation("POST /sapi/v1/managed-subaccount/deposit", security=SIGNED, effect=WRITE)
    async def deposit(self, *, to_email: str, asset: str, amount: Amount) -> Transaction:
        """Move funds from the investor into a managed account. Weight 1."""

    @operation("POST /sapi/v1/managed-subaccount/withdraw", security=SIGNED, effect=WRITE)
    async def withdraw(
        self, *, from_email: str, asset: str, amount: Amount, transfer_date: Time | None = None
    ) -> Transaction:
        """Move funds back to the investor, now or on ``transfer_date``. Weight 1."""

    @operation("GET /sapi/v1/managed-subaccount/queryTransLogForInvestor", security=SIGNED)
    async def investor_transfer_history(
        self,
        *,
        email: str,
        start_time: Time,
        end_time: Time,
        page: int,
        limit: int,
        transfers: str | None = None,
        transfer_function_account_type: str | None = None,
    ) -> ManagedTransferPage:
        """With the investor's key: return a page of up to 500 transfers. Weight 1."""

    @operation(
        "GET /sapi/v1/managed-subaccount/queryTransLogForTradeParent",
        security=SIGNED,
        weight=60,
        scope="account",
    )
    async def team_transfer_history(
        self,
        *,
        email: str,
        start_time: Time,
        end_time: Time,
        page: int,
        limit: int,
        transfers: str | None = None,
        transfer_function_account_type: str | None = None,
    ) -> ManagedTransferPage:
        """With the trading team's master key: return a page of up to 500 transfers.

        Weight 60, on the account.
        """

    @operation(
        "GET /sapi/v1/managed-subaccount/query-trans-log",
        security=SIGNED,
        weight=60,
        scope="account",
    )
    async def own_transfer_history(
        self,
        *,
        start_time: Time,
        end_time: Time,
        page: int,
        limit: int,
        transfers: str | None = None,
        transfer_function_account_type: str | None = None,
    ) -> ManagedTransferPage:
        """With the managed account's key: return a page of up to 500 transfers.

        Weight 60, on the account.
        """
