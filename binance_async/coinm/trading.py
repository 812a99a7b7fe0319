"""COIN-M's conditional orders and batches, which Binance documents only in part."""

from binance_async.core.endpoint import ORDER, SIGNED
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
from binance_async.core.numbers import Amount
from binance_async.core.operations import operation, variant
from binance_async.futures.algo_orders import ALGO_ORDERS, AlgoOrderMethods
from binance_async.futures.batches import BatchMethods
from binance_async.futures.inverse import ORDERS
from binance_async.futures.order_models import AlgoOrder
from binance_async.orders.recovery import Batch, Placement

_NO_PAGE = "Binance names this call but has no page for it: its details are unconfirmed."
_NOT_NAMED = "Unconfirmed: other clients have this call, but Binance does not name it."
_ORDER_COUNT = "The order count is unconfirmed, and taken from USD-M."


class TradingMethods(AlgoOrderMethods, BatchMethods):
    cancel_algo_order = variant(AlgoOrderMethods.cancel_algo_order, ws=None, note=_NO_PAGE)
    open_algo_orders = variant(AlgoOrderMethods.open_algo_orders, ws=None, note=_NO_PAGE)
    cancel_all_algo_orders = variant(
        AlgoOrderMethods.cancel_all_algo_orders, ws=None, note=_NOT_NAMED
    )
    get_algo_order = variant(AlgoOrderMethods.get_algo_order, ws=None, note=_NOT_NAMED)
    all_algo_orders = variant(AlgoOrderMethods.all_algo_orders, ws=None, note=_NOT_NAMED)
    place_batch_orders = variant(
        BatchMethods.place_batch_orders,
        ws=None,
        note=_ORDER_COUNT,
        recovery=Batch(Placement(ORDERS)),
    )
    modify_batch_orders = variant(BatchMethods.modify_batch_orders, ws=None, note=_ORDER_COUNT)

    @operation(
        "POST /dapi/v1/algoOrder",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Placement(ALGO_ORDERS, "clientAlgoId"),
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
    ) -> AlgoOrder:
        """Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.

        ``close_position`` closes all there is, and excludes ``quantity`` and ``reduce_only``. If
        the task is cancelled, the order may still be placed. It costs no weight.

        Binance names this call but has no page for it: its details are unconfirmed. So is
        ``get_algo_order``, without which a lost reply ends as ``OutcomeUnknown``.
        """
