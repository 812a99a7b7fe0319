"""``client.loans.history``."""

from dataclasses import replace

from binance_async.core.numbers import Time
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, NUMBERED
from binance_async.loans.api import LoansApi
from binance_async.loans.models import (
    Adjustment,
    Borrowing,
    InterestRate,
    Liquidation,
    Repayment,
)

_BORROWINGS = replace(NUMBERED, time="borrowTime", size_keyword="limit", span=180 * DAY)
_REPAYMENTS = replace(_BORROWINGS, time="repayTime")
_ADJUSTMENTS = replace(_BORROWINGS, time="adjustTime")
_LIQUIDATIONS = replace(_BORROWINGS, time="liquidationStartingTime")
_RATES = replace(_BORROWINGS, time="time", span=90 * DAY)


class LoansHistory(History[LoansApi]):
    """What was borrowed and paid back."""

    @paged("borrow_history", _BORROWINGS)
    def borrowings(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
    ) -> HistoryIterator[Borrowing]:
        """Yield borrowings. Weight 400 for each 180 days."""

    @paged("repay_history", _REPAYMENTS)
    def repayments(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
    ) -> HistoryIterator[Repayment]:
        """Yield repayments. Weight 400 for each 180 days."""

    @paged("adjustment_history", _ADJUSTMENTS)
    def adjustments(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
    ) -> HistoryIterator[Adjustment]:
        """Yield changes of collateral. Weight 400 for each 180 days."""

    @paged("liquidation_history", _LIQUIDATIONS)
    def liquidations(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
    ) -> HistoryIterator[Liquidation]:
        """Yield liquidations. Weight 400 for each 180 days."""

    @paged("interest_rate_history", _RATES)
    def interest_rates(
        self, *, coin: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[InterestRate]:
        """Yield a coin's past rates. Weight 400 for each 90 days."""
