"""Several futures orders in one request, each with a result of its own."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Required, TypedDict

from binance_async.core.encoding import batch, listed
from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Params
from binance_async.core.enums import (
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.errors import BinanceError, ConfigError
from binance_async.core.model import camel_case
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.refusals import error_for
from binance_async.futures.order_models import Order
from binance_async.futures.orders import ORDERS, refuse_conditional
from binance_async.orders.recovery import Batch, Cancellation, Modification, Placement
from binance_async.session.api import Api

_MAX_ORDERS = 5
_MAX_CANCELS = 10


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


def _check_size(items: Sequence[Any], most: int) -> None:
    if not 0 < len(items) <= most:
        raise ConfigError(f"a batch holds 1 to {most} orders, not {len(items)}")


def _items(orders: Iterable[Mapping[str, Any]], shape: Any, id_name: str) -> list[Params]:
    """Check orders against their ``shape``, and give them Binance's names."""
    items = listed(orders) or []
    if not all(isinstance(item, Mapping) for item in items):
        raise ConfigError("batch_orders must be a list of dicts, one for each order")
    _check_size(items, _MAX_ORDERS)
    names = {name: camel_case(name) for name in shape.__annotations__}
    names["client_order_id"] = id_name
    for at, item in enumerate(items):
        refuse_conditional(item)
        if unknown := [name for name in item if name not in names]:
            raise ConfigError(
                f"batch_orders[{at}] has the unknown key {unknown[0]!r}: "
                f"the keys are {', '.join(names)}"
            )
        if missing := sorted(name for name in shape.__required_keys__ if item.get(name) is None):
            raise ConfigError(f"batch_orders[{at}] lacks {', '.join(missing)}")
    return batch({names[name]: value for name, value in item.items()} for item in items)


_orders = partial(_items, shape=BatchOrder, id_name="newClientOrderId")
_changes = partial(_items, shape=BatchChange, id_name="origClientOrderId")


def _check_cancels(params: Params) -> None:
    lists = [params[name] for name in ("orderIdList", "origClientOrderIdList") if name in params]
    if len(lists) != 1:
        raise ConfigError("give one of order_id_list and client_order_id_list")
    _check_size(lists[0], _MAX_CANCELS)


def _result(row: Any) -> Order | BinanceError:
    # Recovery from a lost reply puts errors of its own among the rows.
    if isinstance(row, BinanceError):
        return row
    code = int(row.get("code", 0))
    return error_for(code, row.get("msg", ""), trading=True) if code < 0 else Order(row)


def _results(rows: Any) -> list[Order | BinanceError]:
    return [_result(row) for row in rows]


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
        recovery=Batch(
            Cancellation(ORDERS),
            {"orderIdList": "orderId", "origClientOrderIdList": "origClientOrderId"},
        ),
        returns=_results,
        wire={"client_order_id_list": "origClientOrderIdList"},
        check=_check_cancels,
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
