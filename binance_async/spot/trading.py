"""Placing, changing and cancelling single spot orders."""

from typing import Any

from binance_async.core.endpoint import CANCEL, ORDER, READ, SIGNED, Params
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
from binance_async.core.operations import BY_ID, NEW_ID, operation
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
from binance_async.spot.models import AmendResult, CancelReplace, OrderCommission


def _test_weight(params: Params) -> int:
    return 20 if params.get("computeCommissionRates") else 1


def _routed_order(reply: Any) -> Order:
    # The WebSocket API wraps this one order in a list.
    return Order(reply[0] if isinstance(reply, list) else reply)


ORDERS = Lookup("GET /api/v3/order", history="GET /api/v3/allOrders")


class TradingMethods(Api):
    """Cancelling the task that awaits one of these does not recall a request already sent."""

    @operation(
        "POST /api/v3/order",
        ws="order.place",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        free_on_success=True,
        recovery=Placement(ORDERS),
        wire=NEW_ID,
    )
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

    @operation(
        "POST /api/v3/order/test",
        ws="order.test",
        security=SIGNED,
        weight=_test_weight,
        effect=READ,
        wire=NEW_ID,
    )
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

    @operation(
        "DELETE /api/v3/order",
        ws="order.cancel",
        security=SIGNED,
        effect=CANCEL,
        free_on_success=True,
        recovery=Cancellation(ORDERS, renames="newClientOrderId"),
        wire=BY_ID,
        pick=cancelled_order,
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

    @operation(
        "DELETE /api/v3/openOrders",
        ws="openOrders.cancelAll",
        security=SIGNED,
        effect=CANCEL,
        free_on_success=True,
        recovery=CancelAll("GET /api/v3/openOrders", ORDERS),
        returns=orders_and_lists,
    )
    async def cancel_all_orders(self, *, symbol: str) -> list[Order | OrderList]:
        """Cancel every open order and order list on a symbol.

        The exchange refuses this with -2011, raised as ``NotFound``, when nothing is open. Weight
        1, refunded on success.
        """

    @operation(
        "POST /api/v3/order/cancelReplace",
        ws="order.cancelReplace",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        free_on_success=True,
        recovery=Replacement(ORDERS),
        wire=NEW_ID | {"cancel_client_order_id": "cancelOrigClientOrderId"},
    )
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

    @operation(
        "PUT /api/v3/order/amend/keepPriority",
        ws="order.amend.keepPriority",
        security=SIGNED,
        weight=4,
        effect=ORDER,
        recovery=Amendment(ORDERS, renames="newClientOrderId"),
        wire=BY_ID,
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

    @operation(
        "POST /api/v3/sor/order",
        ws="sor.order.place",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        free_on_success=True,
        recovery=Placement(ORDERS, in_list=True),
        returns=_routed_order,
        wire=NEW_ID,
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

    @operation(
        "POST /api/v3/sor/order/test",
        ws="sor.order.test",
        security=SIGNED,
        weight=_test_weight,
        effect=READ,
        wire=NEW_ID,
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
