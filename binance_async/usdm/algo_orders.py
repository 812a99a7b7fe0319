"""USD-M stops, take-profits and trailing stops."""

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Endpoint, nothing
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
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup, Placement
from binance_async.session.api import Api
from binance_async.usdm.order_models import AlgoCancel, AlgoOrder

GET_ALGO_ORDER = Endpoint("GET", "/fapi/v1/algoOrder", security=SIGNED, returns=AlgoOrder)
OPEN_ALGO_ORDERS = Endpoint(
    "GET",
    "/fapi/v1/openAlgoOrders",
    security=SIGNED,
    weight=lambda params: 1 if "symbol" in params else 40,
    returns=list[AlgoOrder],
)
ALL_ALGO_ORDERS = Endpoint(
    "GET", "/fapi/v1/allAlgoOrders", security=SIGNED, weight=5, returns=list[AlgoOrder]
)

_ALGO_ORDERS = Lookup(
    GET_ALGO_ORDER,
    "get_algo_order",
    scope=(),
    by_client_id="clientAlgoId",
    id="algoId",
    created="createTime",
    status="algoStatus",
)

PLACE_ALGO_ORDER = Endpoint(
    "POST",
    "/fapi/v1/algoOrder",
    ws="algoOrder.place",
    security=SIGNED,
    weight=0,
    effect=ORDER,
    orders=1,
    recovery=Placement(_ALGO_ORDERS, "clientAlgoId"),
    returns=AlgoOrder,
)
CANCEL_ALGO_ORDER = Endpoint(
    "DELETE",
    "/fapi/v1/algoOrder",
    ws="algoOrder.cancel",
    security=SIGNED,
    effect=CANCEL,
    recovery=Cancellation(_ALGO_ORDERS, "algoId", "clientAlgoId"),
    returns=AlgoCancel,
)
CANCEL_ALL_ALGO_ORDERS = Endpoint(
    "DELETE",
    "/fapi/v1/algoOpenOrders",
    security=SIGNED,
    effect=CANCEL,
    recovery=CancelAll(OPEN_ALGO_ORDERS, _ALGO_ORDERS, "open_algo_orders"),
    returns=nothing,
)


class AlgoOrderMethods(Api):
    """Algo orders have ids and lookups of their own, and cannot be modified.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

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
        return await self._call(
            PLACE_ALGO_ORDER,
            {
                "algoType": algo_type,
                "symbol": symbol,
                "side": side,
                "type": type,
                "positionSide": position_side,
                "timeInForce": time_in_force,
                "quantity": quantity,
                "price": price,
                "triggerPrice": trigger_price,
                "workingType": working_type,
                "priceMatch": price_match,
                "closePosition": close_position,
                "priceProtect": price_protect,
                "reduceOnly": reduce_only,
                "activatePrice": activate_price,
                "callbackRate": callback_rate,
                "clientAlgoId": client_order_id,
                "newOrderRespType": new_order_resp_type,
                "selfTradePreventionMode": self_trade_prevention_mode,
                "goodTillDate": good_till_date,
            },
        )

    async def cancel_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoCancel:
        """Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1."""
        return await self._call(
            CANCEL_ALGO_ORDER, {"algoId": algo_id, "clientAlgoId": client_order_id}
        )

    async def cancel_all_algo_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's algo orders. Weight 1."""
        await self._call(CANCEL_ALL_ALGO_ORDERS, {"symbol": symbol})

    async def get_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoOrder:
        """Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1."""
        return await self._call(
            GET_ALGO_ORDER, {"algoId": algo_id, "clientAlgoId": client_order_id}
        )

    async def open_algo_orders(
        self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None
    ) -> list[AlgoOrder]:
        """Return the algo orders that have yet to trigger.

        ``algo_type`` is ``CONDITIONAL``. Weight 1 with ``symbol``, 40 without.
        """
        return await self._call(
            OPEN_ALGO_ORDERS, {"algoType": algo_type, "symbol": symbol, "algoId": algo_id}
        )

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
        return await self._call(
            ALL_ALGO_ORDERS,
            {
                "symbol": symbol,
                "algoId": algo_id,
                "startTime": start_time,
                "endTime": end_time,
                "limit": limit,
            },
        )
