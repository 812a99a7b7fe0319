"""Replies about the whole account, in portfolio margin and in Pro."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, key
from binance_async.core.numbers import read_decimal
from binance_async.core.reply_models import Page


def _grouped_amount(value: Any) -> Decimal:
    # Pro's sample sets off the thousands with commas.
    return read_decimal(str(value).replace(",", ""))


class _Risk(Model):
    uni_mmr: Decimal = key("uniMMR")
    account_equity: Decimal
    actual_equity: Decimal
    account_maint_margin: Decimal
    account_status: str


class Account(_Risk):
    """Amounts are in dollars. ``uni_mmr`` is equity over maintenance margin: lower is riskier.

    ``account_equity`` is after collateral rates, and ``actual_equity`` before. Only Pro has
    ``account_type``.
    """

    account_initial_margin: Decimal
    total_available_balance: Decimal | None = key(convert=_grouped_amount)
    virtual_max_withdraw_amount: Decimal | None
    total_margin_open_loss: Decimal | None
    update_time: datetime | None
    account_type: str | None


class RiskUnit(Model):
    asset: str
    uni_maintain_usd: Decimal


class SpanAccount(_Risk):
    """A Pro account that is margined by scenarios, with the maintenance margin of each asset."""

    risk_unit_mm_list: list[RiskUnit] = key("riskUnitMMList")
    margin_mm: Decimal = key("marginMM")
    other_mm: Decimal = key("otherMM")
    account_type: str


class Balance(Model):
    """One asset in each wallet of the account. Only Pro has the ``option_`` fields."""

    asset: str
    total_wallet_balance: Decimal
    cross_margin_asset: Decimal
    cross_margin_borrowed: Decimal
    cross_margin_free: Decimal
    cross_margin_interest: Decimal
    cross_margin_locked: Decimal
    um_wallet_balance: Decimal
    um_unrealized_pnl: Decimal | None = key("umUnrealizedPNL")
    cm_wallet_balance: Decimal
    cm_unrealized_pnl: Decimal | None = key("cmUnrealizedPNL")
    negative_balance: Decimal
    update_time: datetime | None
    option_wallet_balance: Decimal | None
    option_equity: Decimal | None


class AutoRepay(Model):
    auto_repay: bool


class NegativeInterest(Model):
    """Interest that was charged on a balance below zero."""

    asset: str
    interest: Decimal
    interest_accrued_time: datetime = key("interestAccuredTime", "interestAccruedTime")
    interest_rate: Decimal
    principal: Decimal


class NegativeBalance(Model):
    asset: str
    negative_balance: Decimal
    negative_max_threshold: Decimal


class AutoExchange(Model):
    """A round in which the exchange sold other assets to cover balances below zero."""

    start_time: datetime
    end_time: datetime
    details: list[NegativeBalance]


class AutoExchangePage(Page):
    rows: list[AutoExchange]


class DebtRepayment(Model):
    amount: Decimal
    asset: str
    specify_repay_assets: list[str]
    update_time: datetime | None
    success: bool


class AssetAmount(Model):
    asset: str
    amount: Decimal


class BankruptcyRepayment(AssetAmount):
    repay_time: datetime


class BankruptcyRepaymentPage(Page):
    rows: list[BankruptcyRepayment]


class AssetIndexPrice(Model):
    asset: str
    asset_index_price: Decimal
    time: datetime


class AssetLeverage(Model):
    asset: str
    leverage: int


class CollateralRate(Model):
    """The share of an asset's worth that counts as equity."""

    asset: str
    collateral_rate: Decimal


class CollateralTier(Model):
    tier_floor: Decimal
    tier_cap: Decimal
    collateral_rate: Decimal
    cum: Decimal


class CollateralTiers(Model):
    asset: str
    collateral_info: list[CollateralTier]


class DeltaMode(Model):
    delta_enabled: bool


class MarginCallLevel(Model):
    """``None`` unless the account has set one."""

    margin_call_level: Decimal | None
