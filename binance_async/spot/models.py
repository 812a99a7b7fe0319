"""Replies that only spot gives."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, Recoverable, key
from binance_async.core.reply_models import (
    Balance,
    BaseExchangeInfo,
    BaseSymbolInfo,
    Filter,
    Order,
    OrderList,
)


class SymbolInfo(BaseSymbolInfo):
    """A symbol and its rules.

    To trade it, an account needs one permission from each of ``permission_sets``.
    """

    quote_asset_precision: int
    base_commission_precision: int
    quote_commission_precision: int
    iceberg_allowed: bool
    oco_allowed: bool
    oto_allowed: bool
    opo_allowed: bool
    quote_order_qty_market_allowed: bool
    allow_trailing_stop: bool
    cancel_replace_allowed: bool
    amend_allowed: bool
    peg_instructions_allowed: bool
    is_spot_trading_allowed: bool
    is_margin_trading_allowed: bool
    permissions: list[str]
    permission_sets: list[list[str]]
    default_self_trade_prevention_mode: str
    allowed_self_trade_prevention_modes: list[str]


class SorGroup(Model):
    """The books over which an order for ``base_asset`` may be routed."""

    base_asset: str
    symbols: list[str]


class ExchangeInfo(BaseExchangeInfo):
    symbols: list[SymbolInfo]
    sors: list[SorGroup] | None


class ExecutionRule(Model):
    """How far from the reference price a trade may happen, as multiples of it."""

    rule_type: str
    bid_limit_mult_up: Decimal | None
    bid_limit_mult_down: Decimal | None
    ask_limit_mult_up: Decimal | None
    ask_limit_mult_down: Decimal | None


class SymbolExecutionRules(Model):
    symbol: str
    rules: list[ExecutionRule]


class ExecutionRules(Model):
    symbol_rules: list[SymbolExecutionRules]


class AveragePrice(Model):
    """The volume-weighted price over the last ``mins`` minutes."""

    mins: int
    price: Decimal
    close_time: datetime | None


class ReferencePrice(Model):
    symbol: str
    reference_price: Decimal | None
    timestamp: datetime


class ReferencePriceCalculation(Model):
    symbol: str
    calculation_type: str
    bucket_count: int | None
    bucket_width_ms: int | None
    external_calculation_id: int | None


class CommissionRates(Model):
    """Fractions of the amount received: 0.001 is 0.1%."""

    maker: Decimal
    taker: Decimal
    buyer: Decimal | None
    seller: Decimal | None


class CommissionDiscount(Model):
    """What paying fees in ``discount_asset`` does to the standard commission."""

    enabled_for_account: bool
    enabled_for_symbol: bool
    discount_asset: str
    discount: Decimal


class OrderCommission(Model):
    """The rates that an order would pay. Empty unless ``compute_commission_rates`` was set."""

    standard_commission_for_order: CommissionRates | None
    special_commission_for_order: CommissionRates | None
    tax_commission_for_order: CommissionRates | None
    discount: CommissionDiscount | None


class Commission(Model):
    symbol: str
    standard_commission: CommissionRates
    special_commission: CommissionRates
    tax_commission: CommissionRates
    discount: CommissionDiscount


def _order_unless_refused(half: Any) -> Order | None:
    return None if "code" in half else Order(half)


class CancelReplace(Recoverable):
    """Both halves of a cancel-replace.

    Each result is ``SUCCESS``, ``FAILURE`` or ``NOT_ATTEMPTED``, and only a half that succeeded has
    an order.
    """

    cancel_result: str
    new_order_result: str
    cancel_response: Order | None = key(convert=_order_unless_refused)
    new_order_response: Order | None = key(convert=_order_unless_refused)


class AmendedOrder(Order):
    """An order after an amendment. ``client_order_id`` is the id that it answers to now."""

    client_order_id: str
    qty: Decimal = key("qty", "origQty")
    # This one reply spells these differently from every other.
    orig_qty: Decimal = key("qty", "origQty")
    orig_quote_order_qty: Decimal | None = key("quoteOrderQty", "origQuoteOrderQty")
    cummulative_quote_qty: Decimal = key("cumulativeQuoteQty", "cummulativeQuoteQty")
    prevented_quantity: Decimal | None = key("preventedQty", "preventedQuantity")


class AmendResult(Recoverable):
    """``list_status`` comes when the order is part of a list."""

    transact_time: datetime
    execution_id: int | None
    amended_order: AmendedOrder
    list_status: OrderList | None


class Amendment(Model):
    """One past change to an order's quantity."""

    symbol: str
    order_id: int
    execution_id: int
    orig_client_order_id: str
    new_client_order_id: str
    orig_qty: Decimal
    new_qty: Decimal
    time: datetime


class Account(Model):
    """Balances and permissions. The four whole-number commissions are in basis points."""

    maker_commission: int
    taker_commission: int
    buyer_commission: int
    seller_commission: int
    commission_rates: CommissionRates
    can_trade: bool
    can_withdraw: bool
    can_deposit: bool
    brokered: bool
    require_self_trade_prevention: bool
    prevent_sor: bool
    update_time: datetime | None
    account_type: str
    balances: list[Balance]
    permissions: list[str]
    uid: int

    def balance(self, asset: str) -> Balance | None:
        """Return the balance of one asset, if the reply lists it."""
        return next((held for held in self.balances if held.asset == asset), None)


class Allocation(Model):
    """A fill of a routed order."""

    symbol: str
    allocation_id: int
    allocation_type: str
    order_id: int
    order_list_id: int
    price: Decimal
    qty: Decimal
    quote_qty: Decimal
    commission: Decimal
    commission_asset: str
    time: datetime
    is_buyer: bool
    is_maker: bool
    is_allocator: bool


class AccountFilters(Model):
    exchange_filters: list[Filter]
    symbol_filters: list[Filter]
    asset_filters: list[Filter]


class Subscription(Model):
    """A subscription to account events. Only one made with a listen token expires."""

    subscription_id: int
    expiration_time: datetime | None
