"""Futures stops, take-profits and trailing stops."""

from binance_async.core.endpoint import CANCEL, SIGNED
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.futures.order_models import AlgoCancel, AlgoOrder
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup
from binance_async.session.api import Api

ALGO_ORDERS = Lookup(
    "GET {prefix}/algoOrder",
    "get_algo_order",
    scope=(),
    by_client_id="clientAlgoId",
    id="algoId",
    client_id="clientAlgoId",
    created="createTime",
    status="algoStatus",
)


class AlgoOrderMethods(Api):
    """Algo orders have ids and lookups of their own, and cannot be modified.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation(
        "DELETE {prefix}/algoOrder",
        ws="algoOrder.cancel",
        security=SIGNED,
        effect=CANCEL,
        recovery=Cancellation(ALGO_ORDERS, "algoId", "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def cancel_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoCancel:
        """Cancel an algo order, named by ``algo_id`` or ``client_order_id``. Weight 1."""

    @operation(
        "DELETE {prefix}/algoOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll("GET {prefix}/openAlgoOrders", ALGO_ORDERS, "open_algo_orders"),
    )
    async def cancel_all_algo_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's algo orders. Weight 1."""

    @operation("GET {prefix}/algoOrder", security=SIGNED, wire={"client_order_id": "clientAlgoId"})
    async def get_algo_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoOrder:
        """Look up an algo order by ``algo_id`` or ``client_order_id``. Weight 1."""

    @operation(
        "GET {prefix}/openAlgoOrders",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 40,
    )
    async def open_algo_orders(
        self, *, algo_type: str | None = None, symbol: str | None = None, algo_id: int | None = None
    ) -> list[AlgoOrder]:
        """Return the algo orders that have yet to trigger.

        ``algo_type`` is ``CONDITIONAL``. Weight 1 with ``symbol``, 40 without.
        """

    @operation("GET {prefix}/allAlgoOrders", security=SIGNED, weight=5)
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
