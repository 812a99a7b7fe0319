"""Locked Simple Earn: funds that are committed for a number of days."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.endpoint import SIGNED, WRITE, Inside, nothing
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models.account import Page
from binance_async.earn.models import RedeemReceipt, SubscribeReceipt
from binance_async.session.api import Api


class LockedTerms(Model):
    """``duration`` is in days, and rates are fractions."""

    asset: str
    reward_asset: str
    duration: int
    renewable: bool
    is_sold_out: bool
    apr: Decimal
    status: str
    subscription_start_time: datetime
    extra_reward_asset: str | None
    extra_reward_apr: Decimal | None = key("extraRewardAPR")
    boost_reward_asset: str | None
    boost_apr: Decimal | None
    boost_end_time: datetime | None


class LockedQuota(Model):
    total_personal_quota: Decimal
    minimum: Decimal


class LockedProduct(Model):
    project_id: str
    detail: LockedTerms
    quota: LockedQuota


class LockedProductPage(Page):
    rows: list[LockedProduct]


class LockedPosition(Model):
    """Periods are in days."""

    position_id: int
    parent_position_id: int | None
    project_id: str
    asset: str
    amount: Decimal
    purchase_time: datetime
    duration: int
    accrual_days: int
    reward_asset: str
    apy: Decimal = key("APY")
    reward_amt: Decimal
    extra_reward_asset: str | None
    extra_reward_apr: Decimal | None = key("extraRewardAPR")
    est_extra_reward_amt: Decimal | None
    boost_reward_asset: str | None
    boost_apr: Decimal | None
    total_boost_reward_amt: Decimal | None
    next_pay: Decimal
    next_pay_date: datetime
    pay_period: int
    redeem_amount_early: Decimal
    rewards_end_date: datetime
    deliver_date: datetime
    redeem_period: int
    redeeming_amt: Decimal | None
    redeem_to: str
    partial_amt_deliver_date: datetime | None
    can_redeem_early: bool
    can_fast_redemption: bool
    auto_subscribe: bool
    type: str
    status: str
    can_re_stake: bool


class LockedPositionPage(Page):
    rows: list[LockedPosition]


class LockedPreview(Model):
    reward_asset: str
    total_reward_amt: Decimal
    extra_reward_asset: str | None
    est_total_extra_reward_amt: Decimal | None
    boost_reward_asset: str | None
    est_daily_reward_amt: Decimal | None
    next_pay: Decimal
    next_pay_date: datetime
    value_date: datetime
    rewards_end_date: datetime
    deliver_date: datetime
    next_subscription_date: datetime | None


class LockedSubscription(Model):
    position_id: int
    purchase_id: int
    project_id: str
    time: datetime
    asset: str
    amount: Decimal
    lock_period: int
    type: str
    source_account: str
    amt_from_spot: Decimal | None
    amt_from_funding: Decimal | None
    status: str


class LockedSubscriptionPage(Page):
    rows: list[LockedSubscription]


class LockedRedemption(Model):
    position_id: int
    redeem_id: int
    time: datetime
    asset: str
    lock_period: int
    amount: Decimal
    original_amount: Decimal
    type: str
    deliver_date: datetime
    loss_amount: Decimal | None
    is_complete: bool
    reward_asset: str
    reward_amt: Decimal
    extra_reward_asset: str | None
    est_extra_reward_amt: Decimal | None
    status: str


class LockedRedemptionPage(Page):
    rows: list[LockedRedemption]


class LockedReward(Model):
    position_id: int
    time: datetime
    asset: str
    lock_period: int
    amount: Decimal
    type: str


class LockedRewardPage(Page):
    rows: list[LockedReward]


class Locked(Api, product="earn.locked"):
    """Products with a term.

    A write here carries no id. It is sent once, and a lost reply is ``OutcomeUnknown``: look in the
    history before repeating it.
    """

    @operation("GET /sapi/v1/simple-earn/locked/list", security=SIGNED, weight=150)
    async def products(
        self, *, asset: str | None = None, current: int | None = None, size: int | None = None
    ) -> LockedProductPage:
        """Return a page of up to 100 products; 10 unless ``size`` is given. Weight 150."""

    @operation("GET /sapi/v1/simple-earn/locked/position", security=SIGNED, weight=150)
    async def positions(
        self,
        *,
        asset: str | None = None,
        position_id: str | None = None,
        project_id: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LockedPositionPage:
        """Return a page of up to 100 holdings; 10 unless ``size`` is given. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/locked/personalLeftQuota",
        security=SIGNED,
        weight=150,
        returns=Inside("leftPersonalQuota", Decimal),
    )
    async def quota(self, *, project_id: str) -> Decimal:
        """Return how much more this account may subscribe. Weight 150."""

    @operation("GET /sapi/v1/simple-earn/locked/subscriptionPreview", security=SIGNED, weight=150)
    async def preview(
        self, *, project_id: str, amount: Amount, auto_subscribe: bool | None = None
    ) -> list[LockedPreview]:
        """Estimate the rewards and dates of a subscription. Weight 150."""

    @operation("POST /sapi/v1/simple-earn/locked/subscribe", security=SIGNED, effect=WRITE)
    async def subscribe(
        self,
        *,
        project_id: str,
        amount: Amount,
        auto_subscribe: bool | None = None,
        source_account: str | None = None,
        redeem_to: str | None = None,
    ) -> SubscribeReceipt:
        """Lock funds in a product.

        At maturity they are locked again if ``auto_subscribe`` is on, and otherwise go to
        ``redeem_to``: ``SPOT`` or ``FLEXIBLE``. ``source_account`` is ``SPOT``, the default,
        ``FUND`` or ``ALL``. Weight 1.
        """

    @operation("POST /sapi/v1/simple-earn/locked/redeem", security=SIGNED, effect=WRITE)
    async def redeem(self, *, position_id: str) -> RedeemReceipt:
        """End a whole position early, which may forfeit its rewards: see its
        ``redeem_amount_early``.

        Weight 1.
        """

    @operation(
        "POST /sapi/v1/simple-earn/locked/setAutoSubscribe",
        security=SIGNED,
        weight=150,
        effect=WRITE,
        returns=nothing,
    )
    async def set_auto_subscribe(self, *, position_id: str, auto_subscribe: bool) -> None:
        """Choose whether a position is locked again at maturity. Weight 150."""

    @operation(
        "POST /sapi/v1/simple-earn/locked/setRedeemOption",
        security=SIGNED,
        weight=50,
        effect=WRITE,
        returns=nothing,
    )
    async def set_redeem_option(self, *, position_id: str, redeem_to: str) -> None:
        """Choose where a position goes at maturity: ``SPOT`` or ``FLEXIBLE``. Weight 50."""

    @operation(
        "GET /sapi/v1/simple-earn/locked/history/subscriptionRecord", security=SIGNED, weight=150
    )
    async def subscription_history(
        self,
        *,
        purchase_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LockedSubscriptionPage:
        """Return a page of up to 100 subscriptions within a span of 30 days. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/locked/history/redemptionRecord", security=SIGNED, weight=150
    )
    async def redemption_history(
        self,
        *,
        position_id: str | None = None,
        redeem_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LockedRedemptionPage:
        """Return a page of up to 100 redemptions within a span of 30 days. Weight 150."""

    @operation("GET /sapi/v1/simple-earn/locked/history/rewardsRecord", security=SIGNED, weight=150)
    async def reward_history(
        self,
        *,
        position_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LockedRewardPage:
        """Return a page of up to 100 rewards within a span of 30 days. Weight 150."""
