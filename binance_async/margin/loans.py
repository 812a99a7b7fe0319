"""Borrowing, repaying, interest and liquidation."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE, Cap
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import ISOLATED, operation
from binance_async.core.reply_models import Transaction
from binance_async.margin.models import (
    InterestPage,
    InterestRate,
    Inventory,
    Liability,
    LiabilityExchangePage,
    LiquidationLoan,
    LiquidationPage,
    LiquidationRepayment,
    LiquidationRepaymentPage,
    LoanPage,
    MaxBorrowable,
    NextInterestRate,
)
from binance_async.session.api import Api


class LoanMethods(Api):
    """No write here is ever repeated: one whose reply is lost raises ``OutcomeUnknown``.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "POST /sapi/v1/margin/borrow-repay",
        security=SIGNED,
        weight=1500,
        scope="account",
        effect=WRITE,
        wire=ISOLATED,
    )
    async def borrow_repay(
        self,
        *,
        asset: str,
        amount: Amount,
        type: str,
        is_isolated: bool = False,
        symbol: str | None = None,
    ) -> Transaction:
        """Borrow or repay. An isolated account needs ``is_isolated`` and its ``symbol``.

        After ``OutcomeUnknown`` or a cancelled task, see ``borrow_repay_history``. It can lag, so
        do not try again only because the loan is not there yet.
        ``type`` is ``BORROW`` or ``REPAY``. Weight 1,500, on the account.
        """

    @operation(
        "POST /sapi/v1/margin/borrow-repay",
        security=SIGNED,
        weight=1500,
        scope="account",
        effect=WRITE,
        wire=ISOLATED,
        fixed={"type": "BORROW"},
    )
    async def borrow(
        self, *, asset: str, amount: Amount, is_isolated: bool = False, symbol: str | None = None
    ) -> Transaction:
        """Borrow, through ``borrow_repay``."""

    @operation(
        "POST /sapi/v1/margin/borrow-repay",
        security=SIGNED,
        weight=1500,
        scope="account",
        effect=WRITE,
        wire=ISOLATED,
        fixed={"type": "REPAY"},
    )
    async def repay(
        self, *, asset: str, amount: Amount, is_isolated: bool = False, symbol: str | None = None
    ) -> Transaction:
        """Repay, through ``borrow_repay``."""

    @operation("GET /sapi/v1/margin/borrow-repay", security=SIGNED, weight=10)
    async def borrow_repay_history(
        self,
        *,
        type: str,
        asset: str | None = None,
        isolated_symbol: str | None = None,
        tx_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LoanPage:
        """Return page ``current`` of loans or repayments, newest first, up to 100 a page.

        The span is 30 days at most with ``asset``, and seven without. ``type`` is ``BORROW`` or
        ``REPAY``. Weight 10.
        """

    @operation("GET /sapi/v1/margin/maxBorrowable", security=SIGNED, weight=750, scope="account")
    async def max_borrowable(
        self, *, asset: str, isolated_symbol: str | None = None
    ) -> MaxBorrowable:
        """Return how much of an asset can be borrowed now. Weight 750, on the account."""

    @operation(
        "GET /sapi/v1/margin/available-inventory", security=SIGNED, weight=50, scope="account"
    )
    async def available_inventory(self, *, type: str) -> Inventory:
        """Return what the exchange has to lend.

        ``type`` is ``MARGIN`` or ``ISOLATED``. Weight 50, on the account.
        """

    @operation("GET /sapi/v1/margin/interestHistory", security=SIGNED)
    async def interest_history(
        self,
        *,
        asset: str | None = None,
        isolated_symbol: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> InterestPage:
        """Return page ``current`` of the interest charged, newest first, within 30 days.

        Weight 1.
        """

    @operation("GET /sapi/v1/margin/interestRateHistory", security=SIGNED)
    async def interest_rate_history(
        self,
        *,
        asset: str,
        vip_level: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[InterestRate]:
        """Return an asset's daily interest rates, within a span of 30 days. Weight 1."""

    @operation(
        "GET /sapi/v1/margin/next-hourly-interest-rate",
        security=SIGNED,
        weight=100,
        wire=ISOLATED | {"assets": commas},
    )
    async def next_interest_rates(
        self, *, assets: Iterable[str], is_isolated: bool = False
    ) -> list[NextInterestRate]:
        """Return the coming hour's interest rates of up to 20 assets. Weight 100."""

    @operation("GET /sapi/v1/margin/exchange-small-liability", security=SIGNED, weight=100)
    async def small_liabilities(self) -> list[Liability]:
        """Return the debts that are small enough to be exchanged. Weight 100."""

    @operation(
        "POST /sapi/v1/margin/exchange-small-liability",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        caps=(Cap(1, 21600, scope="account"),),
        wire={"asset_names": commas},
    )
    async def exchange_small_liabilities(self, *, asset_names: Iterable[str]) -> None:
        """Exchange the small debts in up to ten assets.

        Once in six hours. Weight 3,000, on the account.
        """

    @operation(
        "GET /sapi/v1/margin/exchange-small-liability-history",
        security=SIGNED,
        weight=100,
        scope="account",
    )
    async def small_liability_history(
        self,
        *,
        current: int = 1,
        size: int = 10,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> LiabilityExchangePage:
        """Return page ``current`` of past exchanges of small debts. Weight 100, on the account."""

    @operation(
        "POST /sapi/v1/margin/manual-liquidation",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
    )
    async def liquidate(self, *, type: str, symbol: str | None = None) -> list[Liability]:
        """Have the account liquidated now, which sells its assets to repay its debts.

        ``type`` is ``MARGIN`` for the cross account, or ``ISOLATED`` with a ``symbol``. Weight
        3,000, on the account.
        """

    @operation("GET /sapi/v1/margin/forceLiquidationRec", security=SIGNED)
    async def liquidation_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        isolated_symbol: str | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LiquidationPage:
        """Return page ``current`` of liquidation orders, newest first. Weight 1."""

    @operation("GET /sapi/v1/margin/liquidation-loan", security=SIGNED, weight=100, scope="account")
    async def liquidation_loan(self) -> LiquidationLoan:
        """Return the debt that a liquidation left. Weight 100, on the account."""

    @operation(
        "POST /sapi/v1/margin/liquidation-loan/repay",
        security=SIGNED,
        weight=100,
        scope="account",
        effect=WRITE,
    )
    async def repay_liquidation_loan(self, *, asset: str, amount: Amount) -> LiquidationRepayment:
        """Repay debt that a liquidation left. Weight 100, on the account."""

    @operation(
        "GET /sapi/v1/margin/liquidation-loan/repay-history",
        security=SIGNED,
        weight=100,
        scope="account",
    )
    async def liquidation_loan_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LiquidationRepaymentPage:
        """Return page ``current`` of the last 90 days' repayments of such debt.

        Weight 100, on the account.
        """
