"""Spot order lists: pairs in which one order cancels the other, and lookups of any list."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED
from binance_async.core.enums import (
    OrderType,
    PegPriceType,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, LIST_ID, operation
from binance_async.core.reply_models import OrderList
from binance_async.orders.recovery import ListCancellation, ListPlacement, Lookup
from binance_async.session.api import Api
from binance_async.spot.trading import ORDERS

_LISTS = Lookup(
    "GET /api/v3/orderList",
    "get_order_list",
    scope=(),
    id="orderListId",
    created="transactionTime",
    updated=None,
    status="listOrderStatus",
    history="GET /api/v3/allOrderList",
)
LIST_PLACEMENT = ListPlacement(_LISTS, legs=ORDERS)


class OrderListMethods(Api):
    """``client_order_id`` is the id of the list itself.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "POST /api/v3/orderList/oco",
        ws="orderList.place.oco",
        security=SIGNED,
        effect=ORDER,
        orders=2,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
    )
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

    @operation(
        "POST /api/v3/order/oco",
        ws="orderList.place",
        security=SIGNED,
        effect=ORDER,
        orders=2,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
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

    @operation(
        "DELETE /api/v3/orderList",
        ws="orderList.cancel",
        security=SIGNED,
        effect=CANCEL,
        free_on_success=True,
        recovery=ListCancellation(_LISTS, ORDERS),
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
        """Cancel a whole list, named by ``order_list_id`` or ``client_order_id``.

        Weight 1, refunded on success.
        """

    @operation(
        "GET /api/v3/orderList", ws="orderList.status", security=SIGNED, weight=4, wire=BY_ID
    )
    async def get_order_list(
        self, *, order_list_id: int | None = None, client_order_id: str | None = None
    ) -> OrderList:
        """Look up a list by ``order_list_id`` or ``client_order_id``. Weight 4."""

    @operation("GET /api/v3/openOrderList", ws="openOrderLists.status", security=SIGNED, weight=6)
    async def open_order_lists(self) -> list[OrderList]:
        """Return the open lists of every symbol. Weight 6."""

    @operation("GET /api/v3/allOrderList", ws="allOrderLists", security=SIGNED, weight=20)
    async def all_order_lists(
        self,
        *,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[OrderList]:
        """Return up to 1,000 lists, from an id or within a span of 24 hours at most. Weight 20."""
