"""Margin order lists."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED
from binance_async.core.enums import (
    OrderType,
    ResponseType,
    SelfTradePrevention,
    Side,
    SideEffect,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, ISOLATED, LIST_ID, operation
from binance_async.core.reply_models import OrderList
from binance_async.margin.trading import ORDERS, order_weight
from binance_async.orders.recovery import ListCancellation, ListPlacement, Lookup
from binance_async.session.api import Api

_LISTS = Lookup(
    "GET /sapi/v1/margin/orderList",
    "get_order_list",
    symbol_if_isolated=True,
    id="orderListId",
    created="transactionTime",
    updated=None,
    status="listOrderStatus",
    history="GET /sapi/v1/margin/allOrderList",
)
_PLACEMENT = ListPlacement(_LISTS, legs=ORDERS)


class OrderListMethods(Api):
    """``client_order_id`` is the id of the list itself. Isolated margin always needs ``symbol``.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "POST /sapi/v1/margin/order/oco",
        security=SIGNED,
        weight=order_weight,
        scope="account",
        effect=ORDER,
        orders=2,
        recovery=_PLACEMENT,
        wire=ISOLATED | LIST_ID,
    )
    async def place_oco(
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        price: Amount,
        stop_price: Amount,
        is_isolated: bool | None = None,
        client_order_id: str | None = None,
        limit_client_order_id: str | None = None,
        limit_iceberg_qty: Amount | None = None,
        stop_client_order_id: str | None = None,
        stop_limit_price: Amount | None = None,
        stop_iceberg_qty: Amount | None = None,
        stop_limit_time_in_force: TimeInForce | str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        side_effect_type: SideEffect | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        auto_repay_at_cancel: bool | None = None,
    ) -> OrderList:
        """Place a limit order at ``price`` and a stop, of which one cancels the other.

        New and migrated accounts must give ``stop_limit_price``, or are refused with -3116.

        If the task is cancelled, the list may still be placed. Weight 6 on the account, or 1,500 if
        it may borrow; counts as 2 orders.
        """

    @operation(
        "POST /sapi/v1/margin/order/oto",
        security=SIGNED,
        weight=order_weight,
        scope="account",
        effect=ORDER,
        orders=2,
        recovery=_PLACEMENT,
        wire=ISOLATED | LIST_ID,
    )
    async def place_oto(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_type: OrderType | str,
        pending_side: Side | str,
        pending_quantity: Amount,
        working_iceberg_qty: Amount | None = None,
        is_isolated: bool | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        side_effect_type: SideEffect | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        auto_repay_at_cancel: bool | None = None,
        working_client_order_id: str | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        pending_client_order_id: str | None = None,
        pending_price: Amount | None = None,
        pending_stop_price: Amount | None = None,
        pending_trailing_delta: int | None = None,
        pending_iceberg_qty: Amount | None = None,
        pending_time_in_force: TimeInForce | str | None = None,
    ) -> OrderList:
        """Place a working order whose complete fill releases a pending one.

        On new and migrated accounts, ``AUTO_BORROW_REPAY`` borrows but repays nothing, and a
        ``STOP_LOSS`` or ``TAKE_PROFIT`` leg is refused with -3116: use the ``_LIMIT`` types.

        Weight 6 on the account, or 1,500 if it may borrow; counts as 2 orders.
        """

    @operation(
        "POST /sapi/v1/margin/order/otoco",
        security=SIGNED,
        weight=order_weight,
        scope="account",
        effect=ORDER,
        orders=3,
        recovery=_PLACEMENT,
        wire=ISOLATED | LIST_ID,
    )
    async def place_otoco(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_side: Side | str,
        pending_quantity: Amount,
        pending_above_type: OrderType | str,
        is_isolated: bool | None = None,
        side_effect_type: SideEffect | str | None = None,
        auto_repay_at_cancel: bool | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        working_client_order_id: str | None = None,
        working_iceberg_qty: Amount | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        pending_above_client_order_id: str | None = None,
        pending_above_price: Amount | None = None,
        pending_above_stop_price: Amount | None = None,
        pending_above_trailing_delta: int | None = None,
        pending_above_iceberg_qty: Amount | None = None,
        pending_above_time_in_force: TimeInForce | str | None = None,
        pending_below_type: OrderType | str | None = None,
        pending_below_client_order_id: str | None = None,
        pending_below_price: Amount | None = None,
        pending_below_stop_price: Amount | None = None,
        pending_below_trailing_delta: int | None = None,
        pending_below_iceberg_qty: Amount | None = None,
        pending_below_time_in_force: TimeInForce | str | None = None,
    ) -> OrderList:
        """Place a working order whose complete fill releases a one-cancels-the-other pair.

        On new and migrated accounts, ``AUTO_BORROW_REPAY`` borrows but repays nothing, and a
        ``STOP_LOSS`` or ``TAKE_PROFIT`` leg is refused with -3116: use the ``_LIMIT`` types.

        Weight 6 on the account, or 1,500 if it may borrow; counts as 3 orders.
        """

    @operation(
        "DELETE /sapi/v1/margin/orderList",
        security=SIGNED,
        scope="account",
        effect=CANCEL,
        recovery=ListCancellation(_LISTS, ORDERS),
        wire=ISOLATED | LIST_ID,
    )
    async def cancel_order_list(
        self,
        *,
        symbol: str,
        is_isolated: bool | None = None,
        order_list_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
    ) -> OrderList:
        """Cancel a whole list, named by ``order_list_id`` or ``client_order_id``.

        Weight 1, on the account.
        """

    @operation("GET /sapi/v1/margin/orderList", security=SIGNED, weight=10, wire=ISOLATED | BY_ID)
    async def get_order_list(
        self,
        *,
        is_isolated: bool | None = None,
        symbol: str | None = None,
        order_list_id: int | None = None,
        client_order_id: str | None = None,
    ) -> OrderList:
        """Look up a list by ``order_list_id`` or ``client_order_id``. Weight 10."""

    @operation("GET /sapi/v1/margin/openOrderList", security=SIGNED, weight=10, wire=ISOLATED)
    async def open_order_lists(
        self, *, is_isolated: bool | None = None, symbol: str | None = None
    ) -> list[OrderList]:
        """Return the open lists. Weight 10."""

    @operation("GET /sapi/v1/margin/oto/openOrderList", security=SIGNED, weight=10, scope="account")
    async def open_oto_order_lists(self, *, symbol: str | None = None) -> list[OrderList]:
        """Return the open OTO and OTOCO lists. Weight 10, on the account."""

    @operation("GET /sapi/v1/margin/allOrderList", security=SIGNED, weight=200, wire=ISOLATED)
    async def all_order_lists(
        self,
        *,
        is_isolated: bool | None = None,
        symbol: str | None = None,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[OrderList]:
        """Return up to 1,000 lists, from an id or by time. Weight 200."""
