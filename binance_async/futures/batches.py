"""Several futures orders in one request, each with a result of its own."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Required, TypedDict

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED
from binance_async.core.enums import (
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.errors import BinanceError
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.futures.batch_items import check_cancels, items_of, results_of
from binance_async.futures.order_models import Order
from binance_async.futures.orders import ORDERS, refuse_conditional
from binance_async.orders.recovery import Batch, Cancellation, Modification, Placement
from binance_async.session.api import Api

_ID_LISTS = {"orderIdList": "orderId", "origClientOrderIdList": "origClientOrderId"}


class BatchOrder(TypedDict, total=False):
    """One order of a batch: the arguments of ``place_order``."""

    symbol: Required[str]
    side: Required[Side | str]
    type: Required[OrderType | str]
    position_side: PositionSide | str
    time_in_force: TimeInForce | str
    reduce_only: bool
    quantity: Amount
    price: Amount
    client_order_id: str
    new_order_resp_type: ResponseType | str
    price_match: PriceMatch | str
    self_trade_prevention_mode: SelfTradePrevention | str
    good_till_date: Time


class BatchChange(TypedDict, total=False):
    """One modification of a batch: the arguments of ``modify_order``, but for ``reduce_only``."""

    symbol: Required[str]
    side: Required[Side | str]
    quantity: Required[Amount]
    price: Amount
    order_id: int
    client_order_id: str
    price_match: PriceMatch | str
    modify_id: int


_items = partial(items_of, most=5, check=refuse_conditional)
_orders = partial(_items, shape=BatchOrder, id_name="newClientOrderId")
_changes = partial(_items, shape=BatchChange, id_name="origClientOrderId")
_results = results_of(Order)


class BatchMethods(Api):
    """Batches go over REST. Cancelling the task does not recall a request already sent."""

    @operation(
        "POST {prefix}/batchOrders",
        security=SIGNED,
        weight=5,
        effect=ORDER,
        orders={10: 5, 60: 1},
        recovery=Batch(Placement(ORDERS)),
        returns=_results,
        wire={"batch_orders": _orders},
    )
    async def place_batch_orders(
        self, *, batch_orders: Sequence[BatchOrder]
    ) -> list[Order | BinanceError]:
        """Place up to five orders, which may reach the book in any order.

        The result lists, in the order given, each order or the error that it met. Those errors
        are returned, not raised, so look at every item. If the task is cancelled, the orders may
        still be placed. Weight 5; counts as 5 orders in ten seconds, and 1 in the minute.
        """

    @operation(
        "PUT {prefix}/batchOrders",
        security=SIGNED,
        weight=5,
        effect=ORDER,
        orders={10: 5, 60: 1},
        recovery=Batch(Modification(ORDERS)),
        returns=_results,
        wire={"batch_orders": _changes},
    )
    async def modify_batch_orders(
        self, *, batch_orders: Sequence[BatchChange]
    ) -> list[Order | BinanceError]:
        """Modify up to five orders. Results and cost are as for ``place_batch_orders``."""

    @operation(
        "DELETE {prefix}/batchOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=Batch(Cancellation(ORDERS), _ID_LISTS),
        returns=_results,
        wire={"client_order_id_list": "origClientOrderIdList"},
        check=partial(check_cancels, names=_ID_LISTS),
    )
    async def cancel_batch_orders(
        self,
        *,
        symbol: str,
        order_id_list: Iterable[int] | None = None,
        client_order_id_list: Iterable[str] | None = None,
    ) -> list[Order | BinanceError]:
        """Cancel up to ten orders on a symbol, named by one kind of id.

        The result lists, in the order given, each order or the error that it met. Weight 1.
        """
