"""The account calls of Portfolio Margin Pro, under ``/sapi``."""

from binance_async.core.endpoint import API_KEY, SIGNED, WRITE, Cap
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation, variant
from binance_async.core.reply_models import Transaction
from binance_async.portfolio.account import AccountMethods
from binance_async.portfolio.models import (
    AssetAmount,
    AssetIndexPrice,
    AssetLeverage,
    BankruptcyRepaymentPage,
    CollateralRate,
    CollateralTiers,
    DeltaMode,
    MarginCallLevel,
    SpanAccount,
)


class ProApi(AccountMethods, product="portfolio.pro", prefix="/sapi/v1/portfolio", record="sapi"):
    account = variant(
        AccountMethods.account,
        weight=5,
        scope="account",
        doc="Return the equity, the margin in use, and their ratio. Weight 5, on the account.",
    )
    collect_asset = variant(
        AccountMethods.collect_asset,
        weight=60,
        doc="Move all of an asset, or ``amount`` from ``future_type``, to margin. Weight 60.",
    )
    collect_all = variant(
        AccountMethods.collect_all,
        weight=1500,
        doc="Move the futures wallets' funds to margin. 500 times an hour. Weight 1,500.",
    )
    transfer_bnb = variant(
        AccountMethods.transfer_bnb,
        weight=1500,
        caps=(Cap(2, 600),),
        doc="Move BNB ``TO_UM`` or ``FROM_UM``. Twice in ten minutes. Weight 1,500.",
    )
    repay_negative_balances = variant(
        AccountMethods.repay_negative_balances,
        weight=1500,
        doc="Pay off the futures balances that are below zero. Weight 1,500.",
    )
    set_auto_repay = variant(
        AccountMethods.set_auto_repay,
        weight=1500,
        doc="Choose whether futures balances below zero are paid off unasked. Weight 1,500.",
    )
    negative_interest_history = variant(
        AccountMethods.negative_interest_history,
        "GET {prefix}/interest-history",
        doc="Return up to 100 charges on balances below zero. Weight 50.",
    )

    @operation("GET /sapi/v2/portfolio/account", security=SIGNED, weight=5)
    async def span_account(self) -> SpanAccount:
        """Return the risk of an account that is margined by scenarios (SPAN). Weight 5."""

    @operation(
        "GET {prefix}/asset-index-price",
        security=API_KEY,
        weight=lambda params: 1 if "asset" in params else 50,
    )
    async def asset_index_prices(self, *, asset: str | None = None) -> list[AssetIndexPrice]:
        """Return the prices that assets are valued at. Weight 1 with ``asset``, 50 without."""

    @operation("GET {prefix}/collateralRate", security=API_KEY, weight=50)
    async def collateral_rates(self) -> list[CollateralRate]:
        """Return the share of each asset's worth that counts as equity. Weight 50."""

    @operation("GET /sapi/v2/portfolio/collateralRate", security=SIGNED, weight=50)
    async def collateral_tiers(self) -> list[CollateralTiers]:
        """Return each asset's collateral rates by the size of the holding. Weight 50."""

    @operation("GET {prefix}/margin-asset-leverage", security=SIGNED, weight=50)
    async def asset_leverages(self) -> list[AssetLeverage]:
        """Return the leverage at which each asset can be borrowed. Weight 50."""

    @operation("GET {prefix}/delta-mode", security=SIGNED, weight=1500)
    async def delta_mode(self) -> DeltaMode:
        """Return whether the account is in delta mode. Weight 1,500."""

    @operation("POST {prefix}/delta-mode", security=SIGNED, weight=1500, effect=WRITE)
    async def set_delta_mode(self, *, delta_enabled: bool) -> None:
        """Turn delta mode on or off. Weight 1,500."""

    @operation("GET {prefix}/earn-asset-balance", security=SIGNED, weight=1500)
    async def max_earn_transferable(self, *, asset: str, transfer_type: str) -> AssetAmount:
        """Return the most that ``transfer_earn_asset`` would move. Weight 1,500."""

    @operation(
        "POST {prefix}/earn-asset-transfer",
        security=SIGNED,
        weight=1500,
        scope="account",
        effect=WRITE,
    )
    async def transfer_earn_asset(self, *, asset: str, transfer_type: str, amount: Amount) -> None:
        """Move LDUSDT or RWUSD ``EARN_TO_FUTURE`` or ``FUTURE_TO_EARN``.

        Weight 1,500, on the account.
        """

    @operation("GET {prefix}/margin-call-level", security=SIGNED, weight=1500)
    async def margin_call_level(self) -> MarginCallLevel:
        """Return the ``uni_mmr`` at which the account has asked to be warned. Weight 1,500."""

    @operation("POST {prefix}/margin-call-level", security=SIGNED, weight=1500, effect=WRITE)
    async def set_margin_call_level(self, *, margin_call_level: Amount) -> MarginCallLevel:
        """Ask to be warned when ``uni_mmr`` falls to this level. Weight 1,500."""

    @operation("DELETE {prefix}/margin-call-level", security=SIGNED, weight=1500, effect=WRITE)
    async def delete_margin_call_level(self) -> None:
        """Remove the level that ``set_margin_call_level`` set. Weight 1,500."""

    @operation("GET {prefix}/pmLoan", security=SIGNED, weight=500, scope="account")
    async def liquidation_loan(self) -> AssetAmount:
        """Return the debt that a bankruptcy left. Weight 500, on the account."""

    @operation("POST {prefix}/repay", security=SIGNED, weight=3000, scope="account", effect=WRITE)
    async def repay_liquidation_loan(self) -> Transaction:
        """Repay the debt that a bankruptcy left. Weight 3,000, on the account."""

    @operation("GET {prefix}/pmloan-history", security=SIGNED, weight=500)
    async def liquidation_loan_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> BankruptcyRepaymentPage:
        """Return page ``current`` of such repayments, within 360 days. Weight 500."""
