"""BFUSD and RWUSD: dollar tokens that pay a reward for as long as they are held."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models.account import Page
from binance_async.earn.models import RatePage
from binance_async.session.api import Api


class TokenAccount(Model):
    """BFUSD gives its profit by asset, and RWUSD as a total."""

    amount: Decimal = key("bfusdAmount", "rwusdAmount")
    usdt_profit: Decimal | None
    bfusd_profit: Decimal | None
    total_profit: Decimal | None


class TokenLimit(Model):
    """``fee`` is a fraction, and ``redeem_period`` is in days."""

    left_quota: Decimal
    assets: list[str] | None
    minimum: Decimal | None
    fee: Decimal | None
    free_quota: Decimal | None
    redeem_period: int | None


class TokenQuota(Model):
    subscription_quota: TokenLimit
    fast_redemption_quota: TokenLimit
    standard_redemption_quota: TokenLimit
    subscribe_enable: bool | None
    redeem_enable: bool | None


class TokenReceipt(Model):
    """Only a redemption has ``fee`` and ``arrival_time``."""

    success: bool
    receive_amount: Decimal = key("bfusdAmount", "rwusdAmount", "receiveAmount")
    fee: Decimal | None
    arrival_time: datetime | None


class TokenSubscription(Model):
    time: datetime
    asset: str
    amount: Decimal
    receive_asset: str
    receive_amount: Decimal
    status: str


class TokenSubscriptionPage(Page):
    rows: list[TokenSubscription]


class TokenRedemption(Model):
    time: datetime
    asset: str
    amount: Decimal
    receive_asset: str
    receive_amount: Decimal
    fee: Decimal
    arrival_time: datetime
    status: str


class TokenRedemptionPage(Page):
    rows: list[TokenRedemption]


class TokenReward(Model):
    time: datetime
    reward_asset: str | None
    amount: Decimal = key("rewardsAmount")
    position: Decimal = key("BFUSDPosition", "rwusdPosition")
    annual_percentage_rate: Decimal


class TokenRewardPage(Page):
    rows: list[TokenReward]


class TokenMethods(Api):
    """What BFUSD and RWUSD share.

    A write here carries no id. It is sent once, and a lost reply is ``OutcomeUnknown``: look in the
    history before repeating it.
    """

    @operation("GET {prefix}/account", security=SIGNED, weight=150)
    async def account(self) -> TokenAccount:
        """Return the holding, and what it has earned. Weight 150."""

    @operation("GET {prefix}/quota", security=SIGNED, weight=150)
    async def quota(self) -> TokenQuota:
        """Return how much may still be subscribed and redeemed, and the fees. Weight 150."""

    @operation("POST {prefix}/subscribe", security=SIGNED, weight=150, effect=WRITE)
    async def subscribe(self, *, asset: str, amount: Amount) -> TokenReceipt:
        """Buy the token with ``amount`` of ``asset``, such as USDT. Weight 150."""

    @operation("POST {prefix}/redeem", security=SIGNED, weight=150, effect=WRITE)
    async def redeem(self, *, amount: Amount, type: str) -> TokenReceipt:
        """Sell the token back.

        ``type`` is ``FAST`` or ``STANDARD``; ``quota`` gives the fee of each. Weight 150.
        """

    @operation("GET {prefix}/history/subscriptionHistory", security=SIGNED, weight=150)
    async def subscription_history(
        self,
        *,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> TokenSubscriptionPage:
        """Return a page of up to 100 subscriptions within a span of 180 days. Weight 150."""

    @operation("GET {prefix}/history/redemptionHistory", security=SIGNED, weight=150)
    async def redemption_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> TokenRedemptionPage:
        """Return a page of up to 100 redemptions within a span of 180 days. Weight 150."""

    @operation("GET {prefix}/history/rewardsHistory", security=SIGNED, weight=150)
    async def reward_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> TokenRewardPage:
        """Return a page of up to 100 rewards within a span of 180 days. Weight 150."""

    @operation("GET {prefix}/history/rateHistory", security=SIGNED, weight=150)
    async def rate_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> RatePage:
        """Return a page of up to 100 past rates within 180 days, newest first. Weight 150."""


class Bfusd(TokenMethods, product="earn.bfusd", prefix="/sapi/v1/bfusd"):
    """BFUSD, which also serves as futures margin."""


class Rwusd(TokenMethods, product="earn.rwusd", prefix="/sapi/v1/rwusd"):
    """RWUSD, whose reward follows real-world assets."""
