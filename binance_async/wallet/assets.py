"""Balances, transfers between one's own wallets, and dust."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import READ, SIGNED, WRITE
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import Transaction
from binance_async.session.api import Api
from binance_async.wallet.account_models import (
    AssetBalance,
    CloudMiningPage,
    ConvertibleAssets,
    DelegationPage,
    DividendPage,
    DustAssets,
    DustLog,
    DustResult,
    TransferPage,
    WalletBalance,
)


class AssetMethods(Api):
    """No write here is ever repeated: one whose reply is lost raises ``OutcomeUnknown``.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation("GET /sapi/v1/asset/wallet/balance", security=SIGNED, weight=60)
    async def wallet_balances(
        self, *, quote_asset: str | None = None, need_balance_detail: bool | None = None
    ) -> list[WalletBalance]:
        """Return each wallet's worth in ``quote_asset``, which is BTC by default. Weight 60."""

    @operation("POST /sapi/v3/asset/getUserAsset", security=SIGNED, weight=5, effect=READ)
    async def user_assets(
        self, *, asset: str | None = None, need_btc_valuation: bool | None = None
    ) -> list[AssetBalance]:
        """Return the spot wallet's balances above zero. Weight 5."""

    @operation("POST /sapi/v1/asset/get-funding-asset", security=SIGNED, effect=READ)
    async def funding_assets(
        self, *, asset: str | None = None, need_btc_valuation: bool | None = None
    ) -> list[AssetBalance]:
        """Return the funding wallet's balances. Weight 1."""

    @operation(
        "POST /sapi/v1/asset/transfer", security=SIGNED, weight=300, scope="account", effect=WRITE
    )
    async def transfer(
        self,
        *,
        type: str,
        asset: str,
        amount: Amount,
        from_symbol: str | None = None,
        to_symbol: str | None = None,
    ) -> Transaction:
        """Move funds between this account's wallets.

        ``type`` is source and target joined by ``_``, as in ``MAIN_UMFUTURE`` or ``MARGIN_MAIN``.
        The wallets are ``MAIN`` (spot), ``FUNDING``, ``MARGIN``, ``ISOLATEDMARGIN`` (with
        ``from_symbol`` or ``to_symbol``), ``UMFUTURE``, ``CMFUTURE``, ``OPTION`` and
        ``PORTFOLIO_MARGIN``; not every pair exists.

        After ``OutcomeUnknown`` or a cancelled task, see ``transfer_history``. It can lag, so do
        not try again only because the transfer is not there yet. Weight 300, on the account.
        """

    @operation("GET /sapi/v1/asset/transfer", security=SIGNED)
    async def transfer_history(
        self,
        *,
        type: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
        from_symbol: str | None = None,
        to_symbol: str | None = None,
    ) -> TransferPage:
        """Return page ``current`` of one ``type`` of transfer, from the last six months.

        With no times, the last seven days are returned. ``size`` is up to 100. Weight 1.
        """

    @operation("GET /sapi/v1/asset/assetDividend", security=SIGNED, weight=10)
    async def dividends(
        self,
        *,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> DividendPage:
        """Return up to 500 distributions, within a span of 180 days. Weight 10."""

    @operation("GET /sapi/v1/asset/custody/transfer-history", security=SIGNED, weight=60)
    async def delegation_history(
        self,
        *,
        email: str,
        start_time: Time,
        end_time: Time,
        type: str | None = None,
        asset: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> DelegationPage:
        """Return page ``current`` of a master account's custody delegations.

        ``type`` is ``DELEGATE`` or ``UNDELEGATE``. Weight 60.
        """

    @operation(
        "GET /sapi/v1/asset/ledger-transfer/cloud-mining/queryByPage",
        security=SIGNED,
        weight=600,
        scope="account",
    )
    async def cloud_mining_history(
        self,
        *,
        start_time: Time,
        end_time: Time,
        tran_id: int | None = None,
        client_tran_id: str | None = None,
        asset: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> CloudMiningPage:
        """Return page ``current`` of cloud mining payments and refunds.

        Weight 600, on the account.
        """

    @operation("POST /sapi/v1/asset/dust-btc", security=SIGNED, effect=READ)
    async def dust_assets(self, *, account_type: str | None = None) -> DustAssets:
        """Return the balances that are small enough to convert into BNB.

        ``account_type`` is ``SPOT`` or ``MARGIN``. Weight 1.
        """

    @operation(
        "POST /sapi/v1/asset/dust-convert/query-convertible-assets", security=SIGNED, effect=READ
    )
    async def convertible_dust(
        self,
        *,
        target_asset: str,
        account_type: str | None = None,
        dust_quota_asset_to_target_asset_price: Amount | None = None,
    ) -> ConvertibleAssets:
        """Return the balances that are small enough to convert into ``target_asset``.

        ``account_type`` is ``SPOT`` or ``MARGIN``. Weight 1.
        """

    @operation(
        "POST /sapi/v1/asset/dust",
        security=SIGNED,
        weight=10,
        scope="account",
        effect=WRITE,
        wire={"asset": commas},
    )
    async def convert_dust(
        self, *, asset: Iterable[str], account_type: str | None = None
    ) -> DustResult:
        """Convert the small balances of the assets named into BNB.

        ``account_type`` is ``SPOT`` or ``MARGIN``. Weight 10, on the account.
        """

    @operation("GET /sapi/v1/asset/dribblet", security=SIGNED)
    async def dust_log(
        self,
        *,
        account_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> DustLog:
        """Return up to 100 past dust conversions.

        ``account_type`` is ``SPOT`` or ``MARGIN``. Weight 1.
        """
