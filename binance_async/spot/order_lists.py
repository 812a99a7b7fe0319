"""Spot order lists: pairs in which one order cancels the other, and lookups of any list."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Endpoint
from binance_async.core.enums import (
    OrderType,
    PegPriceType,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.reply_models import OrderList
from binance_async.orders.recovery import ListCancellation, ListPlacement, Lookup
from binance_async.session.api import Api
from binance_async.spot.trading import ORDERS

GET_ORDER_LIST = Endpoint(
    "GET", "/api/v3/orderList", ws="orderList.status", security=SIGNED, weight=4, returns=OrderList
)
OPEN_ORDER_LISTS = Endpoint(
    "GET",
    "/api/v3/openOrderList",
    ws="openOrderLists.status",
    security=SIGNED,
    weight=6,
    returns=list[OrderList],
)
ALL_ORDER_LISTS = Endpoint(
    "GET",
    "/api/v3/allOrderList",
    ws="allOrderLists",
    security=SIGNED,
    weight=20,
    returns=list[OrderList],
)

_LISTS = Lookup(
    GET_ORDER_LIST,
    "get_order_list",
    scope=(),
    id="orderListId",
    created="transactionTime",
    updated=None,
    status="listOrderStatus",
    history=ALL_ORDER_LISTS,
)
LIST_PLACEMENT = ListPlacement(_LISTS, legs=ORDERS)

PLACE_OCO = Endpoint(
    "POST",
    "/api/v3/orderList/oco",
    ws="orderList.place.oco",
    security=SIGNED,
    effect=ORDER,
    orders=2,
    free_on_success=True,
    recovery=LIST_PLACEMENT,
    returns=OrderList,
)
PLACE_LEGACY_OCO = Endpoint(
    "POST",
    "/api/v3/order/oco",
    ws="orderList.place",
    security=SIGNED,
    effect=ORDER,
    orders=2,
    free_on_success=True,
    recovery=LIST_PLACEMENT,
    returns=OrderList,
)
CANCEL_ORDER_LIST = Endpoint(
    "DELETE",
    "/api/v3/orderList",
    ws="orderList.cancel",
    security=SIGNED,
    effect=CANCEL,
    free_on_success=True,
    recovery=ListCancellation(_LISTS, ORDERS),
    returns=OrderList,
)


class OrderListMethods(Api):
    """``client_order_id`` is the id of the list itself.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    async def place_oco(
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        above_type: OrderType | str,
        below_type: OrderType | str,
        client_order_id: str | None = None,
        above_client_order_id: str | None = None,
        above_iceberg_qty: Amount | None = None,
        above_price: Amount | None = None,
        above_stop_price: Amount | None = None,
        above_trailing_delta: int | None = None,
        above_time_in_force: TimeInForce | str | None = None,
        above_strategy_id: int | None = None,
        above_strategy_type: int | None = None,
        above_peg_price_type: PegPriceType | str | None = None,
        above_peg_offset_type: str | None = None,
        above_peg_offset_value: int | None = None,
        below_client_order_id: str | None = None,
        below_iceberg_qty: Amount | None = None,
        below_price: Amount | None = None,
        below_stop_price: Amount | None = None,
        below_trailing_delta: int | None = None,
        below_time_in_force: TimeInForce | str | None = None,
        below_strategy_id: int | None = None,
        below_strategy_type: int | None = None,
        below_peg_price_type: PegPriceType | str | None = None,
        below_peg_offset_type: str | None = None,
        below_peg_offset_value: int | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
    ) -> OrderList:
        """Place two orders, above and below the market, of which one cancels the other.

        One takes profit (``LIMIT_MAKER``, ``TAKE_PROFIT`` or ``TAKE_PROFIT_LIMIT``), and the other
        is a ``STOP_LOSS`` or ``STOP_LOSS_LIMIT``. If the task is cancelled, the list may still be
        placed. Weight 1, refunded on success; counts as 2 orders.
        """
        return await self._call(
            PLACE_OCO,
            {
                "symbol": symbol,
                "side": side,
                "quantity": quantity,
                "aboveType": above_type,
                "belowType": below_type,
                "listClientOrderId": client_order_id,
                "aboveClientOrderId": above_client_order_id,
                "aboveIcebergQty": above_iceberg_qty,
                "abovePrice": above_price,
                "aboveStopPrice": above_stop_price,
                "aboveTrailingDelta": above_trailing_delta,
                "aboveTimeInForce": above_time_in_force,
                "aboveStrategyId": above_strategy_id,
                "aboveStrategyType": above_strategy_type,
                "abovePegPriceType": above_peg_price_type,
                "abovePegOffsetType": above_peg_offset_type,
                "abovePegOffsetValue": above_peg_offset_value,
                "belowClientOrderId": below_client_order_id,
                "belowIcebergQty": below_iceberg_qty,
                "belowPrice": below_price,
                "belowStopPrice": below_stop_price,
                "belowTrailingDelta": below_trailing_delta,
                "belowTimeInForce": below_time_in_force,
                "belowStrategyId": below_strategy_id,
                "belowStrategyType": below_strategy_type,
                "belowPegPriceType": below_peg_price_type,
                "belowPegOffsetType": below_peg_offset_type,
                "belowPegOffsetValue": below_peg_offset_value,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
            },
        )

    async def place_legacy_oco(
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        price: Amount,
        stop_price: Amount | None = None,
        client_order_id: str | None = None,
        limit_client_order_id: str | None = None,
        limit_strategy_id: int | None = None,
        limit_strategy_type: int | None = None,
        limit_iceberg_qty: Amount | None = None,
        trailing_delta: int | None = None,
        stop_client_order_id: str | None = None,
        stop_strategy_id: int | None = None,
        stop_strategy_type: int | None = None,
        stop_limit_price: Amount | None = None,
        stop_iceberg_qty: Amount | None = None,
        stop_limit_time_in_force: TimeInForce | str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
    ) -> OrderList:
        """Place a limit order and a stop, of which one cancels the other.

        Deprecated by the exchange: use ``place_oco``. REST insists on ``stop_price``. Weight 1,
        refunded on success; counts as 2 orders.
        """
        return await self._call(
            PLACE_LEGACY_OCO,
            {
                "symbol": symbol,
                "side": side,
                "quantity": quantity,
                "price": price,
                "stopPrice": stop_price,
                "listClientOrderId": client_order_id,
                "limitClientOrderId": limit_client_order_id,
                "limitStrategyId": limit_strategy_id,
                "limitStrategyType": limit_strategy_type,
                "limitIcebergQty": limit_iceberg_qty,
                "trailingDelta": trailing_delta,
                "stopClientOrderId": stop_client_order_id,
                "stopStrategyId": stop_strategy_id,
                "stopStrategyType": stop_strategy_type,
                "stopLimitPrice": stop_limit_price,
                "stopIcebergQty": stop_iceberg_qty,
                "stopLimitTimeInForce": stop_limit_time_in_force,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
            },
        )

    async def cancel_order_list(
        self,
        *,
        symbol: str,
        order_list_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
    ) -> OrderList:
        """Cancel a whole list, named by ``order_list_id`` or ``client_order_id``.

        Weight 1, refunded on success.
        """
        return await self._call(
            CANCEL_ORDER_LIST,
            {
                "symbol": symbol,
                "orderListId": order_list_id,
                "listClientOrderId": client_order_id,
                "newClientOrderId": new_client_order_id,
            },
        )

    async def get_order_list(
        self, *, order_list_id: int | None = None, client_order_id: str | None = None
    ) -> OrderList:
        """Look up a list by ``order_list_id`` or ``client_order_id``. Weight 4."""
        return await self._call(
            GET_ORDER_LIST, {"orderListId": order_list_id, "origClientOrderId": client_order_id}
        )

    async def open_order_lists(self) -> list[OrderList]:
        """Return the open lists of every symbol. Weight 6."""
        return await self._call(OPEN_ORDER_LISTS, {})

    async def all_order_lists(
        self,
        *,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[OrderList]:
        """Return up to 1,000 lists, from an id or within a span of 24 hours at most. Weight 20."""
        return await self._call(
            ALL_ORDER_LISTS,
            {"fromId": from_id, "startTime": start_time, "endTime": end_time, "limit": limit},
        )
