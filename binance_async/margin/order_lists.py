"""Margin order lists."""

from binance_async.core.encoding import upper_flag
from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Endpoint
from binance_async.core.enums import (
    OrderType,
    ResponseType,
    SelfTradePrevention,
    Side,
    SideEffect,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.reply_models import OrderList
from binance_async.margin.trading import ORDERS, order_weight
from binance_async.orders.recovery import ListCancellation, ListPlacement, Lookup
from binance_async.session.api import Api

GET_ORDER_LIST = Endpoint(
    "GET", "/sapi/v1/margin/orderList", security=SIGNED, weight=10, returns=OrderList
)
OPEN_ORDER_LISTS = Endpoint(
    "GET", "/sapi/v1/margin/openOrderList", security=SIGNED, weight=10, returns=list[OrderList]
)
OPEN_OTO_ORDER_LISTS = Endpoint(
    "GET",
    "/sapi/v1/margin/oto/openOrderList",
    security=SIGNED,
    weight=10,
    scope="account",
    returns=list[OrderList],
)
ALL_ORDER_LISTS = Endpoint(
    "GET", "/sapi/v1/margin/allOrderList", security=SIGNED, weight=200, returns=list[OrderList]
)

_LISTS = Lookup(
    GET_ORDER_LIST,
    "get_order_list",
    symbol_if_isolated=True,
    id="orderListId",
    created="transactionTime",
    updated=None,
    status="listOrderStatus",
    history=ALL_ORDER_LISTS,
)
_PLACEMENT = ListPlacement(_LISTS, legs=ORDERS)

PLACE_OCO = Endpoint(
    "POST",
    "/sapi/v1/margin/order/oco",
    security=SIGNED,
    weight=order_weight,
    scope="account",
    effect=ORDER,
    orders=2,
    recovery=_PLACEMENT,
    returns=OrderList,
)
PLACE_OTO = Endpoint(
    "POST",
    "/sapi/v1/margin/order/oto",
    security=SIGNED,
    weight=order_weight,
    scope="account",
    effect=ORDER,
    orders=2,
    recovery=_PLACEMENT,
    returns=OrderList,
)
PLACE_OTOCO = Endpoint(
    "POST",
    "/sapi/v1/margin/order/otoco",
    security=SIGNED,
    weight=order_weight,
    scope="account",
    effect=ORDER,
    orders=3,
    recovery=_PLACEMENT,
    returns=OrderList,
)
CANCEL_ORDER_LIST = Endpoint(
    "DELETE",
    "/sapi/v1/margin/orderList",
    security=SIGNED,
    scope="account",
    effect=CANCEL,
    recovery=ListCancellation(_LISTS, ORDERS),
    returns=OrderList,
)


class OrderListMethods(Api):
    """``client_order_id`` is the id of the list itself. Isolated margin always needs ``symbol``.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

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

        If the task is cancelled, the list may still be placed. Weight 6 on the account, or 1,500 if
        it may borrow; counts as 2 orders.
        """
        return await self._call(
            PLACE_OCO,
            {
                "symbol": symbol,
                "side": side,
                "quantity": quantity,
                "price": price,
                "stopPrice": stop_price,
                "isIsolated": upper_flag(is_isolated),
                "listClientOrderId": client_order_id,
                "limitClientOrderId": limit_client_order_id,
                "limitIcebergQty": limit_iceberg_qty,
                "stopClientOrderId": stop_client_order_id,
                "stopLimitPrice": stop_limit_price,
                "stopIcebergQty": stop_iceberg_qty,
                "stopLimitTimeInForce": stop_limit_time_in_force,
                "newOrderRespType": new_order_resp_type,
                "sideEffectType": side_effect_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "autoRepayAtCancel": auto_repay_at_cancel,
            },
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

        Weight 6 on the account, or 1,500 if it may borrow; counts as 2 orders.
        """
        return await self._call(
            PLACE_OTO,
            {
                "symbol": symbol,
                "workingType": working_type,
                "workingSide": working_side,
                "workingPrice": working_price,
                "workingQuantity": working_quantity,
                "workingIcebergQty": working_iceberg_qty,
                "pendingType": pending_type,
                "pendingSide": pending_side,
                "pendingQuantity": pending_quantity,
                "isIsolated": upper_flag(is_isolated),
                "listClientOrderId": client_order_id,
                "newOrderRespType": new_order_resp_type,
                "sideEffectType": side_effect_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "autoRepayAtCancel": auto_repay_at_cancel,
                "workingClientOrderId": working_client_order_id,
                "workingTimeInForce": working_time_in_force,
                "pendingClientOrderId": pending_client_order_id,
                "pendingPrice": pending_price,
                "pendingStopPrice": pending_stop_price,
                "pendingTrailingDelta": pending_trailing_delta,
                "pendingIcebergQty": pending_iceberg_qty,
                "pendingTimeInForce": pending_time_in_force,
            },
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

        Weight 6 on the account, or 1,500 if it may borrow; counts as 3 orders.
        """
        return await self._call(
            PLACE_OTOCO,
            {
                "symbol": symbol,
                "workingType": working_type,
                "workingSide": working_side,
                "workingPrice": working_price,
                "workingQuantity": working_quantity,
                "pendingSide": pending_side,
                "pendingQuantity": pending_quantity,
                "pendingAboveType": pending_above_type,
                "isIsolated": upper_flag(is_isolated),
                "sideEffectType": side_effect_type,
                "autoRepayAtCancel": auto_repay_at_cancel,
                "listClientOrderId": client_order_id,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "workingClientOrderId": working_client_order_id,
                "workingIcebergQty": working_iceberg_qty,
                "workingTimeInForce": working_time_in_force,
                "pendingAboveClientOrderId": pending_above_client_order_id,
                "pendingAbovePrice": pending_above_price,
                "pendingAboveStopPrice": pending_above_stop_price,
                "pendingAboveTrailingDelta": pending_above_trailing_delta,
                "pendingAboveIcebergQty": pending_above_iceberg_qty,
                "pendingAboveTimeInForce": pending_above_time_in_force,
                "pendingBelowType": pending_below_type,
                "pendingBelowClientOrderId": pending_below_client_order_id,
                "pendingBelowPrice": pending_below_price,
                "pendingBelowStopPrice": pending_below_stop_price,
                "pendingBelowTrailingDelta": pending_below_trailing_delta,
                "pendingBelowIcebergQty": pending_below_iceberg_qty,
                "pendingBelowTimeInForce": pending_below_time_in_force,
            },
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
        return await self._call(
            CANCEL_ORDER_LIST,
            {
                "symbol": symbol,
                "isIsolated": upper_flag(is_isolated),
                "orderListId": order_list_id,
                "listClientOrderId": client_order_id,
                "newClientOrderId": new_client_order_id,
            },
        )

    async def get_order_list(
        self,
        *,
        is_isolated: bool | None = None,
        symbol: str | None = None,
        order_list_id: int | None = None,
        client_order_id: str | None = None,
    ) -> OrderList:
        """Look up a list by ``order_list_id`` or ``client_order_id``. Weight 10."""
        return await self._call(
            GET_ORDER_LIST,
            {
                "isIsolated": upper_flag(is_isolated),
                "symbol": symbol,
                "orderListId": order_list_id,
                "origClientOrderId": client_order_id,
            },
        )

    async def open_order_lists(
        self, *, is_isolated: bool | None = None, symbol: str | None = None
    ) -> list[OrderList]:
        """Return the open lists. Weight 10."""
        return await self._call(
            OPEN_ORDER_LISTS, {"isIsolated": upper_flag(is_isolated), "symbol": symbol}
        )

    async def open_oto_order_lists(self, *, symbol: str | None = None) -> list[OrderList]:
        """Return the open OTO and OTOCO lists. Weight 10, on the account."""
        return await self._call(OPEN_OTO_ORDER_LISTS, {"symbol": symbol})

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
        return await self._call(
            ALL_ORDER_LISTS,
            {
                "isIsolated": upper_flag(is_isolated),
                "symbol": symbol,
                "fromId": from_id,
                "startTime": start_time,
                "endTime": end_time,
                "limit": limit,
            },
        )
