"""Borrowing against collateral, with no fixed term."""

from binance_async.core.endpoint import SIGNED, WRITE, Cap, Inside
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.loans.models import (
    AdjustmentPage,
    AdjustmentReceipt,
    BorrowingPage,
    BorrowReceipt,
    CollateralAsset,
    CollateralRate,
    InterestRatePage,
    LiquidationPage,
    LoanAsset,
    LoanPage,
    RepaymentPage,
    RepayReceipt,
)
from binance_async.session.api import Api


class LoansApi(Api, product="loans"):
    """The operations on flexible loans.

    A write here carries no id. It is sent once, and a lost reply is ``OutcomeUnknown``: look in the
    history before repeating it.
    """

    @operation(
        "GET /sapi/v2/loan/flexible/loanable/data",
        security=SIGNED,
        weight=400,
        caps=(Cap(1, 1, "account"),),
        returns=Inside("rows", list[LoanAsset]),
    )
    async def loan_assets(self, *, loan_coin: str | None = None) -> list[LoanAsset]:
        """Return the coins that can be borrowed, with their rates and limits.

        Weight 400; 1 call a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/collateral/data",
        security=SIGNED,
        weight=400,
        caps=(Cap(1, 1, "account"),),
        returns=Inside("rows", list[CollateralAsset]),
    )
    async def collateral_assets(
        self, *, collateral_coin: str | None = None
    ) -> list[CollateralAsset]:
        """Return the coins that serve as collateral, with their LTV limits.

        Weight 400; 1 call a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/repay/rate",
        security=SIGNED,
        weight=6000,
        caps=(Cap(1, 1, "account"),),
    )
    async def collateral_rate(self, *, loan_coin: str, collateral_coin: str) -> CollateralRate:
        """Return the price at which collateral would repay a loan.

        Weight 6,000; 1 call a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/ongoing/orders",
        security=SIGNED,
        weight=300,
        caps=(Cap(10, 1, "account"),),
    )
    async def open_loans(
        self,
        *,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> LoanPage:
        """Return a page of up to 100 loans; 10 unless ``limit`` is given.

        Weight 300; 10 calls a second.
        """

    @operation(
        "POST /sapi/v2/loan/flexible/borrow",
        security=SIGNED,
        weight=6000,
        effect=WRITE,
        caps=(Cap(1, 1, "account"),),
    )
    async def borrow(
        self,
        *,
        loan_coin: str,
        collateral_coin: str,
        loan_amount: Amount | None = None,
        collateral_amount: Amount | None = None,
    ) -> BorrowReceipt:
        """Borrow, naming ``loan_amount``, ``collateral_amount`` or both.

        Weight 6,000; 1 call a second.
        """

    @operation(
        "POST /sapi/v2/loan/flexible/repay",
        security=SIGNED,
        weight=6000,
        effect=WRITE,
        caps=(Cap(1, 1, "account"),),
    )
    async def repay(
        self,
        *,
        loan_coin: str,
        collateral_coin: str,
        repay_amount: Amount,
        collateral_return: bool | None = None,
        full_repayment: bool | None = None,
        repayment_type: int | None = None,
    ) -> RepayReceipt:
        """Pay back ``repay_amount``, or with ``full_repayment`` the whole debt.

        ``repayment_type`` is 1 to pay in the borrowed coin, the default, or 2 to pay with the
        collateral. ``collateral_return=False`` leaves freed collateral in the loan. Weight 6,000; 1
        call a second.
        """

    @operation(
        "POST /sapi/v2/loan/flexible/adjust/ltv",
        security=SIGNED,
        weight=6000,
        scope="account",
        effect=WRITE,
        caps=(Cap(1, 1, "account"),),
    )
    async def adjust_ltv(
        self, *, loan_coin: str, collateral_coin: str, adjustment_amount: Amount, direction: str
    ) -> AdjustmentReceipt:
        """Add collateral (``direction`` is ``ADDITIONAL``) or take some out (``REDUCED``).

        Weight 6,000, on the account; 1 call a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/borrow/history",
        security=SIGNED,
        weight=400,
        caps=(Cap(5, 1, "account"),),
    )
    async def borrow_history(
        self,
        *,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> BorrowingPage:
        """Return a page of up to 100 borrowings within a span of 180 days.

        Weight 400; 5 calls a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/repay/history",
        security=SIGNED,
        weight=400,
        caps=(Cap(5, 1, "account"),),
    )
    async def repay_history(
        self,
        *,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> RepaymentPage:
        """Return a page of up to 100 repayments within a span of 180 days.

        Weight 400; 5 calls a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/ltv/adjustment/history",
        security=SIGNED,
        weight=400,
        scope="account",
        caps=(Cap(5, 1, "account"),),
    )
    async def adjustment_history(
        self,
        *,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> AdjustmentPage:
        """Return a page of up to 100 changes of collateral within a span of 180 days.

        Weight 400, on the account; 5 calls a second.
        """

    @operation(
        "GET /sapi/v2/loan/flexible/liquidation/history",
        security=SIGNED,
        weight=400,
        caps=(Cap(1, 1, "account"),),
    )
    async def liquidation_history(
        self,
        *,
        loan_coin: str | None = None,
        collateral_coin: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> LiquidationPage:
        """Return a page of up to 100 liquidations. Weight 400; 1 call a second."""

    @operation("GET /sapi/v2/loan/interestRateHistory", security=SIGNED, weight=400)
    async def interest_rate_history(
        self,
        *,
        coin: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        limit: int | None = None,
    ) -> InterestRatePage:
        """Return a page of up to 100 of a coin's past rates within a span of 90 days.

        Weight 400.
        """
