"""USD-M stops, take-profits and trailing stops."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED
from binance_async.core.enums import (
    AlgoOrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
    WorkingType,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup, Placement
from binance_async.session.api import Api
from binance_async.usdm.order_models import AlgoCancel, AlgoOrder

_ALGO_ORDERS = Lookup(
    "GET /fapi/v1/algoOrder",
    "get_algo_order",
    scope=(),
    by_client_id="clientAlgoId",
    id="algoId",
    created="createTime",
    status="algoStatus",
)


class AlgoOrderMethods(Api):
    """Algo orders have ids and lookups of their own, and cannot be modified.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "POST /fapi/v1/algoOrder",
        ws="algoOrder.place",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Placement(_ALGO_ORDERS, "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_algo_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: AlgoOrderType | str,
        algo_type: str = "CONDITIONAL",
        position_side: PositionSide | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        trigger_price: Amount | None = None,
        working_type: WorkingType | str | None = None,
        price_match: PriceMatch | str | None = None,
        close_position: bool | None = None,
        price_protect: bool | None = None,
        reduce_only: bool | None = None,
        activate_price: Amount | None = None,
        callback_rate: Amount | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> AlgoOrder:
        """Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.

        Margin is checked only when it triggers, and 200 may be open over all symbols.
        ``close_position`` closes all there is, and excludes ``quantity`` and ``reduce_only``. If
        the task is cancelled, the order may still be placed. It costs no weight.
        """

    @operation(
        "DELETE /fapi/v1/algoOrder",
        ws="algoOrder.cancel",
        security=SIGNED,
        effect=CANCEL,
        recovery=Cancellation(_ALGO_ORDERS, "algoId", "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def cancel_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoCancel:
        """Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1."""

    @operation(
        "DELETE /fapi/v1/algoOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll("GET /fapi/v1/openAlgoOrders", _ALGO_ORDERS, "open_algo_orders"),
    )
    async def cancel_all_algo_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's algo orders. Weight 1."""

    @operation("GET /fapi/v1/algoOrder", security=SIGNED, wire={"client_order_id": "clientAlgoId"})
    async def get_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoOrder:
        """Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1."""

    @operation(
        "GET /fapi/v1/openAlgoOrders",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 40,
    )
    async def open_algo_orders(
        self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None
    ) -> list[AlgoOrder]:
        """Return the algo orders that have yet to trigger.

        ``algo_type`` is ``CONDITIONAL``. Weight 1 with ``symbol``, 40 without.
        """

    @operation("GET /fapi/v1/allAlgoOrders", security=SIGNED, weight=5)
    async def all_algo_orders(
        self,
        *,
        symbol: str,
        algo_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[AlgoOrder]:
        """Return up to 1,000 algo orders in any state, from ``algo_id`` or within seven days.

        Weight 5.
        """
