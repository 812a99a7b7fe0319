"""Placing, cancelling and looking up single margin orders."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Cap, Params
from binance_async.core.enums import (
    OrderType,
    ResponseType,
    SelfTradePrevention,
    Side,
    SideEffect,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, ISOLATED, NEW_ID, operation
from binance_async.core.operations.weights import or_all_symbols
from binance_async.core.reply_models import (
    MyTrade,
    Order,
    OrderList,
    PreventedMatch,
    RateLimit,
    cancelled_order,
    orders_and_lists,
)
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup, Placement
from binance_async.session.api import Api


def order_weight(params: Params) -> int:
    """A placement that may borrow weighs as much as a loan."""
    return 1500 if params.get("sideEffectType") in ("MARGIN_BUY", "AUTO_BORROW_REPAY") else 6


ORDERS = Lookup("GET /sapi/v1/margin/order", history="GET /sapi/v1/margin/allOrders", page=500)


class TradingMethods(Api):
    """Each call is about the cross account, unless ``is_isolated`` is true.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "POST /sapi/v1/margin/order",
        security=SIGNED,
        weight=order_weight,
        scope="account",
        effect=ORDER,
        orders=1,
        recovery=Placement(ORDERS),
        wire=ISOLATED | NEW_ID,
    )
    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        is_isolated: bool | None = None,
        quantity: Amount | None = None,
        quote_order_qty: Amount | None = None,
        price: Amount | None = None,
        stop_price: Amount | None = None,
        client_order_id: str | None = None,
        iceberg_qty: Amount | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        side_effect_type: SideEffect | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        trailing_delta: int | None = None,
        auto_repay_at_cancel: bool | None = None,
    ) -> Order:
        """Place an order. It is never sent twice.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Cancelling the task does not recall a request already sent, so pass an id of
        your own if you may have to find the order afterwards.

        New and migrated accounts are refused ``STOP_LOSS`` and ``TAKE_PROFIT`` with -3116, so use
        the ``_LIMIT`` types. Their ``fills`` have no commission: ``my_trades`` has it.

        Weight 6 on the account, or 1,500 if ``side_effect_type`` lets it borrow.
        """

    @operation(
        "DELETE /sapi/v1/margin/order",
        security=SIGNED,
        weight=10,
        effect=CANCEL,
        recovery=Cancellation(ORDERS, renames="newClientOrderId"),
        wire=ISOLATED | BY_ID,
        pick=cancelled_order,
    )
    async def cancel_order(
        self,
        *,
        symbol: str,
        is_isolated: bool | None = None,
        order_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
    ) -> Order:
        """Cancel an order, named by ``order_id`` or ``client_order_id``.

        Raises ``NotFound`` if it is no longer open. If the task is cancelled, the cancel may still
        happen. Weight 10.
        """

    @operation(
        "DELETE /sapi/v1/margin/openOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll("GET /sapi/v1/margin/openOrders", ORDERS),
        returns=orders_and_lists,
        wire=ISOLATED,
    )
    async def cancel_all_orders(
        self, *, symbol: str, is_isolated: bool | None = None
    ) -> list[Order | OrderList]:
        """Cancel every open order and order list on a symbol. Weight 1."""

    @operation("GET /sapi/v1/margin/order", security=SIGNED, weight=10, wire=ISOLATED | BY_ID)
    async def get_order(
        self,
        *,
        symbol: str,
        is_isolated: bool | None = None,
        order_id: int | None = None,
        client_order_id: str | None = None,
    ) -> Order:
        """Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.

        Weight 10.
        """

    @operation(
        "GET /sapi/v1/margin/openOrders", security=SIGNED, weight=or_all_symbols(10), wire=ISOLATED
    )
    async def open_orders(
        self, *, symbol: str | None = None, is_isolated: bool | None = None
    ) -> list[Order]:
        """Return the orders that are still open.

        Weight 10 with ``symbol``, which isolated margin needs. Without it the exchange charges for
        every symbol that trades, so 2,000 is reserved until the reply gives the count.
        """

    @operation(
        "GET /sapi/v1/margin/allOrders",
        security=SIGNED,
        weight=200,
        caps=(Cap(60, 60),),
        wire=ISOLATED,
    )
    async def all_orders(
        self,
        *,
        symbol: str,
        is_isolated: bool | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 500 orders in any state, from ``order_id`` or within 24 hours.

        60 requests a minute. Weight 200.
        """

    @operation("GET /sapi/v1/margin/myTrades", security=SIGNED, weight=10, wire=ISOLATED)
    async def my_trades(
        self,
        *,
        symbol: str,
        is_isolated: bool | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within a span of 24 hours at most. Weight 10."""

    @operation("GET /sapi/v1/margin/myPreventedMatches", security=SIGNED, weight=10, wire=ISOLATED)
    async def my_prevented_matches(
        self,
        *,
        symbol: str,
        prevented_match_id: int | None = None,
        order_id: int | None = None,
        from_prevented_match_id: int | None = None,
        is_isolated: bool | None = None,
    ) -> list[PreventedMatch]:
        """Return what self-trade prevention stopped, by ``prevented_match_id`` or ``order_id``.

        Weight 10.
        """

    @operation("GET /sapi/v1/margin/rateLimit/order", security=SIGNED, weight=20, wire=ISOLATED)
    async def order_rate_limits(
        self, *, is_isolated: bool | None = None, symbol: str | None = None
    ) -> list[RateLimit]:
        """Return the count of orders in each window. Weight 20."""
