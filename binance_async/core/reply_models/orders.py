"""Orders, order lists and trades of spot and margin."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, Recoverable, key


class Fill(Model):
    """A trade made as the order was placed. A routed order has ``alloc_id`` and ``match_type``.

    New and migrated margin accounts get no commission here: read it from ``my_trades``.
    Portfolio margin gives no ``trade_id``.
    """

    price: Decimal
    qty: Decimal
    commission: Decimal | None
    commission_asset: str | None
    trade_id: int | None
    match_type: str | None
    alloc_id: int | None


class Order(Recoverable):
    """An order, as a placement, a cancel or a lookup describes it.

    An ``ACK`` reply has no ``status``, prices or quantities. That is the default for every type but
    ``LIMIT`` and ``MARKET``: pass ``new_order_resp_type="RESULT"`` to have them.
    """

    symbol: str
    order_id: int
    client_order_id: str = key("origClientOrderId", "clientOrderId")
    order_list_id: int | None
    transact_time: datetime | None
    price: Decimal | None
    orig_qty: Decimal | None
    executed_qty: Decimal | None
    orig_quote_order_qty: Decimal | None
    cummulative_quote_qty: Decimal | None
    status: str | None
    time_in_force: str | None
    type: str | None
    side: str | None
    working_time: datetime | None
    self_trade_prevention_mode: str | None
    fills: list[Fill] | None
    stop_price: Decimal | None
    trailing_delta: int | None
    iceberg_qty: Decimal | None
    strategy_id: int | None
    strategy_type: int | None
    working_floor: str | None
    used_sor: bool | None
    time: datetime | None
    update_time: datetime | None
    is_working: bool | None
    trailing_time: datetime | None
    prevented_match_id: int | None
    prevented_quantity: Decimal | None
    peg_price_type: str | None
    peg_offset_type: str | None
    peg_offset_value: int | None
    pegged_price: Decimal | None
    expiry_reason: str | None
    is_isolated: bool | None
    margin_buy_borrow_amount: Decimal | None
    margin_buy_borrow_asset: str | None
    orig_client_order_id: str | None
    account_id: int | None

    @property
    def new_client_order_id(self) -> str | None:
        """The id that a cancel gave the order, which frees ``client_order_id`` for reuse."""
        return self._raw.get("clientOrderId") if "origClientOrderId" in self._raw else None

    @property
    def order_list(self) -> "OrderList | None":
        """The whole list, when cancelling this order took its list with it."""
        return OrderList(self._raw) if "orderReports" in self._raw else None


class OrderRef(Model):
    """Names one order of a list."""

    symbol: str
    order_id: int
    client_order_id: str


class OrderList(Recoverable):
    """Orders that depend on each other. ``order_reports`` comes with a placement or a cancel."""

    order_list_id: int
    contingency_type: str
    list_order_status: str
    client_order_id: str = key("listClientOrderId")
    symbol: str
    orders: list[OrderRef]
    list_status_type: str | None
    transaction_time: datetime | None
    order_reports: list[Order] | None
    is_isolated: bool | None
    margin_buy_borrow_amount: Decimal | None
    margin_buy_borrow_asset: str | None

    @property
    def list_client_order_id(self) -> str:
        """The exchange's name for ``client_order_id``."""
        return self.client_order_id


class MyTrade(Model):
    """A trade of this account."""

    symbol: str
    id: int
    order_id: int
    price: Decimal
    qty: Decimal
    commission: Decimal
    commission_asset: str
    time: datetime
    is_buyer: bool
    is_maker: bool
    is_best_match: bool
    order_list_id: int | None
    quote_qty: Decimal | None
    is_isolated: bool | None


class PreventedMatch(Model):
    """A trade with oneself that self-trade prevention stopped."""

    symbol: str
    prevented_match_id: int
    taker_order_id: int
    maker_symbol: str
    maker_order_id: int
    trade_group_id: int
    self_trade_prevention_mode: str
    price: Decimal
    maker_prevented_quantity: Decimal | None
    transact_time: datetime
    taker_prevented_quantity: Decimal | None


def orders_and_lists(rows: Any) -> list[Order | OrderList]:
    """Read the reply to a cancel of everything, in which lists stand among plain orders."""
    return [OrderList(row) if "contingencyType" in row else Order(row) for row in rows]


def cancelled_order(reply: Order, params: dict[str, Any]) -> Order:
    """Pick out the order that was named: cancelling part of a list answers with the list."""
    order_id, client_order_id = params.get("orderId"), params.get("origClientOrderId")
    for report in reply.raw.get("orderReports", ()):
        order = Order(reply.raw | report)
        if order_id is None and order.client_order_id == client_order_id:
            return order
        if str(order.order_id) == str(order_id):
            return order
    return reply
