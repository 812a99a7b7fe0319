"""``client.earn.history``."""

from dataclasses import replace

from binance_async.core.numbers import Time
from binance_async.earn.api import EarnApi
from binance_async.earn.flexible import (
    CollateralChange,
    FlexibleRedemption,
    FlexibleReward,
    FlexibleSubscription,
)
from binance_async.earn.locked import (
    LockedRedemption,
    LockedReward,
    LockedSubscription,
)
from binance_async.earn.models import Rate
from binance_async.earn.tokens import (
    TokenMethods,
    TokenRedemption,
    TokenReward,
    TokenSubscription,
)
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History, one_of
from binance_async.live.history.paging import DAY, NUMBERED

_RECORDS = replace(NUMBERED, time="time", span=30 * DAY)
_COLLATERAL = replace(_RECORDS, time="createTime")
_RATES = replace(_RECORDS, span=365 * DAY)
_TOKENS = replace(_RECORDS, span=180 * DAY)


class EarnHistory(History[EarnApi]):
    """What went into Earn, came out of it, and was earned."""

    @paged("flexible.subscription_history", _RECORDS)
    def flexible_subscriptions(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        product_id: str | None = None,
        asset: str | None = None,
    ) -> HistoryIterator[FlexibleSubscription]:
        """Yield the subscriptions of flexible products. Weight 150 for each 30 days."""

    @paged("flexible.redemption_history", _RECORDS)
    def flexible_redemptions(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        product_id: str | None = None,
        asset: str | None = None,
    ) -> HistoryIterator[FlexibleRedemption]:
        """Yield the redemptions of flexible products. Weight 150 for each 30 days."""

    @paged("flexible.reward_history", _RECORDS)
    def flexible_rewards(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        product_id: str | None = None,
        asset: str | None = None,
        type: str | None = None,
    ) -> HistoryIterator[FlexibleReward]:
        """Yield the rewards of flexible products. Weight 150 for each 30 days."""

    @paged("locked.subscription_history", _RECORDS)
    def locked_subscriptions(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[LockedSubscription]:
        """Yield the subscriptions of locked products. Weight 150 for each 30 days."""

    @paged("locked.redemption_history", _RECORDS)
    def locked_redemptions(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        position_id: str | None = None,
        asset: str | None = None,
    ) -> HistoryIterator[LockedRedemption]:
        """Yield the redemptions of locked products. Weight 150 for each 30 days."""

    @paged("locked.reward_history", _RECORDS)
    def locked_rewards(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        position_id: str | None = None,
        asset: str | None = None,
    ) -> HistoryIterator[LockedReward]:
        """Yield the rewards of locked products. Weight 150 for each 30 days."""

    @paged("flexible.collateral_history", _COLLATERAL)
    def flexible_collateral(
        self, *, start: Time | None = None, end: Time | None = None, product_id: str | None = None
    ) -> HistoryIterator[CollateralChange]:
        """Yield uses of flexible holdings as loan collateral. Weight 1 for each 30 days."""

    @paged("flexible.rate_history", _RATES)
    def flexible_rates(
        self,
        *,
        product_id: str,
        start: Time | None = None,
        end: Time | None = None,
        apr_period: str | None = None,
    ) -> HistoryIterator[Rate]:
        """Yield a flexible product's past rates. Weight 150 a request."""

    def token_subscriptions(
        self, *, token: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[TokenSubscription]:
        """Yield the subscriptions of ``token``: ``BFUSD`` or ``RWUSD``.

        Weight 150 for each 180 days.
        """
        return self._read(self._token(token).subscription_history, _TOKENS, start, end)

    def token_redemptions(
        self, *, token: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[TokenRedemption]:
        """Yield the redemptions of ``token``: ``BFUSD`` or ``RWUSD``.

        Weight 150 for each 180 days.
        """
        return self._read(self._token(token).redemption_history, _TOKENS, start, end)

    def token_rewards(
        self, *, token: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[TokenReward]:
        """Yield the rewards of ``token``: ``BFUSD`` or ``RWUSD``. Weight 150 for each 180 days."""
        return self._read(self._token(token).reward_history, _TOKENS, start, end)

    def token_rates(
        self, *, token: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Rate]:
        """Yield the rates of ``token``: ``BFUSD`` or ``RWUSD``. Weight 150 for each 180 days."""
        return self._read(self._token(token).rate_history, _TOKENS, start, end)

    def _token(self, token: str) -> TokenMethods:
        tokens = {"BFUSD": self._api.bfusd, "RWUSD": self._api.rwusd}
        return tokens[one_of(token, list(tokens), "token")]
