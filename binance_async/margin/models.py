"""Replies that only margin gives. Its orders and trades have spot's shapes."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, key
from binance_async.core.numbers import time_or_none
from binance_async.core.reply_models import MarginBalance, Page


def _loose_time(value: Any) -> datetime | None:
    # A few replies are documented in seconds. As milliseconds, so small a time would be in 1973.
    in_seconds = str(value).isdigit() and int(value) < 10**11
    return time_or_none(int(value) * 1000 if in_seconds else value)


class Account(Model):
    """The cross margin account. ``margin_level`` is its assets over its debts."""

    created: bool
    borrow_enabled: bool
    margin_level: Decimal
    collateral_margin_level: Decimal
    total_asset_of_btc: Decimal
    total_liability_of_btc: Decimal
    total_net_asset_of_btc: Decimal
    total_collateral_value_in_usdt: Decimal = key(
        "TotalCollateralValueInUSDT", "totalCollateralValueInUSDT"
    )
    total_open_order_loss_in_usdt: Decimal = key("totalOpenOrderLossInUSDT")
    trade_enabled: bool
    transfer_in_enabled: bool
    transfer_out_enabled: bool
    account_type: str
    user_assets: list[MarginBalance]


class IsolatedBalance(MarginBalance):
    borrow_enabled: bool
    net_asset_of_btc: Decimal
    repay_enabled: bool
    total_asset: Decimal


class IsolatedAccount(Model):
    """The margin account of one symbol."""

    base_asset: IsolatedBalance
    quote_asset: IsolatedBalance
    symbol: str
    isolated_created: bool
    enabled: bool
    margin_level: Decimal
    margin_level_status: str
    margin_ratio: Decimal
    index_price: Decimal
    liquidate_price: Decimal
    liquidate_rate: Decimal
    trade_enabled: bool


class IsolatedAccounts(Model):
    """The totals come only when no symbols were named."""

    assets: list[IsolatedAccount]
    total_asset_of_btc: Decimal | None
    total_liability_of_btc: Decimal | None
    total_net_asset_of_btc: Decimal | None


class IsolatedAccountLimit(Model):
    enabled_account: int
    max_account: int


class Confirmation(Model):
    success: bool
    symbol: str | None


class MarginLevels(Model):
    """The margin levels at which the account is healthy, is called, and is liquidated."""

    normal_bar: Decimal
    margin_call_bar: Decimal
    force_liquidation_bar: Decimal


class MaxBorrowable(Model):
    amount: Decimal
    borrow_limit: Decimal


class MaxTransferable(Model):
    amount: Decimal


class CapitalFlow(Model):
    id: int
    tran_id: int
    timestamp: datetime
    asset: str
    symbol: str | None
    type: str
    amount: Decimal
    note: str | None


class Transfer(Model):
    amount: Decimal
    asset: str
    status: str
    timestamp: datetime | None = key(convert=_loose_time)
    tx_id: int
    type: str
    trans_from: str
    trans_to: str
    from_symbol: str | None
    to_symbol: str | None


class TransferPage(Page):
    rows: list[Transfer]


class LoanRecord(Model):
    """A borrowing or a repayment. Only a repayment splits into interest and principal."""

    type: str | None
    isolated_symbol: str | None
    amount: Decimal | None
    asset: str
    interest: Decimal | None
    principal: Decimal
    status: str
    timestamp: datetime
    tx_id: int


class LoanPage(Page):
    rows: list[LoanRecord]


class InterestCharge(Model):
    tx_id: int
    interest_accured_time: datetime
    asset: str
    raw_asset: str | None
    principal: Decimal
    interest: Decimal
    interest_rate: Decimal
    type: str
    isolated_symbol: str | None


class InterestPage(Page):
    rows: list[InterestCharge]


class InterestRate(Model):
    asset: str
    daily_interest_rate: Decimal
    timestamp: datetime
    vip_level: int


class NextInterestRate(Model):
    asset: str
    next_hourly_interest_rate: Decimal


class Inventory(Model):
    """What the exchange has to lend, by asset."""

    assets: dict[str, Decimal]
    update_time: datetime | None = key(convert=_loose_time)


class Liability(Model):
    asset: str
    interest: Decimal
    principal: Decimal
    liability_asset: str
    liability_qty: Decimal


class LiabilityExchange(Model):
    asset: str
    amount: Decimal
    target_asset: str
    target_amount: Decimal
    biz_type: str
    timestamp: datetime


class LiabilityExchangePage(Page):
    rows: list[LiabilityExchange]


class Liquidation(Model):
    avg_price: Decimal
    executed_qty: Decimal
    order_id: int
    price: Decimal
    qty: Decimal
    side: str
    symbol: str
    time_in_force: str
    is_isolated: bool | None
    updated_time: datetime | None


class LiquidationPage(Page):
    rows: list[Liquidation]


class LiquidationLoan(Model):
    """What is owed after a liquidation that did not cover the debt."""

    asset: str
    amount: Decimal
    repaid_amount: Decimal
    remaining_amount: Decimal


class LiquidationRepayment(Model):
    repay_id: int
    asset: str
    amount: Decimal
    status: str
    create_time: datetime


class LiquidationRepaymentPage(Page):
    rows: list[LiquidationRepayment]


class AssetInfo(Model):
    asset_full_name: str
    asset_name: str
    is_borrowable: bool
    is_mortgageable: bool
    user_min_borrow: Decimal
    user_min_repay: Decimal
    delist_time: datetime | None = key(convert=_loose_time)


class PairInfo(Model):
    base: str
    id: int | None
    is_buy_allowed: bool
    is_margin_trade: bool
    is_sell_allowed: bool
    quote: str
    symbol: str
    delist_time: datetime | None = key(convert=_loose_time)


class CollateralTier(Model):
    """The top tier has no ``max_usd_value``."""

    min_usd_value: Decimal
    max_usd_value: Decimal | None
    discount_rate: Decimal


class CollateralRatio(Model):
    collaterals: list[CollateralTier]
    asset_names: list[str]


class CrossMarginTerms(Model):
    vip_level: int
    coin: str
    transfer_in: bool
    borrowable: bool
    daily_interest: Decimal
    yearly_interest: Decimal
    borrow_limit: Decimal
    marginable_pairs: list[str]


class IsolatedAssetTerms(Model):
    coin: str
    daily_interest: Decimal
    borrow_limit: Decimal


class IsolatedMarginTerms(Model):
    vip_level: int
    symbol: str
    leverage: int
    data: list[IsolatedAssetTerms]


class IsolatedTier(Model):
    symbol: str
    tier: int
    effective_multiple: Decimal
    initial_risk_ratio: Decimal
    liquidation_risk_ratio: Decimal
    base_asset_max_borrowable: Decimal
    quote_asset_max_borrowable: Decimal


class Delisting(Model):
    delist_time: datetime | None
    cross_margin_assets: list[str]
    isolated_margin_symbols: list[str]


class Listing(Model):
    list_time: datetime | None
    cross_margin_assets: list[str]
    isolated_margin_symbols: list[str]


class LimitPricePairs(Model):
    cross_margin_symbols: list[str]


class PriceIndex(Model):
    calc_time: datetime
    price: Decimal
    symbol: str


class RestrictedAssets(Model):
    open_long_restricted_asset: list[str]
    max_collateral_exceeded_asset: list[str]


class LiquidationRatio(Model):
    asset: str
    risk_based_liquidation_ratio: Decimal


class SpecialKey(Model):
    """A key for low-latency trading. ``secret_key`` comes once, when an HMAC key is created."""

    api_key: str
    secret_key: str | None
    type: str
    api_name: str | None
    ip: str | None
    permission_mode: str | None

    _secret = ("api_key", "secret_key")


class ListenToken(Model):
    """Whoever holds this token can read the account's events."""

    token: str
    expiration_time: datetime

    _secret = ("token",)
