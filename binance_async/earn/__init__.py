"""``client.earn`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.earn.flexible import (
    CollateralChange, CollateralChangePage, Flexible, FlexiblePosition, FlexiblePositionPage,
    FlexiblePreview, FlexibleProduct, FlexibleProductPage, FlexibleRedemption,
    FlexibleRedemptionPage, FlexibleReward, FlexibleRewardPage, FlexibleSubscription,
    FlexibleSubscriptionPage,
)
from binance_async.earn.history import EarnHistory
from binance_async.earn.locked import (
    Locked, LockedPosition, LockedPositionPage, LockedPreview, LockedProduct, LockedProductPage,
    LockedQuota, LockedRedemption, LockedRedemptionPage, LockedReward, LockedRewardPage,
    LockedSubscription, LockedSubscriptionPage, LockedTerms,
)
from binance_async.earn.models import (
    Activity, EarnAccount, Rate, RatePage, RedeemReceipt, SubscribeReceipt,
)
from binance_async.earn.product import Earn
from binance_async.earn.tokens import (
    Bfusd, Rwusd, TokenAccount, TokenLimit, TokenQuota, TokenReceipt, TokenRedemption,
    TokenRedemptionPage, TokenReward, TokenRewardPage, TokenSubscription, TokenSubscriptionPage,
)

__all__ = [
    "Activity", "Bfusd", "CollateralChange", "CollateralChangePage", "Earn", "EarnAccount",
    "EarnHistory", "Flexible", "FlexiblePosition", "FlexiblePositionPage", "FlexiblePreview",
    "FlexibleProduct", "FlexibleProductPage", "FlexibleRedemption", "FlexibleRedemptionPage",
    "FlexibleReward", "FlexibleRewardPage", "FlexibleSubscription", "FlexibleSubscriptionPage",
    "Locked", "LockedPosition", "LockedPositionPage", "LockedPreview", "LockedProduct",
    "LockedProductPage", "LockedQuota", "LockedRedemption", "LockedRedemptionPage", "LockedReward",
    "LockedRewardPage", "LockedSubscription", "LockedSubscriptionPage", "LockedTerms", "Rate",
    "RatePage", "RedeemReceipt", "Rwusd", "SubscribeReceipt", "TokenAccount", "TokenLimit",
    "TokenQuota", "TokenReceipt", "TokenRedemption", "TokenRedemptionPage", "TokenReward",
    "TokenRewardPage", "TokenSubscription", "TokenSubscriptionPage",
]
