"""Placing, changing and cancelling single spot orders."""

from typing import Any

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Endpoint, Params
from binance_async.core.enums import (
    CancelReplaceMode,
    OrderType,
    PegPriceType,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.numbers import Amount
from binance_async.core.reply_models import Order, OrderList, cancelled_order, orders_and_lists
from binance_async.orders.recovery import (
    Amendment,
    CancelAll,
    Cancellation,
    Lookup,
    Placement,
    Replacement,
)
from binance_async.session.api import Api
from binance_async.spot.account import ALL_ORDERS, GET_ORDER, OPEN_ORDERS
from binance_async.spot.models import AmendResult, CancelReplace, OrderCommission


def _test_weight(params: Params) -> int:
    return 20 if params.get("computeCommissionRates") else 1


def _routed_order(reply: Any) -> Order:
    # The WebSocket API wraps this one order in a list.
    return Order(reply[0] if isinstance(reply, list) else reply)


ORDERS = Lookup(GET_ORDER, history=ALL_ORDERS)

PLACE_ORDER = Endpoint(
    "POST",
    "/api/v3/order",
    ws="order.place",
    security=SIGNED,
    effect=ORDER,
    orders=1,
    free_on_success=True,
    recovery=Placement(ORDERS),
    returns=Order,
)
TEST_ORDER = Endpoint(
    "POST",
    "/api/v3/order/test",
    ws="order.test",
    security=SIGNED,
    weight=_test_weight,
    returns=OrderCommission,
)
CANCEL_ORDER = Endpoint(
    "DELETE",
    "/api/v3/order",
    ws="order.cancel",
    security=SIGNED,
    effect=CANCEL,
    free_on_success=True,
    recovery=Cancellation(ORDERS, renames="newClientOrderId"),
    returns=Order,
)
CANCEL_ALL_ORDERS = Endpoint(
    "DELETE",
    "/api/v3/openOrders",
    ws="openOrders.cancelAll",
    security=SIGNED,
    effect=CANCEL,
    free_on_success=True,
    recovery=CancelAll(OPEN_ORDERS, ORDERS),
    returns=orders_and_lists,
)
CANCEL_REPLACE_ORDER = Endpoint(
    "POST",
    "/api/v3/order/cancelReplace",
    ws="order.cancelReplace",
    security=SIGNED,
    effect=ORDER,
    orders=1,
    free_on_success=True,
    recovery=Replacement(ORDERS),
    returns=CancelReplace,
)
AMEND_ORDER = Endpoint(
    "PUT",
    "/api/v3/order/amend/keepPriority",
    ws="order.amend.keepPriority",
    security=SIGNED,
    weight=4,
    effect=ORDER,
    recovery=Amendment(ORDERS, renames="newClientOrderId"),
    returns=AmendResult,
)
PLACE_SOR_ORDER = Endpoint(
    "POST",
    "/api/v3/sor/order",
    ws="sor.order.place",
    security=SIGNED,
    effect=ORDER,
    orders=1,
    free_on_success=True,
    recovery=Placement(ORDERS),
    returns=_routed_order,
)
TEST_SOR_ORDER = Endpoint(
    "POST",
    "/api/v3/sor/order/test",
    ws="sor.order.test",
    security=SIGNED,
    weight=_test_weight,
    returns=OrderCommission,
)


class TradingMethods(Api):
    """Cancelling the task that awaits one of these does not recall a request already sent."""

    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        quote_order_qty: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        strategy_id: int | None = None,
        strategy_type: int | None = None,
        stop_price: Amount | None = None,
        trailing_delta: int | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        peg_price_type: PegPriceType | str | None = None,
        peg_offset_value: int | None = None,
        peg_offset_type: str | None = None,
    ) -> Order:
        """Place an order. It is never sent twice.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Cancelling the task does not recall a request already sent, so pass an id of
        your own if you may have to find the order afterwards.

        ``trailing_delta`` is in basis points, and ``peg_offset_type`` is ``PRICE_LEVEL``. Weight 1,
        refunded on success.
        """
        params: Params = {
            "symbol": symbol,
            "side": side,
            "type": type,
            "timeInForce": time_in_force,
            "quantity": quantity,
            "price": price,
            "newClientOrderId": client_order_id,
        }
        # Few orders have any of the rest, and carrying them as None shows in an order's CPU.
        rare = (
            quote_order_qty,
            strategy_id,
            strategy_type,
            stop_price,
            trailing_delta,
            iceberg_qty,
            new_order_resp_type,
            self_trade_prevention_mode,
            peg_price_type,
            peg_offset_value,
            peg_offset_type,
        )
        if rare.count(None) < len(rare):
            params |= {
                "quoteOrderQty": quote_order_qty,
                "strategyId": strategy_id,
                "strategyType": strategy_type,
                "stopPrice": stop_price,
                "trailingDelta": trailing_delta,
                "icebergQty": iceberg_qty,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "pegPriceType": peg_price_type,
                "pegOffsetValue": peg_offset_value,
                "pegOffsetType": peg_offset_type,
            }
        return await self._call(PLACE_ORDER, params)

    async def test_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        compute_commission_rates: bool | None = None,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        quote_order_qty: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        strategy_id: int | None = None,
        strategy_type: int | None = None,
        stop_price: Amount | None = None,
        trailing_delta: int | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        peg_price_type: PegPriceType | str | None = None,
        peg_offset_value: int | None = None,
        peg_offset_type: str | None = None,
    ) -> OrderCommission:
        """Have an order checked as ``place_order`` would, without placing it.

        Weight 1, or 20 with ``compute_commission_rates``.
        """
        return await self._call(
            TEST_ORDER,
            {
                "symbol": symbol,
                "side": side,
                "type": type,
                "computeCommissionRates": compute_commission_rates,
                "timeInForce": time_in_force,
                "quantity": quantity,
                "quoteOrderQty": quote_order_qty,
                "price": price,
                "newClientOrderId": client_order_id,
                "strategyId": strategy_id,
                "strategyType": strategy_type,
                "stopPrice": stop_price,
                "trailingDelta": trailing_delta,
                "icebergQty": iceberg_qty,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "pegPriceType": peg_price_type,
                "pegOffsetValue": peg_offset_value,
                "pegOffsetType": peg_offset_type,
            },
        )

    async def cancel_order(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
        cancel_restrictions: str | None = None,
    ) -> Order:
        """Cancel an order, named by ``order_id`` or ``client_order_id``.

        Raises ``NotFound`` if it is no longer open. An order in a list takes the whole list with
        it: see ``Order.order_list``. If the task is cancelled, the cancel may still happen.
        ``cancel_restrictions`` is ``ONLY_NEW`` or ``ONLY_PARTIALLY_FILLED``. Weight 1, refunded on
        success.
        """
        reply = await self._call(
            CANCEL_ORDER,
            {
                "symbol": symbol,
                "orderId": order_id,
                "origClientOrderId": client_order_id,
                "newClientOrderId": new_client_order_id,
                "cancelRestrictions": cancel_restrictions,
            },
        )
        return cancelled_order(reply, order_id, client_order_id)

    async def cancel_all_orders(self, *, symbol: str) -> list[Order | OrderList]:
        """Cancel every open order and order list on a symbol.

        The exchange refuses this with -2011, raised as ``NotFound``, when nothing is open. Weight
        1, refunded on success.
        """
        return await self._call(CANCEL_ALL_ORDERS, {"symbol": symbol})

    async def cancel_replace_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        cancel_replace_mode: CancelReplaceMode | str,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        quote_order_qty: Amount | None = None,
        price: Amount | None = None,
        cancel_new_client_order_id: str | None = None,
        cancel_client_order_id: str | None = None,
        cancel_order_id: int | None = None,
        client_order_id: str | None = None,
        strategy_id: int | None = None,
        strategy_type: int | None = None,
        stop_price: Amount | None = None,
        trailing_delta: int | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        cancel_restrictions: str | None = None,
        order_rate_limit_exceeded_mode: str | None = None,
        peg_price_type: PegPriceType | str | None = None,
        peg_offset_value: int | None = None,
        peg_offset_type: str | None = None,
    ) -> CancelReplace:
        """Cancel one order and place another, in one request that is not atomic.

        Name the old order by ``cancel_order_id`` or ``cancel_client_order_id``; ``client_order_id``
        is the new one's. Raises ``PartialFailure`` if only one half works. It counts as an order
        even when the new one is not attempted. ``cancel_restrictions`` is ``ONLY_NEW`` or
        ``ONLY_PARTIALLY_FILLED``. ``order_rate_limit_exceeded_mode`` is ``DO_NOTHING`` or
        ``CANCEL_ONLY``. Filters are checked before the cancel, so it fails at a ``MAX_NUM_*``
        limit. Weight 1, refunded on success.
        """
        return await self._call(
            CANCEL_REPLACE_ORDER,
            {
                "symbol": symbol,
                "side": side,
                "type": type,
                "cancelReplaceMode": cancel_replace_mode,
                "timeInForce": time_in_force,
                "quantity": quantity,
                "quoteOrderQty": quote_order_qty,
                "price": price,
                "cancelNewClientOrderId": cancel_new_client_order_id,
                "cancelOrigClientOrderId": cancel_client_order_id,
                "cancelOrderId": cancel_order_id,
                "newClientOrderId": client_order_id,
                "strategyId": strategy_id,
                "strategyType": strategy_type,
                "stopPrice": stop_price,
                "trailingDelta": trailing_delta,
                "icebergQty": iceberg_qty,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "cancelRestrictions": cancel_restrictions,
                "orderRateLimitExceededMode": order_rate_limit_exceeded_mode,
                "pegPriceType": peg_price_type,
                "pegOffsetValue": peg_offset_value,
                "pegOffsetType": peg_offset_type,
            },
        )

    async def amend_order(
        self,
        *,
        symbol: str,
        new_qty: Amount,
        order_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
    ) -> AmendResult:
        """Lower an order's quantity to ``new_qty``, keeping its place in the queue.

        The order gets a new client id, unless ``new_client_order_id`` repeats the old one. If the
        task is cancelled, the change may still happen. Weight 4.
        """
        return await self._call(
            AMEND_ORDER,
            {
                "symbol": symbol,
                "newQty": new_qty,
                "orderId": order_id,
                "origClientOrderId": client_order_id,
                "newClientOrderId": new_client_order_id,
            },
        )

    async def place_sor_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        quantity: Amount,
        time_in_force: TimeInForce | str | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        strategy_id: int | None = None,
        strategy_type: int | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
    ) -> Order:
        """Place a ``LIMIT`` or ``MARKET`` order that may fill on other books of its base asset.

        Fills made by routing are listed by ``my_allocations``, not ``my_trades``. Weight 1,
        refunded on success.
        """
        return await self._call(
            PLACE_SOR_ORDER,
            {
                "symbol": symbol,
                "side": side,
                "type": type,
                "quantity": quantity,
                "timeInForce": time_in_force,
                "price": price,
                "newClientOrderId": client_order_id,
                "strategyId": strategy_id,
                "strategyType": strategy_type,
                "icebergQty": iceberg_qty,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
            },
        )

    async def test_sor_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        quantity: Amount,
        compute_commission_rates: bool | None = None,
        time_in_force: TimeInForce | str | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        strategy_id: int | None = None,
        strategy_type: int | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
    ) -> OrderCommission:
        """Have an order checked as ``place_sor_order`` would, without placing it.

        Weight 1, or 20 with ``compute_commission_rates``.
        """
        return await self._call(
            TEST_SOR_ORDER,
            {
                "symbol": symbol,
                "side": side,
                "type": type,
                "quantity": quantity,
                "computeCommissionRates": compute_commission_rates,
                "timeInForce": time_in_force,
                "price": price,
                "newClientOrderId": client_order_id,
                "strategyId": strategy_id,
                "strategyType": strategy_type,
                "icebergQty": iceberg_qty,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
            },
        )
