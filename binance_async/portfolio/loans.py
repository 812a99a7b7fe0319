"""Borrowing and repaying in a portfolio margin account."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import Transaction
from binance_async.margin.models import (
    InterestPage,
    LiquidationPage,
    LoanPage,
    MaxBorrowable,
    MaxTransferable,
)
from binance_async.portfolio.models import DebtRepayment
from binance_async.session.api import Api


class LoanMethods(Api):
    """No write here carries an id or is ever repeated: a lost reply raises ``OutcomeUnknown``."""

    @operation("POST /papi/v1/marginLoan", security=SIGNED, weight=100, effect=WRITE)
    async def borrow(self, *, asset: str, amount: Amount) -> Transaction:
        """Take a loan. After ``OutcomeUnknown``, see ``borrow_history``. Weight 100."""

    @operation("POST /papi/v1/repayLoan", security=SIGNED, weight=100, effect=WRITE)
    async def repay(self, *, asset: str, amount: Amount) -> Transaction:
        """Repay a loan. After ``OutcomeUnknown``, see ``repay_history``. Weight 100."""

    @operation(
        "POST /papi/v1/margin/repay-debt",
        security=SIGNED,
        weight=3000,
        effect=WRITE,
        wire={"specify_repay_assets": commas},
    )
    async def repay_debt(
        self,
        *,
        asset: str,
        amount: Amount | None = None,
        specify_repay_assets: Iterable[str] | None = None,
    ) -> DebtRepayment:
        """Repay a debt, or ``amount`` of it, out of other assets. Weight 3,000."""

    @operation("GET /papi/v1/margin/maxBorrowable", security=SIGNED, weight=5)
    async def max_borrowable(self, *, asset: str) -> MaxBorrowable:
        """Return how much of an asset can be borrowed now. Weight 5."""

    @operation("GET /papi/v1/margin/maxWithdraw", security=SIGNED, weight=5)
    async def max_transferable(self, *, asset: str) -> MaxTransferable:
        """Return how much of an asset can leave the account now. Weight 5."""

    @operation("GET /papi/v1/margin/marginLoan", security=SIGNED, weight=10)
    async def borrow_history(
        self,
        *,
        asset: str,
        tx_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
        archived: bool | None = None,
    ) -> LoanPage:
        """Return page ``current`` of loans, newest first, within 30 days.

        ``archived`` asks for the old rows that the exchange keeps apart. Weight 10.
        """

    @operation("GET /papi/v1/margin/marginInterestHistory", security=SIGNED)
    async def interest_history(
        self,
        *,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
        archived: bool | None = None,
    ) -> InterestPage:
        """Return page ``current`` of interest on loans, newest first, within 30 days. Weight 1."""

    @operation("GET /papi/v1/margin/forceOrders", security=SIGNED)
    async def liquidation_history(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
    ) -> LiquidationPage:
        """Return page ``current`` of liquidation orders. Weight 1."""

    @operation("GET /papi/v1/margin/repayLoan", security=SIGNED, weight=10)
    async def repay_history(
        self,
        *,
        asset: str,
        tx_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        current: int | None = None,
        size: int | None = None,
        archived: bool | None = None,
    ) -> LoanPage:
        """Return page ``current`` of repayments, as ``borrow_history`` does. Weight 10."""
