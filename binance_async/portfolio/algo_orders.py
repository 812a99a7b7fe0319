"""The algo orders of UM and CM: the futures' calls, on paths of their own."""

from dataclasses import replace
from typing import Any

from binance_async.core.endpoint import CANCEL, SIGNED
from binance_async.core.operations import operation, variant
from binance_async.futures import algo_orders as futures
from binance_async.orders.recovery import CancelAll, Cancellation
from binance_async.portfolio.futures_models import AlgoCancel

ALGO_ORDERS = replace(futures.ALGO_ORDERS, route="GET {prefix}/algo/algoOrder")
_OPEN = "GET {prefix}/algo/openAlgoOrders"


class _Cancellation(Cancellation):
    """Its reply names no order."""

    def row(self, reply: Any) -> Any:
        is_complete = isinstance(reply, dict) and reply.get("complete") is True
        return reply if is_complete else super().row(reply)


class AlgoOrderMethods(futures.AlgoOrderMethods):
    get_algo_order = variant(futures.AlgoOrderMethods.get_algo_order, ALGO_ORDERS.route)
    open_algo_orders = variant(futures.AlgoOrderMethods.open_algo_orders, _OPEN)
    all_algo_orders = variant(
        futures.AlgoOrderMethods.all_algo_orders, "GET {prefix}/algo/allAlgoOrders"
    )
    cancel_all_algo_orders = variant(
        futures.AlgoOrderMethods.cancel_all_algo_orders,
        "DELETE {prefix}/algo/allOpenOrders",
        recovery=CancelAll(_OPEN, ALGO_ORDERS, "open_algo_orders"),
    )

    @operation(
        "DELETE {prefix}/algo/order",
        security=SIGNED,
        effect=CANCEL,
        recovery=_Cancellation(ALGO_ORDERS, "algoId", "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def cancel_algo_order(  # type: ignore[override]
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoCancel:
        """Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1."""
