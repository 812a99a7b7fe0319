"""Flexible loans. A loan-to-value ratio (LTV) of 0.65 is 65%."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.reply_models.account import Page


class LoanAsset(Model):
    loan_coin: str
    flexible_interest_rate: Decimal
    flexible_min_limit: Decimal
    flexible_max_limit: Decimal


class CollateralAsset(Model):
    collateral_coin: str
    initial_ltv: Decimal = key("initialLTV")
    margin_call_ltv: Decimal = key("marginCallLTV")
    liquidation_ltv: Decimal = key("liquidationLTV")
    max_limit: Decimal


class CollateralRate(Model):
    loan_coin: str
    collateral_coin: str
    rate: Decimal


class InterestRate(Model):
    coin: str
    annualized_interest_rate: Decimal
    time: datetime


class InterestRatePage(Page):
    rows: list[InterestRate]


class Loan(Model):
    """All that is owed in one coin against one kind of collateral."""

    loan_coin: str
    total_debt: Decimal
    collateral_coin: str
    collateral_amount: Decimal
    current_ltv: Decimal = key("currentLTV")


class LoanPage(Page):
    rows: list[Loan]


class BorrowReceipt(Model):
    """Check ``status``: the loan may have failed, or still be under way."""

    loan_coin: str
    loan_amount: Decimal
    collateral_coin: str
    collateral_amount: Decimal
    status: str


class RepayReceipt(Model):
    """Check ``repay_status``: the repayment may have failed, or still be under way."""

    loan_coin: str
    collateral_coin: str
    remaining_debt: Decimal
    remaining_collateral: Decimal
    full_repayment: bool
    current_ltv: Decimal = key("currentLTV")
    repay_status: str


class AdjustmentReceipt(Model):
    """Check ``status``: the change may have failed, or still be under way."""

    loan_coin: str
    collateral_coin: str
    direction: str
    adjustment_amount: Decimal
    current_ltv: Decimal = key("currentLTV")
    status: str


class Borrowing(Model):
    loan_coin: str
    initial_loan_amount: Decimal
    collateral_coin: str
    initial_collateral_amount: Decimal
    borrow_time: datetime
    status: str


class BorrowingPage(Page):
    rows: list[Borrowing]


class Repayment(Model):
    loan_coin: str
    repay_amount: Decimal
    collateral_coin: str
    collateral_return: Decimal
    repay_status: str
    repay_time: datetime


class RepaymentPage(Page):
    rows: list[Repayment]


class Adjustment(Model):
    loan_coin: str
    collateral_coin: str
    direction: str
    collateral_amount: Decimal
    pre_ltv: Decimal = key("preLTV")
    after_ltv: Decimal = key("afterLTV")
    adjust_time: datetime


class AdjustmentPage(Page):
    rows: list[Adjustment]


class Liquidation(Model):
    loan_coin: str
    liquidation_debt: Decimal
    collateral_coin: str
    liquidation_collateral_amount: Decimal
    return_collateral_amount: Decimal
    liquidation_fee: Decimal
    liquidation_starting_price: Decimal
    liquidation_starting_time: datetime
    status: str


class LiquidationPage(Page):
    rows: list[Liquidation]
