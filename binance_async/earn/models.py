"""What the kinds of Earn product have in common."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.reply_models.account import Page


class EarnAccount(Model):
    """The value of all flexible and locked positions."""

    total_amount_in_btc: Decimal = key("totalAmountInBTC")
    total_amount_in_usdt: Decimal = key("totalAmountInUSDT")
    total_flexible_amount_in_btc: Decimal = key("totalFlexibleAmountInBTC")
    total_flexible_amount_in_usdt: Decimal = key("totalFlexibleAmountInUSDT")
    total_locked_in_btc: Decimal = key("totalLockedInBTC")
    total_locked_in_usdt: Decimal = key("totalLockedInUSDT")


class Activity(Model):
    activity_id: int
    activity_type: str
    title: str
    description: str
    reward_pool_in_usd: Decimal
    reward_token: list[str]
    redirect_url: str
    start_time: datetime
    end_time: datetime


class SubscribeReceipt(Model):
    """Only a locked product gives ``position_id``."""

    purchase_id: int
    success: bool
    position_id: str | None


class RedeemReceipt(Model):
    redeem_id: int
    success: bool


class Rate(Model):
    """A rate of 0.05 is 5% a year."""

    product_id: str | None
    asset: str | None
    annual_percentage_rate: Decimal
    time: datetime


class RatePage(Page):
    rows: list[Rate]
