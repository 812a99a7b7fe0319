"""Futures balances, positions and settings."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, key


class Balance(Model):
    account_alias: str
    asset: str
    balance: Decimal
    cross_wallet_balance: Decimal
    cross_un_pnl: Decimal
    available_balance: Decimal
    max_withdraw_amount: Decimal = key("maxWithdrawAmount", "withdrawAvailable")
    margin_available: bool | None
    update_time: datetime | None


class AccountAsset(Model):
    asset: str
    wallet_balance: Decimal
    unrealized_profit: Decimal
    margin_balance: Decimal
    maint_margin: Decimal
    initial_margin: Decimal
    position_initial_margin: Decimal
    open_order_initial_margin: Decimal
    cross_wallet_balance: Decimal
    cross_un_pnl: Decimal
    available_balance: Decimal
    max_withdraw_amount: Decimal
    update_time: datetime | None
    margin_available: bool | None


class Position(Model):
    """A position. ``position_amt`` is negative when it is short.

    The optional fields depend on the call: ``leverage`` and ``margin_type`` come only from the
    ``_v2`` ones, and prices are missing from ``account()``. On COIN-M the amount counts
    contracts, and ``notional``, ``max_qty`` and the margins are in the coin.
    """

    symbol: str
    position_side: str
    position_amt: Decimal
    unrealized_profit: Decimal = key("unRealizedProfit", "unrealizedProfit")
    isolated_margin: Decimal | None
    notional: Decimal | None = key("notional", "notionalValue")
    isolated_wallet: Decimal | None
    initial_margin: Decimal | None
    maint_margin: Decimal | None
    update_time: datetime | None
    position_initial_margin: Decimal | None
    open_order_initial_margin: Decimal | None
    leverage: int | None
    isolated: bool | None
    entry_price: Decimal | None
    max_notional: Decimal | None
    bid_notional: Decimal | None
    ask_notional: Decimal | None
    break_even_price: Decimal | None
    mark_price: Decimal | None
    liquidation_price: Decimal | None
    margin_asset: str | None
    adl: int | None
    margin_type: str | None
    is_auto_add_margin: bool | None
    max_notional_value: Decimal | None
    max_qty: Decimal | None


class Account(Model):
    """Totals are in USDT, or in USD in multi-assets mode.

    Only ``account_v2`` sets the optional fields.
    """

    total_initial_margin: Decimal
    total_maint_margin: Decimal
    total_wallet_balance: Decimal
    total_unrealized_profit: Decimal
    total_margin_balance: Decimal
    total_position_initial_margin: Decimal
    total_open_order_initial_margin: Decimal
    total_cross_wallet_balance: Decimal
    total_cross_un_pnl: Decimal
    available_balance: Decimal
    max_withdraw_amount: Decimal
    assets: list[AccountAsset]
    positions: list[Position]
    fee_tier: int | None
    fee_burn: bool | None
    can_trade: bool | None
    can_deposit: bool | None
    can_withdraw: bool | None
    update_time: datetime | None
    multi_assets_margin: bool | None
    trade_group_id: int | None


class AccountConfig(Model):
    fee_tier: int
    can_trade: bool
    can_deposit: bool
    can_withdraw: bool
    dual_side_position: bool
    update_time: datetime | None
    multi_assets_margin: bool
    trade_group_id: int


class SymbolConfig(Model):
    symbol: str
    margin_type: str
    is_auto_add_margin: bool
    leverage: int
    max_notional_value: Decimal


class Commission(Model):
    symbol: str
    maker_commission_rate: Decimal
    taker_commission_rate: Decimal
    rpi_commission_rate: Decimal | None


class Income(Model):
    """One entry in the ledger. ``tran_id`` is unique only within its ``income_type``."""

    symbol: str
    income_type: str
    income: Decimal
    asset: str
    info: str
    time: datetime
    tran_id: int
    trade_id: str


class Bracket(Model):
    """``cum`` is taken off notional times ``maint_margin_ratio`` to give the maintenance margin."""

    bracket: int
    initial_leverage: int
    notional_cap: Decimal
    notional_floor: Decimal
    maint_margin_ratio: Decimal
    cum: Decimal


class LeverageBrackets(Model):
    symbol: str
    notional_coef: Decimal | None
    brackets: list[Bracket]


class Leverage(Model):
    """The largest position is ``max_notional_value`` on USD-M, and ``max_qty`` coins on COIN-M."""

    leverage: int
    max_notional_value: Decimal | None
    symbol: str
    max_qty: Decimal | None


class AdlQuantile(Model):
    """The place in the auto-deleveraging queue by position side, from 0 (last) to 4 (first)."""

    symbol: str
    adl_quantile: dict[str, int]


class Indicator(Model):
    is_locked: bool
    planned_recover_time: datetime | None
    indicator: str
    value: Decimal
    trigger_value: Decimal


class TradingStatus(Model):
    """The quantitative trading rules that were tripped, by symbol or under ``ACCOUNT``."""

    indicators: dict[str, list[Indicator]]
    update_time: datetime | None


class PositionMode(Model):
    """``dual_side_position`` is true in hedge mode."""

    dual_side_position: bool


class FeeBurn(Model):
    fee_burn: bool


class MarginAdjustment(Model):
    amount: Decimal
    code: int
    msg: str
    type: int


class MarginChange(Model):
    symbol: str
    type: int
    delta_type: str | None
    amount: Decimal
    asset: str
    time: datetime
    position_side: str


class DownloadRequest(Model):
    """``avg_cost_timestamp_of_last_30d`` is how long a download usually takes, in milliseconds."""

    avg_cost_timestamp_of_last_30d: int
    download_id: str


def _flag_or_none(value: Any) -> bool | None:
    return {"true": True, "false": False}.get(str(value).lower())


class Download(Model):
    """``url`` is empty until ``status`` is ``completed``, and then opens the file to anyone."""

    download_id: str
    status: str
    url: str
    notified: bool
    expiration_timestamp: datetime | None
    is_expired: bool | None = key(convert=_flag_or_none)
    s3_link: str | None

    _secret = ("url", "s3_link")
