"""Cross margin orders in a portfolio margin account. There is no isolated margin."""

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
from binance_async.core.operations import BY_ID, LIST_ID, NEW_ID, operation
from binance_async.core.operations.weights import or_all_symbols
from binance_async.core.reply_models import (
    MyTrade,
    Order,
    OrderList,
    cancelled_order,
    orders_and_lists,
)
from binance_async.orders.recovery import (
    CancelAll,
    Cancellation,
    ListCancellation,
    ListPlacement,
    Lookup,
    Placement,
)
from binance_async.portfolio.loans import LoanMethods

_ORDERS = Lookup("GET /papi/v1/margin/order", history="GET /papi/v1/margin/allOrders", page=500)
_LISTS = Lookup(
    "GET /papi/v1/margin/orderList",
    "get_order_list",
    scope=(),
    id="orderListId",
    created="transactionTime",
    updated=None,
    status="listOrderStatus",
    history="GET /papi/v1/margin/allOrderList",
)


class MarginApi(LoanMethods, product="portfolio.margin", record="portfolio_margin"):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation(
        "POST /papi/v1/margin/order",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        recovery=Placement(_ORDERS),
        wire=NEW_ID,
    )
    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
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
        auto_repay_at_cancel: bool | None = None,
    ) -> Order:
        """Place an order on spot's book. It is never sent twice.

        ``side_effect_type`` lets it borrow or repay. If the reply is lost, the order is looked up
        by its ``client_order_id``, which is made up if you give none. Weight 1.
        That it counts as one order is unconfirmed.
        """

    @operation(
        "POST /papi/v1/margin/order/oco",
        security=SIGNED,
        effect=ORDER,
        orders=2,
        recovery=ListPlacement(_LISTS, legs=_ORDERS),
        wire=LIST_ID,
    )
    async def place_oco(
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        price: Amount,
        stop_price: Amount,
        client_order_id: str | None = None,
        limit_client_order_id: str | None = None,
        limit_iceberg_qty: Amount | None = None,
        stop_client_order_id: str | None = None,
        stop_limit_price: Amount | None = None,
        stop_iceberg_qty: Amount | None = None,
        stop_limit_time_in_force: TimeInForce | str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        side_effect_type: SideEffect | str | None = None,
    ) -> OrderList:
        """Place a limit order at ``price`` and a stop, of which one cancels the other.

        ``client_order_id`` is the id of the list. Weight 1; counts as 2 orders.
        """

    @operation(
        "DELETE /papi/v1/margin/order",
        security=SIGNED,
        weight=2,
        effect=CANCEL,
        recovery=Cancellation(_ORDERS, renames="newClientOrderId"),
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
    ) -> Order:
        """Cancel an order, or raise ``NotFound`` if it is no longer open. Weight 2."""

    @operation(
        "DELETE /papi/v1/margin/orderList",
        security=SIGNED,
        weight=2,
        effect=CANCEL,
        recovery=ListCancellation(_LISTS, _ORDERS),
        wire=LIST_ID,
    )
    async def cancel_order_list(
        self,
        *,
        symbol: str,
        order_list_id: int | None = None,
        client_order_id: str | None = None,
        new_client_order_id: str | None = None,
    ) -> OrderList:
        """Cancel a whole list, named by ``order_list_id`` or ``client_order_id``. Weight 2."""

    @operation(
        "DELETE /papi/v1/margin/allOpenOrders",
        security=SIGNED,
        weight=5,
        effect=CANCEL,
        recovery=CancelAll("GET /papi/v1/margin/openOrders", _ORDERS),
        returns=orders_and_lists,
    )
    async def cancel_all_orders(self, *, symbol: str) -> list[Order | OrderList]:
        """Cancel every open order and order list on a symbol. Weight 5."""

    @operation("GET /papi/v1/margin/order", security=SIGNED, weight=10, wire=BY_ID)
    async def get_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Look up an order by either of its ids, or raise ``NotFound``. Weight 10."""

    @operation("GET /papi/v1/margin/openOrders", security=SIGNED, weight=or_all_symbols(5))
    async def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        """Return the orders that are still open.

        Weight 5 with ``symbol``. Without it the exchange charges for every symbol that trades, so
        2,000 is reserved until the reply gives the count. Binance describes that call, though its
        own client requires ``symbol``.
        """

    @operation("GET /papi/v1/margin/allOrders", security=SIGNED, weight=100)
    async def all_orders(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 500 orders in any state, from ``order_id`` or by time. Weight 100."""

    @operation("GET /papi/v1/margin/myTrades", security=SIGNED, weight=5)
    async def my_trades(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within 24 hours. Weight 5."""

    @operation("GET /papi/v1/margin/orderList", security=SIGNED, weight=5, wire=BY_ID)
    async def get_order_list(
        self, *, order_list_id: int | None = None, client_order_id: str | None = None
    ) -> OrderList:
        """Look up a list by ``order_list_id`` or ``client_order_id``. Weight 5."""

    @operation("GET /papi/v1/margin/openOrderList", security=SIGNED, weight=5)
    async def open_order_lists(self) -> list[OrderList]:
        """Return the open lists. Weight 5."""

    @operation("GET /papi/v1/margin/allOrderList", security=SIGNED, weight=100)
    async def all_order_lists(
        self,
        *,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[OrderList]:
        """Return up to 1,000 lists, from an id or by time. Weight 100."""
