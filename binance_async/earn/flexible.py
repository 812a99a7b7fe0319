"""Flexible Simple Earn: funds that can be taken back at any time."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.endpoint import SIGNED, WRITE, Inside, nothing
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models.account import Page
from binance_async.earn.models import RatePage, RedeemReceipt, SubscribeReceipt
from binance_async.session.api import Api


class FlexibleProduct(Model):
    """Rates are fractions.

    ``tier_annual_percentage_rate`` adds a bonus for each range of holdings.
    """

    asset: str
    latest_annual_percentage_rate: Decimal
    tier_annual_percentage_rate: dict[str, Decimal] | None
    air_drop_percentage_rate: Decimal | None
    can_purchase: bool
    can_redeem: bool
    is_sold_out: bool
    hot: bool
    min_purchase_amount: Decimal
    product_id: str
    subscription_start_time: datetime
    status: str


class FlexibleProductPage(Page):
    rows: list[FlexibleProduct]


class FlexiblePosition(Model):
    total_amount: Decimal
    tier_annual_percentage_rate: dict[str, Decimal] | None
    latest_annual_percentage_rate: Decimal
    yesterday_airdrop_percentage_rate: Decimal | None
    asset: str
    air_drop_asset: str | None
    can_redeem: bool
    collateral_amount: Decimal
    product_id: str
    yesterday_real_time_rewards: Decimal
    cumulative_bonus_rewards: Decimal
    cumulative_real_time_rewards: Decimal
    cumulative_total_rewards: Decimal
    auto_subscribe: bool


class FlexiblePositionPage(Page):
    rows: list[FlexiblePosition]


class FlexiblePreview(Model):
    total_amount: Decimal
    reward_asset: str
    air_drop_asset: str | None
    est_daily_bonus_rewards: Decimal | None
    est_daily_real_time_rewards: Decimal
    est_daily_airdrop_rewards: Decimal | None


class FlexibleSubscription(Model):
    amount: Decimal
    asset: str
    time: datetime
    purchase_id: int
    product_id: str
    type: str
    source_account: str
    amt_from_spot: Decimal | None
    amt_from_funding: Decimal | None
    status: str


class FlexibleSubscriptionPage(Page):
    rows: list[FlexibleSubscription]


class FlexibleRedemption(Model):
    amount: Decimal
    asset: str
    time: datetime
    product_id: str = key("projectId")
    redeem_id: int
    dest_account: str
    status: str


class FlexibleRedemptionPage(Page):
    rows: list[FlexibleRedemption]


class FlexibleReward(Model):
    asset: str
    amount: Decimal = key("rewards")
    product_id: str = key("projectId")
    type: str
    time: datetime


class FlexibleRewardPage(Page):
    rows: list[FlexibleReward]


class CollateralChange(Model):
    amount: Decimal
    product_id: str
    asset: str
    create_time: datetime
    type: str
    product_name: str
    order_id: int


class CollateralChangePage(Page):
    rows: list[CollateralChange]


class Flexible(Api, product="earn.flexible"):
    """Products that can be left at any time.

    A write here carries no id. It is sent once, and a lost reply is ``OutcomeUnknown``: look in the
    history before repeating it.
    """

    @operation("GET /sapi/v1/simple-earn/flexible/list", security=SIGNED, weight=150)
    async def products(
        self, *, asset: str | None = None, current: int | None = None, size: int | None = None
    ) -> FlexibleProductPage:
        """Return a page of up to 100 products; 10 unless ``size`` is given. Weight 150."""

    @operation("GET /sapi/v1/simple-earn/flexible/position", security=SIGNED, weight=150)
    async def positions(
        self,
        *,
        asset: str | None = None,
        product_id: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> FlexiblePositionPage:
        """Return a page of up to 100 holdings; 10 unless ``size`` is given. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/flexible/personalLeftQuota",
        security=SIGNED,
        weight=150,
        returns=Inside("leftPersonalQuota", Decimal),
    )
    async def quota(self, *, product_id: str) -> Decimal:
        """Return how much more this account may subscribe. Weight 150."""

    @operation("GET /sapi/v1/simple-earn/flexible/subscriptionPreview", security=SIGNED, weight=150)
    async def preview(self, *, product_id: str, amount: Amount) -> FlexiblePreview:
        """Estimate the daily rewards of a subscription. Weight 150."""

    @operation("POST /sapi/v1/simple-earn/flexible/subscribe", security=SIGNED, effect=WRITE)
    async def subscribe(
        self,
        *,
        product_id: str,
        amount: Amount,
        auto_subscribe: bool | None = None,
        source_account: str | None = None,
    ) -> SubscribeReceipt:
        """Put funds into a product.

        ``auto_subscribe`` is on unless you say otherwise, and then sweeps idle spot funds of that
        asset into it. ``source_account`` is ``SPOT``, the default, ``FUND`` or ``ALL``. Weight 1.
        """

    @operation("POST /sapi/v1/simple-earn/flexible/redeem", security=SIGNED, effect=WRITE)
    async def redeem(
        self,
        *,
        product_id: str,
        redeem_all: bool | None = None,
        amount: Amount | None = None,
        dest_account: str | None = None,
    ) -> RedeemReceipt:
        """Take back ``amount``, or everything with ``redeem_all``.

        ``dest_account`` is ``SPOT``, the default, or ``FUND``. Weight 1.
        """

    @operation(
        "POST /sapi/v1/simple-earn/flexible/setAutoSubscribe",
        security=SIGNED,
        weight=150,
        effect=WRITE,
        returns=nothing,
    )
    async def set_auto_subscribe(self, *, product_id: str, auto_subscribe: bool) -> None:
        """Choose whether idle spot funds are swept into the product. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/flexible/history/subscriptionRecord", security=SIGNED, weight=150
    )
    async def subscription_history(
        self,
        *,
        product_id: str | None = None,
        purchase_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> FlexibleSubscriptionPage:
        """Return a page of up to 100 subscriptions within a span of 30 days. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/flexible/history/redemptionRecord", security=SIGNED, weight=150
    )
    async def redemption_history(
        self,
        *,
        product_id: str | None = None,
        redeem_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> FlexibleRedemptionPage:
        """Return a page of up to 100 redemptions within a span of 30 days. Weight 150."""

    @operation(
        "GET /sapi/v1/simple-earn/flexible/history/rewardsRecord", security=SIGNED, weight=150
    )
    async def reward_history(
        self,
        *,
        product_id: str | None = None,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        type: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> FlexibleRewardPage:
        """Return a page of up to 100 rewards within a span of 30 days.

        ``type`` is ``BONUS``, ``REALTIME``, ``REWARDS`` or ``ALL``. Weight 150.
        """

    @operation("GET /sapi/v1/simple-earn/flexible/history/collateralRecord", security=SIGNED)
    async def collateral_history(
        self,
        *,
        product_id: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> CollateralChangePage:
        """Return a page of up to 100 uses of holdings as loan collateral, within 30 days.

        Weight 1.
        """

    @operation("GET /sapi/v1/simple-earn/flexible/history/rateHistory", security=SIGNED, weight=150)
    async def rate_history(
        self,
        *,
        product_id: str,
        apr_period: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> RatePage:
        """Return a page of up to 100 past rates within a year.

        ``apr_period`` is ``DAY`` or ``YEAR``. Weight 150.
        """
