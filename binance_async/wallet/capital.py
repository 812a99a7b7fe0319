"""Deposits and withdrawals."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE, Cap
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import WithdrawalLabel
from binance_async.session.api import Api
from binance_async.wallet.capital_models import (
    AssetDetail,
    Coin,
    Deposit,
    DepositAddress,
    DepositCredit,
    WithdrawAddress,
    Withdrawal,
    WithdrawQuota,
    WithdrawReceipt,
)


class CapitalMethods(Api):
    @operation("GET /sapi/v1/capital/config/getall", security=SIGNED, weight=10)
    async def coins(self) -> list[Coin]:
        """Return every coin, with its balance, networks, fees and limits. Weight 10."""

    @operation("GET /sapi/v1/asset/assetDetail", security=SIGNED)
    async def asset_details(self, *, asset: str | None = None) -> dict[str, AssetDetail]:
        """Return, by asset, its withdrawal fee and whether it can move. Weight 1."""

    @operation("GET /sapi/v1/capital/deposit/address", security=SIGNED, weight=10)
    async def deposit_address(
        self, *, coin: str, network: str | None = None, amount: Amount | None = None
    ) -> DepositAddress:
        """Return the address for a coin, on its default network unless one is named.

        The Lightning network needs ``amount``. Weight 10.
        """

    @operation("GET /sapi/v1/capital/deposit/address/list", security=SIGNED, weight=10)
    async def deposit_addresses(
        self, *, coin: str, network: str | None = None
    ) -> list[DepositAddress]:
        """Return every deposit address for a coin. Weight 10."""

    @operation("GET /sapi/v1/capital/deposit/hisrec", security=SIGNED)
    async def deposit_history(
        self,
        *,
        include_source: bool | None = None,
        coin: str | None = None,
        status: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        offset: int | None = None,
        limit: int | None = None,
        tx_id: str | None = None,
    ) -> list[Deposit]:
        """Return up to 1,000 deposits within a span of 90 days, by default the last.

        ``status`` takes the values of ``Deposit.status``. Weight 1.
        """

    @operation("POST /sapi/v1/capital/deposit/credit-apply", security=SIGNED, effect=WRITE)
    async def credit_deposit(
        self,
        *,
        deposit_id: int | None = None,
        tx_id: str | None = None,
        sub_account_id: str | None = None,
        sub_user_id: int | None = None,
    ) -> DepositCredit:
        """Ask for a deposit to an expired address to be credited. Weight 1."""

    @operation(
        "POST /sapi/v1/capital/withdraw/apply",
        security=SIGNED,
        weight=900,
        scope="account",
        effect=WRITE,
        recovery=WithdrawalLabel("withdraw_history", "GET /sapi/v1/capital/withdraw/history"),
    )
    async def withdraw(
        self,
        *,
        coin: str,
        address: str,
        amount: Amount,
        withdraw_order_id: str | None = None,
        network: str | None = None,
        address_tag: str | None = None,
        transaction_fee_flag: bool | None = None,
        name: str | None = None,
        wallet_type: int | None = None,
    ) -> WithdrawReceipt:
        """Send funds to an outside address. It is never sent twice.

        It always carries a ``withdraw_order_id``, made up if you give none. After
        ``OutcomeUnknown``, ``client.resolve`` or ``withdraw_history`` can show it by that id, but
        history lags by minutes: do not try again only because it is not there yet.
        Cancelling the task does not recall a request already sent.

        Without ``network``, the coin's default is used. ``wallet_type`` is 0 for spot and 1 for
        funding. Weight 900, on the account.
        """

    @operation(
        "GET /sapi/v1/capital/withdraw/history",
        security=SIGNED,
        weight=18000,
        scope="account",
        window_seconds=1,
        caps=(Cap(10, 1, scope="account"),),
        wire={"id_list": commas},
    )
    async def withdraw_history(
        self,
        *,
        coin: str | None = None,
        withdraw_order_id: str | None = None,
        status: int | None = None,
        offset: int | None = None,
        limit: int | None = None,
        id_list: Iterable[str] | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[Withdrawal]:
        """Return up to 1,000 withdrawals within a span of 90 days, by default the last.

        With ``withdraw_order_id`` the span is seven days. ``status`` takes the values of
        ``Withdrawal.status``, and ``id_list`` up to 45 ids. Weight 18,000 of a budget counted by
        the second, which allows ten calls.
        """

    @operation("GET /sapi/v1/capital/withdraw/address/list", security=SIGNED, weight=10)
    async def withdraw_addresses(self) -> list[WithdrawAddress]:
        """Return the address book. Weight 10."""

    @operation("GET /sapi/v1/capital/withdraw/quota", security=SIGNED, weight=10)
    async def withdraw_quota(self) -> WithdrawQuota:
        """Return the 24-hour withdrawal limit and its use. Weight 10."""
