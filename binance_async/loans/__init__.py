"""``client.loans`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.loans.history import LoansHistory
from binance_async.loans.models import (
    Adjustment, AdjustmentPage, AdjustmentReceipt, BorrowReceipt, Borrowing, BorrowingPage,
    CollateralAsset, CollateralRate, InterestRate, InterestRatePage, Liquidation, LiquidationPage,
    Loan, LoanAsset, LoanPage, RepayReceipt, Repayment, RepaymentPage,
)
from binance_async.loans.product import Loans

__all__ = [
    "Adjustment", "AdjustmentPage", "AdjustmentReceipt", "BorrowReceipt", "Borrowing",
    "BorrowingPage", "CollateralAsset", "CollateralRate", "InterestRate", "InterestRatePage",
    "Liquidation", "LiquidationPage", "Loan", "LoanAsset", "LoanPage", "Loans", "LoansHistory",
    "RepayReceipt", "Repayment", "RepaymentPage",
]
