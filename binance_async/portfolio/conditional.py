"""CM's older stops, which one report says gave way to algo orders on 2026-12-16."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Params
from binance_async.core.enums import AlgoOrderType, PositionSide, Side, TimeInForce, WorkingType
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup, Placement
from binance_async.portfolio.futures_models import ConditionalOrder
from binance_async.session.api import Api

_CLIENT_ID = "newClientStrategyId"
_BY_ID = {"client_order_id": _CLIENT_ID}
_ORDERS = Lookup(
    "GET {prefix}/conditional/openOrder",
    "get_open_conditional_order",
    then="GET {prefix}/conditional/orderHistory",
    by_client_id=_CLIENT_ID,
    id="strategyId",
    client_id=_CLIENT_ID,
    created="bookTime",
    status="strategyStatus",
)


def _by_symbol(params: Params) -> int:
    return 1 if "symbol" in params else 40


class ConditionalMethods(Api):
    @operation(
        "POST {prefix}/conditional/order",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        recovery=Placement(_ORDERS, _CLIENT_ID),
        wire=_BY_ID,
    )
    async def place_conditional_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        strategy_type: AlgoOrderType | str,
        position_side: PositionSide | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        reduce_only: bool | None = None,
        price: Amount | None = None,
        working_type: WorkingType | str | None = None,
        price_protect: bool | None = None,
        client_order_id: str | None = None,
        stop_price: Amount | None = None,
        activation_price: Amount | None = None,
        callback_rate: Amount | None = None,
    ) -> ConditionalOrder:
        """Place an order that waits for ``stop_price``, or trails by ``callback_rate`` percent.

        That ``place_algo_order`` has replaced it is unconfirmed. Weight 1.
        """

    @operation(
        "DELETE {prefix}/conditional/order",
        security=SIGNED,
        effect=CANCEL,
        recovery=Cancellation(_ORDERS, "strategyId", _CLIENT_ID),
        wire=_BY_ID,
    )
    async def cancel_conditional_order(
        self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None
    ) -> ConditionalOrder:
        """Cancel a conditional order. Deprecated, by an unconfirmed report. Weight 1."""

    @operation(
        "DELETE {prefix}/conditional/allOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll(
            "GET {prefix}/conditional/openOrders", _ORDERS, "open_conditional_orders"
        ),
    )
    async def cancel_all_conditional_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's conditional orders. Deprecated, by an unconfirmed report. Weight 1."""

    @operation("GET {prefix}/conditional/openOrder", security=SIGNED, wire=_BY_ID)
    async def get_open_conditional_order(
        self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None
    ) -> ConditionalOrder:
        """Look up one that still waits. Deprecated, by an unconfirmed report. Weight 1."""

    @operation("GET {prefix}/conditional/orderHistory", security=SIGNED, wire=_BY_ID)
    async def get_past_conditional_order(
        self, *, symbol: str, strategy_id: int | None = None, client_order_id: str | None = None
    ) -> ConditionalOrder:
        """Look up one that no longer waits. Deprecated, by an unconfirmed report. Weight 1."""

    @operation("GET {prefix}/conditional/openOrders", security=SIGNED, weight=_by_symbol)
    async def open_conditional_orders(self, *, symbol: str | None = None) -> list[ConditionalOrder]:
        """Return the conditional orders that have yet to trigger.

        Deprecated, by an unconfirmed report. Weight 1 with ``symbol``, 40 without.
        """

    @operation("GET {prefix}/conditional/allOrders", security=SIGNED, weight=_by_symbol)
    async def all_conditional_orders(
        self,
        *,
        symbol: str | None = None,
        strategy_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[ConditionalOrder]:
        """Return up to 1,000 conditional orders, from ``strategy_id`` or within seven days.

        Deprecated, by an unconfirmed report. Weight 1 with ``symbol``, 40 without.
        """
